//! A scene's TOML to checked values in SI, a file for each group of keys.

pub mod context;
pub mod document;
pub mod event;
pub mod keys;
pub mod layout;
mod mechanism;
pub mod medium;
mod sensors;
mod series;
pub mod source;
pub mod survey;
