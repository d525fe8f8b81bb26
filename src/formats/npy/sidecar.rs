//! The `.json` beside a gather's array, which holds all that the array cannot.

use crate::base::digits::tidy;
use crate::base::error::{Error, Result, refuse};
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::header::Header;
use crate::data::motion::{Component, Quantity};
use crate::data::section::Section;
use crate::formats::contents::Contents;
use crate::formats::sidecar::GATHER;
use crate::formats::staged::StagedFile;
use crate::formats::text;
use serde_json::{Value, json};
use std::path::Path;

/// The version that is written, and the newest that is read.
const VERSION: u32 = 1;
/// Bytes. It leaves room for two numbers for each of the most traces that a record may have.
const LARGEST_FILE: u64 = 1 << 30;
/// A reduction velocity that is no faster than this is ignored, m/s. No wave is so slow.
const SLOWEST_REDUCTION: f64 = 1e-3;

pub fn write(file: &mut StagedFile, section: &Section) -> Result<()> {
    // The object is left open for the lists. They are streamed, since a section may have a
    // hundred million traces.
    let head = format!("{:#}", all_but_lists(section));
    file.write(head.trim_end_matches(['}', '\n']).as_bytes())?;

    write_list(file, section, "offsets_m", |header| header.offset)?;
    write_list(file, section, "starts_s", |header| Some(header.start))?;
    file.write(b"\n}\n")
}

fn all_but_lists(section: &Section) -> Value {
    let first = section.header(0);
    let slowness = section.reduction_slowness;
    let mut head = json!({
        "format": GATHER,
        "version": VERSION,
        "title": section.title,
        "traces": section.count(),
        "samples": first.samples,
        "dt_s": first.dt,
        "units": section.units().length(),
        "quantity": section.quantity.name(),
        "component": section.component.map(Component::letter),
        "sample_unit": section.quantity.unit(),
        "reduction_velocity_m_s": (slowness > 0.0).then(|| tidy(slowness.recip())),
    });
    for (key, note) in &section.notes {
        head[*key] = note.as_str().into();
    }
    head
}

/// Adds a list with the `value` of each trace.
fn write_list(
    file: &mut StagedFile,
    section: &Section,
    key: &str,
    value: impl Fn(&Header) -> Option<f64>,
) -> Result<()> {
    let mut digits = ryu::Buffer::new();
    file.write(format!(",\n  \"{key}\": [").as_bytes())?;
    for (trace, header) in section.headers().enumerate() {
        if trace > 0 {
            file.write(b", ")?;
        }
        file.write(value(&header).map_or("null", |number| digits.format(number)).as_bytes())?;
    }
    file.write(b"]")
}

/// Adds what the file says to the `contents` of its array. Another program's JSON is ignored.
pub fn read(path: &Path, contents: &mut Contents) -> Result<()> {
    let json: Value = serde_json::from_str(&text::read(path, LARGEST_FILE)?).map_err(|cause| {
        let message = format!("this is not valid JSON ({cause}); mend it, or {}", do_without());
        Error::input(message).caused_by(cause)
    })?;
    if json["format"] != GATHER {
        return Ok(());
    }
    if json["version"].as_u64().is_none_or(|version| version > VERSION.into()) {
        refuse!("this wavetrain reads gathers up to version {VERSION}; install a newer one");
    }

    read_geometry(&json, &mut contents.headers)?;
    contents.quantity = named(&json["quantity"], &Quantity::NAMES);
    contents.units = named(&json["units"], &Units::NAMES);

    let letter = json["component"].as_str().and_then(|name| name.chars().next());
    contents.component = letter.and_then(Component::from_letter);

    let velocity = json["reduction_velocity_m_s"].as_f64();
    contents.reduction_slowness =
        velocity.filter(|&velocity| velocity > SLOWEST_REDUCTION).map(f64::recip);
    Ok(())
}

fn read_geometry(json: &Value, headers: &mut [Header]) -> Result<()> {
    let another_shape =
        || Error::input(format!("it describes an array of another shape; {}", do_without()));
    let list = |key: &str| json[key].as_array().filter(|list| list.len() == headers.len());
    let offsets = list("offsets_m").ok_or_else(another_shape)?;
    let starts = list("starts_s").ok_or_else(another_shape)?;
    if json["samples"] != headers[0].samples {
        return Err(another_shape());
    }

    let dt = json["dt_s"].as_f64().unwrap_or(f64::NAN);
    for ((header, offset), start) in headers.iter_mut().zip(offsets).zip(starts) {
        header.offset = offset.as_f64();
        header.start = start.as_f64().unwrap_or(f64::NAN);
        header.dt = dt;
    }
    Ok(())
}

fn named<T: Copy>(name: &Value, choices: &[(&str, T)]) -> Option<T> {
    choices.iter().find(|(own, _)| name == own).map(|&(_, choice)| choice)
}

/// The remedy for a file that cannot be used.
fn do_without() -> String {
    format!("remove it, and use {} and {}", Setting::Dt, Setting::Offsets)
}
