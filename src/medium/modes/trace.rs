//! Follows the curves ωₙ(k), which are single-valued even where a mode runs backward.

use super::ceiling::Ceiling;
use super::guess::{Guess, extrapolate};
use super::seek::{Sought, point_at, points_at};
use super::stretch::{Stretch, reaching, with_margin};
use super::{Point, Waveguide};
use crate::base::numeric::find_root;
use crate::data::band::Band;
use rayon::prelude::*;

/// A curve that is trapped from the start is sought from the ceiling, with this doubt,
const FIRST_DOUBT: f64 = 0.05;
/// and a later point with this one, if extrapolation fails.
const BLIND_DOUBT: f64 = 0.1;
/// The slope dω/dk of the first step is taken as at most this multiple of the slowest body wave's
/// velocity, since a plate's modes start at a phase velocity that is all but infinite.
const STEEPEST_START: f64 = 10.0;
/// A step along a curve lengthens k by at most this fraction,
const LONGEST_STEP: f64 = 0.3;
/// and aims to raise ω by at most this fraction of the spacing of the modes.
const GREATEST_RISE: f64 = 0.7;
/// A step whose slope is under this fraction of its neighbour's may hide a fold, and is halved,
const SUSPECT_SLOPE: f64 = 0.4;
/// down to this fraction of k.
const SHORTEST_STEP: f64 = 1e-3;
/// A change in ω under this fraction may be only the error of the roots, and is no fold.
const NOISE: f64 = 1e-9;
/// A guess between two points is in doubt by this fraction of their relative difference in ω,
const DOUBT_OF_CHORD: f64 = 0.1;
/// and by at least this much, since a curve may bend between points of equal ω.
const LEAST_DOUBT_OF_CHORD: f64 = 1e-5;
/// A turning point is found to this fraction of k. ω is stationary there, so it errs by only
/// about the square.
const TURN_TOLERANCE: f64 = 1e-7;
/// Under this many stretches × layers, the work is too little to share among threads.
const LEAST_PARALLEL_WORK: usize = 64;

/// Points along a stretch until it has left `band` for good, close enough to show its folds.
fn follow(guide: &dyn Waveguide, stretch: Stretch, band: Band) -> Vec<Point> {
    let mut march = March::new(guide, stretch, band);
    while let Some(sought) = march.next() {
        march.take(point_at(guide, sought));
    }
    with_folds_shown(guide, stretch.order, march.points)
}

/// [`follow`] for each stretch. They go in step, and so share the waveguide's lanes.
pub fn follow_all(guide: &dyn Waveguide, stretches: &[Stretch], band: Band) -> Vec<Vec<Point>> {
    let mut marches: Vec<March> =
        stretches.iter().map(|&stretch| March::new(guide, stretch, band)).collect();
    loop {
        let (going, sought): (Vec<&mut March>, Vec<Sought>) =
            marches.iter_mut().filter_map(|march| march.next().map(|next| (march, next))).unzip();
        if going.is_empty() {
            break;
        }
        for (march, point) in going.into_iter().zip(points_at(guide, &sought)) {
            march.take(point);
        }
    }
    let finish = |march: March| with_folds_shown(guide, march.stretch.order, march.points);
    marches.into_iter().map(finish).collect()
}

/// A walk along a stretch, each step as long as the slope of the last one allows.
struct March {
    stretch: Stretch,
    /// The band, with the margin for this curve.
    band: Band,
    ceiling: Ceiling,
    points: Vec<Point>,
    /// The (k, phase velocity) of each point.
    velocities: Vec<(f64, f64)>,
    /// The |dω/dk| that the next step counts on, m/s.
    slope: f64,
}

impl March {
    fn new(guide: &dyn Waveguide, stretch: Stretch, band: Band) -> Self {
        let mut march = Self {
            stretch,
            band: with_margin(band, stretch.order),
            ceiling: guide.ceiling(),
            points: Vec::new(),
            velocities: Vec::new(),
            slope: STEEPEST_START * guide.slowest(),
        };
        if stretch.cut_off {
            march.take(march.on_ceiling(stretch.from));
        }
        march
    }

    fn on_ceiling(&self, k: f64) -> Point {
        Point { omega: self.ceiling.frequency(k), k }
    }

    fn guess_of_ceiling(&self, k: f64, doubt: f64) -> Guess {
        Guess { value: self.on_ceiling(k).phase_velocity(), doubt }
    }

