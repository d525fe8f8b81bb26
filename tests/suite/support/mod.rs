//! What the tests share.

mod compare;
mod desk;
mod fixtures;

pub use compare::*;
pub use desk::*;
pub use fixtures::*;
