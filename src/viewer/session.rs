//! The state that the panels share: the scene, the view of it, and the workers' newest answers.

use super::choices::{why_no_difference, why_not_method};
use super::jobs::accuracy::Accuracy;
use super::jobs::figure::{Look, Plotted};
use super::jobs::inspect::Inspection;
use super::jobs::modes::Modes;
use super::model::{Handle, moved};
use super::options::Fitting;
use super::picture::Picture;
use super::prepared::{Prepared, Showing};
use super::recorded::Recorded;
use super::rows::MOST_PIXELS;
use super::view::{Cursor, Framing, Span, View};
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::gather::Gather;
use crate::data::model::Model;
use crate::data::section::Section;
use crate::figure::frame::Frame;
use crate::figure::style::{Drawing, Normalize, Style};
use crate::scene::Scene;
use crate::scene::builder::layers_value;
use crate::scene::parse::document::Document;
use crate::synth::method::Method;
use std::sync::Arc;
use std::time::Instant;
use toml_edit::Value;

/// Playing crosses the view in this many seconds.
const PLAY_SECONDS: f64 = 8.0;
/// The cursor starts at these fractions of the view: far out, where waves have dispersed.
const CURSOR_ACROSS: f64 = 0.55;
const CURSOR_UP: f64 = 0.8;
/// Waves are taken to be this much faster than one that only just crosses the view.
const TYPICAL_OVER_SLOWEST: f64 = 1.5;
/// A longer title is cut to this many characters.
const LONGEST_TITLE: usize = 60;
/// A picture has at least this many pixels each way, even before the first layout.
const LEAST_PIXELS: usize = 8;

/// A key multiplies or divides the gain by this.
const GAIN_STEP: f64 = 1.5;
/// The gain stops at these, far within the range of the shader's f32.
const LEAST_GAIN: f64 = 1e-6;
const MOST_GAIN: f64 = 1e6;

const ONLY_SECTIONS: &str = "only a line of receivers shows that, and not an earthquake's stations";

pub struct Session {
    /// The scene as it was loaded.
    pub opened: Scene,
    /// Its keys, as the controls have left them.
    document: Arc<Document>,
    showing: Showing,
    /// Changes whenever the document does, or what is shown of it.
    revision: u64,
    pub record: Option<Arc<Gather>>,
    /// See [`Recorded::earthquake`].
    earthquake: Option<Section>,
    pub fitting: Fitting,
    /// The times that the view goes back to, if not all of them.
    home_times: Option<Span>,
    /// False for a record that has only trace numbers.
    pub has_distances: bool,
    /// Whether the scene is drawn. With no record, it always is.
    pub overlay: bool,

    pub view: View,
    pub cursor: Cursor,
    pub style: Style,
    /// The section's place in the window, in pixels.
    pub section_rect: egui::Rect,
    /// What the slider of reduction velocity is scaled by, m/s.
    pub typical_velocity: f64,
    /// While playing, the time on show, s.
    pub instant: Option<f64>,
    play_began: Instant,

    pub answers: Answers,
    /// Why the scene's file cannot be read.
    file_fault: Option<String>,
}

/// The newest that the workers have found.
#[derive(Default)]
pub struct Answers {
    pub prepared: Option<Arc<Prepared>>,
    pub synthetic: Option<Picture>,
    pub recorded: Option<Picture>,
    pub inspection: Inspection,
    /// For the panels. While a drag lasts, they may be those of an earlier set-up.
    pub modes: Option<Modes>,
    /// `None` until the picture is final, and has been measured.
    pub accuracy: Option<Accuracy>,
    /// The figure that stands for the section, or else only how the record fits.
    pub plotted: Option<Plotted>,
    /// Whether that is of an earlier scene or view.
    pub is_plotting: bool,
    /// Why the fit to a section cannot be measured.
    pub fit_fault: Option<String>,
    /// Why the scene as edited cannot be drawn.
    pub fault: Option<String>,
    /// How saving went, or why a choice was not taken.
    pub notice: Option<String>,
}

