//! The figure of an inversion: the profiles, and their fit.

use super::depth::{depth_axis, profile};
use super::lines::{Abscissa, Line, error_bars, error_range, without_spikes};
use crate::base::numeric::{extent, geomspace};
use crate::base::units::Units;
use crate::data::curve::CurvePoint;
use crate::data::model::Model;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Stroke};
use crate::figure::colour::{GREY, RED, Rgb, series};
use crate::figure::legend::Entry;
use crate::figure::metrics::{GUIDE_LINE, THIN_LINE};
use crate::figure::panel::{Panel, grid};
use crate::figure::rect::Rect;
use crate::figure::style::Style;
use crate::medium::dispersion::ModeSearch;

const BEST_LINE: Stroke = Stroke::new(RED, 2.6);
const ENSEMBLE_LINE: Stroke = Stroke::new(Rgb(0xbd, 0xd3, 0xea), THIN_LINE);
const RESOLVED_LINE: Stroke = Stroke::new(INK, GUIDE_LINE).dashed();
/// Of the grey over depths that the data do not resolve.
const UNRESOLVED_OPACITY: f64 = 0.18;

/// The most members of the ensemble whose profiles are drawn.
const MOST_PROFILES: usize = 120;
/// One in this many of those has its curves drawn too, since each needs a search for modes.
const PROFILES_PER_CURVE: usize = 3;
/// The frequencies along a model's curve.
const CURVE_POINTS: usize = 50;
/// A longer legend would hide the curves.
const MOST_ENTRIES: usize = 12;

/// Profiles are shown to this multiple of the resolved depth,
const DEPTH_SHOWN: f64 = 1.35;
/// and to this multiple of the best model's greatest vs, which leaves room for the others.
const VELOCITY_SHOWN: f64 = 1.6;
/// The profiles' legend covers at most these shares of its panel's width and height. It gives way
/// to a stiff top.
const LEGEND_SHARE: (f64, f64) = (0.45, 0.2);
/// A depth that must be shown has this much room.
const LEAST_DEPTH_ROOM: f64 = 1.1;
/// Factors on the lowest and the highest frequency, which keep the data off the outline.
const FREQUENCIES_SHOWN: [f64; 2] = [0.95, 1.05];
/// Frequencies that span more than this ratio get a logarithmic axis.
const MOST_LINEAR_RATIO: f64 = 9.0;

/// The models that fit.
pub struct Profiles<'a> {
    pub best: &'a Model,
    pub ensemble: &'a [Model],
    /// Below the ground or sea bed, m.
    pub resolved_depth: f64,
    /// They are shown past this depth below it too, m.
    pub least_depth: f64,
    /// What their curves are drawn against.
    pub abscissa: Abscissa,
}

/// Draws vs against depth, and the models' curves through the data.
pub fn draw(title: &str, units: Units, curve: &[CurvePoint], found: &Profiles<'_>) -> Canvas {
    let mut canvas = Canvas::new(Style::default().size);
    let [profiles, fit] = grid(&canvas, 2);
    canvas.title(profiles.left, title);
    found.profile_panel(&mut canvas, profiles, units);
    found.fit_panel(&mut canvas, fit, units, curve);
    canvas
}

