//! The host's side of the structs in the shaders of the complete wavefield.

use crate::synth::gpu::layout::shared;

shared! {
    struct Node { k: f32, area: f32, excess: f32, unit_phase: u32 }
    struct Band { prefix: u32, tail_start: u32, nodes: u32, table_start: u32 }
    struct Term { low: [f32; 4], high: [f32; 4], sensor: u32, order: u32, unused: [u32; 2] }
    struct Material {
        p_square: [f32; 2],
        s_square: [f32; 2],
        rigidity: [f32; 2],
        inertia: [f32; 2],
    }
    struct Step { action: u32, stratum: u32, thickness: f32, love_factor: f32 }
    struct Site { stratum: u32, is_fluid: u32, love_factor: f32, unused: u32 }
    struct Cells {
        source: Site,
        receiver: Site,
        band: Band,
        steps: u32,
        lower_step: u32,
        terms: u32,
        is_source_lower: u32,
        has_sh: u32,
        is_moment: u32,
        is_pressure: u32,
        is_derivative: u32,
        slowest: f32,
        unused: u32,
    }
    struct Rows {
        nodes: u32,
        quads: u32,
        orders: u32,
        feet: u32,
        closed: f32,
        width: u32,
        unused: [u32; 2],
    }
    struct Feet {
        distance: [f32; 4],
        whole: [u32; 4],
        remainder: [f32; 4],
        side: [f32; 4],
        weight: [f32; 4],
    }
    struct Run {
        first_node: u32,
        end_node: u32,
        nodes: u32,
        quads: u32,
        terms: u32,
        sensors: u32,
        first_frequency: u32,
        frequencies: u32,
    }
    struct Shape {
        frequencies: u32,
        sensors: u32,
        receivers: u32,
        samples: u32,
        stride: u32,
        unused: u32,
        also_unused: [u32; 2],
    }
    struct Delays { start: [u32; 4], step: [u32; 4], gain: [f32; 4] }
}
