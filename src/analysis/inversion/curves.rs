//! Dispersion curves as data: how well layers fit them, and how that changes with the layers.

use super::objective::{Observed, Slopes};
use crate::base::error::Result;
use crate::base::numeric::{extent, find_root, normal};
use crate::data::curve::{CurvePoint, VelocityKind, WaveType};
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::medium::dispersion::ModeSearch;
use crate::medium::layers::guide::Guide;
use crate::medium::layers::kernels::{Kernel, kernels};
use crate::medium::layers::stack::Stack;
use crate::medium::modes::search::Follower;
use crate::medium::modes::{Point, Waveguide};
use rand_pcg::Pcg64;
use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

/// The relative deviation of a point that has none.
const DEFAULT_DEVIATION: f64 = 0.01;
/// The least relative deviation, which keeps every weight finite.
const LEAST_DEVIATION: f64 = 1e-5;
/// A model that misses by more than this many deviations, as an RMS, does not fit.
pub const POOR_FIT: f64 = 2.0;
/// Points that miss by more than this fraction are not scattered, but of some other curve.
const GREATEST_SCATTER: f64 = 0.05;
/// A curve spans at least this much in ln f, so that one of a single frequency has a bin.
const LEAST_SPAN: f64 = 1e-9;
/// The relative step in frequency across which a group velocity's kernels are taken.
const FREQUENCY_STEP: f64 = 1e-3;

/// Neighbouring picks share most of their error, so a curve is worth at most this many
/// independent points.
const INDEPENDENT_POINTS: f64 = 12.0;
/// That shared error is drawn as a sum of this many cosines across the curve's band.
const ERROR_TERMS: usize = 4;

/// The derivatives of one value in each layer's thickness, vp, vs and density.
type Gradient = Vec<Kernel>;

/// The standard deviation that a point is weighted by, m/s.
pub fn deviation(point: &CurvePoint) -> f64 {
    let stated = point.deviation.unwrap_or(DEFAULT_DEVIATION * point.velocity);
    stated.max(LEAST_DEVIATION * point.velocity)
}

/// The points, wave by wave and from high frequencies to low, each with its deviation.
#[derive(Clone)]
pub struct Curves {
    points: Vec<CurvePoint>,
}

impl Curves {
    pub fn new(curve: &[CurvePoint]) -> Self {
        let mut points = curve.to_vec();
        for point in &mut points {
            point.deviation = Some(deviation(point));
        }
        points.sort_by(|a, b| a.wave.cmp(&b.wave).then(b.frequency.total_cmp(&a.frequency)));
        Self { points }
    }

    /// The same, with each curve averaged in about `most` bins that are even in ln f.
    pub fn thinned(&self, most: usize) -> Self {
        let mut sorted = self.points.clone();
        sorted.sort_by_key(curve_of);

        let mut means = Vec::new();
        for curve in sorted.chunk_by(|a, b| curve_of(a) == curve_of(b)) {
            let below_top = |point: &CurvePoint| (curve[0].frequency / point.frequency).ln();
            let span = below_top(&curve[curve.len() - 1]).max(LEAST_SPAN);
            let bin = |point: &CurvePoint| (below_top(point) / span * most as f64) as usize;
            means.extend(curve.chunk_by(|a, b| bin(a) == bin(b)).map(weighted_mean));
        }
        Self::new(&means)
    }

    /// The relative deviation that, added to each point's own, would let `model` fit with a χ² of
    /// one for each. `None` if it is not a poor fit as it is.
    pub fn scatter(&self, model: &Model) -> Option<f64> {
        let residuals = self.residuals(model);
        let excess = |scatter: f64| {
            let square = |(residual, point): (&f64, &CurvePoint)| {
                residual * residual / (1.0 + (scatter * point.velocity / deviation(point)).powi(2))
            };
            let squares: f64 = residuals.iter().zip(&self.points).map(square).sum();
            squares / self.count() as f64 - 1.0
        };
        let is_poor = excess(0.0) + 1.0 > POOR_FIT * POOR_FIT;
        let is_bracketed = is_poor && excess(GREATEST_SCATTER) < 0.0;
        let ends = |scatter: f64| (scatter, excess(scatter));
        is_bracketed.then(|| find_root(excess, ends(0.0), ends(GREATEST_SCATTER), LEAST_DEVIATION))
    }