impl Profiles<'_> {
    /// The members of the ensemble that are drawn.
    fn thinned(&self) -> impl Iterator<Item = &Model> {
        self.ensemble.iter().step_by(self.ensemble.len().div_ceil(MOST_PROFILES).max(1))
    }

    pub fn profile_panel(&self, canvas: &mut Canvas, rect: Rect, units: Units) {
        let water = self.best.water_depth();
        let resolved = (water + self.resolved_depth) / units.to_si();
        let bottom = (water
            + (DEPTH_SHOWN * self.resolved_depth).max(LEAST_DEPTH_ROOM * self.least_depth))
            / units.to_si();
        let steps = |model: &Model| profile(model, units, bottom, |layer| layer.vs);

        let best = steps(self.best);
        let (_, fastest) =
            extent(best.iter().step_by(2).filter(|&&(_, top)| top < bottom).map(|&(vs, _)| vs));
        let label = format!("vs ({})", units.velocity());
        let velocities = Axis::new(label, (0.0, VELOCITY_SHOWN * fastest));
        let panel = Panel::with_grid(canvas, rect, velocities, depth_axis(units, bottom));

        for model in self.thinned() {
            panel.line(canvas, steps(model), ENSEMBLE_LINE);
        }
        let right = panel.x.to;
        let unresolved = [(0.0, resolved), (right, resolved), (right, bottom), (0.0, bottom)];
        panel.fill(canvas, unresolved, GREY, UNRESOLVED_OPACITY);
        panel.line(canvas, [(0.0, resolved), (right, resolved)], RESOLVED_LINE);
        let near_the_top = best.iter().filter(|&&(_, depth)| depth < LEGEND_SHARE.1 * bottom);
        let (_, fastest_on_top) = extent(near_the_top.map(|&(vs, _)| vs));
        panel.line(canvas, best, BEST_LINE);

        let legend = [
            Entry::line("best", BEST_LINE),
            Entry::line("fit as well", ENSEMBLE_LINE),
            Entry::line("resolved depth", RESOLVED_LINE),
        ];
        if fastest_on_top < (1.0 - LEGEND_SHARE.0) * right {
            panel.legend(canvas, &legend);
        } else {
            panel.legend_at_bottom(canvas, &legend);
        }
        panel.frame(canvas);
    }

    pub fn fit_panel(&self, canvas: &mut Canvas, rect: Rect, units: Units, data: &[CurvePoint]) {
        let scale = units.to_si();
        let bar_ends = data.iter().flat_map(|point| error_range(point, scale));
        let shown = data.iter().map(|point| point.velocity / scale);
        let shown = shown.chain(<[f64; 2]>::from(without_spikes(bar_ends)));
        let velocities = Axis::around(format!("Velocity ({})", units.velocity()), shown);
        let panel = Panel::with_grid(canvas, rect, axis_around(data, self.abscissa), velocities);

        let curve_of = |point: &CurvePoint| (point.wave, point.mode, point.kind);
        let mut sorted = data.to_vec();
        sorted.sort_by_key(curve_of);

        let mut legend = Vec::new();
        for (index, points) in sorted.chunk_by(|a, b| curve_of(a) == curve_of(b)).enumerate() {
            let ink = if index == 0 { INK } else { series(index - 1) };
            for model in self.thinned().step_by(PROFILES_PER_CURVE) {
                panel.line(canvas, predicted(model, points, self.abscissa, scale), ENSEMBLE_LINE);
            }
            error_bars(canvas, (&panel, self.abscissa), points, scale, ink);
            panel.line(canvas, predicted(self.best, points, self.abscissa, scale), BEST_LINE);
            legend.push(Entry::dot(curve_name(&points[0]), ink));
        }
        legend.truncate(MOST_ENTRIES);
        panel.legend(canvas, &legend);
        panel.frame(canvas);
    }
}

fn axis_around(data: &[CurvePoint], abscissa: Abscissa) -> Axis {
    let (low, high) = extent(data.iter().map(|point| point.frequency));
    let [below, above] = FREQUENCIES_SHOWN;
    abscissa.spanning([below * low, above * high]).logarithmic_beyond(MOST_LINEAR_RATIO)
}

fn curve_name(point: &CurvePoint) -> String {
    format!("{} {}, {}", point.wave, point.mode, point.kind.name())
}

/// The model's curve across the frequencies of `points`, which are all of one wave, mode and kind.
fn predicted(model: &Model, points: &[CurvePoint], abscissa: Abscissa, scale: f64) -> Line {
    let CurvePoint { wave, mode: number, kind, .. } = points[0];
    let (low, high) = extent(points.iter().map(|point| point.frequency));
    let frequencies: Vec<f64> = geomspace(low, high, CURVE_POINTS).collect();
    let search = ModeSearch::new(wave).first(number + 1);
    let modes = model.modes(&frequencies, search).unwrap_or_default();

    let own = modes.iter().filter(|mode| mode.number == number);
    own.map(|mode| (abscissa.at(mode.frequency), mode.velocity(kind) / scale)).collect()
}
