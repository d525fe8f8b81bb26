//! Guesses at a site's layers, and changes to them that a descent would never make.

use super::draft::{Draft, Stratum};
use super::layering::Site;
use super::material::{DRY_RATIOS, SOIL_Q};
use super::prior::{STIFFENING, USUAL_Q, USUAL_STIFFNESS};
use crate::analysis::inversion::limits::Bounds;
use crate::base::numeric::normal;
use crate::data::curve::CurvePoint;
use crate::data::layer::Layer;
use crate::data::model::Model;
use rand::RngExt;
use rand_pcg::Pcg64;
use std::ops::Range;

/// The rule of thumb: vs at a depth is this multiple of the velocity of a wave this many times as
/// long.
const VS_OVER_VELOCITY: f64 = 1.08;
const WAVELENGTH_OVER_DEPTH: f64 = 2.7;
/// A guess scatters round that rule by a deviation in ln vs that is drawn from this range.
const SCATTER: Range<f64> = 0.03..0.3;
/// The rule fails over bedrock and under a stiff top. These are the chance of each in a guess, and
/// the factor on vs.
const ROCK: (f64, Bounds) = (0.3, Bounds::new((1.8, 10.0)));
const STIFF_TOP: (f64, Bounds) = (0.25, Bounds::new((1.2, 2.5)));

/// Rock that is put under a model lies below this fraction of the greatest depth, and the water
/// table within this range of its own depth: in the soil, or as good as absent.
const SHALLOWEST_ROCK: f64 = 0.05;
const WATER_OVER_ROCK: Range<f64> = 0.05..1.5;

/// A changed layer's ln vs moves with this deviation,
const JOLT: f64 = 0.3;
/// and the two parts of a split one with this.
const PARTING: f64 = 0.08;
/// Layers whose ln vs differs by less than this are as good as one.
const ALIKE: f64 = 0.04;
/// A layer is split within this part of it, in the logarithm of depth.
const MIDDLE: Range<f64> = 0.3..0.7;
/// A layer is thick if its bottom is this many times as deep as its top.
const THICK: f64 = 2.0;

/// A random model of `count` layers, whose waves are roughly those of the `ridges`.
pub fn guess(site: &Site, ridges: &[CurvePoint], count: usize, random: &mut Pcg64) -> Draft {
    // One interface falls in each of as many equal parts of the bounds.
    let depth = |part: usize| (part as f64 + random.random::<f64>()) / (count - 1) as f64;
    let mut bottoms: Vec<f64> =
        (0..count - 1).map(depth).map(|it| site.limits.depths.at(it)).collect();
    bottoms.push(f64::INFINITY);

    let scatter = random.random_range(SCATTER);
    let mut top: f64 = 0.0;
    let mut strata = Vec::with_capacity(count);
    for bottom in bottoms {
        let middle = top.midpoint(bottom.min(THICK * top.max(site.limits.depths.low)));
        let vs = rule_of_thumb(ridges, middle) * (scatter * normal(random)).exp();
        strata.push(Stratum { vs, stiffness: USUAL_STIFFNESS, bottom });
        top = bottom;
    }

    if count > 1 && random.random_bool(ROCK.0) {
        let first = random.random_range(count / 2..count);
        let vs = strata[first - 1].vs * ROCK.1.at(random.random());
        strata[first..].iter_mut().for_each(|stratum| stratum.vs = vs);
    }
    if count > 1 && random.random_bool(STIFF_TOP.0) {
        let under = random.random_range(1..count.min(3));
        let vs = strata[under].vs * STIFF_TOP.1.at(random.random());
        strata[..under].iter_mut().for_each(|stratum| stratum.vs = vs);
    }
    Draft { water_table: random.random(), quality: SOIL_Q.fraction(USUAL_Q), strata }
}

/// The draft that is nearest to a model.
pub fn like(site: &Site, model: &Model) -> Draft {
    let solids = model.layers().iter().zip(model.tops()).filter(|(layer, _)| !layer.is_fluid());
    let solids = solids.map(|(layer, top)| (layer, top - model.water_depth()));
    let stratum = |(layer, top): (&Layer, f64)| {
        let bottom = if layer.thickness > 0.0 { top + layer.thickness } else { f64::INFINITY };
        Stratum { vs: layer.vs, stiffness: USUAL_STIFFNESS, bottom }
    };
    let saturated = solids.clone().find(|(layer, _)| layer.vp > DRY_RATIOS.high * layer.vs);
    Draft {
        water_table: saturated
            .map_or(1.0, |(_, top)| site.water_tables().fraction(top.max(f64::MIN_POSITIVE))),
        quality: SOIL_Q.fraction(USUAL_Q),
        strata: solids.map(stratum).collect(),
    }
}

/// vs at a depth, m/s. Below the longest wave, soil stiffens as it usually does.
fn rule_of_thumb(ridges: &[CurvePoint], depth: f64) -> f64 {
    let ratio =
        |point: &CurvePoint| WAVELENGTH_OVER_DEPTH * depth * point.frequency / point.velocity;
    let nearest = ridges.iter().min_by(|a, b| ratio(a).ln().abs().total_cmp(&ratio(b).ln().abs()));
    nearest
        .map_or(f64::NAN, |it| VS_OVER_VELOCITY * it.velocity * ratio(it).max(1.0).powf(STIFFENING))
}

