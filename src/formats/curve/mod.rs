//! Dispersion curves.

mod label;
mod layout;
mod names;
mod pairing;
mod read;
mod remarks;
mod rows;
mod series;
mod surf96;
mod target;
mod write;

pub use read::{is_declared, parse, read_curve};
pub use target::is_archive;
pub use write::{EXTENSIONS, PERIOD_HEADING, Pair, period, table, write_curve, write_surf96};
