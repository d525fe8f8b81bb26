//! The controls of the comparison with a record, and how well that fits.

use super::widgets::{Slider, heading};
use crate::data::fit::Fit;
use crate::figure::colour::GREY;
use crate::viewer::options::Wording;
use crate::viewer::panels::plot::{AMBER, colour};
use crate::viewer::session::Session;
use egui::{Grid, RichText, Ui};

/// A band that is switched on passes from so many cycles in the view to so many.
const FIRST_CYCLES: (f64, f64) = (3.0, 10.0);
/// The sliders of its corners span these cycles in all the times.
const LEAST_CYCLES: f64 = 0.5;
const MOST_CYCLES: f64 = 500.0;
/// A corner pushes the other one along, so that they keep this ratio at least.
const NARROWEST: f64 = 1.1;
/// The slider of the shift ends at this share of all the times.
const LONGEST_SHIFT: f64 = 0.1;

pub fn show(ui: &mut Ui, session: &mut Session, wording: Wording) {
    let has_fit = session.record.is_some() && (session.overlay || session.shows_figure());
    if !has_fit && !session.shows_figure() {
        return;
    }
    heading(ui, if has_fit { "Fit in view" } else { "Filter" });
    let duration = session.home().time.length();
    band_controls(ui, session, duration);
    if !has_fit {
        return;
    }

    let slider = Slider::new("shift (s)", 0.0..=LONGEST_SHIFT * duration);
    if let Some(shift) = slider.show(ui, session.fitting.max_shift) {
        session.fitting.max_shift = shift;
    }
    // A figure has its numbers in it.
    if !session.shows_figure() {
        numbers(ui, session, wording);
    }
}

/// `duration` is that of all the times, s.
fn band_controls(ui: &mut Ui, session: &mut Session, duration: f64) {
    let mut is_filtered = session.fitting.band.is_some();
    if ui.checkbox(&mut is_filtered, "band-pass").changed() {
        let in_view = session.view.time.length();
        let (fewest, most) = FIRST_CYCLES;
        session.fitting.band = is_filtered.then(|| (fewest / in_view, most / in_view));
    }
    let Some((low, high)) = &mut session.fitting.band else { return };

    let range = LEAST_CYCLES / duration..=MOST_CYCLES / duration;
    if let Some(new) = Slider::new("low (Hz)", range.clone()).show(ui, *low) {
        *low = new;
        *high = high.max(NARROWEST * new);
    }
    if let Some(new) = Slider::new("high (Hz)", range).show(ui, *high) {
        *high = new;
        *low = low.min(new / NARROWEST);
    }
}

/// The medians, and the fit of the trace under the cursor. The rows stay while they are measured
/// again, so that the sliders below do not move.
fn numbers(ui: &mut Ui, session: &Session, wording: Wording) {
    let answers = &session.answers;
    let fits = answers.plotted.as_ref().map_or(&[][..], |plotted| &plotted.fits);
    let miss = |fit: &Fit| (fit.distance - session.cursor.distance).abs();
    let nearest = fits.iter().min_by(|a, b| miss(a).total_cmp(&miss(b)));
    let rows = [
        ("", ["corr.", "shift", "ratio"].map(String::from)),
        ("median", Fit::shown(Fit::medians(fits))),
        ("cursor", Fit::shown(nearest.and_then(Fit::likeness))),
    ];
    Grid::new("fit").show(ui, |ui| {
        for (name, cells) in rows {
            ui.label(name);
            for text in cells.map(RichText::new) {
                ui.label(if answers.is_plotting { text.color(colour(GREY)) } else { text });
            }
            ui.end_row();
        }
    });

    let warnings = answers.plotted.iter().flat_map(|plotted| &plotted.warnings);
    let remarks: Vec<String> = warnings.chain(&answers.fit_fault).map(|own| wording(own)).collect();
    let lead = if remarks.is_empty() { "" } else { "Point here for warnings" };
    ui.label(RichText::new(lead).color(colour(AMBER))).on_hover_text(remarks.join("\n\n"));
}
