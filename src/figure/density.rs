//! Reduces a stream of traces to pixels, in memory that depends on the picture alone.
//!
//! Each pixel gathers the mean and the mean square of the cells under a tent two pixels wide.
//! Where the waves are resolved, the mean holds nearly all the energy, and is shown. Where a
//! pixel spans half a period or more it holds little, and the envelope is shown in its place.

use super::frame::{Frame, SampleColumns, interpolate};
use super::level::{section_level, trace_level};
use super::style::Normalize;
use crate::base::numeric::simd::{LANES, load, prefetch, store};
use crate::base::numeric::smoothstep;
use crate::data::section::Section;
use crate::data::tile::Tile;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use rayon::prelude::*;

/// The share of the energy in the mean at which the envelope has wholly replaced the signed
/// value, and at which it begins to: 0.4 and 0.27 cycles to the pixel.
const COHERENCE: [f64; 2] = [0.33, 0.6];

/// The samples of a row that one task sums.
const PART: usize = 2048;

#[derive(Clone, Default)]
struct Row {
    mean: Vec<f32>,
    square: Vec<f32>,
    weight: f32,
    /// What the row's values are relative to.
    level: f32,
}

/// One trace of a tile, with its strip in rows from the top.
struct Member<'a> {
    samples: &'a [f32],
    columns: SampleColumns,
    rows: [f64; 2],
    level: f32,
}

pub struct Density {
    width: usize,
    rows: Vec<Row>,
    normalize: Normalize,
    /// The most pixels from one sample to the next.
    coarsest: f64,
}

impl Density {
    pub fn new([width, height]: [usize; 2], normalize: Normalize) -> Self {
        let row = Row { mean: vec![0.0; width], square: vec![0.0; width], ..Row::default() };
        Self { width, rows: vec![row; height], normalize, coarsest: 0.0 }
    }

    pub fn add(&mut self, frame: &Frame, section: &Section, tile: &Tile<'_>) {
        let height = self.rows.len();
        let mut members: Vec<Member<'_>> = tile
            .split(section)
            .filter(|(_, header, _)| header.samples > 0)
            .map(|(trace, header, samples)| {
                let [_, low, high] = frame
                    .strip(trace)
                    .map(|place| (1.0 - frame.distance.fraction(place)) * height as f64);
                Member {
                    samples,
                    columns: frame.columns(section, &header, self.width),
                    rows: [high, low],
                    level: 0.0,
                }
            })
            .collect();
        members.par_iter_mut().for_each(|member| member.level = trace_level(member.samples));
        self.coarsest =
            members.iter().map(|member| member.columns.step).fold(self.coarsest, f64::max);

        let mut touching: Vec<Vec<&Member<'_>>> = vec![Vec::new(); height];
        for member in &members {
            let rows =
                (member.rows[0] - 0.5) as usize..((member.rows[1] + 1.5) as usize).min(height);
            rows.for_each(|row| touching[row].push(member));
        }
        let normalize = self.normalize;
        let busy: Vec<_> = self
            .rows
            .iter_mut()
            .zip(touching)
            .enumerate()
            .filter(|row| !row.1.1.is_empty())
            .collect();
        busy.into_par_iter().for_each_init(Default::default, |sums, (index, (row, members))| {
            for alike in members.chunk_by(|a, b| a.columns == b.columns) {
                row.add(index as f64 + 0.5, alike, normalize, sums);
            }
        });
    }

    /// The level that the picture is relative to, if one serves all traces.
    pub fn level(&self) -> Option<f32> {
        (self.normalize == Normalize::Global)
            .then(|| section_level(self.rows.iter().map(|row| row.level)))
    }

    /// Each pixel's resolved amplitude and the envelope of the rest, over the level.
    pub fn resolve(mut self) -> Vec<[f32; 2]> {
        let level = self.level();
        for row in &mut self.rows {
            let scale = level.map_or(1.0, |level| (row.level / level).min(1e6));
            let weight = row.weight.max(f32::MIN_POSITIVE);
            row.mean.iter_mut().for_each(|mean| *mean = *mean / weight * scale);
            row.square.iter_mut().for_each(|square| *square = *square / weight * scale * scale);
        }
        // Energies are compared over a few pixels, and over a few samples if those are wider.
        let reach = (2.0 * self.coarsest).clamp(2.0, 64.0) as usize;
        let resolve_row = |index: usize| {
            let near =
                [index.saturating_sub(1), index, index, (index + 1).min(self.rows.len() - 1)]
                    .map(|i| &self.rows[i]);
            let blurred = |energy: fn(&Row, usize) -> f32| {
                blur(
                    (0..self.width)
                        .map(|x| 0.25 * near.iter().map(|row| energy(row, x)).sum::<f32>()),
                    reach,
                )
            };
            let (kept, total) =
                (blurred(|row, x| row.mean[x].powi(2)), blurred(|row, x| row.square[x]));

            let pixel = |x: usize| {
                let coherence = (kept[x] / total[x].max(1e-12)).min(1.0);
                let resolved = smoothstep(COHERENCE[0], COHERENCE[1], coherence.into()) as f32;
                let signed = resolved * self.rows[index].mean[x] / coherence.max(0.1).sqrt();
                [signed, (1.0 - resolved) * (2.0 * total[x]).sqrt()]
            };
            (0..self.width).map(pixel).collect::<Vec<_>>()
        };
        (0..self.rows.len()).into_par_iter().map(resolve_row).collect::<Vec<_>>().concat()
    }
}

