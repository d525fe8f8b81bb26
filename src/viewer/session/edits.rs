//! Changes to the scene, which the workers must follow.

use super::{ONLY_SECTIONS, Session};
use crate::analysis::inversion::profile::Inversion;
use crate::base::error::Result;
use crate::data::model::Model;
use crate::scene::Scene;
use crate::scene::builder::layers_value;
use crate::synth::method::Method;
use crate::viewer::choices::{why_no_difference, why_not_method};
use crate::viewer::model::{Handle, moved};
use crate::viewer::prepared::Showing;
use crate::viewer::view::View;
use std::sync::Arc;
use toml_edit::Value;

impl Session {
    /// Sets or removes a key of the scene.
    pub fn set(&mut self, key: &str, value: Option<Value>) {
        let outcome = Arc::make_mut(&mut self.document).set(key, value);
        self.answers.fault = outcome.err().map(|error| error.to_string());
        self.note_change();
    }

    pub fn set_layers(&mut self, model: &Model) {
        self.set("medium.layers", Some(layers_value(model, self.units())));
    }

    /// Why layers cannot be fitted to what is open.
    pub fn why_no_fit(&self) -> Option<&'static str> {
        if self.record.is_none() || self.shows_figure() {
            Some("layers are fitted to a shot's record, and none is open")
        } else if self.scene().medium.layers().is_none() {
            Some("this scene has no layers to fit; choose one that has, such as hammer")
        } else {
            None
        }
    }

    /// Makes fitted layers the scene's, draws their synthetic over the record, and gives the
    /// result.
    pub fn take_fit(&mut self, found: Result<Inversion>) {
        let found = match found {
            Ok(found) => found,
            Err(error) => return self.answers.notice = Some(error.to_string()),
        };
        if self.why_no_fit().is_none() {
            self.set_layers(&found.model);
            self.set(
                "medium.reference_frequency",
                found.model.reference_frequency().map(Value::from),
            );
            self.choose_method(Method::Complete);
            self.overlay = self.has_distances;
        }

        let class =
            found.nehrp_class().map(|class| format!(", NEHRP class {class}")).unwrap_or_default();
        let result = format!("{}{class}; misfit {:.3}", found.headline(), found.misfit);
        self.answers.notice = Some([vec![result], found.warnings].concat().join("\n"));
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

    /// Turns the scene to the component of a shot's record, unless it names only others.
    pub(super) fn follow_record(&mut self) {
        let record = self.record.as_ref().filter(|_| !self.shows_figure());
        let Some(own) = record.and_then(|record| record.trace(0).component) else { return };
        let components = self.opened.components();
        let is_free = !components.is_empty() && !self.opened.states("receivers.component");
        let is_first = components.first() == Some(&own);
        if (is_free || components.contains(&own)) && !is_first && !own.is_geographic() {
            self.set("receivers.component", Some(own.name().into()));
        }
    }
}
