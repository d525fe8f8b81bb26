//! SAC's binary format: one trace in a file.

use super::binary::{Bytes, Calendar, Encoding, Input, Order};
use super::binary::{ascii_unit, fill_with_text, little_endian, text_in};
use super::contents::{Contents, Stored};
use super::sink::{START_TOLERANCE, Sink};
use super::staged::{Finished, StagedFile};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::units::EARTH_RADIUS;
use crate::data::header::{Channel, Header};
use crate::data::motion::Quantity;
use crate::data::section::Section;
use crate::data::tile::Tile;
use std::path::{Path, PathBuf};

const HEADER: usize = 632;
const UNDEFINED: i32 = -12345;
const MOST_FILES: usize = 100_000;
/// The label that marks `user0` as a signed offset in metres.
const OFFSET_LABEL: &str = "offset_m";

/// The header's words: floats first, then integers.
mod word {
    pub const DELTA: usize = 0;
    pub const DEPMIN: usize = 1;
    pub const DEPMAX: usize = 2;
    pub const B: usize = 5;
    pub const E: usize = 6;
    pub const O: usize = 7;
    /// The station's latitude and longitude, then the event's.
    pub const PLACES: [usize; 4] = [31, 32, 35, 36];
    pub const USER0: usize = 40;
    pub const DIST: usize = 50;
    pub const BAZ: usize = 52;
    pub const GCARC: usize = 53;
    pub const CMPAZ: usize = 57;
    pub const CMPINC: usize = 58;
    pub const NZYEAR: usize = 70;
    pub const NVHDR: usize = 76;
    pub const NPTS: usize = 79;
    pub const IFTYPE: usize = 85;
    pub const LEVEN: usize = 105;
    pub const LCALDA: usize = 108;
    pub const TEXT: usize = 110;
}

/// The bytes at which strings of eight letters start: SEED's four codes, and two of the user's.
const CODES: [usize; 4] = [608, 440, 464, 600];
const KUSER: [usize; 2] = [576, 584];

fn header_of(lead: &[u8]) -> Option<Bytes<'_>> {
    let is_sac = |head: &Bytes<'_>| {
        [6, 7].contains(&head.i32(4 * word::NVHDR))
            && [UNDEFINED, 0, 1, 2, 3, 4, 51].contains(&head.i32(4 * word::IFTYPE))
    };
    Order::BOTH.map(|order| Bytes::new(lead, order)).into_iter().find(is_sac)
}

pub fn recognizes(lead: &[u8]) -> bool {
    header_of(lead).is_some()
}

/// The decimal that an f32 was meant as.
fn widen(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::NAN)
}

/// The round interval or rate that `delta` has drifted from, as 0.040000003 has.
fn intended_interval(delta: f64) -> f64 {
    let round: f64 = format!("{delta:.2e}").parse().unwrap_or(delta);
    let near = [(round, 5e-6), (delta.recip().round().recip(), 2e-7)];
    near.into_iter()
        .find(|(value, tolerance)| (value / delta - 1.0).abs() < *tolerance)
        .map_or(delta, |each| each.0)
}

/// The arc in radians and the back-azimuth in degrees, on a sphere, from degrees.
fn great_circle(places: [f64; 4]) -> (f64, f64) {
    let [station, station_east, event, event_east] = places.map(f64::to_radians);
    let (sin, cos) = (event_east - station_east).sin_cos();
    let (east, north) =
        (event.cos() * sin, station.cos() * event.sin() - station.sin() * event.cos() * cos);
    let along = station.sin() * event.sin() + station.cos() * event.cos() * cos;
    (east.hypot(north).atan2(along), east.atan2(north).to_degrees().rem_euclid(360.0))
}

