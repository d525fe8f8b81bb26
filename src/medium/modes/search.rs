//! Every mode at given frequencies.

use super::bracket::{Line, Sample};
use super::guess::{Guess, HISTORY, WIDENING, extrapolate};
use super::secular::Secular;
use super::trace::turning_wavenumbers;
use super::work::check_work;
use super::{Point, Waveguide};
use crate::base::error::Result;
use crate::base::numeric::extent;
use crate::data::band::Band;
use rayon::prelude::*;

/// Frequencies are solved in runs this long, each starting from the last one's answers. Fixed,
/// so that the last digits do not depend on the number of threads.
const RUN: usize = 128;
/// With nothing to go on, the slowest mode's k is guessed as this multiple of the slowest body
/// wave's, which is about that of a Rayleigh wave,
const FIRST_GUESS: f64 = 1.1;
/// with this doubt.
const FIRST_DOUBT: f64 = 0.1;
/// A search for the slowest mode ends at this multiple of its guessed k, even if rounding error
/// keeps the count above zero.
const FARTHEST: f64 = 1e9;
/// A guess more than this many doubts ahead is worth a step that stops just short of it.
const FAR_AHEAD: f64 = 1.5;

/// A mode at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub point: Point,
    /// The n of the curve ωₙ(k) that it lies on.
    pub order: usize,
}

/// For each frequency (rad/s, positive, in any order), the `most` slowest modes, slowest first.
///
/// # Errors
/// As for [`check_work`].
pub fn modes_at(guide: &dyn Waveguide, omegas: &[f64], most: usize) -> Result<Vec<Vec<Crossing>>> {
    if omegas.is_empty() {
        return Ok(Vec::new());
    }
    let (low, high) = extent(omegas.iter().copied());
    let band = Band::new(low, high);
    check_work(guide, band, most, omegas.len())?;
    let turns = if guide.can_fold() { turning_wavenumbers(guide, band, most) } else { Vec::new() };

    let mut falling: Vec<usize> = (0..omegas.len()).collect();
    falling.sort_by(|&a, &b| omegas[b].total_cmp(&omegas[a]));
    let solve = |run: &[usize]| -> Vec<(usize, Vec<Crossing>)> {
        let mut follower = Follower::new(guide, &turns, most);
        run.iter().map(|&index| (index, follower.next(omegas[index]).to_vec())).collect()
    };
    let mut solved = if falling.len() <= RUN {
        solve(&falling)
    } else {
        falling.par_chunks(RUN).flat_map_iter(solve).collect()
    };

    solved.sort_by_key(|&(index, _)| index);
    Ok(solved.into_iter().map(|(_, crossings)| crossings).collect())
}

/// Solves one frequency after another, guessing from those before.
pub struct Follower<'a> {
    guide: &'a dyn Waveguide,
    /// The wavenumbers, rising, at which some curve turns. Between them the count is monotonic.
    turns: &'a [f64],
    most: usize,
    /// The last few (ω, k/ω) of each mode.
    histories: Vec<Vec<(f64, f64)>>,
    found: Vec<Crossing>,
}

/// Where a sweep toward smaller k begins.
struct Start {
    /// Beyond every turning point, and beyond the slowest mode.
    beyond: Sample,
    /// The last sample that fell short of that, which will do for the first step.
    short: Option<Sample>,
}

impl<'a> Follower<'a> {
    pub fn new(guide: &'a dyn Waveguide, turns: &'a [f64], most: usize) -> Self {
        Self { guide, turns, most, histories: Vec::new(), found: Vec::new() }
    }

    /// The modes at a frequency (rad/s), slowest first. It sweeps k down to the ceiling.
    pub fn next(&mut self, omega: f64) -> &[Crossing] {
        let guide = self.guide;
        let line = Line::new(|k| guide.secular(omega, k));
        let least_k = guide.ceiling().wavenumber(omega);
        let turns = &self.turns[self.turns.partition_point(|&k| k <= least_k)..];

        let last_turn = turns.last().copied().unwrap_or(least_k);
        let Start { beyond: mut from, mut short } = self.start(&line, omega, last_turn);
        let mut stride = 0.0;
        self.found.clear();
        while self.found.len() < self.most && from.at > least_k {
            let next_turn = turns.iter().rfind(|&&k| k < from.at).copied().unwrap_or(least_k);
            let aim = match self.guess(self.found.len(), omega) {
                Some(guess) => step_toward(guess, from.at, &mut stride),
                None => least_k,
            };
            let to = short.take().unwrap_or_else(|| line.sample(aim.max(next_turn)));
            if to.count() != from.count() {
                stride = 0.0;
            }

            line.crossings(from, to, &mut |k, order| {
                self.found.push(Crossing { point: Point { omega, k }, order });
                self.found.len() < self.most
            });
            from = to;
        }

        self.remember();
        &self.found
    }

    /// A mode's wavenumber, from its slowness at the frequencies before.
    #[inline]
    fn guess(&self, mode: usize, omega: f64) -> Option<Guess> {
        let slowness = extrapolate(self.histories.get(mode)?, omega)?;
        Some(Guess { value: omega * slowness.value, ..slowness })
    }

    /// Steps up from the slowest mode's guess, or from `least_k`, until the count is zero.
    fn start(&self, line: &Line<impl Fn(f64) -> Secular>, omega: f64, least_k: f64) -> Start {
        let blind = Guess { value: FIRST_GUESS * omega / self.guide.slowest(), doubt: FIRST_DOUBT };
        let Guess { value: guessed_k, mut doubt } = self.guess(0, omega).unwrap_or(blind);

        let mut beyond = line.sample((guessed_k * (1.0 + doubt)).max(least_k));
        let mut short = None;
        while beyond.count() > 0 && beyond.at < FARTHEST * guessed_k {
            doubt = (WIDENING * doubt).min(1.0);
            short = Some(beyond);
            beyond = line.sample(beyond.at * (1.0 + doubt));
        }
        Start { beyond, short }
    }

    /// Adds the modes just found to their histories.
    fn remember(&mut self) {
        self.histories.resize(self.found.len(), Vec::new());
        for (history, Crossing { point, .. }) in self.histories.iter_mut().zip(&self.found) {
            if history.len() == HISTORY {
                history.remove(0);
            }
            history.push((point.omega, point.k / point.omega));
        }
    }
}

/// The next k down from `from`: just short of the guess, and then past it in growing strides.
/// `stride` is the last of those, relative, or zero before the first.
#[inline]
fn step_toward(Guess { value: k, doubt }: Guess, from: f64, stride: &mut f64) -> f64 {
    if *stride == 0.0 && k * (1.0 + FAR_AHEAD * doubt) < from {
        return k * (1.0 + doubt);
    }
    *stride = (WIDENING * *stride).max(2.0 * doubt);
    from / (1.0 + *stride)
}
