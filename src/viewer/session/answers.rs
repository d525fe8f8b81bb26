//! What the workers have found.

use crate::viewer::jobs::accuracy::Accuracy;
use crate::viewer::jobs::figure::Plotted;
use crate::viewer::jobs::inspect::Inspection;
use crate::viewer::jobs::modes::Modes;
use crate::viewer::picture::Picture;
use crate::viewer::prepared::Prepared;
use std::sync::Arc;

/// The newest of each kind.
#[derive(Default)]
pub struct Answers {
    pub prepared: Option<Arc<Prepared>>,
    pub synthetic: Option<Picture>,
    pub recorded: Option<Picture>,
    pub inspection: Inspection,
    /// For the panels. While a drag lasts, they may be those of an earlier set-up.
    pub modes: Option<Modes>,
    /// `None` until the picture is final, and has been measured.
    pub accuracy: Option<Accuracy>,
    /// The figure that stands for the section, or else only how the record fits.
    pub plotted: Option<Plotted>,
    /// Whether that is of an earlier scene or view.
    pub is_plotting: bool,
    /// Why the fit to a section cannot be measured.
    pub fit_fault: Option<String>,
    /// Why the scene as edited cannot be drawn.
    pub fault: Option<String>,
    /// How saving went, or why a choice was not taken.
    pub notice: Option<String>,
}
