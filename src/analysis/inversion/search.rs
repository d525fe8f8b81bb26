//! The search: differential evolution (Storn & Price, 1997) on separate islands, a descent by
//! Levenberg and Marquardt's method from the best of each, and a random walk among models that fit.
//!
//! Each island has its own stream of random numbers, so threads cannot change the result.

use super::fit::Data;
use super::space::Space;
use crate::base::error::Result;
use crate::base::progress::{Progress, Tally};
use nalgebra::{DMatrix, DVector};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

const ISLANDS: u64 = 12;
const POPULATION: usize = 36;
const GENERATIONS: usize = 40;
const CROSSOVER: f64 = 0.85;
/// The points of each curve that evolution and the walk are run on.
const SEARCH_POINTS: usize = 20;
const DESCENT_STEPS: usize = 60;
const WALK_STEPS: usize = 800;
/// The walk keeps one model in this many.
const WALK_THINNING: usize = 20;
/// Where even the best model is outside the uncertainty, others may have this much more χ².
const SLACK: f64 = 1.3;

pub struct Found {
    pub best: Vec<f64>,
    pub ensemble: Vec<Vec<f64>>,
    pub evaluated: usize,
}

/// A point of the space, with its sum of squared residuals.
type Scored = (Vec<f64>, f64);

struct Island<'a> {
    space: &'a Space,
    random: Pcg64,
    evaluated: usize,
}

fn squares(residuals: &[f64]) -> f64 {
    let sum: f64 = residuals.iter().map(|residual| residual * residual).sum();
    if sum.is_nan() { f64::INFINITY } else { sum }
}

impl Island<'_> {
    /// The data's residuals, then the prior's.
    fn residuals(&mut self, data: &Data, place: &mut [f64]) -> Vec<f64> {
        place.iter_mut().for_each(|fraction| {
            *fraction = if fraction.is_nan() { 0.5 } else { fraction.clamp(0.0, 1.0) }
        });
        self.space.arrange(place, false);
        self.evaluated += 1;
        let layers = self.space.layers(place);
        let mut residuals = data.residuals(&layers);
        residuals.extend(self.space.prior(&layers));
        residuals
    }

    fn scored(&mut self, data: &Data, mut place: Vec<f64>) -> Scored {
        let cost = squares(&self.residuals(data, &mut place));
        (place, cost)
    }

    /// The population, best first. Most ground stiffens with depth, so `ordered` starts it that way.
    fn evolve(&mut self, data: &Data, ordered: bool, tally: &Tally<'_>) -> Result<Vec<Scored>> {
        let mut population = Vec::new();
        for _ in 0..POPULATION {
            let mut place: Vec<f64> =
                (0..self.space.dimensions()).map(|_| self.random.random()).collect();
            self.space.arrange(&mut place, ordered);
            population.push(self.scored(data, place));
        }
        for _ in 0..GENERATIONS {
            tally.check()?;
            population.sort_by(|a, b| a.1.total_cmp(&b.1));
            for member in 0..POPULATION {
                let [leader, a, b] = [POPULATION / 5, POPULATION, POPULATION]
                    .map(|among| &population[self.random.random_range(0..among)].0);
                let (own, pull) = (&population[member].0, self.random.random_range(0.4..0.9));
                let gene = |i: usize| {
                    let mutant = own[i] + pull * (leader[i] - own[i] + a[i] - b[i]);
                    let inside = if (0.0..=1.0).contains(&mutant) {
                        mutant
                    } else {
                        0.5 * (own[i] + mutant.clamp(0.0, 1.0))
                    };
                    if self.random.random_bool(CROSSOVER) { inside } else { own[i] }
                };
                let place = (0..own.len()).map(gene).collect();
                let trial = self.scored(data, place);
                if trial.1 < population[member].1 {
                    population[member] = trial;
                }
            }
        }
        population.sort_by(|a, b| a.1.total_cmp(&b.1));
        Ok(population)
    }

    /// The kernels give derivatives in the layers, and differences give those of the layers.
    fn jacobian(&self, data: &Data, place: &[f64]) -> DMatrix<f64> {
        const STEP: f64 = 1e-7;
        let layers = self.space.layers(place);
        let gradients = data.gradients(&layers);
        let column = |index: usize| {
            let mut nudged = place.to_vec();
            nudged[index] += STEP;
            let moved = self.space.layers(&nudged);
            let values =
                |layer: &crate::Layer| [layer.thickness, layer.vp, layer.vs, layer.density];
            let changes: Vec<f64> = moved
                .iter()
                .flat_map(values)
                .zip(layers.iter().flat_map(values))
                .map(|(after, before)| after - before)
                .collect();
            let of_data = gradients.iter().map(|gradient| {
                gradient
                    .as_flattened()
                    .iter()
                    .zip(&changes)
                    .map(|(slope, change)| slope * change)
                    .sum()
            });
            let of_prior = self
                .space
                .prior(&moved)
                .zip(self.space.prior(&layers))
                .map(|(after, before)| after - before);
            DVector::from_vec(
                of_data
                    .chain(of_prior)
                    .map(|change: f64| if change.is_finite() { change / STEP } else { 0.0 })
                    .collect(),
            )
        };
        DMatrix::from_columns(&(0..place.len()).map(column).collect::<Vec<_>>())
    }

    fn descend(&mut self, data: &Data, mut place: Vec<f64>) -> Scored {
        let (mut residuals, mut damping) = (self.residuals(data, &mut place), 100.0);
        for _ in 0..DESCENT_STEPS {
            let (mut jacobian, cost) = (self.jacobian(data, &place), squares(&residuals));
            let mut slope = jacobian.tr_mul(&DVector::from_column_slice(&residuals));
            // A coordinate that presses on its bound is held.
            for index in 0..place.len() {
                if (place[index] <= 0.0 && slope[index] > 0.0)
                    || (place[index] >= 1.0 && slope[index] < 0.0)
                {
                    jacobian.column_mut(index).fill(0.0);
                    slope[index] = 0.0;
                }
            }
            let normal = jacobian.tr_mul(&jacobian);
            for _ in 0..12 {
                let step = (&normal + DMatrix::identity(place.len(), place.len()) * damping)
                    .cholesky()
                    .map(|factor| factor.solve(&slope));
                let mut trial: Vec<f64> = place
                    .iter()
                    .enumerate()
                    .map(|(i, fraction)| fraction - step.as_ref().map_or(0.0, |step| step[i]))
                    .collect();
                let tried = self.residuals(data, &mut trial);
                if squares(&tried) < cost {
                    (place, residuals, damping) = (trial, tried, damping / 4.0);
                    break;
                }
                damping *= 5.0;
            }
            if squares(&residuals) > (1.0 - 1e-5) * cost {
                break;
            }
        }
        (place, squares(&residuals))
    }

    /// The data's χ², without the prior.
    fn chi_squared(&mut self, data: &Data, place: &mut [f64]) -> f64 {
        squares(&self.residuals(data, place)[..data.count()])
    }

    /// Models whose χ² is at most `limit`, met on a walk that the prior alone steers.
    fn walk(&mut self, data: &Data, mut place: Vec<f64>, limit: f64) -> Vec<Vec<f64>> {
        let first = self.residuals(data, &mut place);
        if squares(&first[..data.count()]) > limit {
            return Vec::new();
        }
        let (mut kept, mut prior, mut strides) =
            (Vec::new(), squares(&first[data.count()..]), vec![0.05; place.len()]);
        for step in 1..=WALK_STEPS {
            let (mut trial, index) = (place.clone(), step % place.len());
            trial[index] += strides[index] * self.random.random_range(-1.0..1.0);
            let residuals = self.residuals(data, &mut trial);
            let (fit, belief) =
                (squares(&residuals[..data.count()]), squares(&residuals[data.count()..]));
            let accepted =
                fit <= limit && self.random.random::<f64>() < (0.5 * (prior - belief)).exp();
            strides[index] = (strides[index] * if accepted { 1.4 } else { 0.7 }).min(0.5);
            if accepted {
                (place, prior) = (trial, belief);
            }
            kept.extend(step.is_multiple_of(WALK_THINNING).then(|| place.clone()));
        }
        kept
    }
}

