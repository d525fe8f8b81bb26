//! The figure of each result other than a section. `lines` and `depth` hold what they share.

pub mod curves;
pub mod depth;
pub mod diagnostics;
pub mod image;
pub mod incidence;
pub mod inversion;
pub mod lines;
pub mod report;
pub mod shapes;