/// Smooths with a tent that reaches this many pixels to each side.
fn blur(values: impl Iterator<Item = f32> + Clone, reach: usize) -> Vec<f32> {
    let values: Vec<f32> = values.collect();
    let padded =
        [&vec![values[0]; reach][..], &values, &vec![values[values.len() - 1]; reach]].concat();
    let mut sums = vec![0.0; values.len()];
    for shift in 0..=2 * reach {
        let weight = (reach + 1 - shift.abs_diff(reach)) as f32 / (reach + 1).pow(2) as f32;
        sums.iter_mut().zip(&padded[shift..]).for_each(|(sum, value)| *sum += weight * value);
    }
    sums
}

/// The area of a unit tent to the left of `x`.
fn tent_area(x: f64) -> f64 {
    let x = x.clamp(-1.0, 1.0);
    0.5 + x - 0.5 * x * x.abs()
}

impl Row {
    /// Adds traces with one time axis: first to each other, then to the pixels.
    fn add(
        &mut self,
        centre: f64,
        members: &[&Member<'_>],
        normalize: Normalize,
        sums: &mut [Vec<f32>; 2],
    ) {
        let strongest = members.iter().map(|member| member.level).fold(self.level, f32::max);
        if normalize == Normalize::Global && strongest > self.level {
            let ratio = self.level / strongest;
            self.mean.iter_mut().for_each(|mean| *mean *= ratio);
            self.square.iter_mut().for_each(|square| *square *= ratio * ratio);
            self.level = strongest;
        }
        let columns = members[0].columns;
        let [mean, square] = sums;
        for sum in [&mut *mean, &mut *square] {
            sum.clear();
            sum.resize(columns.samples, 0.0);
        }
        let weight = |member: &Member<'_>| {
            (tent_area(member.rows[1] - centre) - tent_area(member.rows[0] - centre)) as f32
        };
        self.weight += members.iter().map(|member| weight(member)).sum::<f32>();
        let parts = mean.par_chunks_mut(PART).zip(square.par_chunks_mut(PART)).enumerate();
        // A tile of a very dense section touches too few rows to keep the threads busy.
        parts.with_min_len(if members.len() < 16 { 64 } else { 1 }).for_each(|(part, (mean, square))| {
            for member in members.iter().filter(|member| member.level > 0.0) {
                let level = if normalize == Normalize::Global { self.level } else { member.level };
                let (samples, weight) = (&member.samples[part * PART..], weight(member));
                dispatch!(Level::new(), simd => accumulate(simd, samples, level, weight, mean, square));
            }
        });
        dispatch!(Level::new(), _simd => self.spread(columns, mean, square));
    }

    #[inline(always)]
    fn spread(&mut self, columns: SampleColumns, mean: &[f32], square: &[f32]) {
        let (reach, last) = (columns.step.recip().max(1.0), (columns.samples - 1) as f64);
        for (column, (pixel_mean, pixel_square)) in
            self.mean.iter_mut().zip(&mut self.square).enumerate()
        {
            let index = (column as f64 + 0.5 - columns.first) / columns.step;
            if index < -0.5 * reach || index > last + 0.5 * reach {
                continue;
            }
            let under =
                (index - reach + 1.0) as usize..((index + reach) as usize + 1).min(columns.samples);
            let (from_centre, slope) = ((under.start as f64 - index) as f32, reach.recip() as f32);
            let [weights, means, squares] =
                tent_sums(&mean[under.clone()], &square[under], from_centre, slope);
            // Between samples, a tent would draw corners and weaken the peaks.
            *pixel_mean += if columns.step > 1.0 {
                interpolate(mean, index)
            } else {
                means / weights.max(1e-6)
            };
            *pixel_square += squares / weights.max(1e-6);
        }
    }
}

#[inline(always)]
fn accumulate<S: Simd>(
    simd: S,
    samples: &[f32],
    level: f32,
    weight: f32,
    mean: &mut [f32],
    square: &mut [f32],
) {
    let (scale, least, zero) = (level.recip(), 1e-8 * level, f32x16::splat(simd, 0.0));
    for ((samples, mean), square) in
        samples.chunks(LANES).zip(mean.chunks_mut(LANES)).zip(square.chunks_mut(LANES))
    {
        prefetch(simd, samples, 512);
        let samples = load(simd, samples);
        // Tiny values would make slow denormal squares; NaN fails the test too. A spike is capped.
        let value = samples.abs().simd_gt(least).select((samples * scale).max(-1e3).min(1e3), zero);
        store(value.mul_add(weight, load(simd, mean)), mean);
        store((value * weight).mul_add(value, load(simd, square)), square);
    }
}

/// The sums of a tent's weights, and of both lists under it.
#[inline(always)]
fn tent_sums(mean: &[f32], square: &[f32], from_centre: f32, slope: f32) -> [f32; 3] {
    let weight = |at: usize| (1.0 - (from_centre + at as i32 as f32).abs() * slope).max(0.0);
    let whole = mean.len() / LANES * LANES;
    let mut sums = [0.0; 3];
    if whole > 0 {
        let mut lanes = [[0.0; LANES]; 3];
        for (block, (mean, square)) in
            mean.chunks_exact(LANES).zip(square.chunks_exact(LANES)).enumerate()
        {
            for lane in 0..LANES {
                let weight = weight(block * LANES + lane);
                lanes[0][lane] += weight;
                lanes[1][lane] += weight * mean[lane];
                lanes[2][lane] += weight * square[lane];
            }
        }
        sums = lanes.map(|lanes| lanes.iter().sum());
    }
    for at in whole..mean.len() {
        sums = [
            sums[0] + weight(at),
            sums[1] + weight(at) * mean[at],
            sums[2] + weight(at) * square[at],
        ];
    }
    sums
}
