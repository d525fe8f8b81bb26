//! Causal Q: a velocity v at the frequency ω₀ is v (ω/ω₀)^γ at any other (Kjartansson, 1979).
//!
//! A mode is then that of the layers with the velocities of its own frequency.

use crate::base::numeric::real::Real;
use crate::data::layer::Layer;
use crate::medium::modes::Point;
use std::f64::consts::PI;

/// The greatest (vs/vp)² of a material. Where unlike Qs would take it further, vp keeps pace.
const GREATEST_SHEAR_SHARE: f64 = 0.75;

/// A point of the (ω, k) plane, with what Q does to velocities there.
#[derive(Clone, Copy, Debug)]
pub struct Probe<R = f64> {
    pub point: Point<R>,
    /// ln(ω/ω₀), if Q is causal.
    pub dispersion: Option<R>,
}

impl<R> From<Point<R>> for Probe<R> {
    #[inline(always)]
    fn from(point: Point<R>) -> Self {
        Self { point, dispersion: None }
    }
}

impl<R: Real> Probe<R> {
    /// `reference` is ω₀ if Q is causal, rad/s.
    #[inline(always)]
    pub fn new(point: Point<R>, reference: Option<f64>) -> Self {
        let Some(reference) = reference else { return point.into() };
        Self { point, dispersion: Some((point.omega / reference).logarithm()) }
    }
}

/// γ, which is 1/πQ to first order. In this form a wave of a given length has the frequency
/// ω (ω/ω₀)^(1/πQ), where ω is its elastic one (Kanamori & Anderson, 1977).
#[inline(always)]
pub fn power(q: f64) -> f64 {
    (PI * q + 1.0).recip()
}

/// The factors on a layer's 1/vp² and 1/vs² under this [`Probe::dispersion`].
#[inline(always)]
pub fn slowing<R: Real>(layer: &Layer, dispersion: R) -> [R; 2] {
    let of_p = (dispersion * (-2.0 * power(layer.qp))).exponential();
    let of_s = (dispersion * (-2.0 * power(layer.qs))).exponential();
    // A fluid's limit is infinite.
    let limit = of_s * (GREATEST_SHEAR_SHARE * (layer.vp / layer.vs).powi(2));
    [R::choose(limit.is_below(of_p), limit, of_p), of_s]
}

/// The layer with the velocities that it has under this [`Probe::dispersion`].
pub fn dispersed(layer: &Layer, dispersion: f64) -> Layer {
    let [of_p, of_s] = slowing(layer, dispersion);
    Layer { vp: layer.vp / of_p.sqrt(), vs: layer.vs / of_s.sqrt(), ..*layer }
}
