//! SLIST and TSPAIR, as ObsPy and mseed2ascii write them. Each trace starts with a line such as
//! `TIMESERIES XX_STA__BHZ_R, 635 samples, 40 sps, 2008-01-15T00:00:00.025, SLIST, FLOAT, M/S`.
//! Under it, SLIST has samples along the rows, and TSPAIR a time and a sample in each row.

use super::axis::check_even;
use super::blocks::{Block, Blocks};
use super::clock::{Clock, Day};
use super::run::Run;
use super::values::{Values, check_total};
use crate::base::digits::brief;
use crate::base::error::{Error, Result, refuse};
use crate::data::channel::Channel;
use crate::data::header::{Epoch, Event, Header, seconds};
use crate::formats::contents::Contents;
use crate::formats::text::{DecimalMark, Delimiter, Line, Row, quote};
use std::sync::Arc;

const SIGNATURE: &str = "TIMESERIES";
/// The most traces, each of which takes about a kilobyte while the file is read.
const MOST_TRACES: usize = 1_000_000;
/// Times and a stated rate agree if the last sample is within this many steps of its place.
const DRIFT_TOLERANCE: f64 = 0.5;

pub fn recognizes(first: &Block) -> bool {
    first.lines().find(|line| !line.is_comment()).is_some_and(is_header)
}

fn is_header(line: Line<'_>) -> bool {
    line.text.trim_start().starts_with(SIGNATURE) && line.text.contains("samples,")
}

/// The traces, and the unit that each one's header gives its samples.
pub fn read(first: Block, mut others: Blocks<'_>) -> Result<(Contents, Vec<Option<String>>)> {
    let mut all: Vec<Series> = Vec::new();
    let mut numbers = 0;
    let mut next = Some(first);
    while let Some(block) = next {
        for line in block.lines().filter(|line| !line.is_comment()) {
            match all.last_mut() {
                Some(series) if !is_header(line) => numbers += series.push(line)?,
                _ => all.push(Series::start(line)?),
            }
        }
        check_total(numbers)?;
        if all.len() > MOST_TRACES {
            refuse!("a text record has at most {MOST_TRACES} traces; use a binary format");
        }
        next = others.next_block()?;
    }

    let epoch = all.iter().map(Series::first_instant).min();
    let event = Arc::new(Event { epoch, ..Event::default() });
    let units = all.iter_mut().map(|series| series.unit.take()).collect();
    let mut contents = Contents::new("text");
    for series in all {
        series.add_to(&mut contents, &event)?;
    }
    Ok((contents, units))
}

/// One trace.
struct Series {
    /// The number of its header's line, and what that says.
    line: usize,
    codes: [String; 4],
    stated_samples: usize,
    /// s.
    dt: f64,
    start: Epoch,
    unit: Option<String>,
    has_times: bool,

    values: Values,
    clock: Clock,
    times: Run,
}

impl Series {
    fn start(header: Line<'_>) -> Result<Self> {
        Self::parse(header).ok_or_else(|| {
            Error::input(format!(
                "line {}: after TIMESERIES there must be a name, \"N samples\", \"R sps\", \
                 a time such as 2020-12-31T00:00:00, and SLIST or TSPAIR, with commas between",
                header.number
            ))
        })
    }

    fn parse(header: Line<'_>) -> Option<Self> {
        let text = header.text.trim_start().strip_prefix(SIGNATURE)?;
        let fields: Vec<&str> = text.split(',').map(str::trim).collect();
        let [name, samples, rate, time, form, ref rest @ ..] = fields[..] else { return None };

        let mut clock = Clock::default();
        clock.read("", time)?;
        let (Day::Dated(_), start) = clock.first? else { return None };
        let rate: f64 = rate.strip_suffix("sps")?.trim().parse().ok()?;

        Some(Self {
            line: header.number,
            codes: codes_in(name),
            stated_samples: samples.strip_suffix("samples")?.trim().parse().ok()?,
            dt: rate.recip(),
            start,
            unit: rest.get(1).filter(|unit| !unit.is_empty()).map(|&unit| unit.into()),
            has_times: ["SLIST", "TSPAIR"].contains(&form).then_some(form == "TSPAIR")?,
            values: Values::default(),
            clock: Clock::default(),
            times: Run::default(),
        })
    }

    /// Adds a row's samples, and says how many there were.
    fn push(&mut self, line: Line<'_>) -> Result<usize> {
        let row = Row::new(line, Delimiter::Spaces, DecimalMark::Point);
        if self.has_times {
            let time = self.clock.read("", row.text(0)).filter(|_| row.fields.len() == 2);
            let fault = || row.fault(format!("{} is not a time and a sample", quote(line.text)));
            self.times.push(time.ok_or_else(fault)?, line.number);
        }

        let columns = usize::from(self.has_times)..row.fields.len();
        for column in columns.clone() {
            // What is not finite is warned of, as in a binary record.
            self.values.push(row.text(column).parse().or_else(|_| row.number(column))?);
        }
        Ok(columns.len())
    }

    /// A row's own time holds, since rows may have been deleted from under the header.
    fn first_instant(&self) -> Epoch {
        match self.clock.first {
            Some((Day::Dated(_), instant)) => instant,
            _ => self.start,
        }
    }

    fn add_to(self, contents: &mut Contents, event: &Arc<Event>) -> Result<()> {
        let Self { line, stated_samples, times, mut dt, .. } = self;
        let samples = self.values.count();
        if samples != stated_samples {
            contents.warnings.push(format!(
                "line {line} promises {stated_samples} samples, but {samples} follow, and are read"
            ));
        }

        check_even(&times, "time")?;
        if times.falls() {
            refuse!("the times under line {line} run backward; put the rows in their order");
        }
        let drift = times.last / dt - times.count.saturating_sub(1) as f64;
        if times.count > 1 && drift.abs() > DRIFT_TOLERANCE {
            dt = times.step();
            contents.warnings.push(format!(
                "the rate in line {line} disagrees with the times under it, which give {} s",
                brief(dt)
            ));
        }

        let header = Header {
            dt,
            start: seconds(self.first_instant() - event.epoch.unwrap_or_default()),
            samples,
            channel: Some(Channel::with_codes(self.codes).into()),
            event: Some(event.clone()),
            ..Header::default()
        };
        contents.push(header, self.values.stored());
        Ok(())
    }
}

/// The codes in `XX_STA_00_BHZ_R`, whose last part is a quality, or in `FDSN:XX_STA_00_B_H_Z`.
fn codes_in(name: &str) -> [String; 4] {
    let name = name.replace(char::is_control, "?");
    let parts: Vec<&str> = name.trim_start_matches("FDSN:").split('_').collect();
    match parts[..] {
        [network, station, location, band, source, direction, ..] => {
            [network, station, location, &[band, source, direction].concat()].map(String::from)
        }
        [network, station, location, channel, ..] => {
            [network, station, location, channel].map(String::from)
        }
        _ => ["", &name, "", ""].map(String::from),
    }
}
