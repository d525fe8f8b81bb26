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

    /// Drops all components but the one of this letter, or else the first.
    pub(crate) fn keep_component(&mut self, letter: Option<char>) {
        let Medium::Layers(layers) = &mut self.medium else { return };
        let named = layers.components.iter().find(|each| Some(each.letter()) == letter);
        let kept = *named.unwrap_or(&layers.components[0]);
        layers.components = vec![kept];
        layers.survey.direction = kept.direction();
    }
}
