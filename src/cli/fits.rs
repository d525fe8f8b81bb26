//! The fits of an overlay, as `plot` and `view` print them.

use super::console::aligned;
use crate::base::digits::brief;
use crate::{Component, Fit, Units};
use serde_json::Value;

/// Of more traces than this, a table has only the medians.
const MOST_ROWS: usize = 200;

/// One fit's keys and values in JSON.
pub fn fields(fit: &Fit) -> [(&'static str, Value); 8] {
    [
        ("id", fit.id.clone().into()),
        ("shot", fit.shot.into()),
        ("component", fit.component.map(Component::name).into()),
        ("distance_m", fit.distance.into()),
        ("azimuth_deg", fit.azimuth.into()),
        ("correlation", fit.correlation.into()),
        ("shift_s", fit.shift.into()),
        ("amplitude_ratio", fit.amplitude_ratio.into()),
    ]
}

/// A row for each trace, and then the medians of each component and of all.
pub fn table(fits: &[Fit], units: Units) -> String {
    let distance = format!("distance_{}", units.length());
    let headings = ["trace", &distance, "azimuth_deg", "correlation", "shift_s", "amplitude_ratio"];
    let mut rows = vec![headings.map(String::from).to_vec()];

    for (number, fit) in (1..).zip(fits).filter(|_| fits.len() <= MOST_ROWS) {
        let name = match &fit.id {
            // With no network or station, an id holds at most a component.
            Some(id) if id.starts_with("..") => format!("{number} {}", id.trim_start_matches('.')),
            Some(id) => id.clone(),
            None => usize::to_string(&number),
        };
        let azimuth = fit.azimuth.map(|azimuth| format!("{azimuth:.1}")).unwrap_or_default();
        let place = [name, brief(fit.distance / units.to_si()), azimuth];
        rows.push([place, Fit::shown(fit.likeness())].concat());
    }

    let mut add_medians = |name: String, own: Vec<&Fit>| {
        rows.push([[name, String::new(), String::new()], Fit::shown(Fit::medians(own))].concat());
    };
    for (_, component) in Component::NAMES {
        let own: Vec<&Fit> = fits.iter().filter(|fit| fit.component == Some(component)).collect();
        if (1..fits.len()).contains(&own.len()) {
            add_medians(format!("median of {}", component.letter()), own);
        }
    }
    add_medians(format!("median of all {}", fits.len()), fits.iter().collect());
    aligned(&rows)
}
