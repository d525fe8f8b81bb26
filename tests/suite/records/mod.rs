//! Record formats: against ObsPy and segyio, and on small files made here to spring each trap.

mod geometry;
mod interop;
pub mod seg2;
mod traps;
