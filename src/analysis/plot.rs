//! Draws traces as a section, filtered if asked, and with a synthetic over them if asked.

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::data::gather::Gather;
use crate::data::geometry::{Distances, Geometry};
use crate::data::header::Header;
use crate::data::section::{MOST_COMPONENTS, Section, window_from_reference};
use crate::data::tile::{Emit, Tile};
use crate::figure::output::Figure;
use crate::figure::section::SectionFigure;
use crate::figure::style::{Normalize, Style};
use crate::formats::record::Record;
use crate::scene::Scene;
use crate::scene::parse::layout::MOST_SAMPLES;
use crate::scene::render::Renderer;
use crate::signal::processing::{GainControl, Processing};
use std::f64::consts::{FRAC_PI_2, PI};

/// A synthetic may pass the Nyquist frequency by rounding error, and no more.
const NYQUIST_SLACK: f64 = 1.0 + 1e-9;

/// The settings of [`plot`] and [`plot_record`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// How the traces are drawn.
    pub style: Style,
    /// Passes this band first, as [`Gather::band_pass`] does. Hz.
    pub band: Option<(f64, f64)>,
    /// Levels the traces after that, as [`Gather::control_gain`] does.
    pub gain_control: Option<GainControl>,
    /// Plots time less distance over this, m/s. The default is the gather's own, if it has one.
    pub reduction_velocity: Option<f64>,
    /// Shows only these reduced times, s.
    pub window: Option<(f64, f64)>,
    /// Draws this scene's synthetic over the traces, at their offsets and filtered alike.
    pub overlay: Option<Scene>,
    /// Draws the traces and the synthetic on one scale. It implies [`Normalize::Global`].
    pub common_scale: bool,
    /// What computes the synthetic.
    pub renderer: Renderer,
}

/// Draws a gather as a record section, with its shots and components side by side. The figure has
/// the gather's warnings, and the synthetic's.
///
/// ```
/// use wavetrain::{Drawing, PlotOptions, Scene, plot};
///
/// let site = Scene::load("hammer")?.with(&[("receivers.distances", "[10, 20, 30, 40]")])?;
/// let mut options = PlotOptions::default();
/// options.band = Some((10.0, 40.0));
/// options.style.drawing = Some(Drawing::Wiggle);
/// options.overlay = Some(site.with(&[("source.frequency", "20")])?);
/// let figure = plot(&site.render()?, &options)?;
/// assert!(figure.to_svg()?.contains("synthetic"));
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If the style is out of range, or the band or the window misses the traces; if a reduction or an
/// overlay needs offsets that the traces lack; and for an overlay, as for [`Renderer::render`].
pub fn plot(gather: &Gather, options: &PlotOptions) -> Result<Figure> {
    let mut figure = options.draw(gather.section.clone(), |emit| emit(gather.as_tile()))?;
    figure.warnings.extend_from_slice(gather.warnings());
    Ok(figure)
}

/// [`plot`] for a record on the disk, in memory that does not depend on its size.
///
/// ```
/// use wavetrain::{PlotOptions, Record, Scene, plot_record};
///
/// # let folder = tempfile::tempdir()?;
/// # let [record, picture] = ["menke.sgy", "menke.png"].map(|name| folder.path().join(name));
/// Scene::load("menke")?.render()?.save(&record)?;
/// plot_record(&Record::open(&[record])?, &PlotOptions::default())?.write(&[picture])?;
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// As for [`plot`]; and if the sample interval is unknown, the samples cannot be read, or the work
/// is cancelled.
pub fn plot_record(record: &Record, options: &PlotOptions) -> Result<Figure> {
    let mut figure = options.draw(record.section()?, |emit| record.stream(emit))?;
    figure.warnings.extend(record.warnings());
    Ok(figure)
}

impl PlotOptions {
    /// Gains are applied where they would change the picture.
    fn processing(&self, section: &Section) -> Processing {
        let headers = section.listed_headers();
        let has_one_scale = self.common_scale || self.style.normalize == Normalize::Global;
        let matters = |header: &Header| {
            header.gain() < 0.0 || (has_one_scale && header.gain() != headers[0].gain())
        };
        let calibrates = headers.iter().any(matters);
        Processing { calibrates, band: self.band, gain_control: self.gain_control }
    }

