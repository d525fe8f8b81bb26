//! Reads a model from a table whose columns have headings: as layers, or as nodes.

use super::material::{Material, Scales, stated_units};
use super::names::{self, Role};
use super::nodes;
use super::planet::{self, Shape};
use super::rows::{Located, checked};
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::data::model::{MOST_LAYERS, Model};
use crate::formats::table::{Audit, Column, TableReader, agree, best};
use crate::formats::text::{ScaledColumn, Table};

/// What may place a row, in the order of preference.
const PLACES: [Role; 5] = [Role::Thickness, Role::Top, Role::Depth, Role::Bottom, Role::Radius];
/// Every vp is below this in km/s, and none is in m/s.
const VP_IN_KILOMETRES: f64 = 20.0;
/// Nodes in km/s that go deeper than this number are a planet's, in km.
pub const PLANETARY_DEPTH: f64 = 1000.0;
/// Far more rows than a model may have layers, since nodes repeat and a core is cut off.
const MOST_ROWS: usize = 20 * MOST_LAYERS;

/// Whose rules hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Plain,
    /// Depths are nodes, and in km on a sphere if the velocities are in km/s.
    TauP,
}

/// The rows as they are, each with its place in place of its thickness.
struct Profile {
    rows: Vec<Located>,
    place: Role,
    /// Those of columns that state none, and of messages.
    units: Units,
}

/// The columns that every model needs: a place and vs, with something that gives vp.
fn required(columns: &[Column<Role>]) -> Option<[&Column<Role>; 2]> {
    let gives_vp = |&role: &Role| best(columns, role).is_some();
    [Role::Vp, Role::VelocityRatio, Role::Poisson].into_iter().find(gives_vp)?;

    let places = PLACES.into_iter().filter_map(|role| best(columns, role));
    let place = places.min_by_key(|column| column.doubt().0)?;
    Some([place, best(columns, Role::Vs)?])
}

pub fn parse(
    table: &Table<'_>,
    reader: &TableReader,
    dialect: Dialect,
    warnings: &mut Vec<String>,
) -> Result<Model> {
    let columns = names::columns(&table.headings);
    let mut audit = Audit::new(table);
    let mut profile = Profile::read(table, &columns, reader, &mut audit)?;
    if profile.is_planet_in_kilometres(dialect) {
        audit = Audit::new(table);
        let reader = TableReader { units: Units::Kilometres, ..reader.clone() };
        profile = Profile::read(table, &columns, &reader, &mut audit)?;
    }
    profile.accept_repeats(table, &columns, &mut audit);
    warnings.extend(audit.finish());

    let is_taup = dialect == Dialect::TauP && profile.units == Units::Kilometres;
    let shape =
        if is_taup || profile.place == Role::Radius { Shape::Sphere } else { Shape::Unsaid };
    let shape = shape.or_given(reader);
    let units = profile.units;
    if profile.has_nodes(dialect) {
        return nodes::model(profile.into_nodes()?, shape, units, warnings);
    }

    let mut layers = profile.into_layers()?;
    let body = planet::cut_layers(&mut layers);
    body.shaped(checked(&layers, units)?, shape, warnings)
}

impl Profile {
    fn read(
        table: &Table<'_>,
        columns: &[Column<Role>],
        reader: &TableReader,
        audit: &mut Audit<'_>,
    ) -> Result<Self> {
        let Some([place, vs]) = required(columns) else {
            refuse!(
                "the headings ({}) must name thickness or depth, vs, and vp, vp/vs or Poisson's \
                 ratio; {} names those that are not known",
                table.show_headings(),
                reader.remedy
            );
        };
        let count = table.rows().len();
        if count > MOST_ROWS {
            refuse!("a model has from 1 to {MOST_LAYERS} layers, not {count}");
        }

        // A column with no unit of its own follows the velocities.
        let units = stated_units(vs).unwrap_or(reader.units);
        let mut scales = Scales { table, columns, audit, units };
        let what = if place.role == Role::Thickness { "thickness" } else { "depth" };
        let places = scales.take(place, what)?;
        let material = Material::find(vs, &mut scales)?;

        let mut rows = Vec::new();
        for (index, row) in table.rows().enumerate() {
            // The half-space's thickness may be written as anything, such as `inf`.
            let is_free =
                index + 1 == count && matches!(place.role, Role::Thickness | Role::Bottom);
            let given = row.scaled(places);
            let thickness = if is_free { given.unwrap_or(0.0) } else { given? };
            let layer = Layer { thickness, ..material.layer(&row)? };
            rows.push(Located { line: row.line, layer });
        }
        Ok(Self { rows, place: place.role, units })
    }

