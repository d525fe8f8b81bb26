//! Record formats: against ObsPy and segyio, and on small files made here to spring each trap.

mod geometry;
mod interop;
mod miniseed;
mod seed;
pub mod seg2;
mod text;
mod traps;
mod volume;
