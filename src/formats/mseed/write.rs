//! Writes miniSEED as big-endian floats.

use super::fields::{
    BLOCKETTES, CODES, DATA, DATA_ONLY, EXACT_RATE, EXTENSION, FIRST_BLOCKETTE, HEADER, OPAQUE,
    OPAQUE_HEADER, RATE, SAMPLES, SIGNATURE, START, interval,
};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::data::header::Header;
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::binary::{Calendar, Order};
use crate::formats::binary::{ascii_unit, fill_with_text};
use crate::formats::sink::{START_TOLERANCE, Sink};
use crate::formats::staged::{Finished, StagedFile};
use std::path::Path;

const RECORD_POWER: u8 = 12;
const RECORD: usize = 1 << RECORD_POWER;
/// The bytes before the samples, in a trace's first record and in the others.
const LEADS: [usize; 2] = [256, 128];
const FLOATS: u8 = 4;
/// Station codes have five digits, and location codes two more.
const MOST_TRACES: usize = 9_999_999;

/// The factor and multiplier that give `dt`, exactly if any do.
fn rate_of(dt: f64) -> (i16, i16) {
    let clamp = |value: f64| value.round().clamp(1.0, i16::MAX.into()) as i16;
    let candidates = (1..=i16::MAX).flat_map(|n| {
        let size = f64::from(n);
        [
            (clamp(size / dt), if n == 1 { 1 } else { -n }),
            (clamp(1.0 / (dt * size)), n),
            (-clamp(dt / size), -n),
        ]
    });
    let mut best = ((1, 1), f64::INFINITY);
    for (factor, multiplier) in candidates {
        let error = (interval(factor, multiplier) / dt - 1.0).abs();
        best = if error < best.1 { ((factor, multiplier), error) } else { best };
        if error < 1e-14 {
            break;
        }
    }
    best.0
}

/// The samples in a record with this much room. Records start on whole microseconds if they can.
fn samples_in(room: usize, dt: f64) -> Option<usize> {
    let is_whole = |count: &usize| {
        (1e6 * dt * *count as f64 - (1e6 * dt * *count as f64).round()).abs() < 1e-6
    };
    (room / 8..=room / 4).rfind(is_whole).or((dt > 4e-6).then_some(room / 4))
}

/// SEED's letter for a band of sample rates.
fn band_code(dt: f64) -> char {
    let bands = [
        (1000.0, 'F'),
        (250.0, 'C'),
        (80.0, 'H'),
        (10.0, 'B'),
        (1.5, 'M'),
        (0.3, 'L'),
        (0.03, 'V'),
    ];
    bands.into_iter().find(|band| dt.recip() >= band.0).map_or('U', |band| band.1)
}

pub struct Writer {
    file: StagedFile,
    records: usize,
    /// The last dt, with its factor and multiplier.
    rate: (f64, (i16, i16)),
}

fn start_of(header: &Header, sample: usize) -> i64 {
    let epoch = header.channel.as_ref().and_then(|channel| channel.epoch).unwrap_or(0);
    epoch + (1e6 * header.start).round() as i64 + (1e6 * header.dt * sample as f64).round() as i64
}

impl Writer {
    pub fn create(path: &Path, section: &Section) -> Result<Self> {
        if section.count() > MOST_TRACES {
            refuse!("miniSEED can name at most {MOST_TRACES} traces; use .npy");
        }
        for header in section.headers() {
            let off_the_clock = (1e6 * header.start - (1e6 * header.start).round()).abs()
                > 1e6 * 10.0 * START_TOLERANCE * header.dt;
            if off_the_clock
                || LEADS.iter().any(|lead| samples_in(RECORD - lead, header.dt).is_none())
            {
                refuse!(
                    "miniSEED's clock counts microseconds, too coarse for a start of {} s at dt = {} s; use .npy",
                    header.start,
                    brief(header.dt)
                );
            }
            if header.end().abs() > 4e9
                || [0, header.samples].iter().any(|&sample| {
                    !(1900..=2100).contains(&Calendar::from_epoch(start_of(&header, sample)).year)
                })
            {
                refuse!(
                    "miniSEED's readers know only the years 1900 to 2100, and these times fall outside; use .npy"
                );
            }
        }
        Ok(Self { file: StagedFile::create(path)?, records: 0, rate: (1.0, (1, 1)) })
    }

