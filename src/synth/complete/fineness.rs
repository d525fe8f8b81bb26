//! The numerical settings, as a ladder on which each rung is several times as accurate.

use crate::synth::lattice::layout::ALLOWED_RESIDUAL;

/// A trace's error should be this share of the scene's tolerance.
const SHARE_OF_TOLERANCE: f64 = 0.1;
/// The errors for which the usual rung is enough in most scenes, and the one above it.
const USUAL_ERRORS: [f64; 2] = [1e-3, 1e-4];
/// The share of the goal that a draft must meet.
const DRAFT_SHARE: f64 = 0.3;
/// A finer mesh that keeps more than this share of the error has reached the rounding of f32.
pub const LEAST_GAIN: f64 = 0.8;

/// The error that a render aims for.
pub fn goal(tolerance: f64) -> f64 {
    SHARE_OF_TOLERANCE * tolerance
}

/// A setting's value on each rung. The last rung only checks the one below it.
type Ladder = [f64; 6];

/// One rung, from 0. Every setting differs from rung to rung, so that the difference between two
/// measures every kind of error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fineness(usize);

impl Fineness {
    /// Half the work of the next, and enough where the waves die away and none bends a plate.
    pub const DRAFT: Self = Self(0);
    pub const USUAL: Self = Self(1);
    /// Past this rung, the rounding of f32 is all the error that is left.
    pub const FINEST: Self = Self(4);

    /// The rung that is enough in most scenes.
    pub fn for_tolerance(tolerance: f64) -> Self {
        Self(Self::USUAL.0 + USUAL_ERRORS.iter().filter(|&&error| goal(tolerance) < error).count())
    }

    pub fn finer(self) -> Self {
        Self(self.0 + 1)
    }

    /// The error at which this rung is taken. The draft must do better than the goal, since the
    /// usual rung nearly always does.
    pub fn accepted(self, tolerance: f64) -> f64 {
        goal(tolerance) * if self == Self::DRAFT { DRAFT_SHARE } else { 1.0 }
    }

    fn on(self, ladder: Ladder) -> f64 {
        ladder[self.0.min(ladder.len() - 1)]
    }

    /// The damping over the time that is wanted, in nepers. Undoing it magnifies rounding error.
    pub fn damping(self) -> f64 {
        self.on([5.2, 4.6, 3.68, 2.94, 2.36, 1.88])
    }

    /// The damping over a whole period, which is all that weakens what wraps round. Nepers.
    pub fn wrap(self) -> f64 {
        self.on([6.8, 8.0, 10.0, 12.0, 14.0, 16.0])
    }

    /// The ringing that comes before a sharply cut wavelet is kept for this many records' lengths.
    pub fn precursor(self) -> f64 {
        self.on([0.6, 1.0, 1.5, 2.0, 2.5, 3.0])
    }

    /// The ghost sources that a step in k implies lie this many times as far as they must.
    pub fn clearance(self) -> f64 {
        self.on([1.02, 1.06, 1.12, 1.18, 1.24, 1.3])
    }

    /// No group of waves outruns its own crests by more than this factor. Bending reaches 3, under
    /// a thin fluid. It counts only at the highest frequency, where most wavelets are faint.
    pub fn group_over_phase(self) -> f64 {
        self.on([1.2, 3.0, 3.5, 4.0, 4.5, 5.0])
    }

    /// The factor on the bound of the slowest wave's k, which has a margin of its own.
    pub fn slowness(self) -> f64 {
        self.on([0.96, 1.0, 1.05, 1.1, 1.15, 1.2])
    }

    /// The width of the taper on the integral's tail, times the distance. It leaks
    /// exp(−width²/4) of the field at the source.
    pub fn taper(self) -> f64 {
        self.on([6.7, 7.0, 7.3, 7.6, 7.9, 8.2])
    }

    /// The nodes over which the tail's step grows by e. With under 9, they miss the taper's shape.
    pub fn tail_growth(self) -> f64 {
        self.on([9.4, 10.0, 11.0, 12.0, 13.0, 14.0])
    }

    /// Waves that lose this many nepers between the source and the receivers are left out.
    pub fn opacity(self) -> f64 {
        self.on([18.0, 20.0, 22.0, 24.0, 26.0, 28.0])
    }

    /// What a stencil of the lattice may leave, over a trace's peak.
    pub fn residual(self) -> f32 {
        ALLOWED_RESIDUAL * self.on([1.0, 1.0, 0.4, 0.16, 0.06, 0.06]) as f32
    }
}
