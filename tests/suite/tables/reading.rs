//! Reads text as a file whose name says nothing of its format.

use crate::support::*;
use wavetrain::{CurvePoint, Gather, Model, Result, Units, read_curve, read_model, read_record};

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