    fn record(&self, codes: &[String; 4], start: i64, note: &str, samples: &[f32]) -> [u8; RECORD] {
        let (mut record, lead, (dt, rate)) =
            ([0; RECORD], LEADS[usize::from(note.is_empty())], self.rate);
        fill_with_text(&mut record[..8], &format!("{:06}D", self.records % 999_999 + 1));
        CODES
            .into_iter()
            .zip(codes)
            .for_each(|(field, code)| fill_with_text(&mut record[field], code));
        let date = Calendar::from_epoch(start);
        record[START + 4..START + 7]
            .copy_from_slice(&[date.hour, date.minute, date.second].map(|part| part as u8));

        let mut blockettes = vec![
            (DATA_ONLY, vec![FLOATS, 1, RECORD_POWER, 0]),
            (EXTENSION, vec![0, (date.microsecond % 100) as u8, 0, 0]),
        ];
        if (interval(rate.0, rate.1) / dt - 1.0).abs() > 6e-8 {
            blockettes.push((EXACT_RATE, [(dt.recip() as f32).to_be_bytes(), [0; 4]].concat()));
        }
        if !note.is_empty() {
            let lengths = [OPAQUE_HEADER + note.len(), OPAQUE_HEADER]
                .map(|length| (length as u16).to_be_bytes());
            blockettes.push((
                OPAQUE,
                [lengths.as_flattened(), &[0, 0, 0, 0, 1, 0, 0], note.as_bytes()].concat(),
            ));
        }
        let mut words = vec![
            (START, date.year as u16),
            (START + 2, date.day as u16),
            (START + 8, (date.microsecond / 100) as u16),
            (SAMPLES, samples.len() as u16),
            (RATE, rate.0 as u16),
            (RATE + 2, rate.1 as u16),
            (DATA, lead as u16),
        ];
        record[BLOCKETTES] = blockettes.len() as u8;
        let (mut link, mut at) = (FIRST_BLOCKETTE, HEADER);
        for (kind, body) in blockettes {
            words.extend([(link, at as u16), (at, kind)]);
            record[at + 4..][..body.len()].copy_from_slice(&body);
            (link, at) = (at + 2, at + 4 + body.len());
        }
        words
            .into_iter()
            .for_each(|(at, word)| Order::Big.put(&mut record, at, word.to_be_bytes()));
        record[lead..]
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(samples)
            .for_each(|(word, sample)| *word = sample.to_be_bytes());
        record
    }
}

impl Sink for Writer {
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()> {
        for (trace, header, samples) in tile.split(section) {
            if self.rate.0 != header.dt {
                self.rate = (header.dt, rate_of(header.dt));
            }
            let own = header
                .channel
                .as_ref()
                .map(|channel| channel.codes.clone())
                .filter(|codes| !codes[1].is_empty());
            // X is SEED's letter for a computed channel.
            let channel = format!(
                "{}X{}",
                band_code(header.dt),
                section.component_of(&header).unwrap_or('Z')
            );
            let location = if trace < 99_999 {
                String::new()
            } else {
                format!("{:02}", (trace + 1) / 100_000)
            };
            let codes = own.unwrap_or_else(|| {
                ["XX".into(), format!("{:05}", (trace + 1) % 100_000), location, channel]
            });
            let mut note = format!(
                "{SIGNATURE} start_s={:e} dt_s={:e} unit={}",
                header.start,
                header.dt,
                ascii_unit(section.quantity)
            );
            note.extend(header.offset.map(|offset| format!(" offset_m={offset:e}")));

            let sizes = LEADS.map(|lead| samples_in(RECORD - lead, header.dt).unwrap_or(1));
            let mut done = 0;
            while done < samples.len() {
                let part = &samples[done..(done + sizes[usize::from(done > 0)]).min(samples.len())];
                self.file.write(&self.record(
                    &codes,
                    start_of(&header, done),
                    if done == 0 { &note } else { "" },
                    part,
                ))?;
                (done, self.records) = (done + part.len(), self.records + 1);
            }
        }
        Ok(())
    }

    fn finish(self: Box<Self>, _: &Section) -> Result<Vec<Finished>> {
        Ok(vec![self.file.finish()?])
    }
}
