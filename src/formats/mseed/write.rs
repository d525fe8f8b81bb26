//! Writes miniSEED: names each trace, and cuts it into records.

use super::fields::YEARS;
use super::note::Note;
use super::pack::{LEAD_WITH_NOTE, PLAIN_LEAD, Part, RECORD};
use super::rate::Rate;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::data::header::{Epoch, Header, MICROSECOND, nanoseconds};
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::binary::Calendar;
use crate::formats::sink::{START_TOLERANCE, Sink};
use crate::formats::staged::{Finished, StagedFile};
use std::path::Path;

/// A station code holds the last five digits of a trace's number.
const STATIONS: usize = 100_000;
/// A location code holds two more.
const MOST_TRACES: usize = 100 * STATIONS - 1;
/// The network of traces that have no station of their own.
const NO_NETWORK: &str = "XX";
/// SEED's letter for a computed channel.
const COMPUTED: char = 'X';
/// SEED's letters for bands of sample rates, each with its lowest rate, Hz.
const BANDS: [(char, f64); 7] =
    [('F', 1000.0), ('C', 250.0), ('H', 80.0), ('B', 10.0), ('M', 1.5), ('L', 0.3), ('V', 0.03)];
/// The letter for any lower rate.
const SLOWEST_BAND: char = 'U';

/// A duration that is within this many microseconds of a whole number of them counts as whole.
const WHOLE_TOLERANCE: f64 = 1e-6;
/// Above this dt (s), rounding a record's start to a microsecond moves it by under 1/8 sample.
const COARSE_DT: f64 = 4e-6;
/// The farthest that a trace may end from its time zero, s: 127 years.
const LATEST_END: f64 = 4e9;

pub struct Writer {
    file: StagedFile,
    /// How many have been written.
    records: usize,
    /// The last trace's dt and its rate, which takes a search to find.
    dt: f64,
    rate: Rate,
}

impl Writer {
    pub fn create(path: &Path, section: &Section) -> Result<Self> {
        if section.count() > MOST_TRACES {
            refuse!("miniSEED can name at most {MOST_TRACES} traces; use .npy");
        }
        for header in section.headers() {
            check_clock(&header)?;
            check_years(&header)?;
        }

        let rate = Rate::ONE_HERTZ;
        Ok(Self { file: StagedFile::create(path)?, records: 0, dt: rate.dt(), rate })
    }

    fn write_trace(
        &mut self,
        header: &Header,
        codes: &[String; 4],
        note: &str,
        samples: &[f32],
    ) -> Result<()> {
        if self.dt != header.dt {
            self.dt = header.dt;
            self.rate = Rate::nearest(header.dt);
        }
        let in_first = samples_after(LEAD_WITH_NOTE, header.dt).unwrap_or(1);
        let in_others = samples_after(PLAIN_LEAD, header.dt).unwrap_or(1);

        let mut done = 0;
        while done < samples.len() {
            let room = if done == 0 { in_first } else { in_others };
            let end = (done + room).min(samples.len());
            let part = Part {
                index: self.records,
                codes,
                start: epoch_of(header, done),
                dt: header.dt,
                rate: self.rate,
                note: (done == 0).then_some(note),
                samples: &samples[done..end],
            };
            self.file.write(&part.pack())?;
            self.records += 1;
            done = end;
        }
        Ok(())
    }
}

impl Sink for Writer {
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()> {
        for (trace, header, samples) in tile.split(section) {
            let codes = codes_of(section, trace, &header);
            let note = Note::text(&header, section.quantity);
            self.write_trace(&header, &codes, &note, samples)?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>, _: &Section) -> Result<Vec<Finished>> {
        Ok(vec![self.file.finish()?])
    }
}

fn check_clock(header: &Header) -> Result<()> {
    let is_off_the_clock = off_whole(1e6 * header.start) > 1e6 * START_TOLERANCE * header.dt;
    let can_be_cut = |lead: usize| samples_after(lead, header.dt).is_some();
    if is_off_the_clock || !can_be_cut(LEAD_WITH_NOTE) || !can_be_cut(PLAIN_LEAD) {
        refuse!(
            "miniSEED's clock counts microseconds, too coarse for a start of {} s at dt = {} s; \
             use .npy",
            header.start,
            brief(header.dt)
        );
    }
    Ok(())
}

fn check_years(header: &Header) -> Result<()> {
    let is_known = |sample| YEARS.contains(&Calendar::from_epoch(epoch_of(header, sample)).year);
    if header.end().abs() > LATEST_END || !is_known(0) || !is_known(header.samples) {
        let (first, last) = YEARS.into_inner();
        refuse!(
            "miniSEED's readers know only the years {first} to {last}, \
             and these times fall outside; use .npy"
        );
    }
    Ok(())
}

/// The distance to the nearest whole number.
fn off_whole(value: f64) -> f64 {
    (value - value.round()).abs()
}

/// The instant of a sample, as near as the clock can give it.
fn epoch_of(header: &Header, sample: usize) -> Epoch {
    let on_clock = |time: Epoch| (time + MICROSECOND / 2).div_euclid(MICROSECOND) * MICROSECOND;
    let start = header.epoch().unwrap_or(0) + nanoseconds(header.start);
    on_clock(start) + on_clock(nanoseconds(header.dt * sample as f64))
}

/// The samples to put in a record after `lead` bytes. Up to half of its room is given up so that
/// the next record starts on a whole microsecond. Nothing, if it cannot and that would matter.
fn samples_after(lead: usize, dt: f64) -> Option<usize> {
    let most = (RECORD - lead) / size_of::<f32>();
    let is_whole = |&count: &usize| off_whole(1e6 * dt * count as f64) < WHOLE_TOLERANCE;
    (most / 2..=most).rfind(is_whole).or((dt > COARSE_DT).then_some(most))
}

/// The trace's own codes if it has a station, and else ones made from its number.
fn codes_of(section: &Section, trace: usize, header: &Header) -> [String; 4] {
    if let Some(channel) = &header.channel
        && channel.station().is_some()
    {
        return channel.codes.clone();
    }

    let number = trace + 1;
    let station = format!("{:05}", number % STATIONS);
    let location =
        if number < STATIONS { String::new() } else { format!("{:02}", number / STATIONS) };
    let component = section.component_of(header).unwrap_or('Z');
    let channel = format!("{}{COMPUTED}{component}", band_code(header.dt));
    [NO_NETWORK.into(), station, location, channel]
}

fn band_code(dt: f64) -> char {
    let band = BANDS.into_iter().find(|&(_, lowest)| dt.recip() >= lowest);
    band.map_or(SLOWEST_BAND, |(letter, _)| letter)
}
