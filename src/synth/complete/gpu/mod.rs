//! The complete wavefield on the GPU.

pub mod cells;
mod layout;
mod shaders;
mod table;
