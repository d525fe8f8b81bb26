//! Models of whole planets, which are cut above the core and flattened.

use super::rows::Located;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::base::units::{EARTH_RADIUS, Units};
use crate::data::model::{DEEPEST, Model};
use crate::formats::table::TableReader;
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
/// Two radii this close, relative, are one body's: its polar, mean or equatorial one.
const SAME_BODY: f64 = 3e-3;
/// Nodes on a sphere that end above this depth are plainly the top of a body. m.
const SHALLOWEST_CENTRE: f64 = 1000e3;

/// What a format, or its reader, says of the ground's curvature.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Flat,
    Sphere,
    /// A sphere of this radius, m.
    Planet(f64),
    /// A sphere if it has a core or reaches the centre.
    Unsaid,
}

impl Shape {
    /// This, unless the reader was given a radius.
    pub fn or_given(self, reader: &TableReader) -> Self {
        reader.radius.map_or(self, Self::Planet)
    }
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
    let is_top = |[upper, lower]: [&Located; 2]| !upper.layer.is_fluid() && lower.layer.is_fluid();
    let fluids = (1..rows.len()).filter(|&row| is_top([&rows[row - 1], &rows[row]]));
    let (first_fluid, depth) =
        fluids.map(|row| (row, top(rows, row))).find(|&(_, depth)| depth >= SHALLOWEST_CORE)?;
    rows.truncate(first_fluid);
    Some(depth)
}

/// The last layer above a core becomes the half-space.
pub fn cut_layers(layers: &mut Vec<Located>) -> Body {
    let top = |layers: &[Located], row| layers[..row].iter().map(|row| row.layer.thickness).sum();
    Body { core: cut_core(layers, top), ..Body::default() }
}

impl Body {
    /// The radius of the sphere that the model is on, if it is on one. m.
    pub fn radius(&self, shape: Shape) -> Option<f64> {
        let other = self.own_radius().filter(|&radius| !is_same_body(radius, EARTH_RADIUS));
        let is_whole = self.core.is_some()
            || other.is_some()
            || self.deepest.is_some_and(|deepest| deepest > DEEPEST);
        match shape {
            Shape::Planet(radius) => Some(radius),
            Shape::Flat => None,
            Shape::Unsaid if !is_whole => None,
            Shape::Sphere | Shape::Unsaid => Some(other.unwrap_or(EARTH_RADIUS)),
        }
    }

    /// The `model` of this body, on a sphere if it should be.
    pub fn shaped(&self, model: Model, shape: Shape, warnings: &mut Vec<String>) -> Result<Model> {
        let Some(radius) = self.radius(shape) else { return Ok(model) };
        if let Some(deepest) = self.deepest.filter(|&depth| depth > radius * (1.0 + SAME_BODY)) {
            refuse!(
                "its nodes go down to {}, which is past the centre of a sphere whose radius is \
                 {}; give the right one as {}, or check the units",
                in_km(deepest),
                in_km(radius),
                Setting::Radius
            );
        }
        warnings.extend(self.doubt(shape));
        model.on_planet(radius)
    }

    /// The radius that the file shows, m. Nodes go on through a core to the centre, but a model of
    /// the Earth may end anywhere.
    fn own_radius(&self) -> Option<f64> {
        let is_centre = |&deepest: &f64| {
            is_known(deepest) || self.other_core().is_some_and(|core| deepest > core)
        };
        self.radius.or(self.deepest.filter(is_centre))
    }

    /// The depth of a core that is not where the Earth's is, m.
    fn other_core(&self) -> Option<f64> {
        self.core.filter(|core| !EARTHS_CORE.contains(core))
    }

    /// A warning, if the radius may not be the body's.
    fn doubt(&self, shape: Shape) -> Option<String> {
        let remedy = Setting::Radius;
        let own = self.own_radius();
        if let Shape::Planet(given) = shape {
            let own = own.filter(|&own| !is_same_body(own, given))?;
            let [own, given] = [own, given].map(in_km);
            return Some(format!("its own radius seems to be {own}, but {given} is used as given"));
        }
        if let Some(own) = own {
            let is_sure = self.radius.is_some() || is_known(own) || is_same_body(own, EARTH_RADIUS);
            return (!is_sure).then(|| {
                let own = in_km(own);
                format!("its last node, at {own}, is taken as the centre; {remedy} says otherwise")
            });
        }

        let sign = match (self.other_core(), self.deepest) {
            (Some(core), _) => format!("its core begins at {}, unlike the Earth's", in_km(core)),
            (None, Some(end)) if self.may_end_at_a_centre(end) => {
                format!("it ends at {}", in_km(end))
            }
            _ => return None,
        };
        Some(format!("{sign}, but the Earth's radius is used; {remedy} gives another body's"))
    }

    fn may_end_at_a_centre(&self, end: f64) -> bool {
        let is_earths = self.core.is_some() || EARTHS_CORE.contains(&end) || end > DEEPEST;
        !is_earths && end > SHALLOWEST_CENTRE
    }
}

fn is_known(radius: f64) -> bool {
    OTHER_RADII.iter().any(|known| (known - radius).abs() < RADIUS_TOLERANCE)
}

fn is_same_body(one: f64, other: f64) -> bool {
    (one / other - 1.0).abs() < SAME_BODY
}

fn in_km(metres: f64) -> String {
    Units::Kilometres.show_length(metres)
}