impl Session {
    pub fn new(scene: Scene, record: Option<Recorded>, overlay: bool) -> Self {
        let (record, earthquake) = record.map(|own| (own.gather, own.earthquake)).unzip();
        let has_distances =
            record.as_ref().is_none_or(|record| Frame::new(&record.section).has_distances);
        let mut session = Self {
            document: scene.document.clone().into(),
            showing: Showing::Section,
            revision: 0,
            earthquake: earthquake.flatten(),
            fitting: Fitting::default(),
            home_times: None,
            has_distances,
            overlay: record.is_none() || (overlay && has_distances),
            view: View::of(&scene.section()),
            cursor: Cursor::default(),
            style: scene.style,
            section_rect: egui::Rect::NOTHING,
            typical_velocity: 0.0,
            instant: None,
            play_began: Instant::now(),
            answers: Answers::default(),
            file_fault: None,
            opened: scene,
            record,
        };
        session.follow_record();
        session.reset_view();
        session
    }

    /// Makes these the reduced times that the view starts from, s.
    pub fn set_home_times(&mut self, (from, to): (f64, f64)) {
        self.home_times = Some(Span { from, to });
        self.reset_view();
    }

    /// Turns the scene to the component of a shot's record, unless it names only others.
    fn follow_record(&mut self) {
        let record = self.record.as_ref().filter(|_| !self.shows_figure());
        let Some(own) = record.and_then(|record| record.trace(0).component) else { return };
        let components = self.opened.components();
        let is_free = !components.is_empty() && !self.opened.states("receivers.component");
        let is_first = components.first() == Some(&own);
        if (is_free || components.contains(&own)) && !is_first && !own.is_geographic() {
            self.set("receivers.component", Some(own.name().into()));
        }
    }

    /// Whether a figure stands in the section's place, since the traces are an earthquake's.
    pub fn shows_figure(&self) -> bool {
        self.earthquake.is_some() || !self.opened.stations.is_empty()
    }

    /// How a figure of this size, in pixels, shows the view.
    pub fn look(&self, size: [usize; 2]) -> Look {
        let Span { from, to } = self.view.time;
        let (least, most) = Style::SIDES.into_inner();
        let style = Style { size: size.map(|side| side.clamp(least, most)), ..self.style };
        Look { window: (from, to), fitting: self.fitting, style }
    }

    /// The newest scene that could be drawn.
    pub fn scene(&self) -> &Scene {
        let plotted = self.answers.plotted.as_ref().filter(|_| self.shows_figure());
        let prepared = self.answers.prepared.as_ref().map(|prepared| &prepared.scene);
        plotted.map(|plotted| &plotted.scene).or(prepared).unwrap_or(&self.opened)
    }

    /// Its set-up, if that holds throughout the view.
    pub fn prepared_for_view(&self) -> Option<&Arc<Prepared>> {
        self.answers.prepared.as_ref().filter(|prepared| prepared.covers(self.view))
    }

    pub fn document(&self) -> &Arc<Document> {
        &self.document
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn showing(&self) -> Showing {
        self.showing
    }

    /// Whether the picture on show is of what the modes leave out.
    pub fn shows_difference(&self) -> bool {
        let synthetic = self.answers.synthetic.as_ref().filter(|_| self.overlay);
        synthetic.is_some_and(|picture| picture.showing == Showing::Difference)
    }

    pub fn units(&self) -> Units {
        self.scene().units
    }

    /// s/m.
    pub fn reduction_slowness(&self) -> f64 {
        self.scene().geometry.reduction_slowness
    }

    pub fn title(&self) -> String {
        let title = self.record.as_ref().map_or(&self.scene().title, |own| &own.section.title);
        title.chars().filter(|letter| !letter.is_control()).take(LONGEST_TITLE).collect()
    }

    /// The name of the method that draws the scene, which is never `auto`.
    pub fn method_name(&self) -> Option<&'static str> {
        if self.shows_figure() {
            return Some(if self.scene().is_complete() {
                Method::Complete.name()
            } else {
                "modes"
            });
        }
        Some(self.answers.prepared.as_ref()?.method().name())
    }

