//! Causal attenuation as a shift of an elastic mode, which costs no search.
//!
//! Every velocity gains ln(ω/ω₀)/πQ of itself (Kanamori & Anderson, 1977), and to first order so
//! does a mode's frequency at a given wavenumber. That fails where the mode's Q changes sharply: at
//! some cut-offs, and where it all but crosses another. There the shift would fold the curve.

use super::interpolated::Tabulated;
use super::node::Node;
use std::f64::consts::PI;

/// A shift holds while the change in Q along a mode adds under this fraction to its slope,
const GREATEST_BEND: f64 = 0.25;
/// which at a true fold counts as this fraction of its phase velocity.
const LEAST_SLOPE: f64 = 0.05;

/// The factor on a node's frequency. `reference` is ω₀, rad/s.
pub fn gain(node: &Node, reference: f64) -> f64 {
    ((node.point.omega / reference).ln() * node.properties.inverse_q / PI).exp()
}

/// A mode's nodes, of rising k, where causal attenuation puts them; or `None` if it is no mere
/// shift.
pub fn shifted(nodes: &[Node], reference: f64) -> Option<Vec<Node>> {
    let Some(inverse_q) = Tabulated::of(nodes, |node| node.properties.inverse_q) else {
        return Some(Vec::new());
    };
    let pairs = nodes.iter().zip(inverse_q.slopes);
    pairs.map(|(&node, q_slope)| shifted_node(node, q_slope, reference)).collect()
}

/// `q_slope` is d(1/Q)/dk.
fn shifted_node(mut node: Node, q_slope: f64, reference: f64) -> Option<Node> {
    let gain = gain(&node, reference);
    let Node { point, properties } = &mut node;

    // d(gain · ω)/dk = gain · (dω/dk (1 + 1/πQ) + ω ln(ω/ω₀) d(1/Q)/dk / π).
    let steepening = 1.0 + properties.inverse_q / PI;
    let bend = point.omega * (point.omega / reference).ln() * q_slope / PI;
    let slope = properties.group_velocity.abs().max(LEAST_SLOPE * point.phase_velocity());
    if bend.abs() > GREATEST_BEND * slope {
        return None;
    }

    point.omega *= gain;
    properties.group_velocity = (properties.group_velocity * steepening + bend) * gain;
    // The excitation holds a factor of dω/dk.
    properties.excitation = properties.excitation.map(|sides| sides.map(|e| e * gain * steepening));
    Some(node)
}
