//! `wavetrain incidence`.

use super::args::{self, choice};
use super::common::Common;
use super::records::GeometryArgs;
use crate::formats::output::check_ahead;
use crate::{
    AnglePick, BodyWave, Component, FreeSurface, IncidenceOptions, IncidentWaves, Result, incidence,
};
use serde_json::Value;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Three-component records: miniSEED, SAC, SEG-2, or CSV headed z,r,t or z,n,e
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    /// A file to write: .png .svg, .sac (the incident wave), .csv (the same, or for several
    /// stations the table); may be repeated
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// The incident wave
    #[arg(long, default_value = "p", value_parser = choice(&BodyWave::NAMES))]
    wave: BodyWave,
    /// The P velocity under the surface
    #[arg(long, value_parser = args::positive)]
    vp: f64,
    /// The S velocity under the surface
    #[arg(long, value_parser = args::positive)]
    vs: f64,
    /// Pass this band with zero phase before windowing, Hz
    #[arg(long, value_name = "A:B", value_parser = args::band)]
    band: Option<(f64, f64)>,
    /// The times that hold the arrival, s [default: the whole record]
    #[arg(long, value_name = "A:B", allow_hyphen_values = true, value_parser = args::range)]
    window: Option<(f64, f64)>,
    /// Which to take where two angles fit
    #[arg(long, default_value = "smaller", value_parser = choice(&AnglePick::NAMES))]
    pick: AnglePick,
    /// The components of each station's traces in order, as in z,n,e, where the file does not name
    /// them
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    #[arg(value_parser = choice(&Component::NAMES))]
    components: Vec<Component>,
    #[command(flatten)]
    geometry: GeometryArgs,
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let surface = FreeSurface::in_units(args.vp, args.vs, common.flag_units());
    let surface = surface.map_err(|error| error.at("--vp and --vs"))?;
    let record = args.geometry.open(&args.records, common)?;
    check_ahead(&args.output, IncidentWaves::EXTENSIONS, &record.inputs)?;
    let mut gather = record.gather()?;
    if !args.components.is_empty() {
        gather = gather.with_components(&args.components)?;
    }

    let back_azimuth = args.geometry.choice.back_azimuth;
    let Args { wave, band, window, pick, .. } = args;
    let options = IncidenceOptions { wave, back_azimuth, band, window, pick };
    let found = incidence(&gather, &surface, &options)?;
    let written = found.write(&args.output)?;

    if let [only] = found.stations()
        && !written.files.is_empty()
    {
        common.console.note(format_args!(
            "{:.2}°, {:.5} s/km; Flinn's apparent angle is {:.2}°",
            only.angle,
            1e3 * only.slowness,
            only.apparent_angle
        ));
    }
    common.console.finish(&found.warnings, written, || json(&found), || found.to_csv())
}

/// The first station's row, with every station's under `stations`.
fn json(found: &IncidentWaves) -> Value {
    let mut rows = found.table().to_json();
    for (index, station) in found.stations().iter().enumerate() {
        rows[index]["candidates_deg"] = station.candidates.angles.clone().into();
        rows[index]["candidate_misfits"] = station.candidates.misfits.clone().into();
    }
    let mut first = rows[0].clone();
    first["stations"] = rows;
    first
}
