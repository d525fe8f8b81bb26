//! `wavetrain invert`.

use super::args::{self, choice};
use super::columns::ColumnArgs;
use super::common::Common;
use super::earth::EarthArgs;
use super::records::GeometryArgs;
use crate::base::digits::to_digits;
use crate::base::error::refuse;
use crate::base::name::{shown, title};
use crate::formats::output::check_ahead;
use crate::{
    CurvePoint, Gather, Inversion, InversionOptions, Layer, Result, ShotFit, SiteClass,
    SiteOptions, TableReader, VsSpread, WaveType, invert_site,
};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Instant;

#[derive(clap::Args)]
pub struct Args {
    /// Shot records or folders of them, picks, or curves from other programs; all are fitted
    /// together
    #[arg(value_name = "RECORD or CURVE", required = true)]
    inputs: Vec<PathBuf>,
    /// A file to write: .csv, .mod (model96) or .model (Geopsy) for the best model; .png .svg; may
    /// be repeated [default: the model on standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Solid layers, the half-space included [default: as many as shots or --bounds call for; else
    /// 5]
    #[arg(long, value_name = "N")]
    layers: Option<usize>,
    /// One seed gives one result, on any number of threads
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Bounds on vs, or one value [default: from 0.6 times the waves' least velocity, up to rock]
    #[arg(long, value_name = "A:B", value_parser = args::bounds)]
    vs: Option<(f64, f64)>,
    /// Bounds on the interfaces' depths [default: a quarter of the shortest wavelength to 0.6 of
    /// the longest]
    #[arg(long, value_name = "A:B", value_parser = args::bounds)]
    depths: Option<(f64, f64)>,
    /// Bounds on Poisson's ratio, or one value [default: 0.2:0.499 in soil, 0.2:0.31 in rock]
    #[arg(long, value_name = "A:B", value_parser = args::bounds)]
    poisson: Option<(f64, f64)>,
    /// The density of every layer [default: 1750 kg/m³ + 0.3 vs, and more in the mantle]
    #[arg(long, value_parser = args::positive)]
    density: Option<f64>,
    /// A fixed layer of water on top
    #[arg(long, value_name = "DEPTH", value_parser = args::positive)]
    water_depth: Option<f64>,
    /// The depth below which the ground is saturated [default: sought]
    #[arg(long, value_name = "DEPTH", value_parser = args::not_negative)]
    water_table: Option<f64>,
    /// A table with a row for each layer, of bounds (vs_min, vs_max) or fixed values (vs) for its
    /// thickness, depth, vs, vp, poisson, density or qs
    #[arg(long, value_name = "FILE")]
    bounds: Option<PathBuf>,
    /// Forbid low-velocity layers
    #[arg(long)]
    increasing: bool,
    #[command(flatten)]
    earth: EarthArgs,
    /// Qs of every layer, which a curve's --reference-frequency needs [default: sought for shots;
    /// else no attenuation]
    #[arg(long, value_parser = args::positive)]
    q: Option<f64>,
    #[command(flatten)]
    columns: ColumnArgs,
    /// The shots' frequencies to fit, Hz [default: where they have signal]
    #[arg(long, value_name = "A:B", value_parser = args::band)]
    band: Option<(f64, f64)>,
    /// The shots' times to use, s [default: from the trigger on]
    #[arg(long, value_name = "A:B", allow_hyphen_values = true, value_parser = args::range)]
    window: Option<(f64, f64)>,
    /// What a record shows if it names no component [default: rayleigh]
    #[arg(long, value_parser = choice(WaveType::OF_LAYERS))]
    wave: Option<WaveType>,
    #[command(flatten)]
    geometry: GeometryArgs,
}

/// What the files hold.
#[derive(Default)]
struct Inputs {
    records: Vec<Gather>,
    curve: Vec<CurvePoint>,
    /// Those of the tables.
    warnings: Vec<String>,
    /// All that were read.
    files: Vec<PathBuf>,
}

impl Args {
    fn read(&self, common: &Common) -> Result<Inputs> {
        let mut inputs = Inputs { files: self.inputs.clone(), ..Inputs::default() };
        let mut records = Vec::new();
        for path in &self.inputs {
            match self.columns.reader(common).curve_unless_record(path, self.geometry.is_given())? {
                Some(loaded) => {
                    inputs.curve.extend(loaded.value);
                    inputs.warnings.extend(loaded.warnings);
                }
                None => records.push(path.clone()),
            }
        }

        if !records.is_empty() {
            let record = self.geometry.open_as_shots(&records, common)?;
            inputs.files.extend_from_slice(&record.inputs);
            inputs.records.push(record.gather()?);
        } else if self.geometry.is_given()
            || self.band.or(self.window).is_some()
            || self.wave.is_some()
        {
            refuse!(
                "--band, --window, --wave and the flags of geometry are for shots, \
                 and these files are curves"
            );
        }
        inputs.files.extend(self.bounds.clone());
        Ok(inputs)
    }