pub fn read(input: &Input, lead: &[u8]) -> Result<Contents> {
    input.require(0, HEADER, "the header")?;
    let head = header_of(lead).unwrap_or(Bytes::new(lead, Order::Little));
    let integer = |word: usize| head.i32(4 * word);
    let float = |word: usize| {
        Some(widen(head.f32(4 * word)))
            .filter(|&value| value != f64::from(UNDEFINED) && value.is_finite())
    };
    let text = |at: usize| {
        Some(text_in(&lead[at..at + 8])).filter(|text| text != "-12345").unwrap_or_default()
    };
    if integer(word::LEVEN) == 0 || (2..=51).contains(&integer(word::IFTYPE)) {
        refuse!(
            "the header says that this is a spectrum or unevenly sampled; only even time series are read"
        );
    }
    let Ok(samples) = usize::try_from(integer(word::NPTS)) else {
        refuse!("the number of samples, at byte {}, is negative", 4 * word::NPTS)
    };
    input.require(HEADER as u64, 4 * samples, "the trace")?;

    let [year, day, hour, minute, second, millisecond] =
        std::array::from_fn(|field| i64::from(integer(word::NZYEAR + field)));
    let epoch = Calendar {
        year: if (0..100).contains(&year) { 1900 + year } else { year },
        day,
        hour,
        minute,
        second,
        microsecond: 1000 * millisecond,
    }
    .to_epoch();
    let places: Option<Vec<f64>> = word::PLACES.into_iter().map(float).collect();
    let path = places.and_then(|places| places.try_into().ok()).map(great_circle);
    let arc = float(word::GCARC).map(f64::to_radians).or(path.map(|path| path.0));
    let distance = float(word::DIST)
        .map(|km| crate::base::digits::tidy(1e3 * km))
        .or(arc.map(|arc| arc * EARTH_RADIUS));
    let signed = float(word::USER0).filter(|offset| {
        text(KUSER[0]) == OFFSET_LABEL
            && distance.is_some_and(|own| (offset.abs() - own).abs() <= 1e-6 * own)
    });
    let channel = Channel {
        codes: CODES.map(text),
        epoch,
        azimuth: float(word::CMPAZ)
            .filter(|_| float(word::CMPINC).is_none_or(|angle| angle == 90.0)),
        back_azimuth: float(word::BAZ).or(path.map(|path| path.1)),
        inverted: float(word::CMPINC) == Some(180.0),
        scale: None,
    };
    let mut contents = Contents::new("sac");
    contents.origin = epoch
        .zip(float(word::O).filter(|origin| origin.abs() < 1e10))
        .map(|(epoch, origin)| epoch + (1e6 * origin) as i64);
    contents.quantity = Quantity::NAMES
        .into_iter()
        .map(|each| each.1)
        .find(|&quantity| ascii_unit(quantity) == text(KUSER[1]));
    let (dt, start) = (
        float(word::DELTA).map_or(f64::NAN, intended_interval),
        float(word::B).unwrap_or(f64::NAN),
    );
    contents.push(
        Header { offset: signed.or(distance), dt, start, samples, channel: Some(channel.into()) },
        Stored::at(HEADER as u64, Encoding::F32, head.order),
    );
    Ok(contents)
}

/// Whether `file` is one of the names that writing several traces to `output` may take.
pub fn is_numbered_like(file: &Path, output: &Path) -> bool {
    let stem = |path: &Path| path.with_extension("").to_string_lossy().into_owned();
    let number =
        stem(file).strip_prefix(&(stem(output) + "_")).map(|rest| rest.parse::<usize>().is_ok());
    number == Some(true)
        && file.extension() == output.extension()
        && output.extension().is_some_and(|end| end.eq_ignore_ascii_case("sac"))
}

pub struct Writer {
    path: PathBuf,
    files: Vec<Finished>,
    caveat: Option<String>,
}

impl Writer {
    pub fn create(path: &Path, section: &Section) -> Result<Self> {
        if section.count() > MOST_FILES {
            refuse!(
                "SAC takes a file for each trace, and {} is over the limit of {MOST_FILES}; use .sgy or .npy",
                section.count()
            );
        }
        let mut caveat = None;
        for header in section.headers() {
            if (widen(header.start as f32) - header.start).abs()
                > 10.0 * START_TOLERANCE * header.dt
                || i32::try_from(header.samples).is_err()
            {
                refuse!(
                    "SAC's 32 bits cannot hold a start of {} s to a fraction of dt, or so many samples; use .mseed or .npy",
                    header.start
                );
            }
            let error = ((header.dt * 1e6).round() / (header.dt * 1e6) - 1.0).abs();
            if error > 0.5 {
                refuse!(
                    "readers of SAC round dt to whole microseconds, which loses {} s; use .mseed or .npy",
                    brief(header.dt)
                );
            }
            if error > 1e-5 {
                caveat = Some(format!(
                    "{}: dt is stored in full, but ObsPy rounds it to microseconds unless round_sampling_interval=False",
                    path.display()
                ));
            }
        }
        // Fails now if the folder cannot be written.
        StagedFile::create(path)?;
        Ok(Self { path: path.into(), files: Vec::new(), caveat })
    }