    /// Why the scene's file, or else the scene as edited, cannot be drawn.
    pub fn fault(&self) -> Option<&String> {
        self.file_fault.as_ref().or(self.answers.fault.as_ref())
    }

    pub fn drawing(&self) -> Drawing {
        let traces = match &self.record {
            Some(record) => record.section.count(),
            None => self.scene().geometry.traces(),
        };
        self.style.drawing_for(traces)
    }

    pub fn framing(&self) -> Framing {
        let pixels = |side: f32| (side.round() as usize).clamp(LEAST_PIXELS, MOST_PIXELS);
        Framing {
            view: self.view,
            width: pixels(self.section_rect.width()),
            height: pixels(self.section_rect.height()),
            drawing: self.drawing(),
            // A synthetic is normalized as it is displayed, so a change needs no new picture.
            normalize: if self.record.is_some() { self.style.normalize } else { Normalize::Trace },
            overlay: self.overlay,
        }
    }

    /// The view of the whole record, or else of the whole scene.
    pub fn home(&self) -> View {
        let reduction_slowness = self.reduction_slowness();
        let recorded = self.earthquake.as_ref().or(self.record.as_ref().map(|own| &own.section));
        let whole = match recorded {
            Some(section) => View::of(&Section { reduction_slowness, ..section.clone() }),
            None => View::of(&self.scene().section()),
        };
        View { time: self.home_times.unwrap_or(whole.time), ..whole }
    }

    pub fn reset_view(&mut self) {
        self.view = self.home();
        let View { time, distance } = self.view;
        self.cursor = Cursor { time: time.at(CURSOR_ACROSS), distance: distance.at(CURSOR_UP) };

        let far = distance.reach();
        let crossing_time = (time.to + far * self.reduction_slowness()).max(time.length());
        self.typical_velocity = far / crossing_time * TYPICAL_OVER_SLOWEST;
    }

    /// Sets or removes a key of the scene.
    pub fn set(&mut self, key: &str, value: Option<Value>) {
        let outcome = Arc::make_mut(&mut self.document).set(key, value);
        self.answers.fault = outcome.err().map(|error| error.to_string());
        self.note_change();
    }

    pub fn set_layers(&mut self, model: &Model) {
        self.set("medium.layers", Some(layers_value(model, self.units())));
    }

    /// Moves a handle of `model` to this vs (m/s) and depth (m), if that leaves it valid.
    pub fn drag_layer(&mut self, model: &Model, handle: Handle, velocity: f64, depth: f64) {
        let Some(changed) = moved(model, handle, velocity, depth) else { return };
        self.set_layers(&changed);
        // A list of layers, unlike a model's file, does not say that they are shells.
        if model.is_spherical() {
            self.set("receivers.earth", Some("sphere".into()));
        }
        if let Some(radius) = model.other_radius() {
            self.set("medium.radius", Some((radius / self.units().to_si()).into()));
        }
    }

    /// Shows the section by this method, or says why not.
    pub fn choose_method(&mut self, method: Method) {
        self.answers.notice = why_not_method(self.scene(), method);
        if self.answers.notice.is_none() {
            self.showing = Showing::Section;
            self.set("method", Some(method.name().into()));
        }
    }

    /// Goes to what the modes leave out, or says why not; or else back to the section.
    pub fn toggle_difference(&mut self) {
        if self.showing == Showing::Difference {
            self.showing = Showing::Section;
        } else if self.shows_figure() {
            self.answers.notice = Some(ONLY_SECTIONS.into());
            return;
        } else if let Some(reason) = why_no_difference(self.scene()) {
            self.answers.notice = Some(reason);
            return;
        } else {
            self.showing = Showing::Difference;
            self.overlay |= self.has_distances;
        }
        self.note_change();
    }

