//! What the headings of a curve's columns mean.

use super::label::{Label, Labelled, NEUTRAL};
use crate::formats::table::{Column, Meaning, Names, Vocabulary};
use crate::formats::text::Dimension::{Frequency, Length, Ratio, Slowness, Time, Velocity};
use crate::formats::text::Heading;

pub const VOCABULARY: Vocabulary = Vocabulary {
    kind: "a curve",
    names: "frequency, period, wavelength, velocity, group_velocity, slowness, mode, std",
    is_plain: |heading| Field::of(0, heading).is_some_and(|field| field.column.is_plain()),
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// What the values are given against.
    Abscissa(Measure),
    Value,
    /// A value whose heading has only its label, such as `R0`.
    BareValue,
    Spread(Spread),
    /// Its cells name waves, modes or kinds.
    Labels,
    ModeNumber,
}

/// In the order of preference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    Frequency,
    AngularFrequency,
    Wavelength,
    Period,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spread {
    /// The standard deviation, of the value's own quantity unless its dimension says otherwise.
    Deviation,
    /// The same over the value.
    Relative,
    Lower,
    Upper,
}

const FREQUENCY: Names = &["frequency", "f"];
const VELOCITY: Names = &["velocity"];
const SLOWNESS: Names = &["slowness"];
const STD: Names = &["std"];
const OF_STD: Names = &["standard", "type", "1", "absolute", "velocity", "slowness"];
const OF_BOUND: Names = &["bound", "limit", "velocity", "slowness"];
const DEVIATION: Role = Role::Spread(Spread::Deviation);
const RELATIVE: Role = Role::Spread(Spread::Relative);
const LOWER: Role = Role::Spread(Spread::Lower);
const UPPER: Role = Role::Spread(Spread::Upper);

const MEANINGS: &[Meaning<Role>] = &[
    Meaning::new(Role::Abscissa(Measure::Frequency), Frequency, &[FREQUENCY]),
    Meaning::new(Role::Abscissa(Measure::AngularFrequency), Frequency, &[&["angular"], FREQUENCY]),
    Meaning::new(Role::Abscissa(Measure::Period), Time, &[&["period", "per", "t"]]).with(&["t"]),
    Meaning::new(Role::Abscissa(Measure::Wavelength), Length, &[&["wavelength"]]),
    Meaning::new(Role::Abscissa(Measure::Wavelength), Length, &[&["wave"], &["length"]]),
    Meaning::new(Role::Value, Velocity, &[VELOCITY]),
    Meaning::new(Role::Value, Slowness, &[SLOWNESS]),
    Meaning::new(RELATIVE, Ratio, &[STD]).with(OF_STD).with_unit(),
    Meaning::new(RELATIVE, Ratio, &[STD, &["relative"]]).with(OF_STD),
    Meaning::new(RELATIVE, Ratio, &[&["cov", "cv"]]).with(OF_STD),
    Meaning::new(RELATIVE, Ratio, &[&["coefficient"], &["variation"]]).with(OF_STD),
    Meaning::new(DEVIATION, Slowness, &[STD]).with(OF_STD).with_unit(),
    Meaning::new(DEVIATION, Slowness, &[STD, SLOWNESS]).with(OF_STD),
    Meaning::new(DEVIATION, Velocity, &[STD]).with(OF_STD),
    Meaning::new(LOWER, Slowness, &[&["lower"]]).with(OF_BOUND).with_unit(),
    Meaning::new(LOWER, Velocity, &[&["lower"]]).with(OF_BOUND),
    Meaning::new(UPPER, Slowness, &[&["upper"]]).with(OF_BOUND).with_unit(),
    Meaning::new(UPPER, Velocity, &[&["upper"]]).with(OF_BOUND),
    // In any language, the unit may tell.
    Meaning::new(Role::Abscissa(Measure::Frequency), Frequency, &[]).with_unit(),
    Meaning::new(Role::Value, Velocity, &[]).with_unit(),
    Meaning::new(Role::Value, Slowness, &[]).with_unit(),
];

/// Those of a heading that has no label itself.
const OF_LABELS: &[Meaning<Role>] = &[
    Meaning::unitless(Role::ModeNumber, &[&["mode"]]).with(&["number", "index", "n", "id"]),
    Meaning::unitless(Role::Labels, &[&["wave", "type", "curve"]]).with(VELOCITY),
];
/// That of a heading that has nothing else.
const OF_LABEL: &[Meaning<Role>] = &[Meaning::new(Role::BareValue, Velocity, &[])];

/// A column, and the curve that its heading speaks of.
#[derive(Clone)]
pub struct Field {
    pub column: Column<Role>,
    pub label: Label,
    pub is_mode_guessed: bool,
}

impl Field {
    pub fn of(index: usize, heading: &Heading) -> Option<Self> {
        let Labelled { label, is_mode_guessed, rest } = Labelled::new(heading);
        let interpret = |meanings| Column::interpret(index, &rest, meanings, NEUTRAL);

        let others = if label.is_empty() { OF_LABELS } else { OF_LABEL };
        let is_sure = |column: &Column<Role>| column.is_plain() && matches!(column.unit, Ok(None));
        let column = interpret(MEANINGS).or_else(|| interpret(others).filter(is_sure))?;
        Some(Self { column, label, is_mode_guessed })
    }

    pub fn is_value(&self) -> bool {
        matches!(self.column.role, Role::Value | Role::BareValue)
    }

    pub fn measure(&self) -> Option<Measure> {
        if let Role::Abscissa(measure) = self.column.role { Some(measure) } else { None }
    }

    pub fn is_slowness(&self) -> bool {
        self.column.dimension == Some(Slowness)
    }
}

/// Whether this names an abscissa or a value. A unit does not, since a row of them may follow.
pub fn is_heading(heading: &Heading) -> bool {
    let is_main = |field: Field| field.is_value() || field.measure().is_some();
    !heading.is_unit() && Field::of(0, heading).is_some_and(is_main)
}
