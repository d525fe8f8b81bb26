//! The figure of a model's dispersion curves, for which no source is needed.

use super::depth::model_panel;
use super::lines::{Abscissa, Line, around_most, around_velocities, mode_lines, plot};
use crate::base::units::Units;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::figure::axis::Axis;
use crate::figure::canvas::Canvas;
use crate::figure::panel::grid;
use crate::figure::rect::Rect;
use crate::figure::style::Style;

/// Frequencies that span more than this ratio get a logarithmic axis.
const MOST_LINEAR_RATIO: f64 = 100.0;
/// H/V has poles where the vertical motion vanishes. Its line is broken beyond this size.
const MOST_ELLIPTICITY: f64 = 8.0;
/// The model is shown to this multiple of the half-space's depth.
const DEPTH_SHOWN: f64 = 1.3;

/// Draws c, U, ellipticity or skin depth, and the model itself.
pub fn draw(
    title: &str,
    units: Units,
    abscissa: Abscissa,
    modes: &[Mode],
    model: Option<&Model>,
) -> Canvas {
    let mut canvas = Canvas::new(Style::default().size);
    let [top_left, top_right, bottom_left, bottom_right] = grid(&canvas, 2);
    let wave = modes.first().map_or("no trapped".into(), |mode| mode.wave.to_string());
    canvas.title(top_left.left, &format!("{title}: {wave} modes"));

    let scale = units.to_si();
    let frequencies = abscissa.of_modes(modes).logarithmic_beyond(MOST_LINEAR_RATIO);
    let mut against_frequency = |rect: Rect, y: Axis, lines: &[Line]| {
        plot(&mut canvas, rect, frequencies.clone(), y, lines);
    };

    let phase = mode_lines(modes, abscissa, |mode| mode.phase_velocity / scale);
    let label = format!("Phase velocity ({})", units.velocity());
    against_frequency(top_left, around_velocities(label, &phase), &phase);

    let group = mode_lines(modes, abscissa, |mode| mode.group_velocity / scale);
    let label = format!("Group velocity ({})", units.velocity());
    against_frequency(top_right, around_velocities(label, &group), &group);

    if modes.iter().any(|mode| mode.ellipticity.is_some()) {
        let ratios = mode_lines(modes, abscissa, shown_ellipticity);
        against_frequency(bottom_left, around_most("Ellipticity, H/V".into(), &ratios), &ratios);
    } else {
        let depths =
            mode_lines(modes, abscissa, |mode| mode.skin_depth.unwrap_or(f64::NAN) / scale);
        let label = format!("Skin depth ({})", units.length());
        against_frequency(bottom_left, around_most(label, &depths), &depths);
    }

    if let Some(model) = model {
        let deepest = model.tops().last().unwrap_or(0.0);
        let shown = (DEPTH_SHOWN * deepest).min(model.radius().unwrap_or(f64::INFINITY));
        let bottom = if deepest > 0.0 { shown / scale } else { 1.0 };
        model_panel(&mut canvas, bottom_right, model, units, bottom);
    }
    canvas
}

fn shown_ellipticity(mode: &Mode) -> f64 {
    match mode.ellipticity {
        Some(ratio) if ratio.abs() < MOST_ELLIPTICITY => ratio,
        _ => f64::NAN,
    }
}
