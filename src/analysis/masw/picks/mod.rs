//! Picks that are right, or absent.
//!
//! The image's peaks are linked into chains, and those are cut into ridges wherever they
//! step to another wave. The air wave is set aside. What is left gets a number only if it is
//! known to be the fundamental, or one of its overtones.

mod air;
mod chain;
mod fundamental;
mod overtones;
mod peaks;
mod ridge;

pub use air::AirWave;

use super::array::Array;
use super::image::DispersionImage;
use super::options::MaswOptions;
use super::shot::Shot;
use crate::base::digits::brief;
use crate::base::numeric::{extent, geomspace};
use crate::base::setting::Setting;
use crate::data::curve::CurvePoint;
use ridge::Ridge;

/// The noise is judged at this many frequencies, down to this fraction of the highest.
const JUDGED: usize = 96;
const LOWEST_JUDGED: f64 = 0.01;
/// A record has a quiet end if at some frequency its power is this many times that end's. Its noise
/// is then known. A sweep, a short window or a passive record has none.
const QUIET_END: f64 = 30.0;
/// Noise that moves all traces alike makes ridges of its own, and bends the shot's, until that has
/// this multiple of its power. The need goes as the square of the noise's correlation.
const ABOVE_NOISE: f64 = 8.0;
/// What is heard only at the end may be the shot's own coda, so less is asked.
const ABOVE_END: f64 = 3.0;
/// Noise may pass that at a few frequencies, but seldom across this ratio of them.
const LOUD_SPAN: f64 = 1.25;
/// A ridge takes over from another if it starts within this many frequencies of that one's end.
const NEXT_ROWS: usize = 2;

/// What the ridges of an image are.
#[derive(Clone, Debug, Default)]
pub struct Picks {
    /// Mode by mode.
    pub numbered: Vec<CurvePoint>,
    /// Along other ridges of the ground's waves. Their `mode` means nothing.
    pub unnumbered: Vec<CurvePoint>,
    pub air: Option<AirWave>,
    pub warnings: Vec<String>,
}

impl Picks {
    /// The numbered ones, and the others up to this multiple of the last velocity of those.
    pub fn within(&self, reach: f64) -> Vec<CurvePoint> {
        let fastest = self.numbered.last().map_or(f64::INFINITY, |last| reach * last.velocity);
        let others = self.unnumbered.iter().filter(|pick| pick.velocity < fastest);
        self.numbered.iter().chain(others).copied().collect()
    }
}

pub fn pick(
    image: &DispersionImage,
    shots: &[Shot],
    array: &Array,
    options: &MaswOptions,
) -> Picks {
    let mut peaks = peaks::find(image, array, options.corridor.as_ref());
    let lowest = lowest_of_the_source(shots, &image.frequencies);
    peaks.retain(|peak| peak.frequency >= lowest);

    let (low, high) = extent(image.frequencies.iter().copied());
    let step = (high - low) / (image.frequencies.len() - 1) as f64;
    let chains = chain::all(peaks, array);
    let points = |mode: usize, ridge: &Ridge| {
        ridge.points(array).into_iter().map(move |point| CurvePoint {
            wave: image.wave,
            mode,
            ..point
        })
    };

    if let Some(corridor) = &options.corridor {
        let ridges =
            side_by_side(chains.iter().filter_map(|chain| Ridge::whole(chain, array, step)));
        let numbered = ridges.iter().flat_map(|ridge| points(corridor.mode, ridge)).collect();
        return Picks { numbered, ..Picks::default() };
    }

    let mut ridges: Vec<Ridge> =
        chains.iter().flat_map(|chain| Ridge::all_in(chain, array, step)).collect();
    let mut picks = Picks { air: air::remove(&mut ridges), ..Picks::default() };
    picks.warnings.extend(picks.air.map(|air| {
        format!(
            "the ridge at {:.0} m/s, from {} Hz up, is the sound of the blow in air, \
             and is left out",
            air.speed,
            brief(air.from)
        )
    }));

    if let Some(first_mode) = fundamental::take(&mut ridges, array) {
        picks.warnings.extend(doubts(&first_mode, &ridges));
        picks.numbered.extend(points(0, &first_mode));
        if options.modes > 1 {
            let mut higher = overtones::number(&first_mode, &ridges, image.wave);
            higher.retain(|&(mode, _)| mode < options.modes);
            picks.numbered.extend(higher.iter().flat_map(|(mode, ridge)| points(*mode, ridge)));
        }
    }

    let is_numbered = |own: &CurvePoint| {
        picks
            .numbered
            .iter()
            .any(|pick| (pick.frequency, pick.velocity) == (own.frequency, own.velocity))
    };
    picks.unnumbered =
        ridges.iter().flat_map(|ridge| points(0, ridge)).filter(|own| !is_numbered(own)).collect();
    picks
}

/// The lowest frequency at which some shot's own waves stand above its noise, Hz.
fn lowest_of_the_source(shots: &[Shot], frequencies: &[f64]) -> f64 {
    let (low, high) = extent(frequencies.iter().copied());
    let frequencies: Vec<f64> = geomspace(low.max(LOWEST_JUDGED * high), high, JUDGED).collect();
    let lowest = |shot: &Shot| {
        let levels = shot.levels(&frequencies, shot.damping());
        let ratios: Vec<f64> = (0..JUDGED).map(|row| levels.middle_ratio(row)).collect();
        let need = if levels.is_before_trigger { ABOVE_NOISE } else { ABOVE_END };
        if ratios.iter().all(|&ratio| ratio < QUIET_END) {
            return 0.0;
        }
        let starts_the_waves = |&row: &usize| {
            let end = frequencies.partition_point(|&own| own <= LOUD_SPAN * frequencies[row]);
            (row..end).all(|own| ratios[own] > need * levels.correlations[own].powi(2))
        };
        let last_quiet = (0..JUDGED).find(starts_the_waves).and_then(|row| row.checked_sub(1));
        last_quiet.map_or(0.0, |row| frequencies[row])
    };
    extent(shots.iter().map(lowest)).0
}

/// Those of these ridges, best first, that share no frequency with a better one; by frequency.
fn side_by_side(ridges: impl Iterator<Item = Ridge>) -> Vec<Ridge> {
    let mut kept: Vec<Ridge> = Vec::new();
    for ridge in ridges {
        if !kept.iter().any(|better| better.overlaps(&ridge)) {
            kept.push(ridge);
        }
    }
    kept.sort_by_key(|ridge| ridge.first().row);
    kept
}

fn doubts(fundamental: &Ridge, others: &[Ridge]) -> Option<String> {
    if air::is_like_sound(fundamental) {
        return Some(format!(
            "the picks are all near {:.0} m/s, the speed of sound; \
             check on the record that they are not of the air wave",
            fundamental.middle_velocity()
        ));
    }
    let end = fundamental.last();
    let goes_on =
        |ridge: &Ridge| (1..=NEXT_ROWS).contains(&ridge.first().row.saturating_sub(end.row));
    others.iter().any(goes_on).then(|| {
        format!(
            "above {} Hz the ridge seems to pass to another mode, so it has no picks there; \
             {} fits the record with no mode numbers",
            brief(end.frequency),
            Setting::InvertRecord
        )
    })
}