    /// The same, with this relative deviation added to each point's own.
    pub fn widened(mut self, scatter: f64) -> Self {
        for point in &mut self.points {
            point.deviation = Some(deviation(point).hypot(scatter * point.velocity));
        }
        self
    }

    /// The same in about `most` points to a curve, weighted as if the errors of neighbours were
    /// shared.
    pub fn tempered(&self, most: usize) -> Self {
        let mut thinned = self.thinned(most);
        for point in &mut thinned.points {
            let count = self.points.iter().filter(|own| curve_of(own) == curve_of(point)).count();
            let redundancy = (count as f64 / INDEPENDENT_POINTS).max(1.0);
            point.deviation = Some(deviation(point) * redundancy.sqrt());
        }
        thinned
    }

    /// The same, with a draw of an error that is smooth along each curve, and about as large as
    /// each point's deviation.
    pub fn perturbed(&self, random: &mut Pcg64) -> Self {
        let mut drawn = self.points.clone();
        drawn.sort_by_key(curve_of);
        for curve in drawn.chunk_by_mut(|a, b| curve_of(a) == curve_of(b)) {
            let (low, high) = extent(curve.iter().map(|point| point.frequency));
            let terms: [f64; ERROR_TERMS] = std::array::from_fn(|_| normal(random));
            for point in curve {
                let angle = PI * (point.frequency / low).ln() / (high / low).ln().max(LEAST_SPAN);
                let waves =
                    (0..).zip(terms).map(|(order, term)| term * (f64::from(order) * angle).cos());
                let error = waves.sum::<f64>() * (2.0 / (ERROR_TERMS + 1) as f64).sqrt();
                point.velocity *=
                    (error * deviation(point) / point.velocity).clamp(-1.0, 1.0).exp();
            }
        }
        Self::new(&drawn)
    }

    /// The points of each wave type.
    fn families(&self) -> impl Iterator<Item = &[CurvePoint]> {
        self.points.chunk_by(|a, b| a.wave == b.wave)
    }

    /// Calls `visit` for each point with its stack and, if that traps the mode, its place on it.
    ///
    /// For speed, modes are only counted, and not traced for folds.
    fn solve(&self, model: &Model, mut visit: impl FnMut(&CurvePoint, &Stack, Option<Point>)) {
        for family in self.families() {
            let stack = Stack::new(model, family[0].wave == WaveType::Love);
            let mut follower = Follower::new(&stack, &[], modes_needed(family));
            for same in family.chunk_by(|a, b| a.frequency == b.frequency) {
                let found = follower.next(TAU * same[0].frequency);
                for point in same {
                    visit(point, &stack, found.get(point.mode).map(|mode| mode.point));
                }
            }
        }
    }

    /// The model's mode at each point of `curve`, by the solver that misses nothing.
    ///
    /// # Errors
    /// As for [`Model::modes`].
    pub fn predict_with_folds(
        &self,
        model: &Model,
        curve: &[CurvePoint],
    ) -> Result<Vec<Option<Mode>>> {
        let mut modes = HashMap::new();
        for family in self.families() {
            let frequencies: Vec<f64> = family.iter().map(|point| point.frequency).collect();
            let search = ModeSearch::new(family[0].wave).first(modes_needed(family));
            for mode in model.modes(&frequencies, search)? {
                modes.insert((mode.wave, mode.number, mode.frequency.to_bits()), mode);
            }
        }

        let key = |point: &CurvePoint| (point.wave, point.mode, point.frequency.to_bits());
        Ok(curve.iter().map(|point| modes.get(&key(point)).copied()).collect())
    }
}

