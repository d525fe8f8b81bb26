//! Hands a session's questions to the background threads, and brings their answers back.

use super::jobs::accuracy::{self, Finding, Probe, Refinement};
use super::jobs::easel::Easel;
use super::jobs::engine::{Answer, Engine, Request};
use super::jobs::figure::{self, Look, Order, Plotted};
use super::jobs::inspect::{Focus, Inspection, Inspector, Question};
use super::jobs::modes::{self, Modes, Search};
use super::jobs::save::{self, Snapshot};
use super::jobs::watch::{self, Watched};
use super::jobs::worker::{Wake, Worker};
use super::options::SceneSource;
use super::prepared::Showing;
use super::session::Session;
use super::view::Framing;
use crate::base::error::Result;
use crate::base::gpu::Gpu;
use crate::scene::Scene;

/// What tells one request for a picture from another.
#[derive(Clone, Copy, PartialEq)]
struct Wanted {
    revision: u64,
    framing: Framing,
}

pub struct Workers {
    engine: Worker<Request, Answer>,
    /// What the engine was last asked for.
    wanted: Option<Wanted>,
    /// How many pictures have been asked for. What is found about an earlier one is dropped.
    serial: u64,
    /// A finer table, for the next request to bring to the engine.
    refinement: Option<Refinement>,
    inspector: Worker<Question, Inspection>,
    /// What the inspector was last asked about the present set-up.
    inspected: Option<Focus>,
    prober: Worker<Option<Probe>, (u64, Finding)>,
    finder: Worker<Option<Search>, (u64, Modes)>,
    /// Whether the panels still wait for the modes of the present set-up.
    lacks_modes: bool,
    plotter: Worker<Option<Order>, (u64, Result<Plotted>)>,
    /// What the plotter was last asked for, with the revision; and how many orders it has had.
    ordered: Option<(u64, Look)>,
    orders: u64,
    saver: Worker<Snapshot, Result<String>>,
    watcher: Worker<Watched, Result<Scene>>,
}

impl Workers {
    /// Starts the threads, and the watch on the files of the session's scene.
    pub fn spawn(gpu: &Gpu, session: &Session, source: SceneSource, wake: &Wake) -> Self {
        let mut inspector = Inspector::default();
        let watcher = Worker::spawn(wake, watch::serve);
        watcher.request(Watched { source, files: session.opened.inputs.clone() });
        Self {
            engine: spawn_engine(Easel::new(gpu), session, wake),
            wanted: None,
            serial: 0,
            refinement: None,
            inspector: Worker::spawn(wake, move |question, desk| inspector.serve(&question, desk)),
            inspected: None,
            prober: Worker::spawn(wake, accuracy::serve),
            finder: Worker::spawn(wake, modes::serve),
            lacks_modes: false,
            plotter: Worker::spawn(wake, figure::serve),
            ordered: None,
            orders: 0,
            saver: Worker::spawn(wake, save::serve),
            watcher,
        }
    }

    /// Ends the one job that holds the device.
    pub fn stop_engine(&mut self) {
        self.engine.stop();
    }

    /// Starts it on another device, where the next request sets the scene up and paints it again.
    pub fn restart_engine(&mut self, gpu: &Gpu, session: &Session, wake: &Wake) {
        self.engine = spawn_engine(Easel::after_failure(gpu), session, wake);
        self.wanted = None;
    }

    /// Asks for a new picture if anything that it depends on has changed, and says whether it did.
    pub fn request_picture(&mut self, session: &mut Session) -> bool {
        let is_ordered = self.request_figure(session);
        if session.shows_figure() {
            self.wanted = None;
            return is_ordered;
        }

        let wanted = Wanted { revision: session.revision(), framing: session.framing() };
        if self.wanted == Some(wanted) && self.refinement.is_none() {
            return false;
        }
        self.wanted = Some(wanted);
        self.serial += 1;
        session.answers.accuracy = None;

        // The picture comes first.
        self.prober.request(None);
        self.finder.request(None);
        self.engine.request(Request {
            serial: self.serial,
            revision: wanted.revision,
            document: session.document().clone(),
            showing: session.showing(),
            framing: wanted.framing,
            refinement: self.refinement.take(),
        });
        true
    }

    /// The same for the figure, or if a section is on show, for its record's fit.
    fn request_figure(&mut self, session: &mut Session) -> bool {
        let is_drawn = session.shows_figure();
        let Framing { width, height, .. } = session.framing();
        let look = session.look(if is_drawn { [width, height] } else { [0, 0] });
        let is_wanted = is_drawn || (session.record.is_some() && session.overlay);
        let wanted = is_wanted.then_some((session.revision(), look));
        if self.ordered == wanted {
            return false;
        }
        self.ordered = wanted;
        self.orders += 1;
        session.answers.is_plotting = is_wanted;
        self.plotter.request(is_wanted.then(|| Order {
            serial: self.orders,
            document: session.document().clone(),
            record: session.record.clone(),
            look,
            is_drawn,
        }));
        is_wanted
    }

