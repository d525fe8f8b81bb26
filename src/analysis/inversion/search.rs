//! The search: evolution on separate islands, a descent from the best of each, and a random walk
//! from there among models that fit.
//!
//! Each island has its own stream of random numbers, so threads cannot change the result.

use super::curves::Curves;
use super::descent::{Patience, descend};
use super::evolution::evolve;
use super::objective::{Cube, Objective, Observed, Scored};
use super::space::Space;
use super::walk::walk;
use crate::base::error::Result;
use crate::base::progress::{Progress, Tally};
use rand::SeedableRng;
use rand_pcg::Pcg64;
use rayon::prelude::*;

/// Each is a separate chance to find the deepest valley. The number is fixed, whatever the threads.
const ISLANDS: usize = 12;
/// A planet's interfaces range over more decades of depth, and so make more valleys.
const PLANETARY_ISLANDS: usize = 24;
/// Most ground stiffens with depth, so only one island in this many starts from models in no order.
const UNORDERED_EVERY: usize = 3;
/// Evolution and the walk score many models, so they thin each curve to about this many points.
const SEARCH_POINTS: usize = 20;
/// Where even the best model is outside the uncertainty, others may have this many times its χ².
const SLACK: f64 = 1.3;

/// What [`search`] finds, as places in the space.
pub struct Found {
    pub best: Vec<f64>,
    /// Others that fit as well.
    pub ensemble: Vec<Vec<f64>>,
    /// How many were scored.
    pub evaluated: usize,
}

struct Island<'a> {
    space: &'a Space,
    objective: Objective<'a>,
    random: Pcg64,
    /// Whether vs rises with depth in its first models.
    stiffening: bool,
}

impl Island<'_> {
    /// The best place that this island finds.
    fn explore(&mut self, data: &Curves, thinned: &Curves, tally: &Tally<'_>) -> Result<Scored> {
        let Self { space, objective, random, stiffening } = self;
        let ranked = evolve(space, objective, random, thinned, *stiffening, tally)?;

        // A middling member may lie in another valley than the best, and a deeper one.
        let [from_best, from_middle] = [0, ranked.len() / 2].map(|rank| {
            descend(objective, thinned, ranked[rank].place.clone(), Patience::THOROUGH)
        });
        let better = if from_middle.cost < from_best.cost { from_middle } else { from_best };

        let optimum = descend(objective, data, better.place, Patience::THOROUGH);
        tally.add(1)?;
        Ok(optimum)
    }
}

/// The greatest χ² on the `thinned` data of a model that fits as well as the `best`.
fn fit_limit(
    objective: &mut Objective<'_>,
    data: &Curves,
    thinned: &Curves,
    best: &mut [f64],
) -> f64 {
    let whole = objective.costs(data, best).data;
    let averaged = objective.costs(thinned, best).data;

    // A fit within the uncertainty has a χ² of one for each point. Averaging takes the scatter
    // within each group of points out of χ², so the limit loses it too.
    (data.count() as f64).max(SLACK * whole) - (whole - averaged)
}

/// The models in `space` that fit `data`.
///
/// # Errors
/// If the work is cancelled.
pub fn search(space: &Space, data: &Curves, seed: u64, progress: &Progress) -> Result<Found> {
    let count = if space.limits().is_planetary { PLANETARY_ISLANDS } else { ISLANDS };
    // Each island explores, and then walks.
    let tally = progress.tally(2 * count);
    let thinned = data.thinned(SEARCH_POINTS);

    let mut seeds = Pcg64::seed_from_u64(seed);
    let island = |number: usize| Island {
        space,
        objective: Objective::new(space),
        random: Pcg64::from_rng(&mut seeds),
        stiffening: !number.is_multiple_of(UNORDERED_EVERY),
    };
    let mut islands: Vec<Island<'_>> = (1..=count).map(island).collect();

    let explore = |island: &mut Island<'_>| island.explore(data, &thinned, &tally);
    let optima = islands.par_iter_mut().with_max_len(1).map(explore);
    let optima: Vec<Scored> = optima.collect::<Result<_>>()?;
    let lowest = optima.iter().min_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut best = lowest.expect("there are islands").place.clone();

    let limit = fit_limit(&mut islands[0].objective, data, &thinned, &mut best);
    let wander = |(island, start): (&mut Island<'_>, Scored)| {
        let met = walk(&mut island.objective, &mut island.random, &thinned, start.place, limit);
        tally.add(1)?;
        Ok(met)
    };
    let walks = islands.par_iter_mut().with_max_len(1).zip(optima).map(wander);
    let ensemble = walks.collect::<Result<Vec<_>>>()?.concat();

    let evaluated = islands.iter().map(|island| island.objective.evaluated).sum();
    Ok(Found { best, ensemble, evaluated })
}