    fn places(&self) -> Vec<f64> {
        self.rows.iter().map(|row| row.layer.thickness).collect()
    }

    fn has_nodes(&self, dialect: Dialect) -> bool {
        match self.place {
            Role::Depth => dialect == Dialect::TauP || nodes::has_step(&self.places()),
            place => place == Role::Radius,
        }
    }

    /// Whether it was read in m, but can only be a planet's in km.
    fn is_planet_in_kilometres(&self, dialect: Dialect) -> bool {
        let is_deep = self.places().iter().any(|&depth| depth > PLANETARY_DEPTH);
        self.units == Units::Metres
            && self.has_nodes(dialect)
            && (is_deep || dialect == Dialect::TauP)
            && self.rows.iter().all(|row| row.layer.vp < VP_IN_KILOMETRES)
    }

    /// Accepts the other places that say the same, as depths beside thicknesses do.
    fn accept_repeats(&self, table: &Table<'_>, columns: &[Column<Role>], audit: &mut Audit<'_>) {
        let tops = self.tops();
        for column in columns.iter().filter(|column| column.is_plain()) {
            let Ok(unit) = column.unit else { continue };
            let factor = unit.unwrap_or(self.units.to_si());
            let scaled = ScaledColumn { index: column.index, factor };
            let values = || table.rows().map(|row| row.scaled(scaled).unwrap_or(f64::NAN));
            let are = |depths: &[f64]| values().zip(depths).all(|(one, &other)| agree(one, other));

            let is_repeat = match column.role {
                Role::Top => are(&tops),
                Role::Bottom => are(&tops[1..]),
                Role::Depth => are(&tops) || are(&tops[1..]),
                _ => false,
            };
            if is_repeat {
                audit.accept(column.index);
            }
        }
    }

    /// The depth of each row's top, m.
    fn tops(&self) -> Vec<f64> {
        let mut places = self.places();
        match self.place {
            Role::Thickness => {
                let mut depth = 0.0;
                for place in &mut places {
                    (*place, depth) = (depth, depth + *place);
                }
            }
            Role::Bottom => {
                places.pop();
                places.insert(0, 0.0);
            }
            Role::Radius => {
                let surface = places.iter().copied().fold(0.0, f64::max);
                places.iter_mut().for_each(|radius| *radius = surface - *radius);
            }
            _ => {}
        }
        places
    }

    /// The rows from the surface down, each with the depth of its top for its thickness.
    fn into_depths(mut self) -> Vec<Located> {
        let tops = self.tops();
        for (row, &top) in self.rows.iter_mut().zip(&tops) {
            row.layer.thickness = top;
        }
        if tops.first() > tops.last() {
            self.rows.reverse();
        }
        self.rows
    }

    fn into_nodes(self) -> Result<nodes::Nodes> {
        let radius =
            (self.place == Role::Radius).then(|| self.places().into_iter().fold(0.0, f64::max));
        let rows = self.into_depths();
        let depth = |row: &Located| row.layer.thickness;
        if depth(&rows[0]) != 0.0 || !rows.is_sorted_by_key(depth) {
            refuse!("the depths of nodes must start at 0, and never fall");
        }
        Ok(nodes::Nodes { rows, radius })
    }

    fn into_layers(self) -> Result<Vec<Located>> {
        let place = self.place;
        if place == Role::Thickness {
            return Ok(self.rows);
        }

        let mut rows = self.into_depths();
        let rise = rows.is_sorted_by(|upper, lower| upper.layer.thickness < lower.layer.thickness);
        if place == Role::Bottom && !rise {
            refuse!("the depths of the layers' bottoms must be above 0, and rise");
        }
        if rows[0].layer.thickness != 0.0 || !rise {
            refuse!(
                "depths are those of the layers' tops, so they must start at 0 and rise; \
                 head those of their bottoms bottom_depth"
            );
        }

        for index in 1..rows.len() {
            let bottom = rows[index].layer.thickness;
            let above = &mut rows[index - 1].layer;
            above.thickness = bottom - above.thickness;
        }
        if let Some(half_space) = rows.last_mut() {
            half_space.layer.thickness = 0.0;
        }
        Ok(rows)
    }
}
