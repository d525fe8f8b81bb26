//! The figure of mode shapes: displacement, stress, particle motion and sensitivity with depth.

use super::depth::{depth_axis, model_panel};
use super::lines::Line;
use crate::base::digits::brief;
use crate::base::numeric::linspace;
use crate::base::units::Units;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Anchor, Canvas, INK, Rect, Stroke};
use crate::figure::colour::{BLUE, GREY, RED, series};
use crate::figure::panel::{Panel, grid};
use crate::medium::mode_shape::ModeShape;
use std::f64::consts::TAU;

/// More modes than this would hide each other.
const MOST_MODES: usize = 4;
/// The depths at which a particle's path is drawn.
const ORBITS: usize = 12;

pub fn draw(title: &str, units: Units, model: &Model, shapes: &[(Mode, ModeShape)]) -> Canvas {
    let (mut canvas, shown, scale) =
        (Canvas::new([2000, 1000]), &shapes[..shapes.len().min(MOST_MODES)], units.to_si());
    let [profile, displacement, stress, particles, sensitivity] = grid(&canvas, 5);
    let Some((first, fundamental)) = shown.first() else {
        canvas.title(profile.left, &format!("{title}: no trapped mode"));
        return canvas;
    };
    let which = if shown.len() < shapes.len() {
        format!("the first {} of {} ", shown.len(), shapes.len())
    } else {
        String::new()
    };
    canvas.title(
        profile.left,
        &format!("{title}: {which}{} modes at {} Hz", first.wave, brief(first.frequency)),
    );
    // A mode near its cut-off reaches so deep that it would squeeze the rest.
    let limit = 3.0 * fundamental.extent().max(model.tops().last().unwrap_or(0.0));
    let bottom = shown.iter().map(|each| each.1.extent()).fold(0.0, f64::max).min(limit) / scale;
    model_panel(&mut canvas, profile, model, units, bottom);

    let parts = if first.wave == WaveType::Love { 1 } else { 2 };
    let mut against_depth =
        |rect: Rect, label: &str, names: [&str; 2], value: &dyn Fn(&ModeShape, f64) -> [f64; 2]| {
            let line = |shape: &ModeShape, part: usize| {
                linspace(0.0, bottom, 700)
                    .map(|depth| (value(shape, depth * scale)[part], depth))
                    .collect()
            };
            let lines: Vec<Line> =
                shown.iter().flat_map(|each| (0..parts).map(|part| line(&each.1, part))).collect();
            let values = Axis::around(label, lines.iter().flatten().map(|point| point.0));
            let panel = Panel::with_grid(
                &mut canvas,
                rect,
                values,
                Axis { label: String::new(), ..depth_axis(units, bottom) },
            );
            let stroke = |colour, part: usize| {
                if part == 0 { Stroke::new(colour, 2.0) } else { Stroke::new(colour, 1.6).dashed() }
            };
            for (index, line) in lines.into_iter().enumerate() {
                panel.line(&mut canvas, line, stroke(series(index / parts), index % parts));
            }
            let mut key: Vec<_> =
                (0..parts).map(|part| (names[part].to_owned(), stroke(INK, part))).collect();
            key.extend(
                (0..shown.len())
                    .filter(|_| rect == displacement)
                    .map(|mode| (format!("mode {mode}"), stroke(series(mode), 0))),
            );
            panel.legend_at_bottom(&mut canvas, &key);
            panel.frame(&mut canvas);
        };
    let names = [if parts == 1 { "transverse" } else { "radial" }, "up"];
    against_depth(displacement, "Displacement (m)", names, &|shape, depth| {
        [shape.motion(depth).horizontal, shape.motion(depth).vertical]
    });
    against_depth(stress, "Stress (MPa)", ["shear", "normal"], &|shape, depth| {
        [shape.motion(depth).shear_stress, shape.motion(depth).normal_stress]
            .map(|pascals| pascals / 1e6)
    });
    let label = format!("∂c/∂v (per {})", units.length());
    against_depth(sensitivity, &label, ["vs", "vp"], &|shape, depth| {
        [shape.kernel_density(depth).vs * scale, shape.kernel_density(depth).vp * scale]
    });
    particle_panel(&mut canvas, particles, (units, bottom), shown);
    canvas
}

/// Each mode's paths in a column, for a wave that travels to the right.
fn particle_panel(
    canvas: &mut Canvas,
    rect: Rect,
    (units, bottom): (Units, f64),
    shown: &[(Mode, ModeShape)],
) {
    let columns = Axis::new("", (-0.5, shown.len() as f64 - 0.5));
    let panel = Panel { rect, x: columns, y: depth_axis(units, bottom) };
    let radius = 0.46 * (rect.height / ORBITS as f64).min(rect.width / shown.len() as f64);
    let love = shown[0].0.wave == WaveType::Love;
    for (column, (_, shape)) in shown.iter().enumerate() {
        for depth in
            linspace(0.5, ORBITS as f64 - 0.5, ORBITS).map(|row| row / ORBITS as f64 * bottom)
        {
            let (motion, (x, y)) =
                (shape.motion(depth * units.to_si()), panel.place((column as f64, depth)));
            let at = |angle: f64| {
                (
                    x - radius * motion.horizontal * angle.sin(),
                    y - radius * motion.vertical * angle.cos(),
                )
            };
            let colour = if love {
                INK
            } else if motion.horizontal * motion.vertical > 0.0 {
                BLUE
            } else {
                RED
            };
            canvas.dot((x, y), 1.8, GREY);
            canvas.line(linspace(0.0, TAU, 49).map(at), Stroke::new(colour, 1.8));
            if !love && motion.horizontal.abs().min(motion.vertical.abs()) > 0.12 {
                let ((x, y), size) = (at(0.0), 4.5 * canvas.unit);
                let tip = -size * motion.horizontal.signum();
                canvas.fill([(x + tip, y), (x - tip, y - size), (x - tip, y + size)], colour, 1.0);
            }
        }
        canvas.text(
            (panel.place((column as f64, 0.0)).0, rect.bottom() + 19.0 * canvas.unit),
            Anchor::Middle,
            16.0,
            &column.to_string(),
        );
    }
    canvas.outline(rect);
    let caption =
        if love { "Particle paths, by mode" } else { "Paths by mode; blue is retrograde" };
    canvas.text(
        (rect.left + rect.width / 2.0, rect.bottom() + 48.0 * canvas.unit),
        Anchor::Middle,
        18.0,
        caption,
    );
}
