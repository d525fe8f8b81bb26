//! The models among which a site's is sought, as places in a unit cube.
//!
//! A place is the water table and Q, and then each layer's vs, its vp and its bottom. The layers
//! are built from the top down, so that each one's bounds can depend on those above, and every
//! place keeps within all that the user gave.

use super::draft::{Draft, Stratum};
use super::material::{LEAST_RATIO, Material, SOIL_Q};
use super::prior;
use crate::analysis::inversion::ground;
use crate::analysis::inversion::limits::{Bounds, Limits};
use crate::analysis::inversion::objective::Cube;
use crate::base::error::{Error, Result, refuse};
use crate::base::setting::Setting;
use crate::data::bounds::LayerBounds;
use crate::data::layer::Layer;

/// The coordinates before the layers', and those of each layer.
const SHARED: usize = 2;
const PER_LAYER: usize = 3;

/// The water table is sought from this fraction of the least depth of an interface to this multiple
/// of the greatest, where it is as good as absent.
const WATER_TABLES: (f64, f64) = (0.5, 2.0);

/// The user's bounds may squeeze a layer to this fraction of what the data resolve.
const SLIVER: f64 = 0.01;

/// How one member of an ensemble departs from the rules that the others follow.
#[derive(Clone, Default)]
pub struct Quirks {
    /// Factors on each layer's density and Q.
    pub factors: Vec<(f64, f64)>,
    /// What is taken from each residual of the prior.
    pub shifts: Vec<f64>,
}

/// What all the layerings of one inversion share.
pub struct Site {
    pub limits: Limits,
    /// One for each solid layer, or none.
    pub bounds: Vec<LayerBounds>,
    /// Whether the data depend on Q, so that it is sought unless it is given.
    pub seeks_q: bool,
}

/// The models of one number of layers.
pub struct Layering<'a> {
    site: &'a Site,
    count: usize,
    pub quirks: Quirks,
}

impl Site {
    /// # Errors
    /// If the bounds contradict each other, or allow a material that cannot exist.
    pub fn new(limits: Limits, bounds: &[LayerBounds], seeks_q: bool) -> Result<Self> {
        let mut top = (0.0, 0.0);
        for (index, layer) in bounds.iter().enumerate() {
            let at = |error: Error| error.at(format!("{}, layer {}", Setting::Bounds, index + 1));
            layer.check().map_err(at)?;
            top = possible_bottoms(layer, top, index + 1 == bounds.len()).map_err(at)?;
        }

        let mut site = Self { limits, bounds: bounds.to_vec(), seeks_q };
        let count = site.fixed_count().unwrap_or(2);
        for corner in [0.0, 1.0] {
            let layers = site.layering(count).layers(&vec![corner; SHARED + PER_LAYER * count - 1]);
            site.limits.admit(layers)?;
        }
        Ok(site)
    }

    /// The number of solid layers, if the user has set it.
    pub fn fixed_count(&self) -> Option<usize> {
        [self.bounds.len(), self.limits.options.layers].into_iter().find(|&count| count > 0)
    }

    pub fn layering(&self, count: usize) -> Layering<'_> {
        Layering { site: self, count, quirks: Quirks::default() }
    }

    /// The bounds on the water table's depth, m.
    pub fn water_tables(&self) -> Bounds {
        let Bounds { low, high } = self.limits.depths;
        Bounds::new((WATER_TABLES.0 * low, WATER_TABLES.1 * high))
    }

    /// The depth of the water table at this coordinate, m.
    pub fn water_table(&self, fraction: f64) -> f64 {
        let options = &self.limits.options;
        match options.water_table {
            Some(depth) => depth,
            None if options.poisson.is_some() || self.limits.is_planetary => f64::INFINITY,
            None if options.water_depth > 0.0 => 0.0,
            None => self.water_tables().at(fraction),
        }
    }
}

