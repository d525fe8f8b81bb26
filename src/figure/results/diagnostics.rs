//! The figure of a scene's dispersion: the diagnostic plots of Menke's (2021) note.

use super::lines::{
    Abscissa, Line, across_part, around_most, draw_lines, heights, mode_lines, plot,
};
use crate::base::numeric::{extent, linspace};
use crate::base::units::Units;
use crate::data::band::Band;
use crate::data::mode::Mode;
use crate::data::source::Source;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Stroke};
use crate::figure::colour::{GREY, RED};
use crate::figure::legend::Entry;
use crate::figure::metrics::CURVE_LINE;
use crate::figure::panel::{Panel, grid};
use crate::figure::rect::Rect;
use crate::medium::branch::{Branch, Heading, Wavenumber};
use std::f64::consts::TAU;
use std::sync::Arc;

/// The points along a branch, and along the spectrum: about one to the pixel at the default size.
const BRANCH_POINTS: usize = 600;
const SPECTRUM_POINTS: usize = 800;
/// The data under a curve are thinned to this many dots, each of which takes kilobytes to draw.
const MOST_DOTS: usize = 20_000;
/// A slowness that changes by under this fraction as ω doubles is constant, but for rounding.
const LEAST_DISPERSION: f64 = 1e-6;

const PHASE_LINE: Stroke = Stroke::new(INK, CURVE_LINE);
/// A lone mode's group velocity has a colour of its own. With more modes, colours tell them apart.
const LONE_GROUP_LINE: Stroke = Stroke::new(RED, CURVE_LINE);
const GROUP_LINE: Stroke = Stroke::new(INK, 1.5).dashed();

/// What the plots need besides the modes.
pub struct Diagnostics<'a> {
    pub abscissa: Abscissa,
    pub branches: &'a [Arc<dyn Branch>],
    pub source: &'a Source,
    /// Where ω₀(t) is shown, m.
    pub distance: f64,
    /// The data under a fitted curve: Hz and m/s.
    pub points: &'a [(f64, f64)],
}

/// Draws c and U, d²k/dω², the source spectrum, and ω₀(t).
pub fn draw(
    title: &str,
    units: Units,
    modes: &[Mode],
    scene: &Diagnostics<'_>,
    size: [usize; 2],
) -> Canvas {
    let mut canvas = Canvas::new(size);
    let [velocities, curvatures, spectrum, arrivals] = grid(&canvas, 2);
    canvas.title(velocities.left, title);

    scene.velocity_panel(&mut canvas, velocities, units, modes);
    scene.curvature_panel(&mut canvas, curvatures, units, scene.abscissa.of_modes(modes));
    scene.spectrum_panel(&mut canvas, spectrum, scene.abscissa.of_modes(modes));
    scene.arrival_panel(&mut canvas, arrivals, units);
    canvas
}

impl Diagnostics<'_> {
    fn velocity_panel(&self, canvas: &mut Canvas, rect: Rect, units: Units, modes: &[Mode]) {
        let scale = units.to_si();
        let phase = mode_lines(modes, self.abscissa, |mode| mode.phase_velocity / scale);
        let group = mode_lines(modes, self.abscissa, |mode| mode.group_velocity / scale);
        let label = format!("Velocity ({})", units.velocity());
        let velocities = around_most(label, &[&phase[..], &group].concat());

        let panel = Panel::with_grid(canvas, rect, self.abscissa.of_modes(modes), velocities);
        let group_line = if phase.len() == 1 { LONE_GROUP_LINE } else { GROUP_LINE };
        draw_lines(canvas, &panel, &phase, PHASE_LINE);
        draw_lines(canvas, &panel, &group, group_line);

        let stride = self.points.len().div_ceil(MOST_DOTS).max(1);
        let shown = self.points.iter().step_by(stride);
        let data =
            shown.map(|&(frequency, velocity)| (self.abscissa.at(frequency), velocity / scale));
        panel.dots(canvas, data, GREY);

        let mut legend =
            vec![Entry::line("phase, c", PHASE_LINE), Entry::line("group, U", group_line)];
        if !self.points.is_empty() {
            legend.push(Entry::dot("data", GREY));
        }
        panel.legend(canvas, &legend);
        panel.frame(canvas);
    }

    fn curvature_panel(&self, canvas: &mut Canvas, rect: Rect, units: Units, frequencies: Axis) {
        let x = |omega: f64| self.abscissa.at(omega / TAU);
        let lines = self.along_branches(|omega, at| {
            let is_noise = (omega * at.curvature).abs() < LEAST_DISPERSION * at.slowness;
            (x(omega), if is_noise { 0.0 } else { at.curvature * units.to_si() })
        });
        let curvatures = around_most(format!("d²k/dω² (s²/{})", units.length()), &lines);
        plot(canvas, rect, frequencies, curvatures, &lines);
    }

    fn spectrum_panel(&self, canvas: &mut Canvas, rect: Rect, frequencies: Axis) {
        let Source { band, wavelet, .. } = self.source;
        let point = |x: f64| {
            let omega = TAU * self.abscissa.at(x);
            let amplitude = if band.contains(omega) { wavelet.amplitude(omega) } else { 0.0 };
            (x, amplitude)
        };
        let spectrum = linspace(frequencies.from, frequencies.to, SPECTRUM_POINTS).map(point);
        let lines = [spectrum.collect()];

        let label = if wavelet.is_step() { "Source rate A(ω)" } else { "Source amplitude A(ω)" };
        let amplitudes = Axis::around(label, heights(&lines).chain([0.0]));
        plot(canvas, rect, frequencies, amplitudes, &lines);
    }

    /// The frequency ω₀ that arrives at each time: t = delay + x dk/dω. A series is followed
    /// from its first sample.
    fn arrival_panel(&self, canvas: &mut Canvas, rect: Rect, units: Units) {
        let (first_lag, _) = self.source.wavelet.lags();
        let time = |at: Wavenumber| self.source.delay + first_lag + self.distance * at.slowness;
        let label = format!("Time at {} (s)", units.show_length(self.distance));
        let times = around_most(label, &self.along_branches(|omega, at| (omega, time(at))));

        let roots = self.along_branches(|omega, at| (time(at), omega));
        let omegas = Axis::around("ω₀ (rad/s)", heights(&roots));
        plot(canvas, rect, times, omegas, &roots);
    }

    /// A line for each branch that runs ahead, across the source's band. `point` is given ω.
    fn along_branches(&self, point: impl Fn(f64, Wavenumber) -> (f64, f64)) -> Vec<Line> {
        let ahead = self.branches.iter().filter(|branch| branch.heading() != Some(Heading::Behind));
        let parts =
            ahead.filter_map(|branch| Some((branch, branch.band().overlap(self.source.band)?)));
        let (low, high) = extent(parts.clone().flat_map(|(_, band)| [band.low, band.high]));

        let line = |(branch, band): (&Arc<dyn Branch>, Band)| {
            let omegas = across_part(band, Band::new(low, high), BRANCH_POINTS);
            omegas.map(|omega| point(omega, branch.wavenumber(omega))).collect()
        };
        parts.map(line).collect()
    }
}
