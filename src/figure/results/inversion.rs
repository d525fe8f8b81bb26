//! The figure of an inversion: the profiles, and their fit.

use super::depth::{depth_axis, profile};
use super::image::error_bars;
use super::lines::Line;
use crate::base::numeric::{extent, geomspace};
use crate::base::units::Units;
use crate::data::curve::{CurvePoint, VelocityKind};
use crate::data::model::Model;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Stroke};
use crate::figure::colour::{GREY, RED, Rgb, series};
use crate::figure::panel::{Panel, grid};
use crate::medium::dispersion::ModeSearch;

const PALE: Rgb = Rgb(0xbd, 0xd3, 0xea);
/// The most members of the ensemble that are drawn.
const MOST_DRAWN: usize = 120;

/// The model's curve across the frequencies of `points`, which are all of one wave, mode and kind.
fn curve_of(model: &Model, points: &[CurvePoint], scale: f64) -> Line {
    let ((low, high), first) = (extent(points.iter().map(|point| point.frequency)), points[0]);
    let modes = model
        .modes(
            &geomspace(low, high, 50).collect::<Vec<_>>(),
            ModeSearch::new(first.wave).first(first.mode + 1),
        )
        .unwrap_or_default();
    modes
        .iter()
        .filter(|mode| mode.number == first.mode)
        .map(|mode| (mode.frequency, mode.curve_points()[first.kind as usize].velocity / scale))
        .collect()
}

/// The models that fit.
pub struct Profiles<'a> {
    pub best: &'a Model,
    pub ensemble: &'a [Model],
    /// Below the ground or sea bed, m.
    pub resolved_depth: f64,
}

pub fn draw(title: &str, units: Units, curve: &[CurvePoint], found: &Profiles<'_>) -> Canvas {
    let (mut canvas, scale) =
        (Canvas::new(crate::figure::style::Style::default().size), units.to_si());
    let [left, right] = grid(&canvas, 2);
    canvas.title(left.left, title);
    let others = found.ensemble.iter().step_by(found.ensemble.len().div_ceil(MOST_DRAWN).max(1));
    let (pale, best) = (Stroke::new(PALE, 1.2), Stroke::new(RED, 2.6));

    let water = found.best.water_depth();
    let (resolved, bottom) =
        ((water + found.resolved_depth) / scale, (water + 1.35 * found.resolved_depth) / scale);
    let steps = |model: &Model| profile(model, units, bottom, |layer| layer.vs);
    let fastest = extent(steps(found.best).iter().map(|step| step.0)).1;
    let panel = Panel::with_grid(
        &mut canvas,
        left,
        Axis::new(format!("vs ({})", units.velocity()), (0.0, 1.6 * fastest)),
        depth_axis(units, bottom),
    );
    others.clone().for_each(|model| panel.line(&mut canvas, steps(model), pale));
    panel.fill(
        &mut canvas,
        [(0.0, resolved), (panel.x.to, resolved), (panel.x.to, bottom), (0.0, bottom)],
        GREY,
        0.18,
    );
    panel.line(
        &mut canvas,
        [(0.0, resolved), (panel.x.to, resolved)],
        Stroke::new(INK, 1.4).dashed(),
    );
    panel.line(&mut canvas, steps(found.best), best);
    panel.legend(
        &mut canvas,
        &[
            ("best".into(), best),
            ("fit as well".into(), pale),
            ("resolved depth".into(), Stroke::new(INK, 1.4).dashed()),
        ],
    );
    panel.frame(&mut canvas);

    let mut sorted = curve.to_vec();
    sorted.sort_by_key(|point| (point.wave, point.mode, point.kind));
    let curves: Vec<&[CurvePoint]> =
        sorted.chunk_by(|a, b| (a.wave, a.mode, a.kind) == (b.wave, b.mode, b.kind)).collect();
    let (low, high) = extent(curve.iter().map(|point| point.frequency));
    let reach = curve.iter().flat_map(|point| {
        [-1.0, 1.0].map(|side| (point.velocity + side * point.deviation.unwrap_or(0.0)) / scale)
    });
    let frequencies =
        Axis::new("Frequency (Hz)", (0.95 * low, 1.05 * high)).logarithmic_beyond(9.0);
    let panel = Panel::with_grid(
        &mut canvas,
        right,
        frequencies,
        Axis::around(format!("Velocity ({})", units.velocity()), reach),
    );
    let mut key = Vec::new();
    for (index, points) in curves.iter().enumerate() {
        let (ink, first) = (if index == 0 { INK } else { series(index - 1) }, points[0]);
        others
            .clone()
            .step_by(3)
            .for_each(|model| panel.line(&mut canvas, curve_of(model, points, scale), pale));
        error_bars(&mut canvas, &panel, points.iter(), scale, ink);
        panel.line(&mut canvas, curve_of(found.best, points, scale), best);
        key.push((
            format!(
                "{} {}, {}",
                first.wave,
                first.mode,
                if first.kind == VelocityKind::Phase { "phase" } else { "group" }
            ),
            Stroke::new(ink, 0.0),
        ));
    }
    panel.legend(&mut canvas, &key[..key.len().min(12)]);
    panel.frame(&mut canvas);
    canvas
}
