//! Writes SEG-Y of revision 1, which every reader opens, and SU in little-endian order.

use super::dialect::Dialect;
use super::fields::{FILE_HEADER, TEXT_HEADER, TRACE_HEADER, code, file, trace};
use super::scalar::{self, Choice, UNSCALED, unscaled};
use super::text_header::text_header;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::data::header::Header;
use crate::data::motion::Quantity;
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::binary::{Order, little_endian};
use crate::formats::sink::Sink;
use crate::formats::staged::{Finished, StagedFile};
use fearless_simd::{Level, dispatch};
use std::path::Path;

const ALTERNATIVES: &str = "use .mseed, .sac or .npy";

/// dt may differ from whole microseconds by this fraction, which allows for rounding alone.
const INTERVAL_TOLERANCE: f64 = 1e-9;
/// A delay may be off by this fraction of a sample, and no more.
const DELAY_TOLERANCE: f64 = 1e-3;
/// Coordinates may be off by this fraction of the largest offset, with a warning.
const OFFSET_TOLERANCE: f64 = 1e-4;

/// In order of preference: none, ever finer ones, and then ever coarser ones.
const TIME_SCALARS: &[i16] = &[UNSCALED, -10, -100, -1000, -10_000, 10, 100, 1000, 10_000];
/// From whole metres to 0.1 mm.
const COORDINATE_SCALARS: &[i16] = &[UNSCALED, -10, -100, -1000, -10_000];
/// A file is one field record, with this number.
const RECORD_NUMBER: i32 = 1;

pub struct Writer {
    file: StagedFile,
    headers: Headers,
    caveat: Option<String>,
    /// Room for one trace's big-endian samples.
    buffer: Vec<u8>,
}

impl Writer {
    pub fn create(path: &Path, section: &Section, dialect: Dialect) -> Result<Self> {
        let headers = Headers::for_section(section, dialect)?;
        let mut file = StagedFile::create(path)?;
        if dialect == Dialect::Segy {
            file.write(&headers.of_file(section))?;
        }
        Ok(Self { file, caveat: headers.caveat(path), headers, buffer: Vec::new() })
    }

    fn write_big_endian(&mut self, samples: &[f32]) -> Result<()> {
        self.buffer.resize(size_of_val(samples), 0);
        let (words, _) = self.buffer.as_chunks_mut();
        let pairs = words.iter_mut().zip(samples);
        dispatch!(Level::new(), _simd => for (word, sample) in pairs {
            *word = sample.to_be_bytes();
        });
        self.file.write(&self.buffer)
    }
}

impl Sink for Writer {
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()> {
        for (index, header, samples) in tile.split(section) {
            self.file.write(&self.headers.of_trace(section, index, &header))?;
            match self.headers.order() {
                Order::Big => self.write_big_endian(samples)?,
                Order::Little => self.file.write(&little_endian(samples))?,
            }
        }
        Ok(())
    }

    fn caveats(&self) -> Vec<String> {
        self.caveat.iter().cloned().collect()
    }

    fn finish(self: Box<Self>, _: &Section) -> Result<Vec<Finished>> {
        Ok(vec![self.file.finish()?])
    }
}

/// What all the headers of a file share.
struct Headers {
    dialect: Dialect,
    samples: u16,
    /// Microseconds.
    interval: u16,
    time_scalar: i16,
    coordinates: Choice,
}

impl Headers {
    /// Refuses a section that the fields cannot hold.
    fn for_section(section: &Section, dialect: Dialect) -> Result<Self> {
        let (dt, samples) = section.common_sampling()?;
        Ok(Self {
            dialect,
            samples: sample_count(samples, dialect)?,
            interval: whole_microseconds(dt, dialect)?,
            time_scalar: time_scalar(section, dt, dialect)?,
            coordinates: coordinate_scalar(section, dialect)?,
        })
    }

    fn order(&self) -> Order {
        match self.dialect {
            Dialect::Segy => Order::Big,
            Dialect::Su => Order::Little,
        }
    }

    /// What to say if the offsets are not all whole metres.
    fn caveat(&self, path: &Path) -> Option<String> {
        let Choice { scalar, error } = self.coordinates;
        let precision =
            if error > 0.0 { format!(", to within {} m", brief(error)) } else { String::new() };
        (scalar != UNSCALED || error > 0.0).then(|| {
            format!(
                "{}: {}'s offset field holds whole metres, so it is rounded; \
                 the receivers' x coordinates give the offsets{precision}",
                path.display(),
                self.dialect.name()
            )
        })
    }

