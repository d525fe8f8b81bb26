//! The free surface, against the boundary condition solved directly. The limits marked
//! "documented" are those of docs/incidence.md.

mod accuracy;
mod command;
mod surface;
