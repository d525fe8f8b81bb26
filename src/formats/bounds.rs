//! Reads what is known of a site's layers: a table with a row for each.

use super::model::names::{Loss, OF_INVERSE, Role, interpret};
use super::table::{Audit, End, Loaded, TableReader};
use super::text::{self, Heading, Row, Table};
use crate::base::error::{Result, refuse};
use crate::data::bounds::LayerBounds;
use std::path::Path;

const NAMES: &str = "thickness, depth, vs, vp, poisson, density or qs, each alone to fix it, \
                     or with _min and _max";

/// What a column bounds.
type Property = fn(&mut LayerBounds) -> &mut Option<(f64, f64)>;

struct Field {
    index: usize,
    role: Role,
    property: Property,
    end: End,
    /// From its numbers to SI.
    factor: f64,
}

impl TableReader {
    /// Reads the bounds of an inversion, for [`SiteOptions::bounds`](crate::SiteOptions::bounds).
    ///
    /// Each row is a solid layer, and the last the half-space. A column such as `vs` fixes a value,
    /// and `vs_min` and `vs_max` bound it. An empty cell leaves that to the inversion.
    ///
    /// ```
    /// use wavetrain::{TableReader, Units};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("bounds.csv");
    /// std::fs::write(&path, "thickness_m,vs_min,vs_max\n4.5,120,250\n,600,\n")?;
    /// let bounds = TableReader::new(Units::Metres).bounds(&path)?.value;
    /// assert_eq!(bounds[0].thickness, Some((4.5, 4.5)));
    /// assert_eq!(bounds[1].vs, Some((600.0, f64::INFINITY)));
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, no heading is known, or a row's bounds are no ranges. The
    /// message names the line.
    pub fn bounds(&self, path: impl AsRef<Path>) -> Result<Loaded<Vec<LayerBounds>>> {
        let path = path.as_ref();
        let text = text::read(path, text::SMALL_FILE)?;
        Loaded::from_file(path, |warnings| self.parse_bounds(&text, warnings))
    }

    fn parse_bounds(&self, text: &str, warnings: &mut Vec<String>) -> Result<Vec<LayerBounds>> {
        let is_heading = |own: &Heading| !own.is_unit() && interpret(0, &End::of(own).1).is_some();
        let table = Table::parse(text, is_heading)?;
        if table.has_short_spaced_rows() {
            refuse!(
                "a row lacks a value, and spaces do not show which; write nan for it, or use commas"
            );
        }

        let mut audit = Audit::new(&table);
        let fields = self.bound_fields(&table, &mut audit)?;
        let last = table.rows().len() - 1;
        let layer = |(number, row): (usize, Row<'_>)| layer_of(&row, &fields, number == last);
        let layers = table.rows().enumerate().map(layer).collect::<Result<_>>()?;
        warnings.extend(audit.finish());
        Ok(layers)
    }

    fn bound_fields(&self, table: &Table<'_>, audit: &mut Audit<'_>) -> Result<Vec<Field>> {
        let mut fields: Vec<Field> = Vec::new();
        for (index, heading) in table.headings.iter().enumerate() {
            let (end, rest) = End::of(heading);
            let Some(column) = interpret(index, &rest) else { continue };
            let scale = self.units.to_si();
            let (role, name, property, scale): (_, _, Property, _) = match column.role {
                Role::Thickness => (Role::Thickness, "thickness", |own| &mut own.thickness, scale),
                Role::Depth | Role::Bottom => {
                    (Role::Bottom, "the depth of a layer's base", |own| &mut own.bottom, scale)
                }
                Role::Vs => (Role::Vs, "vs", |own| &mut own.vs, scale),
                Role::Vp => (Role::Vp, "vp", |own| &mut own.vp, scale),
                Role::Poisson => (Role::Poisson, "Poisson's ratio", |own| &mut own.poisson, 1.0),
                Role::Density => (Role::Density, "density", |own| &mut own.density, scale),
                Role::Quality(Loss::S | Loss::Unsaid) if !rest.has(OF_INVERSE) => {
                    (Role::Quality(Loss::S), "Qs", |own| &mut own.qs, 1.0)
                }
                _ => continue,
            };

            let clashes = |other: &Field| {
                other.role == role && (other.end == end || [other.end, end].contains(&End::Both))
            };
            if let Some(other) = fields.iter().find(|other| clashes(other)) {
                refuse!(
                    "the columns {} and {} both bound {name}; keep one",
                    audit.name(other.index),
                    audit.name(index)
                );
            }
            let factor = audit.take(&column, name)?.unwrap_or(scale);
            fields.push(Field { index, role, property, end, factor });
        }
        if fields.is_empty() {
            refuse!("a table of bounds needs headings: {NAMES}");
        }
        Ok(fields)
    }
}

fn layer_of(row: &Row<'_>, fields: &[Field], is_half_space: bool) -> Result<LayerBounds> {
    let mut layer = LayerBounds::default();
    for &Field { index, role, property, end, factor } in fields {
        let is_length = matches!(role, Role::Thickness | Role::Bottom);
        // Tables of models give a half-space no thickness, or an endless one.
        if is_half_space && is_length && row.text(index).to_lowercase().starts_with("inf") {
            continue;
        }
        let Some(value) = row.optional(index)? else { continue };
        if is_half_space && is_length && value == 0.0 {
            continue;
        }
        let (least, greatest) = property(&mut layer).get_or_insert((0.0, f64::INFINITY));
        if end != End::Greatest {
            *least = factor * value;
        }
        if end != End::Least {
            *greatest = factor * value;
        }
    }
    layer.check().map_err(|error| row.locate(error))?;
    Ok(layer)
}
