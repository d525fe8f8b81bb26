//! Ridges: stretches of a chain that are each of one wave.

use super::peaks::Peak;
use crate::analysis::masw::array::Array;
use crate::base::numeric::{extent, median};
use crate::data::curve::CurvePoint;

/// A ridge has at least this many independent frequencies, and spans this ratio of them. Noise
/// seldom lines up for so long.
const LEAST_LENGTH: f64 = 5.0;
const LEAST_SPAN: f64 = 1.12;
/// From end to end, a mode's c/U lies in this range. An alias's starts far above it.
const MODE_STEEPNESS: std::ops::Range<f64> = 0.6..4.0;

/// A trend is taken over this ratio of frequencies, or else over this many peaks.
const TREND_SPAN: f64 = 1.2;
const TREND_PEAKS: usize = 4;
/// Where the trends to its two sides differ by this fraction of the velocity, a chain has stepped
/// to another wave. Ground that varies along the line makes a ridge waver by about half as much.
const STEP: f64 = 0.035;
/// Where they also differ in c/U, the ridge bends sharply, and each unit of that allows this much
/// more.
const BEND: f64 = 0.05;
/// A step must also be this many of the peak's deviations.
const SIGNIFICANT: f64 = 2.0;
/// A peak at an end is stray if it misses the trend of the rest by this many of its deviations.
const STRAY: f64 = 3.0;
/// So is a first one that is this fraction slower than one just after it. Noise and the near field
/// make a ridge droop there.
const DROOP: f64 = 0.025;

/// Peaks in order of frequency; never none.
#[derive(Clone, Debug)]
pub struct Ridge {
    pub peaks: Vec<Peak>,
}

/// A straight line through some peaks, in ln k against ln f.
pub struct Trend {
    /// ln f and ln k at its middle.
    centre: (f64, f64),
    pub steepness: f64,
}

impl Trend {
    /// By least squares, through peaks of at least two frequencies.
    fn through(peaks: &[Peak]) -> Self {
        let points = peaks.iter().map(|peak| (peak.frequency.ln(), peak.wavenumber.ln()));
        let count = peaks.len() as f64;
        let x = points.clone().map(|point| point.0).sum::<f64>() / count;
        let y = points.clone().map(|point| point.1).sum::<f64>() / count;
        let covariance: f64 = points.clone().map(|point| (point.0 - x) * (point.1 - y)).sum();
        let variance: f64 = points.map(|point| (point.0 - x).powi(2)).sum();
        Self { centre: (x, y), steepness: covariance / variance }
    }

    /// That of the first of these peaks, if they are enough.
    pub fn at_start(peaks: &[Peak]) -> Option<Self> {
        let end = TREND_SPAN * peaks.first()?.frequency;
        let count = peaks.partition_point(|peak| peak.frequency <= end);
        peaks.get(..count.max(TREND_PEAKS)).map(Self::through)
    }

    /// That of the last.
    pub fn at_end(peaks: &[Peak]) -> Option<Self> {
        let start = peaks.last()?.frequency / TREND_SPAN;
        let first = peaks.partition_point(|peak| peak.frequency < start);
        Some(Self::through(&peaks[first.min(peaks.len().checked_sub(TREND_PEAKS)?)..]))
    }

    /// m/s.
    pub fn velocity(&self, frequency: f64) -> f64 {
        let (x, y) = self.centre;
        frequency / (y + self.steepness * (frequency.ln() - x)).exp()
    }
}

impl Ridge {
    /// The ridges of a chain. `step` is the image's, in Hz.
    pub fn all_in(chain: &[Peak], array: &Array, step: f64) -> Vec<Self> {
        if let Some(cut) = greatest_step(chain, array) {
            let (before, after) = chain.split_at(cut);
            return [before, after]
                .iter()
                .flat_map(|part| Self::all_in(part, array, step))
                .collect();
        }
        Vec::from_iter(Self::whole(chain, array, step))
    }

    /// The chain as one ridge, less any stray peaks at its ends, if a mode could have made it.
    pub fn whole(chain: &[Peak], array: &Array, step: f64) -> Option<Self> {
        let peaks = without_strays(chain, array);
        let [first, .., last] = peaks else { return None };
        let independent = peaks.len() as f64 * (step * array.duration).min(1.0);
        let is_like_a_mode = independent >= LEAST_LENGTH
            && last.frequency > LEAST_SPAN * first.frequency
            && MODE_STEEPNESS.contains(&first.steepness(last));
        is_like_a_mode.then(|| Self { peaks: peaks.to_vec() })
    }

