//! The `.json` beside a gather's array, which holds all that the array cannot.

use crate::base::digits::tidy;
use crate::base::error::{Error, Result, refuse};
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::channel::Channel;
use crate::data::header::Header;
use crate::data::motion::{Component, Quantity};
use crate::data::section::{Section, Traces};
use crate::formats::contents::Contents;
use crate::formats::details;
use crate::formats::sidecar::GATHER;
use crate::formats::staged::StagedFile;
use crate::formats::text;
use serde_json::value::RawValue;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

/// The version that is written, and the newest that is read.
const VERSION: u32 = 1;
/// Bytes. It leaves room for two numbers for each of the most traces that a record may have.
const LARGEST_FILE: u64 = 1 << 30;
/// The details of this many runs of traces, at up to 500 bytes each, leave half of that free.
const MOST_RUNS: usize = 1_000_000;
/// A reduction velocity that is no faster than this is ignored, m/s. No wave is so slow.
const SLOWEST_REDUCTION: f64 = 1e-3;

pub fn write(file: &mut StagedFile, section: &Section) -> Result<()> {
    // The object is left open for the lists. They are streamed, since a section may have a
    // hundred million traces.
    let head = format!("{:#}", all_but_lists(section));
    file.write(head.trim_end_matches(['}', '\n']).as_bytes())?;

    write_list(file, section, "offsets_m", |header| header.offset)?;
    write_list(file, section, "starts_s", |header| Some(header.start))?;
    if holds_details(section) {
        write_details(file, section)?;
    }
    file.write(b"\n}\n")
}

/// Whether the file will hold the traces' shots, channels, dates and places.
pub fn holds_details(section: &Section) -> bool {
    runs(section.listed_headers()).nth(MOST_RUNS).is_none()
}

/// The traces that follow each other with the same details.
fn runs(headers: &[Header]) -> impl Iterator<Item = &[Header]> {
    headers.chunk_by(|a, b| {
        a.shot == b.shot && a.channel == b.channel && a.event == b.event && a.receiver == b.receiver
    })
}

/// Adds a list with an object for each run of traces, if any has more than the common component.
fn write_details(file: &mut StagedFile, section: &Section) -> Result<()> {
    let headers = section.listed_headers();
    let is_common = |key: &String| key == "component" && section.component.is_some();
    if runs(headers).all(|run| details::of(&run[0]).keys().all(is_common)) {
        return Ok(());
    }
    file.write(b",\n  \"headers\": [")?;
    for (index, run) in runs(headers).enumerate() {
        let mut object = details::of(&run[0]);
        object.shift_insert(0, "traces".into(), run.len().into());
        let separator = if index > 0 { "," } else { "" };
        file.write(format!("{separator}\n    {}", Value::Object(object)).as_bytes())?;
    }
    file.write(b"\n  ]")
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
    if let Traces::Grid(.., channels) = &section.traces
        && channels.len() > 1
    {
        head["components"] = String::from_iter(section.letters()).into();
    }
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
    let text = text::read(path, LARGEST_FILE)?;
    let (json, lists) = parse(&text).map_err(|cause| {
        let message = format!("this is not valid JSON ({cause}); mend it, or {}", do_without());
        Error::input(message).caused_by(cause)
    })?;
    if json["format"] != GATHER {
        return Ok(());
    }
    if json["version"].as_u64().is_none_or(|version| version > VERSION.into()) {
        refuse!("this wavetrain reads gathers up to version {VERSION}; install a newer one");
    }

    if let Some(list) = lists.get("headers") {
        read_details(list, &mut contents.headers)?;
    } else if let Some(letters) = json["components"].as_str() {
        read_components(letters, &mut contents.headers)?;
    }
    read_geometry(&json, &lists, &mut contents.headers)?;
    contents.quantity = named(&json["quantity"], &Quantity::NAMES);
    contents.units = named(&json["units"], &Units::NAMES);

    let letter = json["component"].as_str().and_then(|name| name.chars().next());
    contents.component = letter.and_then(Component::from_letter);

    let velocity = json["reduction_velocity_m_s"].as_f64();
    contents.reduction_slowness =
        velocity.filter(|&velocity| velocity > SLOWEST_REDUCTION).map(f64::recip);
    Ok(())
}

/// The text of each list. They are parsed one at a time, since each may have millions of items.
type Lists<'a> = HashMap<String, &'a RawValue>;

/// An object's plain values, and its lists. Anything but an object has neither.
fn parse(text: &str) -> serde_json::Result<(Value, Lists<'_>)> {
    let whole: &RawValue = serde_json::from_str(text)?;
    let members: Lists<'_> = serde_json::from_str(whole.get()).unwrap_or_default();
    let is_nested = |(_, value): &(String, &RawValue)| value.get().starts_with(['[', '{']);
    let (lists, plain): (Lists<'_>, Lists<'_>) = members.into_iter().partition(is_nested);

    let mut json = json!({});
    for (key, value) in plain {
        json[key] = serde_json::from_str(value.get())?;
    }
    Ok((json, lists))
}

fn another_shape() -> Error {
    Error::input(format!("it describes an array of another shape; {}", do_without()))
}

/// Gives each header the details of its run. The geometry is yet to be read.
fn read_details(list: &RawValue, mut headers: &mut [Header]) -> Result<()> {
    let runs: Vec<&RawValue> = serde_json::from_str(list.get()).map_err(|_| another_shape())?;
    let mut reader = details::Reader::default();
    for run in runs {
        let run: Value = serde_json::from_str(run.get()).map_err(|_| another_shape())?;
        let traces = run["traces"].as_u64().ok_or_else(another_shape)?;
        let described = reader.header(&run);
        for header in headers.split_off_mut(..traces as usize).ok_or_else(another_shape)? {
            *header = Header { samples: header.samples, ..described.clone() };
        }
    }
    if headers.is_empty() { Ok(()) } else { Err(another_shape()) }
}

/// Gives the headers these components in turn, receiver after receiver.
fn read_components(letters: &str, headers: &mut [Header]) -> Result<()> {
    let channel = |letter: char| {
        let component = Component::from_letter(letter.to_ascii_uppercase())?;
        Some(Arc::new(Channel::with_letter(component.letter())))
    };
    let channels: Option<Vec<_>> = letters.chars().map(channel).collect();
    let Some(channels) = channels else {
        refuse!("its components are not all of Z, R, T, N and E; mend them, or {}", do_without());
    };
    if !headers.len().is_multiple_of(channels.len()) {
        return Err(another_shape());
    }
    for (header, channel) in headers.iter_mut().zip(channels.iter().cycle()) {
        header.channel = Some(Arc::clone(channel));
    }
    Ok(())
}

fn read_geometry(json: &Value, lists: &Lists<'_>, headers: &mut [Header]) -> Result<()> {
    if json["samples"] != headers[0].samples {
        return Err(another_shape());
    }
    let count = headers.len();
    let numbers = |key: &str| {
        let numbers: Vec<Option<f64>> = serde_json::from_str(lists.get(key)?.get()).ok()?;
        (numbers.len() == count).then_some(numbers)
    };

    let offsets = numbers("offsets_m").ok_or_else(another_shape)?;
    for (header, offset) in headers.iter_mut().zip(offsets) {
        header.offset = offset;
    }
    let starts = numbers("starts_s").ok_or_else(another_shape)?;
    let dt = json["dt_s"].as_f64().unwrap_or(f64::NAN);
    for (header, start) in headers.iter_mut().zip(starts) {
        header.start = start.unwrap_or(f64::NAN);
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
