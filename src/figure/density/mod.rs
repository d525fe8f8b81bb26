//! Reduces a stream of traces to pixels, in memory that depends on the picture alone.
//!
//! Each pixel gathers the mean and the mean square of the cells under a tent two pixels wide.
//! Where the waves are resolved, the mean holds nearly all the energy, and is shown. Where a
//! pixel spans half a period or more it holds little, and the envelope is shown in its place.

mod row;

use super::frame::{Frame, SampleColumns};
use super::level::{section_level, trace_level};
use super::style::Normalize;
use crate::base::numeric::smoothstep;
use crate::data::section::Section;
use crate::data::tile::Tile;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;
pub use row::Member;
use row::{Row, Sums};

/// The share of the energy in the mean at which the envelope has wholly replaced the signed value.
/// It is that of 0.4 cycles to the pixel.
const UNRESOLVED_SHARE: f64 = 0.33;
/// The share at which the envelope begins to replace it: 0.27 cycles to the pixel.
const RESOLVED_SHARE: f64 = 0.6;
/// Floors under that share and under an energy, which keep quotients finite in silence.
const LEAST_SHARE: f32 = 0.1;
const LEAST_ENERGY: f32 = 1e-12;
/// Energies are compared over this many pixels to each side, or samples if those are wider,
const BLUR_REACH: f64 = 2.0;
/// but over no more pixels than this, which bounds the work.
const MOST_BLUR_REACH: f64 = 64.0;

/// A density picture in the making.
pub struct Density {
    width: usize,
    /// From the top.
    rows: Vec<Row>,
    normalize: Normalize,
    /// The most pixels from one sample to the next.
    coarsest: f64,
    /// If it is set, energies are compared over at least this many pixels to each side.
    pub smoothing: Option<f64>,
}

impl Density {
    pub fn new([width, height]: [usize; 2], normalize: Normalize) -> Self {
        let rows = vec![Row::new(width); height];
        Self { width, rows, normalize, coarsest: 0.0, smoothing: None }
    }

    pub fn add(&mut self, frame: &Frame, section: &Section, tile: &Tile<'_>) {
        let width = self.width;
        let traces = tile.split(section).map(|(trace, header, samples)| {
            (frame.strip(trace), frame.columns(section, &header, width), samples)
        });
        self.add_strips(frame, traces);
    }

    /// Adds traces that each fill a strip of the frame, at their own levels.
    pub fn add_strips<'a>(
        &mut self,
        frame: &Frame,
        traces: impl Iterator<Item = ([f64; 3], SampleColumns, &'a [f32])>,
    ) {
        let row_at = |place: f64| (1.0 - frame.distance.fraction(place)) * self.rows.len() as f64;
        let member = |([_, low, high], columns, samples): ([f64; 3], _, _)| Member {
            samples,
            columns,
            top: row_at(high),
            bottom: row_at(low),
            level: 0.0,
        };
        let mut members: Vec<Member<'_>> = traces.map(member).collect();
        members.retain(|member| !member.samples.is_empty());
        members.par_iter_mut().for_each(|member| member.level = trace_level(member.samples));
        self.add_members(&members);
    }

    pub fn add_members(&mut self, members: &[Member<'_>]) {
        let height = self.rows.len();
        let mut touching: Vec<Vec<&Member<'_>>> = vec![Vec::new(); height];
        for member in members {
            self.coarsest = self.coarsest.max(member.columns.step);
            for row in member.rows(height) {
                touching[row].push(member);
            }
        }

        let mut busy = Vec::new();
        for (index, (row, members)) in self.rows.iter_mut().zip(touching).enumerate() {
            if !members.is_empty() {
                busy.push((index as f64 + 0.5, row, members));
            }
        }
        let normalize = self.normalize;
        busy.into_par_iter().for_each_init(Sums::default, |sums, (centre, row, members)| {
            for alike in members.chunk_by(|a, b| a.columns == b.columns) {
                row.add(centre, alike, normalize, sums);
            }
        });
    }

    /// The level that the picture is relative to, if one serves all traces.
    pub fn level(&self) -> Option<f32> {
        let levels = self.rows.iter().map(|row| row.level);
        (self.normalize == Normalize::Global).then(|| section_level(levels))
    }

    /// Each pixel's resolved amplitude and the envelope of the rest, over the level.
    #[cfg(feature = "viewer")]
    pub fn resolve(self) -> Vec<[f32; 2]> {
        let level = self.level();
        self.resolve_against(level)
    }

    /// The same, over a level that other pictures share.
    pub fn resolve_against(mut self, level: Option<f32>) -> Vec<[f32; 2]> {
        self.rows.par_iter_mut().for_each(|row| row.average(level));

        let mut pixels = vec![[0.0; 2]; self.width * self.rows.len()];
        pixels.par_chunks_mut(self.width).enumerate().for_each(|(index, pixels)| {
            dispatch!(Level::new(), _simd => self.resolve_row(index, pixels));
        });
        pixels
    }

    #[inline(always)]
    fn resolve_row(&self, index: usize, pixels: &mut [[f32; 2]]) {
        let above = index.saturating_sub(1);
        let below = (index + 1).min(self.rows.len() - 1);
        let near = [above, index, below].map(|index| &self.rows[index]);
        let kept = self.blurred(near.map(|row| &row.mean[..]), |mean| mean * mean);
        let total = self.blurred(near.map(|row| &row.square[..]), |square| square);

        let energies = kept.iter().zip(&total);
        for ((pixel, mean), (kept, total)) in pixels.iter_mut().zip(&near[1].mean).zip(energies) {
            let share = (kept / total.max(LEAST_ENERGY)).min(1.0);
            let resolved = smoothstep(UNRESOLVED_SHARE, RESOLVED_SHARE, share.into()) as f32;
            // The tent has weakened the wave by √share. A sinusoid's envelope is √(2 mean square).
            let signed = resolved * mean / share.max(LEAST_SHARE).sqrt();
            let envelope = (1.0 - resolved) * (2.0 * total).sqrt();
            *pixel = [signed, envelope];
        }
    }

    /// The energy of three rows' values, smoothed along them and, with weights ¼, ½ and ¼, across.
    #[inline(always)]
    fn blurred(&self, [above, own, below]: [&[f32]; 3], energy: impl Fn(f32) -> f32) -> Vec<f32> {
        let reach = (BLUR_REACH * self.coarsest).max(self.smoothing.unwrap_or(0.0));
        let reach = reach.clamp(BLUR_REACH, MOST_BLUR_REACH) as usize;

        // The end values repeat outward.
        let mut padded = vec![0.0; self.width + 2 * reach];
        let values = above.iter().zip(own).zip(below);
        for (sum, ((&above, &own), &below)) in padded[reach..].iter_mut().zip(values) {
            *sum = 0.25 * (energy(above) + energy(own) + energy(own) + energy(below));
        }
        let end = reach + self.width;
        let (first, last) = (padded[reach], padded[end - 1]);
        padded[..reach].fill(first);
        padded[end..].fill(last);
        blur(&padded, reach)
    }
}

/// Smooths with a tent that reaches this many pixels to each side, and leaves out so many at each
/// end.
#[inline(always)]
fn blur(padded: &[f32], reach: usize) -> Vec<f32> {
    let mut sums = vec![0.0; padded.len() - 2 * reach];
    for shift in 0..=2 * reach {
        let weight = (reach + 1 - shift.abs_diff(reach)) as f32 / (reach + 1).pow(2) as f32;
        for (sum, value) in sums.iter_mut().zip(&padded[shift..]) {
            *sum += weight * value;
        }
    }
    sums
}
