//! What either solver says of one mode: its motion with depth, and its energy integrals.

use super::causal::{Probe, power};
use super::scalar::Dual;
use super::slab::{Carries, Slab};
use super::stack::Stack;
use crate::base::numeric::real::Real;
use crate::medium::modes::{Point, Waveguide};

/// One mode, at an arbitrary scale. Depths are those of the flat stack.
pub trait Eigenfunction: Send + Sync {
    fn state(&self, depth: f64) -> State;

    fn energies(&self) -> Energies;
}

/// The motion at one depth, in the convention of [`super::stiffness`]: z and W point down.
#[derive(Clone, Copy, Debug, Default)]
pub struct State<R = f64> {
    pub u: R,
    pub w: R,
    /// The traction along a horizontal plane, Pa for each metre of displacement:
    /// τ = μ (dU/dz − kW).
    pub shear: R,
    /// That across it: σ = (λ + 2μ) dW/dz + λkU.
    pub normal: R,
}

/// The strains that go with a [`State`].
#[derive(Clone, Copy, Debug)]
pub struct Strain {
    /// dW/dz.
    pub vertical: f64,
    /// γ = dU/dz − kW: twice the shear strain in the vertical plane of travel. For SH, dU/dz.
    pub shear: f64,
}

impl<R: Real> State<R> {
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> State {
        let Self { u, w, shear, normal } = self;
        State {
            u: u.lane(lane),
            w: w.lane(lane),
            shear: shear.lane(lane),
            normal: normal.lane(lane),
        }
    }
}

