//! Dense synthetic surface-wave record sections, on the GPU or on a tuned CPU path.
//!
//! A [`Scene`] says what to compute, a [`Renderer`] where, and a [`Gather`] holds the result.
//! Everything is in SI units, except the text of a scene, which states its own.
//!
//! ```
//! let gather = wavetrain::Scene::load("menke")?.render()?;
//! for trace in gather.traces() {
//!     let peak = trace.samples.iter().fold(0f32, |peak, value| peak.max(value.abs()));
//!     println!("{:?} m: peak {peak}", trace.offset);
//! }
//! # Ok::<(), wavetrain::Error>(())
//! ```

mod benchmark;
mod branch;
mod cli;
mod curve;
mod error;
mod figure;
mod formats;
mod gather;
mod geometry;
mod gpu;
mod medium;
mod numeric;
mod output;
mod render;
mod scene;
mod source;
mod synth;
mod tables;
mod units;
mod wavefield;

#[doc(hidden)]
pub use cli::run as run_program;
pub use curve::{CurvePoint, VelocityKind, WaveType};
pub use error::{Error, ErrorKind, Result};
pub use formats::curve::read_curve;
pub use gather::{Gather, Trace};
pub use render::{Renderer, Report};
pub use scene::Scene;
pub use synth::Backend;
pub use units::Units;
