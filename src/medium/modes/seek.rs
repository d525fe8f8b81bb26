//! Finds the point of a curve ωₙ(k) at a given wavenumber.
//!
//! A search is taken one sample at a time, so that many can share the lanes of a waveguide.

use super::bracket::{Closing, Next, Sample};
use super::ceiling::Ceiling;
use super::guess::{Guess, WIDENING};
use super::secular::Secular;
use super::{Point, Waveguide};

/// A search ends at this fraction of the ceiling's frequency, even if rounding error keeps the
/// count from falling.
const FLOOR: f64 = 1e-12;
/// A step in search of a bracket changes ω by at most this multiple of itself.
const GREATEST_DOUBT: f64 = 2.0;

/// The point of curve `order` at `k`. Where the mode is not trapped, the point on the ceiling.
#[derive(Clone, Copy, Debug)]
pub struct Sought {
    pub order: usize,
    /// rad/m.
    pub k: f64,
    /// At its phase velocity.
    pub guess: Guess,
}

pub fn point_at(guide: &dyn Waveguide, sought: Sought) -> Point {
    let mut search = Search::new(sought, guide.ceiling());
    while !search.take(guide.secular(search.point.omega, sought.k)) {}
    search.point
}

/// [`point_at`] for each, but faster.
pub fn points_at(guide: &dyn Waveguide, sought: &[Sought]) -> Vec<Point> {
    if let &[only] = sought {
        return vec![point_at(guide, only)];
    }
    let ceiling = guide.ceiling();
    let mut searches: Vec<Search> = sought.iter().map(|&each| Search::new(each, ceiling)).collect();
    let mut open: Vec<usize> = (0..searches.len()).collect();
    let mut trials = Vec::with_capacity(open.len());
    let mut seculars = Vec::with_capacity(open.len());

    while !open.is_empty() {
        trials.clear();
        trials.extend(open.iter().map(|&index| searches[index].point));
        guide.add_seculars(&trials, &mut seculars);
        let mut answers = seculars.drain(..);
        open.retain(|&index| answers.next().is_some_and(|answer| !searches[index].take(answer)));
    }
    searches.iter().map(|search| search.point).collect()
}

struct Search {
    order: usize,
    /// The next to sample, or at the end the answer.
    point: Point,
    /// The ceiling's frequency, rad/s.
    top: f64,
    /// The next step in search of a bracket, relative.
    doubt: f64,
    /// The last sample of that search.
    near: Option<Sample>,
    /// Once there is a bracket.
    closing: Option<Closing>,
}

impl Search {
    fn new(Sought { order, k, guess }: Sought, ceiling: Ceiling) -> Self {
        let top = ceiling.frequency(k);
        let point = Point { omega: (guess.value * k).min(top), k };
        Self { order, point, top, doubt: guess.doubt, near: None, closing: None }
    }

    /// Takes the response at its point, and moves that on. Returns whether it is the answer.
    #[inline]
    fn take(&mut self, secular: Secular) -> bool {
        let sample = Sample { at: self.point.omega, secular };
        let next = match &mut self.closing {
            Some(closing) => {
                closing.take(sample);
                closing.next()
            }
            None => self.widen(sample),
        };
        let (Next::Try(omega) | Next::Found(omega)) = next;
        self.point.omega = omega;
        matches!(next, Next::Found(_))
    }

    /// Steps toward the curve, each time farther, until two samples lie on either side of it.
    fn widen(&mut self, sample: Sample) -> Next {
        let is_under = sample.count() <= self.order;
        if let Some(near) = self.near {
            if (near.count() <= self.order) != is_under {
                let (under, over) = if is_under { (sample, near) } else { (near, sample) };
                return self.closing.insert(Closing::new(self.order, under, over)).next();
            }
            self.doubt = (WIDENING * self.doubt).min(GREATEST_DOUBT);
        }

        self.near = Some(sample);
        if (is_under && sample.at >= self.top) || sample.at < FLOOR * self.top {
            return Next::Found(sample.at);
        }
        let factor = 1.0 + self.doubt;
        Next::Try(if is_under { (sample.at * factor).min(self.top) } else { sample.at / factor })
    }
}
