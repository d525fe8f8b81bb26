//! Lays a scene's synthetic over a record, and measures how each trace fits.
//!
//! [`locate`] gives the record's headers the scene's clock and places, and [`arrange`] turns the
//! horizontals of an earthquake's stations. [`synthetic`] makes the scene of those very traces,
//! [`measure`] compares the two, and [`advice`] says why they might differ.

mod advice;
pub mod arrange;
pub mod locate;
pub mod measure;
mod synthetic;
