//! The numerical settings, as a ladder on which each rung is several times as accurate.

/// A trace's error should be this share of the scene's tolerance.
const SHARE_OF_TOLERANCE: f64 = 0.1;
/// The errors for which the first rung is enough in most scenes, and the second.
const USUAL_ERRORS: [f64; 2] = [1e-3, 1e-4];

/// The error that a render aims for.
pub fn goal(tolerance: f64) -> f64 {
    SHARE_OF_TOLERANCE * tolerance
}

/// One rung, from 0. Every setting differs from rung to rung, so that the difference between two
/// measures every kind of error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fineness(u8);

impl Fineness {
    pub const COARSEST: Self = Self(0);
    /// Past this rung, the rounding of f32 is all the error that is left.
    pub const FINEST: Self = Self(3);

    /// The rung to try first.
    pub fn for_tolerance(tolerance: f64) -> Self {
        Self(USUAL_ERRORS.iter().filter(|&&error| goal(tolerance) < error).count() as u8)
    }

    pub fn finer(self) -> Self {
        Self(self.0 + 1)
    }

    fn rising(self, first: f64, step: f64) -> f64 {
        first + step * f64::from(self.0)
    }

    /// The damping over the time that is wanted, in nepers. Undoing it magnifies rounding error.
    pub fn damping(self) -> f64 {
        4.6 * 0.8f64.powi(self.0.into())
    }

    /// The damping over a whole period, which is all that weakens what wraps round. Nepers.
    pub fn wrap(self) -> f64 {
        self.rising(8.0, 2.0)
    }

    /// The ringing that comes before a sharply cut wavelet is kept for this many records' lengths.
    pub fn precursor(self) -> f64 {
        self.rising(1.0, 0.5)
    }

    /// The ghost sources that a step in k implies lie this many times as far as they must.
    pub fn clearance(self) -> f64 {
        self.rising(1.06, 0.06)
    }

    /// No group of waves outruns its own crests by more than this factor. Bending reaches 3, under
    /// a thin fluid.
    pub fn group_over_phase(self) -> f64 {
        self.rising(3.0, 0.5)
    }

    /// The factor on the bound of the slowest wave's k.
    pub fn slowness(self) -> f64 {
        self.rising(1.0, 0.05)
    }

    /// The width of the taper on the integral's tail, times the distance. It leaks
    /// exp(−width²/4) of the field at the source.
    pub fn taper(self) -> f64 {
        self.rising(7.0, 0.3)
    }

    /// The nodes over which the tail's step grows by e.
    pub fn tail_growth(self) -> f64 {
        self.rising(10.0, 1.0)
    }

    /// Waves that lose this many nepers between the source and the receivers are left out.
    pub fn opacity(self) -> f64 {
        self.rising(20.0, 2.0)
    }
}
