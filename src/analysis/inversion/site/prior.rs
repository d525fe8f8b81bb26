//! What soil and shallow rock are usually like. It matters only where the data are silent, as they
//! are below the resolved depth.

use crate::data::layer::Layer;

/// Soil stiffens with the weight on it, and its vs goes as about this power of depth (Hardin &
/// Richart, 1963).
pub const STIFFENING: f64 = 0.25;
/// Steps in ln vs beyond that follow Student's t, with this scale and these degrees of freedom.
/// Great steps up are common, as at bedrock. Great steps down, as under a pavement, are rarer.
const STEP_UP: (f64, f64) = (0.25, 3.0);
const STEP_DOWN: (f64, f64) = (0.15, 10.0);

/// The usual coordinate of vp, and its deviation: a vp/vs of 1.7 to 2.3 if dry, and a vp of 1480
/// to 1700 m/s if saturated.
pub const USUAL_STIFFNESS: f64 = 0.35;
const STIFFNESS_SPREAD: f64 = 0.2;
/// The usual Qs of soft soil, which is a damping of 2.5%, and the deviation of its logarithm.
pub const USUAL_Q: f64 = 20.0;
const Q_SPREAD: f64 = 0.7;

/// Residuals over their deviations. `skin` is a depth (m) within which soil counts as uniform.
pub fn residuals(
    solids: &[Layer],
    skin: f64,
    stiffnesses: impl Iterator<Item = f64>,
    soil_q: f64,
) -> Vec<f64> {
    let mut residuals = vec![(soil_q / USUAL_Q).ln() / Q_SPREAD];
    residuals.extend(stiffnesses.map(|own| (own - USUAL_STIFFNESS) / STIFFNESS_SPREAD));

    let mut top = 0.0;
    for [upper, lower] in solids.array_windows() {
        let between = top + upper.thickness;
        let depths = [middle(top, upper), middle(between, lower)].map(|depth| depth + skin);
        let excess = (lower.vs / upper.vs).ln() - STIFFENING * (depths[1] / depths[0]).ln();
        let (usual, freedom) = if excess < 0.0 { STEP_DOWN } else { STEP_UP };
        let cost = (freedom + 1.0) * ((excess / usual).powi(2) / freedom).ln_1p();
        residuals.push(cost.sqrt().copysign(excess));
        top = between;
    }
    residuals
}

/// The half-space counts as being as thick as it is deep.
fn middle(top: f64, layer: &Layer) -> f64 {
    top + 0.5 * if layer.thickness > 0.0 { layer.thickness } else { top }
}
