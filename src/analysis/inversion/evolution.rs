//! Differential evolution (Storn & Price, 1997), which finds the valleys of the cost.

use super::curves::Curves;
use super::objective::{Objective, Scored};
use super::space::Space;
use crate::base::error::Result;
use crate::base::progress::Tally;
use rand::RngExt;
use rand_pcg::Pcg64;
use std::ops::Range;

/// The members, and the trials that each gets. Few suffice, since a descent finishes the work.
const POPULATION: usize = 36;
const GENERATIONS: usize = 40;
/// A member is pulled toward one of this many of the best, so that not all follow the same one.
const LEADERS: usize = POPULATION / 5;
/// The scale F of a mutation, drawn anew for each so that steps of several lengths are tried.
const PULL: Range<f64> = 0.4..0.9;
/// The chance that a coordinate mutates. High, since depths and velocities must move together.
const CROSSOVER: f64 = 0.85;

/// The last population, best first. With `stiffening`, vs rises with depth in all of the first.
///
/// # Errors
/// If the work is cancelled.
pub fn evolve(
    space: &Space,
    objective: &mut Objective<'_>,
    random: &mut Pcg64,
    data: &Curves,
    stiffening: bool,
    tally: &Tally<'_>,
) -> Result<Vec<Scored>> {
    let mut population = Vec::with_capacity(POPULATION);
    for _ in 0..POPULATION {
        let mut place: Vec<f64> = (0..space.dimensions()).map(|_| random.random()).collect();
        if stiffening {
            space.sort_velocities(&mut place);
        }
        population.push(objective.scored(data, place));
    }
    rank(&mut population);

    for _ in 0..GENERATIONS {
        tally.check()?;
        for member in 0..POPULATION {
            let trial = objective.scored(data, mutate(&population, member, random));
            if trial.cost < population[member].cost {
                population[member] = trial;
            }
        }
        rank(&mut population);
    }
    Ok(population)
}

fn rank(population: &mut [Scored]) {
    population.sort_by(|a, b| a.cost.total_cmp(&b.cost));
}

/// x + F (leader − x + a − b) in most coordinates of a member x, where a and b are any members.
fn mutate(population: &[Scored], member: usize, random: &mut Pcg64) -> Vec<f64> {
    let leader = &population[random.random_range(0..LEADERS)].place;
    let a = &population[random.random_range(0..POPULATION)].place;
    let b = &population[random.random_range(0..POPULATION)].place;
    let pull = random.random_range(PULL);

    let mut place = population[member].place.clone();
    for (i, own) in place.iter_mut().enumerate() {
        if !random.random_bool(CROSSOVER) {
            continue;
        }
        // One that would leave the cube goes half way to its wall, so that none pile up there.
        let mutant = *own + pull * (leader[i] - *own + a[i] - b[i]);
        let is_inside = (0.0..=1.0).contains(&mutant);
        *own = if is_inside { mutant } else { 0.5 * (*own + mutant.clamp(0.0, 1.0)) };
    }
    place
}
