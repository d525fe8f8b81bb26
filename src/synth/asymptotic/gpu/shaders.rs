//! Assembles each shader from its files and the constants that it shares with the host.

use super::layout::{EDGE_FALLING, EDGE_FRONT};
use crate::base::gpu::math::{float_array, prelude};
use crate::synth::asymptotic::caustic::{BLEND_START, ZONE_REACH};
use crate::synth::asymptotic::edge::{FRESNEL_FIT, FRESNEL_SHIFT};
use crate::synth::asymptotic::tables::fit::TABLE_SPAN;
use crate::synth::asymptotic::tables::zone::{CANONICAL_ROWS, SHAPE_ROWS};
use crate::synth::gpu::pixel::{FADE_END, FADE_START, Show};

/// A table's guide has an entry for each value of a position's bits above these: 512 in all.
pub const GUIDE_SHIFT: u32 = 22;
/// The samples that one invocation of `shaders/strips.wgsl` walks.
pub const STRIP: usize = 256;
/// The traces that walk side by side there: one for each lane of lavapipe's 256-bit vectors.
pub const BUNDLE: usize = 8;
/// The samples of one invocation of `add_zones`. With one each, the longest trace would need more
/// workgroups than a dispatch can number.
pub const ZONE_SAMPLES: usize = 2;

/// The functions that evaluate roots, edges and zones.
const LIBRARY: &str = concat!(
    include_str!("../../../../shaders/arrivals.wgsl"),
    include_str!("../../../../shaders/pixels.wgsl"),
    include_str!("../../../../shaders/roots.wgsl"),
    include_str!("../../../../shaders/edges.wgsl"),
    include_str!("../../../../shaders/zones.wgsl"),
);
const CELLS: &str = include_str!("../../../../shaders/cells.wgsl");
const STRIPS: &str = include_str!("../../../../shaders/strips.wgsl");
const ZONE_CELLS: &str = include_str!("../../../../shaders/zone_cells.wgsl");

/// [`LIBRARY`] with its constants, for an entry point to follow.
fn library(show: Show) -> String {
    let show = show as u32;
    let scalars = format!(
        "const TABLE_SPAN = {TABLE_SPAN}u;\n\
         const GUIDE_SHIFT = {GUIDE_SHIFT}u;\n\
         const ZONE_REACH = {ZONE_REACH:?};\n\
         const BLEND_START = {BLEND_START:?};\n\
         const SHAPE_ROWS = {SHAPE_ROWS}u;\n\
         const CANONICAL_ROWS = {CANONICAL_ROWS}u;\n\
         const EDGE_FALLING = {EDGE_FALLING}u;\n\
         const EDGE_FRONT = {EDGE_FRONT}u;\n\
         const FRESNEL_SHIFT = {FRESNEL_SHIFT:?};\n\
         const SHOW = {show}u;\n\
         const FADE_START = {FADE_START:?};\n\
         const FADE_END = {FADE_END:?};\n"
    );
    let real = float_array("FRESNEL_REAL", &FRESNEL_FIT.map(|term| term.re as f32));
    let imaginary = float_array("FRESNEL_IMAGINARY", &FRESNEL_FIT.map(|term| term.im as f32));
    prelude() + &scalars + &real + &imaginary + LIBRARY
}

/// `sum_cells` for a card, or in strips for a software driver. With `accumulate` it adds to the
/// output.
pub fn cells(show: Show, strips: bool, accumulate: bool) -> String {
    let constants = format!(
        "const STRIP = {STRIP}u;\n\
         const BUNDLE = {BUNDLE}u;\n\
         const ACCUMULATE = {accumulate};\n"
    );
    library(show) + &constants + if strips { STRIPS } else { CELLS }
}

/// `add_zones`.
pub fn zone_cells(show: Show) -> String {
    library(show) + &format!("const ZONE_SAMPLES = {ZONE_SAMPLES}u;\n") + ZONE_CELLS
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::gpu::portable;
    use crate::synth::asymptotic::gpu::layout::layouts;
    use crate::synth::gpu::layout::assert_same_layouts;

    #[test]
    fn every_variant_is_portable_and_lays_out_its_structs_as_the_host_does() {
        for show in [Show::Value, Show::Resolved, Show::Unresolved] {
            let mut sources = vec![zone_cells(show)];
            for strips in [false, true] {
                sources.extend([false, true].map(|accumulate| cells(show, strips, accumulate)));
            }
            for module in portable(sources) {
                assert_same_layouts(&layouts(), &[module]);
            }
        }
    }
}
