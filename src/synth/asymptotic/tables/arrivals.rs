//! What reaches one trace: the tables, each placed on a path and on samples.

use crate::synth::wavefield::Path;
use std::f64::consts::TAU;
use std::ops::Range;

/// A root's table on one path.
#[derive(Clone, Debug)]
pub struct RootArrival {
    pub table: usize,
    pub samples: Range<usize>,
    /// The position in the table of the first sample, and the step to the next.
    pub position: f64,
    pub step: f64,
    /// m.
    pub length: f64,
    /// The binary logarithm of the spreading, and the polar phase in turns.
    pub log_gain: f64,
    pub turns: f64,
}

/// A steady oscillation that an envelope rides on, and the clock of that envelope.
#[derive(Clone, Copy, Debug)]
pub struct Carrier {
    /// The phase of the trace's sample 0, and its step. Turns.
    pub turns: f64,
    pub step: f64,
    /// The sample, with its fraction, at which this frequency's group arrives.
    pub arrival: f64,
}

/// A caustic's zone on one path.
#[derive(Clone, Debug)]
pub struct ZoneArrival {
    pub zone: usize,
    pub samples: Range<usize>,
    pub carrier: Carrier,
    /// The change in depth from one sample to the next, s/m.
    pub depth_step: f64,
    /// m.
    pub length: f64,
    /// The spreading.
    pub gain: f64,
}

/// An edge's wave on one path.
#[derive(Clone, Debug)]
pub struct EdgeArrival {
    pub edge: usize,
    pub samples: Range<usize>,
    pub carrier: Carrier,
    /// The first sample after the jump.
    pub jump: usize,
    /// The change in the profile's argument from one sample to the next.
    pub profile_step: f64,
    /// The factor on the profile; its phase is in the carrier.
    pub amplitude: f64,
}

/// What reaches one trace.
#[derive(Default)]
pub struct Arrivals {
    pub roots: Vec<RootArrival>,
    pub zones: Vec<ZoneArrival>,
    pub edges: Vec<EdgeArrival>,
}

/// Turns slownesses on one path into samples.
pub struct Clock {
    pub path: Path,
    /// s.
    pub dt: f64,
    pub samples: usize,
}

impl Clock {
    /// The sample, with its fraction, at which t/x is this slowness.
    fn sample_at(&self, slowness: f64) -> f64 {
        (slowness * self.path.length - self.path.start) / self.dt
    }

    pub fn first_sample_from(&self, slowness: f64) -> usize {
        (self.sample_at(slowness).ceil() as usize).min(self.samples)
    }

    /// The samples from one slowness up to another, if there are any.
    pub fn samples_between(&self, (low, high): (f64, f64)) -> Option<Range<usize>> {
        let samples = self.first_sample_from(low)..self.first_sample_from(high);
        (!samples.is_empty()).then_some(samples)
    }

    /// exp(i(ωt − kx)) on this path, whose group has this slowness.
    pub fn carrier(&self, omega: f64, wavenumber: f64, slowness: f64) -> Carrier {
        let phase = omega * self.path.start - wavenumber * self.path.length;
        Carrier {
            turns: phase / TAU + self.path.turns,
            step: omega * self.dt / TAU,
            arrival: self.sample_at(slowness),
        }
    }
}
