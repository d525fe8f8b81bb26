//! What the methods share on the GPU. Each keeps its own tables and shaders in its own `gpu`.

pub mod kernel;
pub mod layout;
#[cfg(feature = "viewer")]
pub mod picture;
pub mod pixel;
pub mod stream;
#[cfg(test)]
mod tests;
