//! Dispersion curves.

mod layout;
mod names;
mod read;
mod surf96;
mod write;

pub use read::read_curve;
pub use write::{EXTENSIONS, surf96_caveat, table, to_surf96, write_curve};
