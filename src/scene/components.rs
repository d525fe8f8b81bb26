//! The components that a scene's receivers record.

use super::Scene;
use crate::data::motion::Component;
use crate::medium::Medium;

impl Scene {
    /// The components of each receiver. A scalar has none, nor has any medium but layers.
    pub(crate) fn components(&self) -> &[Component] {
        let layers = self.medium.layers().filter(|layers| !layers.survey.quantity.is_scalar());
        layers.map_or(&[], |layers| &layers.components)
    }

    /// How many traces each receiver has.
    pub(crate) fn traces_per_receiver(&self) -> usize {
        self.components().len().max(1)
    }

    /// Whether its text has this dotted key, and does not leave it to the default.
    pub(crate) fn states(&self, key: &str) -> bool {
        self.document.get(key).is_some()
    }

    /// Makes these its components, if it has any and they are not none.
    pub(crate) fn set_components(&mut self, components: &[Component]) {
        let Medium::Layers(layers) = &mut self.medium else { return };
        if let Some(first) = components.first().filter(|_| !layers.survey.quantity.is_scalar()) {
            layers.components = components.into();
            layers.survey.direction = first.direction();
        }
    }
}
