//! `wavetrain invert`.

use super::args;
use super::columns::ColumnArgs;
use super::common::Common;
use super::earth::EarthArgs;
use crate::base::name::{shown, title};
use crate::formats::output::check_ahead;
use crate::{Inversion, InversionOptions, Layer, Result, VsSpread, invert_with_progress};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Instant;

#[derive(clap::Args)]
pub struct Args {
    /// Picks, or a curve from another program; the points of several files are fitted together
    #[arg(value_name = "CURVE", required = true)]
    curves: Vec<PathBuf>,
    /// A file to write: .csv, .mod (model96) or .model (Geopsy) for the best model; .png .svg; may
    /// be repeated [default: the model on standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Solid layers, the half-space included
    #[arg(long, value_name = "N", default_value_t = InversionOptions::default().layers)]
    layers: usize,
    /// One seed gives one result, on any number of threads
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Bounds on vs [default: 0.6 times the curve's least velocity to twice its greatest]
    #[arg(long, value_name = "A:B", value_parser = args::range)]
    vs: Option<(f64, f64)>,
    /// Bounds on the interfaces' depths [default: a quarter of the shortest wavelength to 0.6 of
    /// the longest]
    #[arg(long, value_name = "A:B", value_parser = args::range)]
    depths: Option<(f64, f64)>,
    /// Bounds on Poisson's ratio [default: 0.2:0.499 in soil, 0.2:0.31 in rock]
    #[arg(long, value_name = "A:B", value_parser = args::range)]
    poisson: Option<(f64, f64)>,
    /// The density of every layer [default: 1750 kg/m³ + 0.3 vs, and more in the mantle]
    #[arg(long, value_parser = args::positive)]
    density: Option<f64>,
    /// A fixed layer of water on top
    #[arg(long, value_name = "DEPTH", value_parser = args::positive)]
    water_depth: Option<f64>,
    /// Forbid low-velocity layers
    #[arg(long)]
    increasing: bool,
    #[command(flatten)]
    earth: EarthArgs,
    /// Qs of every layer, which --reference-frequency needs [default: no attenuation]
    #[arg(long, value_parser = args::positive)]
    q: Option<f64>,
    #[command(flatten)]
    columns: ColumnArgs,
}

impl Args {
    fn options(&self, common: &Common) -> InversionOptions {
        InversionOptions {
            layers: self.layers,
            seed: self.seed,
            vs: self.vs.map(|bounds| common.si_range(bounds)),
            depths: self.depths.map(|bounds| common.si_range(bounds)),
            poisson: self.poisson,
            density: self.density.map(|density| common.si(density)),
            water_depth: common.si(self.water_depth.unwrap_or(0.0)),
            increasing: self.increasing,
            sphere: self.earth.sphere,
            radius: self.earth.radius.map(|radius| common.si(radius)),
            q: self.q,
            reference_frequency: self.earth.reference_frequency,
        }
    }
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let started = Instant::now();
    let mut curve = Vec::new();
    let mut warnings = Vec::new();
    for path in &args.curves {
        let loaded = args.columns.reader(common).curve(path)?;
        curve.extend(loaded.value);
        warnings.extend(loaded.warnings);
    }
    check_ahead(&args.output, Inversion::EXTENSIONS, &args.curves)?;

    let first = &args.curves[0];
    let found = invert_with_progress(&curve, &args.options(common), &common.console.progress());
    if found.is_err() {
        // A wrong guess about the columns may be the cause.
        common.console.warn(&warnings);
    }
    let mut found = found.map_err(|error| error.at(shown(first)))?;
    found.warnings.splice(..0, warnings);
    let seconds = started.elapsed().as_secs_f64();
    found.title = title(first);
    found.units = common.flag_units();
    common.console.note(summary(&found));

    let written = found.write(&args.output)?;
    common.console.finish(&found.warnings, written, || json(&found, seconds), || found.to_csv())
}

fn summary(found: &Inversion) -> String {
    let three_digits = format!("{:.2e}", found.resolved_depth).parse();
    let depth = found.units.show_length(three_digits.unwrap_or(found.resolved_depth));
    format!(
        "misfit {:.2}% ({:.2} σ) after {} models; resolved to {depth}; {}, \
         with the range of the {} models that fit as well",
        100.0 * found.misfit,
        found.normalized_misfit,
        found.models_evaluated,
        found.headline(),
        found.ensemble.len()
    )
}

/// In SI units, whatever the table's are.
fn json(found: &Inversion, seconds: f64) -> Value {
    let layer = |layer: &Layer| {
        json!({
            "thickness_m": layer.thickness,
            "vp_m_s": layer.vp,
            "vs_m_s": layer.vs,
            "density_kg_m3": layer.density,
        })
    };
    let spread = |VsSpread { depth, vs, range: (least, greatest) }| {
        json!({
            "depth_m": depth,
            "vs_m_s": vs,
            "least_vs_m_s": least,
            "greatest_vs_m_s": greatest,
        })
    };
    json!({
        "vs30_m_s": found.vs30,
        "vs30_range_m_s": <[f64; 2]>::from(found.vs30_range),
        "vs30_extrapolated": found.is_vs30_extrapolated(),
        "resolved_depth_m": found.resolved_depth,
        "average_vs_to_resolved_depth_m_s": found.model.average_vs(found.resolved_depth),
        "misfit": found.misfit,
        "normalized_misfit": found.normalized_misfit,
        "models_evaluated": found.models_evaluated,
        "seconds": seconds,
        "model": found.model.layers().iter().map(layer).collect::<Value>(),
        "spread": found.spread().into_iter().map(spread).collect::<Value>(),
    })
}
