//! Cuts a stack into elements that resolve the motion at one point of the (ω, k) plane.

use super::basis::DEGREE;
use crate::medium::layers::slab::{Carries, Slab};
use crate::medium::layers::stack::Stack;
use crate::medium::modes::Point;

/// An element spans at most this many radians of any wave that reaches it: about half a cycle.
const ELEMENT_PHASE: f64 = 3.5;
/// Away from an interface, where what decays has gone, each element is this many times longer
/// than all before it.
const GRADING: f64 = 1.5;
/// The mesh is clamped this many skin depths into the half-space, where the energy is down to
/// exp(−32), or 1e-14.
const SKIN_DEPTHS: f64 = 16.0;
/// The least (ν/k)² in the half-space, which keeps the skin depth 1/ν finite at a cut-off.
const LEAST_MESHED_DECAY: f64 = 1e-14;

/// One element.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// The index of the slab that it lies in.
    pub slab: usize,
    /// m.
    pub top: f64,
    /// m.
    pub length: f64,
    /// The index of its first unknown.
    pub first: usize,
}

impl Cell {
    /// The index of the first unknown of a polynomial: its U, or its pressure. Any W is next.
    pub fn unknown(&self, slab: &Slab, function: usize) -> usize {
        self.first + function * components(slab)
    }
}

/// The unknowns for each polynomial.
pub fn components(slab: &Slab) -> usize {
    if slab.carries == Carries::Both { 2 } else { 1 }
}

pub struct Mesh {
    /// From the top down. Neighbours share the unknowns of their common end.
    pub cells: Vec<Cell>,
    /// Their number. Those at the bottom of a half-space are left out: it is clamped.
    pub unknowns: usize,
}

impl Mesh {
    pub fn new(stack: &Stack, point: Point) -> Self {
        let mut cells = Vec::new();
        let mut first = 0;
        for (index, slab) in stack.slabs.iter().enumerate() {
            // A solid and a fluid share no unknowns.
            if index > 0 && stack.slabs[index - 1].carries != slab.carries {
                first += components(&stack.slabs[index - 1]);
            }
            if slab.carries == Carries::Nothing {
                break;
            }

            let is_half_space = index == stack.layers().len();
            let mut top = stack.tops[index];
            for length in element_lengths(slab, is_half_space, point) {
                cells.push(Cell { slab: index, top, length, first });
                top += length;
                first += DEGREE * components(slab);
            }
        }
        Self { cells, unknowns: first }
    }
}

/// The lengths of a slab's elements from the top down, growing away from each interface.
fn element_lengths(slab: &Slab, is_half_space: bool, point: Point) -> Vec<f64> {
    let k = point.k;
    let vertical_squared = point.vertical_wavenumber_squared(slab.layer.slowest());
    let longest = ELEMENT_PHASE / vertical_squared.max(0.0).sqrt();
    let reach = if is_half_space {
        SKIN_DEPTHS / (-vertical_squared).max(LEAST_MESHED_DECAY * k * k).sqrt()
    } else {
        0.5 * slab.layer.thickness
    };

    let mut lengths = Vec::new();
    let mut covered = 0.0;
    while covered < reach {
        let length = (GRADING * covered).max(ELEMENT_PHASE / k).min(longest);
        lengths.push(length);
        covered += length;
    }
    for length in &mut lengths {
        *length *= reach / covered;
    }

    if is_half_space {
        return lengths;
    }
    // A layer's lower half mirrors its upper.
    lengths.iter().chain(lengths.iter().rev()).copied().collect()
}
