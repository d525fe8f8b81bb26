//! Follows the curves ωₙ(k), which are single-valued even where a mode runs backward.

use super::bracket::{Line, extrapolate};
use super::{Point, Waveguide};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::{find_root, geomspace, linspace};
use crate::data::band::Band;
use rayon::prelude::*;
use std::f64::consts::TAU;

pub const MOST_MODES: usize = 2000;
/// Bounds modes² × layers, which the time for tracing grows with: about two minutes.
pub const MOST_WORK: f64 = 1e8;
/// A step along a curve lengthens k by at most this fraction.
const LONGEST_STEP: f64 = 0.3;
/// A step whose slope is under this fraction of its neighbour's may hide a fold, and is halved,
const SUSPECT_SLOPE: f64 = 0.4;
/// down to this fraction of k.
const SHORTEST_STEP: f64 = 1e-3;

/// Refuses a search that would take hours, or that rounding error would defeat.
pub fn check_work(
    guide: &dyn Waveguide,
    band: Band,
    most: usize,
    frequencies: usize,
) -> Result<()> {
    if band.low < guide.lowest_frequency() {
        refuse!(
            "below {} Hz the waves are too long for so thin a body to be solved accurately; raise the frequencies, or check the units",
            brief(guide.lowest_frequency() / TAU)
        );
    }
    let highest = band.high;

    let all = guide.secular(highest, highest / guide.ceiling()).count;
    let modes = all.min(most) as f64;
    if modes > MOST_MODES as f64
        || (modes + 0.1 * frequencies as f64) * modes * guide.size() as f64 > MOST_WORK
    {
        refuse!(
            "there are {all} modes at {} Hz, too many to solve in {} layers; ask for fewer modes or lower frequencies",
            brief(highest / TAU),
            guide.size()
        );
    }
    Ok(())
}

/// A stretch of wavenumbers over which a mode is trapped.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub order: usize,
    pub from: f64,
    /// Infinite if the mode is still trapped at the top of the band.
    pub to: f64,
    /// Whether `from` is a cut-off, and not just where the search began.
    pub cut_off: bool,
}

/// Where the first `most` modes cross the ceiling within `band`, as stretches between crossings.
pub fn stretches(guide: &dyn Waveguide, band: Band, most: usize) -> Vec<Stretch> {
    let ceiling = guide.ceiling();
    let line = Line(|k| guide.secular(k * ceiling, k));
    let (low, high) = (band.low / ceiling, band.high / ceiling);
    // Only a mode that leaves and comes back between two steps escapes this scan.
    let steps =
        geomspace(low, high, 2 + (2.0 * (high / low).ln()) as usize).chain(linspace(low, high, 12));
    let mut steps: Vec<f64> = steps.collect();
    steps.sort_by(f64::total_cmp);
    steps.dedup();

    let mut from = line.sample(low);
    let open = |order, from, cut_off| Stretch { order, from, to: f64::INFINITY, cut_off };
    let mut found: Vec<Stretch> =
        (0..from.count().min(most)).map(|order| open(order, low, false)).collect();
    for to in steps[1..].iter().map(|&k| line.sample(k)) {
        if from.count().min(to.count()) < most {
            line.crossings(from, to, &mut |k, order| {
                match found
                    .iter_mut()
                    .rfind(|each| each.order == order)
                    .filter(|each| each.to.is_infinite())
                {
                    Some(stretch) => stretch.to = k,
                    None if order < most => found.push(open(order, k, true)),
                    None => return to.count() < from.count(),
                }
                true
            });
        }
        from = to;
    }
    found.sort_by_key(|stretch| stretch.order);
    found
}

/// The point of curve `order` at `k`, from a guess at its phase velocity and the guess's relative
/// doubt. Where the mode is not trapped, the point on the ceiling.
pub fn point_at(
    guide: &dyn Waveguide,
    order: usize,
    k: f64,
    (velocity, mut doubt): (f64, f64),
) -> Point {
    let (line, top) = (Line(|omega| guide.secular(omega, k)), k * guide.ceiling());
    let mut near = line.sample((velocity * k).min(top));
    loop {
        let rising = near.count() <= order;
        if (rising && near.at >= top) || near.at < 1e-12 * top {
            return Point { omega: near.at, k };
        }
        let far = line.sample(if rising {
            (near.at * (1.0 + doubt)).min(top)
        } else {
            near.at / (1.0 + doubt)
        });
        match (rising, far.count() > order) {
            (true, true) => return Point { omega: line.crossing(order, near, far), k },
            (false, false) => return Point { omega: line.crossing(order, far, near), k },
            _ => (near, doubt) = (far, (4.0 * doubt).min(2.0)),
        }
    }
}

/// How far past the band a curve is followed, in case it turns back into it. Folds are
/// shallower than the spacing of the modes.
pub fn with_margin(band: Band, order: usize) -> Band {
    Band::new(band.low, band.high * (1.0 + 0.5 / (1.0 + 0.5 * order as f64).max(1.25)))
}

