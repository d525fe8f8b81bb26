//! A Rust caller can do all that the program does, and gets the same answers and warnings.

mod errors;
mod parity;
mod progress;
mod traces;
