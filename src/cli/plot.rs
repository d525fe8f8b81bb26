//! `wavetrain plot`.

use super::Common;
use super::args::{self, Overrides};
use super::records::GeometryArgs;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::data::gather::Gather;
use crate::data::geometry::{Distances, Geometry};
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::figure::colour::ColourMap;
use crate::figure::section::SectionFigure;
use crate::figure::style::{Drawing, Normalize, Style};
use crate::formats::output::{self, FIGURES, Outputs};
use crate::scene::Scene;
use crate::signal::filter;
use rayon::prelude::*;
use std::path::PathBuf;

/// Without --agc, its window is this fraction of the trace.
const AGC_SHARE: f64 = 0.1;

#[derive(Clone, Copy, PartialEq)]
enum Scaling {
    Trace,
    Global,
    Agc,
}

#[derive(clap::Args)]
pub struct Args {
    /// SEG-Y, SU, SEG-2, SAC, miniSEED, .npy or text files, or folders of them
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    /// A file to write: .png .svg; may be repeated
    #[arg(short, long, value_name = "FILE", default_value = "record.png")]
    output: Vec<PathBuf>,
    /// Pass this band with zero phase, Hz
    #[arg(long, value_name = "A:B", value_parser = args::band)]
    band: Option<(f64, f64)>,
    /// Show only these (reduced) times, s
    #[arg(long, value_name = "A:B", allow_hyphen_values = true, value_parser = args::range)]
    window: Option<(f64, f64)>,
    /// Plot time less distance over this velocity
    #[arg(long, value_name = "V", value_parser = args::positive)]
    reduction_velocity: Option<f64>,
    /// Scale each trace, the whole section, or a sliding window
    #[arg(long, default_value = "trace", value_parser = args::choice(&[("trace", Scaling::Trace), ("global", Scaling::Global), ("agc", Scaling::Agc)]))]
    normalize: Scaling,
    /// The window of automatic gain control, s; implies --normalize agc [default: a tenth of the trace]
    #[arg(long, value_name = "SECONDS", value_parser = args::positive)]
    agc: Option<f64>,
    /// [default: wiggles for up to 60 traces]
    #[arg(long, value_parser = args::choice(&Drawing::NAMES))]
    style: Option<Drawing>,
    /// The factor on amplitudes after normalizing
    #[arg(long, default_value_t = 1.0, value_parser = args::positive)]
    gain: f64,
    /// For density
    #[arg(long, default_value = "seismic", value_parser = args::choice(&ColourMap::NAMES))]
    colormap: ColourMap,
    /// Pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", default_value = "1600x1000", value_parser = size)]
    size: [usize; 2],
    /// Draw this scene's synthetic at the record's offsets, filtered alike
    #[arg(long, value_name = "SCENE")]
    overlay: Option<PathBuf>,
    /// Draw the record and the synthetic on one scale; implies --normalize global
    #[arg(long, requires = "overlay", conflicts_with = "agc")]
    common_scale: bool,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    geometry: GeometryArgs,
}

fn size(text: &str) -> std::result::Result<[usize; 2], String> {
    let side = |text: &str| text.parse().ok().filter(|side| Style::SIDES.contains(side));
    let sides = text.split_once('x').and_then(|(width, height)| side(width).zip(side(height)));
    sides.map(Into::into).ok_or(format!(
        "give WIDTHxHEIGHT, each from {} to {}",
        Style::SIDES.start(),
        Style::SIDES.end()
    ))
}

impl Args {
    /// The tile's samples after the band-pass and any gain control, if either is asked for.
    fn processed(&self, section: &Section, tile: &Tile<'_>) -> Option<Vec<f32>> {
        let levelled = self.agc.is_some() || self.normalize == Scaling::Agc;
        let process =
            |planner: &mut _,
             (_, header, samples): (usize, crate::data::header::Header, &[f32])| {
                let mut values: Vec<f64> = samples.iter().map(|&value| value.into()).collect();
                self.band
                    .into_iter()
                    .for_each(|band| filter::band_pass(planner, &mut values, header.dt, band));
                if levelled {
                    let window = self
                        .agc
                        .map_or(AGC_SHARE * samples.len() as f64, |seconds| seconds / header.dt);
                    filter::automatic_gain(&mut values, (0.5 * window).max(1.0) as usize);
                }
                values.into_iter().map(|value| value as f32).collect::<Vec<f32>>()
            };
        let traces =
            (self.band.is_some() || levelled).then(|| tile.split(section).collect::<Vec<_>>())?;
        Some(
            traces
                .into_par_iter()
                .map_init(realfft::RealFftPlanner::new, process)
                .collect::<Vec<_>>()
                .concat(),
        )
    }

