//! `wavetrain eigenfunctions`.

use super::args::{self, Numbers};
use super::common::Common;
use super::json::Json;
use super::modes::ModeArgs;
use crate::formats::output::check_ahead;
use crate::{Eigenfunctions, Mode, ModeShape, Result, Sensitivity, eigenfunctions};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A scene with layers, a built-in scene's name, or a layered model's file
    #[arg(value_name = "SCENE or MODEL")]
    subject: PathBuf,
    /// Hz
    #[arg(long, value_name = "F", allow_hyphen_values = true, value_parser = args::number)]
    #[arg(required_unless_present = "period")]
    frequency: Option<f64>,
    /// The same as a period, s
    #[arg(long, value_name = "T", conflicts_with = "frequency", value_parser = args::positive)]
    period: Option<f64>,
    /// As FIRST:LAST:COUNT or a comma list [default: down to where the mode has died away]
    #[arg(long, value_name = "LIST")]
    depths: Option<Numbers>,
    #[command(flatten)]
    modes: ModeArgs,
    /// A file to write: .csv .png .svg; may be repeated [default: the table on standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let (subject, search) = args.modes.load(&args.subject, common)?;
    check_ahead(&args.output, Eigenfunctions::EXTENSIONS, &subject.inputs)?;
    let frequency = args.frequency.or(args.period.map(f64::recip)).expect("clap requires one");
    let mut found = eigenfunctions(&subject, frequency, search)?;
    found.by_period = args.period.is_some();
    if let Some(Numbers(depths)) = args.depths {
        let metres: Vec<f64> = depths.iter().map(|depth| depth * subject.units.to_si()).collect();
        found = found.at_depths(&metres)?;
    }

    let written = found.write(&args.output)?;
    let json = || Json::with_rows(json!({}), "modes", found.shapes.iter().map(summary));
    common.console.finish(&found.warnings, written, json, || found.table())
}

/// In SI units, whatever the table's are.
fn summary((mode, shape): &(Mode, ModeShape)) -> [(&'static str, Value); 13] {
    let kernels = shape.kernels();
    let by_layer = |part: fn(&Sensitivity) -> f64| kernels.iter().map(part).collect::<Value>();
    [
        ("wave", mode.wave.to_string().into()),
        ("mode", mode.number.into()),
        ("phase_velocity_m_s", mode.phase_velocity.into()),
        ("group_velocity_m_s", mode.group_velocity.into()),
        ("q", mode.q.into()),
        ("ellipticity", mode.ellipticity.into()),
        ("skin_depth_s_m", mode.skin_depth.into()),
        ("skin_depth_p_m", shape.p_skin_depth().into()),
        ("penetration_depth_m", shape.penetration_depth().into()),
        ("dc_dthickness", by_layer(|kernel| kernel.thickness)),
        ("dc_dvp", by_layer(|kernel| kernel.vp)),
        ("dc_dvs", by_layer(|kernel| kernel.vs)),
        ("dc_ddensity", by_layer(|kernel| kernel.density)),
    ]
}
