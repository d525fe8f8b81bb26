//! A layered model against depth. Depths and velocities are in the figure's `units`.

use super::lines::Line;
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::data::model::Model;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Stroke};
use crate::figure::colour::GREY;
use crate::figure::legend::Entry;
use crate::figure::metrics::{CURVE_LINE, MEDIUM_LINE};
use crate::figure::panel::Panel;
use crate::figure::rect::Rect;

const VS_LINE: Stroke = Stroke::new(INK, CURVE_LINE);
const VP_LINE: Stroke = Stroke::new(GREY, MEDIUM_LINE);

/// A property of the layers against depth, as a staircase down to `bottom`.
/// Each layer gives two points: its top and its base.
pub fn profile(model: &Model, units: Units, bottom: f64, value: impl Fn(&Layer) -> f64) -> Line {
    let scale = units.to_si();
    let mut steps = Vec::new();
    for (layer, top) in model.layers().iter().zip(model.tops()) {
        let has_base = layer.thickness > 0.0;
        let base = if has_base { (top + layer.thickness) / scale } else { bottom.max(top / scale) };
        let value = value(layer) / scale;
        steps.push((value, top / scale));
        steps.push((value, base));
    }
    steps
}

/// Depth grows downward.
pub fn depth_axis(units: Units, bottom: f64) -> Axis {
    Axis::new(format!("Depth ({})", units.length()), (bottom, 0.0))
}

/// Draws vs and vp against depth.
pub fn model_panel(canvas: &mut Canvas, rect: Rect, model: &Model, units: Units, bottom: f64) {
    let vs = profile(model, units, bottom, |layer| layer.vs);
    let vp = profile(model, units, bottom, |layer| layer.vp);

    let tops = vs.iter().chain(&vp).step_by(2);
    let in_view = tops.filter(|&&(_, depth)| depth < bottom).map(|&(velocity, _)| velocity);
    let velocities = Axis::around(format!("Velocity ({})", units.velocity()), in_view.chain([0.0]));

    let panel = Panel::with_grid(canvas, rect, velocities, depth_axis(units, bottom));
    panel.line(canvas, vs, VS_LINE);
    panel.line(canvas, vp, VP_LINE);
    panel.legend(canvas, &[Entry::line("vs", VS_LINE), Entry::line("vp", VP_LINE)]);
    panel.frame(canvas);
}
