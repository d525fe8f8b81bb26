//! Links peaks, by dynamic programming, into chains whose group velocity is plausible.

use super::peaks::Peak;
use crate::analysis::masw::array::Array;

/// The least c/U of a link. Under a stiff top, c rises with frequency, but seldom faster than this.
const FLATTEST: f64 = 0.7;
/// The greatest c/U of a link in ordinary ground,
const STEEPEST: f64 = 3.0;
/// and over bedrock, whose Airy phase is far slower than any vs. So steep a link could join almost
/// anything, so it may join only the highest peaks of neighbouring frequencies.
const STEEPEST_OVER_ROCK: f64 = 9.0;
/// Across a gap a chain may steepen by this factor, and may always be as steep as a soil's gradient
/// makes it. Steeper, it could step down to a slower mode unseen.
const STEEPENING: f64 = 1.3;
const USUAL_STEEPNESS: f64 = 1.4;
/// A chain's recent steepness is a mean over about this span of ln f.
const MEMORY: f64 = 0.1;

/// Noise moves a peak by up to this many cycles across the array: a quarter of its half-width.
const JITTER: f64 = 0.25;
/// A link that uses all that room costs this multiple of its peak's worth,
const JITTER_COST: f64 = 2.0;
/// and each frequency that it skips costs this one.
const SKIP_COST: f64 = 0.15;
/// A link may skip one frequency, or this fraction of its own.
const LONGEST_GAP: f64 = 0.15;
/// It looks back over at most this many peaks, which bounds the time on a fine grid.
const MOST_LINKS: usize = 400;

/// More chains than this are noise or aliases,
const MOST_CHAINS: usize = 12;
/// as is one with under this fraction of the best one's worth.
const LEAST_SHARE: f64 = 0.1;

/// The best chain that ends on some peak.
#[derive(Clone, Copy)]
struct Ending {
    worth: f64,
    /// The place of the peak before.
    before: Option<usize>,
    /// Its recent c/U.
    steepness: f64,
}

/// The chains, best first. No two share a peak. `peaks` are in order of frequency.
pub fn all(mut peaks: Vec<Peak>, array: &Array) -> Vec<Vec<Peak>> {
    let mut chains = Vec::new();
    let mut least_worth: f64 = 0.0;
    while chains.len() < MOST_CHAINS {
        let endings = endings(&peaks, array);
        let best = (0..peaks.len()).max_by(|&a, &b| endings[a].worth.total_cmp(&endings[b].worth));
        let Some(last) = best.filter(|&last| endings[last].worth > least_worth) else { break };
        least_worth = least_worth.max(LEAST_SHARE * endings[last].worth);

        // From the last peak back, so that removing one moves none that is still to come.
        let places = std::iter::successors(Some(last), |&place| endings[place].before);
        let mut chain: Vec<Peak> = places.map(|place| peaks.remove(place)).collect();
        chain.reverse();
        chains.push(chain);
    }
    chains
}

fn endings(peaks: &[Peak], array: &Array) -> Vec<Ending> {
    let mut endings: Vec<Ending> = Vec::with_capacity(peaks.len());
    for (place, peak) in peaks.iter().enumerate() {
        let is_in_reach = |&before: &usize| {
            let earlier = &peaks[before];
            earlier.row + 2 >= peak.row || earlier.frequency >= (1.0 - LONGEST_GAP) * peak.frequency
        };

        let mut best = Ending { worth: peak.worth, before: None, steepness: STEEPENING };
        for before in (0..place).rev().take_while(is_in_reach).take(MOST_LINKS) {
            let earlier = &peaks[before];
            let chain = endings[before];
            let Some(gain) = link(earlier, chain.steepness, peak, array) else { continue };
            if chain.worth + gain > best.worth {
                let kept = (earlier.frequency / peak.frequency).powf(MEMORY.recip());
                let steepness = kept * chain.steepness + (1.0 - kept) * earlier.steepness(peak);
                best = Ending { worth: chain.worth + gain, before: Some(before), steepness };
            }
        }
        endings.push(best);
    }
    endings
}

/// What `peak` adds to a chain that ends on `earlier` with this recent c/U, if it can follow.
fn link(earlier: &Peak, recent: f64, peak: &Peak, array: &Array) -> Option<f64> {
    let skipped = peak.row.checked_sub(earlier.row + 1)?;
    let are_highest = [earlier, peak].iter().all(|own| own.coherence >= own.highest.min(1.0));
    let steepest = match skipped {
        0 if are_highest => STEEPEST_OVER_ROCK,
        0 => STEEPEST,
        _ => (STEEPENING * recent).clamp(USUAL_STEEPNESS, STEEPEST),
    };

    let growth = peak.frequency / earlier.frequency;
    let [least, most] = [FLATTEST, steepest].map(|power| earlier.wavenumber * growth.powf(power));
    let miss = (least - peak.wavenumber).max(peak.wavenumber - most).max(0.0);
    let stray = miss * array.length / JITTER;
    let cost = JITTER_COST * stray * stray + SKIP_COST * skipped as f64;
    (stray < 1.0).then_some(peak.worth * (1.0 - cost))
}
