//! Why a method, a component or a quantity cannot serve the scene as it stands.

use crate::data::motion::{Component, Quantity};
use crate::scene::Scene;
use crate::synth::method::Method;

/// Each of N and E is two sums of modes, and the GPU paints one.
pub const NEEDS_COMPLETE: &str =
    "the window shows N and E only by method = \"complete\"; choose that, or z, r or t";

pub fn why_not_method(scene: &Scene, method: Method) -> Option<String> {
    if method == Method::Complete {
        // The library's own reasons: the medium is not layers, or the waves circle the globe.
        let at_source = scene.geometry.with_distances(&[0.0]);
        return scene.problem(&at_source).err().map(|error| error.to_string());
    }
    match scene.failing_of_modes() {
        Some(_) if method == Method::Auto => None,
        Some(failing) => Some(format!("{} is a sum of modes, which {failing}", method.name())),
        None => {
            let is_geographic = scene.components().first()?.is_geographic();
            (is_geographic && scene.stations.is_empty()).then(|| NEEDS_COMPLETE.into())
        }
    }
}

pub fn why_no_difference(scene: &Scene) -> Option<String> {
    let lead = "what the modes leave out cannot be shown";
    if scene.medium.layers().is_none() {
        return Some(format!("{lead}: only layers have a complete wavefield to compare them with"));
    }
    match scene.failing_of_modes() {
        Some(failing) => Some(format!("{lead}: a sum of modes {failing}")),
        None => why_not_method(scene, Method::Complete),
    }
}

pub fn why_not_component(scene: &Scene, component: Component) -> Option<String> {
    let quantity = scene.medium.layers()?.survey.quantity;
    if quantity.is_scalar() {
        return Some(format!("{} has no components", quantity.words()));
    }
    let is_one_sum = !scene.is_complete() && scene.stations.is_empty();
    (component.is_geographic() && is_one_sum).then(|| NEEDS_COMPLETE.into())
}

pub fn why_not_quantity(scene: &Scene, quantity: Quantity) -> Option<String> {
    let model = &scene.medium.layers()?.model;
    if quantity == Quantity::Pressure && model.fluids().next().is_none() {
        return Some("pressure is recorded in a fluid, and no layer has vs = 0".into());
    }
    let is_summed = !matches!(scene.method, Method::Auto | Method::Complete);
    (quantity.is_scalar() && is_summed).then(|| {
        format!("a sum of modes does not give {}; choose complete or auto first", quantity.words())
    })
}
