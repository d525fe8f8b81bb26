//! Writes SAC in little-endian order: a numbered file for each trace, unless there is only one.

use super::fields::{FLOATS, HEADER, INTEGERS, TEXTS, WORD};
use super::fields::{OFFSET_LABEL, UNDEFINED, UNDEFINED_TEXT, code, float, integer, text, widen};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::data::header::{Channel, Header};
use crate::data::motion::Quantity;
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::binary::{Calendar, Order, ascii_unit, fill_with_text, little_endian};
use crate::formats::sink::{START_TOLERANCE, Sink};
use crate::formats::staged::{Finished, StagedFile};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// The most files that one output may put in a folder.
const MOST_FILES: usize = 100_000;
/// A file's number is padded to this many digits, or to those of the last, so that names sort.
const LEAST_DIGITS: usize = 4;
/// If rounding dt to microseconds, as readers do, changes it by more than this fraction, the user
/// is warned.
const NOTABLE_ROUNDING: f64 = 1e-5;
/// If it changes it by more than this one, nothing is written.
const RUINOUS_ROUNDING: f64 = 0.5;

/// Whether `file` is one of the names that writing several traces to `output` may take.
pub fn is_numbered_like(file: &Path, output: &Path) -> bool {
    let stem = |path: &Path| path.with_extension("").to_string_lossy().into_owned();
    let prefix = stem(output) + "_";
    let is_number = |rest: &str| rest.parse::<usize>().is_ok();

    stem(file).strip_prefix(&prefix).is_some_and(is_number)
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
                "SAC takes a file for each trace, and {} is over the limit of {MOST_FILES}; \
                 use .sgy or .npy",
                section.count()
            );
        }
        for header in section.headers() {
            check_fit(&header)?;
        }
        // Fails now if the folder cannot be written.
        StagedFile::create(path)?;

        let is_rounded = section.headers().any(|header| rounding(header.dt) > NOTABLE_ROUNDING);
        let caveat = is_rounded.then(|| {
            format!(
                "{}: dt is stored in full, but ObsPy rounds it to microseconds \
                 unless round_sampling_interval=False",
                path.display()
            )
        });
        Ok(Self { path: path.into(), files: Vec::new(), caveat })
    }

    fn name(&self, trace: usize, traces: usize) -> PathBuf {
        if traces == 1 {
            return self.path.clone();
        }
        let digits = traces.to_string().len().max(LEAST_DIGITS);
        let mut name = self.path.with_extension("").into_os_string();
        name.push(format!("_{:0digits$}.", trace + 1));
        name.push(self.path.extension().unwrap_or_default());
        name.into()
    }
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

fn check_fit(header: &Header) -> Result<()> {
    let start_error = (widen(header.start as f32) - header.start).abs();
    if start_error > START_TOLERANCE * header.dt || i32::try_from(header.samples).is_err() {
        refuse!(
            "SAC's 32 bits cannot hold a start of {} s to a fraction of dt, or so many samples; \
             use .mseed or .npy",
            header.start
        );
    }
    if rounding(header.dt) > RUINOUS_ROUNDING {
        refuse!(
            "readers of SAC round dt to whole microseconds, which loses {} s; use .mseed or .npy",
            brief(header.dt)
        );
    }
    Ok(())
}

/// The fraction by which `dt` differs from whole microseconds.
fn rounding(dt: f64) -> f64 {
    let microseconds = dt * 1e6;
    (microseconds.round() / microseconds - 1.0).abs()
}

fn header_bytes(section: &Section, trace: usize, header: &Header, samples: &[f32]) -> [u8; HEADER] {
    let channel = header.channel.as_deref().cloned().unwrap_or_default();
    let component = section.component_of(header);

    let mut fields = Fields::unset();
    fields.describe_samples(samples, section.quantity);
    fields.describe_times(header, channel.epoch);
    if let Some(offset) = header.offset {
        fields.describe_offset(offset);
    }
    fields.describe_directions(&channel, component);
    fields.describe_codes(channel, trace, component);
    fields.bytes
}

/// A header that is being filled in.
struct Fields {
    bytes: [u8; HEADER],
}

