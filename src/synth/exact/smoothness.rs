//! How a sum of nodes varies with distance, which spaces the knots of a dense section.

use super::quadrature::Node;
use crate::data::geometry::Geometry;
use crate::synth::lattice::layout::{ALLOWED_RESIDUAL, Lattice, Smoothness};
use crate::synth::lattice::ruler::Ripple;
use crate::synth::wavefield::Wavefield;
use std::f64::consts::TAU;

/// About this many nodes stand for all. A step that is a little too long only costs time.
const SAMPLED_NODES: usize = 2048;

/// The lattice that serves these receivers, if they are dense.
pub fn lattice(wavefield: &Wavefield, geometry: &Geometry, nodes: &[Node]) -> Option<Lattice> {
    Lattice::new(geometry, || {
        // Attenuation has taken least from the short waves here.
        let (nearest, _) = geometry.distances.nearest_and_farthest();
        let ripple = move |node: &Node| {
            let reduction = node.frequency * geometry.reduction_slowness;
            let outward = (node.wavenumber - reduction).abs();
            let inward = (node.wavenumber + reduction).abs();
            let turns = if wavefield.orbits() > 1 { outward.max(inward) } else { outward };
            let size = node.weight.norm() * (-node.decay * nearest).exp();
            Ripple { wavenumber: (TAU * turns).hypot(node.decay), size }
        };

        let sampled = nodes.iter().step_by(nodes.len() / SAMPLED_NODES + 1);
        Smoothness {
            ripples: sampled.map(ripple),
            bounds: [0.0, wavefield.earth.antipode()],
            allowed: ALLOWED_RESIDUAL,
        }
    })
}
