//! The energy method of Rayleigh and Ritz: a second solver, which shares no formula with the first.
//!
//! Motion is expanded in polynomials on elements of depth. Strain and kinetic energy become
//! matrices B and A, and a mode solves (B − ω²A)c = 0. By Sylvester's law, the negative pivots of
//! that matrix count the eigenvalues below ω². Water is described by its pressure.

use super::guide::Guide;
use super::mode::{Balance, Eigenfunction, Energies, State};
use super::stack::Stack;
use super::stiffness::{Carries, Slab};
use crate::base::numeric::banded::Banded;
use crate::base::numeric::gauss;
use crate::medium::modes::{Point, Secular, Waveguide};
use std::sync::LazyLock;

const DEGREE: usize = 8;
const FUNCTIONS: usize = DEGREE + 1;
/// An element spans at most this many radians of any wave that reaches it.
const ELEMENT_PHASE: f64 = 3.5;
/// Away from an interface, each element is this many times longer than all before it.
const GRADING: f64 = 1.5;
/// The mesh is clamped this many skin depths into the half-space.
const SKIN_DEPTHS: f64 = 16.0;

/// The basis on [−1, 1] and its slopes: the two straight lines first and last, and between them
/// integrals of Legendre's polynomials, which vanish at both ends.
fn basis(x: f64) -> [[f64; FUNCTIONS]; 2] {
    let p: Vec<f64> = gauss::legendre(x).take(FUNCTIONS).collect();
    let both = |i: usize| match i {
        0 => [0.5 - 0.5 * x, -0.5],
        DEGREE => [0.5 + 0.5 * x, 0.5],
        _ => [(p[i + 1] - p[i - 1]) / (2 * i + 1) as f64, p[i]],
    };
    [0, 1].map(|derivative| std::array::from_fn(|i| both(i)[derivative]))
}

/// ∫fᵢfⱼ, ∫fᵢfⱼ′ and ∫fᵢ′fⱼ′ on [−1, 1].
static PRODUCTS: LazyLock<[[[f64; FUNCTIONS]; FUNCTIONS]; 3]> = LazyLock::new(|| {
    let nodes: Vec<_> =
        gauss::rule(FUNCTIONS, -1.0, 1.0).map(|(x, weight)| (basis(x), weight)).collect();
    let integral = |a: usize, i: usize, b: usize, j: usize| {
        let sum: f64 = nodes.iter().map(|(f, weight)| weight * f[a][i] * f[b][j]).sum();
        // Very long elements would magnify the rounding error in what should be zero.
        if sum.abs() < 1e-14 { 0.0 } else { sum }
    };
    [(0, 0), (0, 1), (1, 1)]
        .map(|(a, b)| std::array::from_fn(|i| std::array::from_fn(|j| integral(a, i, b, j))))
});

#[derive(Clone, Copy, Debug)]
struct Cell {
    slab: usize,
    top: f64,
    length: f64,
    /// The index of its first unknown.
    first: usize,
}

#[derive(Clone, Debug)]
pub struct Ritz(pub Stack);

/// The unknowns for each function of the basis.
fn components(slab: &Slab) -> usize {
    if slab.carries == Carries::Both { 2 } else { 1 }
}

impl Ritz {
    /// Elements that resolve the motion at this point, and the number of unknowns.
    fn mesh(&self, Point { omega, k }: Point) -> (Vec<Cell>, usize) {
        let (mut cells, mut first) = (Vec::new(), 0);
        for (index, slab) in self.0.slabs.iter().enumerate() {
            let vertical = (omega / slab.layer.slowest()).powi(2) - k * k;
            let longest = ELEMENT_PHASE / vertical.max(0.0).sqrt();
            let last = index + 1 == self.0.slabs.len();
            let reach = if last {
                SKIN_DEPTHS / (-vertical).max(1e-14 * k * k).sqrt()
            } else {
                0.5 * slab.layer.thickness
            };
            let (mut lengths, mut covered) = (Vec::new(), 0.0);
            while covered < reach {
                lengths.push((GRADING * covered).max(ELEMENT_PHASE / k).min(longest));
                covered += lengths[lengths.len() - 1];
            }
            lengths.iter_mut().for_each(|length| *length *= reach / covered);
            // The pressure on the sea bed is an unknown of its own.
            first += usize::from(index > 0 && self.0.slabs[index - 1].carries != slab.carries);
            let mut top = self.0.tops[index];
            for &length in lengths.iter().chain(lengths.iter().rev().filter(|_| !last)) {
                cells.push(Cell { slab: index, top, length, first });
                (top, first) = (top + length, first + DEGREE * components(slab));
            }
        }
        // The unknowns at the bottom are left out: it is clamped.
        (cells, first)
    }

