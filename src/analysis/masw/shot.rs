//! One shot's live traces, and their spectra.

use super::options::{MaswOptions, Transform};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::simd::{LANES, cis_turns, lanes, load};
use crate::base::numeric::{extent, geomspace};
use crate::base::setting::Setting;
use crate::data::gather::Gather;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use num_complex::Complex64;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// With fewer, noise and side lobes cannot be told from a ridge.
pub const LEAST_TRACES: usize = 6;
/// Within what one loop of a shader may run.
pub const MOST_TRACES: usize = 20_000;
/// The default band holds the frequencies whose amplitude is at least this fraction of the peak.
const LIVELY: f64 = 0.01;

struct Trace {
    start: f64,
    dt: f64,
    /// Less their mean, and over `scale`, so that f32 sums neither overflow nor underflow.
    samples: Vec<f32>,
    scale: f64,
}

pub struct Shot {
    /// Unsigned and rising, m: both sides of a split spread see waves that move away.
    pub offsets: Vec<f64>,
    traces: Vec<Trace>,
}

impl Shot {
    pub fn new(record: &Gather, options: &MaswOptions, warnings: &mut Vec<String>) -> Result<Self> {
        let (name, (from, to)) =
            (&record.section.title, options.window.unwrap_or((0.0, f64::INFINITY)));
        let (mut live, mut dead, mut in_window) = (Vec::new(), Vec::new(), false);
        for (index, trace) in record.traces().enumerate() {
            let Some(offset) = trace.offset else {
                refuse!(
                    "{name} does not give its offsets; supply them with {}",
                    Setting::OffsetSpan
                )
            };
            let place = |time: f64| (time - trace.start) / trace.dt;
            let first = ((place(from) - 1e-6).ceil() as usize).min(trace.samples.len());
            let samples = &trace.samples
                [first..((place(to) + 1.0 + 1e-6) as usize).clamp(first, trace.samples.len())];
            in_window |= samples.len() >= 8;
            let mean =
                samples.iter().map(|&value| f64::from(value)).sum::<f64>() / samples.len() as f64;
            let scale =
                samples.iter().map(|&value| (f64::from(value) - mean).abs()).fold(0.0, f64::max);
            if scale <= 1e-7 * mean.abs() || samples.len() < 8 || offset == 0.0 {
                dead.extend((offset != 0.0).then(|| (index + 1).to_string()));
                continue;
            }
            let samples =
                samples.iter().map(|&value| ((f64::from(value) - mean) / scale) as f32).collect();
            live.push((
                index,
                offset.abs(),
                Trace {
                    start: trace.start + first as f64 * trace.dt,
                    dt: trace.dt,
                    samples,
                    scale,
                },
            ));
        }
        if !in_window && record.traces().len() > 0 {
            refuse!(
                "{name} has next to no samples in the window from {} s on; check {}, and {} for a record whose trigger is not at 0",
                brief(from),
                Setting::Window,
                Setting::Start
            );
        }
        if !dead.is_empty() {
            warnings.push(format!(
                "{name}: dead channels are left out: {}{}",
                dead[..dead.len().min(20)].join(", "),
                if dead.len() > 20 { ", …" } else { "" }
            ));
        }
        live.sort_by(|a, b| a.1.total_cmp(&b.1));
        if options.transform == Transform::Sasw {
            let twice = live.first().map_or(0.0, |nearest| 2.0 * nearest.1);
            let partner = live
                .iter()
                .skip(1)
                .min_by(|a, b| (a.1 - twice).abs().total_cmp(&(b.1 - twice).abs()));
            let pair = options.pair.or(live.first().zip(partner).map(|(a, b)| (a.0, b.0)));
            live.retain(|each| pair.is_some_and(|pair| each.0 == pair.0 || each.0 == pair.1));
        }
        let distinct = live.chunk_by(|a, b| b.1 - a.1 <= 1e-9 * b.1).count();
        match options.transform {
            Transform::Sasw if distinct < 2 => refuse!(
                "{name}: SASW needs two live traces at different distances from the source; check {} and {}",
                Setting::Pair,
                Setting::Offsets
            ),
            Transform::Sasw => {}
            _ if distinct < LEAST_TRACES => refuse!(
                "{name} has too few traces: {distinct} live ones at different offsets, where an image needs {LEAST_TRACES}; check {}, or use {} for two receivers",
                Setting::Offsets,
                Setting::Sasw
            ),
            _ if live.len() > MOST_TRACES => {
                refuse!("{name} has over {MOST_TRACES} traces, the limit for one shot")
            }
            _ => {}
        }
        let (offsets, traces) = live.into_iter().map(|each| (each.1, each.2)).unzip();
        Ok(Self { offsets, traces })
    }

