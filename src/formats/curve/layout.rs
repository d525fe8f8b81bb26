//! Finds which column of a curve's table is which, and turns its rows into points.

use super::names::{self, is_uncertainty, is_value, wave_named};
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::curve::{CurvePoint, HIGHEST_FREQUENCY, VelocityKind, WaveType};
use crate::formats::text::{Heading, Row, ScaledColumn, Table, quote};

/// In a file with no headings, values below this are slownesses in s/m: no velocity is so low.
const GREATEST_SLOWNESS: f64 = 0.03;

/// The columns of a table with no headings.
mod plain {
    pub const FREQUENCY: usize = 0;
    pub const VALUE: usize = 1;
    /// It may be left out.
    pub const DEVIATION: usize = 2;
    pub const COLUMNS: usize = 3;
}

/// The column that the values are given against.
#[derive(Clone, Copy)]
struct Abscissa {
    column: ScaledColumn,
    measure: Measure,
}

#[derive(Clone, Copy)]
enum Measure {
    Frequency,
    Period,
    Wavelength,
}

#[derive(Clone, Copy)]
enum Uncertainty {
    Deviation(ScaledColumn),
    /// Columns that lie one deviation to either side of the value, in its unit.
    Bounds {
        low: usize,
        high: usize,
    },
}

/// Which column is which.
pub struct Layout {
    abscissa: Abscissa,
    value: ScaledColumn,
    is_slowness: bool,
    kind: VelocityKind,
    uncertainty: Option<Uncertainty>,
    wave: Option<usize>,
    mode: Option<usize>,
    units: Units,
}

impl Layout {
    pub fn find(table: &Table<'_>, units: Units) -> Result<Self> {
        if table.headings.is_empty() {
            Self::plain(table, units)
        } else {
            Self::named(table, units)
        }
    }

    /// Frequency and phase velocity, or Geopsy's frequency and slowness, which more columns follow.
    fn plain(table: &Table<'_>, units: Units) -> Result<Self> {
        let is_small = |value: f64| value > 0.0 && value < GREATEST_SLOWNESS;
        let is_slowness = table.rows().all(|row| row.number(plain::VALUE).is_ok_and(is_small));
        let columns = table.columns();
        if columns > plain::COLUMNS && !is_slowness {
            refuse!("{columns} columns need headings, such as frequency_hz and phase_velocity_m_s");
        }

        let hertz = ScaledColumn { index: plain::FREQUENCY, factor: 1.0 };
        let factor = if is_slowness { 1.0 } else { units.to_si() };
        let deviation = Uncertainty::Deviation(ScaledColumn { index: plain::DEVIATION, factor });
        Ok(Self {
            abscissa: Abscissa { column: hertz, measure: Measure::Frequency },
            value: ScaledColumn { index: plain::VALUE, factor },
            is_slowness,
            kind: VelocityKind::Phase,
            uncertainty: (columns == plain::COLUMNS || is_slowness).then_some(deviation),
            wave: None,
            mode: None,
            units,
        })
    }

    fn named(table: &Table<'_>, units: Units) -> Result<Self> {
        let of_phase = table.column(|heading| is_value(heading) && !heading.has(names::GROUP));
        let value = of_phase.or(table.column(is_value));
        let (Some(abscissa), Some(value)) = (Abscissa::find(table, units), value) else {
            refuse!(
                "the headings ({}) must name a frequency, period or wavelength, and a velocity or \
                 slowness, as in frequency_hz,phase_velocity_m_s",
                table.show_headings()
            );
        };

        // A deviation with no unit of its own has the value's.
        let heading = &table.headings[value];
        let is_slowness = heading.has(names::SLOWNESS);
        let value_length = heading.length_unit().unwrap_or(units.to_si());
        let scaled = |index: usize| {
            let length = table.headings[index].length_unit().unwrap_or(value_length);
            let factor = if is_slowness { heading.time_unit() / length } else { length };
            ScaledColumn { index, factor }
        };
        let uncertainty = match table.column(|heading| heading.has(names::DEVIATION)) {
            Some(index) => Some(Uncertainty::Deviation(scaled(index))),
            None => bounds(table),
        };

        let label = |names| table.column(|heading| heading.starts(names) && !is_value(heading));
        Ok(Self {
            abscissa,
            value: scaled(value),
            is_slowness,
            kind: if heading.has(names::GROUP) { VelocityKind::Group } else { VelocityKind::Phase },
            uncertainty,
            wave: label(names::WAVE),
            mode: label(names::MODE),
            units,
        })
    }

