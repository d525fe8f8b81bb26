//! The few cells that draw the same picture as all the cells of a synthetic section.
//!
//! A section that has many cells to the pixel is far finer than its waves, or its waves are too
//! fine to see. Either way a few traces stand for each row of pixels, at the least rate that their
//! band allows.

pub mod grain;
pub mod ripples;

use super::axis::Axis;
use super::frame::{Frame, SampleColumns};
use crate::base::numeric::{extent, first_where};
use crate::data::geometry::{Distances, Geometry};
use crate::synth::gpu::pixel::Pixel;
use grain::{Grain, Quality};
use ripples::Ripples;
use std::ops::Range;

/// The strip of a trace is thin if it takes no more than this share of a band.
const THIN_STRIP: f64 = 0.5;
/// A time axis replaces the section's if it has under this share of its steps. Other samples move
/// the shades a little where waves fade into their envelope, which a smaller saving is not worth.
const COARSER: f64 = 0.8;

/// The traces that stand for some receivers in one pane.
#[derive(Clone, Debug)]
pub struct Sketch {
    /// Its distances lie among the receivers', and its times among theirs.
    pub geometry: Geometry,
    /// As [`Frame::strip`] gives them, for each of those distances.
    pub strips: Vec<[f64; 3]>,
    /// See [`Grain::smoothing`].
    pub smoothing: Option<f64>,
}

/// A pane of a synthetic section.
pub struct Subject<'a> {
    pub geometry: &'a Geometry,
    pub receivers: Range<usize>,
    pub frame: &'a Frame,
    pub pixels: [usize; 2],
}

impl Sketch {
    pub fn of_density(subject: &Subject<'_>, ripples: &Ripples) -> Self {
        let grain = Grain::of_density(ripples, subject.pixel(), Quality::FIGURE);
        let [_, height] = subject.pixels;
        let bands = height * grain.traces;
        let stand_in = |(group, within)| subject.stand_in(group, bands, within);
        let groups = subject.groups(bands).into_iter();
        subject.sketch(grain, groups.zip(grain.places()).map(stand_in))
    }

    /// Of which one in `stride` is drawn.
    pub fn of_wiggles(subject: &Subject<'_>, ripples: &Ripples, stride: usize) -> Self {
        let own = |trace: usize| (subject.distance(trace), subject.frame.strip(trace));
        let drawn = (0..subject.receivers.len()).step_by(stride);
        subject.sketch(Grain::of_wiggle(ripples, subject.pixel()), drawn.map(own))
    }

    /// Where its samples fall, if the frame's time axis is `width` pixels long.
    pub fn columns(&self, frame: &Frame, width: usize) -> SampleColumns {
        let Geometry { start, dt, samples, .. } = self.geometry;
        SampleColumns::new(start, dt, samples, &frame.time, width)
    }
}

impl Subject<'_> {
    /// Of one of the pane's traces, m.
    fn distance(&self, trace: usize) -> f64 {
        self.geometry.distances.get(self.receivers.start + trace)
    }

    fn pixel(&self) -> Pixel {
        let Frame { time, distance, has_distances, unit, .. } = self.frame;
        let [width, height] = self.pixels.map(|side| side as f64);
        let length = if *has_distances { (distance.to - distance.from) * unit } else { 0.0 };
        Pixel {
            dt: (time.to - time.from) / width,
            spacing: length / height,
            reduction_slowness: self.geometry.reduction_slowness,
        }
    }

    /// Of these distances and strips. The time axis stays, unless the grain's is coarser.
    fn sketch(&self, grain: Grain, traces: impl Iterator<Item = (f64, [f64; 3])>) -> Sketch {
        let (distances, strips): (Vec<f64>, _) = traces.unzip();
        let mut geometry = self.geometry.with_distances(&distances);
        let [width, _] = self.pixels;
        let steps = (grain.samples * width as f64).ceil();
        if steps < COARSER * (geometry.samples - 1) as f64 {
            geometry.dt = geometry.duration() / steps;
            geometry.samples = steps as usize + 1;
        }
        Sketch { geometry, strips, smoothing: grain.smoothing }
    }

    /// A place on the vertical axis, counted in so many equal bands from the bottom.
    fn band_at(&self, place: f64, bands: usize) -> f64 {
        self.frame.distance.fraction(place) * bands as f64
    }

    /// The borders of a trace's strip. If it is thin, one that is next to a band's moves onto that:
    /// groups of unequal widths would leave a faint pattern in an envelope.
    fn borders(&self, trace: usize, bands: usize) -> [f64; 2] {
        let [_, low, high] = self.frame.strip(trace);
        let Axis { from, to, .. } = self.frame.distance;
        let band = (to - from) / bands as f64;
        let width = high - low;
        [low, high].map(|border| {
            let nearest = from + band * self.band_at(border, bands).round();
            let is_next = width <= THIN_STRIP * band && (nearest - border).abs() < width;
            if is_next { nearest } else { border }
        })
    }

    /// The first and the last trace in each of so many equal bands of the pane. No group spans the
    /// source, and a trace whose strip is wider than a band is a group of its own.
    fn groups(&self, bands: usize) -> Vec<[usize; 2]> {
        let count = self.receivers.len();
        // Even distances are in order already, and may be too many to list.
        let mut order = Vec::new();
        if let Distances::Listed(_) = self.geometry.distances {
            order.extend(0..count);
            order.sort_by(|&a, &b| self.frame.place(a).total_cmp(&self.frame.place(b)));
        }
        let trace_at = |rank: usize| order.get(rank).copied().unwrap_or(rank);

        let band_at = |place: f64| self.band_at(place, bands);
        let kind = |rank: usize| {
            let [place, low, high] = self.frame.strip(trace_at(rank));
            let side = self.distance(trace_at(rank)).partial_cmp(&0.0);
            let wide_place = (band_at(high) - band_at(low) > 1.0).then_some(place);
            (band_at(place) as usize, side, wide_place)
        };

        let mut groups = Vec::new();
        let mut first = 0;
        while first < count {
            let own = kind(first);
            let last = first_where(first + 1..count, |rank| kind(rank) != own) - 1;
            groups.push([first, last].map(trace_at));
            first = last + 1;
        }
        groups
    }

    /// The distance and the strip of one trace for a group. It lies this far `within` the strip,
    /// but not beyond the group's own traces, since the method is set up for no others.
    fn stand_in(&self, [first, last]: [usize; 2], bands: usize, within: f64) -> (f64, [f64; 3]) {
        let [first_place, last_place] = [first, last].map(|trace| self.frame.place(trace));
        let (low, high) =
            extent([first, last].into_iter().flat_map(|end| self.borders(end, bands)));
        let place = low + within * (high - low);

        let (from, to) = (self.distance(first), self.distance(last));
        if from == to {
            return (from, [place, low, high]);
        }
        let distance = from + (to - from) * (place - first_place) / (last_place - first_place);
        (distance.max(from.min(to)).min(from.max(to)), [place, low, high])
    }
}
