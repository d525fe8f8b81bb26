//! The methods `brune` and `airy`: stationary phase.
//!
//! [`pieces`], [`caustic`], [`edge`] and [`terms`] are the formulas themselves, in f64, and
//! [`reference`] evaluates them cell by cell. [`tables`] tabulates them for [`cpu`] and [`gpu`].

pub mod caustic;
pub mod cpu;
pub mod edge;
pub mod gpu;
pub mod pieces;
pub mod reference;
pub mod tables;
pub mod terms;
