//! One mode at one frequency.

use super::curve::{CurvePoint, VelocityKind, WaveType};

/// One mode at one frequency.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mode {
    /// The family of the wave.
    pub wave: WaveType,
    /// The rank by phase velocity within the family; 0 is the fundamental.
    pub number: usize,
    /// Hz.
    pub frequency: f64,
    /// m/s.
    pub phase_velocity: f64,
    /// m/s. Negative on a backward branch, whose energy runs against its crests.
    pub group_velocity: f64,
    /// The temporal quality factor: amplitude falls as exp(−πft/Q). Infinite if elastic.
    pub q: f64,
    /// The frequency at which the mode's curve begins, Hz; 0 if it has no cut-off.
    pub cutoff: f64,
    /// For Rayleigh waves in layers, horizontal over vertical motion at the solid's surface.
    /// Positive is retrograde.
    pub ellipticity: Option<f64>,
    /// For layers, the distance in which the S part falls by 1/e within the half-space, m.
    pub skin_depth: Option<f64>,
    pub(crate) caveat: Option<Caveat>,
}

/// Why a real body's mode may be over 1% from the one that its layers give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// The wave is too long for the flattening of a sphere.
    TooLong,
    /// It reaches into a sphere's half-space, which is neither curved nor a core.
    TooDeep,
    /// Gravity helps to restore a floating solid.
    Gravity,
}

impl Mode {
    /// m/s.
    pub(crate) fn velocity(&self, kind: VelocityKind) -> f64 {
        match kind {
            VelocityKind::Phase => self.phase_velocity,
            VelocityKind::Group => self.group_velocity,
        }
    }

    /// The phase and the group velocity, as points of a curve.
    pub(crate) fn curve_points(&self) -> [CurvePoint; 2] {
        let phase = CurvePoint {
            wave: self.wave,
            mode: self.number,
            ..CurvePoint::new(self.frequency, self.phase_velocity)
        };
        let group =
            CurvePoint { velocity: self.group_velocity, kind: VelocityKind::Group, ..phase };
        [phase, group]
    }
}
