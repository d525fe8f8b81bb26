//! What a trace measures, and in which direction.

/// A sine or cosine under this is that of a whole number of right angles, but for rounding.
const ROUNDING: f64 = 1e-13;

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
    /// In a fluid, Pa.
    Pressure,
    /// Along the line of receivers, as a fibre records it. 1/s.
    StrainRate,
}

impl Quantity {
    /// What receivers record: the kinds of ground motion, and then the scalars.
    pub(crate) const NAMES: [(&str, Self); 5] = [
        ("displacement", Self::Displacement),
        ("velocity", Self::Velocity),
        ("acceleration", Self::Acceleration),
        ("pressure", Self::Pressure),
        ("strain_rate", Self::StrainRate),
    ];

    pub(crate) fn name(self) -> &'static str {
        let named = Self::NAMES.into_iter().find(|&(_, quantity)| quantity == self);
        named.map_or("amplitude", |(name, _)| name)
    }

    /// The name in a sentence or a label.
    pub(crate) fn words(self) -> String {
        self.name().replace('_', " ")
    }

    /// Whether a receiver records one trace of it, which has no component.
    pub(crate) fn is_scalar(self) -> bool {
        matches!(self, Self::Pressure | Self::StrainRate)
    }

    pub(crate) fn unit(self) -> Option<&'static str> {
        match self {
            Self::Amplitude => None,
            Self::Displacement => Some("m"),
            Self::Velocity => Some("m/s"),
            Self::Acceleration => Some("m/s²"),
            Self::Pressure => Some("Pa"),
            Self::StrainRate => Some("1/s"),
        }
    }

    /// How often displacement is differentiated in time to give this.
    pub(crate) fn time_derivatives(self) -> i32 {
        match self {
            Self::Amplitude | Self::Displacement | Self::Pressure => 0,
            Self::Velocity | Self::StrainRate => 1,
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

    /// Whether it is N or E, which do not turn with the line from the source.
    pub(crate) fn is_geographic(self) -> bool {
        matches!(self, Self::N | Self::E)
    }

    /// The direction that synthesis gives for it. R stands for N and E, which need T as well.
    pub(crate) fn direction(self) -> Direction {
        match self {
            Self::Z => Direction::Z,
            Self::R | Self::N | Self::E => Direction::R,
            Self::T => Direction::T,
        }
    }

    /// The directions that it is the sum of, each with its weight, for a receiver that lies toward
    /// `azimuth` (degrees from north). Those of no weight are left out.
    pub(crate) fn parts(self, azimuth: f64) -> impl Iterator<Item = (Direction, f64)> {
        let (sin, cos) = azimuth.to_radians().sin_cos();
        let weights = match self {
            Self::Z => [1.0, 0.0, 0.0],
            Self::R => [0.0, 1.0, 0.0],
            Self::T => [0.0, 0.0, 1.0],
            Self::N => [0.0, cos, -sin],
            Self::E => [0.0, sin, cos],
        };
        let parts = [Direction::Z, Direction::R, Direction::T].into_iter().zip(weights);
        parts.filter(|(_, weight)| weight.abs() > ROUNDING)
    }

    /// The way that is positive.
    pub(crate) fn sense(self) -> &'static str {
        match self {
            Self::Z => "up",
            Self::R => "away from the source",
            Self::T => "clockwise round the source, seen from above",
            Self::N => "north",
            Self::E => "east",
        }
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
    pub fn component(self) -> Component {
        match self {
            Self::Z => Component::Z,
            Self::R => Component::R,
            Self::T => Component::T,
        }
    }
}