    fn options(&self, common: &Common) -> InversionOptions {
        InversionOptions {
            layers: self.layers.unwrap_or(0),
            seed: self.seed,
            vs: self.vs.map(|bounds| common.si_range(bounds)),
            depths: self.depths.map(|bounds| common.si_range(bounds)),
            poisson: self.poisson,
            density: self.density.map(|density| common.si(density)),
            water_depth: common.si(self.water_depth.unwrap_or(0.0)),
            water_table: self.water_table.map(|depth| common.si(depth)),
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
    if args.layers == Some(0) {
        refuse!("the layers must number from 1 up; leave --layers out to have them chosen");
    }
    let Inputs { records, curve, mut warnings, files } = args.read(common)?;
    let mut options = SiteOptions {
        search: args.options(common),
        band: args.band,
        window: args.window,
        wave: args.wave.unwrap_or_default(),
        progress: common.console.progress(),
        ..SiteOptions::default()
    };
    if let Some(path) = &args.bounds {
        let loaded = TableReader::new(common.flag_units()).bounds(path)?;
        options.bounds = loaded.value;
        warnings.extend(loaded.warnings);
    }
    check_ahead(&args.output, Inversion::EXTENSIONS, &files)?;

    let first = &args.inputs[0];
    let found = invert_site(&records, &curve, &options);
    if found.is_err() {
        // A wrong guess about the columns may be the cause.
        common.console.warn(&warnings);
    }
    let mut found =
        found.map_err(|error| if records.is_empty() { error.at(shown(first)) } else { error })?;
    found.warnings.splice(..0, warnings);
    let seconds = started.elapsed().as_secs_f64();
    found.title = match args.inputs.len() {
        count if count > 1 && !records.is_empty() => {
            format!("{} and {} more", title(first), count - 1)
        }
        _ => title(first),
    };
    found.units = common.flag_units();
    common.console.note(summary(&found));

    let written = found.write(&args.output)?;
    common.console.finish(&found.warnings, written, || json(&found, seconds), || found.to_csv())
}

fn summary(found: &Inversion) -> String {
    let depth = found.units.show_length(to_digits(found.resolved_depth, 3));
    let misfit = if found.shots.is_empty() {
        format!("{:.2}% ({:.2} σ)", 100.0 * found.misfit, found.normalized_misfit)
    } else {
        format!("{:.3}", found.misfit)
    };
    let classes = found.nehrp_class().zip(found.eurocode_class());
    let classes = classes
        .map(|(nehrp, eurocode)| format!("; NEHRP class {nehrp}, Eurocode 8 type {eurocode}"));
    format!(
        "misfit {misfit} after {} models; resolved to {depth}; {}{}",
        found.models_evaluated,
        found.headline(),
        classes.unwrap_or_default()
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
    let shot = |shot: &ShotFit| {
        json!({
            "title": shot.title,
            "component": shot.component.map(|component| component.name()),
            "misfit": shot.misfit,
            "velocity_ratio": shot.velocity_ratio,
            "reversed_channels": shot.reversed_channels,
        })
    };
    let classes = |(nehrp, eurocode): (SiteClass, SiteClass)| {
        let letters =
            |class: &SiteClass| Value::from_iter(class.spanned.iter().map(char::to_string));
        json!({
            "nehrp": nehrp.best.to_string(),
            "eurocode8": eurocode.best.to_string(),
            "nehrp_range": letters(&nehrp),
            "eurocode8_range": letters(&eurocode),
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
        "site_class": found.nehrp_class().zip(found.eurocode_class()).map(classes),
        "shots": found.shots.iter().map(shot).collect::<Value>(),
        "reference_frequency_hz": found.model.reference_frequency(),
    })
}
