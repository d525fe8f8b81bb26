//! Which peaks are known to be of the fundamental mode.

use super::peaks::Peak;
use super::ridge::{Ridge, Trend, deviation};
use crate::analysis::masw::array::Array;

/// A ridge with under this fraction of another's worth is too slight to overrule it.
const LEAST_SHARE: f64 = 0.15;
/// Velocities that differ by under this fraction may be one mode's.
const SAME_VELOCITY: f64 = 0.03;
/// A ridge carries the fundamental on across a gap of at most this ratio of frequencies.
const WIDEST_GAP: f64 = 1.5;

/// The fundamental is the slowest mode, so where a ridge climbs, a higher mode may be taking over.
/// That is taken to have happened where c gains this fraction over this ratio of frequencies. A
/// buried soft layer makes the fundamental itself climb, but more slowly.
const SUDDEN_RISE: f64 = 0.025;
const RISE_SPAN: f64 = 1.15;
/// It must also be this many of a peak's deviations.
const CLEAR_RISE: f64 = 1.5;
/// Nor is it trusted once it is this fraction above its least velocity.
const GREATEST_RISE: f64 = 0.08;
/// A ridge that has climbed by this fraction has a soft layer under it. Past its crest the
/// fundamental sinks into that layer, and the ridge may go on as another mode with no visible step.
const BURIED_RISE: f64 = 0.015;
/// The least velocity of many is too low by about this many of their deviations.
const DIP: f64 = 0.5;
/// With fewer cycles across the array than this, the near field alone makes a ridge dip and climb.
const FEWEST_CYCLES: f64 = 3.0;

/// Takes the fundamental out of the ridges. What is left of them is of other or unknown modes.
pub fn take(ridges: &mut Vec<Ridge>, array: &Array) -> Option<Ridge> {
    let is_overruled = |ridge: &Ridge| {
        let mut rivals = ridges.iter().filter(|rival| rival.worth() > LEAST_SHARE * ridge.worth());
        rivals.any(|rival| lies_above(ridge, rival))
    };
    let free = (0..ridges.len()).filter(|&place| !is_overruled(&ridges[place]));
    let best = free.max_by(|&a, &b| ridges[a].worth().total_cmp(&ridges[b].worth()))?;
    let mut mode = ridges.remove(best);

    while let Some(place) = ridges.iter().position(|ridge| carries_on(&mode, ridge)) {
        mode.peaks.extend(ridges.remove(place).peaks);
    }
    while let Some(place) = ridges.iter().position(|ridge| carries_on(ridge, &mode)) {
        mode.peaks.splice(..0, ridges.remove(place).peaks);
    }

    let doubtful = mode.peaks.split_off(trusted_count(&mode.peaks, array));
    ridges.extend((!doubtful.is_empty()).then_some(Ridge { peaks: doubtful }));
    Some(mode)
}

/// Whether `ridge` is faster than `rival` where both are, or than where `rival` ends before it.
fn lies_above(ridge: &Ridge, rival: &Ridge) -> bool {
    let from = ridge.first().frequency.max(rival.first().frequency);
    let to = ridge.last().frequency.min(rival.last().frequency);
    let between = from.midpoint(to);
    let excess = ridge.nearest(between).velocity() / rival.nearest(between).velocity() - 1.0;
    rival.first().row < ridge.last().row && excess > SAME_VELOCITY
}

/// Whether the trends of two ridges meet in the gap between them.
fn carries_on(earlier: &Ridge, later: &Ridge) -> bool {
    let from = earlier.last().frequency;
    let to = later.first().frequency;
    let (Some(before), Some(after)) =
        (Trend::at_end(&earlier.peaks), Trend::at_start(&later.peaks))
    else {
        return false;
    };
    let between = from.midpoint(to);
    let step = after.velocity(between) / before.velocity(between) - 1.0;
    from < to && to < WIDEST_GAP * from && step.abs() < SAME_VELOCITY
}

/// How many peaks come before the ridge may have climbed onto a higher mode; at least one.
fn trusted_count(peaks: &[Peak], array: &Array) -> usize {
    let mut least = f64::INFINITY;
    // The place and the velocity of the crest of any climb so far.
    let mut crest: Option<(usize, f64)> = None;
    for (place, peak) in peaks.iter().enumerate().skip(1) {
        let start = peaks.partition_point(|own| own.frequency < peak.frequency / RISE_SPAN);
        let end = peaks.partition_point(|own| own.frequency < peak.frequency * RISE_SPAN);
        let before = mean_velocity(&peaks[start.min(place - 1)..place]);
        let after = mean_velocity(&peaks[place..end]);

        let doubt = deviation(peak, array);
        if peak.wavenumber * array.length < FEWEST_CYCLES {
            continue;
        }
        least = least.min(before * (1.0 + DIP * doubt));
        let rise = before / least - 1.0;
        if after / before - 1.0 > SUDDEN_RISE.max(CLEAR_RISE * doubt) || rise > GREATEST_RISE {
            return place;
        }
        match crest {
            Some((place, highest)) if before < (1.0 - BURIED_RISE) * highest => return place,
            Some((_, highest)) if before < highest => {}
            _ => crest = (rise > BURIED_RISE).then_some((place, before)),
        }
    }
    crest.map_or(peaks.len(), |(place, _)| place)
}

fn mean_velocity(peaks: &[Peak]) -> f64 {
    peaks.iter().map(Peak::velocity).sum::<f64>() / peaks.len() as f64
}
