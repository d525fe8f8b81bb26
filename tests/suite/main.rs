//! The integration tests, in one program so that they link once.

mod ground_motion;
mod guided;
mod layers;
mod methods;
mod support;
