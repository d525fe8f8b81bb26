//! Reads rows of `depth vp vs density [qp qs]` with straight lines between them, as TauP has
//! them, and cuts the gradients into uniform layers.

use super::rows::{Located, Part, checked, positional};
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::data::model::{MOST_LAYERS, Model};
use crate::formats::text::{Row, Table};

/// A gradient is cut into layers no thicker than this at the surface, m.
const SURFACE_STEP: f64 = 10e3;
/// The limit grows by this fraction of the depth, since only longer waves reach deeper.
const STEP_GROWTH: f64 = 0.04;
/// Nor does the logarithm of the slowest velocity change by more than this across a layer, on
/// average. That is what cuts a shallow model's gradients.
const VELOCITY_STEP: f64 = 0.02;
/// The most layers between two nodes.
const MOST_PARTS: f64 = 200.0;

/// The model down to any fluid core. Its last node becomes the half-space.
pub fn parse(table: &Table<'_>, units: Units) -> Result<Model> {
    let mut nodes: Vec<Node> =
        table.rows().map(|row| Node::read(&row, units)).collect::<Result<_>>()?;
    let is_top_of_core =
        |[upper, lower]: &[Node; 2]| !upper.material.is_fluid() && lower.material.is_fluid();
    if let Some(last_solid) = nodes.array_windows().position(is_top_of_core) {
        nodes.truncate(last_solid + 1);
    }

    let mut layers = Vec::new();
    for [top, bottom] in nodes.array_windows() {
        if top.depth() < bottom.depth() {
            layers.extend(layers_between(top, bottom));
        }
        // The model will be refused, so there is no need for the rest.
        if layers.len() > MOST_LAYERS {
            break;
        }
    }
    if let Some(last) = nodes.last() {
        layers.push(Located { line: last.line, layer: last.material });
    }
    checked(&layers, units)
}

struct Node {
    line: usize,
    /// Its thickness is the node's depth.
    material: Layer,
}

impl Node {
    fn read(row: &Row<'_>, units: Units) -> Result<Self> {
        Ok(Self { line: row.line, material: positional(row, units, Part::Layer)? })
    }

    fn depth(&self) -> f64 {
        self.material.thickness
    }
}

/// Layers of equal thickness, each with the material at its middle. Attenuation, which is 1/Q,
/// is what varies linearly.
fn layers_between(top: &Node, bottom: &Node) -> impl Iterator<Item = Located> {
    let parts = parts_between(top, bottom);
    let thickness = (bottom.depth() - top.depth()) / parts as f64;
    let upper = top.material;
    let lower = bottom.material;

    (0..parts).map(move |part| {
        let middle = |from: f64, to: f64| from + (to - from) * (part as f64 + 0.5) / parts as f64;
        let layer = Layer {
            thickness,
            vp: middle(upper.vp, lower.vp),
            vs: middle(upper.vs, lower.vs),
            density: middle(upper.density, lower.density),
            qp: middle(upper.qp.recip(), lower.qp.recip()).recip(),
            qs: middle(upper.qs.recip(), lower.qs.recip()).recip(),
        };
        Located { line: top.line, layer }
    })
}

fn parts_between(top: &Node, bottom: &Node) -> usize {
    let is_uniform = Layer { thickness: top.depth(), ..bottom.material } == top.material;
    if is_uniform {
        return 1;
    }

    let step = SURFACE_STEP + STEP_GROWTH * top.depth();
    let by_depth = (bottom.depth() - top.depth()) / step;
    let contrast = bottom.material.slowest() / top.material.slowest();
    let by_velocity = contrast.ln().abs() / VELOCITY_STEP;
    by_depth.max(by_velocity).ceil().clamp(1.0, MOST_PARTS) as usize
}
