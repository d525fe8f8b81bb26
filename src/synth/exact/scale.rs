//! What the f32 kernels work relative to, since SI displacements and long attenuated paths would
//! underflow.

use super::quadrature::Node;
use crate::synth::wavefield::Path;
use std::f64::consts::LOG2_E;

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The largest of the nodes' weights. Never zero.
    pub weight: f64,
    /// The least of their decay rates, 1/m.
    decay: f64,
}

impl Scale {
    pub fn of(nodes: &[Node]) -> Self {
        let weight = nodes.iter().map(|node| node.weight.norm_sqr()).fold(0.0, f64::max).sqrt();
        let decay = nodes.iter().map(|node| node.decay).reduce(f64::min).unwrap_or_default();
        Self { weight: weight.max(f64::MIN_POSITIVE), decay }
    }

    /// A path's spreading, times the attenuation that all nodes share on it.
    #[inline(always)]
    pub fn gain(self, path: &Path) -> f64 {
        path.gain * (-self.decay * path.length).exp()
    }

    /// The binary logarithm, per metre, of the rest of a node's attenuation.
    pub fn log_attenuation(self, node: &Node) -> f32 {
        ((self.decay - node.decay) * LOG2_E) as f32
    }
}
