//! The keys of `[receivers]` that say what is recorded: the quantity and its components.

use super::context::Context;
use super::keys::{GREATEST, Key, Keys};
use crate::base::error::Result;
use crate::data::model::Model;
use crate::data::motion::{Component, Quantity};
use crate::medium::layers::Layers;

/// Gives layers their quantity, gauge length and components. The receivers' depth is already set.
pub fn read(receivers: &Keys<'_>, layers: &mut Layers, context: &mut Context) -> Result<()> {
    let quantity_key = receivers.get("quantity");
    let quantity = quantity_key.or(layers.survey.quantity, |key| key.choice(&Quantity::NAMES))?;
    // If the quantity was overridden, the file's keys for the old one are let be.
    let is_left_over = |key: &Key<'_>| quantity_key.is_overridden() && !key.is_overridden();

    let component_key = receivers.get("component");
    let mut components = component_key.or(layers.components.clone(), components)?;
    if quantity.is_scalar() {
        if components.len() > 1 && !is_left_over(&component_key) {
            return Err(component_key.fault(format!(
                "{} has no components, only one trace for each receiver; delete this key",
                quantity.words()
            )));
        }
        // A fibre lies along the line. Pressure, like Z, is the same on both sides of the source.
        let is_along_line = quantity == Quantity::StrainRate;
        components = vec![if is_along_line { Component::R } else { Component::Z }];
    }

    let gauge_key = receivers.get("gauge_length");
    if quantity == Quantity::StrainRate {
        let length = gauge_key.or(0.0, |key| key.within(0.0..=GREATEST))?;
        layers.survey.gauge_length = length * context.units.to_si();
    } else if gauge_key.is_present() && !is_left_over(&gauge_key) {
        return Err(
            gauge_key.fault("this key needs quantity = \"strain_rate\"; set that, or delete it")
        );
    }
    if quantity == Quantity::Pressure {
        check_in_fluid(&quantity_key, &layers.model, layers.survey.receiver_depth, context)?;
    }

    layers.survey.quantity = quantity;
    layers.survey.direction = components[0].direction();
    layers.components = components;
    Ok(())
}

/// One letter or several, each at most once.
fn components(key: &Key<'_>) -> Result<Vec<Component>> {
    let expected =
        "one of \"z\", \"r\", \"t\", \"n\", \"e\", or several with no repeats, as \"zrt\"";
    key.read(expected, |value| {
        let mut components = Vec::new();
        for letter in value.as_str()?.trim().chars() {
            let component = Component::from_letter(letter.to_ascii_uppercase())?;
            if components.contains(&component) {
                return None;
            }
            components.push(component);
        }
        (!components.is_empty()).then_some(components)
    })
}

/// Refuses pressure at a `depth` (m) that touches no fluid.
fn check_in_fluid(key: &Key<'_>, model: &Model, depth: f64, context: &mut Context) -> Result<()> {
    if model.touches_fluid(depth) {
        if depth == 0.0 {
            let warning = "the pressure is zero at a fluid's free surface; give receivers.depth";
            context.warnings.push(warning.into());
        }
        return Ok(());
    }

    let show = |metres| context.units.show_length(metres);
    let remedy = match model.fluids().next() {
        Some((top, bottom)) => {
            format!("set receivers.depth from {} to {}", show(top), show(bottom))
        }
        None => "add a layer with vs = 0, or record another quantity".into(),
    };
    Err(key.fault(format!(
        "pressure is recorded in a fluid, and the receivers are in a solid, {} deep; {remedy}",
        show(depth)
    )))
}
