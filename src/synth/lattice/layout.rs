//! Which receivers are interpolated, and where their knots lie. The whole scene fixes both.

use super::ruler::{Ripple, Ruler};
use super::stencil::{BEFORE, CLEARANCE, Place, TAPS};
use crate::base::cost::{Cost, Task};
use crate::base::numeric::first_where;
use crate::base::numeric::simd::LANES;
use crate::data::geometry::{Distances, Geometry};
use crate::data::tile::TILE_CELLS;
use std::ops::Range;

/// The residual that a stencil may have, unless a scene asks for less. The error between knots is
/// then about 2e-5 of a trace's peak.
pub const ALLOWED_RESIDUAL: f32 = 5e-4;
/// Knots serve only where there are this many receivers to each. With fewer, the chance that a
/// stencil fails its check outweighs the gain.
const LEAST_OVERSAMPLING: f64 = 1.5;
/// The knots that are held at a time take a tile's memory, and must be at least this many.
const LEAST_HELD: usize = 2 * TAPS;

/// How a section varies with distance.
pub struct Smoothness<R> {
    pub ripples: R,
    /// The distances between which the field is not singular, m.
    pub bounds: [f64; 2],
    /// The greatest residual of a stencil that may be used, over the peak of its trace.
    pub allowed: f32,
}

/// Consecutive receivers on one side of the source.
#[derive(Clone, Debug)]
pub struct Arm {
    pub receivers: Range<usize>,
    /// The numbers of their knots, which rise with those of the receivers.
    pub knots: Range<usize>,
    /// The sign of their distances.
    side: f64,
    /// 1 if they lead away from the source, and −1 if toward it.
    direction: f64,
    /// The ruler's count at the first knot, times the direction. It is a whole number.
    origin: f64,
}

#[derive(Clone, Debug)]
pub struct Lattice {
    /// In the order of the receivers. There is at least one.
    pub arms: Vec<Arm>,
    pub allowed: f32,
    ruler: Ruler,
    distances: Distances,
}

impl Lattice {
    /// `None` unless the receivers are in order, and much closer together than the waves need.
    /// `smoothness` is called only if they may be.
    pub fn new<R: Iterator<Item = Ripple>>(
        rows: &Geometry,
        smoothness: impl FnOnce() -> Smoothness<R>,
    ) -> Option<Self> {
        let distances = &rows.distances;
        let last = distances.count().checked_sub(1).filter(|&last| last > TAPS)?;
        let fits = rows.samples >= LANES && TILE_CELLS / rows.samples >= LEAST_HELD;
        if !fits || !is_in_order(distances) {
            return None;
        }

        let Smoothness { ripples, bounds, allowed } = smoothness();
        let ruler = Ruler::new(ripples, allowed.into(), bounds)?;
        let spacing = (distances.get(last) - distances.get(0)) / last as f64;
        let served = ruler.sparser_than(LEAST_OVERSAMPLING * spacing.abs())?;

        let mut lattice = Self { arms: Vec::new(), allowed, ruler, distances: distances.clone() };
        for direction in [-1.0, 1.0] {
            let arm = lattice.arm(direction * spacing.signum(), direction, served);
            lattice.arms.extend(arm);
        }
        (!lattice.arms.is_empty()).then_some(lattice)
    }

    /// The next arm: the receivers on one side from `nearest` to `farthest`, if they are worth it.
    fn arm(&self, side: f64, direction: f64, [nearest, farthest]: [f64; 2]) -> Option<Arm> {
        let size = |receiver: usize| side * self.distances.get(receiver);
        let first_past = |bound: f64| {
            first_where(0..self.distances.count(), |at| direction * (size(at) - bound) > 0.0)
        };
        let ends = [first_past(nearest), first_past(farthest)];
        let receivers = ends[0].min(ends[1])..ends[0].max(ends[1]);
        let last = receivers.clone().next_back()?;

        let whole_count = |receiver: usize| (direction * self.ruler.count(size(receiver))).floor();
        let origin = whole_count(receivers.start) - BEFORE as f64;
        let knots = whole_count(last) - whole_count(receivers.start) + TAPS as f64;
        if LEAST_OVERSAMPLING * knots > receivers.len() as f64 {
            return None;
        }
        let first_knot = self.knots();
        let knots = first_knot..first_knot + knots as usize;
        Some(Arm { receivers, knots, side, direction, origin })
    }

    /// Those of all arms.
    pub(super) fn knots(&self) -> usize {
        self.arms.last().map_or(0, |arm| arm.knots.end)
    }

    /// The receivers of all arms.
    fn receivers(&self) -> usize {
        self.arms.iter().map(|arm| arm.receivers.len()).sum()
    }

    /// The knots that are held at a time, for rows of this many cells.
    pub fn most_held(&self, cells: usize) -> usize {
        self.knots().min(TILE_CELLS / cells)
    }

    /// For a receiver of one of the arms.
    #[inline(always)]
    pub fn place(&self, receiver: usize) -> Place {
        let arm = &self.arms[usize::from(receiver >= self.arms[0].receivers.end)];
        let count = arm.direction * self.ruler.count(self.distances.get(receiver).abs());
        let knot = arm.knots.start + (count.floor() - arm.origin - BEFORE as f64) as usize;
        let share = (count - count.floor()) as f32;
        Place {
            knot: knot.min(arm.knots.end - TAPS),
            share: share.clamp(CLEARANCE, 1.0 - CLEARANCE),
        }
    }

    /// The first of some receivers of one arm whose interval is `knot` or a later one.
    pub fn first_from(&self, knot: usize, receivers: Range<usize>) -> usize {
        first_where(receivers, |receiver| self.place(receiver).knot >= knot)
    }

    /// The distance of one of an arm's knots, m.
    pub fn distance(&self, arm: &Arm, knot: usize) -> f64 {
        let count = arm.origin + (knot - arm.knots.start) as f64;
        arm.side * self.ruler.distance(arm.direction * count)
    }
}

/// What one of these rows costs on average, where a kernel takes `direct` for it.
pub fn mean_cost(direct: Cost, lattice: Option<Lattice>, rows: &Geometry) -> Cost {
    let Some(lattice) = lattice else { return direct };
    let computed = rows.traces() - lattice.receivers() + lattice.knots();
    let row = (Task::Cell.times(1.0) + Task::InterpolatedCell.times(1.0)) * rows.samples as f64;
    // Checking a stencil is as much work as using it.
    let interpolated = lattice.receivers() + lattice.knots();
    (direct * computed as f64 + row * interpolated as f64) * (rows.traces() as f64).recip()
}

fn is_in_order(distances: &Distances) -> bool {
    match distances {
        Distances::Even { .. } => true,
        Distances::Listed(list) => list.is_sorted() || list.iter().rev().is_sorted(),
    }
}
