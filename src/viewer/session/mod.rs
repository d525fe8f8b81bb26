//! The state that the panels share: the scene, the view of it, and the workers' newest answers.

mod answers;
mod display;
mod edits;

use super::jobs::figure::Look;
use super::options::Fitting;
use super::prepared::{Prepared, Showing};
use super::recorded::Recorded;
use super::rows::MOST_PIXELS;
use super::view::{Cursor, Framing, Span, View};
use crate::base::units::Units;
use crate::data::gather::Gather;
use crate::data::section::Section;
use crate::figure::frame::Frame;
use crate::figure::style::{Drawing, Normalize, Style};
use crate::scene::Scene;
use crate::scene::parse::document::Document;
use crate::synth::method::Method;
use answers::Answers;
use std::sync::Arc;
use std::time::Instant;

/// The cursor starts at these fractions of the view: far out, where waves have dispersed.
const CURSOR_ACROSS: f64 = 0.55;
const CURSOR_UP: f64 = 0.8;
/// Waves are taken to be this much faster than one that only just crosses the view.
const TYPICAL_OVER_SLOWEST: f64 = 1.5;
/// A longer title is cut to this many characters.
const LONGEST_TITLE: usize = 60;
/// A picture has at least this many pixels each way, even before the first layout.
const LEAST_PIXELS: usize = 8;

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
}