/// The least and the greatest depth that a layer's bottom can have, from those of its top.
fn possible_bottoms(layer: &LayerBounds, top: (f64, f64), is_last: bool) -> Result<(f64, f64)> {
    if is_last && layer.thickness.or(layer.bottom).is_some() {
        refuse!("the last layer is the half-space, and has no thickness; add a row for it");
    }
    let (thinnest, thickest) = layer.thickness.unwrap_or((0.0, f64::INFINITY));
    let (highest, lowest) = layer.bottom.unwrap_or((0.0, f64::INFINITY));
    let bottoms = ((top.0 + thinnest).max(highest), (top.1 + thickest).min(lowest));
    if bottoms.0 > bottoms.1 || bottoms.1 <= top.0 {
        refuse!("no depth of its bottom agrees with its thickness and the layers above");
    }
    if let (Some((least_vs, _)), Some((_, greatest_vp))) = (layer.vs, layer.vp)
        && greatest_vp < LEAST_RATIO * least_vs
    {
        refuse!("its vp must be able to reach 1.42 times its vs");
    }
    Ok(bottoms)
}

impl Layering<'_> {
    pub fn draft(&self, place: &[f64]) -> Draft {
        let mut strata: Vec<Stratum> = Vec::with_capacity(self.count);
        for (index, own) in place[SHARED..].chunks(PER_LAYER).enumerate() {
            let above = strata.last();
            let vs = self.velocities(index, above).at(own[0]);
            let bottom = own.get(2).map_or(f64::INFINITY, |&it| self.bottoms(index, above).at(it));
            strata.push(Stratum { vs, stiffness: own[1], bottom });
        }
        Draft { water_table: place[0], quality: place[1], strata }
    }

    /// The place that is nearest to a draft of as many layers.
    pub fn place(&self, draft: &Draft) -> Vec<f64> {
        let mut place = vec![draft.water_table, draft.quality];
        let mut above = None;
        for (index, &(mut stratum)) in draft.strata.iter().enumerate() {
            let velocities = self.velocities(index, above.as_ref());
            place.push(velocities.fraction(stratum.vs));
            stratum.vs = stratum.vs.max(velocities.low).min(velocities.high);
            place.push(stratum.stiffness);
            if index + 1 < self.count {
                let bottoms = self.bottoms(index, above.as_ref());
                place.push(bottoms.fraction(stratum.bottom));
                stratum.bottom = stratum.bottom.max(bottoms.low).min(bottoms.high);
            }
            above = Some(stratum);
        }
        place
    }

    fn given(&self, index: usize) -> LayerBounds {
        self.site.bounds.get(index).copied().unwrap_or_default()
    }

    fn velocities(&self, index: usize, above: Option<&Stratum>) -> Bounds {
        let limits = &self.site.limits;
        let given = self.given(index);
        let top = above.map_or(0.0, |above| above.bottom);
        let mut bounds = limits.vs_for(top, index + 1 == self.count, true).overruled(given.vs);
        if let Some((_, greatest_vp)) = given.vp {
            bounds.low = bounds.low.min(greatest_vp / LEAST_RATIO);
            bounds = bounds.up_to(greatest_vp / LEAST_RATIO);
        }
        match above {
            Some(above) if limits.options.increasing => bounds.down_to(above.vs),
            _ => bounds,
        }
    }

    fn bottoms(&self, index: usize, above: Option<&Stratum>) -> Bounds {
        let limits = &self.site.limits;
        let top = above.map_or(0.0, |above| above.bottom);
        let thinnest = limits.least_thickness(top);
        let low = limits.depths.low.max(top + thinnest);
        let high = limits.depths.high - (self.count - 2 - index) as f64 * thinnest;
        let usual = Bounds { low, high: high.max(low) };
        if self.site.bounds.is_empty() {
            return usual;
        }

        // Each deeper layer's bounds, carried up through the thicknesses between, bind this one.
        let mut allowed = (0.0, f64::INFINITY);
        for (deeper, layer) in self.site.bounds.iter().enumerate().skip(index).rev() {
            let (highest, lowest) = layer.bottom.unwrap_or((0.0, f64::INFINITY));
            let (least, most) = layer.thickness.unwrap_or((0.0, f64::INFINITY));
            let least = least.max(SLIVER * thinnest).min(most);
            let own = (highest.max(allowed.0), lowest.min(allowed.1));
            allowed = if deeper > index {
                (own.0 - most, own.1 - least)
            } else {
                (own.0.max(top + least), own.1.min(top + most).max(top + least))
            };
        }
        let given = self.given(index);
        let has_least = given.thickness.or(given.bottom).is_some_and(|(least, _)| least > 0.0);
        let least = if has_least { allowed.0 } else { allowed.0.max(low) };
        usual.overruled(Some((least.min(allowed.1), allowed.1)))
    }

    /// The solid layer of a stratum, of which this share lies under the water table.
    fn layer(&self, draft: &Draft, index: usize, wet: f64) -> Layer {
        let material = Material {
            limits: &self.site.limits,
            given: self.given(index),
            factors: self.quirks.factors.get(index).copied().unwrap_or((1.0, 1.0)),
        };
        let Stratum { vs, stiffness, bottom } = draft.strata[index];
        let thickness = if bottom.is_finite() { bottom - draft.top(index) } else { 0.0 };
        let soil_q = self.site.seeks_q.then(|| SOIL_Q.at(draft.quality));
        Layer { thickness, ..material.layer(vs, stiffness, wet, soil_q) }
    }

    /// The one or two layers of a stratum.
    ///
    /// A water table that is sought only blends the dry and the wet ground of its layer, which is
    /// smooth; the search moves an interface to it if the data need one. One that is given parts
    /// its layer, unless it is too near an interface to tell from that.
    fn parts(&self, draft: &Draft, index: usize) -> [Option<Layer>; 2] {
        let limits = &self.site.limits;
        let water_table = self.site.water_table(draft.water_table);
        let top = draft.top(index);
        let bottom = draft.strata[index].bottom;
        if limits.options.water_table.is_none() {
            // Waves reach about as far into the half-space as it lies deep.
            let span = if bottom.is_finite() { bottom - top } else { top.max(limits.depths.low) };
            let wet = ((top + span - water_table) / span).clamp(0.0, 1.0);
            return [Some(self.layer(draft, index, wet)), None];
        }

        let above = water_table - top;
        let below = bottom - water_table;
        if !water_table.is_finite() || above.min(below) < limits.least_thickness(top) {
            return [Some(self.layer(draft, index, f64::from(below > above))), None];
        }
        let dry = Layer { thickness: above, ..self.layer(draft, index, 0.0) };
        let thickness = if below.is_finite() { below } else { 0.0 };
        [Some(dry), Some(Layer { thickness, ..self.layer(draft, index, 1.0) })]
    }
}