    fn of_file(&self, section: &Section) -> [u8; FILE_HEADER] {
        let mut bytes = [0; FILE_HEADER];
        bytes[..TEXT_HEADER].copy_from_slice(&text_header(section));

        // The field is signed. A count that is too large for it is left out.
        let traces = i16::try_from(section.count()).unwrap_or(0) as u16;
        let mut put = |at: usize, value: u16| self.order().put(&mut bytes, at, value.to_be_bytes());
        put(file::TRACES_IN_GATHER, traces);
        put(file::INTERVAL, self.interval);
        put(file::SAMPLES, self.samples);
        put(file::FORMAT, code::IEEE_FLOATS);
        put(file::LENGTH_UNIT, code::METRES);
        put(file::REVISION, code::REVISION_1);
        put(file::FIXED_LENGTH, code::ALL_TRACES_ALIKE);
        bytes
    }

    fn of_trace(&self, section: &Section, index: usize, header: &Header) -> [u8; TRACE_HEADER] {
        let order = self.order();
        let offset = header.offset.unwrap_or(0.0);
        let mut bytes = [0; TRACE_HEADER];

        let mut put_long = |at: usize, value: i32| order.put(&mut bytes, at, value.to_be_bytes());
        for at in trace::NUMBERS {
            put_long(at, i32::try_from(index + 1).unwrap_or(i32::MAX));
        }
        put_long(trace::RECORD, RECORD_NUMBER);
        put_long(trace::OFFSET, offset.round() as i32);
        put_long(trace::RECEIVER_X, unscaled(offset, self.coordinates.scalar) as i32);

        let mut put_short = |at: usize, value: i16| order.put(&mut bytes, at, value.to_be_bytes());
        put_short(trace::COORDINATE_SCALAR, self.coordinates.scalar);
        put_short(trace::COORDINATE_UNITS, code::LENGTHS);
        put_short(trace::DELAY, unscaled(delay(header), self.time_scalar) as i16);
        put_short(trace::SAMPLES, self.samples.cast_signed());
        put_short(trace::INTERVAL, self.interval.cast_signed());
        match self.dialect {
            Dialect::Segy => {
                put_short(trace::KIND, kind_of(section.component_of(header)));
                put_short(trace::VALUE_UNIT, unit_of(section.quantity));
                put_short(trace::TIME_SCALAR, self.time_scalar);
            }
            Dialect::Su => put_short(trace::KIND, code::SEISMIC_DATA),
        }
        bytes
    }
}

/// The trace's start, ms.
fn delay(header: &Header) -> f64 {
    1e3 * header.start
}

fn kind_of(component: Option<char>) -> i16 {
    let known = code::COMPONENTS.into_iter().find(|&(_, letter)| Some(letter) == component);
    known.map_or(code::SEISMIC_DATA, |(kind, _)| kind)
}

fn unit_of(quantity: Quantity) -> i16 {
    let known = code::VALUE_UNITS.into_iter().find(|&(_, measured)| measured == quantity);
    known.map_or(code::UNKNOWN_UNIT, |(unit, _)| unit)
}

fn sample_count(samples: usize, dialect: Dialect) -> Result<u16> {
    if samples > u16::MAX.into() {
        let name = dialect.name();
        refuse!("{name} holds at most {} samples a trace, not {samples}; {ALTERNATIVES}", u16::MAX);
    }
    Ok(samples as u16)
}

fn whole_microseconds(dt: f64, dialect: Dialect) -> Result<u16> {
    let exact = dt * 1e6;
    let whole = exact.round();
    let fits = (1.0..=f64::from(u16::MAX)).contains(&whole);
    if !fits || (whole / exact - 1.0).abs() > INTERVAL_TOLERANCE {
        refuse!(
            "{} holds dt only in whole microseconds up to 0.065535 s, not {} s; {ALTERNATIVES}",
            dialect.name(),
            brief(dt)
        );
    }
    Ok(whole as u16)
}

fn time_scalar(section: &Section, dt: f64, dialect: Dialect) -> Result<i16> {
    let scalars = match dialect {
        Dialect::Segy => TIME_SCALARS,
        Dialect::Su => &[UNSCALED],
    };
    let delays = section.headers().map(|header| delay(&header));
    let Choice { scalar, error } = scalar::choose(delays, scalars, i16::MAX.into());
    if error > 1e3 * DELAY_TOLERANCE * dt {
        refuse!(
            "{} holds start times only as milliseconds in 16 bits, and these do not fit; \
             {ALTERNATIVES}, or start every trace at a round time",
            dialect.name()
        );
    }
    Ok(scalar)
}

fn coordinate_scalar(section: &Section, dialect: Dialect) -> Result<Choice> {
    let offsets = section.headers().filter_map(|header| header.offset);
    let farthest = offsets.clone().map(f64::abs).fold(0.0, f64::max);
    let choice = scalar::choose(offsets, COORDINATE_SCALARS, i32::MAX.into());
    if choice.error > OFFSET_TOLERANCE * farthest {
        refuse!(
            "{} holds offsets only from 0.1 mm to 2e9 m, and these do not fit; {ALTERNATIVES}",
            dialect.name()
        );
    }
    Ok(choice)
}
