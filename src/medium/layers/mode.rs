//! What either solver says of one mode: its motion with depth, and its energy integrals.

use super::scalar::COMPLEX_STEP;
use super::stack::Stack;
use super::stiffness::{Arguments, Carries, Slab};
use crate::medium::modes::Point;
use num_complex::Complex64;

/// One mode, at an arbitrary scale. Depths are those of the flat stack.
pub trait Eigenfunction: Send + Sync {
    fn state(&self, depth: f64) -> State;

    fn energies(&self) -> Energies;
}

/// The motion at one depth, in the convention of [`super::stiffness`]: z and W point down.
#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    pub u: f64,
    pub w: f64,
    /// The traction along a horizontal plane, Pa for each metre of displacement:
    /// τ = μ (dU/dz − kW).
    pub shear: f64,
    /// That across it: σ = (λ + 2μ) dW/dz + λkU.
    pub normal: f64,
}

/// The strains that go with a [`State`].
#[derive(Clone, Copy, Debug)]
pub struct Strain {
    /// dW/dz.
    pub vertical: f64,
    /// γ = dU/dz − kW: twice the shear strain in the vertical plane of travel. For SH, dU/dz.
    pub shear: f64,
}

impl State {
    /// By Hooke's law.
    pub fn strain(&self, slab: &Slab, k: f64) -> Strain {
        let modulus = slab.layer.modulus();
        let rigidity = slab.layer.rigidity();
        let vertical = (self.normal - (modulus - 2.0 * rigidity) * k * self.u) / modulus;
        match slab.carries {
            Carries::Both => Strain { vertical, shear: self.shear / rigidity },
            Carries::Shear => Strain { vertical: 0.0, shear: self.shear / rigidity },
            // Sound has no curl, so dU/dz = −kW.
            Carries::Sound => Strain { vertical, shear: -2.0 * k * self.w },
        }
    }

    /// The terms of the energy balance for each metre of depth here.
    ///
    /// ```text
    ///       p                      s                    flux
    /// SH    0                      μ ((kU)² + γ²)       μ (kU)²
    /// P–SV  (λ + 2μ) (kU + W′)²    μ (γ² − 4 kU W′)     σxx kU − τ kW
    /// ```
    pub fn balance(&self, slab: &Slab, Point { omega, k }: Point) -> Balance {
        let modulus = slab.layer.modulus();
        let rigidity = slab.layer.rigidity();
        let strain = self.strain(slab, k);
        let stretch = k * self.u;
        let kinetic = omega * omega * slab.layer.density * (self.u * self.u + self.w * self.w);

        if slab.carries == Carries::Shear {
            let s = rigidity * (stretch * stretch + strain.shear * strain.shear);
            let flux = rigidity * stretch * stretch;
            return Balance { kinetic, s, flux, ..Balance::default() };
        }

        let dilatation = stretch + strain.vertical;
        let horizontal_stress = modulus * dilatation - 2.0 * rigidity * strain.vertical;
        Balance {
            kinetic,
            p: modulus * (dilatation * dilatation),
            s: rigidity * (strain.shear * strain.shear - 4.0 * stretch * strain.vertical),
            flux: horizontal_stress * stretch - k * self.w * self.shear,
            thickening: 0.0,
        }
    }
}

/// Integrals over a layer. With the Lagrangian L = strain energy − kinetic energy, which sums to
/// zero on a mode, each is half a derivative of L.
#[derive(Clone, Copy, Debug, Default)]
pub struct Balance {
    /// ω² ∫ρ|u|²; minus half of ∂L/∂ln ω.
    pub kinetic: f64,
    /// The part of the strain energy that goes as vp²; half of ∂L/∂ln vp.
    pub p: f64,
    /// The part that goes as vs²; half of ∂L/∂ln vs.
    pub s: f64,
    /// Half of ∂L/∂ln k.
    pub flux: f64,
    /// Half of ∂L/∂thickness.
    pub thickening: f64,
}

impl Balance {
    /// From a slab's L as a function of its arguments, with the motion of its faces held.
    pub fn from_lagrangian(
        slab: &Slab,
        Arguments { k, kp2, ks2 }: Arguments,
        lagrangian: impl Fn(Arguments<Complex64>) -> Complex64,
    ) -> Self {
        // The derivatives of L in the logarithm of each argument, at a fixed modulus.
        let stepped = [0, 1, 2].map(|which| {
            let step = |index| Complex64::new(1.0, if index == which { COMPLEX_STEP } else { 0.0 });
            lagrangian(Arguments { k: k * step(0), kp2: kp2 * step(1), ks2: ks2 * step(2) })
        });
        let value = stepped[0].re;
        let [by_k, by_kp2, by_ks2] = stepped.map(|each| each.im / COMPLEX_STEP);

        // L is also proportional to the modulus, which goes as vs², or in a fluid as vp².
        let is_fluid = slab.carries == Carries::Sound;
        let p = if is_fluid { value - by_kp2 } else { -by_kp2 };
        let s = if is_fluid { 0.0 } else { value - by_ks2 };

        // A stiffness is a modulus over a length, which fixes how it goes with thickness.
        let by_thickness = by_k + 2.0 * (by_kp2 + by_ks2) - value;
        let thickness = slab.layer.thickness;
        let thickening = if thickness > 0.0 { 0.5 * by_thickness / thickness } else { 0.0 };

        Self { kinetic: -(by_kp2 + by_ks2), p, s, flux: 0.5 * by_k, thickening }
    }

    /// L itself.
    pub fn lagrangian(&self) -> f64 {
        self.p + self.s - self.kinetic
    }

    /// Half the derivatives of L in thickness, vp, vs and density.
    pub fn derivatives(&self, slab: &Slab) -> [f64; 4] {
        let layer = &slab.layer;
        let by_vp = self.p / layer.vp;
        let by_vs = if layer.is_fluid() { 0.0 } else { self.s / layer.vs };
        let by_density = 0.5 * self.lagrangian() / layer.density;
        [self.thickening, by_vp, by_vs, by_density]
    }
}

/// The energy integrals of a mode.
#[derive(Clone, Debug)]
pub struct Energies {
    /// One for each slab.
    pub balances: Vec<Balance>,
    /// ∫ρ|u|² dz.
    pub mass: f64,
    /// m/s.
    pub group_velocity: f64,
    /// One over the temporal quality factor.
    pub inverse_q: f64,
    /// Turns [`Balance::derivatives`] into those of the phase velocity at fixed frequency.
    pub to_phase_velocity: f64,
}

impl Energies {
    /// L stays zero along a mode, and is stationary in the motion (Rayleigh's principle). So with
    /// c the phase velocity and each term summed over the slabs,
    ///
    /// ```text
    /// dω/dk = c flux/kinetic      1/Q = (p/Qp + s/Qs)/kinetic      δc = c δL/(2 flux)
    /// ```
    pub fn new(stack: &Stack, Point { omega, k }: Point, balances: Vec<Balance>) -> Self {
        let kinetic: f64 = balances.iter().map(|balance| balance.kinetic).sum();
        let flux: f64 = balances.iter().map(|balance| balance.flux).sum();
        let lost: f64 = balances
            .iter()
            .zip(stack.slabs.iter())
            .map(|(balance, slab)| balance.p / slab.layer.qp + balance.s / slab.layer.qs)
            .sum();
        Self {
            mass: kinetic / (omega * omega),
            group_velocity: omega / k * flux / kinetic,
            inverse_q: (lost / kinetic).max(0.0),
            to_phase_velocity: omega / k / flux,
            balances,
        }
    }
}
