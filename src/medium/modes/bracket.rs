//! Locates the place on a line in the (ω, k) plane where the count of modes steps.

use super::secular::Secular;

/// Iteration stops at a step this small, relative. Convergence is faster than linear, so the
/// error is far smaller still.
const LAST_STEP: f64 = 2e-9;
/// A small step means nothing unless the last two points are this close, relative,
const CLOSE: f64 = 1e-3;
/// and the function has fallen between them to this fraction.
const CONVERGING: f64 = 0.01;
/// Two places this close, relative, differ only by rounding error.
const RESOLUTION: f64 = 1e-14;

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

/// Two samples on either side of the curve `order`.
struct Bracket {
    order: usize,
    /// Its count is `order` or less.
    under: Sample,
    /// Its count is more.
    over: Sample,
}

impl Bracket {
    #[inline]
    fn narrow(&mut self, sample: Sample) {
        if sample.count() > self.order {
            self.over = sample;
        } else {
            self.under = sample;
        }
    }

    #[inline]
    fn is_point(&self) -> bool {
        (self.under.at - self.over.at).abs() <= RESOLUTION * self.under.at
    }

    /// Whether it holds no other curve, and is narrow enough to interpolate in.
    #[inline]
    fn is_isolated(&self) -> bool {
        self.under.count() >= self.order
            && self.over.count() <= self.order + 1
            && (0.5..2.0).contains(&(self.under.at / self.over.at))
    }

    #[inline]
    fn contains(&self, at: f64) -> bool {
        (at - self.under.at) * (at - self.over.at) <= 0.0
    }

    #[inline]
    fn ends_at(&self, at: f64) -> bool {
        at == self.under.at || at == self.over.at
    }
}

/// The secular function `f` at the place `x`.
#[derive(Clone, Copy)]
struct Iterate {
    x: f64,
    f: f64,
}

impl Iterate {
    #[inline]
    fn new(sample: Sample, exponent: i32) -> Self {
        Self { x: sample.at, f: sample.secular.value(exponent) }
    }
}

/// What a search does next.
#[derive(Clone, Copy)]
pub enum Next {
    Try(f64),
    Found(f64),
}

/// The last three samples in an isolated bracket.
struct Iterates {
    /// Their values are over two to this power.
    exponent: i32,
    oldest: Option<Iterate>,
    older: Iterate,
    newest: Iterate,
    last_step: f64,
    step_before_last: f64,
}

impl Iterates {
    #[inline]
    fn new(bracket: &Bracket) -> Self {
        let exponent = bracket.under.secular.exponent;
        Self {
            exponent,
            oldest: None,
            older: Iterate::new(bracket.under, exponent),
            newest: Iterate::new(bracket.over, exponent),
            last_step: f64::INFINITY,
            step_before_last: f64::INFINITY,
        }
    }

    /// By interpolation where it is safe, and else bisection.
    #[inline]
    fn next(&mut self, bracket: &Bracket) -> Next {
        let Self { oldest, older, newest, .. } = *self;
        let estimate = interpolate(oldest, older, newest);
        let step = (estimate - newest.x).abs();
        let is_inside = bracket.contains(estimate);
        let is_closing = (newest.x - older.x).abs() < CLOSE * estimate
            && newest.f.abs() < CONVERGING * older.f.abs();
        if is_inside && is_closing && oldest.is_some() && step < LAST_STEP * estimate {
            return Next::Found(estimate);
        }

        // Brent's (1973) rule: interpolation must at least halve its step every other time.
        let is_safe = is_inside && step < 0.5 * self.step_before_last && !bracket.ends_at(estimate);
        let at = if is_safe { estimate } else { 0.5 * (bracket.under.at + bracket.over.at) };
        self.step_before_last = self.last_step;
        self.last_step = if is_safe { step } else { (at - bracket.under.at).abs() };
        Next::Try(at)
    }
}

/// A bracket that closes on its curve, one sample at a time.
pub struct Closing {
    bracket: Bracket,
    /// Once the bracket is isolated.
    iterates: Option<Iterates>,
}

impl Closing {
    /// The count is `order` or less at `under`, and more at `over`.
    #[inline]
    pub fn new(order: usize, under: Sample, over: Sample) -> Self {
        Self { bracket: Bracket { order, under, over }, iterates: None }
    }

    #[inline]
    pub fn next(&mut self) -> Next {
        let bracket = &self.bracket;
        if bracket.is_point() {
            // That may be twins, closer than rounding error.
            return Next::Found(bracket.under.at);
        }
        match &mut self.iterates {
            Some(iterates) => iterates.next(bracket),
            None if bracket.is_isolated() => {
                self.iterates.insert(Iterates::new(bracket)).next(bracket)
            }
            None => Next::Try((bracket.under.at * bracket.over.at).sqrt()),
        }
    }

    /// Takes the sample that [`Self::next`] asked for.
    #[inline]
    pub fn take(&mut self, sample: Sample) {
        self.bracket.narrow(sample);
        if let Some(iterates) = &mut self.iterates {
            iterates.oldest = Some(iterates.older);
            iterates.older = iterates.newest;
            iterates.newest = Iterate::new(sample, iterates.exponent);
        }
    }
}

/// A straight line, along which a positive number runs.
pub struct Line<F> {
    secular: F,
}

impl<F: Fn(f64) -> Secular> Line<F> {
    pub fn new(secular: F) -> Self {
        Self { secular }
    }

    pub fn sample(&self, at: f64) -> Sample {
        Sample { at, secular: (self.secular)(at) }
    }

    /// Where the count passes from `order` or less, at `under`, to more, at `over`.
    pub fn crossing(&self, order: usize, under: Sample, over: Sample) -> f64 {
        let mut closing = Closing::new(order, under, over);
        loop {
            match closing.next() {
                Next::Try(at) => closing.take(self.sample(at)),
                Next::Found(at) => return at,
            }
        }
    }

    /// Gives `take` every crossing between two samples, in order from `from`, with its order,
    /// until `take` returns false. It assumes that the count is monotonic between them.
    ///
    /// Returns whether `take` still wants more.
    pub fn crossings(
        &self,
        from: Sample,
        to: Sample,
        take: &mut impl FnMut(f64, usize) -> bool,
    ) -> bool {
        let (under, over) = if from.count() < to.count() { (from, to) } else { (to, from) };
        let mut orders = under.count()..over.count();
        if orders.len() > 1 && (from.at - to.at).abs() > RESOLUTION * from.at {
            let middle = self.sample((from.at * to.at).sqrt());
            return self.crossings(from, middle, take) && self.crossings(middle, to, take);
        }
        orders.all(|order| take(self.crossing(order, under, over), order))
    }
}

/// The zero of the line through two points, or of the parabola x(f) through three, in Newton's
/// form.
fn interpolate(oldest: Option<Iterate>, older: Iterate, newest: Iterate) -> f64 {
    let slope = (newest.x - older.x) / (newest.f - older.f);
    let curvature = oldest.map_or(0.0, |oldest| {
        let older_slope = (older.x - oldest.x) / (older.f - oldest.f);
        (slope - older_slope) / (newest.f - oldest.f)
    });
    newest.x - newest.f * (slope - older.f * curvature)
}
