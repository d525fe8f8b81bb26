//! The window's state, and the layout of its panels.

use super::display::Display;
use super::engine::{self, Answer, Engine, Framing, Prepared, Request};
use super::image::Imager;
use super::inspect::{self, Inspection, Question};
use super::picture::{MOST_PIXELS, Picture};
use super::view::View;
use super::worker::{Wake, Worker};
use super::{Options, plot, profile};
use crate::base::error::Result;
use crate::base::gpu::Gpu;
use crate::base::units::Units;
use crate::data::gather::Gather;
use crate::figure::style::{Drawing, Normalize, Style};
use crate::scene::Scene;
use crate::scene::parse::document::Document;
use crate::synth::method::Method;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Playing crosses the view in this many seconds.
const PLAY_SECONDS: f64 = 8.0;
/// The misfit is measured once the view has been still this long.
const SETTLE: Duration = Duration::from_millis(250);
/// How often the scene's files are looked at.
const WATCH: Duration = Duration::from_millis(250);

type Watched = (PathBuf, Vec<(String, String)>, Vec<PathBuf>);

pub struct App {
    pub display: Display,
    /// The scene as it was loaded, and its keys as the controls have left them.
    pub opened: Scene,
    pub document: Arc<Document>,
    revision: u64,
    pub record: Option<Arc<Gather>>,
    /// False for a record that has only trace numbers.
    pub has_distances: bool,
    pub overlay: bool,
    pub view: View,
    pub style: Style,
    /// What the slider of reduction velocity is scaled by, m/s.
    pub typical_velocity: f64,

    /// The section's place in the window, in pixels.
    pub section_rect: egui::Rect,
    /// Reduced time and distance.
    pub cursor: (f64, f64),
    pub hovering: bool,
    /// Where a drag began, the view then, and whether it draws a box.
    pub grip: Option<(egui::Pos2, View, bool)>,
    pub profile_grip: Option<profile::ProfileGrip>,
    /// While playing, the time on show.
    pub instant: Option<f64>,
    play_began: Instant,
    pub showing_keys: bool,
    pub imager: Imager,
    pub quitting: bool,

    pub prepared: Option<Arc<Prepared>>,
    pub synthetic: Option<Arc<Picture>>,
    pub recorded: Option<Arc<Picture>>,
    pub inspection: Inspection,
    /// `None` while it is being measured.
    pub misfit: Option<Option<f64>>,
    /// Why the scene as edited, or its file, cannot be drawn.
    pub fault: Option<String>,
    pub file_fault: Option<String>,
    pub notice: Option<String>,
    pub wording: fn(&dyn std::fmt::Display) -> String,

    engine: Worker<Request, Answer>,
    requested: Option<(u64, Framing)>,
    inspector: Worker<Question, Inspection>,
    asked: Option<(View, (f64, f64), Option<f64>)>,
    prober: Worker<(Arc<Prepared>, View), Option<f64>>,
    saver: Worker<(Scene, Framing, Style), Result<String>>,
    watcher: Worker<Watched, Result<Scene>>,
}

