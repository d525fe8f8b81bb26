//! A layered model against depth.

use super::lines::Line;
use crate::base::units::Units;
use crate::data::model::Model;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Rect, Stroke};
use crate::figure::colour::GREY;
use crate::figure::panel::Panel;

/// A property of the layers against depth, as a staircase down to `bottom`. All in `units`.
pub fn profile(
    model: &Model,
    units: Units,
    bottom: f64,
    value: impl Fn(&crate::data::layer::Layer) -> f64,
) -> Line {
    let steps = model.layers().iter().zip(model.tops()).flat_map(|(layer, top)| {
        let end = if layer.thickness > 0.0 {
            (top + layer.thickness) / units.to_si()
        } else {
            bottom.max(top / units.to_si())
        };
        [top / units.to_si(), end].map(|depth| (value(layer) / units.to_si(), depth))
    });
    steps.collect()
}

pub fn depth_axis(units: Units, bottom: f64) -> Axis {
    Axis::new(format!("Depth ({})", units.length()), (bottom, 0.0))
}

/// Draws vs and vp against depth.
pub fn model_panel(canvas: &mut Canvas, rect: Rect, model: &Model, units: Units, bottom: f64) {
    let lines = [
        profile(model, units, bottom, |layer| layer.vs),
        profile(model, units, bottom, |layer| layer.vp),
    ];
    let shown = lines
        .iter()
        .flat_map(|line| line.chunks(2).filter(|step| step[0].1 < bottom).map(|step| step[0].0));
    let velocities = Axis::around(format!("Velocity ({})", units.velocity()), shown.chain([0.0]));
    let (panel, strokes) = (
        Panel::with_grid(canvas, rect, velocities, depth_axis(units, bottom)),
        [Stroke::new(INK, 2.2), Stroke::new(GREY, 1.8)],
    );
    lines.into_iter().zip(strokes).for_each(|(line, stroke)| panel.line(canvas, line, stroke));
    panel.legend(canvas, &[("vs".into(), strokes[0]), ("vp".into(), strokes[1])]);
    panel.frame(canvas);
}
