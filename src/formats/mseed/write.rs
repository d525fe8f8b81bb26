//! Writes miniSEED: names each trace, and cuts it into records.

use super::fields::YEARS;
use super::names::{MOST_TRACES, Names};
use super::note::{self, Note};
use super::pack::{LEADS_WITH_NOTE, PLAIN_LEAD, Part, RECORD, lead_for};
use super::rate::Rate;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::name::shown_output;
use crate::data::header::{Epoch, Header, MICROSECOND, nanoseconds};
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::binary::Calendar;
use crate::formats::losses::Field;
use crate::formats::sink::{START_TOLERANCE, Sink};
use crate::formats::staged::{Finished, StagedFile};
use std::path::Path;

/// A duration that is within this many microseconds of a whole number of them counts as whole.
const WHOLE_TOLERANCE: f64 = 1e-6;
/// Above this dt (s), rounding a record's start to a microsecond moves it by under 1/8 sample.
const COARSE_DT: f64 = 4e-6;
/// The farthest that a trace may end from its time zero, s: 127 years.
const LATEST_END: f64 = 4e9;

pub struct Writer {
    file: StagedFile,
    names: Names,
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
        let names = Names::new(section);
        Ok(Self { file: StagedFile::create(path)?, names, records: 0, dt: rate.dt(), rate })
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
        let in_first = samples_after(lead_for(Some(note)), header.dt).unwrap_or(1);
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
        for (_, header, samples) in tile.split(section) {
            let codes = self.names.next(section, &header);
            let note = Note::text(section, &header);
            self.write_trace(&header, &codes, &note, samples)?;
        }
        Ok(())
    }

    fn holds(&self, field: Field, header: &Header) -> bool {
        match field {
            Field::Codes => note::holds_codes(header),
            _ => field != Field::Remainder,
        }
    }

    fn caveats(&self) -> Vec<String> {
        let caveat = |(own, written): &(String, String)| {
            format!(
                "{}: miniSEED 2 has no room for codes as long as {own}, so other programs will \
                 read {written}; .sac holds eight letters in each",
                shown_output(self.file.name())
            )
        };
        self.names.example.iter().map(caveat).collect()
    }

    fn finish(self: Box<Self>, _: &Section) -> Result<Vec<Finished>> {
        Ok(vec![self.file.finish()?])
    }
}

fn check_clock(header: &Header) -> Result<()> {
    let is_off_the_clock = off_whole(1e6 * header.start) > 1e6 * START_TOLERANCE * header.dt;
    let can_be_cut = |lead: usize| samples_after(lead, header.dt).is_some();
    if is_off_the_clock || !LEADS_WITH_NOTE.into_iter().all(can_be_cut) || !can_be_cut(PLAIN_LEAD) {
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
