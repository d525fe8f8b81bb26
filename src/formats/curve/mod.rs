//! Dispersion curves.

mod layout;
mod names;
mod read;
mod surf96;
mod write;

pub use read::read_curve;
pub use write::{EXTENSIONS, table, write_curve, write_surf96};
