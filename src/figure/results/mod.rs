//! The figure of each result other than a section, drawn with [`crate::figure`].

pub mod curves;
pub mod depth;
pub mod diagnostics;
pub mod image;
pub mod incidence;
pub mod inversion;
pub mod lines;
pub mod shapes;
