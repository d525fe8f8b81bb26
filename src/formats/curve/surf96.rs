//! Reads CPS's SURF96: lines of `SURF96 R|L C|U|G flag mode period value error`, in s and km/s.

use super::label::wave_named;
use crate::base::error::{Error, Result, refuse};
use crate::base::units::Units;
use crate::data::curve::{CurvePoint, HIGHEST_FREQUENCY, VelocityKind};
use crate::formats::text::numbered_lines;
use std::str::FromStr;

/// What each line starts with, in either case.
const MARK: &str = "surf96";

/// The places of a line's fields.
mod field {
    pub const WAVE: usize = 1;
    pub const KIND: usize = 2;
    pub const MODE: usize = 4;
    pub const PERIOD: usize = 5;
    pub const VALUE: usize = 6;
    /// It may be left out.
    pub const ERROR: usize = 7;
}

pub fn recognizes(text: &str) -> bool {
    text.lines().any(|line| is_marked(line) && line.split_whitespace().count() > field::VALUE)
}

fn is_marked(line: &str) -> bool {
    line.trim_start().get(..MARK.len()).is_some_and(|word| word.eq_ignore_ascii_case(MARK))
}

pub fn parse(text: &str, warnings: &mut Vec<String>) -> Result<Vec<CurvePoint>> {
    let marked = || numbered_lines(text).filter(|line| is_marked(line.text));
    let mut points = Vec::new();
    for line in marked() {
        let locate = |error: Error| error.at(format_args!("line {}", line.number));
        points.extend(point(line.text).map_err(locate)?);
    }
    if points.is_empty() {
        refuse!("it holds only attenuations (G), and no velocities (C or U)");
    }

    let attenuations = marked().count() - points.len();
    if attenuations > 0 {
        warnings.push(format!("its lines of attenuation (G) are not used: {attenuations} in all"));
    }
    if marked().any(|line| line.text.split_whitespace().count() > field::ERROR + 1) {
        warnings.push("the columns after the error are not used".into());
    }
    warnings.extend(unmarked_row(text));
    Ok(points)
}

/// A warning, if a line after the first point holds numbers, but lacks the mark.
fn unmarked_row(text: &str) -> Option<String> {
    let is_number = |word: &str| word.parse::<f64>().is_ok();
    let line = numbered_lines(text).skip_while(|line| !is_marked(line.text)).find(|line| {
        !is_marked(line.text) && !line.is_comment() && line.text.split_whitespace().any(is_number)
    })?;
    Some(format!("lines that do not start with SURF96 are not used, such as line {}", line.number))
}

/// Nothing for attenuation (G), which is no velocity.
fn point(line: &str) -> Result<Option<CurvePoint>> {
    let fields = Fields { words: line.split_whitespace().collect() };
    let kind = match fields.text(field::KIND)? {
        "C" | "c" => VelocityKind::Phase,
        "U" | "u" => VelocityKind::Group,
        "G" | "g" => return Ok(None),
        _ => return Err(malformed()),
    };

    let period = fields.number(field::PERIOD)?;
    if period <= 0.0 {
        refuse!("the period must be positive");
    }
    let has_error = fields.words.len() > field::ERROR;
    let error = if has_error { fields.number(field::ERROR)? } else { 0.0 };
    let deviation = error * Units::Kilometres.to_si();
    if !deviation.is_finite() || period.recip() > HIGHEST_FREQUENCY {
        return Err(malformed());
    }

    Ok(Some(CurvePoint {
        wave: wave_named(&fields.text(field::WAVE)?.to_lowercase()).ok_or_else(malformed)?,
        mode: fields.parse(field::MODE)?,
        frequency: period.recip(),
        velocity: Units::Kilometres.checked_velocity(fields.number(field::VALUE)?)?,
        kind,
        deviation: (deviation > 0.0).then_some(deviation),
    }))
}

fn malformed() -> Error {
    Error::input("a SURF96 line reads: SURF96 R|L C|U|G flag mode period value error")
}

struct Fields<'a> {
    words: Vec<&'a str>,
}

impl Fields<'_> {
    fn text(&self, field: usize) -> Result<&str> {
        self.words.get(field).copied().ok_or_else(malformed)
    }

    fn parse<T>(&self, field: usize) -> Result<T>
    where
        T: FromStr<Err: std::error::Error + Send + Sync + 'static>,
    {
        self.text(field)?.parse().map_err(|cause| malformed().caused_by(cause))
    }

    /// A finite number.
    fn number(&self, field: usize) -> Result<f64> {
        let number: f64 = self.parse(field)?;
        if number.is_finite() { Ok(number) } else { Err(malformed()) }
    }
}
