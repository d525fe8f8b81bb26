//! Writes SEG-Y of revision 1, which every reader opens, and SU in little-endian order.

use super::fields::{
    COMPONENTS, FILE_HEADER, TEXT_BYTES, TRACE_HEADER, VALUE_UNITS, file, scaled, trace,
};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::data::header::Header;
use crate::data::motion::Quantity;
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::binary::Order;
use crate::formats::binary::{fill_with_text, little_endian};
use crate::formats::sink::{START_TOLERANCE, Sink};
use crate::formats::staged::{Finished, StagedFile};
use std::path::Path;

const ALTERNATIVES: &str = "use .mseed, .sac or .npy";
/// Coordinates may be off by this fraction of the largest offset, with a warning.
const OFFSET_TOLERANCE: f64 = 1e-4;
const IEEE_FLOATS: u16 = 5;
/// The letters of ASCII from the space on, in EBCDIC.
const EBCDIC: &[u8; 95] = b"\x40\x5a\x7f\x7b\x5b\x6c\x50\x7d\x4d\x5d\x5c\x4e\x6b\x60\x4b\x61\xf0\xf1\xf2\xf3\xf4\xf5\xf6\xf7\xf8\xf9\x7a\x5e\x4c\x7e\x6e\x6f\
\x7c\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9\xd1\xd2\xd3\xd4\xd5\xd6\xd7\xd8\xd9\xe2\xe3\xe4\xe5\xe6\xe7\xe8\xe9\xba\xe0\xbb\xb0\x6d\
\x79\x81\x82\x83\x84\x85\x86\x87\x88\x89\x91\x92\x93\x94\x95\x96\x97\x98\x99\xa2\xa3\xa4\xa5\xa6\xa7\xa8\xa9\xc0\x4f\xd0\xa1";

pub struct Writer {
    file: StagedFile,
    is_su: bool,
    samples: u16,
    /// Microseconds.
    interval: u16,
    coordinate_scalar: i16,
    time_scalar: i16,
    caveat: Option<String>,
    buffer: Vec<u8>,
}

/// The integer that stands for `value` under a scalar, and its error.
fn unscaled(value: f64, scalar: i16) -> (f64, f64) {
    let whole = scaled(value, -scalar).round();
    (whole, (scaled(whole, scalar) - value).abs())
}

/// The first of `scalars` under which the values are exact and at most `largest`, or else the one
/// that errs least, with its error.
fn best_scalar(
    values: impl Iterator<Item = f64> + Clone,
    scalars: &[i16],
    largest: f64,
) -> (i16, f64) {
    let error = |value: f64, scalar| {
        Some(unscaled(value, scalar))
            .filter(|each| each.0.abs() <= largest)
            .map_or(f64::INFINITY, |each| each.1)
    };
    let negligible = 1e-12 * values.clone().map(f64::abs).fold(1.0, f64::max);
    let mut best = (1, f64::INFINITY);
    for &scalar in scalars {
        let worst = values.clone().map(|value| error(value, scalar)).fold(0.0, f64::max);
        if worst <= negligible {
            return (scalar, 0.0);
        }
        best = if worst < best.1 { (scalar, worst) } else { best };
    }
    best
}

impl Writer {
    pub fn create(path: &Path, section: &Section, is_su: bool) -> Result<Self> {
        let ((dt, samples), name) =
            (section.common_sampling()?, if is_su { "SU" } else { "SEG-Y" });
        let Ok(samples) = u16::try_from(samples) else {
            refuse!("{name} holds at most 65535 samples a trace, not {samples}; {ALTERNATIVES}")
        };
        let interval = (dt * 1e6).round();
        if !(1.0..=65_535.0).contains(&interval) || (interval / (dt * 1e6) - 1.0).abs() > 1e-9 {
            refuse!(
                "{name} holds dt only in whole microseconds up to 0.065535 s, not {} s; {ALTERNATIVES}",
                brief(dt)
            );
        }
        let time_scalars: &[i16] =
            if is_su { &[1] } else { &[1, -10, -100, -1000, -10_000, 10, 100, 1000, 10_000] };
        let (time_scalar, error) = best_scalar(
            section.headers().map(|header| 1e3 * header.start),
            time_scalars,
            i16::MAX.into(),
        );
        if error > 1e3 * START_TOLERANCE * dt {
            refuse!(
                "{name} holds start times only as milliseconds in 16 bits, and these do not fit; {ALTERNATIVES}, or start every trace at a round time"
            );
        }
        let offsets = section.headers().filter_map(|header| header.offset);
        let farthest = offsets.clone().map(f64::abs).fold(0.0, f64::max);
        let (coordinate_scalar, error) =
            best_scalar(offsets, &[1, -10, -100, -1000, -10_000], i32::MAX.into());
        if error > OFFSET_TOLERANCE * farthest {
            refuse!(
                "{name} holds offsets only from 0.1 mm to 2e9 m, and these do not fit; {ALTERNATIVES}"
            );
        }
        let precision =
            if error > 0.0 { format!(", to within {} m", brief(error)) } else { String::new() };
        let caveat = (coordinate_scalar != 1 || error > 0.0).then(|| {
            format!("{}: {name}'s offset field holds whole metres, so it is rounded; the receivers' x coordinates give the offsets{precision}", path.display())
        });
        let file = StagedFile::create(path)?;
        let mut writer = Self {
            file,
            is_su,
            samples,
            interval: interval as u16,
            coordinate_scalar,
            time_scalar,
            caveat,
            buffer: Vec::new(),
        };
        if !is_su {
            writer.file.write(&writer.file_header(section))?;
        }
        Ok(writer)
    }

