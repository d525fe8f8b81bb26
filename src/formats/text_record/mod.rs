//! Records as text: a column for each trace, perhaps after one of times.

mod axis;
mod label;
mod read;

pub use read::read;
