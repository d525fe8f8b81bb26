//! What a trace measures, and in which direction.

/// What the samples measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// Brune's v, or a record's raw values.
    #[default]
    Amplitude,
    /// m.
    Displacement,
    /// m/s.
    Velocity,
    /// m/s².
    Acceleration,
}

impl Quantity {
    /// The kinds of ground motion.
    pub(crate) const NAMES: [(&str, Self); 3] = [
        ("displacement", Self::Displacement),
        ("velocity", Self::Velocity),
        ("acceleration", Self::Acceleration),
    ];

    pub(crate) fn name(self) -> &'static str {
        let named = Self::NAMES.into_iter().find(|&(_, quantity)| quantity == self);
        named.map_or("amplitude", |(name, _)| name)
    }

    pub(crate) fn unit(self) -> Option<&'static str> {
        match self {
            Self::Amplitude => None,
            Self::Displacement => Some("m"),
            Self::Velocity => Some("m/s"),
            Self::Acceleration => Some("m/s²"),
        }
    }

    /// How often displacement is differentiated to give this.
    pub(crate) fn time_derivatives(self) -> u32 {
        match self {
            Self::Amplitude | Self::Displacement => 0,
            Self::Velocity => 1,
            Self::Acceleration => 2,
        }
    }
}

/// The direction of ground motion that a trace records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Component {
    /// Up.
    Z,
    /// Radial: away from the source.
    R,
    /// Transverse: clockwise round the source, seen from above.
    T,
    /// North.
    N,
    /// East.
    E,
}

impl Component {
    pub(crate) const NAMES: [(&str, Self); 5] =
        [("z", Self::Z), ("r", Self::R), ("t", Self::T), ("n", Self::N), ("e", Self::E)];

    /// The name that scenes use.
    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// The letter that headers use.
    pub(crate) fn letter(self) -> char {
        ['Z', 'R', 'T', 'N', 'E'][self as usize]
    }

    pub(crate) fn from_letter(letter: char) -> Option<Self> {
        let mut all = Self::NAMES.into_iter().map(|(_, component)| component);
        all.find(|component| component.letter() == letter)
    }
}

/// The components that synthesis gives: those of the line from the source to a receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Z,
    R,
    T,
}

impl Direction {
    pub const NAMES: [(&str, Self); 3] = [("z", Self::Z), ("r", Self::R), ("t", Self::T)];

    pub fn component(self) -> Component {
        match self {
            Self::Z => Component::Z,
            Self::R => Component::R,
            Self::T => Component::T,
        }
    }

    /// The way that is positive.
    pub fn sense(self) -> &'static str {
        match self {
            Self::Z => "up",
            Self::R => "away from the source",
            Self::T => "clockwise round the source, seen from above",
        }
    }
}
