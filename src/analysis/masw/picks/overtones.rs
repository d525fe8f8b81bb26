//! Numbers the ridges above the fundamental.
//!
//! Their order does not do it, since a mode may be too weak to show. So layers are fitted roughly
//! to the fundamental, dry and saturated, and a peak gets the number of the mode that it lies near.

use super::peaks::Peak;
use super::ridge::Ridge;
use crate::base::numeric::{extent, geomspace, median};
use crate::data::curve::WaveType;
use crate::data::layer::Layer;
use crate::data::model::Model;

/// The fundamental is taken at this many wavelengths, each of which sets a layer.
const LAYERS: usize = 8;
/// A wave is most sensitive at about this fraction of its length.
const SENSITIVE_DEPTH: f64 = 0.4;
/// Each round scales each layer by the misfit of its wave. More would only fit the noise.
const ROUNDS: usize = 8;
/// A first guess at vs over the phase velocity.
const VS_OVER_VELOCITY: f64 = 1.1;
/// vp/vs of dry soil, and the least vp of saturated soil, m/s.
const DRY_RATIO: f64 = 1.9;
const SATURATED_VP: f64 = 1500.0;
/// kg/m³. Its value changes no velocity.
const DENSITY: f64 = 1900.0;
/// A peak is near a mode if the next nearest is this many times as far,
const CLEARLY: f64 = 2.0;
/// and it is within this fraction of the mode's velocity.
const NEAR: f64 = 0.08;
/// The layers are trusted up to this multiple of the fundamental's last frequency.
const VOTING_REACH: f64 = 1.3;
/// Such rough layers tell no more modes apart than this.
const MOST_MODES: usize = 8;

/// The parts of `ridges` whose modes are known, with those numbers, mode by mode.
pub fn number(fundamental: &Ridge, ridges: &[Ridge], wave: WaveType) -> Vec<(usize, Ridge)> {
    let grounds = [0.0, SATURATED_VP].map(|least_vp| rough_model(fundamental, wave, least_vp));
    let mut numbered: Vec<(usize, Ridge)> = Vec::new();
    for ridge in ridges {
        let peaks = &ridge.peaks;
        let [dry, wet] = grounds.each_ref().map(|ground| nearest_modes(ground, wave, peaks));
        let agreed = |(dry, wet): (Option<usize>, Option<usize>)| match (dry, wet) {
            (Some(dry), Some(wet)) if dry != wet => None,
            _ => dry.or(wet).filter(|&mode| mode > 0),
        };
        let modes: Vec<Option<usize>> = dry.into_iter().zip(wet).map(agreed).collect();

        // A ridge is of one mode, so most of its peaks must say the same. Beyond the fundamental's
        // band the layers are a guess, so those have no vote.
        let voters = peaks
            .partition_point(|peak| peak.frequency <= VOTING_REACH * fundamental.last().frequency);
        let votes = modes[..voters].iter().flatten();
        let Some(mode) = median(votes.clone().map(|&mode| mode as f64)) else { continue };
        let mode = mode as usize;
        let has_majority = 2 * votes.filter(|&&own| own == mode).count() > voters;

        let agreeing = peaks.iter().zip(modes).filter(|&(_, own)| own == Some(mode));
        let part = Ridge { peaks: agreeing.map(|(&peak, _)| peak).collect() };
        let is_taken = |(other, taken): &(usize, Ridge)| *other == mode && taken.overlaps(&part);
        if has_majority && !numbered.iter().any(is_taken) {
            numbered.push((mode, part));
        }
    }
    numbered.sort_by_key(|(mode, ridge)| (*mode, ridge.first().row));
    numbered
}

/// The mode that each peak is clearly near, if any.
fn nearest_modes(ground: &Option<Model>, wave: WaveType, peaks: &[Peak]) -> Vec<Option<usize>> {
    let frequencies: Vec<f64> = peaks.iter().map(|peak| peak.frequency).collect();
    let solve = |model: &Model| model.phase_velocities(wave, &frequencies, MOST_MODES + 1).ok();
    let Some(velocities) = ground.as_ref().and_then(solve) else { return vec![None; peaks.len()] };

    let nearest = |(peak, modes): (&Peak, Vec<f64>)| {
        let miss = |mode: usize| (modes[mode] / peak.velocity()).ln().abs();
        let mut order: Vec<usize> = (0..modes.len()).collect();
        order.sort_by(|&a, &b| miss(a).total_cmp(&miss(b)));
        let best = *order.first()?;
        let is_clear = order.get(1).is_none_or(|&next| miss(next) > CLEARLY * miss(best));
        (is_clear && miss(best) < NEAR && best < MOST_MODES).then_some(best)
    };
    peaks.iter().zip(velocities).map(nearest).collect()
}

fn rough_model(fundamental: &Ridge, wave: WaveType, least_vp: f64) -> Option<Model> {
    let (shortest, longest) = extent(fundamental.peaks.iter().map(|peak| peak.wavenumber.recip()));
    let wavelengths: Vec<f64> = geomspace(shortest, longest, LAYERS).collect();
    let nearest = |&wavelength: &f64| {
        let miss = |peak: &Peak| (peak.wavenumber * wavelength).ln().abs();
        fundamental.peaks.iter().min_by(|a, b| miss(a).total_cmp(&miss(b)))
    };
    let samples: Vec<&Peak> = wavelengths.iter().filter_map(nearest).collect();
    let frequencies: Vec<f64> = samples.iter().map(|peak| peak.frequency).collect();

    let mut velocities: Vec<f64> =
        samples.iter().map(|peak| VS_OVER_VELOCITY * peak.velocity()).collect();
    for _ in 0..ROUNDS {
        let model = layered(&wavelengths, &velocities, least_vp)?;
        let found = model.phase_velocities(wave, &frequencies, 1).ok()?;
        for ((vs, peak), modes) in velocities.iter_mut().zip(&samples).zip(found) {
            *vs *= modes.first().map_or(1.0, |own| peak.velocity() / own);
        }
    }
    layered(&wavelengths, &velocities, least_vp)
}

/// A layer round the sensitive depth of each wavelength.
fn layered(wavelengths: &[f64], velocities: &[f64], least_vp: f64) -> Option<Model> {
    let bottoms =
        wavelengths.array_windows().map(|[own, next]| SENSITIVE_DEPTH * (own * next).sqrt());
    let mut top = 0.0;
    let mut layers = Vec::new();
    for (bottom, &vs) in bottoms.map(Some).chain([None]).zip(velocities) {
        let thickness = bottom.map_or(0.0, |bottom| bottom - top);
        layers.push(Layer::new(thickness, least_vp.max(DRY_RATIO * vs), vs, DENSITY));
        top += thickness;
    }
    Model::new(layers).ok()
}
