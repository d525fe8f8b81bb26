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
use crate::figure::canvas::{Canvas, INK, Stroke};
use crate::figure::colour::{BLUE, GREY, RED, series};
use crate::figure::legend::Entry;
use crate::figure::metrics::{LIGHT_LINE, MEDIUM_LINE};
use crate::figure::panel::{Panel, grid};
use crate::figure::rect::Rect;
use crate::medium::mode_shape::{ModeShape, Motion};
use std::f64::consts::TAU;

/// Pixels: wider than a section, for five panels side by side.
const SIZE: [usize; 2] = [2000, 1000];
/// More modes than this would hide each other.
const MOST_MODES: usize = 4;
/// Depths are shown to at most this multiple of the first mode's extent or the layers'. A mode
/// near its cut-off reaches so deep that it would squeeze the rest.
const MOST_DEPTH_SHOWN: f64 = 3.0;
/// The depths along a line: nearly one to the pixel.
const DEPTHS: usize = 700;
/// The lines of a quantity's two parts. Each mode gives them its own colour.
const PART_LINES: [Stroke; 2] = [Stroke::new(INK, 2.0), Stroke::new(INK, LIGHT_LINE).dashed()];
const PASCALS_PER_MEGAPASCAL: f64 = 1e6;

/// The depths at which a particle's path is drawn.
const PATHS: usize = 12;
/// The points round a path. They make 48 sides, so that the ends of both its axes are among them.
const PATH_POINTS: usize = 49;
/// The radius of a path of unit motion, as a share of its cell: under half, to keep paths apart.
const PATH_RADIUS: f64 = 0.46;
/// In the canvas's unit: the radius of the particle at rest, and half the length of an arrowhead.
const PARTICLE_RADIUS: f64 = 1.8;
const ARROW_SIZE: f64 = 4.5;
/// A path with less motion than this along either axis is too narrow to carry an arrowhead.
const LEAST_ARROW_MOTION: f64 = 0.12;

/// Draws the model, and the first few of `shapes`, which are all of one wave and frequency.
pub fn draw(title: &str, units: Units, model: &Model, shapes: &[(Mode, ModeShape)]) -> Canvas {
    let mut canvas = Canvas::new(SIZE);
    let [profile, displacement, stress, particles, sensitivity] = grid(&canvas, 5);
    let Some((first, _)) = shapes.first() else {
        canvas.title(profile.left, &format!("{title}: no trapped mode"));
        return canvas;
    };

    let which = if shapes.len() > MOST_MODES {
        format!("the first {MOST_MODES} of {} ", shapes.len())
    } else {
        String::new()
    };
    let frequency = brief(first.frequency);
    canvas.title(profile.left, &format!("{title}: {which}{} modes at {frequency} Hz", first.wave));

    let shapes: Vec<&ModeShape> = shapes.iter().take(MOST_MODES).map(|(_, shape)| shape).collect();
    let bottom = depth_shown(model, &shapes) / units.to_si();
    let shown = Shown { shapes, is_love: first.wave == WaveType::Love, units, bottom };
    model_panel(&mut canvas, profile, model, units, bottom);
    shown.displacement_panel(&mut canvas, displacement);
    shown.stress_panel(&mut canvas, stress);
    shown.sensitivity_panel(&mut canvas, sensitivity);
    shown.particle_panel(&mut canvas, particles);
    canvas
}

/// m.
fn depth_shown(model: &Model, shapes: &[&ModeShape]) -> f64 {
    let deepest = shapes.iter().map(|shape| shape.extent()).fold(0.0, f64::max);
    let layers = model.tops().last().unwrap_or(0.0);
    deepest.min(MOST_DEPTH_SHOWN * shapes[0].extent().max(layers))
}

/// The modes that are drawn.
struct Shown<'a> {
    shapes: Vec<&'a ModeShape>,
    is_love: bool,
    units: Units,
    /// The depth that the panels reach, in `units`.
    bottom: f64,
}

