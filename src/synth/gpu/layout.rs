//! The structs that the host and the shaders share. The WGSL side documents each field, and a
//! test compares every offset.

use crate::base::gpu::math::Ramp;

macro_rules! shared {
    ($(struct $name:ident { $($field:ident: $type:ty),* $(,)? })*) => {
        $(
            #[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
            #[repr(C)]
            pub struct $name { $(pub $field: $type),* }
        )*

        /// Each struct's name and size, and its fields' names and offsets.
        #[cfg(test)]
        pub fn layouts() -> Vec<(&'static str, usize, Vec<(&'static str, usize)>)> {
            vec![$((
                stringify!($name),
                size_of::<$name>(),
                vec![$((stringify!($field), std::mem::offset_of!($name, $field))),*],
            )),*]
        }
    };
}

shared! {
    struct Batch { traces: u32, samples: u32, stride: u32, skip: u32, count: u32, dt: f32, spacing: f32, reduction_slowness: f32 }
    struct TraceArrivals { roots: [u32; 2], edges: [u32; 2], zones: [u32; 2], zone_samples: [u32; 2] }
    struct Interval {
        start: u32, end: u32, inverse_width: f32, whole_phase: i32,
        amplitude: [f32; 4], angle: [f32; 4], decay: [f32; 4], phase: [f32; 4],
    }
    struct RootArrival {
        first: u32, end: u32, guide: u32, position: Ramp, phase: u32, unit_phase: u32,
        length: f32, log_gain: f32, base_phase: f32, unit: f32, least_slowness: f32, slowness_step: f32,
    }
    struct Carrier { phase: Ramp, origin: u32, lag: f32, frequency: f32, wavenumber: f32 }
    struct EdgeArrival {
        first: u32, end: u32, jump: u32, kind: u32, carrier: Carrier, profile_step: f32, amplitude: f32,
    }
    struct ZoneArrival {
        first: u32, end: u32, rows: u32, front: f32, carrier: Carrier, depth_step: f32,
        shadow_scale: f32, length: f32, power: f32, gain: f32,
    }
    struct Spread { length: u32, paths: u32, skip: u32, count: u32 }
    struct Node {
        weight: [f32; 2], frequency_rest: f32, wavenumber_rest: f32, frequency: i32, wavenumber: i32,
        decay: f32, heading: u32, bin: i32, bin_fraction: f32,
    }
    struct Path {
        time_phase: u32, length_phase: u32, time: f32, length: f32, turns: f32, gain: f32,
        excluded_heading: u32,
    }
    struct Butterflies { length: u32, done: u32, radix: u32, unused: u32 }
    struct Resampling { length: u32, centre: u32, margin: u32, upsampling: u32, samples: u32, stride: u32, power: u32 }
}
