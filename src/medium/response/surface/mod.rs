//! The complete wavefield of a force on the ground, at a few distances and one frequency, with its
//! derivatives. An inversion asks this of some hundred thousand models.
//!
//! It shares its sweep with `complete`, but its sixteen lanes are wavenumbers, which are complex.
//! Under water, the force and the receivers are on the bed.

mod contour;
mod ground;
#[cfg(test)]
mod tests;

pub use contour::{Contour, Survey};

use crate::base::numeric::complex_lanes::{Lanes, Packed};
use crate::data::layer::{Layer, PARAMETERS, Sensitivities};
use contour::{Block, Parts};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use ground::{CHANGES, Changes, Ground};
use num_complex::Complex64;

/// The displacement at each distance for a unit force, m/N, with a sign that may be either.
///
/// `layers` are solids under at most one fluid. Their velocities hold at `reference`. Both
/// frequencies are in rad/s, and `omega` has a negative imaginary part.
pub fn field(
    contour: &Contour,
    layers: &[Layer],
    omega: Complex64,
    reference: f64,
) -> Vec<Complex64> {
    let ground = Ground::new(layers, omega, reference, contour.survey);
    let blocks: Vec<&Block> = contour.blocks(ground.smooth_from).collect();
    let mut sums = Vec::with_capacity(contour.distances.len());
    dispatch!(Level::new(), simd => {
        let mut responses = Vec::with_capacity(blocks.len());
        for block in &blocks {
            responses.push(ground.response(simd, block));
        }
        transform(simd, &blocks, &responses, ground.scale, &mut sums);
    });
    sums
}

/// How the phase at each distance changes with the layers, rad: for each layer, each of its
/// [`Layer::parameters`], and then each distance.
///
/// The field is the one that [`field`] gives.
pub fn phase_derivatives(
    contour: &Contour,
    layers: &[Layer],
    omega: Complex64,
    reference: f64,
    field: &[Complex64],
) -> Vec<f64> {
    let ground = Ground::new(layers, omega, reference, contour.survey);
    let blocks: Vec<&Block> = contour.blocks(ground.smooth_from).collect();
    let solids = &layers[layers.len() - ground.solids.len()..];

    let mut changes = Changes::new(solids.len(), blocks.len());
    let mut sums = Vec::with_capacity(solids.len() * CHANGES * field.len());
    dispatch!(Level::new(), simd => {
        for block in &blocks {
            ground.add_changes(simd, block, &mut changes);
        }
        for values in changes.lists() {
            transform(simd, &blocks, values, ground.scale, &mut sums);
        }
    });

    let inverses: Vec<Complex64> = field.iter().map(Complex64::inv).collect();
    let per_layer = PARAMETERS * field.len();
    let mut derivatives = Vec::with_capacity(layers.len() * per_layer);
    derivatives.resize((layers.len() - solids.len()) * per_layer, 0.0);
    for (layer, sums) in solids.iter().zip(sums.chunks(CHANGES * field.len())) {
        let per = |value: f64| Complex64::from(if value > 0.0 { value.recip() } else { 0.0 });
        let per_loss = |q: f64| ground.dispersion / (1.0 + ground.dispersion / q);
        // A velocity is complex, so its change also gives that of its Q.
        let kinds: Sensitivities<(usize, Complex64)> = [
            (0, per(layer.thickness)),
            (1, per(layer.vp)),
            (2, per(layer.vs)),
            (3, per(layer.density)),
            (1, per_loss(layer.qp)),
            (2, per_loss(layer.qs)),
        ];
        for (change, factor) in kinds {
            let own = sums[change * field.len()..].iter().zip(&inverses);
            derivatives.extend(own.map(|(sum, inverse)| (sum * inverse * factor).im));
        }
    }
    derivatives
}

/// Appends the sums over the nodes, for each distance. Blocks beyond the `values` add nothing.
#[inline(always)]
fn transform<S: Simd>(
    simd: S,
    blocks: &[&Block],
    values: &[Parts<Packed>],
    scale: f64,
    sums: &mut Vec<Complex64>,
) {
    for distance in 0..blocks[0].weights[0].len() {
        let mut sum = Lanes::real(simd, 0.0);
        for (block, [p_sv, sh]) in blocks.iter().zip(values) {
            sum = p_sv.load(simd).mul_add(block.weights[0][distance].load(simd), sum);
            if let Some(weights) = block.weights[1].get(distance) {
                sum = sh.load(simd).mul_add(weights.load(simd), sum);
            }
        }
        sums.push(scale * Complex64::new(sum.re.reduce_sum().into(), sum.im.reduce_sum().into()));
    }
}