impl Fields {
    fn unset() -> Self {
        let mut fields = Self { bytes: [0; HEADER] };
        for at in FLOATS.step_by(WORD) {
            fields.float(at, UNDEFINED.into());
        }
        for at in INTEGERS.step_by(WORD) {
            fields.integer(at, UNDEFINED);
        }
        for at in TEXTS.step_by(text::LENGTH) {
            fields.text(at..at + text::LENGTH, UNDEFINED_TEXT);
        }
        fields.text(text::KEVNM, UNDEFINED_TEXT);
        fields
    }

    fn float(&mut self, at: usize, value: f64) {
        Order::Little.put(&mut self.bytes, at, (value as f32).to_be_bytes());
    }

    fn integer(&mut self, at: usize, value: i32) {
        Order::Little.put(&mut self.bytes, at, value.to_be_bytes());
    }

    /// Empty text leaves the field unset.
    fn text(&mut self, field: Range<usize>, text: &str) {
        if !text.is_empty() {
            fill_with_text(&mut self.bytes[field], text);
        }
    }

    fn describe_samples(&mut self, samples: &[f32], quantity: Quantity) {
        self.integer(integer::NVHDR, code::VERSION);
        self.integer(integer::IFTYPE, code::TIME_SERIES);
        self.integer(integer::NPTS, samples.len() as i32);
        self.integer(integer::LEVEN, true.into());
        self.integer(integer::LPSPOL, true.into());
        self.integer(integer::LOVROK, true.into());
        self.integer(integer::LCALDA, false.into());

        let (least, greatest) = extent(samples.iter().map(|&value| value.into()));
        self.float(float::DEPMIN, least);
        self.float(float::DEPMAX, greatest);
        self.text(text::KUSER1, &ascii_unit(quantity));
    }

    /// A trace with no date counts from its source, which is put at the start of 1970.
    fn describe_times(&mut self, header: &Header, epoch: Option<i64>) {
        let date = Calendar::from_epoch(epoch.unwrap_or(0));
        self.integer(integer::NZYEAR, date.year as i32);
        self.integer(integer::NZJDAY, date.day as i32);
        self.integer(integer::NZHOUR, date.hour as i32);
        self.integer(integer::NZMIN, date.minute as i32);
        self.integer(integer::NZSEC, date.second as i32);
        self.integer(integer::NZMSEC, (date.microsecond / 1000) as i32);

        // The reference time holds milliseconds, and the rest goes into the start.
        let rest = (date.microsecond % 1000) as f64 / 1e6;
        self.float(float::DELTA, header.dt);
        self.float(float::B, header.start + rest);
        self.float(float::E, header.end() + rest);
        if epoch.is_none() {
            self.float(float::O, 0.0);
        }
    }

    /// SAC's own distance has no sign.
    fn describe_offset(&mut self, offset: f64) {
        self.float(float::DIST, offset.abs() / 1e3);
        self.float(float::USER0, offset);
        self.text(text::KUSER0, OFFSET_LABEL);
    }

    fn describe_directions(&mut self, channel: &Channel, component: Option<char>) {
        if let Some(back_azimuth) = channel.back_azimuth {
            self.float(float::BAZ, back_azimuth);
        }
        if let Some(azimuth) = channel.azimuth {
            self.float(float::CMPAZ, azimuth);
        }
        match component {
            Some('Z') if channel.inverted => self.float(float::CMPINC, code::DOWN),
            Some('Z') => self.float(float::CMPINC, code::UP),
            Some(_) => self.float(float::CMPINC, code::HORIZONTAL),
            None => {}
        }
    }

    /// The trace's number and its component stand in for a station and a channel that it lacks.
    fn describe_codes(&mut self, channel: Channel, trace: usize, component: Option<char>) {
        let mut codes = channel.codes;
        let [_, station, _, channel] = &mut codes;
        if station.is_empty() {
            *station = (trace + 1).to_string();
        }
        if let Some(letter) = component
            && channel.is_empty()
        {
            channel.push(letter);
        }

        for (field, code) in text::CODES.into_iter().zip(codes) {
            self.text(field, &code);
        }
    }
}
