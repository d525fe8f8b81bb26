//! How well layers fit the data, and how that changes with the layers.

use crate::base::error::Result;
use crate::data::curve::{CurvePoint, VelocityKind, WaveType};
use crate::data::layer::Layer;
use crate::data::model::Model;
use crate::medium::dispersion::ModeSearch;
use crate::medium::layers::guide::Guide;
use crate::medium::layers::stack::Stack;
use crate::medium::modes::search::Follower;
use crate::medium::modes::{Point, Waveguide};
use std::f64::consts::TAU;

/// The relative deviation of a point that has none.
const DEFAULT_DEVIATION: f64 = 0.01;
/// The relative step in frequency across which a group velocity's kernels are taken.
const FREQUENCY_STEP: f64 = 1e-3;

pub fn deviation(point: &CurvePoint) -> f64 {
    point.deviation.unwrap_or(DEFAULT_DEVIATION * point.velocity).max(1e-5 * point.velocity)
}

/// The points, wave by wave and from high frequencies to low, each with its deviation.
#[derive(Clone)]
pub struct Data {
    points: Vec<CurvePoint>,
}

/// The derivatives of one residual in each layer's thickness, vp, vs and density.
pub type Gradient = Vec<[f64; 4]>;

impl Data {
    pub fn new(curve: &[CurvePoint]) -> Self {
        let mut points: Vec<CurvePoint> = curve
            .iter()
            .map(|point| CurvePoint { deviation: Some(deviation(point)), ..*point })
            .collect();
        points.sort_by(|a, b| a.wave.cmp(&b.wave).then(b.frequency.total_cmp(&a.frequency)));
        Self { points }
    }

    pub fn count(&self) -> usize {
        self.points.len()
    }

    /// The same, with neighbouring points of a curve averaged until it has about `most`. They keep
    /// their joint weight.
    pub fn thinned(&self, most: usize) -> Self {
        let mut sorted = self.points.clone();
        sorted.sort_by_key(|point| (point.wave, point.mode, point.kind));
        let mean = |near: &[CurvePoint]| {
            let weighted = |value: fn(&CurvePoint) -> f64| {
                near.iter().map(|point| value(point) / deviation(point).powi(2)).sum::<f64>()
            };
            let weight = weighted(|_| 1.0);
            CurvePoint {
                frequency: weighted(|point| point.frequency) / weight,
                velocity: weighted(|point| point.velocity) / weight,
                deviation: Some(weight.sqrt().recip()),
                ..near[0]
            }
        };
        let mut means = Vec::new();
        for curve in sorted.chunk_by(|a, b| (a.wave, a.mode, a.kind) == (b.wave, b.mode, b.kind)) {
            let span = (curve[0].frequency / curve[curve.len() - 1].frequency).ln().max(1e-9);
            let bin = |point: &CurvePoint| {
                ((curve[0].frequency / point.frequency).ln() / span * most as f64) as usize
            };
            means.extend(curve.chunk_by(|a, b| bin(a) == bin(b)).map(mean));
        }
        Self::new(&means)
    }

    /// Calls `visit` for each point with its stack and, if that traps the mode, its place on it.
    ///
    /// For speed, modes are only counted, and not traced for folds.
    fn solve(&self, layers: &[Layer], mut visit: impl FnMut(&CurvePoint, &Stack, Option<Point>)) {
        let model = Model::trusted(layers.to_vec());
        for family in self.points.chunk_by(|a, b| a.wave == b.wave) {
            let stack = Stack::new(&model, family[0].wave == WaveType::Love);
            let mut follower = Follower::new(
                &stack,
                &[],
                family.iter().map(|point| point.mode + 1).max().unwrap_or(1),
            );
            for same in family.chunk_by(|a, b| a.frequency == b.frequency) {
                let found = follower.next(TAU * same[0].frequency);
                same.iter().for_each(|point| {
                    visit(point, &stack, found.get(point.mode).map(|mode| mode.point))
                });
            }
        }
    }