impl App {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, options: Options, wake: &Wake) -> Self {
        let Options { scene, source, record, overlay, wording, .. } = options;
        let mut engine = Engine::new(gpu, record.clone());
        let has_distances = record
            .as_ref()
            .is_none_or(|record| crate::figure::frame::Frame::new(&record.section).has_distances);
        let mut app = Self {
            display: Display::new(gpu, format),
            document: scene.document.clone().into(),
            revision: 0,
            overlay: record.is_none() || (overlay && has_distances),
            view: engine::home(&scene.section()),
            style: scene.style,
            typical_velocity: 0.0,
            opened: scene,
            record,
            has_distances,
            section_rect: egui::Rect::NOTHING,
            cursor: (0.0, 0.0),
            hovering: false,
            grip: None,
            profile_grip: None,
            instant: None,
            play_began: Instant::now(),
            showing_keys: false,
            imager: Imager::new(wake),
            quitting: false,
            prepared: None,
            synthetic: None,
            recorded: None,
            inspection: Inspection::default(),
            misfit: None,
            fault: None,
            file_fault: None,
            notice: None,
            wording,
            engine: Worker::spawn(wake, move |request, desk| engine.serve(request, desk)),
            requested: None,
            inspector: Worker::spawn(wake, |question, desk| {
                desk.post(inspect::inspect(question).unwrap_or_default())
            }),
            asked: None,
            prober: Worker::spawn(wake, |(prepared, view): (Arc<Prepared>, View), desk| {
                if !desk.is_superseded(SETTLE) {
                    desk.post(inspect::misfit(&prepared, view));
                }
            }),
            saver: Worker::spawn(wake, |(scene, framing, style), desk| {
                desk.post(super::save::save(&scene, &framing, &style))
            }),
            watcher: Worker::spawn(wake, watch),
        };
        app.watcher.request((source.0, source.1, app.opened.inputs.clone()));
        app.reset_view();
        app
    }

    /// The newest scene that could be drawn.
    pub fn scene(&self) -> &Scene {
        self.prepared.as_ref().map_or(&self.opened, |prepared| &prepared.scene)
    }

    pub fn units(&self) -> Units {
        self.scene().units
    }

    pub fn title(&self) -> String {
        self.record
            .as_ref()
            .map_or(&self.scene().title, |record| &record.section.title)
            .chars()
            .filter(|c| !c.is_control())
            .take(60)
            .collect()
    }

    pub fn drawing(&self) -> Drawing {
        self.style.drawing_for(
            self.record
                .as_ref()
                .map_or(self.scene().geometry.traces(), |record| record.section.count()),
        )
    }

    pub fn home(&self) -> View {
        let reduction_slowness = self.scene().geometry.reduction_slowness;
        engine::home(&self.record.as_ref().map_or(self.scene().section(), |record| {
            crate::data::section::Section { reduction_slowness, ..record.section.clone() }
        }))
    }

    pub fn reset_view(&mut self) {
        self.view = self.home();
        self.cursor = (self.view.time.at(0.55), self.view.distance.at(0.8));
        let far = self.view.distance.from.abs().max(self.view.distance.to.abs());
        self.typical_velocity = far
            / (self.view.time.to + far * self.scene().geometry.reduction_slowness)
                .max(self.view.time.length())
            * 1.5;
    }

    /// Sets or removes a key of the scene.
    pub fn set(&mut self, key: &str, value: Option<toml_edit::Value>) {
        self.fault =
            Arc::make_mut(&mut self.document).set(key, value).err().map(|error| error.to_string());
        (self.revision, self.notice) = (self.revision + 1, None);
    }

    pub fn switch_to(&mut self, name: &str) {
        self.watcher.request((name.into(), Vec::new(), Vec::new()));
        self.open(Scene::built_in(name), true);
    }

    /// Takes a newly read scene. The view stays, unless the scene is another or has moved.
    fn open(&mut self, scene: Result<Scene>, is_another: bool) {
        self.file_fault = scene.as_ref().err().map(ToString::to_string);
        let Ok(scene) = scene else { return };
        let moved = is_another
            || (self.record.is_none()
                && engine::home(&scene.section()) != engine::home(&self.opened.section()));
        if is_another || scene.style != self.opened.style {
            self.style = scene.style;
        }
        (self.document, self.revision, self.opened, self.notice) =
            (scene.document.clone().into(), self.revision + 1, scene, None);
        if moved {
            (self.prepared, self.synthetic, self.instant) = (None, None, None);
            self.reset_view();
        }
    }

    /// Acts on a typed character.
    pub fn press(&mut self, key: &str) {
        match key {
            "q" => self.quitting = true,
            "?" => self.showing_keys ^= true,
            "d" => self.imager.open ^= true,
            "r" => self.reset_view(),
            " " => (self.instant, self.play_began) = (self.instant.xor(Some(0.0)), Instant::now()),
            "+" | "=" => self.style.gain = (self.style.gain * 1.5).min(1e6),
            "-" => self.style.gain = (self.style.gain / 1.5).max(1e-6),
            "w" => {
                self.style.drawing = Some(if self.drawing() == Drawing::Wiggle {
                    Drawing::Density
                } else {
                    Drawing::Wiggle
                })
            }
            "n" => {
                self.style.normalize = if self.style.normalize == Normalize::Trace {
                    Normalize::Global
                } else {
                    Normalize::Trace
                }
            }
            "s" => self.saver.request((self.scene().clone(), self.framing(), self.style)),
            "1" | "2" | "3" | "4" => self
                .set("method", Some(Method::NAMES[usize::from(key.as_bytes()[0] - b'1')].0.into())),
            _ => {}
        }
    }

    pub fn framing(&self) -> Framing {
        let size = [self.section_rect.width(), self.section_rect.height()]
            .map(|side| (side.round() as usize).clamp(8, MOST_PIXELS));
        let normalize = if self.record.is_some() { self.style.normalize } else { Normalize::Trace };
        Framing { view: self.view, size, drawing: self.drawing(), normalize, overlay: self.overlay }
    }

    /// Asks for a new picture if anything that it depends on has changed.
    fn request_picture(&mut self) -> bool {
        let wanted = (self.revision, self.framing());
        let is_new = self.requested.replace(wanted) != Some(wanted);
        if is_new {
            self.engine.request(Request {
                revision: self.revision,
                document: self.document.clone(),
                frame: wanted.1,
            });
        }
        is_new
    }

    /// Blocks until the picture for the present state is final.
    pub fn wait_for_picture(&mut self) {
        let mut waiting = self.request_picture();
        while waiting && let Ok(answer) = self.engine.answers.recv() {
            waiting = !matches!(answer, Answer::Done(_));
            self.receive(answer);
        }
    }

    fn receive(&mut self, answer: Answer) {
        match answer {
            Answer::Prepared(prepared) => (self.prepared, self.asked) = (Some(prepared), None),
            Answer::Record(picture) => self.recorded = Some(picture),
            Answer::Synthetic(picture) => self.synthetic = Some(picture),
            Answer::Done(outcome) => {
                (self.fault, self.misfit) = (outcome.err().map(|error| error.to_string()), None);
                self.prepared
                    .iter()
                    .for_each(|prepared| self.prober.request((prepared.clone(), self.view)));
            }
        }
    }

    fn collect_answers(&mut self) {
        while let Ok(answer) = self.engine.answers.try_recv() {
            self.receive(answer);
        }
        self.inspector.answers.try_iter().for_each(|inspection| self.inspection = inspection);
        self.prober.answers.try_iter().for_each(|misfit| self.misfit = Some(misfit));
        self.saver
            .answers
            .try_iter()
            .for_each(|saved| self.notice = Some(saved.unwrap_or_else(|error| error.to_string())));
        if let Some(scene) = self.watcher.answers.try_iter().last() {
            self.open(scene, false);
        }
    }

    /// Lays out one frame.
    pub fn show(&mut self, ui: &mut egui::Ui) {
        self.collect_answers();
        for event in ui.input(|input| input.events.clone()) {
            match event {
                egui::Event::Text(text) if !ui.ctx().text_edit_focused() => self.press(&text),
                egui::Event::Key { key: egui::Key::Escape, pressed: true, .. } => {
                    (self.showing_keys, self.notice) = (false, None)
                }
                _ => {}
            }
        }
        if self.instant.is_some() {
            let (View { time, distance }, reduction) =
                (self.view, self.scene().geometry.reduction_slowness);
            let [near, far] = [
                0f64.clamp(distance.from, distance.to).abs(),
                distance.from.abs().max(distance.to.abs()),
            ]
            .map(|x| x * reduction);
            let fraction = (self.play_began.elapsed().as_secs_f64() / PLAY_SECONDS).fract();
            self.instant = Some(time.from + near + fraction * (time.length() + far - near));
            ui.ctx().request_repaint();
        }

        // Panels have no fill of their own: the frame is cleared to that colour, which is quicker.
        let bare = egui::Frame::NONE.inner_margin(egui::Margin::symmetric(8, 4));
        egui::Panel::bottom("status").frame(bare).show(ui, |ui| self.status(ui));
        egui::Panel::left("controls")
            .frame(bare)
            .resizable(false)
            .exact_size(246.0)
            .show(ui, |ui| egui::ScrollArea::vertical().show(ui, |ui| self.controls(ui)));
        let width = (0.24 * ui.ctx().content_rect().width()).min(420.0);
        egui::Panel::right("plots")
            .frame(egui::Frame::NONE)
            .resizable(false)
            .exact_size(width)
            .show(ui, |ui| self.side_panels(ui));
        let [section, trace] =
            plot::strips(ui.available_rect_before_wrap().shrink(4.0), [3.2, 1.0]);
        self.section(ui, section);
        self.trace_panel(ui, trace);
        self.image_window(ui);
        self.key_list(ui);

        self.request_picture();
        let question = (self.view, self.cursor, self.instant);
        if let Some(prepared) = self
            .prepared
            .clone()
            .filter(|prepared| prepared.covers(self.view) && self.asked != Some(question))
        {
            let cursor =
                (self.cursor.0.clamp(self.view.time.from, self.view.time.to), self.cursor.1);
            self.inspector.request(Question {
                prepared,
                view: self.view,
                cursor,
                instant: self.instant,
            });
            self.asked = Some(question);
        }
    }
}

/// Reads the scene again whenever one of its files changes.
fn watch(
    (path, assignments, mut files): Watched,
    desk: &super::worker::Desk<Watched, Result<Scene>>,
) {
    let stamps = |files: &[PathBuf]| {
        files
            .iter()
            .map(|file| file.metadata().ok().map(|data| (data.modified().ok(), data.len())))
            .collect::<Vec<_>>()
    };
    let mut seen = stamps(&files);
    while !files.is_empty() && !desk.is_superseded(WATCH) {
        if stamps(&files) != seen {
            seen = stamps(&files);
            let changes: Vec<(&str, &str)> =
                assignments.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
            let scene = Scene::load_with(&path, &changes);
            if let Some(scene) = scene.as_ref().ok().filter(|scene| scene.inputs != files) {
                (seen, files) = (stamps(&scene.inputs), scene.inputs.clone());
            }
            desk.post(scene);
        }
    }
}
