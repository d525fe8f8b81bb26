//! How the complete wavefield varies with distance, which spaces the knots of a dense section.

use super::mesh::Mesh;
use crate::base::numeric::simd::LANES;
use crate::data::geometry::Geometry;
use crate::synth::lattice::layout::{Lattice, Smoothness};
use crate::synth::lattice::ruler::Ripple;

/// The lattice that serves these receivers, if they are dense, with the residual `allowed`.
pub fn lattice(mesh: &Mesh, geometry: &Geometry, allowed: f32) -> Option<Lattice> {
    Lattice::new(&geometry.with_sensors(mesh.column.sensors.len()), || {
        let ripple = |index: usize| {
            let band = &mesh.bands[index / LANES];
            let omega = mesh.spectrum.omega(index).norm();
            let slowest = (band.slowest * omega / band.top).min(mesh.shared[band.shared - 1].k);
            // Reduced time takes ω/v from every wavenumber, and leaves −ω/v for the fastest waves.
            let wavenumber = slowest.max(omega * geometry.reduction_slowness);
            Ripple { wavenumber, size: mesh.spectrum.values[index].norm() }
        };

        let frequencies = mesh.spectrum.values.len().min(mesh.bands.len() * LANES);
        // A gauge's end may lie at the source.
        let bounds = [0.5 * mesh.line.gauge, f64::INFINITY];
        Smoothness { ripples: (0..frequencies).map(ripple), bounds, allowed }
    })
}
