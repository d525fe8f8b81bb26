//! What the two solvers have in common.

use super::mode::Eigenfunction;
use super::stack::Stack;
use crate::medium::modes::{Point, Waveguide};

/// A waveguide of layers, whose modes have shapes.
pub trait Guide: Waveguide {
    fn eigenfunction(&self, point: Point) -> Box<dyn Eigenfunction>;

    fn stack(&self) -> &Stack;
}
