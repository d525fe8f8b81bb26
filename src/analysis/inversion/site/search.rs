//! The search for a site's layers, and for their number.
//!
//! Many guesses descend on coarse data, whose valleys are wide. The best go on to the full data,
//! are tried on rock, and are then bred: each round changes them at random, and lets the changes
//! descend.
//!
//! Each piece of work has its own stream of random numbers, so threads cannot change the result.

use super::draft::Draft;
use super::evidence::Evidence;
use super::guesses::guess;
use super::layering::{Layering, Site};
use crate::analysis::inversion::descent::{Patience, descend};
use crate::analysis::inversion::objective::{Cube, Objective};
use crate::base::error::Result;
use crate::base::progress::Tally;
use crate::data::curve::CurvePoint;
use crate::data::model::Model;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// The numbers of layers in a guess, and in any model, unless the user sets one.
const FIRST_COUNTS: Range<usize> = 3..7;
const COUNTS: Range<usize> = 2..10;
/// What a further layer must take off χ²: one for each of its three unknowns, which is what they
/// would gain from noise alone.
const LAYER_COST: f64 = 3.0;

/// The descents on coarse data. Each starts from the best of this many guesses.
const STARTS: usize = 128;
const GUESSES: usize = 16;
/// So many of them go on to the full data.
const FINALISTS: usize = 24;
/// Rock's valley is narrow, and is marked only in the lowest frequencies. So it is sought again,
/// under the best models, by so many descents. Each starts from the best of this many guesses,
/// which are scored on this share of the frequencies.
const ROCK_STARTS: usize = 32;
const ROCK_GUESSES: usize = 48;
const LOW_SHARE: f64 = 0.35;
/// The rounds of breeding, the changes in each, and how many of the best are changed.
const ROUNDS: usize = 4;
const CHILDREN: usize = 24;
const PARENTS: usize = 8;
/// Rock of one depth may fit at several velocities, with ridges between. So each round also tries
/// the best model with these factors on its own.
const ROCK_FACTORS: [f64; 4] = [0.6, 1.5, 2.2, 3.2];
/// The pieces of work in a search.
pub const STEPS: usize =
    STARTS + FINALISTS + ROCK_STARTS + ROUNDS * (CHILDREN + ROCK_FACTORS.len());

/// Models of as many layers, whose average velocities to these fractions of the greatest depth
/// agree this closely, lie in one valley.
const PROBED_DEPTHS: [f64; 4] = [0.05, 0.15, 0.4, 1.0];
const SAME_VALLEY: f64 = 0.01;

const HASTY: Patience = Patience { most_steps: 14, least_gain: 5e-3 };
pub const STEADY: Patience = Patience { most_steps: 25, least_gain: 2e-4 };

/// A model at the floor of a valley.
#[derive(Clone)]
pub struct Candidate {
    pub draft: Draft,
    pub model: Model,
    /// χ², with the prior's and the layers' costs.
    pub cost: f64,
}

/// What the stages of one inversion share.
pub struct Search<'a> {
    pub site: &'a Site,
    tally: Tally<'a>,
    seeds: Pcg64,
    evaluated: AtomicUsize,
}

impl<'a> Search<'a> {
    pub fn new(site: &'a Site, tally: Tally<'a>) -> Self {
        let seeds = Pcg64::seed_from_u64(site.limits.options.seed);
        Self { site, tally, seeds, evaluated: AtomicUsize::new(0) }
    }

    /// How many models have been scored.
    pub fn evaluated(&self) -> usize {
        self.evaluated.load(Relaxed)
    }

    /// Does so many pieces of work on all threads, and counts each as a step.
    pub fn each<T: Send>(
        &mut self,
        count: usize,
        work: impl Fn(&Self, usize, &mut Pcg64) -> T + Sync,
    ) -> Result<Vec<T>> {
        let streams: Vec<Pcg64> = (0..count).map(|_| Pcg64::from_rng(&mut self.seeds)).collect();
        let step = |(number, mut random): (usize, Pcg64)| {
            self.tally.check()?;
            let done = work(self, number, &mut random);
            self.tally.add(1)?;
            Ok(done)
        };
        streams.into_par_iter().with_max_len(1).enumerate().map(step).collect()
    }

    /// The floor of the valley that a draft lies in.
    pub fn settle(&self, data: &Evidence, draft: &Draft, patience: Patience) -> Candidate {
        self.settle_in(&self.site.layering(draft.strata.len()), data, draft, patience)
    }

