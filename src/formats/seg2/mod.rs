//! SEG-2, the format of engineering seismographs (Pullan, 1990).
//!
//! A file is a descriptor with a list of pointers, and at each of those a trace's descriptor and
//! samples. Each descriptor ends in strings, which hold the geometry.

mod conventions;
mod date;
mod fields;
mod read;
mod strings;

pub use read::{read, recognizes};
