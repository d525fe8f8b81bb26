//! The methods against answers that the library did not make. The limits marked "documented" are
//! those of the table in docs/methods.md.

mod asymptotic;
mod auto;
mod back_ends;
mod exact;
mod orbits;
