//! The columns of one curve, and the point that they give in a row.

use super::label::Label;
use super::names::Measure;
use crate::base::error::Result;
use crate::base::units::{FASTEST_VELOCITY, Units};
use crate::data::curve::{CurvePoint, HIGHEST_FREQUENCY, VelocityKind};
use crate::formats::text::{Row, ScaledColumn, quote};

/// With no unit, values below this are slownesses in s/m: no velocity is so low.
pub const GREATEST_SLOWNESS: f64 = 0.03;

/// The column that the values are given against.
#[derive(Clone, Copy)]
pub struct Abscissa {
    pub column: ScaledColumn,
    pub measure: Measure,
}

/// A column of velocities or slownesses.
#[derive(Clone, Copy)]
pub struct Speeds {
    pub column: ScaledColumn,
    pub is_slowness: bool,
}

#[derive(Clone, Copy)]
pub enum Uncertainty {
    Deviation(Speeds),
    /// The deviation over the value.
    Relative(ScaledColumn),
    /// Columns that lie one deviation to either side of the value.
    Bounds {
        low: Speeds,
        high: Speeds,
    },
}

#[derive(Clone, Copy)]
pub struct Series {
    /// What its headings say.
    pub label: Label,
    pub abscissa: Abscissa,
    pub values: Speeds,
    /// The phase velocities that turn wavelengths into frequencies, if they are another curve's.
    pub phase: Option<Speeds>,
    pub uncertainty: Option<Uncertainty>,
    /// Whether a group velocity may be zero or negative, as only our own tables are sure to mean.
    pub may_run_backward: bool,
    /// Those of messages.
    pub units: Units,
}

impl Series {
    /// `said` is what the row's other cells, and the comments above it, say.
    pub fn point(&self, row: &Row<'_>, said: Label) -> Result<CurvePoint> {
        let template = self.label.or(said).point();
        let velocity = self.velocity(row, self.values)?;
        let phase_velocity = match (template.kind, self.phase) {
            (VelocityKind::Phase, _) => Some(velocity),
            (VelocityKind::Group, phase) => {
                phase.map(|phase| self.velocity(row, phase)).transpose()?
            }
        };
        let frequency = self.abscissa.frequency(row, phase_velocity)?;

        let deviation = self.relative_deviation(row)?.unwrap_or(0.0) * velocity.abs();
        if !(0.0..f64::INFINITY).contains(&deviation) {
            return Err(row.fault("an uncertainty cannot be negative or infinite"));
        }
        let deviation = (deviation > 0.0).then_some(deviation);
        Ok(CurvePoint { frequency, velocity, deviation, ..template })
    }

    /// m/s.
    pub fn velocity(&self, row: &Row<'_>, speeds: Speeds) -> Result<f64> {
        let si = row.scaled(speeds.column)?;
        let velocity = if speeds.is_slowness { si.recip() } else { si };
        if self.may_run_backward && velocity.abs() <= FASTEST_VELOCITY {
            return Ok(velocity);
        }
        let checked = self.units.checked_velocity(velocity / self.units.to_si());
        checked.map_err(|error| row.locate(error))
    }

    /// The standard deviation as a fraction of the value.
    fn relative_deviation(&self, row: &Row<'_>) -> Result<Option<f64>> {
        let value = row.scaled(self.values.column)?.abs();
        let over_value = |spread: Speeds| -> Result<Option<f64>> {
            let like =
                if spread.is_slowness == self.values.is_slowness { value } else { 1.0 / value };
            Ok(row.optional(spread.column.index)?.map(|each| each * spread.column.factor / like))
        };

        match self.uncertainty {
            Some(Uncertainty::Deviation(spread)) => {
                let is_geopsys = self.values.is_slowness
                    && spread.is_slowness
                    && row.number(self.values.column.index)? < GREATEST_SLOWNESS;
                match row.optional(spread.column.index)? {
                    Some(factor) if is_geopsys && factor >= 1.0 => Ok(Some(from_factor(factor))),
                    _ => over_value(spread),
                }
            }
            Some(Uncertainty::Relative(column)) => {
                Ok(row.optional(column.index)?.map(|each| each * column.factor))
            }
            Some(Uncertainty::Bounds { low, high }) => {
                Ok(over_value(high)?.zip(over_value(low)?).map(|(high, low)| 0.5 * (high - low)))
            }
            None => Ok(None),
        }
    }
}

/// The relative deviation r that Geopsy 3 stores as the factor ((1 + r) + 1/(1 − r)) / 2.
pub fn from_factor(factor: f64) -> f64 {
    factor - (factor - 1.0).hypot(1.0)
}

impl Abscissa {
    /// Hz.
    pub fn frequency(self, row: &Row<'_>, phase_velocity: Option<f64>) -> Result<f64> {
        let si = row.scaled(self.column)?;
        let frequency = match (self.measure, phase_velocity) {
            (Measure::Frequency | Measure::AngularFrequency, _) => si,
            (Measure::Period, _) => si.recip(),
            (Measure::Wavelength, Some(velocity)) => velocity / si,
            (Measure::Wavelength, None) => {
                let fault = "a wavelength and a group velocity give no frequency; add a column of \
                             frequencies or of phase velocities";
                return Err(row.fault(fault));
            }
        };
        if !(0.0..=HIGHEST_FREQUENCY).contains(&frequency) {
            let field = quote(row.text(self.column.index));
            let fault = format!("{field} gives no frequency from 0 to {HIGHEST_FREQUENCY:e} Hz");
            return Err(row.fault(fault));
        }
        Ok(frequency)
    }
}
