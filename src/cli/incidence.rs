//! `wavetrain incidence`.

use super::records::GeometryArgs;
use super::{Common, args};
use crate::analysis::incidence::free_surface::{BodyWave, FreeSurface};
use crate::analysis::incidence::peak_spectra::Incidence;
use crate::base::error::{Result, refuse};
use crate::data::gather::Gather;
use crate::data::header::{Channel, Header};
use crate::data::section::Section;
use crate::figure::results::incidence::{Station, draw_several};
use crate::formats::columns::{Cell, Columns};
use crate::formats::output::{self, FIGURES, Outputs};
use crate::formats::record::Record;
use crate::signal::rotate::{Preparation, Recording, Rotated, rotate};
use std::path::PathBuf;

/// Below this rectilinearity, a P wave's angle deserves doubt.
const LEAST_LINEARITY: f64 = 0.6;

#[derive(Clone, Copy, PartialEq)]
enum Pick {
    Smaller,
    Larger,
}

#[derive(clap::Args)]
pub struct Args {
    /// Three-component records: miniSEED, SAC, SEG-2, or CSV headed z,r,t or z,n,e
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    /// A file to write: .png .svg, .sac (the incident wave), .csv (the same, or for several stations the table); may be repeated
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// The incident wave
    #[arg(long, default_value = "p", value_parser = args::choice(&BodyWave::NAMES))]
    wave: BodyWave,
    /// The P velocity under the surface
    #[arg(long, value_parser = args::positive)]
    vp: f64,
    /// The S velocity under the surface
    #[arg(long, value_parser = args::positive)]
    vs: f64,
    /// From the station toward the source, degrees from north [default: from the headers]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = args::number)]
    back_azimuth: Option<f64>,
    /// Pass this band with zero phase before windowing, Hz
    #[arg(long, value_name = "A:B", value_parser = args::band)]
    band: Option<(f64, f64)>,
    /// The times that hold the arrival, s [default: the whole record]
    #[arg(long, value_name = "A:B", allow_hyphen_values = true, value_parser = args::range)]
    window: Option<(f64, f64)>,
    /// Which to take where two angles fit
    #[arg(long, default_value = "smaller", value_parser = args::choice(&[("smaller", Pick::Smaller), ("larger", Pick::Larger)]))]
    pick: Pick,
    /// The components of each station's traces in order, as in z,n,e, where the file does not name them
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = ["z", "r", "t", "n", "e"])]
    components: Vec<String>,
    #[command(flatten)]
    geometry: GeometryArgs,
}

struct Outcome {
    name: String,
    rotated: Rotated,
    found: Incidence,
    chosen: usize,
    /// Flinn's angle and rectilinearity.
    flinn: (f64, f64),
}

impl Outcome {
    fn angle(&self) -> f64 {
        self.found.angles[self.chosen]
    }
}