    fn name(&self, trace: usize, traces: usize) -> PathBuf {
        if traces == 1 {
            return self.path.clone();
        }
        let mut name = self.path.with_extension("").into_os_string();
        name.push(format!("_{:01$}.", trace + 1, traces.to_string().len().max(4)));
        name.push(self.path.extension().unwrap_or_default());
        name.into()
    }
}

fn header_bytes(section: &Section, trace: usize, header: &Header, samples: &[f32]) -> [u8; HEADER] {
    let channel = header.channel.as_deref().cloned().unwrap_or_default();
    // The reference time holds milliseconds, and the rest goes into the start.
    let (epoch, component) = (channel.epoch.unwrap_or(0), section.component_of(header));
    let (date, rest) = (Calendar::from_epoch(epoch), epoch.rem_euclid(1000) as f64 / 1e6);
    let (least, most) = crate::base::numeric::extent(samples.iter().map(|&value| value.into()));
    let inclination = component.map(|letter| {
        if letter != 'Z' {
            90.0
        } else if channel.inverted {
            180.0
        } else {
            0.0
        }
    });
    let floats = [
        (word::DELTA, Some(header.dt)),
        (word::DEPMIN, Some(least)),
        (word::DEPMAX, Some(most)),
        (word::B, Some(header.start + rest)),
        (word::E, Some(header.end() + rest)),
        (word::O, channel.epoch.is_none().then_some(0.0)),
        (word::USER0, header.offset),
        (word::DIST, header.offset.map(|offset| offset.abs() / 1e3)),
        (word::BAZ, channel.back_azimuth),
        (word::CMPAZ, channel.azimuth),
        (word::CMPINC, inclination),
    ];
    let clock = (word::NZYEAR..).zip([
        date.year,
        date.day,
        date.hour,
        date.minute,
        date.second,
        date.microsecond / 1000,
    ]);
    let integers = clock.chain([
        (word::NVHDR, 6),
        (word::NPTS, samples.len() as i64),
        (word::IFTYPE, 1),
        (word::LEVEN, 1),
        (word::LEVEN + 1, 1),
        (word::LEVEN + 2, 1),
        (word::LCALDA, 0),
    ]);

    let mut bytes = [0; HEADER];
    let (words, texts) = bytes.split_at_mut(4 * word::TEXT);
    for (word, cell) in words.as_chunks_mut().0.iter_mut().enumerate() {
        let float = floats
            .iter()
            .find(|each| each.0 == word)
            .and_then(|each| each.1)
            .unwrap_or(UNDEFINED.into());
        let integer =
            integers.clone().find(|each| each.0 == word).map_or(UNDEFINED, |each| each.1 as i32);
        *cell =
            if word < word::NZYEAR { (float as f32).to_le_bytes() } else { integer.to_le_bytes() };
    }
    // The second string is twice as long as the others.
    texts
        .chunks_mut(8)
        .enumerate()
        .for_each(|(index, field)| fill_with_text(field, if index == 2 { "" } else { "-12345" }));
    let mut codes = channel.codes;
    codes[1] = if codes[1].is_empty() { (trace + 1).to_string() } else { codes[1].clone() };
    codes[3] = if codes[3].is_empty() {
        component.map(String::from).unwrap_or_default()
    } else {
        codes[3].clone()
    };
    let labels = [header.offset.map_or("", |_| OFFSET_LABEL).into(), ascii_unit(section.quantity)];
    for (at, text) in CODES
        .into_iter()
        .zip(codes)
        .chain(KUSER.into_iter().zip(labels))
        .filter(|each| !each.1.is_empty())
    {
        fill_with_text(&mut bytes[at..at + 8], &text);
    }
    bytes
}

impl Sink for Writer {
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()> {
        for (trace, header, samples) in tile.split(section) {
            let mut file = StagedFile::create(&self.name(trace, section.count()))?;
            file.write(&header_bytes(section, trace, &header, samples))?;
            file.write(&little_endian(samples))?;
            self.files.push(file.finish()?);
        }
        Ok(())
    }

    fn caveat(&self) -> Option<String> {
        self.caveat.clone()
    }

    fn finish(self: Box<Self>, _: &Section) -> Result<Vec<Finished>> {
        Ok(self.files)
    }
}
