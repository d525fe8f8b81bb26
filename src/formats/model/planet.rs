//! Models of whole planets, which are cut above the core and flattened.

use super::rows::Located;
use crate::base::error::Result;
use crate::base::units::{EARTH_RADIUS, Units};
use crate::data::model::{DEEPEST, Model};
use crate::formats::table::agree;
use std::ops::RangeInclusive;

/// A fluid under a solid is a core from this depth on. Above it, it is water under ice or the like,
/// which surface waves feel. m.
const SHALLOWEST_CORE: f64 = 300e3;
/// Where models of the Earth put the top of its core, m.
const EARTHS_CORE: RangeInclusive<f64> = 2850e3..=2930e3;
/// The radii of the Moon, Mercury, Mars and Venus, m.
const OTHER_RADII: [f64; 4] = [1737e3, 2440e3, 3389.5e3, 6052e3];
/// A model that ends within this of such a radius is of that body, m.
const RADIUS_TOLERANCE: f64 = 3e3;

/// What a format says of the ground's curvature.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Flat,
    Sphere,
    /// A sphere if it has a core or reaches the centre.
    Unsaid,
}

/// What a model showed before it was cut.
#[derive(Default)]
pub struct Body {
    /// The depth of the core's top, m.
    pub core: Option<f64>,
    /// That of its last node, m.
    pub deepest: Option<f64>,
    /// m, if the file states it.
    pub radius: Option<f64>,
}

/// Cuts the rows above any core, and gives its depth. `top` gives that of a row.
pub fn cut_core(rows: &mut Vec<Located>, top: impl Fn(&[Located], usize) -> f64) -> Option<f64> {
    let is_top = |[upper, lower]: &[Located; 2]| !upper.layer.is_fluid() && lower.layer.is_fluid();
    let first_fluid = rows.array_windows().position(is_top)? + 1;
    let depth = top(rows, first_fluid);
    (depth >= SHALLOWEST_CORE).then(|| {
        rows.truncate(first_fluid);
        depth
    })
}

/// The last layer above a core becomes the half-space.
pub fn cut_layers(layers: &mut Vec<Located>) -> Body {
    let top = |layers: &[Located], row| layers[..row].iter().map(|row| row.layer.thickness).sum();
    Body { core: cut_core(layers, top), ..Body::default() }
}

impl Body {
    /// The `model` of this body, on a sphere if it should be.
    pub fn shaped(&self, model: Model, shape: Shape, warnings: &mut Vec<String>) -> Result<Model> {
        let is_whole = self.core.is_some()
            || self.other_radius().is_some()
            || self.deepest.is_some_and(|deepest| deepest > DEEPEST);
        if shape == Shape::Flat || (shape == Shape::Unsaid && !is_whole) {
            return Ok(model);
        }

        if let Some(sign) = self.sign_of_other_planet() {
            warnings.push(format!(
                "{sign}, so it is not the Earth; it is flattened with the Earth's radius all the \
                 same, which makes the velocities of long waves wrong"
            ));
        }
        model.on_sphere()
    }

    fn other_radius(&self) -> Option<f64> {
        let is_known = |deepest: &f64| {
            OTHER_RADII.iter().any(|radius| (radius - deepest).abs() < RADIUS_TOLERANCE)
        };
        self.radius.or(self.deepest.filter(is_known)).filter(|&it| !agree(it, EARTH_RADIUS))
    }

    fn sign_of_other_planet(&self) -> Option<String> {
        let in_km = |metres| Units::Kilometres.show_length(metres);
        if let Some(radius) = self.other_radius() {
            return Some(format!("its radius is {}", in_km(radius)));
        }
        let core = self.core.filter(|core| !EARTHS_CORE.contains(core))?;
        Some(format!("its core begins at {}", in_km(core)))
    }
}
