//! `wavetrain masw`.

use super::Common;
use super::args::{self, Numbers};
use super::records::GeometryArgs;
use crate::analysis::masw::image::DispersionImage;
use crate::analysis::masw::masw;
use crate::analysis::masw::options::{MaswOptions, Transform};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::data::curve::WaveType;
use crate::formats::curve::picks_table;
use crate::formats::output::{self, FIGURES};
use crate::formats::{self};
use crate::medium::dispersion::ModeSearch;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Shot records; their images are stacked
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    /// A file to write: .png .svg, .npy (the image), .csv or .dsp (the picks); may be repeated [default: the picks on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// How traces become an image; sasw uses two receivers
    #[arg(long, default_value = "phase-shift", value_parser = args::choice(&Transform::NAMES))]
    transform: Transform,
    /// Hz, as FIRST:LAST:COUNT or a comma list [default: where the record has energy]
    #[arg(long, value_name = "LIST")]
    frequencies: Option<Numbers>,
    /// The range of the default frequencies, Hz
    #[arg(long, value_name = "A:B", conflicts_with = "frequencies", value_parser = args::band)]
    band: Option<(f64, f64)>,
    /// As FIRST:LAST:COUNT or a comma list [default: round the ridges]
    #[arg(long, value_name = "LIST")]
    velocities: Option<Numbers>,
    /// The times to use, s [default: from the trigger on]
    #[arg(long, value_name = "A:B", allow_hyphen_values = true, value_parser = args::range)]
    window: Option<(f64, f64)>,
    /// The most modes to pick
    #[arg(long, value_name = "N|all", default_value = "1", value_parser = args::modes)]
    modes: usize,
    /// What the picks are [default: love for a T component, else rayleigh]
    #[arg(long, value_parser = args::choice(&WaveType::NAMES[..2]))]
    wave: Option<WaveType>,
    /// For sasw: the two traces, counted from 1
    #[arg(long, value_name = "I,J", value_parser = pair)]
    pair: Option<(usize, usize)>,
    /// Draw the modes of this model, or of this scene's medium, over the image
    #[arg(long, visible_alias = "overlay", value_name = "MODEL or SCENE")]
    model: Option<PathBuf>,
    #[command(flatten)]
    geometry: GeometryArgs,
}

fn pair(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let index = |text: &str| text.trim().parse::<usize>().ok()?.checked_sub(1);
    text.split_once(',')
        .and_then(|(first, second)| index(first).zip(index(second)))
        .ok_or("give two trace numbers, as in 1,6")
}

fn sidecar(image: &DispersionImage) -> Vec<u8> {
    let axes = json!({
        "format": "wavetrain dispersion image",
        "version": 1,
        "axes": ["frequencies_hz", "velocities_m_s"],
        "frequencies_hz": image.frequencies,
        "velocities_m_s": image.velocities,
    });
    format!("{axes}\n").into_bytes()
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let (records, units) =
        (args.geometry.open_shots(&args.records, common)?, common.units.unwrap_or_default());
    let subject = args
        .model
        .as_ref()
        .map(|path| super::subject::Subject::load(path, &[], common))
        .transpose()?;
    let inputs: Vec<PathBuf> = records
        .iter()
        .flat_map(|record| &record.inputs)
        .chain(subject.iter().flat_map(|subject| &subject.inputs))
        .cloned()
        .collect();
    output::check(&args.output, &[FIGURES, &["npy", "csv", "dsp"]], &inputs)?;
    let shots = records.iter().map(|record| record.gather()).collect::<Result<Vec<_>>>()?;
    if let Some(fault) = records.iter().find_map(|record| record.offset_fault()) {
        refuse!("{fault}");
    }
    let is_transverse = shots[0].section.component_of(&shots[0].section.header(0)) == Some('T');
    let options = MaswOptions {
        transform: args.transform,
        frequencies: args.frequencies.map(|list| list.0),
        band: args.band,
        velocities: args
            .velocities
            .map(|list| list.0.iter().map(|velocity| velocity * units.to_si()).collect()),
        window: args.window,
        modes: args.modes,
        wave: args.wave.unwrap_or(if is_transverse { WaveType::Love } else { WaveType::Rayleigh }),
        pair: args.pair,
        backend: common.backend,
        adapter: common.adapter.clone(),
    };
    let image = masw(&shots, &options)?;
    let mut warnings: Vec<String> = records
        .iter()
        .flat_map(|record| record.warnings())
        .chain(image.warnings.iter().cloned())
        .collect();
    if image.picks.is_empty() {
        let [shortest, longest] =
            <[f64; 2]>::from(image.wavelengths).map(|wavelength| units.show_length(wavelength));
        warnings.push(format!(
            "there are no picks: no ridge stands above the noise at wavelengths from {shortest} to {longest}; \
             look at the record with `plot`, and check that --offsets grow away from the source, the --window and the --velocities"
        ));
    } else {
        let (low, high) =
            crate::base::numeric::extent(image.picks.iter().map(|pick| pick.frequency));
        common.console.note(format_args!(
            "{} picks from {} to {} Hz",
            image.picks.len(),
            brief(low),
            brief(high)
        ));
    }

    let frequencies: Vec<f64> =
        image.frequencies.iter().copied().filter(|&frequency| frequency > 0.0).collect();
    let modes = subject
        .map(|subject| subject.medium.modes(&frequencies, ModeSearch::new(options.wave).first(8)))
        .transpose()?
        .unwrap_or_default();
    let title = format!(
        "{}{}",
        records[0].title(),
        if records.len() > 1 {
            format!(" and {} more, stacked", records.len() - 1)
        } else {
            String::new()
        }
    );
    let (table, figure) = (
        picks_table(&image.picks, units),
        std::cell::LazyCell::new(|| {
            crate::figure::results::image::draw(&title, units, &image, &modes)
        }),
    );
    let sidecars = args
        .output
        .iter()
        .filter(|path| output::extension(path) == "npy")
        .map(|path| path.with_extension("json"));
    let files = output::write_all(
        &args.output.iter().cloned().chain(sidecars).collect::<Vec<_>>(),
        |path| match output::extension(path).as_str() {
            "csv" => Ok(table.to_csv().into_bytes()),
            "dsp" => {
                formats::curve::write_surf96(image.picks.iter().copied()).map(String::into_bytes)
            }
            "npy" => Ok([
                &formats::npy::header(image.frequencies.len(), image.velocities.len())[..],
                &formats::little_endian(&image.coherence),
            ]
            .concat()),
            "json" => Ok(sidecar(&image)),
            _ => output::encode_figure(&figure, path),
        },
    )?;
    let json = || json!({ "backend": image.backend.name(), "seconds": image.seconds, "wavelengths_m": <[f64; 2]>::from(image.wavelengths), "picks": table.to_json() });
    common.console.finish(&warnings, &files, json, || table.to_csv())
}
