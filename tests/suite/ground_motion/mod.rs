//! Three-component ground motion in layers.

mod many_layers;
mod peers;
mod planets;
mod symmetry;
