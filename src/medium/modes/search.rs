//! Every mode at given frequencies.

use super::bracket::{Line, Sample, extrapolate};
use super::trace::{check_work, turning_wavenumbers};
use super::{Point, Waveguide};
use crate::base::error::Result;
use crate::data::band::Band;
use rayon::prelude::*;

/// Frequencies are solved in runs this long, each starting from the last one's answers. Fixed,
/// so that the last digits do not depend on the number of threads.
const RUN: usize = 128;

/// A mode at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub point: Point,
    /// The n of the curve ωₙ(k) that it lies on.
    pub order: usize,
}

/// For each frequency (rad/s, positive, in any order), the `most` slowest modes, slowest first.
pub fn modes_at(guide: &dyn Waveguide, omegas: &[f64], most: usize) -> Result<Vec<Vec<Crossing>>> {
    let (low, high) = crate::base::numeric::extent(omegas.iter().copied());
    if omegas.is_empty() {
        return Ok(Vec::new());
    }
    check_work(guide, Band::new(low, high), most, omegas.len())?;
    let turns = if guide.can_fold() {
        turning_wavenumbers(guide, Band::new(low, high), most)
    } else {
        Vec::new()
    };
    let mut order: Vec<usize> = (0..omegas.len()).collect();
    order.sort_by(|&a, &b| omegas[b].total_cmp(&omegas[a]));
    let solve = |run: &[usize]| {
        let mut follower = Follower::new(guide, &turns, most);
        run.iter().map(|&index| (index, follower.next(omegas[index]).to_vec())).collect::<Vec<_>>()
    };
    let mut solved = if order.len() <= RUN {
        solve(&order)
    } else {
        order.par_chunks(RUN).flat_map_iter(solve).collect()
    };
    solved.sort_by_key(|each| each.0);
    Ok(solved.into_iter().map(|each| each.1).collect())
}

/// Solves one frequency after another, guessing from those before. Guesses only save time:
/// counts decide what is found.
pub struct Follower<'a> {
    guide: &'a dyn Waveguide,
    /// The wavenumbers at which some curve turns.
    turns: &'a [f64],
    most: usize,
    /// The last few (ω, k/ω) of each mode.
    histories: Vec<Vec<(f64, f64)>>,
    found: Vec<Crossing>,
}

impl<'a> Follower<'a> {
    pub fn new(guide: &'a dyn Waveguide, turns: &'a [f64], most: usize) -> Self {
        Self { guide, turns, most, histories: Vec::new(), found: Vec::new() }
    }

    pub fn next(&mut self, omega: f64) -> &[Crossing] {
        let Self { guide, turns, most, histories, found } = self;
        let (line, least) = (Line(|k| guide.secular(omega, k)), omega / guide.ceiling());
        let guess = |mode: usize| {
            let (slowness, doubt) = extrapolate(histories.get(mode)?, omega)?;
            Some((omega * slowness, doubt))
        };

        // Start beyond every turning point, and beyond the slowest mode.
        let turns = &turns[turns.partition_point(|&k| k <= least)..];
        let (first, mut doubt) = guess(0).unwrap_or((1.1 * omega / guide.slowest(), 0.1));
        let mut from = line
            .sample((first * (1.0 + doubt)).max(least).max(turns.last().copied().unwrap_or(0.0)));
        let mut passed: Option<Sample> = None;
        while from.count() > 0 && from.at < 1e9 * first {
            doubt = (4.0 * doubt).min(1.0);
            passed = Some(from);
            from = line.sample(from.at * (1.0 + doubt));
        }

        found.clear();
        let mut stride: f64 = 0.0;
        while found.len() < *most && from.at > least {
            // Step to just before the next mode's guess, then past it in growing strides.
            let stop = turns.iter().rfind(|&&k| k < from.at).copied().unwrap_or(least);
            let aim = match guess(found.len()) {
                Some((k, doubt)) if stride == 0.0 && k * (1.0 + 1.5 * doubt) < from.at => {
                    k * (1.0 + doubt)
                }
                Some((_, doubt)) => {
                    stride = (4.0 * stride).max(2.0 * doubt);
                    from.at / (1.0 + stride)
                }
                None => least,
            };
            let to = passed.take().unwrap_or_else(|| line.sample(aim.max(stop)));
            if to.count() != from.count() {
                stride = 0.0;
            }
            line.crossings(from, to, &mut |k, order| {
                found.push(Crossing { point: Point { omega, k }, order });
                found.len() < *most
            });
            from = to;
        }

        histories.resize(found.len(), Vec::new());
        for (history, crossing) in histories.iter_mut().zip(found.iter()) {
            if history.len() == 3 {
                history.remove(0);
            }
            history.push((omega, crossing.point.k / omega));
        }
        found
    }
}
