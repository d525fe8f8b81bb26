//! The columns that are no traces, but hold the samples' times or their numbers.

use super::clock::Day;
use super::label::Label;
use super::layout::Kind;
use super::names::{ABOUT_TIME, COUNTER, MAYBE_COUNTER, MAYBE_TIME, TIME};
use super::run::Run;
use super::sheet::{Column, Sheet};
use crate::base::digits::tidy;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::header::{Epoch, nanoseconds, seconds};
use crate::formats::text::{Dimension, Heading};

/// Times this large with no unit count milliseconds or less from 1970, not seconds.
const NOT_SECONDS: f64 = 1e11;
/// A table gains a column of row numbers each time that pandas reads and writes it.
const MOST_COUNTERS: usize = 4;
/// How to keep a column that was taken for an axis.
const AS_TRACE: &str = "if it is a trace, head it \"trace\"";

/// When a table's rows were sampled.
#[derive(Clone, Copy)]
pub struct Sampling {
    /// Seconds, or NaN where the file does not say.
    pub dt: f64,
    pub start: f64,
    /// The instant of time zero.
    pub epoch: Option<Epoch>,
    /// Whether the last row is the earliest.
    pub is_reversed: bool,
}

impl Sampling {
    const UNKNOWN: Self = Self { dt: f64::NAN, start: f64::NAN, epoch: None, is_reversed: false };

    /// Removes the columns of times and of row numbers from a sheet, and reads them.
    pub fn take(sheet: &mut Sheet) -> Result<Self> {
        let times = take_named_times(sheet);
        let counter = take_counters(sheet, times.is_some());

        let mut sampling = match (times, counter) {
            (Some(times), _) => Self::of_times(&times, &mut sheet.warnings)?,
            (None, counter) => match Self::of_unnamed_times(sheet) {
                Some(sampling) => sampling,
                None => counter.map_or(Ok(Self::UNKNOWN), |run| Self::of_counter(&run))?,
            },
        };
        if let Some((start, dt)) = sheet.sampling {
            sampling.start = start + dt * counter.map_or(0.0, |run| run.least());
            sampling.dt = dt;
        }
        Ok(sampling)
    }

    fn of_counter(run: &Run) -> Result<Self> {
        check_even(run, "row's number")?;
        Ok(Self { is_reversed: run.falls(), ..Self::UNKNOWN })
    }

    /// From times in a unit of so many seconds.
    fn of_run(run: &Run, unit: f64) -> Self {
        let dt = if run.count > 1 { tidy(run.step() * unit) } else { f64::NAN };
        Self { dt, start: run.least() * unit, epoch: None, is_reversed: run.falls() }
    }

    fn of_times(column: &Column, warnings: &mut Vec<String>) -> Result<Self> {
        let Column { run, heading, clock, .. } = column;
        check_even(run, "time")?;
        if let Some(jitter) = run.jitter() {
            warnings.push(format!(
                "the steps of its times differ by {:.0}%, and are taken as even; \
                 resample the record if that matters",
                100.0 * jitter
            ));
        }

        if let Some((day, first)) = clock.as_ref().and_then(|clock| clock.first) {
            if day == Day::Unread {
                warnings.push(format!(
                    "only the times of day in {} are read; write its dates as 2020-12-31",
                    column.name()
                ));
            }
            return Ok(Self::of_run(run, 1.0).counted_from(day, first));
        }

        let fault = match time_unit(heading) {
            Ok(Some(unit)) => return Ok(Self::of_run(run, unit)),
            Ok(None) if run.least().abs() < NOT_SECONDS => return Ok(Self::of_run(run, 1.0)),
            Ok(None) => format!("{} is too large to be in seconds; add its unit", column.name()),
            Err(error) => error.to_string(),
        };
        warnings.push(format!("{fault}, or give the sample interval with {}", Setting::Dt));
        Ok(Self { is_reversed: run.falls(), ..Self::UNKNOWN })
    }

    /// With the first row's time, in nanoseconds, to which the others are relative.
    fn counted_from(self, day: Day, first: Epoch) -> Self {
        match day {
            Day::Dated(_) => {
                let earliest = first + nanoseconds(self.start);
                Self { start: 0.0, epoch: Some(earliest), ..self }
            }
            Day::Unread => Self { start: 0.0, ..self },
            Day::Elapsed(_) | Day::Missing => Self { start: self.start + seconds(first), ..self },
        }
    }

    /// A first column that runs evenly is no trace, unless its heading says that it is one.
    fn of_unnamed_times(sheet: &mut Sheet) -> Option<Self> {
        let place = first_of_several(sheet)?;
        let Column { run, heading, .. } = &sheet.columns[place];
        let is_bare = heading.text.is_empty() || heading.text.parse() == Ok(0);
        let is_trace = !is_bare && !is_just(heading, &["x"]) && Label::of(heading).is_understood();
        if is_trace || !is_ramp(run) {
            return None;
        }

        let column = sheet.columns.remove(place);
        let name = column.name();
        let dt = Setting::Dt;
        let sampling = Self::of_run(&column.run, 1.0);
        if is_bare {
            sheet.warnings.push(format!(
                "{name} has no heading but rises evenly, and is taken as time in seconds; \
                 {dt} overrides that"
            ));
            return Some(sampling);
        }
        sheet.warnings.push(format!(
            "{name} runs evenly, and is left out; if it is time, head it \"time_s\" or give {dt}; \
             {AS_TRACE}"
        ));
        Some(Self { is_reversed: sampling.is_reversed, ..Self::UNKNOWN })
    }
}

