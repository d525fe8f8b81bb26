//! From records to what they say of the ground.

pub mod incidence;
pub mod inversion;
pub mod masw;
