//! Where a section's traces and samples fall among the pixels. Time runs right, distance up.

use super::axis::Axis;
use crate::base::digits::brief;
use crate::base::numeric::extent;
use crate::base::units::Units;
use crate::data::geometry::Distances;
use crate::data::header::Header;
use crate::data::section::{Section, Traces};
use crate::data::spread::letters;
use crate::signal::waveform::Waveform;

/// A trace's start is rounded to one part in this many of a pixel, so that traces on one reduced
/// time axis compare equal.
const SUBPIXELS: f64 = 4096.0;
/// The strip of a trace with no neighbour is as wide as this share of its distance.
const LONE_STRIP: f64 = 0.2;

/// The axes of a section, and each trace's place on them.
pub struct Frame {
    pub time: Axis,
    pub distance: Axis,
    /// The typical distance between neighbouring traces, on the axis.
    pub spacing: f64,
    /// False if the vertical axis only numbers the traces.
    pub has_distances: bool,
    /// The metres in its unit, or 1.
    pub unit: f64,
    places: Places,
}

/// The pixel columns of one trace's samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SampleColumns {
    /// Where the first sample is; column i covers i to i + 1.
    pub first: f64,
    /// The pixels from one sample to the next.
    pub step: f64,
    pub samples: usize,
}

impl SampleColumns {
    /// Those of samples `dt` s apart from `start`, on a time axis that is `width` pixels long.
    pub fn new(start: f64, dt: f64, samples: usize, time: &Axis, width: usize) -> Self {
        Self {
            first: time.fraction(start) * width as f64,
            step: dt / (time.to - time.from) * width as f64,
            samples,
        }
    }

    /// The same for a line's.
    pub fn of(line: &Waveform, time: &Axis, width: usize) -> Self {
        Self::new(line.start, line.dt, line.samples.len(), time, width)
    }
}

/// The name of a time axis that is reduced by this slowness, s/m.
pub fn time_label(units: Units, reduction_slowness: f64) -> String {
    if reduction_slowness == 0.0 {
        return "Time (s)".into();
    }
    let velocity = brief(reduction_slowness.recip() / units.to_si());
    format!("Time − distance / {velocity} {} (s)", units.velocity())
}

impl Frame {
    pub fn new(section: &Section) -> Self {
        Self::with_distances(section, true)
    }

    /// Unless `wanted`, the traces stand in their order even if they have distances.
    pub fn with_distances(section: &Section, wanted: bool) -> Self {
        let count = section.count();
        let units = section.figure_units();

        // An even section may have millions of traces, and its two ends tell all.
        let is_even = is_even(section);
        let telling = (0..count).step_by(if is_even { count.max(2) - 1 } else { 1 });
        let headers = telling.clone().map(|trace| section.header(trace));

        let distances = if wanted { distances(headers.clone(), units) } else { None };
        let has_distances = distances.is_some();
        let (places, spacing) = match distances.as_deref() {
            None => Places::even(1.0, 1.0),
            Some(&[first, last]) if is_even => {
                Places::even(first, (last - first) / (count - 1) as f64)
            }
            Some(distances) => Places::listed(distances),
        };

        let (from, to) = extent(telling.flat_map(|trace| places.strip(trace)));
        let label = if has_distances {
            format!("Distance ({})", units.length())
        } else {
            trace_label(section)
        };
        Self {
            time: time_axis(section, headers, units),
            distance: Axis { from, to, logarithmic: false, label },
            spacing,
            has_distances,
            unit: if has_distances { units.to_si() } else { 1.0 },
            places,
        }
    }

    /// A trace's place on the vertical axis, and the lower and upper borders of its strip.
    pub fn strip(&self, trace: usize) -> [f64; 3] {
        self.places.strip(trace)
    }

    /// A trace's place on the vertical axis.
    pub fn place(&self, trace: usize) -> f64 {
        let [place, ..] = self.strip(trace);
        place
    }

    /// Where a trace's samples fall, if the time axis is `width` pixels long.
    pub fn columns(&self, section: &Section, header: &Header, width: usize) -> SampleColumns {
        let start = section.reduced_start(header);
        let exact = SampleColumns::new(start, header.dt, header.samples, &self.time, width);
        SampleColumns { first: (exact.first * SUBPIXELS).round() / SUBPIXELS, ..exact }
    }
}

fn is_even(section: &Section) -> bool {
    let Traces::Grid(geometry, ..) = &section.traces else { return false };
    matches!(geometry.distances, Distances::Even { .. })
}

/// The name of an axis that numbers the traces. It names one station's components.
fn trace_label(section: &Section) -> String {
    let headers = section.listed_headers();
    let letters = letters(headers);
    if letters.len() < headers.len().max(2) {
        return "Trace".into();
    }
    let named = (1..).zip(letters).map(|(number, letter)| format!("{number} is {letter}"));
    format!("Trace ({})", named.collect::<Vec<_>>().join(", "))
}

/// The reduced times that these traces cover.
fn time_axis(section: &Section, headers: impl Iterator<Item = Header>, units: Units) -> Axis {
    let ends = |header: Header| {
        let start = section.reduced_start(&header);
        [start, start + header.samples.saturating_sub(1) as f64 * header.dt]
    };
    Axis::new(time_label(units, section.reduction_slowness), extent(headers.flat_map(ends)))
}

/// The headers' distances in `units`, if all have one and they tell the traces apart.
fn distances(headers: impl Iterator<Item = Header>, units: Units) -> Option<Vec<f64>> {
    let distance = |header: Header| Some(header.offset? / units.to_si());
    let distances: Vec<f64> = headers.map(distance).collect::<Option<_>>()?;
    let differ = distances.iter().any(|&distance| distance != distances[0]);
    (distances.len() == 1 || differ).then_some(distances)
}

/// The place of each trace on the vertical axis.
enum Places {
    Even {
        first: f64,
        step: f64,
    },
    /// Each trace's place, and the lower and upper borders of the strip that it fills.
    Listed(Vec<[f64; 3]>),
}

impl Places {
    /// Also gives the spacing.
    fn even(first: f64, step: f64) -> (Self, f64) {
        (Self::Even { first, step }, step.abs())
    }

    /// Each trace fills the space half way to its neighbours. Also gives their typical spacing.
    fn listed(places: &[f64]) -> (Self, f64) {
        let mut sorted = places.to_vec();
        sorted.sort_by(f64::total_cmp);
        sorted.dedup();
        let gaps: Vec<f64> = match sorted[..] {
            [0.0] => vec![1.0],
            [only] => vec![LONE_STRIP * only.abs()],
            _ => sorted.windows(2).map(|pair| pair[1] - pair[0]).collect(),
        };

        let strip = |&place: &f64| {
            let rank = sorted.partition_point(|&other| other < place);
            let gap_below = gaps[rank.saturating_sub(1)];
            let gap_above = gaps[rank.min(gaps.len() - 1)];
            [place, place - 0.5 * gap_below, place + 0.5 * gap_above]
        };
        let strips = places.iter().map(strip).collect();
        (Self::Listed(strips), typical_gap(gaps))
    }

    fn strip(&self, trace: usize) -> [f64; 3] {
        match self {
            Self::Even { first, step } => {
                [0.0, -0.5, 0.5].map(|side| first + step * trace as f64 + side * step.abs())
            }
            Self::Listed(strips) => strips[trace],
        }
    }
}

/// The median, but at least half the mean: a tight cluster must not make every wiggle tiny.
fn typical_gap(mut gaps: Vec<f64>) -> f64 {
    gaps.sort_by(f64::total_cmp);
    let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
    gaps[gaps.len() / 2].max(0.5 * mean)
}