pub fn check_even(run: &Run, what: &str) -> Result<()> {
    match run.fault() {
        Some(line) => refuse!(
            "line {line}: the {what} breaks the even sampling; a row is missing, repeated or out \
             of order, or the times have too few digits"
        ),
        None => Ok(()),
    }
}

/// In seconds.
fn time_unit(heading: &Heading) -> Result<Option<f64>> {
    // `seconds` is a name for time, and its unit too.
    let whole = Dimension::Time.size_of(&heading.text);
    let names = [TIME, &["t", "axis", "elapsed", "sec", "seconds"], ABOUT_TIME].concat();
    whole.map_or_else(|| heading.unit(Dimension::Time, &names), |unit| Ok(Some(unit)))
}

fn is_ramp(run: &Run) -> bool {
    run.is_ordered() && run.is_even()
}

fn is_just(heading: &Heading, names: &[&str]) -> bool {
    names.iter().any(|name| heading.text.eq_ignore_ascii_case(name))
}

/// The place of the first column of numbers, if there is another. A lone one is a trace.
fn first_of_several(sheet: &Sheet) -> Option<usize> {
    let mut places = (0..sheet.columns.len()).filter(|&at| sheet.columns[at].kind == Kind::Number);
    places.next().filter(|_| places.next().is_some())
}

/// The column that most plainly holds times. Others that are headed so are named, and left out.
fn take_named_times(sheet: &mut Sheet) -> Option<Column> {
    let first = first_of_several(sheet);
    let is_named = |column: &Column| {
        column.kind == Kind::Number && first.is_some() && column.heading.has(TIME)
    };
    let columns = &sheet.columns;
    let likely = || {
        // A column of row numbers may stand before it.
        let place = first?;
        let after_counter = columns[place].run.counts().then_some(place + 1);
        [Some(place), after_counter].into_iter().flatten().find(|&at| is_likely_time(&columns[at]))
    };

    let place = (columns.iter().position(|column| is_named(column) && column.run.is_even()))
        .or_else(|| columns.iter().position(|column| column.kind == Kind::Time))
        .or_else(|| columns.iter().position(is_named))
        .or_else(likely)?;
    let times = sheet.columns.remove(place);
    if times.kind == Kind::Time && place > 0 && sheet.columns[place - 1].kind == Kind::Date {
        sheet.columns.remove(place - 1);
    }

    let is_more = |column: &mut Column| {
        column.kind == Kind::Time || (is_named(column) && column.run.is_ordered())
    };
    let others: Vec<Column> = sheet.columns.extract_if(.., is_more).collect();
    if let Some(other) = others.first() {
        let more = match others.len() - 1 {
            0 => String::new(),
            count => format!(" and {count} more like it"),
        };
        sheet.warnings.push(format!(
            "every trace has the times of {}; those of {}{more} are left out",
            times.name(),
            other.name()
        ));
    }
    Some(times)
}

/// A lone `t` beside `z` and `r` is the transverse component, unless its values are in order.
fn is_likely_time(Column { heading, run, .. }: &Column) -> bool {
    // `h` is a thickness more often than it is hours.
    let has_unit = time_unit(heading).is_ok_and(|unit| unit.is_some()) && !is_just(heading, &["h"]);
    let is_plain = has_unit && heading.starts(MAYBE_TIME);
    let is_suggested = has_unit || heading.has(MAYBE_TIME);
    is_plain || (is_suggested && (run.is_ordered() || run.is_even()))
}

/// Removes the columns that number the rows, and gives how the first of them runs.
fn take_counters(sheet: &mut Sheet, has_times: bool) -> Option<Run> {
    let mut counter = None;
    for _ in 0..MOST_COUNTERS {
        let Some((place, is_guess)) = find_counter(sheet, has_times) else { break };
        let column = sheet.columns.remove(place);
        if is_guess {
            sheet.warnings.push(format!(
                "{} counts the rows, and is left out; if it is time, head it \"time_s\"; \
                 {AS_TRACE}",
                column.name()
            ));
        }
        counter.get_or_insert(column.run);
    }
    counter
}

/// The place of a column that numbers the rows, and whether that is a guess.
fn find_counter(sheet: &Sheet, has_times: bool) -> Option<(usize, bool)> {
    let first = first_of_several(sheet)?;
    let is_named = |Column { heading, run, .. }: &Column| {
        let is_counter = heading.starts(COUNTER) || is_just(heading, &["#", "№"]);
        let is_whole = run.first.fract() == 0.0 && run.last.fract() == 0.0;
        is_counter && (run.counts() || (run.is_ordered() && is_whole))
    };
    if let Some(place) = sheet.columns.iter().position(is_named) {
        return Some((place, false));
    }

    let Column { number: 1, heading, run, .. } = &sheet.columns[first] else { return None };
    let is_corner = sheet.has_headings && heading.text.is_empty();
    let counts_rows = run.counts() && run.is_ordered() && [0.0, 1.0].contains(&run.least());
    if (is_corner && (has_times || run.counts()))
        || (counts_rows && is_just(heading, MAYBE_COUNTER))
    {
        return Some((first, false));
    }
    let is_trace = !heading.text.is_empty() && Label::of(heading).is_understood();
    // With no headings, and no times beside it, it is as likely to count seconds.
    let is_before_times = sheet.columns.get(first + 1).is_some_and(|next| is_ramp(&next.run));
    let may_be_time = !sheet.has_headings && !has_times && !is_before_times;
    (counts_rows && !is_trace && !may_be_time).then_some((first, true))
}
