//! Draws traces as a section, filtered if asked, and with a synthetic over them if asked.

use super::overlay::arrange::arrange;
use super::overlay::locate::{is_of_stations, locate};
use super::overlay::measure::{Findings, Overlay, Pair};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::gather::{Gather, Supplied};
use crate::data::header::Header;
use crate::data::section::{MOST_COMPONENTS, Section, window_from_reference};
use crate::data::tile::{Emit, Tile};
use crate::figure::output::Figure;
use crate::figure::section::SectionFigure;
use crate::figure::stations::{self, Cell, Focus, Row, StationFigure};
use crate::figure::style::{Normalize, Style};
use crate::formats::record::Record;
use crate::scene::Scene;
use crate::scene::render::Renderer;
use crate::signal::processing::{GainControl, Processing};
use crate::signal::waveform::Waveform;
use std::ops::Range;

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
    /// Draws this scene's synthetic over the traces, filtered alike, and measures their
    /// [fits](Figure::fits). Each trace has its own distance, azimuth and component.
    pub overlay: Option<Scene>,
    /// Lets each trace's synthetic move up to this far in time, either way, to fit best. s.
    pub max_shift: f64,
    /// Draws the traces and the synthetic on one scale. It implies [`Normalize::Global`].
    pub common_scale: bool,
    /// What computes the synthetic.
    pub renderer: Renderer,
}

/// Draws a gather as a record section, with its shots and components side by side. The figure has
/// the gather's warnings, and the synthetic's.
///
/// With an overlay on an earthquake's stations it has a row for each, with their horizontals
/// rotated, unless they are too many for its height or [`Style::drawing`] is set.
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
/// assert_eq!(figure.fits()[1].distance, 20.0);
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If the style is out of range, or the band or the window misses the traces; if a reduction or an
/// overlay needs offsets that the traces lack; and for an overlay, if the shift is negative or
/// longer than the window, the record is of another time than the scene's event, or as for
/// [`Renderer::render`].
pub fn plot(gather: &Gather, options: &PlotOptions) -> Result<Figure> {
    let section = gather.section.clone();
    let mut figure =
        options.draw(section, gather.history.supplied, |emit| emit(gather.as_tile()))?;
    figure.warnings.extend_from_slice(gather.warnings());
    Ok(figure)
}