    pub fn settle_in(
        &self,
        layering: &Layering<'_>,
        data: &Evidence,
        draft: &Draft,
        patience: Patience,
    ) -> Candidate {
        let mut objective = Objective::new(layering);
        let floor = descend(&mut objective, data, layering.place(draft), patience);
        self.evaluated.fetch_add(objective.evaluated, Relaxed);
        Candidate {
            draft: layering.draft(&floor.place),
            model: layering.model(&floor.place),
            cost: floor.cost + LAYER_COST * draft.strata.len() as f64,
        }
    }

    fn rescored(&self, data: &Evidence, draft: &Draft) -> Candidate {
        self.settle(data, draft, Patience::NONE)
    }

    fn best_of(&self, data: &Evidence, guesses: impl Iterator<Item = Draft>) -> Draft {
        let scored = guesses.map(|draft| self.rescored(data, &draft));
        scored.min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("there are guesses").draft
    }

    fn counts(&self, usual: Range<usize>) -> Range<usize> {
        self.site.fixed_count().map_or(usual, |count| count..count + 1)
    }

    /// Models in different valleys, best first, and the data as they were last weighted.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn run(
        &mut self,
        coarse: &Evidence,
        full: &Evidence,
        ridges: &[CurvePoint],
    ) -> Result<(Vec<Candidate>, Evidence)> {
        let [coarse, guarded] = &[coarse, full].map(Evidence::guarded);
        let first_counts = self.counts(FIRST_COUNTS);
        let starts = self.each(STARTS, |search, number, random| {
            let count = first_counts.start + number % first_counts.len();
            let guesses = (0..GUESSES).map(|_| guess(search.site, ridges, count, random));
            search.settle(coarse, &search.best_of(coarse, guesses), HASTY)
        })?;

        let starts = self.ranked(starts);
        let finalists = self.each(FINALISTS, |search, number, _| {
            search.settle(guarded, &starts[number % starts.len()].draft, HASTY)
        })?;

        let counts = self.counts(COUNTS);
        let finalists = self.ranked(finalists);
        let low = &guarded.lowest(LOW_SHARE);
        let on_rock = self.each(ROCK_STARTS, |search, number, random| {
            let soil = &finalists[number % finalists.len().min(PARENTS)].draft;
            let guesses = (0..ROCK_GUESSES).map(|_| soil.on_rock(search.site, &counts, random));
            search.settle(guarded, &search.best_of(low, guesses), HASTY)
        })?;

        let mut population = self.ranked([finalists, on_rock].concat());
        let by_signal = population[0].model.clone();
        let mut weighted = full.clone();
        for _ in 0..ROUNDS {
            let judges = population.iter().take(PARENTS).map(|own| &own.model);
            weighted = full.reweighted(&Vec::from_iter(judges.chain([&by_signal])));
            let rescored = population.par_iter().map(|own| self.rescored(&weighted, &own.draft));
            let parents = self.ranked(rescored.collect());
            let children = self.each(CHILDREN + ROCK_FACTORS.len(), |search, number, random| {
                // Each parent first follows the new weights. The better ones then get more changes.
                let last = parents.len().min(PARENTS) - 1;
                let draft = if number <= last {
                    parents[number].draft.clone()
                } else if let Some(rock) = number.checked_sub(CHILDREN) {
                    parents[0].draft.with_rock_times(ROCK_FACTORS[rock])
                } else {
                    let parent = random.random_range(0..=last).min(random.random_range(0..=last));
                    parents[parent].draft.changed(search.site, &counts, random)
                };
                search.settle(&weighted, &draft, STEADY)
            })?;
            population = self.ranked([parents, children].concat());
            population.truncate(FINALISTS);
        }
        Ok((population, weighted))
    }

    /// Best first, with only the best of each valley.
    fn ranked(&self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let depths = PROBED_DEPTHS.map(|fraction| fraction * self.site.limits.depths.high);
        let are_alike = |a: &Model, b: &Model| {
            let agree = |&depth: &f64| {
                (a.average_vs(depth) / b.average_vs(depth) - 1.0).abs() < SAME_VALLEY
            };
            a.layers().len() == b.layers().len() && depths.iter().all(agree)
        };

        let mut kept: Vec<Candidate> = Vec::new();
        for candidate in candidates {
            if !kept.iter().any(|better| are_alike(&better.model, &candidate.model)) {
                kept.push(candidate);
            }
        }
        kept
    }
}
