//! Finds the columns that give a model's velocities and densities, and their units.

use super::losses::Losses;
use super::names::Role;
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::formats::table::{Audit, Column, best};
use crate::formats::text::{Dimension, Row, ScaledColumn, Table};

/// Berteussen's rule for the crust is this density in kg/m³, and so much more for each m/s of vp.
const CRUSTAL_DENSITY: (f64, f64) = (770.0, 0.32);
/// That of a common soil, for which the rule gives too little. kg/m³.
const SOIL_DENSITY: f64 = 1800.0;
/// kg/m³.
const WATER_DENSITY: f64 = 1000.0;
/// That of a unit weight that states none.
const USUAL_WEIGHT_UNIT: &str = "kN/m3";

/// What gives vp.
#[derive(Clone, Copy)]
enum Vp {
    Stated(ScaledColumn),
    OverVs(usize),
    UnderVs(usize),
    Poisson(ScaledColumn),
}

/// Which column is which.
pub struct Material {
    /// A row's vp is from the first of these in which it has a value.
    vp: Vec<Vp>,
    vs: ScaledColumn,
    /// Nothing if it is estimated.
    density: Option<ScaledColumn>,
    losses: Losses,
}

/// Gives columns their factors to SI, and enters them in the audit.
pub struct Scales<'a, 'b> {
    pub table: &'a Table<'a>,
    pub columns: &'a [Column<Role>],
    pub audit: &'a mut Audit<'b>,
    /// Those of columns that state none.
    pub units: Units,
}

impl Scales<'_, '_> {
    pub fn take(&mut self, column: &Column<Role>, what: &str) -> Result<ScaledColumn> {
        let unit = self.audit.take(column, what)?;
        if unit.is_none() && self.columns.iter().any(has_odd_unit) {
            let assumed = match column.dimension {
                Some(Dimension::Length) => self.units.length().into(),
                Some(Dimension::Density) => self.units.density().into(),
                _ => self.units.velocity(),
            };
            let name = self.audit.name(column.index);
            self.audit.warn(format!("the column {name} states no unit, and is taken in {assumed}"));
        }
        Ok(ScaledColumn { index: column.index, factor: unit.unwrap_or(self.units.to_si()) })
    }
}

/// Whether a length or a velocity is in neither m nor km, so that others may not be either.
fn has_odd_unit(column: &Column<Role>) -> bool {
    matches!(column.dimension, Some(Dimension::Length | Dimension::Velocity))
        && matches!(column.unit, Ok(Some(_)))
        && stated_units(column).is_none()
}

/// The system whose unit of length the column is in.
pub fn stated_units(column: &Column<Role>) -> Option<Units> {
    let metres = (*column.unit.as_ref().ok()?)?;
    [Units::Metres, Units::Kilometres].into_iter().find(|units| units.to_si() == metres)
}

impl Material {
    pub fn find(vs: &Column<Role>, scales: &mut Scales<'_, '_>) -> Result<Self> {
        if let Some(column) = best(scales.columns, Role::Saturation) {
            scales.audit.accept(column.index);
        }
        Ok(Self {
            vp: sources_of_vp(scales)?,
            vs: scales.take(vs, "vs")?,
            density: density(scales)?,
            losses: Losses::find(scales.table, scales.columns, scales.audit)?,
        })
    }

    /// The row's layer, with no thickness.
    pub fn layer(&self, row: &Row<'_>) -> Result<Layer> {
        let vs = row.scaled(self.vs)?;
        let vp = self.vp(row, vs)?;
        let density = match self.density {
            Some(column) => row.scaled(column)?,
            None if vs == 0.0 => WATER_DENSITY,
            None => SOIL_DENSITY.max(CRUSTAL_DENSITY.0 + CRUSTAL_DENSITY.1 * vp),
        };
        self.losses.apply(row, Layer::new(0.0, vp, vs, density))
    }

    fn vp(&self, row: &Row<'_>, vs: f64) -> Result<f64> {
        for &source in &self.vp {
            let Some(value) = row.optional(source.index())? else { continue };
            match source {
                Vp::Stated(column) => return Ok(value * column.factor),
                Vp::OverVs(_) => return Ok(vs * value),
                Vp::UnderVs(_) => return Ok(vs / value),
                Vp::Poisson(column) => {
                    // (vp / vs)² = (1 − ν) / (1/2 − ν)
                    let ratio = value * column.factor;
                    if ratio > -1.0 && ratio < 0.5 {
                        return Ok(vs * ((1.0 - ratio) / (0.5 - ratio)).sqrt());
                    }
                }
            }
        }
        Err(row.fault("give vp, vp/vs, or a Poisson's ratio below 0.5"))
    }
}

impl Vp {
    fn index(self) -> usize {
        match self {
            Self::Stated(column) | Self::Poisson(column) => column.index,
            Self::OverVs(index) | Self::UnderVs(index) => index,
        }
    }
}

/// Those that some row needs.
fn sources_of_vp(scales: &mut Scales<'_, '_>) -> Result<Vec<Vp>> {
    let mut sources: Vec<Vp> = Vec::new();
    for role in [Role::Vp, Role::VelocityRatio, Role::Poisson] {
        let is_served = |row: Row<'_>| sources.iter().any(|vp| row.number(vp.index()).is_ok());
        let Some(column) = best(scales.columns, role) else { continue };
        if scales.table.rows().all(is_served) {
            break;
        }

        let index = column.index;
        sources.push(match role {
            Role::Vp => Vp::Stated(scales.take(column, "vp")?),
            Role::Poisson => {
                let factor = scales.audit.take(column, "Poisson's ratio")?.unwrap_or(1.0);
                Vp::Poisson(ScaledColumn { index, factor })
            }
            _ => {
                scales.audit.take(column, "a ratio of vp and vs")?;
                let words = scales.table.headings[index].words();
                let first = words.iter().find(|word| word.is(&["vp*", "vs"]));
                let is_inverse = first.is_some_and(|word| word.text == "vs");
                if is_inverse { Vp::UnderVs(index) } else { Vp::OverVs(index) }
            }
        });
    }
    Ok(sources)
}

fn density(scales: &mut Scales<'_, '_>) -> Result<Option<ScaledColumn>> {
    let candidates = [Role::Density, Role::UnitWeight].map(|role| best(scales.columns, role));
    let Some(column) = candidates.into_iter().flatten().min_by_key(|column| column.doubt()) else {
        let (least, slope) = CRUSTAL_DENSITY;
        scales.audit.warn(format!(
            "it gives no density, which is estimated as {least} kg/m³ + {slope} vp, but at least \
             {SOIL_DENSITY}, and {WATER_DENSITY} in a fluid"
        ));
        return Ok(None);
    };
    if column.role == Role::Density || !matches!(column.unit, Ok(None)) {
        return scales.take(column, "density").map(Some);
    }

    scales.audit.take(column, "a unit weight")?;
    let name = scales.audit.name(column.index);
    let unit = USUAL_WEIGHT_UNIT;
    scales.audit.warn(format!("the column {name} states no unit, and is taken in {unit}"));
    Ok(Dimension::Density.size_of(unit).map(|factor| ScaledColumn { index: column.index, factor }))
}
