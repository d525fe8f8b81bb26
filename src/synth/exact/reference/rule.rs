//! The reference's rule on one panel: Fejér's first, in an angle that stands for frequency.
//!
//! A stretch of the band on which the wavelet is smooth is mapped by
//!
//! ```text
//! ω = low + width · sin²(θ/2),    0 < θ < π.
//! ```
//!
//! At a cut-off k goes as √(ω − low) and the amplitude as its inverse. Both are smooth in θ once
//! dω/dθ is counted, so cut-offs, band edges and the corners of a table need no special case.

use crate::data::band::Band;
use crate::synth::wavefield::{Path, Wave};
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

/// The points of the rule.
const POINTS: usize = 32;
/// The rule integrates an oscillation of this many radians to 1e-8.
pub const PANEL_PHASE: f64 = 36.0;
/// No frequency comes nearer to an end of its stretch than this fraction of the upper end, lest it
/// round onto a cut-off, where the amplitude is infinite.
const END_GAP: f64 = 1e-14;

/// Points and weights on [0, 1]. On [−1, 1] the points are cos φ with φ = π(i + ½)/n, and the
/// weights (2/n) · (1 − 2 Σ cos(2jφ) / (4j² − 1)) for j from 1 to n/2.
pub static FEJER: LazyLock<[(f64, f64); POINTS]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let phi = PI * (index as f64 + 0.5) / POINTS as f64;
        let harmonic = |j: f64| (2.0 * j * phi).cos() / (4.0 * j * j - 1.0);
        let series: f64 = (1..=POINTS / 2).map(|j| harmonic(j as f64)).sum();
        (0.5 * (1.0 - phi.cos()), (1.0 - 2.0 * series) / POINTS as f64)
    })
});

/// The integrand at one point of the rule.
pub struct Term {
    /// rad/s.
    pub omega: f64,
    /// rad/m.
    wavenumber: f64,
    /// 1/m.
    decay: f64,
    /// The spectrum times the point's weight.
    weight: Complex64,
}

impl Term {
    /// The term on a path, `elapsed` seconds after the trace's first sample.
    pub fn value(&self, path: &Path, elapsed: f64) -> Complex64 {
        let size = path.gain * (-self.decay * path.length).exp();
        let phase = self.omega * (path.start + elapsed) - self.wavenumber * path.length;
        self.weight * Complex64::from_polar(size, phase + TAU * path.turns)
    }
}

/// A range of θ within one stretch.
#[derive(Clone, Copy, Debug)]
pub struct Panel {
    stretch: Band,
    start: f64,
    width: f64,
}

impl Panel {
    pub fn whole(stretch: Band) -> Self {
        Self { stretch, start: 0.0, width: PI }
    }

    pub fn halves(self) -> [Self; 2] {
        let width = 0.5 * self.width;
        [Self { width, ..self }, Self { start: self.start + width, width, ..self }]
    }

    /// ω at the fraction u of the way across the panel, and dω/du there.
    pub fn frequency_at(self, u: f64) -> (f64, f64) {
        let Band { low, high } = self.stretch;
        let (sin, cos) = (0.5 * (self.start + u * self.width)).sin_cos();
        let omega = low + self.stretch.width() * sin * sin;
        let slope = self.stretch.width() * sin * cos * self.width;

        let gap = END_GAP * high;
        (omega.max(low + gap).min(high - gap), slope)
    }

    /// The terms whose sum is the wave's integral over this panel.
    pub fn terms(self, wave: &Wave) -> impl Iterator<Item = Term> {
        FEJER.iter().map(move |&(u, weight)| {
            let (omega, slope) = self.frequency_at(u);
            Term {
                omega,
                wavenumber: wave.branch.wavenumber(omega).k,
                decay: wave.branch.decay(omega),
                weight: wave.spectrum(omega) * (weight * slope),
            }
        })
    }
}
