//! Assembles each shader from its files and the constants that it shares with the host.

use crate::base::gpu::math::prelude;
use crate::synth::exact::grid::{KERNEL_OFFSET, KERNEL_REACH};

/// The bins that one invocation of `spread_nodes` sums: the two columns of a `mat2x4f`.
pub const BIN_GROUP: usize = 8;

/// The gridding kernel, for an entry point to follow.
fn library() -> String {
    let constants = format!(
        "const KERNEL_REACH = {KERNEL_REACH}.0;\n\
         const KERNEL_OFFSET = {KERNEL_OFFSET:?};\n\
         const BIN_GROUP = {BIN_GROUP}u;\n"
    );
    prelude() + &constants + include_str!("../../../../shaders/gridding.wgsl")
}

pub fn spectrum() -> String {
    library() + include_str!("../../../../shaders/spectrum.wgsl")
}

pub fn fft() -> String {
    prelude() + include_str!("../../../../shaders/fft.wgsl")
}

pub fn resample() -> String {
    library() + include_str!("../../../../shaders/resample.wgsl")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::gpu::portable;
    use crate::synth::exact::gpu::layout::layouts;
    use crate::synth::gpu::layout::assert_same_layouts;

    #[test]
    fn every_shader_is_portable_and_lays_out_its_structs_as_the_host_does() {
        let modules = portable([spectrum(), fft(), resample()]);
        assert_same_layouts(&layouts(), &modules);
    }
}
