//! A mode as a sum of polynomials on each element.

use super::basis::{Basis, FUNCTIONS};
use super::mesh::Cell;
use crate::base::numeric::gauss;
use crate::medium::layers::mode::{Balance, Eigenfunction, Energies, State};
use crate::medium::layers::slab::Carries;
use crate::medium::layers::stack::Stack;
use crate::medium::modes::Point;

pub struct Expansion {
    pub stack: Stack,
    /// The same with the velocities of the mode's frequency.
    pub frozen: Stack,
    pub point: Point,
    pub cells: Vec<Cell>,
    /// One for each unknown of the mesh, from the top down.
    pub coefficients: Vec<f64>,
}

impl Expansion {
    /// One component of the unknowns, and its derivative in depth.
    fn field(&self, cell: &Cell, basis: &Basis, component: usize) -> (f64, f64) {
        let slab = &self.frozen.slabs[cell.slab];
        // The clamped bottom has no unknowns.
        let coefficient =
            |i: usize| self.coefficients.get(cell.unknown(slab, i) + component).unwrap_or(&0.0);
        let combine = |functions: &[f64; FUNCTIONS]| -> f64 {
            (0..FUNCTIONS).map(|i| functions[i] * coefficient(i)).sum()
        };
        (combine(&basis.values), 2.0 * combine(&basis.slopes) / cell.length)
    }

    /// The state at `x`, which runs from −1 at a cell's top to 1 at its bottom.
    fn state_in(&self, cell: &Cell, x: f64) -> State {
        let Point { omega, k } = self.point;
        let slab = &self.frozen.slabs[cell.slab];
        let modulus = slab.layer.modulus();
        let rigidity = slab.layer.rigidity();
        let basis = Basis::at(x);

        match slab.carries {
            Carries::Nothing => State::default(),
            Carries::Shear => {
                let (u, u_slope) = self.field(cell, &basis, 0);
                State { u, shear: rigidity * u_slope, ..State::default() }
            }
            // The displacement is ∇P/(ρω²).
            Carries::Sound => {
                let (pressure, slope) = self.field(cell, &basis, 0);
                let inertia = slab.layer.density * omega * omega;
                let u = -k * pressure / inertia;
                State { u, w: slope / inertia, shear: 0.0, normal: -pressure }
            }
            Carries::Both => {
                let (u, u_slope) = self.field(cell, &basis, 0);
                let (w, w_slope) = self.field(cell, &basis, 1);
                let normal = modulus * w_slope + (modulus - 2.0 * rigidity) * k * u;
                State { u, w, shear: rigidity * (u_slope - k * w), normal }
            }
        }
    }

    /// Adds a cell's integrals to those of its slab.
    fn integrate(&self, cell: &Cell, total: &mut Balance) {
        let k = self.point.k;
        let slab = &self.frozen.slabs[cell.slab];
        for (x, weight) in gauss::rule(FUNCTIONS, -1.0, 1.0) {
            let weight = 0.5 * weight * cell.length;
            let state = self.state_in(cell, x);
            let here = state.balance(slab, self.point);
            total.kinetic += weight * here.kinetic;
            total.p += weight * here.p;
            total.s += weight * here.s;
            total.flux += weight * here.flux;

            let thickness = slab.layer.thickness;
            if thickness > 0.0 {
                // Stretching a layer scales its energy up, and its vertical gradients down:
                // ½ h ∂L/∂h = ½ L − ∫(τ U′ + σ W′) dz.
                let strain = state.strain(slab, k);
                let u_slope = strain.shear + k * state.w;
                let work = state.shear * u_slope + state.normal * strain.vertical;
                total.thickening += weight * (0.5 * here.lagrangian() - work) / thickness;
            }
        }
    }
}

impl Eigenfunction for Expansion {
    fn state(&self, depth: f64) -> State {
        let Some(slab) = self.stack.slab_at(depth) else { return State::default() };
        let is_above =
            |cell: &Cell| cell.slab < slab || (cell.slab == slab && cell.top + cell.length < depth);
        let index = self.cells.partition_point(is_above).min(self.cells.len() - 1);

        let cell = &self.cells[index];
        let x = 2.0 * (depth - cell.top) / cell.length - 1.0;
        self.state_in(cell, x.clamp(-1.0, 1.0))
    }

    fn energies(&self) -> Energies {
        let mut balances = vec![Balance::default(); self.stack.slabs.len()];
        for cell in &self.cells {
            self.integrate(cell, &mut balances[cell.slab]);
        }
        Energies::new(&self.stack, self.point, balances)
    }
}
