//! The figure of a model's dispersion curves.

use super::depth::model_panel;
use super::lines::{around_most, frequency_axis, mode_lines, plot};
use crate::base::units::Units;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::figure::canvas::{Canvas, Rect};
use crate::figure::panel::grid;

/// For a model with no source: c, U, ellipticity or skin depth, and the model itself.
pub fn draw(title: &str, units: Units, modes: &[Mode], model: Option<&Model>) -> Canvas {
    let (mut canvas, scale) =
        (Canvas::new(crate::figure::style::Style::default().size), units.to_si());
    let frequencies = frequency_axis(modes).logarithmic_beyond(100.0);
    let [first, second, third, fourth] = grid(&canvas, 2);
    let wave = modes.first().map_or("no trapped".into(), |mode| mode.wave.to_string());
    canvas.title(first.left, &format!("{title}: {wave} modes"));
    let mut against_frequency = |rect: Rect, label: String, value: &dyn Fn(&Mode) -> f64| {
        let lines = mode_lines(modes, value);
        plot(&mut canvas, rect, (frequencies.clone(), around_most(label, &lines)), &lines);
    };
    against_frequency(first, format!("Phase velocity ({})", units.velocity()), &|mode| {
        mode.phase_velocity / scale
    });
    against_frequency(second, format!("Group velocity ({})", units.velocity()), &|mode| {
        mode.group_velocity / scale
    });
    match modes.iter().any(|mode| mode.ellipticity.is_some()) {
        true => against_frequency(third, "Ellipticity, H/V".into(), &|mode| {
            mode.ellipticity.filter(|ratio| ratio.abs() < 8.0).unwrap_or(f64::NAN)
        }),
        false => against_frequency(third, format!("Skin depth ({})", units.length()), &|mode| {
            mode.skin_depth.map_or(f64::NAN, |depth| depth / scale)
        }),
    }
    if let Some(model) = model {
        let bottom =
            model.tops().last().filter(|&top| top > 0.0).map_or(1.0, |top| 1.3 * top / scale);
        model_panel(&mut canvas, fourth, model, units, bottom);
    }
    canvas
}