    /// `stream` emits the section's samples.
    fn draw(
        &self,
        mut section: Section,
        stream: impl FnOnce(&mut Emit<'_>) -> Result<()>,
    ) -> Result<Figure> {
        let mut warnings = Vec::from_iter(self.check_offsets(&section)?);
        if let Some(velocity) = self.reduction_velocity {
            let units = section.units();
            let checked = units.checked_velocity(velocity / units.to_si());
            checked.map_err(|error| error.at(Setting::ReductionVelocity))?;
            section.reduction_slowness = velocity.recip();
        }
        let processing = self.processing(&section);
        processing.check(&section)?;
        let window = self.checked_window(&section, &mut warnings)?;
        self.style.check()?;
        section.title += &processing.caption();

        let normalize = if self.common_scale { Normalize::Global } else { self.style.normalize };
        let style = Style { normalize, ..self.style };
        let mut drawing = SectionFigure::within(&section, style, window);
        warnings.extend(drawing.caveat.clone());
        if let Some(scene) = &self.overlay {
            warnings.extend(self.overlay(scene, &mut drawing)?);
        }
        stream(&mut |tile| {
            let processed = processing.apply(&section, &tile);
            let samples = processed.as_deref().unwrap_or(tile.samples);
            drawing.add(&section, &Tile { samples, ..tile });
            Ok(())
        })?;

        let mut figure = Figure::new(drawing.finish(&section));
        figure.warnings = warnings;
        Ok(figure)
    }

    /// Faulty offsets are an error where distances are needed, and else deserve a warning.
    fn check_offsets(&self, section: &Section) -> Result<Option<String>> {
        let Some(fault) = section.offset_fault() else { return Ok(None) };
        if self.overlay.is_some() || self.reduction_velocity.is_some() {
            refuse!("{fault}");
        }
        Ok((section.count() > MOST_COMPONENTS).then_some(fault))
    }

    fn checked_window(
        &self,
        section: &Section,
        warnings: &mut Vec<String>,
    ) -> Result<Option<(f64, f64)>> {
        let Some((from, to)) = self.window else { return Ok(None) };
        if !(from < to && (to - from).is_finite()) {
            refuse!("{} must run from one finite time to a later one", Setting::Window);
        }
        let ends = |header: Header| {
            let start = section.reduced_start(&header);
            [start, start + (header.end() - header.start)]
        };
        let (first, last) = extent(section.headers().flat_map(ends));
        if to <= first || from >= last {
            let moved = window_from_reference(section.listed_headers().iter(), (from, to));
            if let Some((window, remark)) = moved.filter(|_| section.reduction_slowness == 0.0) {
                warnings.push(remark);
                return Ok(Some(window));
            }
            let [first, last] = [first, last].map(brief);
            let window = Setting::Window;
            refuse!("{window} lies outside the record, which runs from {first} to {last} s");
        }
        Ok(self.window)
    }

    /// Lays the scene over each pane that is not of another component, and gives the warnings.
    fn overlay(&self, scene: &Scene, drawing: &mut SectionFigure) -> Result<Vec<String>> {
        let own: String = scene.components().iter().map(|each| each.letter()).collect();
        let is_other = |section: &Section| {
            !own.is_empty() && matches!(section.letters()[..], [only] if !own.contains(only))
        };
        let has_match = drawing.panes.iter().any(|pane| !is_other(&pane.section));

        let mut warnings = Vec::new();
        if !has_match {
            warnings.push(format!(
                "the synthetic is component {own}, and the record is not; \
                 set the scene's receivers.component"
            ));
        }
        for pane in drawing.panes.iter_mut().filter(|pane| !(has_match && is_other(&pane.section)))
        {
            let (times, stride) = pane.overlay_layout();
            let synthetic = self.synthetic(scene, &pane.section, times, stride)?;
            pane.overlay(&synthetic, stride, self.common_scale);
            for warning in synthetic.warnings() {
                if !warnings.contains(warning) {
                    warnings.push(warning.clone());
                }
            }
        }
        Ok(warnings)
    }

    /// The scene at every `stride`-th offset of the section, over these reduced times, processed.
    /// Of several components it is the section's, or else the first.
    fn synthetic(
        &self,
        scene: &Scene,
        section: &Section,
        (from, to): (f64, f64),
        stride: usize,
    ) -> Result<Gather> {
        // Four samples to the shortest period draw a smooth line, if so many can be had.
        let highest = scene.source.band.high;
        let wanted_dt = scene.geometry.dt.min(FRAC_PI_2 / highest);
        let dt = wanted_dt.max((to - from) / MOST_SAMPLES as f64);
        if dt * highest > PI * NYQUIST_SLACK {
            refuse!(
                "the record is too long for a synthetic of this source; show less of it with {}",
                Setting::Window
            );
        }
        let offsets = section.headers().step_by(stride).map(|header| header.offset.unwrap_or(0.0));
        let geometry = Geometry {
            distances: Distances::Listed(offsets.collect()),
            dt,
            samples: (((to - from) / dt) as usize + 2).min(MOST_SAMPLES),
            start: from,
            reduction_slowness: section.reduction_slowness,
        };

        let mut scene = Scene { geometry, ..scene.clone() };
        scene.keep_component(section.component_of(&section.header(0)));
        let (synthetic, _) = self.renderer.unsharded().render(&scene)?;
        Ok(
            match self
                .processing(&synthetic.section)
                .apply(&synthetic.section, &synthetic.as_tile())
            {
                Some(samples) => synthetic.changed(synthetic.section.clone(), samples),
                None => synthetic,
            },
        )
    }
}
