//! Continues a mode toward zero frequency, where rounding error would hide it from the solver.
//!
//! Waves that are far longer than the layers are thick have a phase velocity that is linear in k,
//! and an excitation that is a power of k.

use super::Point;
use super::node::{Node, Properties};

/// From each added node's wavenumber to the next lower one. Cubics then follow √k to 1e-5.
const RATIO: f64 = 0.8;
/// These take k down by a factor of 1e-8. A step's displacement lacks the square root of that.
const NODES: i32 = 83;
/// A force on a half-space excites its wave as √k. Every other source fades faster.
const LEAST_POWER: f64 = 0.5;

/// Nodes of rising k, after more of them that go on below the first.
pub fn continued(nodes: Vec<Node>) -> Vec<Node> {
    let [first, second, ..] = nodes[..] else { return nodes };
    let lower = (1..=NODES).rev().map(|steps| scaled(first, second, RATIO.powi(steps)));
    lower.chain(nodes).collect()
}

/// The node at this fraction of the first one's wavenumber.
fn scaled(first: Node, second: Node, fraction: f64) -> Node {
    let k = fraction * first.point.k;
    let velocity = first.point.phase_velocity();
    // U − c = k dc/dk.
    let lean = first.properties.group_velocity - velocity;

    let sides = first.properties.excitation.zip(second.properties.excitation);
    let excitation = sides.map(|(own, next)| {
        [0, 1].map(|side| {
            let power = (next[side].norm() / own[side].norm()).log(second.point.k / first.point.k);
            // That of a silent side is NaN, which `max` passes over.
            own[side] * fraction.powf(power.max(LEAST_POWER))
        })
    });
    Node {
        point: Point { omega: k * (velocity + lean * (fraction - 1.0)), k },
        properties: Properties {
            group_velocity: velocity + lean * (2.0 * fraction - 1.0),
            excitation,
            ..first.properties
        },
    }
}
