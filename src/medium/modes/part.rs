//! Cuts a mode where it turns. Each part, on which ω is monotonic, is a branch.

use super::Point;
use super::interpolated::{Frequency, InterpolatedMode, Step};
use crate::base::numeric::{find_root, horner};
use crate::data::band::Band;
use crate::medium::branch::{Branch, Heading, Wavenumber};
use num_complex::Complex64;
use std::mem::take;
use std::sync::Arc;

/// A feature narrower than this fraction of k carries no energy to speak of. At the end of a
/// mode, or parted from it, it is dropped.
pub const SLIVER: f64 = 3e-5;
/// A part ends where its group velocity falls to this fraction of the slowest body wave's, which
/// keeps its slowness finite.
const LEAST_GROUP_VELOCITY: f64 = 1e-3;
/// Newton's method stops at a step under this fraction of the knots' spacing. It converges
/// quadratically, so the error is then about that of rounding.
const LAST_STEP: f64 = 1e-7;
/// It gives up after this many steps: enough to get there even if each only halves the error, as
/// beside a turning point.
const MOST_ITERATIONS: usize = 30;
/// A cubic is monotonic while its slopes are within this multiple of its chord's.
const STEEPEST_GUESS: f64 = 3.0;

/// The parts of a mode: one branch for all `headings` if the source treats them alike, else one
/// for each. `slowest` is the velocity of the slowest body wave, m/s.
pub fn parts(mode: InterpolatedMode, slowest: f64, headings: &[Heading]) -> Vec<Arc<dyn Branch>> {
    let mode = Arc::new(mode);
    let headings: Vec<Option<Heading>> =
        if mode.symmetric { vec![None] } else { headings.iter().copied().map(Some).collect() };

    let mut parts: Vec<Arc<dyn Branch>> = Vec::new();
    for direction in [1.0, -1.0] {
        for run in runs(&mode, direction, LEAST_GROUP_VELOCITY * slowest) {
            let Some(knots) = knots(&mode, &run) else { continue };
            let omegas: Arc<[f64]> = knots.iter().map(|knot| knot.omega).collect();
            let spans: Arc<[Span]> =
                knots.array_windows().map(|&ends| Span::new(&mode, ends)).collect();
            for &heading in &headings {
                let (mode, omegas, spans) = (mode.clone(), omegas.clone(), spans.clone());
                let part = Part { mode, omegas, spans, direction, heading };
                parts.push(Arc::new(part));
            }
        }
    }
    parts
}

/// The runs of wavenumbers on which `direction` · dω/dk is over `least`.
fn runs(mode: &InterpolatedMode, direction: f64, least: f64) -> Vec<Vec<f64>> {
    // Positive within a run.
    let margin_at = |k: f64| direction * mode.frequency(k).slope - least;

    let mut runs = Vec::new();
    let mut run = Vec::new();
    let mut last: Option<(f64, f64)> = None;
    for k in mode.scan() {
        let margin = margin_at(k);
        if let Some((last_k, last_margin)) = last
            && (margin > 0.0) != (last_margin > 0.0)
        {
            run.push(find_root(margin_at, (last_k, last_margin), (k, margin), 0.0));
        }

        if margin > 0.0 {
            run.push(k);
        } else if margin <= 0.0 && !run.is_empty() {
            runs.push(take(&mut run));
        }
        last = Some((k, margin));
    }
    runs.push(run);
    runs
}

/// A run's points in order of frequency, unless it is empty or a sliver.
fn knots(mode: &InterpolatedMode, run: &[f64]) -> Option<Vec<Point>> {
    let mut knots: Vec<Point> =
        run.iter().map(|&k| Point { omega: mode.frequency(k).omega, k }).collect();
    knots.sort_by(|a, b| a.omega.total_cmp(&b.omega));
    knots.dedup_by_key(|knot| knot.omega);

    let [first, .., last] = knots[..] else { return None };
    let is_sliver = (last.k / first.k - 1.0).abs() < SLIVER;
    (!is_sliver).then_some(knots)
}

