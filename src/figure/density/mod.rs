//! Reduces a stream of traces to pixels, in memory that depends on the picture alone.
//!
//! Each pixel gathers the mean and the mean square of the cells under a tent two pixels wide.
//! Where the waves are resolved, the mean holds nearly all the energy, and is shown. Where a
//! pixel spans half a period or more it holds little, and the envelope is shown in its place.

mod row;

use super::frame::Frame;
use super::level::{section_level, trace_level};
use super::style::Normalize;
use crate::base::numeric::smoothstep;
use crate::data::section::Section;
use crate::data::tile::Tile;
use rayon::prelude::*;
use row::{Member, Row, Sums};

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
}

impl Density {
    pub fn new([width, height]: [usize; 2], normalize: Normalize) -> Self {
        Self { width, rows: vec![Row::new(width); height], normalize, coarsest: 0.0 }
    }

    pub fn add(&mut self, frame: &Frame, section: &Section, tile: &Tile<'_>) {
        let members = self.members(frame, section, tile);
        let height = self.rows.len();
        let mut touching: Vec<Vec<&Member<'_>>> = vec![Vec::new(); height];
        for member in &members {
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

    /// The tile's traces that have samples, with their places in the picture and their levels.
    fn members<'a>(&self, frame: &Frame, section: &Section, tile: &Tile<'a>) -> Vec<Member<'a>> {
        let row_at = |place: f64| (1.0 - frame.distance.fraction(place)) * self.rows.len() as f64;
        let mut members = Vec::new();
        for (trace, header, samples) in tile.split(section) {
            if samples.is_empty() {
                continue;
            }
            let [_, low, high] = frame.strip(trace);
            members.push(Member {
                samples,
                columns: frame.columns(section, &header, self.width),
                top: row_at(high),
                bottom: row_at(low),
                level: 0.0,
            });
        }
        members.par_iter_mut().for_each(|member| member.level = trace_level(member.samples));
        members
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
        for row in &mut self.rows {
            row.average(level);
        }

        let indices = (0..self.rows.len()).into_par_iter();
        let rows: Vec<_> = indices.map(|index| self.resolve_row(index)).collect();
        rows.concat()
    }

    fn resolve_row(&self, index: usize) -> Vec<[f32; 2]> {
        let kept = self.blurred(index, |row, x| row.mean[x].powi(2));
        let total = self.blurred(index, |row, x| row.square[x]);
        let mean = &self.rows[index].mean;

        let pixel = |x: usize| {
            let share = (kept[x] / total[x].max(LEAST_ENERGY)).min(1.0);
            let resolved = smoothstep(UNRESOLVED_SHARE, RESOLVED_SHARE, share.into()) as f32;
            // The tent has weakened the wave by √share. A sinusoid's envelope is √(2 mean square).
            let signed = resolved * mean[x] / share.max(LEAST_SHARE).sqrt();
            let envelope = (1.0 - resolved) * (2.0 * total[x]).sqrt();
            [signed, envelope]
        };
        (0..self.width).map(pixel).collect()
    }

    /// An energy along one row, smoothed along it and, with weights ¼, ½ and ¼, across it.
    fn blurred(&self, index: usize, energy: impl Fn(&Row, usize) -> f32) -> Vec<f32> {
        let above = index.saturating_sub(1);
        let below = (index + 1).min(self.rows.len() - 1);
        let near = [above, index, index, below].map(|index| &self.rows[index]);
        let across = |x: usize| 0.25 * near.iter().map(|row| energy(row, x)).sum::<f32>();
        let energies: Vec<f32> = (0..self.width).map(across).collect();

        let reach = (BLUR_REACH * self.coarsest).clamp(BLUR_REACH, MOST_BLUR_REACH);
        blur(&energies, reach as usize)
    }
}

/// Smooths with a tent that reaches this many pixels to each side. The end values repeat outward.
fn blur(values: &[f32], reach: usize) -> Vec<f32> {
    let before = vec![values[0]; reach];
    let after = vec![values[values.len() - 1]; reach];
    let padded = [&before, values, &after].concat();

    let mut sums = vec![0.0; values.len()];
    for shift in 0..=2 * reach {
        let weight = (reach + 1 - shift.abs_diff(reach)) as f32 / (reach + 1).pow(2) as f32;
        for (sum, value) in sums.iter_mut().zip(&padded[shift..]) {
            *sum += weight * value;
        }
    }
    sums
}