    /// Adds the scene's synthetic to the figure, and gives its warnings.
    fn add_overlay(
        &self,
        mut scene: Scene,
        section: &Section,
        figure: &mut SectionFigure,
        common: &Common,
    ) -> Result<Vec<String>> {
        let ((from, to), stride) = figure.overlay_layout(section.count());
        let offsets: Vec<f64> =
            section.headers().step_by(stride).map(|header| header.offset.unwrap_or(0.0)).collect();
        let dt = scene
            .geometry
            .dt
            .min(0.5 * std::f64::consts::PI / scene.source.band.high)
            .max((to - from) / crate::scene::parse::layout::MOST_SAMPLES as f64);
        if dt * scene.source.band.high > std::f64::consts::PI * (1.0 + 1e-9) {
            refuse!(
                "the record is too long for a synthetic of this source; show less of it with --window"
            );
        }
        let samples =
            (((to - from) / dt) as usize + 2).min(crate::scene::parse::layout::MOST_SAMPLES);
        scene.geometry = Geometry {
            distances: Distances::Listed(offsets.into()),
            dt,
            samples,
            start: from,
            reduction_slowness: section.reduction_slowness,
        };
        let (mut synthetic, report) = common.renderer().render(&scene)?;
        if let Some(samples) = self.processed(&synthetic.section, &synthetic.as_tile()) {
            synthetic = Gather::from_parts(synthetic.section, samples);
        }
        figure.overlay(&synthetic, stride, self.common_scale);
        Ok(report.warnings)
    }

    fn check_ranges(&self, section: &Section) -> Result<()> {
        let nyquist = 0.5 / extent(section.headers().map(|header| header.dt)).1;
        if self.band.is_some_and(|band| band.0 >= nyquist) {
            refuse!("--band lies above the record's Nyquist frequency of {} Hz", brief(nyquist));
        }
        let (first, last) = extent(section.headers().flat_map(|header| {
            [0.0, header.end() - header.start].map(|t| t + section.reduced_start(&header))
        }));
        if self.window.is_some_and(|(from, to)| to <= first || from >= last) {
            refuse!(
                "--window lies outside the record, which runs from {} to {} s",
                brief(first),
                brief(last)
            );
        }
        Ok(())
    }
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let record = args.geometry.open(&args.records, common)?;
    let scene = args
        .overlay
        .as_ref()
        .map(|path| Scene::load_with(path, &args.overrides.assignments))
        .transpose()?;
    let inputs: Vec<PathBuf> =
        record.inputs.iter().chain(scene.iter().flat_map(|scene| &scene.inputs)).cloned().collect();
    output::check(&args.output, &[FIGURES], &inputs)?;
    let mut section = record.section()?;
    let mut warnings: Vec<String> = record.offset_fault().into_iter().collect();
    if let Some(fault) =
        warnings.first().filter(|_| scene.is_some() || args.reduction_velocity.is_some())
    {
        refuse!("{fault}");
    }
    warnings.retain(|_| section.count() > 3);
    if let Some(velocity) = args.reduction_velocity {
        section.reduction_slowness = common
            .units
            .unwrap_or_default()
            .checked_velocity(velocity)
            .map_err(|error| error.at("--reduction-velocity"))?
            .recip();
    }
    if record.units.is_none()
        && section.headers().any(|header| header.offset.is_some_and(|offset| offset.abs() > 2e4))
    {
        section.units = crate::Units::Kilometres;
    }
    args.check_ranges(&section)?;
    section
        .title
        .extend(args.band.map(|(low, high)| format!(", {} to {} Hz", brief(low), brief(high))));
    section.title.extend((args.agc.is_some() || args.normalize == Scaling::Agc).then_some(", AGC"));

    let normalize = if args.common_scale || args.normalize == Scaling::Global {
        Normalize::Global
    } else {
        Normalize::Trace
    };
    let style = Style {
        drawing: args.style,
        size: args.size,
        normalize,
        gain: args.gain,
        colours: args.colormap,
    };
    let mut outputs = Outputs::create(&section, &args.output, || {
        let mut figure = SectionFigure::within(&section, style, args.window);
        if let Some(scene) = scene {
            warnings.extend(args.add_overlay(scene, &section, &mut figure, common)?);
        }
        Ok(figure)
    })?;
    let mut progress = common.console.progress();
    record.stream(&mut |tile| {
        let processed = args.processed(&section, &tile);
        progress(tile.traces.end, section.count());
        outputs.write(&Tile { samples: processed.as_deref().unwrap_or(tile.samples), ..tile })
    })?;
    drop(progress);
    warnings.extend(record.warnings());
    common.console.finish(
        &warnings,
        &outputs.finish()?,
        || serde_json::json!({ "traces": section.count() }),
        String::new,
    )
}