    /// The next point to find, unless the walk is over.
    fn next(&mut self) -> Option<Sought> {
        let Stretch { order, from, to, .. } = self.stretch;
        let Some(&last) = self.points.last() else {
            let guess = self.guess_of_ceiling(from, FIRST_DOUBT);
            return Some(Sought { order, k: from, guess });
        };
        if !(last.k < to && last.omega < self.band.high) {
            return None;
        }

        // Higher modes lie closer together, and bend on that finer scale. Far under the band,
        // only the way up to it matters.
        let spacing = last.omega / (1.0 + order as f64);
        let rise = spacing.max(0.5 * (self.band.low - last.omega));
        let k = last.k + (LONGEST_STEP * last.k).min(GREATEST_RISE * rise / self.slope);
        if k >= to {
            self.take(self.on_ceiling(to));
            return None;
        }
        let blind = || self.guess_of_ceiling(k, BLIND_DOUBT);
        Some(Sought { order, k, guess: extrapolate(&self.velocities, k).unwrap_or_else(blind) })
    }

    fn take(&mut self, point: Point) {
        self.slope = match self.points.last() {
            Some(&last) => secant(last, point).abs().max(0.5 * self.slope),
            None => point.phase_velocity().min(self.slope),
        };
        self.velocities.push((point.k, point.phase_velocity()));
        self.points.push(point);
    }
}

/// The curve with points added until none of its steps is suspiciously flat.
fn with_folds_shown(guide: &dyn Waveguide, order: usize, mut points: Vec<Point>) -> Vec<Point> {
    while guide.can_fold() {
        let middles = suspects(order, &points);
        if middles.is_empty() {
            break;
        }
        points.extend(points_at(guide, &middles));
        points.sort_by(|a, b| a.k.total_cmp(&b.k));
    }
    points
}

/// The middle of each suspiciously flat step.
fn suspects(order: usize, points: &[Point]) -> Vec<Sought> {
    let slopes: Vec<f64> = points.windows(2).map(|pair| secant(pair[0], pair[1])).collect();

    let mut middles = Vec::new();
    for (step, &slope) in slopes.iter().enumerate() {
        let start = points[step];
        let end = points[step + 1];
        let width = end.k - start.k;
        let middle = 0.5 * (start.k + end.k);

        let around = &slopes[step.saturating_sub(1)..(step + 2).min(slopes.len())];
        let steepest = around.iter().map(|other| other.abs()).fold(0.0, f64::max);
        // A fold that already shows needs no more points.
        let is_monotonic = around.iter().all(|other| other * slope > 0.0);
        let is_flat = slope.abs() < SUSPECT_SLOPE * steepest;
        let is_resolved = steepest * width > NOISE * start.omega && width > SHORTEST_STEP * middle;

        if is_monotonic && is_flat && is_resolved {
            middles.push(between(order, start, end, middle));
        }
    }
    middles
}

/// Δω/Δk.
fn secant(a: Point, b: Point) -> f64 {
    (b.omega - a.omega) / (b.k - a.k)
}

/// The point at `k`, guessed on the chord between two others of its curve.
fn between(order: usize, a: Point, b: Point, k: f64) -> Sought {
    let omega = a.omega + (b.omega - a.omega) * (k - a.k) / (b.k - a.k);
    let doubt = DOUBT_OF_CHORD * (b.omega / a.omega - 1.0).abs();
    Sought { order, k, guess: Guess { value: omega / k, doubt: doubt.max(LEAST_DOUBT_OF_CHORD) } }
}

/// The wavenumbers, rising, at which any of the first `most` curves turns in or near `band`.
pub fn turning_wavenumbers(guide: &dyn Waveguide, band: Band, most: usize) -> Vec<f64> {
    let stretches = reaching(guide, band, most);
    let of_stretch = |&stretch: &Stretch| turns_along(guide, stretch, band);
    let mut turns: Vec<f64> = if stretches.len() * guide.size() < LEAST_PARALLEL_WORK {
        stretches.iter().flat_map(of_stretch).collect()
    } else {
        stretches.par_iter().flat_map_iter(of_stretch).collect()
    };
    turns.sort_by(f64::total_cmp);
    turns
}

fn turns_along(guide: &dyn Waveguide, stretch: Stretch, band: Band) -> Vec<f64> {
    let mut turns = Vec::new();
    for three in follow(guide, stretch, band).windows(3) {
        let rise_before = three[1].omega - three[0].omega;
        let rise_after = three[2].omega - three[1].omega;
        if rise_before * rise_after < 0.0 {
            turns.push(turn_near(guide, stretch.order, [three[0], three[1], three[2]]));
        }
    }
    turns
}

/// The k at which dω/dk vanishes, among three points of which the middle is the highest or lowest.
fn turn_near(guide: &dyn Waveguide, order: usize, [before, middle, after]: [Point; 3]) -> f64 {
    let slope = guide.group_velocity(middle);
    let is_yet_to_turn = slope * (middle.omega - before.omega) > 0.0;
    let other = if is_yet_to_turn { after } else { before };
    let other_slope = guide.group_velocity(other);
    if slope * other_slope >= 0.0 {
        return middle.k;
    }

    let slope_at = |k| guide.group_velocity(point_at(guide, between(order, middle, other, k)));
    find_root(slope_at, (middle.k, slope), (other.k, other_slope), TURN_TOLERANCE * middle.k)
}
