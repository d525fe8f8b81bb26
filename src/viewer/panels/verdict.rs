//! The status line's words on the method, and on how far its picture is from the truth.

use super::axes::DIFFERENCE_LABEL;
use super::plot::AMBER;
use crate::base::digits::percent;
use crate::data::fit::Fit;
use crate::figure::canvas::INK;
use crate::figure::colour::{GREY, RED, Rgb};
use crate::scene::complete::omission_warning;
use crate::viewer::jobs::accuracy::Accuracy;
use crate::viewer::prepared::{Field, Prepared};
use crate::viewer::session::Session;

/// A greater misfit shows in red.
const POOR_MISFIT: f64 = 0.1;

pub struct Verdict {
    pub text: String,
    pub ink: Rgb,
    /// More on a warning, for the pointer to call up.
    pub advice: Option<String>,
}

impl Verdict {
    pub fn of(session: &Session) -> Self {
        if let Some(fault) = &session.answers.fault {
            return Self::new(fault.clone(), RED);
        }
        let computing = Self::new("computing …".into(), GREY);
        if session.shows_figure() {
            return Self::of_figure(session).unwrap_or(computing);
        }
        let Some(prepared) = session.prepared_for_view() else { return computing };
        let name = match prepared.field {
            Field::Difference(_) => DIFFERENCE_LABEL,
            _ => prepared.method().name(),
        };
        let Some(accuracy) = session.answers.accuracy else {
            return Self::new(format!("{name}, misfit in view …"), GREY);
        };

        let mut verdict = match prepared.field {
            Field::Sum(_) if prepared.scene.medium.layers().is_some() => Self::of_modes(accuracy),
            Field::Difference(_) => Self::of_difference(accuracy),
            _ => Self::of_misfit(prepared, accuracy.misfit),
        };
        verdict.text = format!("{name}, {}", verdict.text);
        if accuracy.misfit > Some(POOR_MISFIT) {
            verdict.ink = RED;
        }
        verdict
    }

    fn new(text: String, ink: Rgb) -> Self {
        Self { text, ink, advice: None }
    }

    fn of_figure(session: &Session) -> Option<Self> {
        let plotted = session.answers.plotted.as_ref().filter(|_| !session.answers.is_plotting)?;
        let fit = Fit::medians(&plotted.fits).map(|fit| format!(", median {}", fit.describe()));
        Some(Self::new(format!("{}{}", session.method_name()?, fit.unwrap_or_default()), INK))
    }

    fn of_misfit(prepared: &Prepared, misfit: Option<f64>) -> Self {
        let is_complete = prepared.table().is_some();
        let is_doubtful =
            misfit.is_none_or(|misfit| is_complete && misfit > prepared.scene.tolerance);
        let text = format!("misfit in view {}", percent(misfit));
        Self::new(text, if is_doubtful { AMBER } else { INK })
    }

    /// A sum of modes may be right by its own integral, and still far from the ground's motion.
    fn of_modes(Accuracy { misfit, omitted }: Accuracy) -> Self {
        let mut text = match omitted {
            Some(share) => {
                format!("modes only, up to {:.1}% off the complete wavefield", 100.0 * share)
            }
            None => "modes only, not compared with the complete wavefield".into(),
        };
        if misfit != Some(0.0) {
            text += &format!("; misfit {} within them", percent(misfit));
        }
        let advice = omitted.and_then(omission_warning);
        if advice.is_some() {
            text += "; press 5 for complete";
        }
        let ink = if advice.is_some() || misfit.is_none() { AMBER } else { INK };
        Self { text, ink, advice }
    }

    fn of_difference(Accuracy { misfit, omitted }: Accuracy) -> Self {
        let size = omitted.map(|share| format!("up to {:.1}% of complete; ", 100.0 * share));
        Self::new(format!("{}misfit in view {}", size.unwrap_or_default(), percent(misfit)), INK)
    }
}