impl State {
    /// By Hooke's law.
    pub fn strain(&self, slab: &Slab, k: f64) -> Strain {
        let modulus = slab.layer.modulus();
        let rigidity = slab.layer.rigidity();
        let vertical = (self.normal - (modulus - 2.0 * rigidity) * k * self.u) / modulus;
        match slab.carries {
            Carries::Both => Strain { vertical, shear: self.shear / rigidity },
            Carries::Nothing => Strain { vertical: 0.0, shear: 0.0 },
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
pub struct Balance<R = f64> {
    /// ω² ∫ρ|u|²; minus half of ∂L/∂ln ω.
    pub kinetic: R,
    /// The part of the strain energy that goes as vp²; half of ∂L/∂ln vp.
    pub p: R,
    /// The part that goes as vs²; half of ∂L/∂ln vs.
    pub s: R,
    /// Half of ∂L/∂ln k.
    pub flux: R,
    /// Half of ∂L/∂thickness.
    pub thickening: R,
}

impl<R: Real> Balance<R> {
    /// From a slab's L, with the motion of its faces held, and its derivatives in the logarithms
    /// of the slab's arguments at a fixed modulus.
    #[inline(always)]
    pub fn from_lagrangian(slab: &Slab, Dual { value, slopes }: Dual<R>) -> Self {
        let [by_k, by_kp2, by_ks2] = slopes;
        let zero = value.constant(0.0);

        // L is also proportional to the modulus, which goes as vs², or in a fluid as vp².
        let is_fluid = slab.carries == Carries::Sound;
        let p = if is_fluid { value - by_kp2 } else { -by_kp2 };
        let s = if is_fluid { zero } else { value - by_ks2 };

        // A stiffness is a modulus over a length, which fixes how it goes with thickness.
        let by_thickness = by_k + (by_kp2 + by_ks2) * 2.0 - value;
        let thickness = slab.layer.thickness;
        let thickening = if thickness > 0.0 { by_thickness * 0.5 / thickness } else { zero };

        Self { kinetic: -(by_kp2 + by_ks2), p, s, flux: by_k * 0.5, thickening }
    }
}

impl Balance {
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

/// Sums of [`Balance`]s over the slabs.
///
/// L stays zero along a mode, and is stationary in the motion (Rayleigh's principle). So with c the
/// phase velocity,
///
/// ```text
/// dω/dk = c flux/kinetic      1/Q = lost/kinetic      δc = c δL/(2 flux)
/// ```
///
/// Under causal Q the moduli rise with ω, which takes `stiffening` from `kinetic` in the first.
#[derive(Clone, Copy, Debug)]
pub struct Totals<R = f64> {
    kinetic: R,
    flux: R,
    /// p/Qp + s/Qs.
    lost: R,
    /// p and s, each times the power of frequency that its velocity goes as.
    stiffening: R,
}

impl<R: Real> Totals<R> {
    /// Zeros, in as many lanes as `like` has.
    #[inline(always)]
    pub fn none(like: R) -> Self {
        let zero = like.constant(0.0);
        Self { kinetic: zero, flux: zero, lost: zero, stiffening: zero }
    }

    #[inline(always)]
    pub fn add(&mut self, balance: &Balance<R>, slab: &Slab, stack: &Stack) {
        let lost = balance.p * slab.layer.qp.recip() + balance.s * slab.layer.qs.recip();
        self.kinetic = self.kinetic + balance.kinetic;
        self.flux = self.flux + balance.flux;
        self.lost = self.lost + lost;
        if stack.reference.is_some() {
            let gained = balance.p * power(slab.layer.qp) + balance.s * power(slab.layer.qs);
            self.stiffening = self.stiffening + gained;
        }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Totals {
        let Self { kinetic, flux, lost, stiffening } = *self;
        Totals {
            kinetic: kinetic.lane(lane),
            flux: flux.lane(lane),
            lost: lost.lane(lane),
            stiffening: stiffening.lane(lane),
        }
    }
}

impl Totals {
    /// Minus half of ∂L/∂ln ω, with the moduli's own change.
    fn inertia(&self) -> f64 {
        self.kinetic - self.stiffening
    }

    /// ∫ρ|u|² dz, as it resists a source.
    ///
    /// Causal Q moves a mode, but its amplitude stays that of the moduli as they are stated, as it
    /// does in a mode that is only shifted. So what they have gained is taken out.
    pub fn mass(&self, Probe { point, dispersion }: Probe) -> f64 {
        let gain = dispersion.map_or(1.0, |log| (2.0 * log * self.stiffening / self.kinetic).exp());
        self.inertia() / (gain * point.omega * point.omega)
    }

    /// m/s.
    pub fn group_velocity(&self, point: Point) -> f64 {
        point.phase_velocity() * self.flux / self.inertia()
    }

    /// One over the temporal quality factor.
    pub fn inverse_q(&self) -> f64 {
        (self.lost / self.kinetic).max(0.0)
    }
}

/// The energy integrals of a mode. Its velocities are those along a sphere's surface.
#[derive(Clone, Debug)]
pub struct Energies {
    /// One for each slab.
    pub balances: Vec<Balance>,
    /// m/s.
    pub group_velocity: f64,
    /// One over the temporal quality factor.
    pub inverse_q: f64,
    /// Turns [`Balance::derivatives`] into those of the phase velocity at fixed frequency.
    pub to_phase_velocity: f64,
}

impl Energies {
    pub fn new(stack: &Stack, point: Point, balances: Vec<Balance>) -> Self {
        let mut totals = Totals::none(point.k);
        for (balance, slab) in balances.iter().zip(stack.slabs.iter()) {
            totals.add(balance, slab, stack);
        }

        let flat = point.k;
        let (k, slope) = stack.true_wavenumber(flat);
        Self {
            group_velocity: totals.group_velocity(point) / slope,
            inverse_q: totals.inverse_q(),
            to_phase_velocity: point.phase_velocity() / totals.flux * slope * (flat / k).powi(2),
            balances,
        }
    }

    /// ω² ∫ρ|u|² dz.
    pub fn kinetic(&self) -> f64 {
        self.balances.iter().map(|balance| balance.kinetic).sum()
    }
}
