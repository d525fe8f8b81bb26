//! Reads text as a file whose name says nothing of its format.

use crate::support::*;
use std::path::PathBuf;
use wavetrain::{
    CurvePoint, Gather, Loaded, Model, Result, TableReader, Units, VelocityKind, read_curve,
    read_model, read_record,
};

/// The relative error of a number that has been converted between units.
pub const ROUNDING: f64 = 1e-12;

pub fn model_in(text: impl AsRef<[u8]>) -> Result<Model> {
    read_model(Desk::new().write("file", text), Units::Metres)
}

pub fn curve_in(text: impl AsRef<[u8]>) -> Result<Vec<CurvePoint>> {
    read_curve(Desk::new().write("file", text), Units::Metres)
}

pub fn record_in(text: impl AsRef<[u8]>) -> Result<Gather> {
    read_record(Desk::new().write("file", text))
}

fn reader(columns: Option<&str>) -> TableReader {
    columns.into_iter().fold(TableReader::new(Units::Metres), TableReader::with_columns)
}

pub fn loaded_model(text: impl AsRef<[u8]>, columns: Option<&str>) -> Result<Loaded<Model>> {
    reader(columns).model(Desk::new().write("file", text))
}

pub fn loaded_curve(
    text: impl AsRef<[u8]>,
    columns: Option<&str>,
) -> Result<Loaded<Vec<CurvePoint>>> {
    reader(columns).curve(Desk::new().write("file", text))
}

pub fn case(folder: &str, name: &str) -> PathBuf {
    data("cases").join(folder).join(name)
}

/// There must be one warning for each of these phrases, and no other.
#[track_caller]
pub fn assert_warnings(warnings: &[String], phrases: &[&str], input: &str) {
    assert_eq!(warnings.len(), phrases.len(), "{input}: {warnings:?}");
    assert_mentions(&warnings.concat(), phrases);
}

/// As in `R0 10 300±6, L1 20 U200`: wave and mode, Hz, and m/s, with U for a group velocity.
pub fn spelled(points: &[CurvePoint]) -> String {
    let round = |value: f64| (value * 100.0).round() / 100.0;
    let spell = |point: &CurvePoint| {
        let wave = &point.wave.to_string().to_uppercase()[..1];
        let kind = if point.kind == VelocityKind::Group { "U" } else { "" };
        let spread = point.deviation.map_or(String::new(), |each| format!("±{}", round(each)));
        let (frequency, velocity) = (round(point.frequency), round(point.velocity));
        format!("{wave}{} {frequency} {kind}{velocity}{spread}", point.mode)
    };
    points.iter().map(spell).collect::<Vec<_>>().join(", ")
}