    /// B − ω²A, with the unknowns in reverse, so that the surface's are eliminated last.
    fn matrix(&self, point: Point, cells: &[Cell], size: usize) -> Banded {
        let (Point { omega, k }, [mass, mixed, bending]) = (point, &*PRODUCTS);
        let mut matrix = Banded::new(size, FUNCTIONS * components(self.0.parts().1));
        let under_water = self.0.slabs[0].carries == Carries::Sound;
        let mut add = |i: usize, j: usize, value: f64| {
            // The pressure is zero at the sea's surface.
            if i >= j && i < size && (j > 0 || !under_water) {
                matrix.add(size - 1 - i, size - 1 - j, value);
            }
        };
        for (index, cell) in cells.iter().enumerate() {
            let (slab, half) = (&self.0.slabs[cell.slab], 0.5 * cell.length);
            let (modulus, rigidity) = (slab.layer.modulus(), slab.layer.rigidity());
            let inertia = slab.layer.density * omega * omega;
            for (i, j) in (0..FUNCTIONS).flat_map(|i| (0..FUNCTIONS).map(move |j| (i, j))) {
                let (plain, steep) = (mass[i][j] * half, bending[i][j] / half);
                let (row, column) =
                    (cell.first + i * components(slab), cell.first + j * components(slab));
                match slab.carries {
                    Carries::Shear => {
                        add(row, column, rigidity * (steep + k * k * plain) - inertia * plain)
                    }
                    Carries::Sound => {
                        add(row, column, (steep + k * k * plain) / inertia - plain / modulus)
                    }
                    Carries::Both => {
                        let coupling =
                            k * ((modulus - 2.0 * rigidity) * mixed[i][j] - rigidity * mixed[j][i]);
                        add(row, column, rigidity * steep + (modulus * k * k - inertia) * plain);
                        add(
                            row + 1,
                            column + 1,
                            modulus * steep + (rigidity * k * k - inertia) * plain,
                        );
                        add(row, column + 1, coupling);
                        add(column + 1, row, coupling);
                    }
                }
            }
            if index > 0 && self.0.slabs[cells[index - 1].slab].carries != slab.carries {
                add(cell.first + 1, cell.first - 1, -1.0);
            }
        }
        if under_water {
            matrix.add(size - 1, size - 1, 1.0);
        }
        matrix
    }
}

impl Waveguide for Ritz {
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let (cells, size) = self.mesh(Point { omega, k });
        let pivots: Vec<f64> =
            self.matrix(Point { omega, k }, &cells, size).factor().pivots().collect();
        let mut secular = Secular::ONE;
        // The whole determinant jumps when the mesh does. Its last pivots do not, and still vanish.
        secular.include(
            pivots[size - 2] * pivots[size - 1],
            pivots.iter().filter(|&&pivot| pivot < 0.0).count(),
        );
        secular
    }

    fn ceiling(&self) -> f64 {
        self.0.ceiling()
    }

    fn slowest(&self) -> f64 {
        self.0.slowest()
    }

    fn group_velocity(&self, point: Point) -> f64 {
        self.eigenfunction(point).energies().group_velocity
    }

    fn can_fold(&self) -> bool {
        self.0.can_fold()
    }

    fn size(&self) -> usize {
        300 * self.0.size()
    }
}

