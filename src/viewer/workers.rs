//! Hands a session's questions to the background threads, and brings their answers back.

use super::jobs::engine::{Answer, Engine, Request};
use super::jobs::inspect::{self, Focus, Inspection, Question};
use super::jobs::misfit::{self, Misfit, Probe};
use super::jobs::save::{self, Snapshot};
use super::jobs::watch::{self, Watched};
use super::jobs::worker::{Wake, Worker};
use super::options::SceneSource;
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
    inspector: Worker<Question, Inspection>,
    /// What the inspector was last asked about the present set-up.
    inspected: Option<Focus>,
    prober: Worker<Probe, Misfit>,
    saver: Worker<Snapshot, Result<String>>,
    watcher: Worker<Watched, Result<Scene>>,
}

impl Workers {
    /// Starts the threads, and the watch on the files of the session's scene.
    pub fn spawn(gpu: &Gpu, session: &Session, source: SceneSource, wake: &Wake) -> Self {
        let mut engine = Engine::new(gpu, session.record.clone());
        let watcher = Worker::spawn(wake, watch::serve);
        watcher.request(Watched { source, files: session.opened.inputs.clone() });
        Self {
            engine: Worker::spawn(wake, move |request, desk| engine.serve(&request, desk)),
            wanted: None,
            inspector: Worker::spawn(wake, inspect::serve),
            inspected: None,
            prober: Worker::spawn(wake, misfit::serve),
            saver: Worker::spawn(wake, save::serve),
            watcher,
        }
    }

    /// Asks for a new picture if anything that it depends on has changed, and says whether it did.
    pub fn request_picture(&mut self, session: &Session) -> bool {
        let wanted = Wanted { revision: session.revision(), framing: session.framing() };
        if self.wanted == Some(wanted) {
            return false;
        }
        self.wanted = Some(wanted);
        self.engine.request(Request {
            revision: wanted.revision,
            document: session.document().clone(),
            framing: wanted.framing,
        });
        true
    }

    /// Asks what the linked panels should show, if that may have changed.
    pub fn request_inspection(&mut self, session: &Session) {
        let Some(prepared) = session.prepared_for_view() else { return };
        let focus = Focus { view: session.view, cursor: session.cursor, instant: session.instant };
        if self.inspected != Some(focus) {
            self.inspected = Some(focus);
            self.inspector.request(Question { prepared: prepared.clone(), focus });
        }
    }

    pub fn save(&self, session: &Session) {
        let scene = session.scene().clone();
        self.saver.request(Snapshot { scene, framing: session.framing(), style: session.style });
    }

    pub fn stop_watching(&self) {
        self.watcher.request(Watched::default());
    }

    /// Blocks until the picture for the session's present state is final.
    pub fn wait_for_picture(&mut self, session: &mut Session) {
        let mut is_waiting = self.request_picture(session);
        while is_waiting && let Some(answer) = self.engine.wait_for_answer() {
            is_waiting = !matches!(answer, Answer::Done(_));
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
        if let Some(misfit) = self.prober.newest_answer() {
            session.answers.misfit = misfit;
        }
        if let Some(saved) = self.saver.newest_answer() {
            session.answers.notice = Some(saved.unwrap_or_else(|error| error.to_string()));
        }
        if let Some(scene) = self.watcher.newest_answer() {
            session.reload(scene);
        }
    }

    fn receive(&mut self, answer: Answer, session: &mut Session) {
        let answers = &mut session.answers;
        match answer {
            Answer::Prepared(prepared) => {
                answers.prepared = Some(prepared);
                self.inspected = None;
            }
            Answer::Record(picture) => answers.recorded = Some(picture),
            Answer::Synthetic(picture) => answers.synthetic = Some(picture),
            Answer::Done(outcome) => {
                answers.fault = outcome.err().map(|error| error.to_string());
                answers.misfit = Misfit::Pending;
                if let Some(prepared) = answers.prepared.clone() {
                    self.prober.request(Probe { prepared, view: session.view });
                }
            }
        }
    }
}