/// What lies between two knots, which is within one step of the mode.
struct Span {
    step: usize,
    /// The least and the greatest k.
    bounds: (f64, f64),
    /// One over the rise in ω.
    inverse_rise: f64,
    /// A guess at k, as a cubic in the fraction of that rise.
    guess: [f64; 4],
}

impl Span {
    fn new(mode: &InterpolatedMode, [a, b]: [Point; 2]) -> Self {
        let step = mode.index_at(0.5 * (a.k + b.k));
        let rise = b.omega - a.omega;
        let run = b.k - a.k;

        // Hermite's cubic, with slopes that keep it monotonic beside a turning point.
        let [first, last] = [a, b].map(|end| {
            let lean = rise / (run * mode.step(step).frequency(end.k).slope);
            run * lean.abs().min(STEEPEST_GUESS)
        });
        Self {
            step,
            bounds: (a.k.min(b.k), a.k.max(b.k)),
            inverse_rise: rise.recip(),
            guess: [a.k, first, 3.0 * run - 2.0 * first - last, first + last - 2.0 * run],
        }
    }
}

/// A part of a mode on which ω is monotonic.
struct Part {
    mode: Arc<InterpolatedMode>,
    /// The knots' frequencies, rising, and the spans between them.
    omegas: Arc<[f64]>,
    spans: Arc<[Span]>,
    /// The sign of dω/dk.
    direction: f64,
    heading: Option<Heading>,
}

impl Part {
    /// The step that holds a frequency, and the positive wavenumber there, by Newton's method.
    fn solve(&self, omega: f64) -> (&Step, f64) {
        let index = self.omegas[1..self.spans.len()].partition_point(|&knot| knot <= omega);
        let Span { step, bounds: (low, high), inverse_rise, guess } = self.spans[index];
        let step = self.mode.step(step);

        let fraction = ((omega - self.omegas[index]) * inverse_rise).clamp(0.0, 1.0);
        let mut k = horner(&guess, fraction);
        for _ in 0..MOST_ITERATIONS {
            let here = step.frequency(k);
            let before = k;
            k = (k - (here.omega - omega) / here.slope).max(low).min(high);
            if (k - before).abs() < LAST_STEP * (high - low) {
                break;
            }
        }
        (step, k)
    }
}

impl Branch for Part {
    fn band(&self) -> Band {
        Band::new(self.omegas[0], self.omegas[self.spans.len()])
    }

    fn wavenumber(&self, omega: f64) -> Wavenumber {
        let (step, k) = self.solve(omega);
        let Frequency { slope, curvature, .. } = step.frequency(k);

        // The derivatives of an inverse: k′ = 1/ω′ and k″ = −ω″/ω′³.
        let slowness = slope.abs().recip();
        Wavenumber { k: self.direction * k, slowness, curvature: -curvature * slowness.powi(3) }
    }

    fn amplitude(&self, omega: f64) -> Complex64 {
        let (step, k) = self.solve(omega);

        // A backward wave's wavevector opposes its heading, and its fronts curve the other way.
        let is_backward = self.direction < 0.0;
        let points_behind = (self.heading == Some(Heading::Behind)) != is_backward;
        let turn = if is_backward { -Complex64::I } else { Complex64::ONE };
        match step.excitation(k, points_behind) {
            Some(excitation) => excitation * turn / step.frequency(k).slope.abs(),
            None => Complex64::ONE,
        }
    }

    /// ω/(2Q |dω/dk|).
    fn decay(&self, omega: f64) -> f64 {
        let (step, k) = self.solve(omega);
        0.5 * omega * step.inverse_q(k) / step.frequency(k).slope.abs()
    }

    fn scan_frequencies(&self) -> Vec<f64> {
        self.omegas.to_vec()
    }

    fn joints(&self) -> Vec<f64> {
        let inner = self.spans.array_windows().zip(&self.omegas[1..]);
        inner.filter(|([below, above], _)| below.step != above.step).map(|(_, &at)| at).collect()
    }

    fn heading(&self) -> Option<Heading> {
        self.heading
    }
}
