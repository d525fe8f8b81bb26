//! What the readers of models, curves and spectra share: the meaning of a table's columns.
//!
//! Every column is either understood or named in a warning, an unknown unit is never taken for the
//! default, and a guess about a table with no headings is stated.

mod audit;
mod ends;
mod glossary;
mod meaning;
mod reader;
mod translation;

pub use audit::{Audit, agree, listed};
pub use ends::End;
pub use meaning::{Column, Meaning, Names, best};
pub use reader::{Loaded, TableReader, Vocabulary};
pub use translation::{expanded, in_english};