    /// Asks what the linked panels should show, if that may have changed.
    pub fn request_inspection(&mut self, session: &Session) {
        let Some(prepared) = session.prepared_for_view() else { return };
        let focus = Focus { view: session.view, cursor: session.cursor, instant: session.instant };
        if self.inspected != Some(focus) {
            self.inspected = Some(focus);
            let modes = session.answers.modes.clone().and_then(std::result::Result::ok);
            self.inspector.request(Question { prepared: prepared.clone(), modes, focus });
        }
    }

    pub fn save(&self, session: &mut Session) {
        if session.showing() == Showing::Difference {
            let reason = "no scene renders a difference, so it cannot be saved; press o to go back";
            session.answers.notice = Some(reason.into());
            return;
        }
        let scene = session.scene().clone();
        let style = session.style;
        let figure =
            session.shows_figure().then(|| (session.look(style.size), session.record.clone()));
        self.saver.request(Snapshot { scene, framing: session.framing(), style, figure });
    }

    pub fn stop_watching(&self) {
        self.watcher.request(Watched::default());
    }

    /// Blocks until the picture for the session's present state is final.
    pub fn wait_for_picture(&mut self, session: &mut Session) {
        let mut is_waiting = self.request_picture(session);
        if session.shows_figure() {
            while session.answers.is_plotting
                && let Some(answer) = self.plotter.wait_for_answer()
            {
                self.receive_figure(answer, session);
            }
            return;
        }
        while is_waiting && let Some(answer) = self.engine.wait_for_answer() {
            is_waiting = !matches!(answer, Answer::Done(serial, _) if serial == self.serial);
            self.receive(answer, session);
        }
    }

    /// Takes whatever has been answered, without waiting.
    pub fn collect_answers(&mut self, session: &mut Session) {
        while let Some(answer) = self.engine.next_answer() {
            self.receive(answer, session);
        }
        if let Some(inspection) = self.inspector.newest_answer() {
            session.answers.inspection = inspection;
        }
        while let Some((serial, finding)) = self.prober.next_answer() {
            match finding {
                _ if serial != self.serial => {}
                Finding::Accuracy(accuracy) => session.answers.accuracy = Some(accuracy),
                Finding::Refinement(refinement) => self.refinement = Some(refinement),
            }
        }
        if let Some((serial, modes)) = self.finder.newest_answer()
            && serial == self.serial
        {
            session.answers.modes = Some(modes);
            self.lacks_modes = false;
            self.inspected = None;
        }
        if let Some(answer) = self.plotter.newest_answer() {
            self.receive_figure(answer, session);
        }
        if let Some(saved) = self.saver.newest_answer() {
            session.answers.notice = Some(saved.unwrap_or_else(|error| error.to_string()));
        }
        if let Some(scene) = self.watcher.newest_answer() {
            session.reload(scene);
        }
    }

    fn receive_figure(&self, (serial, outcome): (u64, Result<Plotted>), session: &mut Session) {
        let shows_figure = session.shows_figure();
        let answers = &mut session.answers;
        answers.is_plotting &= serial != self.orders;
        let fault = outcome.as_ref().err().map(ToString::to_string);
        if shows_figure {
            // After a fault, the last good figure stays.
            answers.plotted = outcome.ok().or(answers.plotted.take());
            answers.fault = fault;
        } else {
            answers.plotted = outcome.ok();
            answers.fit_fault = fault;
        }
    }

    fn receive(&mut self, answer: Answer, session: &mut Session) {
        // The scene's file may have gained stations since the section was asked for.
        if session.shows_figure() {
            return;
        }
        let answers = &mut session.answers;
        match answer {
            Answer::Prepared(prepared) => {
                self.lacks_modes = prepared.sum().is_none();
                if let Some(sum) = prepared.sum() {
                    answers.modes = Some(Ok(sum.wavefield.clone()));
                }
                answers.prepared = Some(prepared);
                self.inspected = None;
            }
            Answer::Record(picture) => answers.recorded = Some(picture),
            Answer::Synthetic(picture) => answers.synthetic = Some(picture),
            Answer::Done(serial, outcome) => {
                answers.fault = outcome.err().map(|error| error.to_string());
                if serial == self.serial {
                    self.follow_picture(session);
                }
            }
        }
    }

    /// Starts the work that waits for the final picture.
    fn follow_picture(&self, session: &Session) {
        let Some(prepared) = session.answers.prepared.clone() else { return };
        let serial = self.serial;
        if self.lacks_modes {
            self.finder.request(Some(Search { serial, prepared: prepared.clone() }));
        }

        let Framing { view, height, .. } = session.framing();
        if prepared.covers(view) {
            let picture = session.answers.synthetic.as_ref().filter(|own| own.view == view);
            let mut distances =
                picture.map_or_else(|| view.rows(height), |own| own.rows.distances.clone());
            distances.retain(|&distance| view.distance.contains(distance));
            self.prober.request(Some(Probe { serial, prepared, view, distances }));
        }
    }
}

fn spawn_engine(easel: Easel, session: &Session, wake: &Wake) -> Worker<Request, Answer> {
    let mut engine = Engine::new(easel, session.record.clone());
    Worker::spawn(wake, move |request, desk| engine.serve(&request, desk))
}
