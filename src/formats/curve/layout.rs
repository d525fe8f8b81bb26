//! Finds the curves in a table whose columns have headings, and the units of those columns.

use super::label::Label;
use super::names::{Field, Measure, Role, Spread};
use super::pairing::{Group, groups};
use super::series::{Abscissa, GREATEST_SLOWNESS, Series, Speeds, Uncertainty};
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::curve::VelocityKind;
use crate::formats::table::{Audit, TableReader, agree};
use crate::formats::text::{Dimension, Row, ScaledColumn, Table};
use std::f64::consts::TAU;

/// How our own table of modes starts.
const OWN_START: [&str; 3] = ["wave", "mode", "frequency_hz"];
/// What it has besides the curve.
const OWN_EXTRAS: &[&str] = &["wavenumber", "d2k", "q", "cutoff", "ellipticity", "skin"];
/// A relative deviation above this is in percent.
const GREATEST_FRACTION: f64 = 0.6;

/// Which column is which.
pub struct Layout {
    pub series: Vec<Series>,
    /// The columns whose cells say which curve a row is of.
    pub labels: Vec<Field>,
}

impl Layout {
    pub fn find(table: &Table<'_>, reader: &TableReader, audit: &mut Audit<'_>) -> Result<Self> {
        let fields = fields(table);
        let groups = groups(&fields);
        if groups.is_empty() {
            refuse!(
                "the headings ({}) must name a frequency, period or wavelength, and a velocity or \
                 slowness, as in frequency_hz,phase_velocity_m_s; {} names those that are not \
                 known",
                table.show_headings(),
                reader.remedy
            );
        }

        let mut scales = Scales { table, audit, units: reader.units };
        let mut series: Vec<Series> =
            groups.iter().map(|group| scales.series(group)).collect::<Result<_>>()?;
        lend_phase_velocities(&mut series);
        scales.accept_repeats(&fields, &series);
        warn_of_shared_spread(&groups, audit);

        let is_label =
            |field: &&Field| matches!(field.column.role, Role::Labels | Role::ModeNumber);
        let labels: Vec<Field> = fields.iter().filter(is_label).cloned().collect();
        labels.iter().for_each(|field| audit.accept(field.column.index));
        if is_own(table) {
            accept_own(table, &mut series, audit);
        }
        Ok(Self { series, labels })
    }
}

/// The columns that have a meaning, each with any label that stands over its heading.
pub fn fields(table: &Table<'_>) -> Vec<Field> {
    let banner = table.banner();
    let labels: Option<Vec<Label>> = banner.iter().map(|(_, text)| Label::of(text)).collect();
    let labels = labels.unwrap_or_default();

    let field = |(index, heading)| {
        let field = Field::of(index, heading)?;
        let over = banner.iter().zip(&labels).rfind(|((first, _), _)| *first <= index);
        let label = over.map_or(field.label, |(_, &label)| field.label.or(label));
        Some(Field { label, ..field })
    };
    table.headings.iter().enumerate().filter_map(field).collect()
}

fn is_own(table: &Table<'_>) -> bool {
    table.headings.iter().map(|heading| &heading.text).take(OWN_START.len()).eq(OWN_START)
}

fn accept_own(table: &Table<'_>, series: &mut [Series], audit: &mut Audit<'_>) {
    for (index, heading) in table.headings.iter().enumerate() {
        if heading.starts(OWN_EXTRAS) {
            audit.accept(index);
        }
    }
    for series in series {
        series.may_run_backward = series.label.kind == Some(VelocityKind::Group);
    }
}

/// A wavelength is the phase velocity's, even beside a group velocity.
fn lend_phase_velocities(series: &mut [Series]) {
    for place in 0..series.len() {
        let of_phase = Label { kind: None, ..series[place].label }.point();
        let column = series[place].abscissa.column.index;
        let is_partner = |other: &&Series| {
            other.label.point() == of_phase && other.abscissa.column.index == column
        };
        let is_needed = series[place].abscissa.measure == Measure::Wavelength
            && series[place].label.kind == Some(VelocityKind::Group);
        let partner = series.iter().find(is_partner).filter(|_| is_needed);
        series[place].phase = partner.map(|partner| partner.values);
    }
}