impl Cube for Layering<'_> {
    fn limits(&self) -> &Limits {
        &self.site.limits
    }

    fn layers(&self, place: &[f64]) -> Vec<Layer> {
        let draft = self.draft(place);
        let solids = (0..self.count).flat_map(|index| self.parts(&draft, index)).flatten();
        self.site.limits.water().into_iter().chain(solids).collect()
    }

    fn prior(&self, place: &[f64], layers: &[Layer]) -> Vec<f64> {
        let limits = &self.site.limits;
        let mut solids = layers[usize::from(limits.water().is_some())..].to_vec();
        if solids.len() > self.count {
            let draft = self.draft(place);
            solids = (0..self.count).map(|index| self.layer(&draft, index, 0.0)).collect();
        }
        let mut residuals = if limits.is_planetary {
            ground::prior(&solids, limits.options.poisson.is_some())
        } else {
            let stiffnesses = place[SHARED + 1..].iter().copied().step_by(PER_LAYER);
            prior::residuals(&solids, limits.depths.low, stiffnesses, SOIL_Q.at(place[1]))
        };
        for (residual, shift) in residuals.iter_mut().zip(&self.quirks.shifts) {
            *residual -= shift;
        }
        residuals
    }

    fn free_velocities(&self, place: &[f64]) -> Vec<(usize, f64)> {
        let options = &self.site.limits.options;
        let is_free = |&(index, fraction): &(usize, f64)| {
            let is_fixed =
                self.given(index).vs.or(options.vs).is_some_and(|(low, high)| low == high);
            let equals_that_above = options.increasing && index > 0 && fraction == 0.0;
            !is_fixed && !equals_that_above
        };
        place[SHARED..].iter().copied().step_by(PER_LAYER).enumerate().filter(is_free).collect()
    }
}
