//! The file of `wavelet = "series"`: a record of one trace.

use super::context::Context;
use super::keys::{Key, Keys};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::name::shown;
use crate::base::setting::Setting;
use crate::data::gather::Gather;
use crate::data::series::{MOST_SAMPLES, Series};
use crate::formats::record::Record;
use crate::formats::text_record::STRANGE_HEADINGS;
use std::path::Path;

/// A first or last value above this fraction of the greatest is a jump that shows in the traces.
const ABRUPT: f32 = 0.05;
/// Headings that are strange in a record, and usual for a source. None has a unit that is not SI.
const HEADINGS: [&str; 9] =
    ["force", "force (n)", "force_n", "load", "moment", "moment (n m)", "pilot", "source", "sweep"];

/// The series that the keys `file` and `dt` give. `section_dt` (s) serves if neither gives a rate.
pub fn read(keys: &Keys<'_>, section_dt: f64, context: &mut Context) -> Result<Series> {
    let key = keys.get("file");
    let path = key.path()?;
    let stated_dt = keys.get("dt").optional(Key::positive)?;
    let record = Record::open(&[&path]).map_err(|error| key.locate(error))?;
    context.inputs.extend(record.inputs.iter().cloned());

    let is_bare = stated_dt.is_none() && !record.has_dt();
    let dt = if is_bare { Some(section_dt) } else { stated_dt };
    let gather = one_trace(record, dt, &path).map_err(|error| key.locate(error))?;
    let trace = gather.trace(0);

    let of_record = gather.warnings().iter().filter(|warning| !doubts_usual_heading(warning));
    let dt_key = keys.get("dt");
    let with_key = |warning: &String| warning.replace(&Setting::Dt.to_string(), dt_key.name());
    context.warnings.extend(of_record.map(with_key));
    if is_bare {
        context.warnings.push(format!(
            "{} gives no times, so its values are taken to be time.dt ({} s) apart; \
             give source.dt, or add a column of times",
            shown(&path),
            brief(section_dt)
        ));
    }
    context.warnings.extend(jump_warning(trace.samples, &path));
    Ok(Series::new(trace.start, trace.dt, trace.samples))
}

/// The record's calibrated samples, `dt` s apart if that is given.
fn one_trace(mut record: Record, dt: Option<f64>, path: &Path) -> Result<Gather> {
    let name = shown(path);
    let traces = record.trace_count();
    if traces != 1 {
        refuse!(
            "{name} holds {traces} traces, and a series is one; keep only the source's. \
             A table needs two columns: evenly spaced times, and values"
        );
    }
    if let Some(dt) = dt {
        record = record.with_dt(dt)?;
    }
    let samples = record.section()?.header(0).samples;
    if samples > MOST_SAMPLES {
        refuse!(
            "{name} has {samples} samples, and a series has at most {MOST_SAMPLES}; \
             cut it to the time that the source acts, or resample it"
        );
    }

    let gather = record.calibrate().gather()?;
    if gather.samples().iter().all(|&value| value == 0.0) {
        refuse!("{name} has no value but zero; give the history of the force or moment");
    }
    Ok(gather)
}

/// Whether the reader only warns that the column has one of the [`HEADINGS`].
fn doubts_usual_heading(warning: &str) -> bool {
    let Some((_, columns)) = warning.split_once(STRANGE_HEADINGS) else { return false };
    let columns = columns.to_lowercase();
    HEADINGS.iter().any(|heading| columns.contains(&format!("(\"{heading}\")")))
}

/// A warning if the values do not start and end near zero, which they are taken to be outside.
fn jump_warning(values: &[f32], path: &Path) -> Option<String> {
    let peak = values.iter().fold(0.0, |peak: f32, value| peak.max(value.abs()));
    let is_abrupt = |value: &f32| value.abs() > ABRUPT * peak;
    let ends = match (is_abrupt(values.first()?), is_abrupt(values.last()?)) {
        (false, false) => return None,
        (true, false) => "starts",
        (false, true) => "ends",
        (true, true) => "starts and ends",
    };
    Some(format!(
        "the series in {} {ends} abruptly, and is zero outside its samples, so the jump radiates \
         too; taper it or remove its offset, or for a source that stays on, use wavelet = \"step\"",
        shown(path)
    ))
}
