//! Reads and writes files, one module for each format.

pub mod binary;
pub mod columns;
pub mod contents;
pub mod curve;
pub mod details;
pub mod foreign;
pub mod gather_csv;
pub mod identity;
pub mod image;
pub mod intake;
pub mod losses;
pub mod model;
pub mod mseed;
pub mod npy;
pub mod output;
pub mod pool;
pub mod record;
pub mod sac;
pub mod seg2;
pub mod segy;
pub mod sidecar;
pub mod sink;
pub mod spectrum;
pub mod staged;
pub mod text;
pub mod text_record;
