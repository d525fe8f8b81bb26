//! The modes of layers against other programs, closed forms and the second solver. The limits
//! marked "documented" are those of the table in docs/layers.md.

mod causal;
mod closed_forms;
mod floating;
mod kernels;
mod models;
mod roots;
mod solvers;
mod sphere;
