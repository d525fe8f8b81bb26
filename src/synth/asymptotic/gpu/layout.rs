//! The structs of `shaders/arrivals.wgsl`, which documents their fields.

use crate::base::gpu::math::Ramp;
use crate::synth::gpu::layout::shared;

/// The values of [`EdgeArrival::kind`]: Fresnel's transition with k″ > 0,
pub const EDGE_RISING: u32 = 0;
/// the same with k″ < 0,
pub const EDGE_FALLING: u32 = 1;
/// and the front.
pub const EDGE_FRONT: u32 = 2;

shared! {
    struct Batch {
        traces: u32,
        samples: u32,
        stride: u32,
        skip: u32,
        count: u32,
        dt: f32,
        spacing: f32,
        reduction_slowness: f32,
    }

    struct TraceArrivals {
        roots: [u32; 2],
        edges: [u32; 2],
        zones: [u32; 2],
        zone_samples: [u32; 2],
    }

    struct Interval {
        start: u32,
        end: u32,
        inverse_width: f32,
        whole_phase: i32,
        amplitude: [f32; 4],
        angle: [f32; 4],
        decay: [f32; 4],
        phase: [f32; 4],
    }

    struct RootArrival {
        first: u32,
        end: u32,
        guide: u32,
        position: Ramp,
        phase: u32,
        unit_phase: u32,
        length: f32,
        log_gain: f32,
        base_phase: f32,
        unit: f32,
        least_slowness: f32,
        slowness_step: f32,
    }

    struct Carrier {
        phase: Ramp,
        origin: u32,
        lag: f32,
        frequency: f32,
        wavenumber: f32,
    }

    struct EdgeArrival {
        first: u32,
        end: u32,
        jump: u32,
        kind: u32,
        carrier: Carrier,
        profile_step: f32,
        amplitude: f32,
    }

    struct ZoneArrival {
        first: u32,
        end: u32,
        rows: u32,
        front: f32,
        carrier: Carrier,
        depth_step: f32,
        shadow_scale: f32,
        length: f32,
        power: f32,
        gain: f32,
    }
}
