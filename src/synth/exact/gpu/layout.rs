//! The structs of `shaders/spectrum.wgsl`, `shaders/fft.wgsl` and `shaders/resample.wgsl`, which
//! document their fields.

use crate::synth::gpu::layout::shared;

shared! {
    struct Spread {
        length: u32,
        paths: u32,
        skip: u32,
        count: u32,
    }

    struct Node {
        weight: [f32; 2],
        frequency_rest: f32,
        wavenumber_rest: f32,
        frequency: i32,
        wavenumber: i32,
        decay: f32,
        heading: u32,
        bin: i32,
        bin_fraction: f32,
    }

    struct Path {
        time_phase: u32,
        length_phase: u32,
        time: f32,
        length: f32,
        turns: f32,
        gain: f32,
        excluded_heading: u32,
    }

    struct Butterflies {
        length: u32,
        done: u32,
        radix: u32,
        unused: u32,
    }

    struct Resampling {
        length: u32,
        centre: u32,
        margin: u32,
        upsampling: u32,
        samples: u32,
        stride: u32,
        power: u32,
    }
}