    /// Hz.
    pub fn nyquist(&self) -> f64 {
        0.5 / extent(self.traces.iter().map(|trace| trace.dt)).1
    }

    /// s.
    pub fn duration(&self) -> f64 {
        extent(self.traces.iter().map(|trace| trace.dt * trace.samples.len() as f64)).1
    }

    /// The Fourier transforms at any frequencies, for each frequency and then each trace.
    pub fn spectra(&self, frequencies: &[f64]) -> Vec<Vec<Complex64>> {
        let at = |tables: &mut Vec<[[f32; LANES]; 2]>, &frequency: &f64| {
            let (mut spectra, mut tabled) = (Vec::with_capacity(self.traces.len()), (0.0, 0));
            for trace in &self.traces {
                if tabled.0 != trace.dt || tabled.1 < trace.samples.len() {
                    tabled = (trace.dt, trace.samples.len());
                    dispatch!(Level::new(), simd => tabulate(simd, frequency * trace.dt, tabled.1, tables));
                }
                let sum = dispatch!(Level::new(), simd => correlate(simd, &trace.samples, tables));
                spectra.push(
                    sum * Complex64::from_polar(
                        trace.scale * trace.dt,
                        -TAU * frequency * trace.start,
                    ),
                );
            }
            spectra
        };
        frequencies.par_iter().with_min_len(16).map_init(Vec::new, at).collect()
    }
}

/// The cosines and sines of `samples` steps of `turns`.
#[inline(always)]
fn tabulate<S: Simd>(simd: S, turns: f64, samples: usize, tables: &mut Vec<[[f32; LANES]; 2]>) {
    tables.clear();
    for block in 0..samples.div_ceil(LANES) {
        let (cos, sin) = cis_turns(
            lanes(simd).mul_add(turns as f32, (turns * (block * LANES) as f64).fract() as f32),
        );
        tables.push([*cos, *sin]);
    }
}

#[inline(always)]
fn correlate<S: Simd>(simd: S, samples: &[f32], tables: &[[[f32; LANES]; 2]]) -> Complex64 {
    let (mut real, mut imaginary) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
    let (whole, rest) = samples.as_chunks::<LANES>();
    let last = [load(simd, rest).to_array()];
    for (blocks, tables) in [(whole, tables), (&last[..], &tables[whole.len()..])] {
        for (block, [cos, sin]) in blocks.iter().zip(tables) {
            let values = f32x16::simd_from(simd, *block);
            (real, imaginary) = (values.mul_add(*cos, real), values.mul_add(*sin, imaginary));
        }
    }
    Complex64::new(real.reduce_sum().into(), (-imaginary.reduce_sum()).into())
}

/// The frequencies at which the shots have energy, within any `bounds`.
pub fn lively_band(shots: &[Shot], bounds: Option<(f64, f64)>) -> Result<(f64, f64)> {
    let (nyquist, duration) =
        (extent(shots.iter().map(Shot::nyquist)).0, extent(shots.iter().map(Shot::duration)).0);
    if let Some((low, high)) = bounds {
        if low >= 0.999 * nyquist.min(high) {
            refuse!(
                "the band is empty, or lies above the Nyquist frequency of {} Hz",
                brief(nyquist)
            );
        }
        return Ok((low, high.min(nyquist)));
    }
    let frequencies: Vec<f64> =
        geomspace((1.5 / duration).min(0.2 * nyquist), 0.8 * nyquist, 96).collect();
    let mut amplitudes = vec![0.0; frequencies.len()];
    for shot in shots {
        for (sum, spectra) in amplitudes.iter_mut().zip(shot.spectra(&frequencies)) {
            *sum += spectra
                .iter()
                .zip(&shot.traces)
                .map(|(spectrum, trace)| spectrum.norm() / trace.scale)
                .sum::<f64>();
        }
    }
    let least = LIVELY * extent(amplitudes.iter().copied()).1;
    let (low, high) = extent(
        frequencies.iter().zip(&amplitudes).filter(|each| *each.1 >= least).map(|each| *each.0),
    );
    // White noise is lively all the way up, and would leave few steps for the waves.
    let peak = frequencies
        .iter()
        .zip(&amplitudes)
        .max_by(|a, b| a.1.total_cmp(b.1))
        .map_or(high, |each| *each.0);
    Ok((0.9 * low, (1.1 * high).min((8.0 * peak).max(150.0 / duration))))
}
