//! What a rendered section says of itself: its title and its notes.

use super::Scene;
use crate::data::motion::{Component, Quantity};
use crate::data::section::{Section, Traces};
use std::ops::Range;

const TIME_FUNCTION: &str =
    "the wavelet is the history of the force or moment itself, not of its rate";

impl Scene {
    /// The traces of these receivers, with a title and notes that say how `method` made them.
    pub(crate) fn rendered_section(&self, receivers: Range<usize>, method: &str) -> Section {
        let mut section = self.section();
        let several = if self.traces_per_receiver() > 1 { self.components() } else { &[] };
        section.traces = Traces::grid(self.geometry.clone(), receivers, several);
        section.component = section.component.filter(|_| several.is_empty());
        section.notes.extend([("method", method.into()), ("source", self.source.describe())]);

        if let Some(survey) = self.medium.layers().map(|layers| layers.survey) {
            let letters: String = self.components().iter().map(|each| each.letter()).collect();
            let recorded = format!("{letters} {}", survey.quantity.words());
            section.title += &format!(", {}", recorded.trim_start());
            section.notes.extend([
                ("positive", sense(survey.quantity, self.components())),
                ("time_function", TIME_FUNCTION.into()),
                ("azimuth_deg", survey.azimuth.to_string()),
            ]);
            if survey.quantity == Quantity::StrainRate {
                section.notes.push(("gauge_length_m", survey.gauge_length.to_string()));
            }
        }
        section.title += &format!(" ({method})");
        section
    }
}

/// What a positive sample means.
fn sense(quantity: Quantity, components: &[Component]) -> String {
    let named = |each: &Component| format!("{} {}", each.letter(), each.sense());
    match (quantity, components) {
        (Quantity::Pressure, _) => "compression".into(),
        (Quantity::StrainRate, _) => "extension along the line".into(),
        (_, [only]) => only.sense().into(),
        _ => components.iter().map(named).collect::<Vec<_>>().join("; "),
    }
}
