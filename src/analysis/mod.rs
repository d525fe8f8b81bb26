//! From records to what they say of the ground.

pub mod free_surface;
pub mod incidence;
pub mod inversion;
pub mod masw;
pub mod station;
