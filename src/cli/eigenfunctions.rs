//! `wavetrain eigenfunctions`.

use super::Common;
use super::subject::ModeArgs;
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::formats::columns::{Cell, Columns};
use crate::formats::output::{self, FIGURES};
use crate::medium::mode_shape::ModeShape;
use serde_json::json;
use std::f64::consts::TAU;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A scene with layers, a built-in scene's name, or a layered model's file
    #[arg(value_name = "SCENE or MODEL")]
    subject: PathBuf,
    /// Hz
    #[arg(long, value_name = "F", allow_hyphen_values = true, value_parser = super::args::number)]
    frequency: f64,
    /// As FIRST:LAST:COUNT or a comma list [default: down to where the mode has died away]
    #[arg(long, value_name = "LIST")]
    depths: Option<super::args::Numbers>,
    #[command(flatten)]
    modes: ModeArgs,
    /// A file to write: .csv .png .svg; may be repeated [default: the table on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
}

/// Even depths that resolve the mode, and every interface among them.
fn default_depths(model: &Model, mode: &Mode, shape: &ModeShape) -> Vec<f64> {
    let even = crate::base::numeric::linspace(0.0, shape.extent(), 401 + 20 * mode.number);
    let mut depths: Vec<f64> =
        even.chain(model.tops().filter(|&top| top < shape.extent())).collect();
    depths.sort_by(f64::total_cmp);
    depths.dedup();
    depths
}

fn table(rows: &[(&Mode, &ModeShape, f64)], wave: WaveType, units: Units) -> Columns {
    let (length, scale, all) = (units.length(), units.to_si(), rows.iter());
    let motions: Vec<_> = all.clone().map(|(_, shape, depth)| shape.motion(*depth)).collect();
    let kernels: Vec<_> =
        all.clone().map(|(_, shape, depth)| shape.kernel_density(*depth)).collect();
    let rayleigh = |value: f64| (wave == WaveType::Rayleigh).then_some(value);
    Columns::default()
        .with("wave", all.clone().map(|row| Cell::Text(row.0.wave.to_string())))
        .with("mode", all.clone().map(|row| Cell::Count(row.0.number)))
        .with("frequency_hz", all.clone().map(|row| row.0.frequency))
        .with(format!("depth_{length}"), all.map(|row| row.2 / scale))
        .with("horizontal", motions.iter().map(|motion| motion.horizontal))
        .with_any("vertical", motions.iter().map(|motion| rayleigh(motion.vertical)))
        .with("shear_stress_pa", motions.iter().map(|motion| motion.shear_stress))
        .with_any("normal_stress_pa", motions.iter().map(|motion| rayleigh(motion.normal_stress)))
        .with(format!("dc_dvs_per_{length}"), kernels.iter().map(|kernel| kernel.vs * scale))
        .with_any(
            format!("dc_dvp_per_{length}"),
            kernels.iter().map(|kernel| rayleigh(kernel.vp * scale)),
        )
        .with(
            format!("dc_ddensity_per_{length}"),
            kernels.iter().map(|kernel| kernel.density * scale),
        )
}

/// In SI units, whatever the table's are.
fn summary(model: &Model, mode: &Mode, shape: &ModeShape) -> serde_json::Value {
    let (half_space, kernels) = (model.layers()[model.layers().len() - 1], shape.kernels());
    let p_decay =
        TAU * mode.frequency * (mode.phase_velocity.powi(-2) - half_space.vp.powi(-2)).sqrt();
    let by_layer =
        |part: fn(&crate::Sensitivity) -> f64| kernels.iter().map(part).collect::<Vec<_>>();
    json!({
        "wave": mode.wave.to_string(),
        "mode": mode.number,
        "phase_velocity_m_s": mode.phase_velocity,
        "group_velocity_m_s": mode.group_velocity,
        "q": mode.q,
        "ellipticity": mode.ellipticity,
        "skin_depth_s_m": mode.skin_depth,
        "skin_depth_p_m": (mode.wave == WaveType::Rayleigh).then(|| p_decay.recip()),
        "penetration_depth_m": shape.penetration_depth(),
        "dc_dthickness": by_layer(|kernel| kernel.thickness),
        "dc_dvp": by_layer(|kernel| kernel.vp),
        "dc_dvs": by_layer(|kernel| kernel.vs),
        "dc_ddensity": by_layer(|kernel| kernel.density),
    })
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let subject = args.modes.load(&args.subject, common)?;
    output::check(&args.output, &[&["csv"], FIGURES], &subject.inputs)?;
    let Some(model) = subject.medium.layers().map(|layers| &layers.model) else {
        refuse!(
            "eigenfunctions need layers: give a model's file, or a scene with medium.kind = \"layers\""
        );
    };
    let asked: Option<Vec<f64>> =
        args.depths.map(|list| list.0.iter().map(|depth| depth * subject.units.to_si()).collect());
    if asked.iter().flatten().any(|depth| !(0.0..1e8).contains(depth)) {
        refuse!("--depths must be from 0 down, and within the Earth");
    }
    let modes = model.modes(&[args.frequency], subject.search)?;
    let warnings: Vec<String> =
        subject.medium.gaps(&[args.frequency], &modes, subject.search.wave).into_iter().collect();
    let shapes = modes
        .iter()
        .map(|mode| Ok((*mode, model.shape(mode, subject.search.solver)?)))
        .collect::<Result<Vec<_>>>()?;
    let rows = shapes.iter().flat_map(|(mode, shape)| {
        asked
            .clone()
            .unwrap_or_else(|| default_depths(model, mode, shape))
            .into_iter()
            .map(move |depth| (mode, shape, depth))
    });
    let table = std::cell::LazyCell::new(|| {
        table(&rows.collect::<Vec<_>>(), subject.search.wave, subject.units).to_csv()
    });
    let files = output::write_all(&args.output, |path| match output::extension(path).as_str() {
        "csv" => Ok(table.clone().into_bytes()),
        _ => output::encode_figure(
            &crate::figure::results::shapes::draw(&subject.title, subject.units, model, &shapes),
            path,
        ),
    })?;
    let json = || json!({ "modes": shapes.iter().map(|(mode, shape)| summary(model, mode, shape)).collect::<Vec<_>>() });
    common.console.finish(&warnings, &files, json, || table.clone())
}