    /// The residuals over their deviations. A mode that is cut off takes the half-space's
    /// velocity, which keeps them continuous.
    pub fn residuals(&self, layers: &[Layer]) -> Vec<f64> {
        let mut residuals = Vec::with_capacity(self.count());
        self.solve(layers, |point, stack, found| {
            let velocity = |found: Point| {
                if point.kind == VelocityKind::Phase {
                    found.omega / found.k
                } else {
                    stack.group_velocity(found)
                }
            };
            residuals.push(
                (found.map_or(stack.ceiling(), velocity) - point.velocity) / deviation(point),
            );
        });
        residuals
    }

    /// The residuals' derivatives, from the energy integrals.
    pub fn gradients(&self, layers: &[Layer]) -> Vec<Gradient> {
        let mut gradients = Vec::with_capacity(self.count());
        self.solve(layers, |point, stack, found| {
            let mut gradient = vec![[0.0; 4]; layers.len()];
            gradient[layers.len() - 1][2] = 1.0;
            if let Some(own) = found.and_then(|found| velocity_gradient(stack, point, found)) {
                gradient[layers.len() - own.len()..].copy_from_slice(&own);
            }
            gradients.push(
                gradient
                    .into_iter()
                    .map(|layer| layer.map(|part| part / deviation(point)))
                    .collect(),
            );
        });
        gradients
    }

    /// The model's velocity at each point of `curve`, by the solver that misses nothing.
    pub fn predict_with_folds(
        &self,
        model: &Model,
        curve: &[CurvePoint],
    ) -> Result<Vec<Option<f64>>> {
        let mut modes = std::collections::HashMap::new();
        for family in self.points.chunk_by(|a, b| a.wave == b.wave) {
            let search = ModeSearch::new(family[0].wave)
                .first(family.iter().map(|point| point.mode + 1).max().unwrap_or(1));
            let found = model
                .modes(&family.iter().map(|point| point.frequency).collect::<Vec<_>>(), search)?;
            modes.extend(
                found
                    .into_iter()
                    .map(|mode| ((mode.wave, mode.number, mode.frequency.to_bits()), mode)),
            );
        }
        let velocity = |point: &CurvePoint| {
            Some(
                modes.get(&(point.wave, point.mode, point.frequency.to_bits()))?.curve_points()
                    [point.kind as usize]
                    .velocity,
            )
        };
        Ok(curve.iter().map(velocity).collect())
    }
}

fn phase_gradient(stack: &Stack, point: Point) -> (Gradient, f64) {
    let energies = stack.eigenfunction(point).energies();
    let of_slab = |(balance, slab): (&crate::medium::layers::mode::Balance, _)| {
        balance.derivatives(slab).map(|part| part * energies.to_phase_velocity)
    };
    (
        energies.balances.iter().zip(stack.slabs.iter()).map(of_slab).collect(),
        energies.group_velocity,
    )
}

/// For a group velocity, δU = (U/c)(2 − U/c) δc + (U/c)² ω ∂δc/∂ω (Rodi and others, 1975).
fn velocity_gradient(stack: &Stack, point: &CurvePoint, found: Point) -> Option<Gradient> {
    let (gradient, group_velocity) = phase_gradient(stack, found);
    if point.kind == VelocityKind::Phase {
        return Some(gradient);
    }
    let above = Follower::new(stack, &[], point.mode + 1)
        .next(found.omega * (1.0 + FREQUENCY_STEP))
        .get(point.mode)?
        .point;
    let ratio = group_velocity * found.k / found.omega;
    let mix = |here: f64, above: f64| {
        ratio * (2.0 - ratio) * here + ratio * ratio * (above - here) / FREQUENCY_STEP
    };
    Some(
        gradient
            .iter()
            .zip(phase_gradient(stack, above).0)
            .map(|(here, above)| std::array::from_fn(|part| mix(here[part], above[part])))
            .collect(),
    )
}