impl Shown<'_> {
    /// It comes first, so its legend also gives the modes' colours.
    fn displacement_panel(&self, canvas: &mut Canvas, rect: Rect) {
        let horizontal = if self.is_love { "transverse" } else { "radial" };
        let mut legend = self.part_entries([horizontal, "up"]);
        for mode in 0..self.shapes.len() {
            legend.push(Entry::line(format!("mode {mode}"), part_line(mode, 0)));
        }
        self.against_depth(canvas, rect, "Displacement (m)", &legend, |shape, depth| {
            let motion = shape.motion(depth);
            [motion.horizontal, motion.vertical]
        });
    }

    fn stress_panel(&self, canvas: &mut Canvas, rect: Rect) {
        let legend = self.part_entries(["shear", "normal"]);
        self.against_depth(canvas, rect, "Stress (MPa)", &legend, |shape, depth| {
            let motion = shape.motion(depth);
            [motion.shear_stress, motion.normal_stress].map(|part| part / PASCALS_PER_MEGAPASCAL)
        });
    }

    fn sensitivity_panel(&self, canvas: &mut Canvas, rect: Rect) {
        let label = format!("∂c/∂v (per {})", self.units.length());
        let legend = self.part_entries(["vs", "vp"]);
        self.against_depth(canvas, rect, &label, &legend, |shape, depth| {
            let kernel = shape.kernel_density(depth);
            [kernel.vs, kernel.vp].map(|part| part * self.units.to_si())
        });
    }

    /// A Love wave has only the first part of each quantity.
    fn parts(&self) -> usize {
        if self.is_love { 1 } else { 2 }
    }

    fn part_entries(&self, names: [&str; 2]) -> Vec<Entry> {
        (0..self.parts()).map(|part| Entry::line(names[part], PART_LINES[part])).collect()
    }

    /// A panel of one quantity. `value` gives its two parts at a depth in metres.
    fn against_depth(
        &self,
        canvas: &mut Canvas,
        rect: Rect,
        label: &str,
        legend: &[Entry],
        value: impl Fn(&ModeShape, f64) -> [f64; 2],
    ) {
        let mut lines: Vec<(Line, Stroke)> = Vec::new();
        for (mode, shape) in self.shapes.iter().enumerate() {
            for part in 0..self.parts() {
                let point = |depth: f64| (value(shape, depth * self.units.to_si())[part], depth);
                let line = linspace(0.0, self.bottom, DEPTHS).map(point).collect();
                lines.push((line, part_line(mode, part)));
            }
        }

        let values = lines.iter().flat_map(|(line, _)| line).map(|&(value, _)| value);
        let depths = Axis { label: String::new(), ..depth_axis(self.units, self.bottom) };
        let panel = Panel::with_grid(canvas, rect, Axis::around(label, values), depths);
        for (line, stroke) in lines {
            panel.line(canvas, line, stroke);
        }
        panel.legend_at_bottom(canvas, legend);
        panel.frame(canvas);
    }

    /// Each mode's paths in a column, for a wave that travels to the right.
    fn particle_panel(&self, canvas: &mut Canvas, rect: Rect) {
        let label = if self.is_love {
            "Particle paths, by mode"
        } else {
            "Paths by mode; blue is retrograde"
        };
        let columns = self.shapes.len() as f64;
        let rows = PATHS as f64;
        let modes = Axis::new(label, (-0.5, columns - 0.5));
        let panel = Panel { rect, x: modes, y: depth_axis(self.units, self.bottom) };
        let radius = PATH_RADIUS * (rect.height / rows).min(rect.width / columns);

        for (mode, shape) in self.shapes.iter().enumerate() {
            let x = panel.x_pixel(mode as f64);
            for row in linspace(0.5, rows - 0.5, PATHS) {
                let depth = row / rows * self.bottom;
                let motion = shape.motion(depth * self.units.to_si());
                self.draw_path(canvas, (x, panel.y_pixel(depth)), radius, motion);
            }
            panel.x_tick_label(canvas, x, &mode.to_string());
        }
        canvas.outline(rect);
        panel.x_label(canvas);
    }

    /// The ellipse round a particle's place of rest. Unit motion has `radius` pixels.
    fn draw_path(&self, canvas: &mut Canvas, (x, y): (f64, f64), radius: f64, motion: Motion) {
        let Motion { horizontal, vertical, .. } = motion;
        let is_retrograde = horizontal * vertical > 0.0;
        let colour = if self.is_love {
            INK
        } else if is_retrograde {
            BLUE
        } else {
            RED
        };
        let at = |phase: f64| {
            (x - radius * horizontal * phase.sin(), y - radius * vertical * phase.cos())
        };
        canvas.dot((x, y), PARTICLE_RADIUS, GREY);
        canvas.line(linspace(0.0, TAU, PATH_POINTS).map(at), Stroke::new(colour, MEDIUM_LINE));

        if !self.is_love && horizontal.abs().min(vertical.abs()) > LEAST_ARROW_MOTION {
            let (x, y) = at(0.0);
            let size = ARROW_SIZE * canvas.unit;
            let tip = -size * horizontal.signum();
            canvas.fill([(x + tip, y), (x - tip, y - size), (x - tip, y + size)], colour, 1.0);
        }
    }
}

fn part_line(mode: usize, part: usize) -> Stroke {
    Stroke { colour: series(mode), ..PART_LINES[part] }
}
