//! `brune` and `airy` on the GPU.

mod arrivals;
pub mod cells;
mod layout;
mod shaders;
pub mod upload;
