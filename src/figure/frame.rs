//! Where a section's traces and samples fall among the pixels. Time runs right, distance up.

use super::axis::Axis;
use crate::base::digits::brief;
use crate::base::numeric::extent;
use crate::data::geometry::Distances;
use crate::data::header::Header;
use crate::data::section::{Section, Traces};

/// The place of each trace on the vertical axis.
enum Places {
    Even {
        first: f64,
        step: f64,
    },
    /// Each trace's place, and the lower and upper borders of the strip that it fills.
    Listed(Vec<[f64; 3]>),
}

pub struct Frame {
    pub time: Axis,
    pub distance: Axis,
    /// The typical distance between neighbouring traces, on the axis.
    pub spacing: f64,
    /// False if the vertical axis only numbers the traces.
    #[cfg_attr(not(feature = "viewer"), expect(dead_code))]
    pub has_distances: bool,
    /// The metres in its unit, or 1.
    #[cfg_attr(not(feature = "viewer"), expect(dead_code))]
    pub unit: f64,
    places: Places,
}

/// The pixel columns of one trace's samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SampleColumns {
    /// Where the first sample is; column i covers i to i + 1.
    pub first: f64,
    pub step: f64,
    pub samples: usize,
}

pub fn time_label(units: crate::base::units::Units, reduction_slowness: f64) -> String {
    match reduction_slowness {
        0.0 => "Time (s)".into(),
        slowness => format!(
            "Time − distance / {} {} (s)",
            brief(slowness.recip() / units.to_si()),
            units.velocity()
        ),
    }
}

impl Frame {
    pub fn new(section: &Section) -> Self {
        let count = section.count();
        let units = section.figure_units();
        let scale = units.to_si();
        let even = matches!(&section.traces, Traces::Grid(geometry, _) if matches!(geometry.distances, Distances::Even { .. }));
        let samples: Vec<Header> = match even {
            true => vec![section.header(0), section.header(count - 1)],
            false => section.headers().collect(),
        };
        let ends = |header: &Header| {
            let start = section.reduced_start(header);
            [start, start + header.samples.saturating_sub(1) as f64 * header.dt]
        };
        let time = Axis::new(
            time_label(units, section.reduction_slowness),
            extent(samples.iter().flat_map(ends)),
        );

        let offsets: Option<Vec<f64>> =
            samples.iter().map(|header| Some(header.offset? / scale)).collect();
        let offsets =
            offsets.filter(|all| count == 1 || all.iter().any(|offset| *offset != all[0]));
        let label =
            offsets.as_ref().map_or("Trace".into(), |_| format!("Distance ({})", units.length()));
        let has_distances = offsets.is_some();
        let unit = if has_distances { scale } else { 1.0 };
        let (places, spacing) = match offsets {
            None => (Places::Even { first: 1.0, step: 1.0 }, 1.0),
            Some(ends) if even && count > 1 => {
                let step = (ends[1] - ends[0]) / (count - 1) as f64;
                (Places::Even { first: ends[0], step }, step.abs())
            }
            Some(offsets) => strips(&offsets[..count]),
        };
        let mut frame = Self {
            time,
            distance: Axis::new(label, (0.0, 1.0)),
            spacing,
            has_distances,
            unit,
            places,
        };
        let outer: Vec<usize> = if even { vec![0, count - 1] } else { (0..count).collect() };
        (frame.distance.from, frame.distance.to) =
            extent(outer.iter().flat_map(|&trace| frame.strip(trace).into_iter()));
        frame
    }

    /// A trace's place on the vertical axis, and the borders of its strip.
    pub fn strip(&self, trace: usize) -> [f64; 3] {
        match &self.places {
            Places::Even { first, step } => {
                [0.0, -0.5, 0.5].map(|side| first + step * trace as f64 + side * step.abs())
            }
            Places::Listed(strips) => strips[trace],
        }
    }

    pub fn columns(&self, section: &Section, header: &Header, width: usize) -> SampleColumns {
        // Rounded, so that traces on one reduced time axis compare equal.
        let first = (self.time.fraction(section.reduced_start(header)) * width as f64 * 4096.0)
            .round()
            / 4096.0;
        SampleColumns {
            first,
            step: header.dt / (self.time.to - self.time.from) * width as f64,
            samples: header.samples,
        }
    }
}

/// Each trace fills the space half way to its neighbours. Also gives their median spacing.
fn strips(places: &[f64]) -> (Places, f64) {
    let mut sorted = places.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.dedup();
    let mut gaps: Vec<f64> = sorted.windows(2).map(|pair| pair[1] - pair[0]).collect();
    if gaps.is_empty() {
        gaps.push(if sorted[0] == 0.0 { 1.0 } else { 0.2 * sorted[0].abs() });
    }
    let strip = |&place: &f64| {
        let rank = sorted.partition_point(|&other| other < place);
        [
            place,
            place - 0.5 * gaps[rank.saturating_sub(1)],
            place + 0.5 * gaps[rank.min(gaps.len() - 1)],
        ]
    };
    let strips = places.iter().map(strip).collect();
    gaps.sort_by(f64::total_cmp);
    // A tight cluster must not make every wiggle tiny.
    let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
    (Places::Listed(strips), gaps[gaps.len() / 2].max(0.5 * mean))
}

/// The band-limited value of `samples` at a fractional index, by Lanczos's kernel of four lobes.
pub fn interpolate(samples: &[f32], index: f64) -> f32 {
    use std::f32::consts::PI;
    const LOBES: isize = 4;
    const STEPS: usize = 256;
    static WEIGHTS: std::sync::LazyLock<Vec<[f32; 2 * LOBES as usize]>> =
        std::sync::LazyLock::new(|| {
            let sinc = |x: f32| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
            let weight = |x: f32| sinc(x) * sinc(x / LOBES as f32);
            let taps = |step: usize| {
                std::array::from_fn(|tap| {
                    weight((tap as isize + 1 - LOBES) as f32 - step as f32 / STEPS as f32)
                })
            };
            (0..=STEPS).map(taps).collect()
        });
    let (whole, last) = (index.floor(), samples.len() as isize - 1);
    let weights = &WEIGHTS[((index - whole) * STEPS as f64 + 0.5) as usize];
    let taps = weights.iter().zip(whole as isize + 1 - LOBES..);
    taps.map(|(weight, at)| weight * samples[at.clamp(0, last) as usize]).sum()
}