    fn note_change(&mut self) {
        self.revision += 1;
        self.answers.notice = None;
    }

    /// Takes another scene, with its own style and view.
    pub fn switch_to(&mut self, scene: Result<Scene>) {
        let Some(scene) = self.accept(scene) else { return };
        self.style = scene.style;
        self.showing = Showing::Section;
        self.home_times = self.home_times.filter(|_| self.record.is_some());
        self.open(scene);
        self.start_afresh();
    }

    /// Takes the same scene, read again. The style and the view stay, unless the file changed them.
    pub fn reload(&mut self, scene: Result<Scene>) {
        let Some(scene) = self.accept(scene) else { return };
        let has_moved =
            self.record.is_none() && View::of(&scene.section()) != View::of(&self.opened.section());
        if scene.style != self.opened.style {
            self.style = scene.style;
        }
        self.open(scene);
        if has_moved {
            self.start_afresh();
        }
    }

    /// Keeps the error, if a scene could not be read.
    fn accept(&mut self, scene: Result<Scene>) -> Option<Scene> {
        self.file_fault = scene.as_ref().err().map(ToString::to_string);
        scene.ok()
    }

    fn open(&mut self, scene: Scene) {
        self.document = scene.document.clone().into();
        self.opened = scene;
        if self.shows_figure() {
            self.answers.prepared = None;
            self.showing = Showing::Section;
            self.instant = None;
        }
        self.follow_record();
        self.note_change();
    }

    fn start_afresh(&mut self) {
        self.answers.prepared = None;
        self.answers.synthetic = None;
        self.answers.modes = None;
        self.answers.plotted = None;
        self.instant = None;
        self.reset_view();
    }

    pub fn set_gain(&mut self, gain: f64) {
        self.style.gain = gain.clamp(LEAST_GAIN, MOST_GAIN);
    }

    pub fn raise_gain(&mut self) {
        self.style.gain = (self.style.gain * GAIN_STEP).min(MOST_GAIN);
    }

    pub fn lower_gain(&mut self) {
        self.style.gain = (self.style.gain / GAIN_STEP).max(LEAST_GAIN);
    }

    pub fn toggle_drawing(&mut self) {
        // With no drawing, an earthquake's record has a row for each station.
        self.style.drawing = match (self.earthquake.is_some(), self.style.drawing, self.drawing()) {
            (true, None, _) | (false, _, Drawing::Density) => Some(Drawing::Wiggle),
            (_, _, Drawing::Wiggle) => Some(Drawing::Density),
            (true, Some(_), Drawing::Density) => None,
        };
    }

    pub fn toggle_normalization(&mut self) {
        self.style.normalize = match self.style.normalize {
            Normalize::Trace => Normalize::Global,
            Normalize::Global => Normalize::Trace,
        };
    }

    pub fn toggle_play(&mut self) {
        if self.shows_figure() {
            self.answers.notice = Some(ONLY_SECTIONS.into());
            return;
        }
        self.instant = if self.instant.is_some() { None } else { Some(0.0) };
        self.play_began = Instant::now();
    }

    /// Moves the instant on. It runs from the earliest true time in view to the latest, and again.
    pub fn advance_play(&mut self) {
        // True time is reduced time plus |x| times the reduction slowness.
        let View { time, distance } = self.view;
        let least_lag = distance.nearest(0.0).abs() * self.reduction_slowness();
        let most_lag = distance.reach() * self.reduction_slowness();
        let duration = time.length() + most_lag - least_lag;

        let fraction = (self.play_began.elapsed().as_secs_f64() / PLAY_SECONDS).fract();
        self.instant = Some(time.from + least_lag + fraction * duration);
    }
}