/// One deviation after several curves could be that of any.
fn warn_of_shared_spread(groups: &[Group<'_>], audit: &mut Audit<'_>) {
    for [before, group] in groups.array_windows() {
        if let Some(spread) = group.spread.first()
            && spread.label.is_empty()
            && before.spread.is_empty()
        {
            let [spread, value] = [spread, group.value].map(|field| audit.name(field.column.index));
            audit.warn(format!("the column {spread} is taken as the uncertainty of {value} alone"));
        }
    }
}

/// Gives columns their factors to SI, and enters them in the audit.
struct Scales<'a, 'b> {
    table: &'a Table<'a>,
    audit: &'a mut Audit<'b>,
    units: Units,
}

impl Scales<'_, '_> {
    fn series(&mut self, group: &Group<'_>) -> Result<Series> {
        let values = self.values(group.value)?;
        if let (true, Some(mode)) = (group.value.is_mode_guessed, group.label.mode) {
            let name = self.audit.name(group.value.column.index);
            self.audit.warn(format!(
                "the column {name} is taken as mode {mode}, where 0 is the fundamental"
            ));
        }

        let uncertainty = match group.spread[..] {
            [one] if one.column.role == Role::Spread(Spread::Relative) => {
                let factor = self.audit.fraction(&one.column, "a deviation", GREATEST_FRACTION)?;
                Some(Uncertainty::Relative(ScaledColumn { index: one.column.index, factor }))
            }
            [one] => Some(Uncertainty::Deviation(self.spread(one, values)?)),
            [low, high] => Some(Uncertainty::Bounds {
                low: self.spread(low, values)?,
                high: self.spread(high, values)?,
            }),
            _ => None,
        };
        Ok(Series {
            label: group.label,
            abscissa: self.abscissa(group.abscissa)?,
            values,
            phase: None,
            uncertainty,
            may_run_backward: false,
            units: self.units,
        })
    }

    fn values(&mut self, field: &Field) -> Result<Speeds> {
        let index = field.column.index;
        let is_slowness = field.is_slowness();
        let what = if is_slowness { "a slowness" } else { "a velocity" };
        let factor = match self.audit.take(&field.column, what)? {
            Some(unit) => unit,
            None if is_slowness && are_slownesses(self.table, index) => 1.0,
            None if is_slowness => self.units.to_si().recip(),
            None => self.units.to_si(),
        };
        Ok(Speeds { column: ScaledColumn { index, factor }, is_slowness })
    }

    /// One with no unit of its own has that of the `values`.
    fn spread(&mut self, field: &Field, values: Speeds) -> Result<Speeds> {
        let index = field.column.index;
        let unit = self.audit.take(&field.column, "a deviation")?;
        let is_of_velocity = unit.is_some() || self.table.headings[index].has(&["vel*"]);
        let is_slowness = field.is_slowness() || (values.is_slowness && !is_of_velocity);

        let is_alike = is_slowness == values.is_slowness;
        let own = if is_alike { values.column.factor } else { values.column.factor.recip() };
        Ok(Speeds { column: ScaledColumn { index, factor: unit.unwrap_or(own) }, is_slowness })
    }

    fn abscissa(&mut self, field: &Field) -> Result<Abscissa> {
        let what = match field.column.dimension {
            Some(Dimension::Time) => "a period",
            Some(Dimension::Length) => "a wavelength",
            _ => "a frequency",
        };
        let unit = self.audit.take(&field.column, what)?;
        Ok(self.scaled_abscissa(field, unit))
    }

    fn scaled_abscissa(&self, field: &Field, unit: Option<f64>) -> Abscissa {
        let index = field.column.index;
        let measure = field.measure().unwrap_or(Measure::Frequency);
        let is_in_radians = self.table.headings[index].has(&["rad*", "рад"]);
        let factor = match measure {
            Measure::AngularFrequency if !is_in_radians => unit.unwrap_or(1.0) / TAU,
            Measure::Wavelength => unit.unwrap_or(self.units.to_si()),
            _ => unit.unwrap_or(1.0),
        };
        Abscissa { column: ScaledColumn { index, factor }, measure }
    }

    /// Accepts the abscissae that say what a curve's own does, as periods beside frequencies do.
    fn accept_repeats(&mut self, fields: &[Field], series: &[Series]) {
        let is_used = |index| series.iter().any(|series| series.abscissa.column.index == index);
        let is_spare = |field: &&Field| field.measure().is_some() && !is_used(field.column.index);
        for field in fields.iter().filter(is_spare) {
            let Ok(unit) = field.column.unit else { continue };
            let repeat = self.scaled_abscissa(field, unit);
            let is_same = |row: Row<'_>| {
                let Ok(point) = series[0].point(&row, Label::default()) else { return true };
                let frequency = repeat.frequency(&row, Some(point.velocity));
                frequency.map_or(point.frequency == 0.0, |other| agree(other, point.frequency))
            };
            if field.column.is_plain() && self.table.rows().all(is_same) {
                self.audit.accept(field.column.index);
            }
        }
    }
}

/// Whether the column's numbers are too small for anything but slownesses in s/m.
pub fn are_slownesses(table: &Table<'_>, index: usize) -> bool {
    let is_small = |value: f64| value > 0.0 && value < GREATEST_SLOWNESS;
    table.rows().all(|row| row.number(index).is_ok_and(is_small))
}
