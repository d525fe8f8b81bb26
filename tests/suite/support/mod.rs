//! What the tests share.

#[cfg(target_os = "linux")]
mod card;
mod compare;
mod desk;
mod fixtures;

#[cfg(target_os = "linux")]
pub use card::*;
pub use compare::*;
pub use desk::*;
pub use fixtures::*;
