//! Locates the place on a line in the (ω, k) plane where the count of modes steps.

use super::Secular;

/// Iteration stops at a step this small, relative. Convergence is faster than linear, so the
/// error is far smaller still.
const LAST_STEP: f64 = 2e-9;

/// The response at the place `at` on a line.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub at: f64,
    pub secular: Secular,
}

impl Sample {
    pub fn count(&self) -> usize {
        self.secular.count
    }
}

/// A straight line, along which a positive number runs.
pub struct Line<F>(pub F);

impl<F: Fn(f64) -> Secular> Line<F> {
    pub fn sample(&self, at: f64) -> Sample {
        Sample { at, secular: self.0(at) }
    }

    /// Where the count passes from `order` or less, at `under`, to more, at `over`.
    pub fn crossing(&self, order: usize, mut under: Sample, mut over: Sample) -> f64 {
        let narrow = |under: &mut Sample, over: &mut Sample, at: f64| {
            let sample = self.sample(at);
            *if sample.count() > order { over } else { under } = sample;
            sample
        };
        let is_point = |a: &Sample, b: &Sample| (a.at - b.at).abs() <= 1e-14 * a.at;
        while under.count() < order
            || over.count() > order + 1
            || !(0.5..2.0).contains(&(under.at / over.at))
        {
            if is_point(&under, &over) {
                // Twins closer than rounding error.
                return under.at;
            }
            let middle = (under.at * over.at).sqrt();
            narrow(&mut under, &mut over, middle);
        }

        let exponent = under.secular.exponent;
        let point = |sample: &Sample| (sample.at, sample.secular.value(exponent));
        let (mut oldest, mut older, mut newest) = (None, point(&under), point(&over));
        let mut steps = [f64::INFINITY; 2];
        while !is_point(&under, &over) {
            let estimate = interpolate(oldest, older, newest);
            let (inside, step) =
                ((estimate - under.at) * (estimate - over.at) <= 0.0, (estimate - newest.0).abs());
            // A small step means nothing unless the points that gave it are close, and converging.
            let closing = (newest.0 - older.0).abs() < 1e-3 * estimate
                && newest.1.abs() < 0.01 * older.1.abs();
            if inside && closing && oldest.is_some() && step < LAST_STEP * estimate {
                return estimate;
            }
            // Brent's rule: interpolation must at least halve its step every other time.
            let trusted =
                inside && step < 0.5 * steps[0] && estimate != under.at && estimate != over.at;
            let at = if trusted { estimate } else { 0.5 * (under.at + over.at) };
            steps = [steps[1], if trusted { step } else { (at - under.at).abs() }];
            (oldest, older, newest) =
                (Some(older), newest, point(&narrow(&mut under, &mut over, at)));
        }
        under.at
    }

    /// Every crossing between two samples, in order from `from`, with its order, until `take`
    /// returns false. It assumes that the count is monotonic between them.
    pub fn crossings(
        &self,
        from: Sample,
        to: Sample,
        take: &mut impl FnMut(f64, usize) -> bool,
    ) -> bool {
        let (under, over) = if from.count() < to.count() { (from, to) } else { (to, from) };
        let orders = under.count()..over.count();
        if orders.len() > 1 && (from.at - to.at).abs() > 1e-14 * from.at {
            let middle = self.sample((from.at * to.at).sqrt());
            return self.crossings(from, middle, take) && self.crossings(middle, to, take);
        }
        orders.into_iter().all(|order| take(self.crossing(order, under, over), order))
    }
}

/// The zero of the line through two points (x, f), or of the inverse parabola through three.
fn interpolate(oldest: Option<(f64, f64)>, (x1, f1): (f64, f64), (x2, f2): (f64, f64)) -> f64 {
    let slope = (x2 - x1) / (f2 - f1);
    let curvature = oldest.map_or(0.0, |(x0, f0)| (slope - (x1 - x0) / (f1 - f0)) / (f2 - f0));
    x2 - f2 * (slope - f1 * curvature)
}

/// A guess at the next value of a smooth function, and how far off it may be.
///
/// `history` holds its last few points (x, y), oldest first.
pub fn extrapolate(history: &[(f64, f64)], x: f64) -> Option<(f64, f64)> {
    let slope = |a: (f64, f64), b: (f64, f64)| (b.1 - a.1) / (b.0 - a.0);
    let (guess, doubt) = match *history {
        [] => return None,
        [only] => (only.1, 0.3 * only.1 * (x / only.0 - 1.0)),
        [a, b] => (b.1 + slope(a, b) * (x - b.0), 0.5 * slope(a, b) * (x - b.0)),
        [.., a, b, c] => {
            let bend = (slope(b, c) - slope(a, b)) / (c.0 - a.0) * (x - b.0) * (x - c.0);
            (c.1 + slope(b, c) * (x - c.0) + bend, bend)
        }
    };
    let last = history[history.len() - 1].1;
    guess
        .is_finite()
        .then(|| (guess.clamp(0.6 * last, 1.6 * last), (doubt / last).abs().clamp(1e-6, 0.2)))
}
