//! The result of an inversion.

use crate::data::model::Model;

/// What [`invert`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inversion {
    /// The best model.
    pub model: Model,
    /// Other models that fit as well, given the uncertainties.
    pub ensemble: Vec<Model>,
    /// The best model's velocity at each point of the curve, m/s; `None` where it lacks that mode.
    pub predicted: Vec<Option<f64>>,
    /// The RMS of the residuals over the velocities.
    pub misfit: f64,
    /// The RMS of the residuals over their deviations: 1 or less is a fit within the uncertainty.
    pub normalized_misfit: f64,
    /// The depth below the ground or sea bed that the data resolve, m.
    pub resolved_depth: f64,
    /// The time-averaged S velocity of the top 30 m, m/s.
    pub vs30: f64,
    /// Its least and greatest value in the ensemble, m/s.
    pub vs30_range: (f64, f64),
    /// How many models had their curves computed.
    pub models_evaluated: usize,
    /// Reasons for doubt.
    pub warnings: Vec<String>,
}
