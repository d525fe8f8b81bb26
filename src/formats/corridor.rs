//! Reads the two curves between which picks are kept.

use super::table::{Audit, Column, End, Loaded, Meaning, TableReader, in_english};
use super::text::{self, Dimension, Heading, ScaledColumn, Table};
use crate::base::error::{Result, refuse};
use crate::data::corridor::Corridor;
use crate::data::curve::CurvePoint;
use std::path::Path;

const FORMS: &str = "a corridor is a table of frequency, velocity_min and velocity_max, \
                     or two curves one after the other";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Frequency,
    Period,
    Wavelength,
    Velocity,
    Mode,
}

const MEANINGS: &[Meaning<Role>] = &[
    Meaning::new(Role::Frequency, Dimension::Frequency, &[&["frequency", "freq", "f"]]),
    Meaning::new(Role::Period, Dimension::Time, &[&["period", "t"]]),
    Meaning::new(Role::Wavelength, Dimension::Length, &[&["wavelength", "lambda", "λ"]]),
    Meaning::unitless(Role::Mode, &[&["mode"]]),
];
/// Beside a word for its end, a velocity needs no name.
const BOUND: &[Meaning<Role>] = &[Meaning::new(Role::Velocity, Dimension::Velocity, &[])
    .with(&["velocity", "phase", "c", "v", "vr", "bound", "limit"])];

impl TableReader {
    /// Reads a corridor for [`masw`](crate::masw).
    ///
    /// The file is a table of frequency, period or wavelength, with a least and a greatest phase
    /// velocity, and perhaps a mode. Or it holds two curves, in any format that has curves.
    ///
    /// ```
    /// use wavetrain::{Corridor, TableReader, Units};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("corridor.csv");
    /// std::fs::write(&path, "frequency,velocity_min,velocity_max\n5,250,400\n50,140,200\n")?;
    /// let corridor = TableReader::new(Units::Metres).corridor(&path)?.value;
    /// let (lower, upper) = ([(5.0, 250.0), (50.0, 140.0)], [(5.0, 400.0), (50.0, 200.0)]);
    /// assert_eq!(corridor, Corridor::new(&lower, &upper)?);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, or does not hold two curves that share a band.
    pub fn corridor(&self, path: impl AsRef<Path>) -> Result<Loaded<Corridor>> {
        let path = path.as_ref();
        let bytes = text::read_bytes(path, text::SMALL_FILE)?;
        Loaded::from_file(path, |warnings| {
            let text = text::decode(&bytes).unwrap_or_default();
            let table = Table::parse(&text, |own| !own.is_unit() && interpret(0, own).is_some());
            match table.ok().and_then(|table| self.side_by_side(&table, warnings).transpose()) {
                Some(outcome) => outcome,
                None => two_curves(&super::curve::parse(&bytes, self, warnings)?),
            }
        })
    }

    /// The corridor, if each row has both of its sides.
    fn side_by_side(
        &self,
        table: &Table<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Corridor>> {
        let mut audit = Audit::new(table);
        let scale = self.units.to_si();
        let headings = table.headings.iter().enumerate();
        let columns: Vec<Column<Role>> =
            headings.filter_map(|(index, own)| interpret(index, own)).collect();
        let mut take = |column: &Column<Role>, name: &str, factor: f64| -> Result<ScaledColumn> {
            Ok(ScaledColumn {
                index: column.index,
                factor: audit.take(column, name)?.unwrap_or(factor),
            })
        };

        let bounds: Vec<_> =
            columns.iter().filter(|column| column.role == Role::Velocity).collect();
        let axis =
            columns.iter().find(|column| ![Role::Velocity, Role::Mode].contains(&column.role));
        let (role, axis, sides) = match (axis, &bounds[..]) {
            (Some(axis), [one, other]) => {
                let factor = if axis.role == Role::Wavelength { scale } else { 1.0 };
                let sides = [take(one, "a velocity", scale)?, take(other, "a velocity", scale)?];
                (axis.role, take(axis, "the axis", factor)?, sides)
            }
            _ if table.headings.is_empty() && table.columns() == 3 => {
                warnings.push(
                    "it has no headings, so its columns are taken as frequency and two velocities"
                        .into(),
                );
                (0..3).for_each(|index| audit.accept(index));
                let sides = [1, 2].map(|index| ScaledColumn { index, factor: scale });
                (Role::Frequency, ScaledColumn { index: 0, factor: 1.0 }, sides)
            }
            _ => return Ok(None),
        };

        let mut curves = [Vec::new(), Vec::new()];
        for row in table.rows() {
            for (curve, side) in curves.iter_mut().zip(sides) {
                let (place, velocity) = (row.scaled(axis)?, row.scaled(side)?);
                let frequency = match role {
                    Role::Period => place.recip(),
                    Role::Wavelength => velocity / place,
                    _ => place,
                };
                curve.push((frequency, velocity));
            }
        }

        let mut corridor = Corridor::new(&curves[0], &curves[1])?;
        if let Some(column) = columns.iter().find(|column| column.role == Role::Mode) {
            audit.accept(column.index);
            let modes: Vec<f64> =
                table.rows().map(|row| row.number(column.index)).collect::<Result<_>>()?;
            if modes.iter().any(|&mode| mode != modes[0] || mode < 0.0 || mode.fract() != 0.0) {
                refuse!(
                    "a corridor is round one mode, so every row must give the same whole number"
                );
            }
            corridor = corridor.of_mode(modes[0] as usize);
        }
        warnings.extend(audit.finish());
        Ok(Some(corridor))
    }
}

fn interpret(index: usize, heading: &Heading) -> Option<Column<Role>> {
    match End::of(&in_english(heading)) {
        (End::Both, whole) => Column::interpret(index, &whole, MEANINGS, &[]),
        (_, rest) => Column::interpret(index, &rest, BOUND, &[]),
    }
}

/// Two curves are told apart by their modes, or else by where the frequencies turn back.
fn two_curves(points: &[CurvePoint]) -> Result<Corridor> {
    let pairs = |points: &[CurvePoint]| {
        Vec::from_iter(points.iter().map(|own| (own.frequency, own.velocity)))
    };
    let (first, others): (Vec<CurvePoint>, Vec<CurvePoint>) =
        points.iter().partition(|own| own.mode == points[0].mode);
    if others.iter().all(|own| own.mode == others[0].mode) && !others.is_empty() {
        return Corridor::new(&pairs(&first), &pairs(&others));
    }

    let rises = |[a, b]: &[CurvePoint; 2]| a.frequency.partial_cmp(&b.frequency);
    let usual = points.array_windows().next().and_then(rises);
    let turn = points.array_windows().position(|pair| rises(pair) != usual);
    let Some((one, other)) = turn.map(|last| points.split_at(last + 1)) else {
        refuse!("it has one curve, but {FORMS}")
    };
    let is_one_curve =
        other.array_windows().all(|pair| rises(pair) == rises(&[other[0], other[1]]));
    if !is_one_curve || !others.is_empty() {
        refuse!("it has over two curves, but {FORMS}");
    }
    Corridor::new(&pairs(one), &pairs(other))
}
