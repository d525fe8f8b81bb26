//! Assembles each shader from its files and the constants that it shares with the host.

use crate::base::gpu::math::{float_array, prelude};
use crate::base::numeric::bessel::{CROSSOVER, MODULUS, NEAR, PHASE};
use crate::base::numeric::complex_lanes::{DEEPEST_DECAY, EXP2_LESS_ONE, HALF_COSINE};
use crate::base::numeric::simd::{HALF_SINE, LANES};
use crate::medium::response::route::UNFELT;
use crate::synth::complete::history::FADE_REACH;
use crate::synth::complete::wavenumbers::{ERFC, ERFC_SCALE};

/// Complex numbers and the mesh, for an entry point to follow.
fn library() -> String {
    let parts = [
        &prelude(),
        &format!("const BAND = {LANES}u;\nconst DEEPEST_DECAY = {DEEPEST_DECAY:?};\n"),
        &float_array("HALF_SINE", &HALF_SINE),
        &float_array("HALF_COSINE", &HALF_COSINE),
        &float_array("EXP2_LESS_ONE", &EXP2_LESS_ONE),
        include_str!("../../../../shaders/complex.wgsl"),
        include_str!("../../../../shaders/mesh.wgsl"),
    ];
    parts.concat()
}

pub fn response() -> String {
    let sweep = include_str!("../../../../shaders/sweep.wgsl");
    let response = include_str!("../../../../shaders/response.wgsl");
    format!("{}const UNFELT = {UNFELT:?};\n{sweep}{response}", library())
}

pub fn bessel() -> String {
    let mut source = library() + &float_array("ERFC", &ERFC);
    source += &format!(
        "const CROSSOVER = {CROSSOVER:?};\n\
         const FADE_REACH = {FADE_REACH:?};\n\
         const ERFC_SCALE = {ERFC_SCALE:?};\n"
    );
    for (order, series) in NEAR.iter().enumerate() {
        source += &float_array(&format!("NEAR_{order}"), series);
    }
    for (order, (modulus, phase)) in MODULUS.iter().zip(&PHASE).enumerate() {
        source += &float_array(&format!("MODULUS_{order}"), modulus);
        source += &float_array(&format!("PHASE_{order}"), phase);
    }
    source + include_str!("../../../../shaders/bessel.wgsl")
}

pub fn hankel() -> String {
    library() + include_str!("../../../../shaders/hankel.wgsl")
}

pub fn series() -> String {
    library() + include_str!("../../../../shaders/series.wgsl")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::gpu::portable;
    use crate::synth::complete::gpu::layout::layouts;
    use crate::synth::gpu::layout::assert_same_layouts;

    #[test]
    fn every_shader_is_portable_and_lays_out_its_structs_as_the_host_does() {
        let modules = portable([response(), bessel(), hankel(), series()]);
        assert_same_layouts(&layouts(), &modules);
    }
}