/// [`plot`] for a record on the disk, in memory that does not depend on its size. Only an
/// overlay on stations holds it whole.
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
    let mut figure =
        options.draw(record.section()?, record.supplied, |emit| record.stream(emit))?;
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

    /// The style that is drawn in.
    fn style(&self) -> Style {
        let normalize = if self.common_scale { Normalize::Global } else { self.style.normalize };
        Style { normalize, ..self.style }
    }

    /// `stream` emits the section's samples.
    fn draw(
        &self,
        mut section: Section,
        supplied: Supplied,
        stream: impl FnOnce(&mut Emit<'_>) -> Result<()>,
    ) -> Result<Figure> {
        let mut warnings = Vec::new();
        let mut has_stations = false;
        if let Some(scene) = &self.overlay {
            section = locate(section, scene, supplied, &mut warnings)?;
            has_stations = is_of_stations(&section, scene);
        }
        if !has_stations {
            warnings.extend(self.check_offsets(&section)?);
        }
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

        let overlay = self.overlay.as_ref().map(|scene| Overlay {
            scene,
            renderer: &self.renderer,
            band: self.band,
            window,
            max_shift: self.max_shift,
            is_of_stations: has_stations,
        });
        let mut figure = match &overlay {
            Some(overlay) if has_stations => {
                let (gather, ()) = Gather::collect(section, stream)?;
                let (gather, rows) = arrange(&gather, overlay.scene, window, &mut warnings)?;
                self.draw_stations(&gather, &rows, overlay)?
            }
            _ => self.draw_section(&section, window, overlay.as_ref(), stream)?,
        };
        figure.warnings.splice(..0, warnings);
        Ok(figure)
    }

    fn draw_section(
        &self,
        section: &Section,
        window: Option<(f64, f64)>,
        overlay: Option<&Overlay<'_>>,
        stream: impl FnOnce(&mut Emit<'_>) -> Result<()>,
    ) -> Result<Figure> {
        let processing = self.processing(section);
        let mut drawing = SectionFigure::within(section, self.style(), window);
        let mut warnings = Vec::from_iter(drawing.caveat.clone());
        let mut synthetics = drawing.synthetics(self.common_scale);
        let mut add = |tile: Tile<'_>| {
            let processed = processing.apply(section, &tile);
            let samples = processed.as_deref().unwrap_or(tile.samples);
            drawing.add(section, &Tile { samples, ..tile });
            Ok(())
        };

        let mut fits = Vec::new();
        if let Some(overlay) = overlay {
            let both = |emit: &mut Emit<'_>| stream(&mut |tile| add(tile.clone()).and(emit(tile)));
            let findings = overlay.measure(section, both, &mut |_, pair| {
                synthetics.add(|| Some(self.levelled(pair?.synthetic)));
            })?;
            drawing.overlay(synthetics, &findings.fits);
            warnings.extend(findings.warnings);
            fits = findings.fits;
        } else {
            stream(&mut add)?;
        }
        Ok(Figure { warnings, fits, ..Figure::new(drawing.finish(section)) })
    }

    /// `stations` are the runs of the gather's traces that each has.
    fn draw_stations(
        &self,
        gather: &Gather,
        stations: &[Range<usize>],
        overlay: &Overlay<'_>,
    ) -> Result<Figure> {
        let section = &gather.section;
        let stream = |emit: &mut Emit<'_>| emit(gather.as_tile());
        let room = stations::most_rows(self.style.size);
        if self.style.drawing.is_some() || stations.len() > room {
            let mut figure = self.draw_section(section, overlay.window, Some(overlay), stream)?;
            figure.warnings.extend(self.style.drawing.is_none().then(|| {
                format!(
                    "a figure of this size has rows for {room} stations, so these {} are drawn as \
                     a section; make it taller, or choose fewer with {}",
                    stations.len(),
                    Setting::OffsetRange
                )
            }));
            return Ok(figure);
        }

        let mut cells = Vec::new();
        let Findings { fits, warnings, are_units_other } =
            overlay.measure(section, stream, &mut |header, pair| {
                cells.push(pair.map(|Pair { record, synthetic, fit, .. }| Cell {
                    letter: header.component(),
                    record: self.levelled(record),
                    synthetic: self.levelled(synthetic),
                    fit,
                }));
            })?;
        let row = |traces: &Range<usize>| {
            let own = cells[traces.clone()].iter_mut().filter_map(Option::take).collect();
            Row::new(&section.header(traces.start), own)
        };

        let scene = overlay.scene;
        let is_levelled = self.gain_control.is_some();
        let drawing = StationFigure {
            section,
            rows: stations.iter().filter_map(row).collect(),
            times: overlay.window.unwrap_or_else(|| section.reduced_times()),
            focus: scene.medium.layers().map(|layers| Focus {
                mechanism: layers.survey.mechanism,
                depth: layers.survey.source_depth,
                name: scene.event.as_ref().map(|event| event.name.clone()),
                origin: section.header(0).origin(),
            }),
            unit: scene.section().quantity.unit().filter(|_| !are_units_other && !is_levelled),
            matches_sizes: are_units_other && !is_levelled,
            has_shifts: self.max_shift > 0.0,
            style: self.style(),
        };
        Ok(Figure { warnings, fits, ..Figure::new(drawing.draw()) })
    }

    /// Under any gain control, which comes after the fits are measured.
    fn levelled(&self, mut waveform: Waveform) -> Waveform {
        if let Some(control) = self.gain_control {
            control.apply(&mut waveform.samples, waveform.dt);
        }
        waveform
    }

    /// Faulty offsets are an error where distances are needed, and else deserve a warning.
    fn check_offsets(&self, section: &Section) -> Result<Option<String>> {
        let Some(fault) = section.offset_fault() else { return Ok(None) };
        if let Some(scene) = &self.overlay
            && section.header(0).station().is_some()
        {
            let event = if scene.event.is_some() { "" } else { ", with a source.event" };
            refuse!("{fault}, or list these stations in the scene's receivers.stations{event}");
        }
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
        let (first, last) = section.reduced_times();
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
}