impl Observed for Curves {
    fn count(&self) -> usize {
        self.points.len()
    }

    /// A mode that is cut off takes the half-space's velocity, which keeps them continuous.
    fn residuals(&self, model: &Model) -> Vec<f64> {
        let mut residuals = Vec::with_capacity(self.count());
        self.solve(model, |point, stack, found| {
            let velocity = match (found, point.kind) {
                (None, _) => stack.ceiling().velocity(TAU * point.frequency),
                (Some(found), VelocityKind::Phase) => stack.phase_velocity(found),
                (Some(found), VelocityKind::Group) => stack.group_velocity(found),
            };
            residuals.push((velocity - point.velocity) / deviation(point));
        });
        residuals
    }

    /// From the energy integrals. Q's slight effect is left out.
    fn add_slopes(&self, model: &Model, slopes: &mut Slopes) {
        self.solve(model, |point, stack, found| {
            let own = found.and_then(|found| velocity_gradient(model, stack, point, found));
            let gradient = own.unwrap_or_else(|| of_half_space_vs(model));
            for (lists, kernel) in slopes.iter_mut().zip(gradient) {
                for (list, part) in lists.iter_mut().zip(kernel) {
                    list.push(part / deviation(point));
                }
            }
        });
    }
}

/// What tells one curve from another.
fn curve_of(point: &CurvePoint) -> (WaveType, usize, VelocityKind) {
    (point.wave, point.mode, point.kind)
}

/// How many modes, from the fundamental up, include those of all these points.
fn modes_needed(points: &[CurvePoint]) -> usize {
    points.iter().map(|point| point.mode + 1).max().unwrap_or(1)
}

/// One point for several, each weighted by 1/σ². It keeps their joint weight.
fn weighted_mean(points: &[CurvePoint]) -> CurvePoint {
    let weighted = |value: fn(&CurvePoint) -> f64| {
        points.iter().map(|point| value(point) / deviation(point).powi(2)).sum::<f64>()
    };
    let weight = weighted(|_| 1.0);
    CurvePoint {
        frequency: weighted(|point| point.frequency) / weight,
        velocity: weighted(|point| point.velocity) / weight,
        deviation: Some(weight.sqrt().recip()),
        ..points[0]
    }
}

/// The gradient of the half-space's vs.
fn of_half_space_vs(model: &Model) -> Gradient {
    let mut gradient = vec![[0.0; 4]; model.layers().len() - 1];
    gradient.push([0.0, 0.0, 1.0, 0.0]);
    gradient
}

/// The gradient of a mode's phase velocity, and its group velocity.
fn phase_gradient(model: &Model, stack: &Stack, point: Point) -> (Gradient, f64) {
    let energies = stack.eigenfunction(point).energies();
    (kernels(model, stack, &energies), energies.group_velocity)
}

/// The gradient of the velocity that `point` gives. `None` if its mode ends within the step.
fn velocity_gradient(
    model: &Model,
    stack: &Stack,
    point: &CurvePoint,
    found: Point,
) -> Option<Gradient> {
    let (mut gradient, group_velocity) = phase_gradient(model, stack, found);
    if point.kind == VelocityKind::Phase {
        return Some(gradient);
    }

    let mut follower = Follower::new(stack, &[], point.mode + 1);
    let higher = follower.next(found.omega * (1.0 + FREQUENCY_STEP)).get(point.mode)?;
    let (higher_gradient, _) = phase_gradient(model, stack, higher.point);

    // δU = (U/c)(2 − U/c) δc + (U/c)² ω ∂δc/∂ω (Rodi and others, 1975).
    let ratio = group_velocity / stack.phase_velocity(found);
    for (part, higher) in gradient.as_flattened_mut().iter_mut().zip(higher_gradient.as_flattened())
    {
        *part = ratio * (2.0 - ratio) * *part + ratio * ratio * (higher - *part) / FREQUENCY_STEP;
    }
    Some(gradient)
}