pub fn search(space: &Space, data: &Data, seed: u64, progress: &Progress) -> Result<Found> {
    // Each island explores, and then walks.
    let tally = progress.tally(2 * ISLANDS as usize);
    let (thinned, mut seeds) = (data.thinned(SEARCH_POINTS), Pcg64::seed_from_u64(seed));
    let mut islands: Vec<Island<'_>> = (0..ISLANDS)
        .map(|_| Island { space, random: Pcg64::from_rng(&mut seeds), evaluated: 0 })
        .collect();
    let explore = |(index, island): (usize, &mut Island<'_>)| {
        let population = island.evolve(&thinned, index % 3 != 2, &tally)?;
        let descents =
            [0, POPULATION / 2].map(|rank| island.descend(&thinned, population[rank].0.clone()));
        let optimum =
            island.descend(data, descents[usize::from(descents[1].1 < descents[0].1)].0.clone());
        tally.add(1)?;
        Ok(optimum)
    };
    let optima: Vec<Scored> =
        islands.par_iter_mut().with_max_len(1).enumerate().map(explore).collect::<Result<_>>()?;
    let mut best = optima
        .iter()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|each| each.0.clone())
        .unwrap_or_default();

    // Averaging takes the scatter within each group of points out of χ², so the limit loses it too.
    let (whole, averaged) =
        (islands[0].chi_squared(data, &mut best), islands[0].chi_squared(&thinned, &mut best));
    let limit = (data.count() as f64).max(SLACK * whole) - (whole - averaged);
    let walk = |(island, (start, _)): (&mut Island<'_>, Scored)| {
        let met = island.walk(&thinned, start, limit);
        tally.add(1)?;
        Ok(met)
    };
    let walks = islands.par_iter_mut().with_max_len(1).zip(optima).map(walk);
    let ensemble = walks.collect::<Result<Vec<_>>>()?.concat();
    Ok(Found { ensemble, best, evaluated: islands.iter().map(|island| island.evaluated).sum() })
}
