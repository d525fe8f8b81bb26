//! The line in the (ω, k) plane above which waves leak.

/// The relative margin of [`Ceiling::just_under`]: some tens of rounding errors.
const MARGIN: f64 = 1e-14;

/// A phase velocity of `velocity` · (ω/`reference`)^`power`.
#[derive(Clone, Copy, Debug)]
pub struct Ceiling {
    /// m/s.
    velocity: f64,
    /// rad/s.
    reference: f64,
    /// Under 1.
    power: f64,
}

impl Ceiling {
    /// One velocity (m/s) at every frequency.
    pub fn level(velocity: f64) -> Self {
        Self { velocity, reference: 1.0, power: 0.0 }
    }

    /// Just under a body wave's velocity, where rounding cannot make that wave look trapped.
    pub fn just_under(velocity: f64) -> Self {
        Self::level(velocity * (1.0 - MARGIN))
    }

    /// The same at the frequency `reference` (rad/s), and going as this power of frequency.
    pub fn rising(self, reference: f64, power: f64) -> Self {
        Self { reference, power, ..self }
    }

    /// The phase velocity at a frequency (rad/s), m/s.
    #[inline]
    pub fn velocity(&self, omega: f64) -> f64 {
        self.times_power_of(omega, self.power)
    }

    /// The least trapped wavenumber at a frequency (rad/s), rad/m.
    #[inline]
    pub fn wavenumber(&self, omega: f64) -> f64 {
        omega / self.velocity(omega)
    }

    /// The greatest trapped frequency at a wavenumber (rad/m), rad/s.
    #[inline]
    pub fn frequency(&self, k: f64) -> f64 {
        k * self.times_power_of(k * self.velocity, self.power / (1.0 - self.power))
    }

    #[inline]
    fn times_power_of(&self, omega: f64, power: f64) -> f64 {
        if power == 0.0 {
            self.velocity
        } else {
            self.velocity * (omega / self.reference).powf(power)
        }
    }
}
