//! Records as text: a table with a column for each trace, or lists of samples under `TIMESERIES`
//! lines. The text streams through in blocks, and only its numbers are held.

mod axis;
mod blocks;
mod clock;
mod headings;
mod label;
mod layout;
mod names;
mod read;
mod run;
mod sheet;
mod timeseries;
mod token;
mod traces;
mod values;

pub use read::{MOST_BYTES, check_length, read};
pub use traces::STRANGE_HEADINGS;