    /// The wave and the mode of `template` serve if there are no columns for them.
    pub fn point(&self, row: &Row<'_>, template: CurvePoint) -> Result<CurvePoint> {
        let value = row.number(self.value.index)?;
        let velocity = self.velocity(value).map_err(|error| row.locate(error))?;
        let frequency = self.abscissa.frequency(row, velocity)?;
        let wave = self.wave.map_or(Ok(template.wave), |column| wave_in(row, column))?;
        let mode = self.mode.map_or(Ok(template.mode), |column| mode_in(row, column))?;

        let relative = self.relative_deviation(row, value)?.unwrap_or(0.0);
        if relative < 0.0 {
            return Err(row.fault("an uncertainty cannot be negative"));
        }
        let deviation = (relative > 0.0).then_some(relative * velocity);
        Ok(CurvePoint { wave, mode, frequency, velocity, kind: self.kind, deviation })
    }

    /// m/s, from the `value` that the file has.
    fn velocity(&self, value: f64) -> Result<f64> {
        let si = value * self.value.factor;
        let velocity = if self.is_slowness { si.recip() } else { si };
        self.units.checked_velocity(velocity / self.units.to_si())
    }

    /// The standard deviation as a fraction of the `value` that the file has.
    fn relative_deviation(&self, row: &Row<'_>, value: f64) -> Result<Option<f64>> {
        match self.uncertainty {
            Some(Uncertainty::Deviation(column)) => {
                let Some(error) = row.optional(column.index)? else { return Ok(None) };
                if self.is_slowness && error >= 1.0 && value < GREATEST_SLOWNESS {
                    // Geopsy 3 stores e = ((1 + r) + 1/(1 − r)) / 2, so r = e − √((e − 1)² + 1).
                    return Ok(Some(error - (error - 1.0).hypot(1.0)));
                }
                Ok(Some(error * column.factor / (value * self.value.factor)))
            }
            Some(Uncertainty::Bounds { low, high }) => {
                let high = row.optional(high)?;
                let low = row.optional(low)?;
                Ok(high.zip(low).map(|(high, low)| 0.5 * (high - low) / value))
            }
            None => Ok(None),
        }
    }
}

impl Abscissa {
    /// Frequency is preferred, and then wavelength.
    fn find(table: &Table<'_>, units: Units) -> Option<Self> {
        let named = |names| table.column(|heading| heading.has(names) && !is_uncertainty(heading));
        let (index, measure) = if let Some(index) = named(names::FREQUENCY) {
            (index, Measure::Frequency)
        } else if let Some(index) = named(names::WAVELENGTH) {
            (index, Measure::Wavelength)
        } else {
            (table.column(|heading| heading.starts(names::PERIOD))?, Measure::Period)
        };

        let factor = measure.unit(&table.headings[index], units);
        Some(Self { column: ScaledColumn { index, factor }, measure })
    }

    /// Hz, for a row with this velocity.
    fn frequency(self, row: &Row<'_>, velocity: f64) -> Result<f64> {
        let si = row.scaled(self.column)?;
        let frequency = match self.measure {
            Measure::Frequency => si,
            Measure::Period => si.recip(),
            Measure::Wavelength => velocity / si,
        };
        if !(0.0..=HIGHEST_FREQUENCY).contains(&frequency) {
            let field = quote(row.text(self.column.index));
            let fault = format!("{field} gives no frequency from 0 to {HIGHEST_FREQUENCY:e} Hz");
            return Err(row.fault(fault));
        }
        Ok(frequency)
    }
}

impl Measure {
    /// The factor to SI from the unit that the heading names.
    fn unit(self, heading: &Heading, units: Units) -> f64 {
        match self {
            Self::Frequency => heading.frequency_unit(),
            Self::Period => heading.time_unit(),
            Self::Wavelength => heading.length_unit().unwrap_or(units.to_si()),
        }
    }
}

fn bounds(table: &Table<'_>) -> Option<Uncertainty> {
    let low = table.column(|heading| heading.has(names::LOWER_BOUND))?;
    let high = table.column(|heading| heading.has(names::UPPER_BOUND))?;
    Some(Uncertainty::Bounds { low, high })
}

fn wave_in(row: &Row<'_>, column: usize) -> Result<WaveType> {
    let name = row.text(column);
    wave_named(name)
        .ok_or_else(|| row.fault(format!("{} is no wave type; use rayleigh or love", quote(name))))
}

fn mode_in(row: &Row<'_>, column: usize) -> Result<usize> {
    let mode = row.number(column)?;
    if mode < 0.0 || mode.fract() != 0.0 {
        return Err(row.fault("a mode is a whole number, 0 for the fundamental"));
    }
    Ok(mode as usize)
}
