//! Dense synthetic surface-wave record sections, on the GPU or on a tuned CPU path.
//!
//! A [`Scene`] says what to compute, a [`Renderer`] where, and a [`Gather`] holds the result.
//! A [`Record`] reads traces from files. [`plot`], [`dispersion`], [`eigenfunctions`], [`masw`],
//! [`invert`] and [`incidence`] do what the program's commands of those names do.
//!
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

#![warn(clippy::missing_errors_doc, clippy::missing_panics_doc)]

mod analysis;
mod base;
mod cli;
mod data;
mod figure;
mod formats;
mod medium;
mod scene;
mod signal;
mod synth;
#[cfg(feature = "viewer")]
mod viewer;

pub use analysis::costs::Coefficient;
pub use analysis::dispersion::{Dispersion, dispersion};
pub use analysis::eigenfunctions::{Eigenfunctions, eigenfunctions};
pub use analysis::incidence::free_surface::{BodyWave, FreeSurface};
pub use analysis::incidence::particle_motion::ParticleMotion;
pub use analysis::incidence::peak_spectra::Incidence;
pub use analysis::incidence::{
    AnglePick, IncidenceOptions, IncidentWave, IncidentWaves, incidence,
};
pub use analysis::inversion::options::{InversionOptions, SiteOptions};
pub use analysis::inversion::profile::{Inversion, VsSpread};
pub use analysis::inversion::shots::ShotFit;
pub use analysis::inversion::{invert, invert_site, invert_with_progress};
pub use analysis::masw::image::DispersionImage;
pub use analysis::masw::masw;
pub use analysis::masw::options::{MaswOptions, Transform};
pub use analysis::plot::{PlotOptions, plot, plot_record};
pub use analysis::subject::Subject;
pub use base::backend::Backend;
pub use base::devices::{Adapter, Devices, devices};
pub use base::error::{Error, ErrorKind, Result};
pub use base::progress::Progress;
pub use base::units::Units;
#[doc(hidden)]
pub use cli::run as run_program;
pub use data::bounds::LayerBounds;
pub use data::corridor::Corridor;
pub use data::curve::{CurvePoint, VelocityKind, WaveType};
pub use data::fit::Fit;
pub use data::gather::{Gather, Trace};
pub use data::layer::Layer;
pub use data::mechanism::Mechanism;
pub use data::mode::Mode;
pub use data::model::Model;
pub use data::motion::{Component, Quantity};
pub use data::place::{Place, Position};
pub use data::selection::Selection;
pub use data::site_class::SiteClass;
pub use figure::colour::ColourMap;
pub use figure::output::Figure;
pub use figure::style::{Drawing, Normalize, Style};
pub use formats::curve::{read_curve, write_curve};
pub use formats::intake::keep_pipes;
pub use formats::model::read_model;
pub use formats::output::Written;
pub use formats::record::{Offsets, Record, RecordSummary, TraceSummary, read_record};
pub use formats::table::{Loaded, TableReader};
pub use formats::tabulated::Tabulated;
pub use medium::dispersion::ModeSearch;
pub use medium::layers::Solver;
pub use medium::mode_shape::{ModeShape, Motion, Sensitivity};
pub use scene::Scene;
pub use scene::benchmark::{Benchmark, Timing};
pub use scene::builder::SceneBuilder;
pub use scene::builtin::Example;
pub use scene::render::{Renderer, Report};
pub use signal::processing::GainControl;
pub use synth::method::Method;

/// The manual's Rust compiles.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
