//! The plots that follow the cursor, and the status line.

use super::app::App;
use super::plot::{Plot, colour, strips};
use crate::base::digits::brief;
use crate::base::numeric::{extent, linspace};
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::{BLUE, GREY, RED, Rgb, WHITE};
use egui::{Rect, RichText};
use std::f64::consts::TAU;

pub const AMBER: Rgb = Rgb(0xc7, 0x77, 0x00);

const KEYS: [(&str, &str); 14] = [
    ("wheel", "zoom about the cursor"),
    ("Shift + wheel", "zoom time only"),
    ("Ctrl + wheel", "zoom distance only"),
    ("drag", "pan"),
    ("right or Shift drag", "zoom to a box"),
    ("r, double click", "reset the view"),
    ("space", "play or stop"),
    ("1  2  3  4", "brune, airy, exact, auto"),
    ("+  −", "gain"),
    ("w,  n", "wiggles or density;  normalization"),
    ("d", "dispersion image"),
    ("s", "save the view as a PNG and a scene"),
    ("?", "this list"),
    ("q", "quit"),
];

/// Three significant digits.
pub fn short(value: f64) -> String {
    brief(format!("{value:.2e}").parse().unwrap_or(value))
}

/// An axis about zero that holds these values.
fn symmetric(label: String, values: impl Iterator<Item = f64>) -> Axis {
    let peak = 1.08 * values.fold(0.0, |peak: f64, value| peak.max(value.abs()));
    Axis::new(label, (-peak, peak))
}

impl App {
    fn amplitude_label(&self) -> String {
        let quantity = self.scene().section().quantity;
        quantity.name().to_owned()
            + &quantity.unit().map(|unit| format!(" ({unit})")).unwrap_or_default()
    }

    /// The trace under the cursor with ω₀(t) or, while playing, the wave along distance.
    pub fn trace_panel(&self, ui: &egui::Ui, area: Rect) {
        let found = &self.inspection;
        if let Some(instant) = self.instant {
            let ((distances, unit), label) = (
                self.distance_axis(),
                format!("{} at t = {} s", self.amplitude_label(), short(instant)),
            );
            let plot = Plot::with_grid(
                ui,
                area,
                distances,
                symmetric(label, found.snapshot.iter().map(|point| point.1)),
            );
            plot.line(found.snapshot.iter().map(|&(x, value)| (x / unit, value)), BLUE, 1.4);
            return plot.frame();
        }
        let label = format!(
            "{} at {} {}",
            self.amplitude_label(),
            short(self.cursor.1 / self.units().to_si()),
            self.units().length()
        );
        let plot = Plot::with_grid(
            ui,
            area,
            self.time_axis(),
            symmetric(label, found.trace.iter().map(|point| point.1)),
        );
        let highest = self.scene().source.band.high / TAU;
        let frequencies = Plot::new(ui, area, self.time_axis(), Axis::new("", (0.0, highest)));
        found.roots.iter().for_each(|line| frequencies.line(line.iter().copied(), AMBER, 1.1));
        plot.line(found.trace.iter().copied(), INK, 1.1);
        plot.mark(self.cursor.0);
        found.spots.iter().for_each(|spot| frequencies.dot((self.cursor.0, spot[0]), AMBER));
        plot.frame();
        plot.key(&[(&format!("ω₀(t)/2π, 0 to {} Hz", short(highest)), AMBER)]);
    }

