//! The energy method of Rayleigh and Ritz: a second solver, which shares no formula with the first.
//!
//! Motion is expanded in polynomials on elements of depth. Strain and kinetic energy become
//! matrices B and A, and a mode solves (B − ω²A)c = 0. By Sylvester's law, the negative pivots of
//! that matrix count the eigenvalues below ω². Water is described by its pressure.

mod basis;
mod expansion;
mod matrix;
mod mesh;

use super::guide::Guide;
use super::mode::Eigenfunction;
use super::stack::Stack;
use crate::medium::modes::ceiling::Ceiling;
use crate::medium::modes::secular::Secular;
use crate::medium::modes::{Point, Waveguide};
use expansion::Expansion;
use matrix::assemble;
use mesh::Mesh;

/// Roughly what a layer costs here, in layers of the exact solver.
const RELATIVE_COST: usize = 300;
/// The radians of the slowest body waves across all the layers. Their matrix then takes 200 MB.
const MOST_PHASE: f64 = 3e5;
/// On a mode the matrix is all but singular, so inverse iteration converges in very few steps.
const INVERSE_ITERATIONS: usize = 3;
/// Entry i of the first iterate is this plus sin i: never near zero, and with no symmetry.
const START_MEAN: f64 = 1.5;

#[derive(Clone, Debug)]
pub struct Ritz {
    pub stack: Stack,
}

/// The null vector of the matrix, by inverse iteration, from the top down.
fn coefficients(stack: &Stack, mesh: &Mesh, point: Point) -> Vec<f64> {
    let factors = assemble(stack, mesh, point).factor();

    // Pressure and displacement differ vastly in size. The diagonal of the matrix for a wave
    // far slower than any body wave evens them out.
    let slow = Point { omega: 0.5 * stack.slowest() * point.k, ..point };
    let scales: Vec<f64> = assemble(stack, mesh, slow).diagonal().map(f64::abs).collect();

    let start = |(i, scale): (usize, &f64)| (START_MEAN + (i as f64).sin()) / scale.sqrt();
    let mut vector: Vec<f64> = scales.iter().enumerate().map(start).collect();
    for _ in 0..INVERSE_ITERATIONS {
        for (value, scale) in vector.iter_mut().zip(&scales) {
            *value *= scale;
        }
        factors.solve(&mut vector);

        let largest = vector.iter().map(|value| value.abs()).fold(0.0, f64::max);
        for value in &mut vector {
            *value /= largest;
        }
    }
    vector.reverse();
    vector
}

impl Waveguide for Ritz {
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let point = Point { omega, k };
        let frozen = self.stack.frozen(point);
        let mesh = Mesh::new(&frozen, point);
        let pivots: Vec<f64> = assemble(&frozen, &mesh, point).factor().pivots().collect();

        // The whole determinant jumps when the mesh does. Its last pivots do not, and still vanish.
        let last_two = pivots[mesh.unknowns - 2] * pivots[mesh.unknowns - 1];
        let negatives = pivots.iter().filter(|&&pivot| pivot < 0.0).count();
        Secular::new(last_two, negatives)
    }

    fn ceiling(&self) -> Ceiling {
        self.stack.ceiling()
    }

    fn slowest(&self) -> f64 {
        self.stack.slowest()
    }

    fn group_velocity(&self, point: Point) -> f64 {
        self.eigenfunction(point).energies().group_velocity
    }

    fn true_wavenumber(&self, k: f64) -> (f64, f64) {
        self.stack.true_wavenumber(k)
    }

    fn lowest_frequency(&self) -> f64 {
        self.stack.lowest_frequency()
    }

    fn can_fold(&self) -> bool {
        self.stack.can_fold()
    }

    fn highest_frequency(&self) -> f64 {
        let layers = self.stack.layers().iter().map(|slab| slab.layer);
        let delay: f64 = layers.map(|layer| layer.thickness / layer.slowest()).sum();
        if delay > 0.0 { MOST_PHASE / delay } else { f64::INFINITY }
    }

    fn size(&self) -> usize {
        RELATIVE_COST * self.stack.size()
    }
}

impl Guide for Ritz {
    fn eigenfunction(&self, point: Point) -> Box<dyn Eigenfunction> {
        let frozen = self.stack.frozen(point);
        let mesh = Mesh::new(&frozen, point);
        let coefficients = coefficients(&frozen, &mesh, point);
        let stack = self.stack.clone();
        Box::new(Expansion { stack, frozen, point, cells: mesh.cells, coefficients })
    }

    fn stack(&self) -> &Stack {
        &self.stack
    }
}