    pub fn first(&self) -> &Peak {
        &self.peaks[0]
    }

    pub fn last(&self) -> &Peak {
        &self.peaks[self.peaks.len() - 1]
    }

    /// Its peaks as picks of the fundamental Rayleigh mode, with their deviations.
    pub fn points(&self, array: &Array) -> Vec<CurvePoint> {
        let point = |(place, peak): (usize, &Peak)| {
            let from =
                self.peaks.partition_point(|own| own.frequency < peak.frequency / TREND_SPAN);
            let from = from.min(place.saturating_sub(1));
            let steepness =
                Trend::at_start(&self.peaks[from..]).map_or(1.0, |trend| trend.steepness);
            let deviation =
                array.deviation(peak.wavenumber, array.scatter(peak.coherence), steepness);
            let velocity = peak.velocity();
            CurvePoint {
                deviation: Some(deviation * velocity),
                ..CurvePoint::new(peak.frequency, velocity)
            }
        };
        self.peaks.iter().enumerate().map(point).collect()
    }

    /// Whether their bands do.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.first().row <= other.last().row && other.first().row <= self.last().row
    }

    pub fn worth(&self) -> f64 {
        self.peaks.iter().map(|peak| peak.worth).sum()
    }

    /// m/s.
    pub fn middle_velocity(&self) -> f64 {
        median(self.peaks.iter().map(Peak::velocity)).unwrap_or(0.0)
    }

    /// Its peak that is nearest to a frequency.
    pub fn nearest(&self, frequency: f64) -> &Peak {
        let after = self.peaks.partition_point(|peak| peak.frequency < frequency);
        &self.peaks[after.min(self.peaks.len() - 1)]
    }
}

/// The relative deviation of a peak's velocity, if its ridge is flat.
pub fn deviation(peak: &Peak, array: &Array) -> f64 {
    array.deviation(peak.wavenumber, array.scatter(peak.coherence), 1.0)
}

/// The place of the first peak after the clearest step in a chain.
///
/// Both trends are carried to the link between them, so a smooth bend moves them alike.
fn greatest_step(chain: &[Peak], array: &Array) -> Option<usize> {
    let clearness = |cut: usize| {
        let (before, after) = chain.split_at(cut);
        let trends = [Trend::at_end(before)?, Trend::at_start(after)?];
        let between = before[cut - 1].frequency.midpoint(after[0].frequency);
        let step = (trends[1].velocity(between) / trends[0].velocity(between)).ln();

        let bend = (trends[0].steepness - trends[1].steepness).abs() * BEND;
        let least = STEP.max(SIGNIFICANT * deviation(&after[0], array)) + bend;
        Some((cut, step.abs() / least))
    };
    let clearest = (1..chain.len()).filter_map(clearness).max_by(|a, b| a.1.total_cmp(&b.1));
    clearest.filter(|&(_, clearness)| clearness > 1.0).map(|(cut, _)| cut)
}

/// Drops peaks from each end while they lie apart from the rest, or off its trend.
fn without_strays<'a>(mut peaks: &'a [Peak], array: &Array) -> &'a [Peak] {
    let misses = |peak: &Peak, trend: Option<Trend>| {
        let miss = |trend: Trend| (peak.velocity() / trend.velocity(peak.frequency)).ln();
        trend.map_or(0.0, miss) / deviation(peak, array)
    };
    // One frequency may be missing. Noise is commoner at the low end, so more must be in a row
    // there.
    let has_gap = |end: &[Peak]| end[end.len() - 1].row - end[0].row > end.len();

    while let [first, rest @ ..] = peaks
        && rest.len() >= TREND_PEAKS
    {
        // Toward low frequencies a ridge may bend up as sharply as it likes.
        let is_off = misses(first, Trend::at_start(rest)) < -STRAY;
        let (_, fastest) = extent(rest[..TREND_PEAKS].iter().map(Peak::velocity));
        let droops = first.velocity() < (1.0 - DROOP) * fastest;
        if !is_off && !droops && !has_gap(&peaks[..TREND_PEAKS]) {
            break;
        }
        peaks = rest;
    }
    while let [rest @ .., last] = peaks
        && rest.len() >= TREND_PEAKS
    {
        let is_off = misses(last, Trend::at_end(rest)).abs() > STRAY;
        if !is_off && !has_gap(&peaks[peaks.len() - 2..]) {
            break;
        }
        peaks = rest;
    }
    peaks
}
