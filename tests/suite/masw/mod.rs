//! MASW and inversion, on records whose answers are known. The limits marked "documented" are
//! those of docs/masw.md.

mod crust;
mod image;
mod inversion;
mod shots;
