//! Follows the curves ωₙ(k), which are single-valued even where a mode runs backward.

use super::bracket::Line;
use super::guess::{Guess, WIDENING, extrapolate};
use super::stretch::{Stretch, reaching, with_margin};
use super::{Point, Waveguide};
use crate::base::numeric::find_root;
use crate::data::band::Band;
use rayon::prelude::*;

/// A search for a point ends at this fraction of the ceiling's frequency, even if rounding error
/// keeps the count from falling.
const FLOOR: f64 = 1e-12;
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

/// The point of curve `order` at `k`, from a guess at its phase velocity. Where the mode is not
/// trapped, the point on the ceiling.
pub fn point_at(guide: &dyn Waveguide, order: usize, k: f64, velocity: Guess) -> Point {
    let line = Line::new(|omega| guide.secular(omega, k));
    let top = k * guide.ceiling();
    let mut doubt = velocity.doubt;
    let mut near = line.sample((velocity.value * k).min(top));

    loop {
        let is_under = near.count() <= order;
        if (is_under && near.at >= top) || near.at < FLOOR * top {
            return Point { omega: near.at, k };
        }

        let factor = 1.0 + doubt;
        let far =
            line.sample(if is_under { (near.at * factor).min(top) } else { near.at / factor });
        if is_under && far.count() > order {
            return Point { omega: line.crossing(order, near, far), k };
        }
        if !is_under && far.count() <= order {
            return Point { omega: line.crossing(order, far, near), k };
        }

        near = far;
        doubt = (WIDENING * doubt).min(2.0);
    }
}

/// Points along a stretch until it has left `band` for good, close enough to show its folds.
pub fn follow(guide: &dyn Waveguide, stretch: Stretch, band: Band) -> Vec<Point> {
    let mut points = march(guide, stretch, band);
    while guide.can_fold()
        && let Some(finer) = halve_suspects(guide, stretch.order, &points)
    {
        points = finer;
    }
    points
}

/// Points along a stretch, each step as long as the slope of the last one allows.
fn march(guide: &dyn Waveguide, stretch: Stretch, band: Band) -> Vec<Point> {
    let Stretch { order, from, to, cut_off } = stretch;
    let ceiling = guide.ceiling();
    let top = with_margin(band, order).high;

    let mut last = if cut_off {
        Point { omega: from * ceiling, k: from }
    } else {
        point_at(guide, order, from, Guess { value: ceiling, doubt: FIRST_DOUBT })
    };
    let mut points = vec![last];
    let mut velocities = vec![(last.k, last.phase_velocity())];
    let mut slope = last.phase_velocity().min(STEEPEST_START * guide.slowest());

    while last.k < to && last.omega < top {
        // Higher modes lie closer together, and bend on that finer scale. Far under the band,
        // only the way up to it matters.
        let spacing = last.omega / (1.0 + order as f64);
        let rise = spacing.max(0.5 * (band.low - last.omega));
        let k = (last.k + (LONGEST_STEP * last.k).min(GREATEST_RISE * rise / slope)).min(to);

        let point = if k == to {
            Point { omega: k * ceiling, k }
        } else {
            let blind = Guess { value: ceiling, doubt: BLIND_DOUBT };
            point_at(guide, order, k, extrapolate(&velocities, k).unwrap_or(blind))
        };

        slope = secant(last, point).abs().max(0.5 * slope);
        velocities.push((k, point.phase_velocity()));
        points.push(point);
        last = point;
    }
    points
}

/// The curve with a point added in each suspiciously flat step, if it has any.
fn halve_suspects(guide: &dyn Waveguide, order: usize, points: &[Point]) -> Option<Vec<Point>> {
    let slopes: Vec<f64> = points.windows(2).map(|pair| secant(pair[0], pair[1])).collect();

    let mut finer = vec![points[0]];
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
            finer.push(point_at(guide, order, middle, between(start, end, middle)));
        }
        finer.push(end);
    }
    (finer.len() > points.len()).then_some(finer)
}

/// Δω/Δk.
fn secant(a: Point, b: Point) -> f64 {
    (b.omega - a.omega) / (b.k - a.k)
}

/// A guess for [`point_at`], on the chord between two points of the curve.
fn between(a: Point, b: Point, k: f64) -> Guess {
    let omega = a.omega + (b.omega - a.omega) * (k - a.k) / (b.k - a.k);
    let doubt = DOUBT_OF_CHORD * (b.omega / a.omega - 1.0).abs();
    Guess { value: omega / k, doubt: doubt.max(LEAST_DOUBT_OF_CHORD) }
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

    let slope_at = |k| guide.group_velocity(point_at(guide, order, k, between(middle, other, k)));
    find_root(slope_at, (middle.k, slope), (other.k, other_slope), TURN_TOLERANCE * middle.k)
}
