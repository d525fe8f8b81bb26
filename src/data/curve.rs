//! Dispersion curves as points: measured, picked or read from a file.

use std::fmt;

/// The highest frequency of a point, Hz: far above any ultrasound.
pub const HIGHEST_FREQUENCY: f64 = 1e10;

/// A family of guided waves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum WaveType {
    /// P–SV motion under a free surface, Scholte waves under water included.
    #[default]
    Rayleigh,
    /// SH motion under a free surface.
    Love,
    /// Lamb waves that are symmetric about a plate's middle.
    Symmetric,
    /// Lamb waves that bend a plate.
    Antisymmetric,
    /// The wave on an interface between two solids.
    Stoneley,
    /// The wave on an interface between a fluid and a solid.
    Scholte,
    /// The axisymmetric wave in a fluid-filled borehole.
    Tube,
}

impl WaveType {
    pub(crate) const NAMES: [(&str, Self); 7] = [
        ("rayleigh", Self::Rayleigh),
        ("love", Self::Love),
        ("symmetric", Self::Symmetric),
        ("antisymmetric", Self::Antisymmetric),
        ("stoneley", Self::Stoneley),
        ("scholte", Self::Scholte),
        ("tube", Self::Tube),
    ];
    /// The waves that layers carry.
    pub(crate) const OF_LAYERS: &[(&str, Self)] = &[Self::NAMES[0], Self::NAMES[1]];
}

impl fmt::Display for WaveType {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, _) = Self::NAMES[*self as usize];
        out.write_str(name)
    }
}

/// Which velocity a point gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum VelocityKind {
    /// ω/k.
    #[default]
    Phase,
    /// dω/dk.
    Group,
}

impl VelocityKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Phase => "phase",
            Self::Group => "group",
        }
    }
}

/// One point of a measured dispersion curve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The family of the wave.
    pub wave: WaveType,
    /// The mode; 0 is the fundamental.
    pub mode: usize,
    /// Hz.
    pub frequency: f64,
    /// m/s.
    pub velocity: f64,
    /// Which velocity that is.
    pub kind: VelocityKind,
    /// The velocity's standard deviation in m/s, where it is known.
    pub deviation: Option<f64>,
}

impl CurvePoint {
    /// A phase velocity (m/s) of the fundamental Rayleigh mode at `frequency` (Hz).
    /// Set the fields for anything else.
    pub fn new(frequency: f64, velocity: f64) -> Self {
        Self { frequency, velocity, ..Self::default() }
    }
}
