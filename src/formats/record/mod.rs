//! Records: files of traces, recognized by content. Headers are read at once and samples as they
//! are needed, so a file may be far larger than memory.

mod adjust;
mod blows;
mod clock;
mod files;
mod folder;
mod offsets;
mod open;
mod recognize;
mod samples;
mod select;
mod shots;
mod stream;
mod summary;
mod turn;

pub use offsets::Offsets;
pub use open::Record;
pub use stream::read_record;
pub use summary::{RecordSummary, TraceSummary};
