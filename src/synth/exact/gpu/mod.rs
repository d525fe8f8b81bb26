//! `exact` on the GPU.

pub mod cells;
mod layout;
mod shaders;
mod upload;
