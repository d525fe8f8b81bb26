//! Models given as nodes with straight lines between them, as TauP has them. The gradients are cut
//! into uniform layers.

use super::planet::{Body, Shape, cut_core};
use super::rows::{Located, checked};
use crate::base::error::Result;
use crate::base::units::{EARTH_RADIUS, Units};
use crate::data::layer::Layer;
use crate::data::model::{DEEPEST_SHARE, MOST_LAYERS, Model};

/// A gradient is cut into layers no thicker than this at the surface, m.
const SURFACE_STEP: f64 = 10e3;
/// The limit grows by this fraction of the depth, since only longer waves reach deeper.
const STEP_GROWTH: f64 = 0.04;
/// Nor does the logarithm of the slowest velocity change by more than this across a layer, on
/// average. That is what cuts a shallow model's gradients.
const VELOCITY_STEP: f64 = 0.02;
/// The most layers between two nodes.
const MOST_PARTS: f64 = 200.0;

pub struct Nodes {
    /// From the surface down, each with its depth for its thickness.
    pub rows: Vec<Located>,
    /// The planet's, if the file states it. m.
    pub radius: Option<f64>,
}

/// Whether these start at 0, and then rise or stay.
pub fn are_depths(values: &[f64]) -> bool {
    values.first() == Some(&0.0) && values.is_sorted() && values.last() > Some(&0.0)
}

/// The depths of nodes repeat at a discontinuity.
pub fn has_step(depths: &[f64]) -> bool {
    depths.array_windows().any(|&[upper, lower]| upper == lower && upper > 0.0)
}

/// The model down to any fluid core. Its last node becomes the half-space.
pub fn model(
    nodes: Nodes,
    shape: Shape,
    units: Units,
    warnings: &mut Vec<String>,
) -> Result<Model> {
    let Nodes { mut rows, radius } = nodes;
    let deepest = rows.last().map(depth);
    let core = cut_core(&mut rows, |rows, place| depth(&rows[place]));
    for Located { line, layer } in &rows {
        layer.check_material(units).map_err(|error| error.at(format_args!("line {line}")))?;
    }

    let mut layers = Vec::new();
    for [top, bottom] in rows.array_windows() {
        if depth(top) < depth(bottom) {
            layers.extend(layers_between(top, bottom));
        }
        // The model will be refused, so there is no need for the rest.
        if layers.len() > MOST_LAYERS {
            break;
        }
    }
    layers.extend(rows.last());

    // Flattening cannot reach the centre, nor do surface waves.
    let body = Body { core, deepest, radius };
    let lowest = DEEPEST_SHARE * body.radius(shape).unwrap_or(EARTH_RADIUS);
    let mut top = 0.0;
    layers.retain(|row| {
        let is_within = top <= lowest;
        top += row.layer.thickness;
        is_within
    });
    body.shaped(checked(&layers, units)?, shape, warnings)
}

fn depth(node: &Located) -> f64 {
    node.layer.thickness
}

/// Layers of equal thickness, each with the material at its middle. Attenuation, which is 1/Q,
/// is what varies linearly.
fn layers_between(top: &Located, bottom: &Located) -> impl Iterator<Item = Located> {
    let parts = parts_between(top, bottom);
    let thickness = (depth(bottom) - depth(top)) / parts as f64;
    let upper = top.layer;
    let lower = bottom.layer;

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

fn parts_between(top: &Located, bottom: &Located) -> usize {
    let is_uniform = Layer { thickness: depth(top), ..bottom.layer } == top.layer;
    if is_uniform {
        return 1;
    }

    let step = SURFACE_STEP + STEP_GROWTH * depth(top);
    let by_depth = (depth(bottom) - depth(top)) / step;
    let contrast = bottom.layer.slowest() / top.layer.slowest();
    let by_velocity = contrast.ln().abs() / VELOCITY_STEP;
    by_depth.max(by_velocity).ceil().clamp(1.0, MOST_PARTS) as usize
}
