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

mod analysis;
mod backend;
mod benchmark;
mod branch;
mod cli;
mod curve;
mod dispersion;
mod eigenfunction;
mod error;
mod figure;
mod formats;
mod gather;
mod geometry;
mod gpu;
mod medium;
mod model;
mod numeric;
mod output;
mod render;
mod reports;
mod scene;
mod source;
mod synth;
mod tables;
mod units;
#[cfg(feature = "viewer")]
mod viewer;
mod wavefield;

pub use analysis::free_surface::{BodyWave, FreeSurface};
pub use analysis::incidence::{Incidence, ParticleMotion};
pub use analysis::inversion::{Inversion, InversionOptions, invert};
pub use analysis::masw::{DispersionImage, MaswOptions, Transform, masw};
pub use backend::Backend;
#[doc(hidden)]
pub use cli::run as run_program;
pub use curve::{CurvePoint, VelocityKind, WaveType};
pub use dispersion::{Mode, ModeSearch};
pub use eigenfunction::{ModeShape, Motion, Sensitivity};
pub use error::{Error, ErrorKind, Result};
pub use formats::curve::read_curve;
pub use formats::model::read_model;
pub use formats::record::read_record;
pub use gather::{Gather, Trace};
pub use medium::layers::Solver;
pub use model::{Layer, Model};
pub use render::{Renderer, Report};
pub use scene::{Scene, SceneBuilder};
pub use units::Units;
