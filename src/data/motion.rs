//! What a trace measures, and in which direction.

/// What the samples measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Quantity {
    /// Brune's v, or a record's raw values.
    #[default]
    Amplitude,
    Displacement,
    Velocity,
    Acceleration,
}

impl Quantity {
    /// The kinds of ground motion.
    pub const NAMES: [(&str, Self); 3] = [
        ("displacement", Self::Displacement),
        ("velocity", Self::Velocity),
        ("acceleration", Self::Acceleration),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|each| each.1 == self).map_or("amplitude", |each| each.0)
    }

    pub fn unit(self) -> Option<&'static str> {
        [None, Some("m"), Some("m/s"), Some("m/s²")][self as usize]
    }

    /// How often displacement is differentiated to give this.
    pub fn time_derivatives(self) -> u32 {
        (self as u32).saturating_sub(1)
    }
}

/// A direction of ground motion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Component {
    #[default]
    Z,
    R,
    T,
}

impl Component {
    pub const NAMES: [(&str, Self); 3] = [("z", Self::Z), ("r", Self::R), ("t", Self::T)];

    pub fn letter(self) -> char {
        ['Z', 'R', 'T'][self as usize]
    }

    pub fn from_letter(letter: char) -> Option<Self> {
        [Self::Z, Self::R, Self::T].into_iter().find(|component| component.letter() == letter)
    }

    /// The direction that is positive.
    pub fn sense(self) -> &'static str {
        ["up", "away from the source", "clockwise round the source, seen from above"][self as usize]
    }
}
