//! The tube wave in a fluid-filled borehole (Biot, 1952).

use super::layers::vertical::LEAST_DECAY_SQUARED;
use super::modes::ceiling::Ceiling;
use super::modes::secular::Secular;
use super::modes::{Point, Waveguide};
use crate::base::numeric::special::{bessel_i_ratio, bessel_k_ratio};
use crate::data::layer::Layer;

/// The relative step of a difference is this fraction of the mode's distance from the ceiling,
/// where the stiffness is singular,
const STEP_PER_DISTANCE: f64 = 1e-3;
/// but at least this, under which rounding error would take more than half the digits,
const LEAST_STEP: f64 = 1e-8;
/// and at most this, which is about the best step for a difference of second order.
const GREATEST_STEP: f64 = 1e-5;

#[derive(Clone, Copy, Debug)]
pub struct Borehole {
    /// m.
    pub radius: f64,
    pub fluid: Layer,
    pub formation: Layer,
}

impl Borehole {
    /// The wall's radial stiffness less the fluid's inertia, over μ. It vanishes on the mode.
    ///
    /// ```text
    /// 2/a + (4k² νs K(νs a) − (2k² − ks²)² K(νp a)/νp)/ks² − (ρf/ρ) ks²/(νf I(νf a))
    /// ```
    ///
    /// a is the radius, ks = ω/vs, K = K₀/K₁ and I = I₁/I₀. νp and νs are the radial decay rates
    /// in the formation, and νf that in the fluid.
    fn stiffness(&self, omega: f64, k: f64) -> f64 {
        let Self { radius, fluid, formation } = *self;
        let nu_p = decay_squared(omega, k, formation.vp).sqrt();
        let nu_s = decay_squared(omega, k, formation.vs).sqrt();
        let nu_f = decay_squared(omega, k, fluid.vp).sqrt();
        let ks2 = (omega / formation.vs).powi(2);

        let s_wave = 4.0 * k * k * nu_s * bessel_k_ratio(nu_s * radius);
        let p_wave = (2.0 * k * k - ks2).powi(2) * bessel_k_ratio(nu_p * radius) / nu_p;
        let inertia =
            fluid.density / formation.density * ks2 / (nu_f * bessel_i_ratio(nu_f * radius));
        2.0 / radius + (s_wave - p_wave) / ks2 - inertia
    }
}

/// ν² = k² − (ω/v)², kept positive.
fn decay_squared(omega: f64, k: f64, velocity: f64) -> f64 {
    (k * k - (omega / velocity).powi(2)).max(LEAST_DECAY_SQUARED * k * k)
}

impl Waveguide for Borehole {
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let stiffness = self.stiffness(omega, k);
        // The fluid's inertia has a pole at νf² = 0.
        let cleared = stiffness * decay_squared(omega, k, self.fluid.vp);
        Secular::new(cleared, usize::from(stiffness < 0.0))
    }

    fn ceiling(&self) -> Ceiling {
        Ceiling::just_under(self.slowest())
    }

    fn slowest(&self) -> f64 {
        self.fluid.vp.min(self.formation.vs)
    }

    /// dω/dk = −(∂F/∂k)/(∂F/∂ω), with F the stiffness. Both differences step away from the ceiling.
    fn group_velocity(&self, Point { omega, k }: Point) -> f64 {
        let distance = 1.0 - omega / (k * self.slowest());
        let step = (STEP_PER_DISTANCE * distance).clamp(LEAST_STEP, GREATEST_STEP);
        // 2h f′(0) = 4 f(h) − f(2h) − 3 f(0), to second order.
        let difference = |f: &dyn Fn(f64) -> f64| 4.0 * f(step) - f(2.0 * step) - 3.0 * f(0.0);

        let by_rising_k = difference(&|change| self.stiffness(omega, k * (1.0 + change)));
        let by_falling_omega = difference(&|change| self.stiffness(omega * (1.0 - change), k));
        omega / k * by_rising_k / by_falling_omega
    }

    fn can_fold(&self) -> bool {
        false
    }
}
