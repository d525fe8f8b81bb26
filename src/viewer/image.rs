//! The dispersion image of what is in view, with the medium's curves over it.

use super::app::App;
use super::engine::Prepared;
use super::inspect::{evaluate, unaliased_samples};
use super::plot::Plot;
use super::view::View;
use super::worker::{Wake, Worker};
use crate::analysis::masw::image::DispersionImage;
use crate::analysis::masw::masw;
use crate::analysis::masw::options::MaswOptions;
use crate::base::backend::Backend;
use crate::base::error::{Result, refuse};
use crate::base::numeric::{extent, linspace};
use crate::data::gather::Gather;
use crate::data::header::Header;
use crate::data::section::{Section, Traces};
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::{RED, WHITE};
use std::f64::consts::TAU;
use std::sync::Arc;

/// The receivers that stand for a scene.
const RECEIVERS: usize = 160;
const PIXELS: [usize; 2] = [480, 320];

type Subject = (Arc<Prepared>, Option<Arc<Gather>>, View);

pub struct Imager {
    pub open: bool,
    worker: Worker<Subject, Result<DispersionImage>>,
    asked: Option<(Arc<Prepared>, View)>,
    shown: Option<Result<(DispersionImage, egui::TextureHandle)>>,
}

impl Imager {
    pub fn new(wake: &Wake) -> Self {
        Self {
            open: false,
            worker: Worker::spawn(wake, |subject, desk| desk.post(compute(subject))),
            asked: None,
            shown: None,
        }
    }
}

fn compute((prepared, record, view): Subject) -> Result<DispersionImage> {
    let mut options = MaswOptions {
        backend: Backend::Cpu,
        window: Some((view.time.from.max(0.0), f64::INFINITY)),
        ..MaswOptions::default()
    };
    let Some(record) = record else {
        let Some(samples) = unaliased_samples(&prepared, view).filter(|&samples| samples <= 20_000)
        else {
            refuse!("zoom in on fewer cycles for an image")
        };
        let geometry = prepared.geometry(view, &view.rows(RECEIVERS), samples);
        let strong = prepared.wavefield.strong_waves(0.02);
        let (slowest, fastest) = extent(strong.iter().map(|(omega, at)| omega / at.k.abs()));
        let (lowest, highest) = extent(strong.iter().map(|wave| wave.0 / TAU));
        options.frequencies = Some(linspace(lowest.max(0.005 * highest), highest, 240).collect());
        options.velocities =
            Some(linspace(0.7 * slowest, 1.15 * fastest.min(6.0 * slowest), 320).collect());
        options.window = Some((f64::NEG_INFINITY, f64::INFINITY));
        let samples = evaluate(&prepared, &geometry)?;
        return masw(
            &[Gather::from_parts(
                Section {
                    traces: Traces::Grid(geometry, 0..RECEIVERS),
                    ..prepared.scene.section()
                },
                samples,
            )],
            &options,
        );
    };
    if prepared.scene.geometry.reduction_slowness == 0.0 {
        options.window = options.window.map(|window| (window.0, view.time.to));
    }
    let in_view = |header: &Header| {
        header.offset.is_none_or(|offset| (0.0..=1.0).contains(&view.distance.fraction(offset)))
    };
    let (headers, samples): (Vec<Header>, Vec<&[f32]>) = record
        .section
        .headers()
        .zip(record.traces().map(|trace| trace.samples))
        .filter(|each| in_view(&each.0))
        .unzip();
    masw(
        &[Gather::from_parts(
            Section::listed(headers, record.section.title.clone()),
            samples.concat(),
        )],
        &options,
    )
}

impl App {
    pub fn image_window(&mut self, ui: &egui::Ui) {
        let Some(prepared) =
            self.prepared.clone().filter(|prepared| self.imager.open && prepared.covers(self.view))
        else {
            return;
        };
        let (units, imager) = (self.units(), &mut self.imager);
        if !imager.asked.as_ref().is_some_and(|(old, view)| {
            *view == self.view && (self.record.is_some() || Arc::ptr_eq(old, &prepared))
        }) {
            imager.worker.request((prepared.clone(), self.record.clone(), self.view));
            imager.asked = Some((prepared, self.view));
        }
        if let Some(answer) = imager.worker.answers.try_iter().last() {
            imager.shown = Some(answer.and_then(|image| {
                let pixels = egui::ColorImage::from_rgb(
                    PIXELS,
                    bytemuck::cast_slice(&crate::figure::results::image::pixels(
                        &image.grid()?,
                        PIXELS,
                    )),
                );
                Ok((
                    image,
                    ui.ctx().load_texture("dispersion image", pixels, egui::TextureOptions::LINEAR),
                ))
            }));
        }
        let corner = self.section_rect.min / ui.pixels_per_point() + egui::vec2(10.0, 10.0);
        let window = egui::Window::new("Dispersion image")
            .collapsible(false)
            .default_pos(corner)
            .default_size([470.0, 330.0]);
        window.open(&mut imager.open).show(ui.ctx(), |ui| match &imager.shown {
            None => drop(ui.label("…")),
            Some(Err(error)) => drop(ui.label((self.wording)(error))),
            Some(Ok((image, texture))) => {
                let (area, scale) = (
                    ui.allocate_space(ui.available_size().max(egui::vec2(300.0, 220.0))).1,
                    units.to_si(),
                );
                let velocities = Axis::new(
                    format!("Phase velocity ({})", units.velocity()),
                    extent(image.velocities.iter().map(|velocity| velocity / scale)),
                );
                let plot = Plot::new(
                    ui,
                    area,
                    Axis::new("Frequency (Hz)", extent(image.frequencies.iter().copied())),
                    velocities,
                );
                plot.painter.image(
                    texture.id(),
                    plot.rect,
                    egui::Rect::from_min_max(egui::pos2(0.0, 0.0), egui::pos2(1.0, 1.0)),
                    egui::Color32::WHITE,
                );
                for curve in &self.inspection.curves {
                    [(WHITE, 2.8), (RED, 1.4)].into_iter().for_each(|(ink, width)| {
                        plot.line(curve.iter().map(|spot| (spot[0], spot[1] / scale)), ink, width)
                    });
                }
                plot.frame();
                plot.key(&[
                    (if self.record.is_some() { "record" } else { "scene" }, INK),
                    ("medium's modes", RED),
                ]);
            }
        });
    }
}
