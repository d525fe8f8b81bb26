//! Assembles B − ω²A. Its quadratic form is the integral over depth of
//!
//! ```text
//! SH     μ (U′² + k²U²) − ρω² U²
//! P–SV   (λ + 2μ) (k²U² + W′²) + 2λ kU W′ + μ (U′ − kW)² − ρω² (U² + W²)
//! sound  (P′² + k²P²)/(ρω²) − P²/λ
//! ```
//!
//! with 2PW taken off at a fluid's bed, and added at its roof. P is the pressure.

use super::basis::{FUNCTIONS, PRODUCTS, Products};
use super::mesh::{Cell, Mesh, components};
use crate::base::numeric::banded::Banded;
use crate::medium::layers::slab::{Carries, Slab};
use crate::medium::layers::stack::Stack;
use crate::medium::modes::Point;

/// B − ω²A, with the unknowns in reverse, so that the surface's are eliminated last.
pub fn assemble(stack: &Stack, mesh: &Mesh, point: Point) -> Banded {
    let size = mesh.unknowns;
    let mut assembly = Assembly {
        matrix: Banded::new(size, FUNCTIONS * components(stack.half_space())),
        size,
        is_under_water: stack.slabs[0].carries == Carries::Sound,
    };

    for (index, cell) in mesh.cells.iter().enumerate() {
        let slab = &stack.slabs[cell.slab];
        assembly.add_cell(cell, slab, point);

        let above = index.checked_sub(1).map(|above| stack.slabs[mesh.cells[above].slab].carries);
        // The last unknown above an interface is a fluid's pressure, or a solid's W.
        match (above, slab.carries) {
            (Some(Carries::Sound), Carries::Both) => {
                assembly.add(cell.first + 1, cell.first - 1, -1.0);
            }
            (Some(Carries::Both), Carries::Sound) => assembly.add(cell.first, cell.first - 1, 1.0),
            _ => {}
        }
    }

    if assembly.is_under_water {
        // The row of the pressure at the surface is empty, and needs a pivot.
        assembly.matrix.add(size - 1, size - 1, 1.0);
    }
    assembly.matrix
}

struct Assembly {
    matrix: Banded,
    size: usize,
    is_under_water: bool,
}

impl Assembly {
    /// Adds to the entry for two unknowns, counted from the top. It skips the triangle that is
    /// not stored, and what is held at zero: the bottom, and the pressure at the sea's surface.
    #[inline]
    fn add(&mut self, row: usize, column: usize, value: f64) {
        let is_held = row >= self.size || (column == 0 && self.is_under_water);
        if row >= column && !is_held {
            self.matrix.add(self.size - 1 - row, self.size - 1 - column, value);
        }
    }

    fn add_cell(&mut self, cell: &Cell, slab: &Slab, Point { omega, k }: Point) {
        let Products { values, mixed, slopes } = &*PRODUCTS;
        let half_length = 0.5 * cell.length;
        let modulus = slab.layer.modulus();
        let rigidity = slab.layer.rigidity();
        let lambda = modulus - 2.0 * rigidity;
        let inertia = slab.layer.density * omega * omega;

        for i in 0..FUNCTIONS {
            for j in 0..FUNCTIONS {
                let row = cell.unknown(slab, i);
                let column = cell.unknown(slab, j);
                // ∫fᵢ fⱼ dz and ∫fᵢ′ fⱼ′ dz.
                let plain = values[i][j] * half_length;
                let steep = slopes[i][j] / half_length;

                match slab.carries {
                    Carries::Nothing => {}
                    Carries::Shear => {
                        self.add(row, column, rigidity * (steep + k * k * plain) - inertia * plain);
                    }
                    Carries::Sound => {
                        self.add(row, column, (steep + k * k * plain) / inertia - plain / modulus);
                    }
                    Carries::Both => {
                        let uu = rigidity * steep + (modulus * k * k - inertia) * plain;
                        let ww = modulus * steep + (rigidity * k * k - inertia) * plain;
                        let uw = k * (lambda * mixed[i][j] - rigidity * mixed[j][i]);
                        self.add(row, column, uu);
                        self.add(row + 1, column + 1, ww);
                        self.add(row, column + 1, uw);
                        self.add(column + 1, row, uw);
                    }
                }
            }
        }
    }
}