impl Draft {
    /// The depths (m) between which a layer may be split.
    fn span(&self, site: &Site, index: usize) -> Bounds {
        let Bounds { low, high } = site.limits.depths;
        let top = index.checked_sub(1).map_or(low, |above| self.strata[above].bottom);
        Bounds::new((top, self.strata[index].bottom.min(high).max(top)))
    }

    /// Parts a layer in two alike.
    fn split(&mut self, site: &Site, index: usize, random: &mut Pcg64) {
        let bottom = self.span(site, index).at(random.random_range(MIDDLE));
        self.strata.insert(index, Stratum { bottom, ..self.strata[index] });
    }

    /// Joins a layer to the next, and keeps the time that an S wave takes through both.
    fn merge(&mut self, index: usize) {
        let top = self.top(index);
        let upper = self.strata.remove(index);
        let lower = &mut self.strata[index];
        let share = (upper.bottom - top) / (lower.bottom - top);
        lower.vs = (share / upper.vs + (1.0 - share) / lower.vs).recip();
    }

    /// Joins the layers that are most alike, until there are `count`, or with none until all
    /// differ.
    pub fn simplify(&mut self, count: Option<usize>) {
        while self.strata.len() > count.unwrap_or(2) {
            let steps =
                self.strata.array_windows().map(|[upper, lower]| (lower.vs / upper.vs).ln().abs());
            let least = steps.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
            let Some((index, _)) = least.filter(|&(_, step)| count.is_some() || step < ALIKE)
            else {
                break;
            };
            self.merge(index);
        }
    }

    /// The same ground down to a random depth, with rock and a water table of its own, and a number
    /// of layers within `counts`.
    pub fn on_rock(&self, site: &Site, counts: &Range<usize>, random: &mut Pcg64) -> Self {
        let Bounds { low, high } = site.limits.depths;
        let top = Bounds::new((low.max(SHALLOWEST_ROCK * high), high)).at(random.random());
        let mut draft = self.clone();
        draft.water_table =
            site.water_tables().fraction(top * random.random_range(WATER_OVER_ROCK));

        // What the draft has in the place of rock is left out, and the soil goes on down instead.
        let is_soil =
            |[upper, lower]: &[Stratum; 2]| upper.bottom < top && lower.vs < ROCK.1.low * upper.vs;
        let last = self.strata.array_windows().take_while(|pair| is_soil(pair)).count();
        draft.strata.truncate(last + 1);
        draft.strata[last].bottom = top;
        let vs = draft.strata[last].vs * ROCK.1.at(random.random());
        draft.strata.push(Stratum { vs, stiffness: USUAL_STIFFNESS, bottom: f64::INFINITY });

        if draft.strata.len() >= counts.end {
            draft.simplify(Some(counts.end - 1));
        }
        while draft.strata.len() < counts.start {
            draft.split(site, draft.strata.len() - 1, random);
        }
        draft
    }

    /// The same, with this factor on vs under the greatest step up.
    pub fn with_rock_times(&self, factor: f64) -> Self {
        let steps = self.strata.array_windows().map(|[upper, lower]| lower.vs / upper.vs);
        let greatest = steps.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        let first = greatest.map_or(0, |(above, _)| above + 1);

        let mut draft = self.clone();
        draft.strata[first..].iter_mut().for_each(|stratum| stratum.vs *= factor);
        draft
    }

    /// One random change, which keeps the number of layers within `counts`.
    pub fn changed(&self, site: &Site, counts: &Range<usize>, random: &mut Pcg64) -> Self {
        let mut draft = self.clone();
        let count = draft.strata.len();
        // Deep layers are the least certain, so the deeper of two draws is taken.
        let index = random.random_range(0..count).max(random.random_range(0..count));
        let part = |draft: &mut Self, random: &mut Pcg64| {
            let index = random.random_range(0..draft.strata.len());
            draft.split(site, index, random);
            draft.strata[index].vs *= (PARTING * normal(random)).exp();
        };

        // Of six chances, two add a layer and one removes one. One moves an interface elsewhere, as
        // do those three where `counts` forbids them. The others move the water table or jolt vs.
        match random.random_range(0..6) {
            0 | 1 if count + 1 < counts.end => part(&mut draft, random),
            2 if count > counts.start => draft.merge(random.random_range(0..count - 1)),
            0..=3 if count > 1 => {
                draft.merge(random.random_range(0..count - 1));
                part(&mut draft, random);
            }
            4 => draft.water_table = random.random(),
            _ => {
                let factor = (JOLT * normal(random)).exp();
                draft.strata[index..].iter_mut().for_each(|stratum| stratum.vs *= factor);
            }
        }
        draft
    }

    /// The same ground, with its thick layers split until it has `most`. What the data do not fix
    /// in them is then free to vary.
    pub fn refined(&self, site: &Site, most: usize, random: &mut Pcg64) -> Self {
        let mut draft = self.clone();
        let shallowest = SHALLOWEST_ROCK * site.limits.depths.high;
        while draft.strata.len() < most {
            // Near the surface the data are richest, and a split would add only work.
            let ratio = |index: usize| {
                let Bounds { low, high } = draft.span(site, index);
                let has_room = high - low > 2.0 * site.limits.least_thickness(high);
                if has_room { high / low.max(shallowest) } else { 1.0 }
            };
            let thickest = (0..draft.strata.len()).max_by(|&a, &b| ratio(a).total_cmp(&ratio(b)));
            let Some(index) = thickest.filter(|&index| ratio(index) > THICK) else { break };
            draft.split(site, index, random);
        }
        draft
    }
}
