//! The tube wave in a fluid-filled borehole (Biot, 1952).

use super::modes::{Point, Secular, Waveguide, just_under};
use crate::base::numeric::special::{bessel_i_ratio, bessel_k_ratio};
use crate::data::layer::Layer;

#[derive(Clone, Copy, Debug)]
pub struct Borehole {
    /// m.
    pub radius: f64,
    pub fluid: Layer,
    pub formation: Layer,
}

impl Borehole {
    /// The decay rates of P and S in the formation and of sound in the fluid, squared.
    fn rates_squared(&self, omega: f64, k: f64) -> [f64; 3] {
        [self.formation.vp, self.formation.vs, self.fluid.vp]
            .map(|v| (k * k - (omega / v).powi(2)).max(1e-30 * k * k))
    }

    /// The wall's radial stiffness less the fluid's inertia, over μ. It vanishes on the mode.
    fn stiffness(&self, omega: f64, k: f64) -> f64 {
        let ([p, s, f], radius) = (self.rates_squared(omega, k).map(f64::sqrt), self.radius);
        let b = (omega / self.formation.vs).powi(2);
        let waves = 4.0 * k * k * s * bessel_k_ratio(s * radius)
            - (2.0 * k * k - b).powi(2) * bessel_k_ratio(p * radius) / p;
        let inertia =
            self.fluid.density / self.formation.density * b / (f * bessel_i_ratio(f * radius));
        2.0 / radius + waves / b - inertia
    }
}

impl Waveguide for Borehole {
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let (stiffness, mut secular) = (self.stiffness(omega, k), Secular::ONE);
        secular.include(stiffness * self.rates_squared(omega, k)[2], usize::from(stiffness < 0.0));
        secular
    }

    fn ceiling(&self) -> f64 {
        just_under(self.slowest())
    }

    fn slowest(&self) -> f64 {
        self.fluid.vp.min(self.formation.vs)
    }

    /// From the slopes of the secular function, taken away from the ceiling.
    fn group_velocity(&self, Point { omega, k }: Point) -> f64 {
        let step = (1e-3 * (1.0 - omega / (k * self.slowest()))).clamp(1e-8, 1e-5);
        let slope =
            |value: &dyn Fn(f64) -> f64| 4.0 * value(step) - value(2.0 * step) - 3.0 * value(0.0);
        let by_k = slope(&|change| self.stiffness(omega, k * (1.0 + change)));
        omega / k * by_k / slope(&|change| self.stiffness(omega * (1.0 - change), k))
    }

    fn can_fold(&self) -> bool {
        false
    }
}
