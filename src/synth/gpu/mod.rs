//! The GPU path.

pub mod kernel;
pub mod layout;
#[cfg(feature = "viewer")]
pub mod picture;
pub mod pixel;
pub mod shaders;
pub mod stream;