    pub fn side_panels(&mut self, ui: &mut egui::Ui) {
        let layered = self.scene().medium.layers().is_some();
        let [curves, spectrum, profile] =
            strips(ui.max_rect(), if layered { [3.0, 1.8, 4.0] } else { [3.0, 2.0, 0.0] });
        let (band, found, scale) =
            (self.scene().source.band, &self.inspection, self.units().to_si());
        let frequencies = Axis::new("Frequency (Hz)", (band.low / TAU, band.high / TAU));
        let all = found.curves.iter().flatten();
        let (slowest, fastest) = (
            extent(all.clone().map(|spot| spot[2].min(spot[1]))).0,
            extent(all.clone().map(|spot| spot[2])).1,
        );
        let top = extent(all.map(|spot| spot[1])).1.max(fastest).min(2.0 * fastest);
        let plot = Plot::with_grid(
            ui,
            curves,
            frequencies.clone(),
            Axis::around(
                format!("Velocity ({})", self.units().velocity()),
                [slowest / scale, top / scale],
            ),
        );
        for (part, ink) in [(2, RED), (1, INK)] {
            for (index, curve) in found.curves.iter().enumerate().rev() {
                // A crowd of higher modes would hide the first ones.
                let (ink, width) = if index < 3 { (ink, 1.4) } else { (ink.mix(WHITE, 0.8), 1.0) };
                plot.line(curve.iter().map(|spot| (spot[0], spot[part] / scale)), ink, width);
            }
            found.spots.iter().for_each(|spot| plot.dot((spot[0], spot[part] / scale), ink));
        }
        plot.frame();
        plot.key(&[("phase c", INK), ("group U", RED)]);

        let wavelet = &self.scene().source.wavelet;
        let (peak, amplitude) =
            (wavelet.peak(band), |frequency: f64| wavelet.amplitude(TAU * frequency));
        let plot = Plot::with_grid(
            ui,
            spectrum,
            frequencies.clone(),
            Axis::new("Source spectrum", (0.0, 1.1)),
        );
        plot.line(
            linspace(frequencies.from, frequencies.to, 200)
                .map(|frequency| (frequency, amplitude(frequency) / peak)),
            BLUE,
            1.6,
        );
        found.spots.iter().for_each(|spot| plot.dot((spot[0], amplitude(spot[0]) / peak), BLUE));
        plot.frame();
        if layered {
            self.profile_panel(ui, profile);
        }
    }

    pub fn status(&self, ui: &mut egui::Ui) {
        let ((time, distance), units, found) = (self.cursor, self.units(), &self.inspection);
        let time = time + distance.abs() * self.scene().geometry.reduction_slowness;
        let speed = distance.abs() / (time - self.scene().source.delay) / units.to_si();
        let or_dash = |value: Option<f64>| value.map_or("–".into(), short);
        let readout = format!(
            "x {}    t {} s    x/t {} {}    f {} Hz    amplitude {} {}",
            units.show_length(distance),
            brief(time),
            or_dash(Some(speed).filter(|speed| speed.is_finite() && *speed > 0.0)),
            units.velocity(),
            or_dash(found.spots.first().map(|spot| spot[0])),
            short(found.amplitude),
            self.scene().section().quantity.unit().unwrap_or_default(),
        );
        let (misfit, ink) = match self.misfit {
            None => ("…".into(), GREY),
            Some(None) => ("not measured".into(), AMBER),
            Some(Some(misfit)) => {
                (format!("{:.1}%", 100.0 * misfit), if misfit > 0.1 { RED } else { INK })
            }
        };
        let method = self.prepared.as_ref().map_or("", |prepared| prepared.formula.method().name());
        ui.horizontal(|ui| {
            ui.label(readout);
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.label(RichText::new("? for keys").color(colour(GREY)));
                ui.add_space(12.0);
                ui.label(
                    RichText::new(format!("{method}, misfit in view {misfit}")).color(colour(ink)),
                );
            });
        });
        let warning = self.prepared.as_ref().and_then(|prepared| prepared.warnings.first());
        let messages = [
            (self.file_fault.as_ref().or(self.fault.as_ref()), RED),
            (self.notice.as_ref(), BLUE),
            (warning, AMBER),
        ];
        if let Some((message, ink)) =
            messages.into_iter().find_map(|(message, ink)| Some((message?, ink)))
        {
            // Over the section, so that a message does not resize it.
            let area = egui::Area::new(egui::Id::unique("message"))
                .interactable(false)
                .fixed_pos(self.section_rect.min / ui.pixels_per_point() + egui::vec2(8.0, 8.0));
            area.show(ui.ctx(), |ui| {
                ui.set_max_width(self.section_rect.width() / ui.pixels_per_point() - 32.0);
                egui::Frame::popup(ui.style()).show(ui, |ui| {
                    ui.add(
                        egui::Label::new(RichText::new((self.wording)(message)).color(colour(ink)))
                            .wrap(),
                    )
                });
            });
        }
    }

    pub fn key_list(&mut self, ui: &egui::Ui) {
        let window = egui::Window::new("Keys")
            .collapsible(false)
            .resizable(false)
            .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
        window.open(&mut self.showing_keys).show(ui.ctx(), |ui| {
            egui::Grid::new("keys").spacing([24.0, 6.0]).show(ui, |ui| {
                for (key, action) in KEYS {
                    ui.label(RichText::new(key).color(colour(BLUE)));
                    ui.label(action);
                    ui.end_row();
                }
            });
        });
    }
}
