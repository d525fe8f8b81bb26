//! Assembles each shader from its files and the constants that it shares with the host.

use super::pixel::{RESOLVED, Show};
use crate::base::gpu::math::{float_array, prelude};
use crate::synth::asymptotic::caustic::{BLEND_START, ZONE_REACH};
use crate::synth::asymptotic::edge::{FRESNEL_FIT, FRESNEL_SHIFT};
use crate::synth::asymptotic::tables::roots::TABLE_SPAN;
use crate::synth::asymptotic::tables::zone::{CANONICAL_ROWS, SHAPE_ROWS};
use crate::synth::exact::grid::{KERNEL_OFFSET, KERNEL_REACH};

/// A table's guide has an entry for each value of a position's bits above these.
pub const GUIDE_SHIFT: u32 = 22;
/// The bins that one invocation of `spectrum` sums.
pub const BIN_GROUP: usize = 8;

/// The samples that one invocation of `strips` walks, and the traces that walk side by side.
pub const STRIP: usize = 256;
pub const BUNDLE: usize = 8;

macro_rules! files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../../shaders/", $name, ".wgsl"))),*) };
}

/// The functions that evaluate roots, edges and zones, for an entry point to follow.
fn asymptotic_library(show: Show) -> String {
    format!(
        "{}const TABLE_SPAN = {TABLE_SPAN}u;\nconst GUIDE_SHIFT = {GUIDE_SHIFT}u;\n\
         const ZONE_REACH = {ZONE_REACH:?};\nconst BLEND_START = {BLEND_START:?};\n\
         const SHAPE_ROWS = {SHAPE_ROWS}u;\nconst CANONICAL_ROWS = {CANONICAL_ROWS}u;\n\
         const FRESNEL_SHIFT = {FRESNEL_SHIFT:?};\n{}{}{}",
        prelude(),
        float_array("FRESNEL_REAL", &FRESNEL_FIT.map(|c| c.re as f32)),
        float_array("FRESNEL_IMAGINARY", &FRESNEL_FIT.map(|c| c.im as f32)),
        files!("arrivals", "pixels", "roots", "edges", "zones"),
    ) + &format!("const SHOW = {}u;\nconst RESOLVED = vec2f{RESOLVED:?};\n", show as u32)
}

/// `sum_cells` for a card, or in strips for a software driver. It adds to the output if `accumulate`.
pub fn cells(show: Show, strips: bool, accumulate: bool) -> String {
    let constants = format!(
        "const STRIP = {STRIP}u;\nconst BUNDLE = {BUNDLE}u;\nconst ACCUMULATE = {accumulate};\n"
    );
    asymptotic_library(show) + &constants + if strips { files!("strips") } else { files!("cells") }
}

pub fn zone_cells(show: Show) -> String {
    asymptotic_library(show) + files!("zone_cells")
}

/// The gridding kernel, for an entry point to follow.
fn gridding_library() -> String {
    format!(
        "{}const KERNEL_REACH = {KERNEL_REACH}.0;\nconst KERNEL_OFFSET = {KERNEL_OFFSET:?};\n\
         const BIN_GROUP = {BIN_GROUP}u;\n{}",
        prelude(),
        files!("gridding")
    )
}

pub fn spectrum() -> String {
    gridding_library() + files!("spectrum")
}

pub fn fft() -> String {
    prelude() + files!("fft")
}

pub fn resample() -> String {
    gridding_library() + files!("resample")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all() -> Vec<String> {
        vec![
            cells(Show::Value, false, true),
            cells(Show::Resolved, true, false),
            zone_cells(Show::Unresolved),
            spectrum(),
            fft(),
            resample(),
        ]
    }

    /// WGSL promises its trigonometry only to 2⁻¹¹, and only within ±π.
    #[test]
    fn no_shader_depends_on_the_drivers_sine_or_cosine() {
        use naga::MathFunction::{Cos, Sin, Tan};
        for module in all().iter().map(|source| crate::base::gpu::validated(source)) {
            let entries = module.entry_points.iter().map(|entry| &entry.function);
            for function in module.functions.iter().map(|(_, function)| function).chain(entries) {
                let calls = |e: &naga::Expression| {
                    matches!(e, naga::Expression::Math { fun: Sin | Cos | Tan, .. })
                };
                assert!(!function.expressions.iter().any(|(_, e)| calls(e)), "{:?}", function.name);
            }
        }
    }

    #[test]
    fn host_and_shader_structs_have_the_same_layout() {
        let modules: Vec<_> =
            all().iter().map(|source| crate::base::gpu::validated(source)).collect();
        for (name, size, fields) in super::super::layout::layouts() {
            let mut types = modules.iter().flat_map(|module| module.types.iter());
            let (_, found) = types.find(|(_, t)| t.name.as_deref() == Some(name)).expect(name);
            let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name}") };
            let members: Vec<_> =
                members.iter().map(|m| (m.name.as_deref().unwrap(), m.offset as usize)).collect();
            assert_eq!((*span as usize, members), (size, fields), "{name}");
        }
    }
}
