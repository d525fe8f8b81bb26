//! What release 6a4d1b5 promised, which every later one keeps:
//!
//! 1. A program written against its functions, types, flags or scene keys keeps working.
//! 2. The scenes, gathers, curves and models that it stored open whole.
//!
//! A later release may add keys and flags, append columns and reword messages. These tests and
//! their data are never edited to make a change pass, so they share no helper with the others.

mod api;
mod flags;
mod helpers;
mod json;
mod scenes;
mod stored;
mod traits;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod view;
