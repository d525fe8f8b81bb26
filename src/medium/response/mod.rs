//! The response of layers to a point source, at any frequency and horizontal wavenumber.
//!
//! Time goes as exp(iωt), where ω has a negative imaginary part, and depth z runs down. A plane
//! wave exp(ikx) has the displacement (iU, V, W) along, across and below its direction, and on a
//! level plane the traction (iS, τ, N).

pub mod arrival;
pub mod bounds;
pub mod column;
pub mod cpu;
pub mod reference;
pub mod route;
pub mod surface;
pub mod terms;