impl Guide for Ritz {
    /// By inverse iteration, from a start with no symmetry.
    fn eigenfunction(&self, point: Point) -> Box<dyn Eigenfunction> {
        let (cells, size) = self.mesh(point);
        let factors = self.matrix(point, &cells, size).factor();
        // Pressure and displacement differ vastly in size, and the static matrix evens them out.
        let scales: Vec<f64> = self
            .matrix(Point { omega: 0.5 * self.slowest() * point.k, ..point }, &cells, size)
            .diagonal()
            .map(f64::abs)
            .collect();
        let mut vector: Vec<f64> = scales
            .iter()
            .enumerate()
            .map(|(i, scale)| (1.5 + (i as f64).sin()) / scale.sqrt())
            .collect();
        for _ in 0..3 {
            vector.iter_mut().zip(&scales).for_each(|(value, scale)| *value *= scale);
            factors.solve(&mut vector);
            let largest = vector.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
            vector.iter_mut().for_each(|value| *value /= largest);
        }
        vector.reverse();
        Box::new(Expansion { stack: self.0.clone(), point, cells, coefficients: vector })
    }

    fn stack(&self) -> &Stack {
        &self.0
    }
}

struct Expansion {
    stack: Stack,
    point: Point,
    cells: Vec<Cell>,
    coefficients: Vec<f64>,
}

impl Expansion {
    fn state_in(&self, cell: &Cell, x: f64) -> State {
        let (slab, functions, Point { omega, k }) =
            (&self.stack.slabs[cell.slab], basis(x), self.point);
        let field = |component: usize| {
            let coefficient = |i: usize| {
                self.coefficients.get(cell.first + i * components(slab) + component).unwrap_or(&0.0)
            };
            let [value, slope] =
                functions.map(|f| (0..FUNCTIONS).map(|i| f[i] * coefficient(i)).sum::<f64>());
            (value, 2.0 * slope / cell.length)
        };
        let ((first, slope), layer) = (field(0), &slab.layer);
        match slab.carries {
            Carries::Shear => {
                State { u: first, shear: layer.rigidity() * slope, ..State::default() }
            }
            Carries::Sound => {
                let inertia = layer.density * omega * omega;
                State { u: -k * first / inertia, w: slope / inertia, shear: 0.0, normal: -first }
            }
            Carries::Both => {
                let (w, w_slope) = field(1);
                let normal = layer.modulus() * w_slope
                    + (layer.modulus() - 2.0 * layer.rigidity()) * k * first;
                State { u: first, w, shear: layer.rigidity() * (slope - k * w), normal }
            }
        }
    }
}

impl Eigenfunction for Expansion {
    fn state(&self, depth: f64) -> State {
        let Some(slab) = self.stack.slab_at(depth) else { return State::default() };
        let cell = &self.cells[self
            .cells
            .partition_point(|cell| {
                cell.slab < slab || (cell.slab == slab && cell.top + cell.length < depth)
            })
            .min(self.cells.len() - 1)];
        self.state_in(cell, (2.0 * (depth - cell.top) / cell.length - 1.0).clamp(-1.0, 1.0))
    }

    fn energies(&self) -> Energies {
        let mut balances = vec![Balance::default(); self.stack.slabs.len()];
        for cell in &self.cells {
            let (slab, total) = (&self.stack.slabs[cell.slab], &mut balances[cell.slab]);
            for (x, weight) in gauss::rule(FUNCTIONS, -1.0, 1.0) {
                let (state, weight) = (self.state_in(cell, x), 0.5 * weight * cell.length);
                let here = state.balance(slab, self.point);
                total.kinetic += weight * here.kinetic;
                total.p += weight * here.p;
                total.s += weight * here.s;
                total.flux += weight * here.flux;
                if slab.layer.thickness > 0.0 {
                    // Stretching a layer scales its energy up, and its vertical gradients down.
                    let strain = state.strain(slab, self.point.k);
                    let work = state.shear * (strain.shear + self.point.k * state.w)
                        + state.normal * strain.vertical;
                    total.thickening += weight * (0.5 * (here.p + here.s - here.kinetic) - work)
                        / slab.layer.thickness;
                }
            }
        }
        Energies::new(&self.stack, self.point, balances)
    }
}
