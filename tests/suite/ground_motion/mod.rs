//! Three-component ground motion in layers.

mod peers;
mod symmetry;
