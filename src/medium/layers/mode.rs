//! What either solver says of one mode: its motion with depth, and its energy integrals.

use super::stack::Stack;
use super::stiffness::{Carries, Slab};
use crate::medium::modes::Point;

/// The motion at one depth, in the convention of [`super::stiffness`]: z and W point down.
#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    pub u: f64,
    pub w: f64,
    /// The tractions on a horizontal plane, Pa for each metre of displacement.
    pub shear: f64,
    pub normal: f64,
}

/// The strains that go with a [`State`].
#[derive(Clone, Copy, Debug)]
pub struct Strain {
    /// dW/dz.
    pub vertical: f64,
    /// Twice the shear strain in the vertical plane of travel; for SH, dU/dz.
    pub shear: f64,
}

impl State {
    pub fn strain(&self, slab: &Slab, k: f64) -> Strain {
        let (modulus, rigidity) = (slab.layer.modulus(), slab.layer.rigidity());
        let vertical = (self.normal - (modulus - 2.0 * rigidity) * k * self.u) / modulus;
        match slab.carries {
            Carries::Both => Strain { vertical, shear: self.shear / rigidity },
            Carries::Shear => Strain { vertical: 0.0, shear: self.shear / rigidity },
            Carries::Sound => Strain { vertical, shear: -2.0 * k * self.w },
        }
    }

    /// The terms of the energy balance for each metre of depth here.
    pub fn balance(&self, slab: &Slab, Point { omega, k }: Point) -> Balance {
        let (strain, layer, stretch) = (self.strain(slab, k), &slab.layer, k * self.u);
        let kinetic = omega * omega * layer.density * (self.u * self.u + self.w * self.w);
        let (compression, shearing, flux) = if slab.carries == Carries::Shear {
            (
                0.0,
                stretch * stretch + strain.shear * strain.shear,
                layer.rigidity() * stretch * stretch,
            )
        } else {
            let dilatation = stretch + strain.vertical;
            let along = layer.modulus() * dilatation - 2.0 * layer.rigidity() * strain.vertical;
            let shearing = strain.shear * strain.shear - 4.0 * stretch * strain.vertical;
            (dilatation * dilatation, shearing, along * stretch - k * self.w * self.shear)
        };
        Balance {
            kinetic,
            p: layer.modulus() * compression,
            s: layer.rigidity() * shearing,
            flux,
            thickening: 0.0,
        }
    }
}

/// Integrals over a layer. With L = strain energy − kinetic energy, which sums to zero on a mode,
/// each is half a logarithmic derivative of L.
#[derive(Clone, Copy, Debug, Default)]
pub struct Balance {
    /// ω² ∫ρ|u|²; minus half of ∂L/∂ln ω.
    pub kinetic: f64,
    /// The parts of the strain energy that go as vp² and as vs².
    pub p: f64,
    pub s: f64,
    /// Half of ∂L/∂ln k.
    pub flux: f64,
    /// Half of ∂L/∂thickness.
    pub thickening: f64,
}

impl Balance {
    /// From L and its logarithmic derivatives in k, (ω/vp)² and (ω/vs)².
    pub fn from_derivatives(slab: &Slab, lagrangian: f64, [by_k, by_p, by_s]: [f64; 3]) -> Self {
        let (p, s) = if slab.carries == Carries::Sound {
            (lagrangian - by_p, 0.0)
        } else {
            (-by_p, lagrangian - by_s)
        };
        // A stiffness is one over a length, which fixes how it goes with thickness.
        let by_thickness = by_k + 2.0 * (by_p + by_s) - lagrangian;
        let thickening = if slab.layer.thickness > 0.0 {
            0.5 * by_thickness / slab.layer.thickness
        } else {
            0.0
        };
        Self { kinetic: -(by_p + by_s), p, s, flux: 0.5 * by_k, thickening }
    }

    /// Half the derivatives of L in thickness, vp, vs and density.
    pub fn derivatives(&self, slab: &Slab) -> [f64; 4] {
        let layer = &slab.layer;
        let by_vs = if layer.is_fluid() { 0.0 } else { self.s / layer.vs };
        [
            self.thickening,
            self.p / layer.vp,
            by_vs,
            0.5 * (self.p + self.s - self.kinetic) / layer.density,
        ]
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
    pub fn new(stack: &Stack, Point { omega, k }: Point, balances: Vec<Balance>) -> Self {
        let total = |term: fn(&Balance) -> f64| balances.iter().map(term).sum::<f64>();
        let (kinetic, flux) = (total(|each| each.kinetic), total(|each| each.flux));
        let lost = balances
            .iter()
            .zip(stack.slabs.iter())
            .map(|(each, slab)| each.p / slab.layer.qp + each.s / slab.layer.qs);
        Self {
            mass: kinetic / (omega * omega),
            group_velocity: omega / k * flux / kinetic,
            inverse_q: (lost.sum::<f64>() / kinetic).max(0.0),
            to_phase_velocity: omega / k / flux,
            balances,
        }
    }
}

/// One mode, at an arbitrary scale. Depths are those of the flat stack.
pub trait Eigenfunction: Send + Sync {
    fn state(&self, depth: f64) -> State;

    fn energies(&self) -> Energies;
}