/// Each station's name and traces. Traces with no station code go by their file, if it has several.
fn stations<'a>(
    record: &Record,
    gather: &'a Gather,
    components: &[String],
) -> Vec<(String, Vec<Recording<'a>>)> {
    let mut stations: Vec<(String, Vec<Recording<'a>>)> = Vec::new();
    let is_one_a_file = record.inputs.len() >= gather.section.count();
    for (index, (mut header, trace)) in gather.section.headers().zip(gather.traces()).enumerate() {
        let mut channel = header.channel.as_deref().cloned().unwrap_or_default();
        let file = if is_one_a_file {
            record.title().into()
        } else {
            record.file_of(index).file_name().unwrap_or_default().to_string_lossy()
        };
        let mut name = if channel.codes[1].is_empty() {
            file.to_string()
        } else {
            channel.codes[..3].join(".").trim_matches('.').into()
        };
        if !components.is_empty() {
            (channel.codes[3], channel.azimuth) =
                (components[index % components.len()].clone(), None);
            name = if gather.section.count() > components.len() {
                format!("{file} {}", index / components.len() + 1)
            } else {
                file.into()
            };
        }
        header.channel = Some(channel.into());
        match stations.iter_mut().find(|station| station.0 == name) {
            Some(station) => station.1.push((header, trace.samples)),
            None => stations.push((name, vec![(header, trace.samples)])),
        }
    }
    stations
}

impl Args {
    fn analyze(
        &self,
        surface: &FreeSurface,
        name: &str,
        recordings: &[Recording<'_>],
        warnings: &mut Vec<String>,
    ) -> Result<Outcome> {
        let rotated = rotate(
            recordings,
            &Preparation { back_azimuth: self.back_azimuth, band: self.band, window: self.window },
        )?;
        let found = surface
            .incidence(self.wave, &rotated.motion())
            .map_err(|error| rotated.warning.iter().fold(error, crate::Error::at))?;
        let (chosen, flinn) = (
            if self.pick == Pick::Larger { found.angles.len() - 1 } else { 0 },
            rotated.motion().flinn(),
        );
        warnings.extend(rotated.warning.iter().map(|warning| format!("{name}: {warning}")));
        if found.angles.len() > 1 {
            let angles: Vec<String> =
                found.angles.iter().map(|angle| format!("{angle:.2}°")).collect();
            warnings.push(format!("{name}: the angle is ambiguous, since {} fit alike; {} is taken, and --pick smaller|larger chooses", angles.join(" and "), angles[chosen]));
        }
        if self.wave == BodyWave::P && flinn.1 < LEAST_LINEARITY {
            warnings.push(format!("{name}: the motion is far from linear ({:.2}), so it is not one P wave; narrow --window to the first arrival", flinn.1));
        }
        Ok(Outcome { name: name.into(), rotated, found, chosen, flinn })
    }

    fn table(&self, surface: &FreeSurface, outcomes: &[Outcome]) -> Columns {
        let all = outcomes.iter();
        Columns::default()
            .with("station", all.clone().map(|each| Cell::Text(each.name.clone())))
            .with("angle_deg", all.clone().map(Outcome::angle))
            .with(
                "slowness_s_km",
                all.clone().map(|each| 1e3 * surface.slowness(self.wave, each.angle())),
            )
            .with(
                "other_angle_deg",
                all.clone().map(|each| {
                    each.found.angles.iter().copied().find(|&angle| angle != each.angle())
                }),
            )
            .with("misfit", all.clone().map(|each| each.found.misfits[each.chosen]))
            .with("rectilinearity", all.clone().map(|each| each.flinn.1))
            .with("apparent_angle_deg", all.clone().map(|each| each.flinn.0))
            .with(
                "corrected_angle_deg",
                all.clone().map(|each| {
                    surface.true_p_angle(each.flinn.0).filter(|_| self.wave == BodyWave::P)
                }),
            )
            .with("band_low_hz", all.clone().map(|each| each.found.band.0))
            .with("band_high_hz", all.map(|each| each.found.band.1))
    }

    fn write(
        &self,
        surface: &FreeSurface,
        outcomes: &[Outcome],
        table: &Columns,
    ) -> Result<Vec<PathBuf>> {
        let waves: Vec<Vec<f64>> = outcomes
            .iter()
            .map(|each| surface.incident_wave(self.wave, each.angle(), &each.rotated.motion()))
            .collect();
        let header = |each: &Outcome| {
            let mut channel: Channel =
                each.rotated.header.channel.as_deref().cloned().unwrap_or_default();
            (channel.codes[3], channel.inverted) =
                (if self.wave == BodyWave::P { "P" } else { "SV" }.into(), false);
            Header { channel: Some(channel.into()), ..each.rotated.header.clone() }
        };
        let gather = Gather::from_parts(
            Section::listed(outcomes.iter().map(header).collect(), String::new()),
            waves.iter().flatten().map(|&value| value as f32).collect(),
        );
        let (sac, others): (Vec<PathBuf>, Vec<PathBuf>) =
            self.output.iter().cloned().partition(|path| output::extension(path) == "sac");
        let mut traces = Outputs::create(&gather.section, &sac, || refuse!("SAC is no figure"))?;
        traces.write(&gather.as_tile())?;

        let figure = std::cell::LazyCell::new(|| {
            let station = |index: usize| {
                let each = &outcomes[index];
                Station {
                    title: &each.name,
                    surface: *surface,
                    wave: self.wave,
                    motion: each.rotated.motion(),
                    start: each.rotated.header.start,
                    angle: each.angle(),
                    band: each.found.band,
                }
            };
            if outcomes.len() == 1 {
                station(0).draw()
            } else {
                draw_several(&(0..outcomes.len()).map(station).collect::<Vec<_>>())
            }
        });
        let Header { start, dt, samples, .. } = outcomes[0].rotated.header;
        let times =
            (0..samples).map(|sample| crate::base::digits::tidy(start + sample as f64 * dt));
        let written = output::write_all(&others, |path| {
            match (output::extension(path).as_str(), &waves[..]) {
                ("csv", [wave]) => Ok(Columns::default()
                    .with("time_s", times.clone())
                    .with("incident", wave.iter().copied())
                    .to_csv()
                    .into_bytes()),
                ("csv", _) => Ok(table.to_csv().into_bytes()),
                _ => output::encode_figure(&figure, path),
            }
        })?;
        Ok([written, traces.finish()?].concat())
    }
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let surface = FreeSurface::in_units(args.vp, args.vs, common.units.unwrap_or_default())
        .map_err(|error| error.at("--vp and --vs"))?;
    let record = args.geometry.open(&args.records, common)?;
    output::check(&args.output, &[FIGURES, &["csv", "sac"]], &record.inputs)?;
    let gather = record.gather()?;
    let (mut warnings, mut outcomes, mut faults) = (record.warnings(), Vec::new(), Vec::new());
    for (name, recordings) in stations(&record, &gather, &args.components) {
        match args.analyze(&surface, &name, &recordings, &mut warnings) {
            Ok(outcome) => outcomes.push(outcome),
            Err(fault) => faults.push(fault.at(name)),
        }
    }
    if let Some(fault) = faults.first().filter(|_| outcomes.is_empty()) {
        return Err(fault.clone());
    }
    warnings.extend(faults.iter().map(|fault| format!("left out: {fault}")));

    let table = args.table(&surface, &outcomes);
    let files = args.write(&surface, &outcomes, &table)?;
    if let ([only], false) = (&outcomes[..], files.is_empty()) {
        common.console.note(format_args!(
            "{:.2}°, {:.5} s/km; Flinn's apparent angle is {:.2}°",
            only.angle(),
            1e3 * surface.slowness(args.wave, only.angle()),
            only.flinn.0
        ));
    }
    let json = || {
        let mut rows = table.to_json();
        for (index, outcome) in outcomes.iter().enumerate() {
            (rows[index]["candidates_deg"], rows[index]["candidate_misfits"]) =
                (outcome.found.angles.clone().into(), outcome.found.misfits.clone().into());
        }
        let mut first = rows[0].clone();
        first["stations"] = rows;
        first
    };
    common.console.finish(&warnings, &files, json, || table.to_csv())
}
