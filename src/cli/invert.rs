//! `wavetrain invert`.

use super::{Common, args};
use crate::analysis::inversion::invert;
use crate::analysis::inversion::options::InversionOptions;
use crate::analysis::inversion::profile::Inversion;
use crate::base::error::Result;
use crate::base::units::Units;
use crate::formats::curve::read_curve;
use crate::formats::model;
use crate::formats::output::{self, FIGURES};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Picks, or a curve from another program; the points of several files are fitted together
    #[arg(value_name = "CURVE", required = true)]
    curves: Vec<PathBuf>,
    /// A file to write: .csv, .mod (model96) or .model (Geopsy) for the best model; .png .svg; may be repeated [default: the model on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Solid layers, the half-space included
    #[arg(long, value_name = "N", default_value_t = InversionOptions::default().layers)]
    layers: usize,
    /// One seed gives one result, on any number of threads
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Bounds on vs [default: 0.6 times the curve's least velocity to twice its greatest]
    #[arg(long, value_name = "A:B", value_parser = args::range)]
    vs: Option<(f64, f64)>,
    /// Bounds on the interfaces' depths [default: a quarter of the shortest wavelength to 0.6 of the longest]
    #[arg(long, value_name = "A:B", value_parser = args::range)]
    depths: Option<(f64, f64)>,
    /// Bounds on Poisson's ratio [default: 0.2:0.499]
    #[arg(long, value_name = "A:B", value_parser = args::range)]
    poisson: Option<(f64, f64)>,
    /// The density of every layer [default: 1750 kg/m³ + 0.3 vs]
    #[arg(long, value_parser = args::positive)]
    density: Option<f64>,
    /// A fixed layer of water on top
    #[arg(long, value_name = "DEPTH", value_parser = args::positive)]
    water_depth: Option<f64>,
    /// Forbid low-velocity layers
    #[arg(long)]
    increasing: bool,
}

/// The least and the greatest vs of the ensemble at some depths, in SI.
fn spread(found: &Inversion) -> serde_json::Value {
    let sea_bed = found.model.water_depth();
    let at = |depth: f64| {
        let vs = |model: &crate::Model| {
            model
                .layers()
                .iter()
                .zip(model.tops())
                .filter(|each| each.1 <= depth)
                .last()
                .map_or(0.0, |each| each.0.vs)
        };
        let (least, greatest) =
            crate::base::numeric::extent(found.ensemble.iter().chain([&found.model]).map(vs));
        json!({ "depth_m": depth, "vs_m_s": vs(&found.model), "least_vs_m_s": least, "greatest_vs_m_s": greatest })
    };
    crate::base::numeric::linspace(sea_bed, sea_bed + found.resolved_depth, 21).map(at).collect()
}

fn summary(found: &Inversion, units: Units) -> String {
    let depth = units.show_length(
        format!("{:.2e}", found.resolved_depth).parse().unwrap_or(found.resolved_depth),
    );
    format!(
        "misfit {:.2}% ({:.2} σ) after {} models; resolved to {depth}; Vs30 {:.0} m/s, and {:.0} to {:.0} among the {} models that fit as well",
        100.0 * found.misfit,
        found.normalized_misfit,
        found.models_evaluated,
        found.vs30,
        found.vs30_range.0,
        found.vs30_range.1,
        found.ensemble.len()
    )
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let (units, started) = (common.units.unwrap_or_default(), std::time::Instant::now());
    let curve = args
        .curves
        .iter()
        .map(|path| read_curve(path, units))
        .collect::<Result<Vec<_>>>()?
        .concat();
    output::check(&args.output, &[model::EXTENSIONS, FIGURES], &args.curves)?;
    let si = |(low, high): (f64, f64)| (low * units.to_si(), high * units.to_si());
    let options = InversionOptions {
        layers: args.layers,
        seed: args.seed,
        vs: args.vs.map(si),
        depths: args.depths.map(si),
        poisson: args.poisson,
        density: args.density.map(|density| density * units.to_si()),
        water_depth: args.water_depth.unwrap_or(0.0) * units.to_si(),
        increasing: args.increasing,
    };
    let found = invert(&curve, &options).map_err(|error| error.at(args.curves[0].display()))?;
    let seconds = started.elapsed().as_secs_f64();
    common.console.note(summary(&found, units));

    let title = args.curves[0].file_name().unwrap_or_default().to_string_lossy();
    let figure = std::cell::LazyCell::new(|| {
        crate::figure::results::inversion::draw(&title, units, &curve, &found)
    });
    let files = output::write_all(&args.output, |path| match output::extension(path).as_str() {
        "png" | "svg" => output::encode_figure(&figure, path),
        extension => model::write(&found.model, extension, units).map(String::into_bytes),
    })?;
    let json = || {
        let layer = |layer: &crate::Layer| json!({ "thickness_m": layer.thickness, "vp_m_s": layer.vp, "vs_m_s": layer.vs, "density_kg_m3": layer.density });
        json!({
            "vs30_m_s": found.vs30,
            "vs30_range_m_s": <[f64; 2]>::from(found.vs30_range),
            "vs30_extrapolated": found.resolved_depth < 30.0,
            "resolved_depth_m": found.resolved_depth,
            "average_vs_to_resolved_depth_m_s": found.model.average_vs(found.resolved_depth),
            "misfit": found.misfit,
            "normalized_misfit": found.normalized_misfit,
            "models_evaluated": found.models_evaluated,
            "seconds": seconds,
            "model": found.model.layers().iter().map(layer).collect::<Vec<_>>(),
            "spread": spread(&found),
        })
    };
    let table = model::write(&found.model, "csv", units)?;
    common.console.finish(&found.warnings, &files, json, || table)
}
