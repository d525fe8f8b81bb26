//! Solids that lie on a fluid, as ice does.

use super::slab::{Carries, Slab};
use crate::data::layer::Layer;
use std::ops::Range;

/// A free plate's modes start at infinite phase velocity. They are followed from this multiple of
/// vs, where the frequency is within about 1e-8 of the cut-off.
pub const FREE_CEILING: f64 = 1e4;
/// The least ωh/vs in a plate of thickness h. Its inertia is then 4e-10 of the stiffnesses that it
/// is added to, so about six digits are left.
pub const LEAST_FREE_PHASE: f64 = 2e-5;

/// The runs of solids among these layers, from the top down. SH waves cross no fluid, so each run
/// has Love waves of its own.
pub fn solid_runs(layers: &[Layer]) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = 0;
    for run in layers.chunk_by(|a, b| a.is_fluid() == b.is_fluid()) {
        if !run[0].is_fluid() {
            runs.push(start..start + run.len());
        }
        start += run.len();
    }
    runs
}

/// The frequency below which rounding error hides the modes of a floating run of these slabs, or
/// zero if none floats. rad/s.
pub fn lowest_frequency(slabs: &[Slab]) -> f64 {
    let is_solid = |slab: &Slab| matches!(slab.carries, Carries::Both | Carries::Shear);
    let of_run = |run: &[Slab]| {
        let thickness: f64 = run.iter().map(|slab| slab.layer.thickness).sum();
        let fastest = run.iter().map(|slab| slab.layer.vs).fold(0.0, f64::max);
        LEAST_FREE_PHASE * fastest / thickness
    };
    // The last run is the ground, or the fluid under a floating one.
    let above = slabs.chunk_by(|a, b| is_solid(a) == is_solid(b)).rev().skip(1);
    above.map(of_run).fold(0.0, f64::max)
}
