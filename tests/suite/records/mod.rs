//! Record formats: against ObsPy and segyio, and on small files made here to spring each trap.

mod choosing;
mod conversion;
mod geometry;
mod headers;
pub mod interop;
mod made;
mod miniseed;
mod revision_2;
mod sac;
mod seed;
pub mod seg2;
mod shots;
mod text;
mod traps;
mod volume;
