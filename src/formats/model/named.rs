//! Finds a model's columns, and their units, by their headings.

use super::rows::{Part, half_space_thickness};
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::formats::text::{Heading, Row, ScaledColumn, Table};

const THICKNESS: &[&str] = &["h", "thick*", "thk", "dz"];
const DEPTH: &[&str] = &["z", "depth*", "top"];
const VP: &[&str] = &["vp", "alpha", "pvel*"];
const VS: &[&str] = &["vs", "beta", "svel*", "shear"];
const DENSITY: &[&str] = &["rho", "dens*", "dn", "ρ"];
const POISSON: &[&str] = &["nu", "poisson*", "ν"];
const QP: &[&str] = &["qp", "qa"];
const QS: &[&str] = &["qs", "qb"];
/// A heading with one of these is a quality factor's, whatever else it says: `Q alpha`.
const QUALITY: &[&str] = &["q", "qp", "qs"];
/// These make a heading that starts with P or S a velocity's: `S-wave`.
const VELOCITY: &[&str] = &["vel*", "wave"];

/// The words for units of density, with their size in kg/m³. The first that fits is taken.
const DENSITY_UNITS: [(&[&str], f64); 3] =
    [(&["kg"], 1.0), (&["g", "gm", "t", "gcc", "mg"], 1000.0), (&["lb", "pcf"], 16.018_463)];

pub fn is_heading(heading: &Heading) -> bool {
    [THICKNESS, DEPTH, VP, VS, DENSITY].iter().any(|names| heading.has(names))
}

/// Which column is which.
pub struct Named {
    /// Whether `thickness` holds the depths of the layers' tops instead.
    pub gives_depths: bool,
    /// Those of columns that state none, and of messages.
    pub units: Units,
    thickness: ScaledColumn,
    vp: Option<ScaledColumn>,
    poisson: Option<usize>,
    vs: ScaledColumn,
    density: ScaledColumn,
    qp: Option<usize>,
    qs: Option<usize>,
}

impl Named {
    pub fn find(table: &Table<'_>, units: Units) -> Result<Self> {
        let thickness = column(table, THICKNESS);
        let vp = velocity_column(table, VP, "p");
        let poisson = column(table, POISSON);
        let required = (
            thickness.or(column(table, DEPTH)),
            vp.or(poisson),
            velocity_column(table, VS, "s"),
            column(table, DENSITY),
        );
        let (Some(thickness_or_depth), Some(_), Some(vs), Some(density)) = required else {
            refuse!(
                "the headings ({}) must name thickness or depth, vp or Poisson's ratio, \
                 vs and density",
                table.show_headings()
            );
        };

        // A column with no unit of its own follows the velocities.
        let units = stated_units(&table.headings[vs]).unwrap_or(units);
        let scaled = |index: usize, unit: fn(&Heading) -> Option<f64>| ScaledColumn {
            index,
            factor: unit(&table.headings[index]).unwrap_or(units.to_si()),
        };
        Ok(Self {
            gives_depths: thickness.is_none(),
            units,
            thickness: scaled(thickness_or_depth, Heading::length_unit),
            vp: vp.map(|vp| scaled(vp, Heading::length_unit)),
            poisson,
            vs: scaled(vs, Heading::length_unit),
            density: scaled(density, density_unit),
            qp: table.column(|heading| heading.starts(QP)),
            qs: table.column(|heading| heading.starts(QS)),
        })
    }

    pub fn layer(&self, row: &Row<'_>, part: Part) -> Result<Layer> {
        let vs = row.scaled(self.vs)?;
        let vp = self.vp(row, vs)?;
        let thickness = if part == Part::HalfSpace && !self.gives_depths {
            half_space_thickness(row, self.thickness.index)
        } else {
            row.scaled(self.thickness)?
        };
        let qp = optional(row, self.qp)?.unwrap_or(0.0);
        let qs = optional(row, self.qs)?.unwrap_or(0.0);
        let density = row.scaled(self.density)?;
        Ok(Layer::from_row(&[thickness, vp, vs, density, qp, qs], Units::Metres))
    }

    /// The row's own vp, or else the one that its Poisson's ratio gives.
    fn vp(&self, row: &Row<'_>, vs: f64) -> Result<f64> {
        let stated = match self.vp {
            Some(column) => row.optional(column.index)?.map(|vp| vp * column.factor),
            None => None,
        };
        match (stated, optional(row, self.poisson)?) {
            (Some(vp), _) => Ok(vp),
            // (vp / vs)² = (1 − ν) / (1/2 − ν)
            (None, Some(ratio)) if ratio > -1.0 && ratio < 0.5 => {
                Ok(vs * ((1.0 - ratio) / (0.5 - ratio)).sqrt())
            }
            _ => Err(row.fault("give vp, or a Poisson's ratio below 0.5")),
        }
    }
}

fn column(table: &Table<'_>, names: &[&str]) -> Option<usize> {
    table.column(|heading| heading.has(names) && !heading.has(QUALITY))
}

fn velocity_column(table: &Table<'_>, names: &[&str], wave: &str) -> Option<usize> {
    let spells_it_out = |heading: &Heading| heading.starts(&[wave]) && heading.has(VELOCITY);
    column(table, names).or(table.column(spells_it_out))
}

/// The system whose unit of length the heading names.
fn stated_units(heading: &Heading) -> Option<Units> {
    let metres = heading.length_unit()?;
    [Units::Metres, Units::Kilometres].into_iter().find(|units| units.to_si() == metres)
}

fn density_unit(heading: &Heading) -> Option<f64> {
    DENSITY_UNITS.into_iter().find(|(names, _)| heading.has(names)).map(|(_, size)| size)
}

/// The number in a column that the table may lack, or the row leave empty.
fn optional(row: &Row<'_>, column: Option<usize>) -> Result<Option<f64>> {
    column.map_or(Ok(None), |column| row.optional(column))
}
