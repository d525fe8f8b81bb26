//! Reads a record from text: a column for each trace, perhaps after one of times.

use super::binary::{Encoding, Input, Order};
use super::contents::{Contents, Stored};
use super::text::{self, Heading, Table};
use crate::base::digits::{brief, tidy};
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::base::units::FOOT;
use crate::data::header::{Channel, Header};

pub const LARGEST_FILE: u64 = 1 << 30;
const TIME: &[&str] = &["time*", "t", "sec*", "zeit", "temps"];
const INDEX: &[&str] = &["sample*", "index", "no"];

pub fn read(input: &Input) -> Result<Contents> {
    if input.length > LARGEST_FILE {
        refuse!("a text record is at most {} MiB; use a binary format", LARGEST_FILE >> 20);
    }
    let text = text::decode(&input.peek(0, input.length as usize)?)?;
    let names = [TIME, INDEX, &["x", "z", "r", "n", "e", "ch*", "trace*", "geophone*"]].concat();
    let mut table = Table::parse(&text, |heading| heading.starts(&names))?;
    let width = table.columns();
    let numbers_channels =
        |row: text::Row<'_>| (0..width).all(|column| row.text(column) == (column + 1).to_string());
    if width > 2
        && table.headings.is_empty()
        && table.rows().len() > 1
        && table.rows().next().is_some_and(numbers_channels)
    {
        table.promote_first_row();
    }
    let (mut columns, mut lines) = (vec![Vec::new(); width], Vec::new());
    for row in table.rows() {
        if row.fields.len() > width {
            return Err(row.fault(format!(
                "there are {} values where the rows above have {width}",
                row.fields.len()
            )));
        }
        for (column, values) in columns.iter_mut().enumerate() {
            values.push(row.number(column)?);
        }
        lines.push(row.line);
    }

    let mut contents = Contents::new("text");
    let mut headings = table.headings;
    headings.resize(width, Heading::default());
    if let Some(time) = headings.iter().position(|heading| heading.starts(&["time*"])) {
        headings[..=time].rotate_right(1);
        columns[..=time].rotate_right(1);
    }
    // A lone "t" beside "z" and "r" is the transverse component, unless it runs evenly.
    let even = even_step(&columns[0]).is_ok();
    let is_time = width > 1
        && headings[0].starts(TIME)
        && (even || !headings[0].text.eq_ignore_ascii_case("t"));
    let is_index = width > 1 && even && headings[0].starts(INDEX);
    let is_unnamed = width > 1 && even && headings[0].text.is_empty() && lines.len() > 2;
    let (mut dt, mut start) = (f64::NAN, f64::NAN);
    if is_time || is_index || is_unnamed {
        let (unit, mut axis) = (headings.remove(0).time_unit(), columns.remove(0));
        if axis[0] > axis[axis.len() - 1] {
            columns.iter_mut().chain([&mut axis]).for_each(|column| column.reverse());
            lines.reverse();
        }
        match even_step(&axis) {
            _ if is_index => {}
            Ok(step) => (dt, start) = (tidy(step * unit), axis[0] * unit),
            Err(_) if lines.len() == 1 => start = axis[0] * unit,
            Err(row) => refuse!(
                "line {}: the time {} breaks the even sampling; a row is missing, repeated or out of order",
                lines[row],
                brief(axis[row])
            ),
        }
        if is_unnamed {
            contents.warnings.push(format!("its first column has no heading but rises evenly, and is taken as time in seconds; {} overrides that", Setting::Dt));
        }
    }
    for (heading, column) in headings.iter().zip(columns) {
        let (offset, lag) = place(&heading.text);
        let channel = component(heading).map(|letter| {
            Channel { codes: ["", "", "", letter].map(String::from), ..Channel::default() }.into()
        });
        let header = Header { offset, dt, start: start + lag, samples: column.len(), channel };
        contents.push(
            header,
            Stored::Held(
                column.iter().flat_map(|&value| (value as f32).to_be_bytes()).collect(),
                Encoding::F32,
                Order::Big,
            ),
        );
    }
    Ok(contents)
}

/// The step of values that are evenly spaced but for rounding, or the row where they are not.
fn even_step(values: &[f64]) -> std::result::Result<f64, usize> {
    let step = (values[values.len() - 1] - values[0]) / (values.len() - 1) as f64;
    let jumps = (1..values.len())
        .find(|&row| (values[row] - values[row - 1] - step).abs() > 0.45 * step.abs());
    let drifts = || {
        (1..values.len())
            .find(|&row| (values[row] - values[0] - step * row as f64).abs() > 0.45 * step.abs())
    };
    if step.is_normal() {
        jumps.or_else(drifts).map_or(Ok(step), Err)
    } else {
        Err(values.len() - 1)
    }
}

/// The offset in metres and the lag in seconds of a heading such as `x=1500km t+375s` or `12 m`.
fn place(heading: &str) -> (Option<f64>, f64) {
    let heading = heading.to_lowercase().replace(',', ".");
    let mut words = heading.split_whitespace();
    let lag = words
        .clone()
        .find_map(|word| word.strip_prefix('t')?.strip_suffix('s')?.parse().ok())
        .unwrap_or(0.0);
    // What follows the distance may be the samples' own unit.
    let mut name = words.next().unwrap_or_default().trim_start_matches("x=").to_owned();
    name.extend(words.next().filter(|_| !name.ends_with(char::is_alphabetic)));
    let unit = [("km", 1000.0), ("m", 1.0), ("ft", FOOT)]
        .into_iter()
        .find_map(|(unit, metres)| Some((name.strip_suffix(unit)?, metres)));
    (unit.and_then(|(number, metres)| Some(tidy(number.trim().parse::<f64>().ok()? * metres))), lag)
}

fn component(heading: &Heading) -> Option<&'static str> {
    let names: [(&str, &[&str]); 5] = [
        ("Z", &["z", "vertical", "up", "bhz", "hhz", "ehz"]),
        ("R", &["r", "radial", "bhr", "hhr"]),
        ("N", &["n", "north", "ns", "bhn", "hhn", "ehn"]),
        ("E", &["e", "east", "ew", "bhe", "hhe", "ehe"]),
        ("T", &["t", "transverse", "bht", "hht"]),
    ];
    names.into_iter().find(|each| heading.starts(each.1)).map(|each| each.0)
}
