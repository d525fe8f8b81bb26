//! The velocities and the source's spectrum against frequency, with the cursor's roots marked.

use super::plot::Plot;
use crate::base::numeric::{extent, linspace};
use crate::base::units::Units;
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::{BLUE, RED, Rgb, WHITE};
use crate::figure::results::lines::without_spikes;
use crate::viewer::jobs::roots::Spot;
use crate::viewer::session::Session;
use crate::viewer::values::short;
use egui::{Rect, Ui};
use std::f64::consts::TAU;

/// The velocity axis stops at this multiple of the greatest group velocity: near a cut-off, the
/// phase velocity may have no bound.
const MOST_PHASE_OVER_GROUP: f64 = 2.0;
/// Curves that end below this share of the band would be a sliver on the axis.
const LEAST_SHARE_OF_BAND: f64 = 0.01;
/// Curves after this many are thin and pale, since a crowd of higher modes would hide the first.
const BOLD_CURVES: usize = 3;
/// The share of white in a pale curve.
const PALENESS: f32 = 0.8;

/// The widths of lines, in points.
const BOLD_WIDTH: f32 = 1.4;
const PALE_WIDTH: f32 = 1.0;
const SPECTRUM_WIDTH: f32 = 1.6;

/// The spectrum's axis reaches this multiple of its peak.
const HEADROOM: f64 = 1.1;
const SPECTRUM_POINTS: usize = 200;

pub fn show_velocities(ui: &Ui, area: Rect, session: &Session) {
    if let Some(reason) = why_no_curves(session) {
        let plot = Plot::new(ui, area, Axis::new("", (0.0, 1.0)), Axis::new("", (0.0, 1.0)));
        plot.blank();
        return plot.excuse(&format!("No dispersion curves: {reason}."));
    }
    let velocities = velocity_axis(&session.answers.inspection.curves, session.units());
    let plot = Plot::with_grid(ui, area, frequency_axis(session), velocities);
    draw_velocity(&plot, session, |spot| spot.group_velocity, RED);
    draw_velocity(&plot, session, |spot| spot.phase_velocity, INK);
    plot.frame();
    plot.key(&[("phase c", INK), ("group U", RED)]);
}

fn why_no_curves(session: &Session) -> Option<String> {
    let modes = match session.answers.modes.as_ref()? {
        Ok(modes) => modes,
        Err(reason) => return Some(reason.clone()),
    };
    let scene = session.scene();
    let highest = modes.waves.iter().map(|wave| wave.band.high).reduce(f64::max)?;
    let is_sliver = highest < LEAST_SHARE_OF_BAND * scene.source.band.high;
    (is_sliver && scene.medium.layers().is_some())
        .then(|| format!("no mode is trapped above {} Hz", short(highest / TAU)))
}

pub fn show_spectrum(ui: &Ui, area: Rect, session: &Session) {
    let source = &session.scene().source;
    let peak = source.wavelet.peak(source.band);
    let point = |frequency: f64| (frequency, source.wavelet.amplitude(TAU * frequency) / peak);

    let frequencies = frequency_axis(session);
    let spectrum = linspace(frequencies.from, frequencies.to, SPECTRUM_POINTS).map(point);
    let label = if source.wavelet.is_step() { "Source rate spectrum" } else { "Source spectrum" };
    let amplitudes = Axis::new(label, (0.0, HEADROOM));
    let plot = Plot::with_grid(ui, area, frequencies, amplitudes);
    plot.line(spectrum, BLUE, SPECTRUM_WIDTH);
    for spot in &session.answers.inspection.roots.spots {
        plot.dot(point(spot.frequency), BLUE);
    }
    plot.frame();
}

fn frequency_axis(session: &Session) -> Axis {
    let band = session.scene().source.band;
    Axis::new("Frequency (Hz)", (band.low / TAU, band.high / TAU))
}

fn velocity_axis(curves: &[Vec<Spot>], units: Units) -> Axis {
    let spots = || curves.iter().flatten();
    let (slowest_group, fastest_group) = without_spikes(spots().map(|spot| spot.group_velocity));
    let (slowest_phase, fastest_phase) = extent(spots().map(|spot| spot.phase_velocity));

    let bottom = slowest_group.min(slowest_phase);
    let top = fastest_phase.max(fastest_group).min(MOST_PHASE_OVER_GROUP * fastest_group);
    let label = format!("Velocity ({})", units.velocity());
    Axis::around(label, [bottom / units.to_si(), top / units.to_si()])
}

/// One of the two velocities of every curve, and of each root at the cursor.
fn draw_velocity(plot: &Plot, session: &Session, velocity: fn(&Spot) -> f64, ink: Rgb) {
    let found = &session.answers.inspection;
    let unit = session.units().to_si();
    let point = |spot: &Spot| (spot.frequency, velocity(spot) / unit);

    // The first curves go on top.
    for (index, curve) in found.curves.iter().enumerate().rev() {
        let points = curve.iter().map(point);
        if index < BOLD_CURVES {
            plot.line(points, ink, BOLD_WIDTH);
        } else {
            plot.line(points, ink.mix(WHITE, PALENESS), PALE_WIDTH);
        }
    }
    for spot in &found.roots.spots {
        plot.dot(point(spot), ink);
    }
}