/// Points along a stretch until it has left `band` for good, close enough to show its folds.
pub fn follow(guide: &dyn Waveguide, stretch: Stretch, band: Band) -> Vec<Point> {
    let Stretch { order, from, to, cut_off } = stretch;
    let first = match cut_off {
        true => Point { omega: from * guide.ceiling(), k: from },
        false => point_at(guide, order, from, (guide.ceiling(), 0.05)),
    };
    let (mut points, mut velocities) = (vec![first], vec![(from, first.omega / from)]);
    let (top, mut slope) =
        (with_margin(band, order).high, (first.omega / from).min(10.0 * guide.slowest()));
    while let Some(&last) = points.last().filter(|last| last.k < to && last.omega < top) {
        // Higher modes lie closer together, and bend on that finer scale.
        let rise = (last.omega / (1.0 + order as f64)).max(0.5 * (band.low - last.omega));
        let k = (last.k + (LONGEST_STEP * last.k).min(0.7 * rise / slope)).min(to);
        let point = match k == to {
            true => Point { omega: k * guide.ceiling(), k },
            false => point_at(
                guide,
                order,
                k,
                extrapolate(&velocities, k).unwrap_or((guide.ceiling(), 0.1)),
            ),
        };
        slope = ((point.omega - last.omega) / (k - last.k)).abs().max(0.5 * slope);
        velocities.push((k, point.omega / k));
        points.push(point);
    }
    while guide.can_fold()
        && let Some(finer) = halve_suspects(guide, order, &points)
    {
        points = finer;
    }
    points
}

/// The curve with a point added in each suspiciously flat step, if it has any.
fn halve_suspects(guide: &dyn Waveguide, order: usize, points: &[Point]) -> Option<Vec<Point>> {
    let slopes: Vec<f64> = points
        .windows(2)
        .map(|pair| (pair[1].omega - pair[0].omega) / (pair[1].k - pair[0].k))
        .collect();
    let mut finer = vec![points[0]];
    for (step, pair) in points.windows(2).enumerate() {
        let around = &slopes[step.saturating_sub(1)..(step + 2).min(slopes.len())];
        let steepest = around.iter().fold(0.0, |steepest: f64, slope| steepest.max(slope.abs()));
        let (width, k) = (pair[1].k - pair[0].k, 0.5 * (pair[0].k + pair[1].k));
        // A fold that already shows needs no more points, and rounding error is no fold.
        let hidden = around.iter().all(|slope| slope * slopes[step] > 0.0)
            && steepest * width > 1e-9 * pair[0].omega;
        if hidden && slopes[step].abs() < SUSPECT_SLOPE * steepest && width > SHORTEST_STEP * k {
            finer.push(point_at(guide, order, k, between(pair[0], pair[1], k)));
        }
        finer.push(pair[1]);
    }
    (finer.len() > points.len()).then_some(finer)
}

/// A guess for [`point_at`] from two points of the curve.
fn between(a: Point, b: Point, k: f64) -> (f64, f64) {
    let omega = a.omega + (b.omega - a.omega) * (k - a.k) / (b.k - a.k);
    (omega / k, (0.1 * (b.omega / a.omega - 1.0).abs()).max(1e-5))
}

/// The wavenumbers, rising, at which any of the first `most` curves turns in or near `band`.
pub fn turning_wavenumbers(guide: &dyn Waveguide, band: Band, most: usize) -> Vec<f64> {
    let of_stretch = |stretch: &Stretch| {
        let points = follow(guide, *stretch, band);
        let turn = |three: &[Point]| {
            let [a, b, c] = [three[0], three[1], three[2]];
            let slope = guide.group_velocity(b);
            let other = if slope * (b.omega - a.omega) > 0.0 { c } else { a };
            let other_slope = guide.group_velocity(other);
            if slope * other_slope >= 0.0 {
                return b.k;
            }
            let slope_at =
                |k| guide.group_velocity(point_at(guide, stretch.order, k, between(b, other, k)));
            find_root(slope_at, (b.k, slope), (other.k, other_slope), 1e-7 * b.k)
        };
        let turning = points.windows(3).filter(|three| {
            (three[1].omega - three[0].omega) * (three[2].omega - three[1].omega) < 0.0
        });
        turning.map(turn).collect::<Vec<f64>>()
    };
    let stretches = reaching(guide, band, most);
    let mut turns: Vec<f64> = match stretches.len() * guide.size() {
        ..64 => stretches.iter().flat_map(of_stretch).collect(),
        _ => stretches.par_iter().flat_map_iter(of_stretch).collect(),
    };
    turns.sort_by(f64::total_cmp);
    turns
}

/// The stretches that may reach into `band`, those that are cut off a little above it included.
pub fn reaching(guide: &dyn Waveguide, band: Band, most: usize) -> Vec<Stretch> {
    let present = guide.secular(band.high, band.high / guide.ceiling()).count;
    stretches(guide, with_margin(band, present), most)
}