    fn order(&self) -> Order {
        if self.is_su { Order::Little } else { Order::Big }
    }

    fn file_header(&self, section: &Section) -> Vec<u8> {
        let unit = section
            .quantity
            .unit()
            .map_or("as recorded, or arbitrary".into(), |unit| unit.replace('²', "^2"));
        let mut lines = vec![
            format!("Written by wavetrain: {}", section.title),
            format!("Samples: {}; unit: {unit}", section.quantity.name()),
            "Offsets: metres in bytes 37-40, and with their fractions as receiver x".into(),
            "Start time: bytes 109-110, in ms, with the scalar in bytes 215-216".into(),
        ];
        lines.extend(
            section.component.map(|component| format!("Component: {}", component.letter())),
        );
        for note in section
            .notes
            .iter()
            .map(|(key, note)| format!("{key}: {note}").chars().collect::<Vec<_>>())
        {
            lines.extend(note.chunks(76).map(String::from_iter));
        }
        lines.resize(38, String::new());
        lines.extend(["SEG Y REV1".into(), "END TEXTUAL HEADER".into()]);
        let mut header = vec![0; FILE_HEADER];
        for (number, (card, line)) in (1..).zip(header.chunks_mut(80).zip(lines)) {
            fill_with_text(card, &format!("C{number:2} {line}"));
        }
        header[..TEXT_BYTES]
            .iter_mut()
            .for_each(|letter| *letter = EBCDIC[usize::from(*letter - b' ')]);
        let traces = i16::try_from(section.count()).unwrap_or(0) as u16;
        let fields = [
            (file::TRACES_IN_GATHER, traces),
            (file::INTERVAL, self.interval),
            (file::SAMPLES, self.samples),
            (file::FORMAT, IEEE_FLOATS),
            (file::MEASUREMENT, 1),
            (file::REVISION, 0x0100),
            (file::FIXED_LENGTH, 1),
        ];
        fields
            .into_iter()
            .for_each(|(at, value)| Order::Big.put(&mut header, at, value.to_be_bytes()));
        header
    }

    fn trace_header(&self, section: &Section, index: usize, header: &Header) -> [u8; TRACE_HEADER] {
        let (mut bytes, offset) = ([0; TRACE_HEADER], header.offset.unwrap_or(0.0));
        let numbers = trace::NUMBERS.map(|at| (at, (index + 1) as f64));
        let places = [
            (trace::RECORD, 1.0),
            (trace::OFFSET, offset.round()),
            (trace::COORDINATES[2], unscaled(offset, self.coordinate_scalar).0),
        ];
        numbers
            .into_iter()
            .chain(places)
            .for_each(|(at, value)| self.order().put(&mut bytes, at, (value as i32).to_be_bytes()));
        let kind = COMPONENTS
            .iter()
            .find(|each| Some(each.1) == section.component_of(header) && !self.is_su)
            .map_or(1, |each| each.0);
        let unit = Quantity::NAMES
            .iter()
            .position(|each| each.1 == section.quantity)
            .map_or(0, |index| VALUE_UNITS[index]);
        let shared = [
            (trace::KIND, kind),
            (trace::COORDINATE_SCALAR, self.coordinate_scalar),
            (trace::COORDINATE_UNITS, 1),
            (trace::DELAY, unscaled(1e3 * header.start, self.time_scalar).0 as i16),
            (trace::SAMPLES, self.samples as i16),
            (trace::INTERVAL, self.interval as i16),
        ];
        // SU has other fields in the last sixty bytes.
        let own = [(trace::VALUE_UNIT, unit), (trace::TIME_SCALAR, self.time_scalar)]
            .into_iter()
            .filter(|_| !self.is_su);
        shared
            .into_iter()
            .chain(own)
            .for_each(|(at, value)| self.order().put(&mut bytes, at, value.to_be_bytes()));
        bytes
    }
}

impl Sink for Writer {
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()> {
        for (index, header, samples) in tile.split(section) {
            self.file.write(&self.trace_header(section, index, &header))?;
            if self.is_su {
                self.file.write(&little_endian(samples))?;
                continue;
            }
            self.buffer.resize(size_of_val(samples), 0);
            let words = self.buffer.as_chunks_mut().0.iter_mut().zip(samples);
            fearless_simd::dispatch!(fearless_simd::Level::new(), _simd => for (word, sample) in words {
                *word = sample.to_be_bytes();
            });
            self.file.write(&self.buffer)?;
        }
        Ok(())
    }

    fn caveat(&self) -> Option<String> {
        self.caveat.clone()
    }

    fn finish(self: Box<Self>, _: &Section) -> Result<Vec<Finished>> {
        Ok(vec![self.file.finish()?])
    }
}
