//! Brune's formula from the root tables. The twin of `shaders/roots.wgsl`.

use crate::base::numeric::simd::{LANES, damped_cosine, lanes, polynomial, prefetch};
use crate::synth::asymptotic::tables::Tables;
use crate::synth::asymptotic::tables::arrivals::RootArrival;
use crate::synth::asymptotic::tables::fit::Interval;
use fearless_simd::f32x8;
use fearless_simd::prelude::*;

/// Memory is asked for at least this many samples before it is written.
const PREFETCH: usize = 1024;
/// The requests for memory that go with each vector. Each brings at most a vector's worth.
const REQUESTS: usize = 2;

/// The samples of an arrival that lie in one interval.
#[derive(Clone, Copy)]
struct Run {
    /// The cubics of the amplitude's binary logarithm and of the phase in turns.
    cubics: [[f32; 4]; 2],
    first_u: f32,
    u_step: f32,
    /// The sample after its last, counted from the arrival's first.
    end: usize,
}

/// One thread's buffers.
#[derive(Default)]
pub struct Scratch {
    runs: Vec<Run>,
    samples: Vec<f32>,
}

/// Overwrites `trace` with the sum of the arrivals.
#[inline(always)]
pub fn write<S: Simd>(
    simd: S,
    tables: &Tables,
    arrivals: &[RootArrival],
    trace: &mut [f32],
    scratch: &mut Scratch,
) {
    let Scratch { runs, samples } = scratch;
    if arrivals.is_empty() {
        trace.fill(0.0);
    }

    for (index, arrival) in arrivals.iter().enumerate() {
        look_up(simd, &tables.roots[arrival.table].intervals, arrival, runs);
        if index == 0 {
            // Stored, not added, so that the arithmetic hides the wait for memory.
            trace[..arrival.samples.start].fill(0.0);
            let stride = even_stride(runs, trace.len());
            evaluate(simd, runs, stride, &mut trace[arrival.samples.start..]);
            trace[arrival.samples.end..].fill(0.0);
        } else {
            samples.resize(samples.len().max(arrival.samples.len() + LANES), 0.0);
            evaluate(simd, runs, 0, samples);
            for (sum, value) in trace[arrival.samples.clone()].iter_mut().zip(samples.iter()) {
                *sum += value;
            }
        }
    }
}

/// Cuts an arrival into runs. Kept apart from [`evaluate`], so that neither waits for the other.
#[inline(always)]
fn look_up<S: Simd>(simd: S, intervals: &[Interval], arrival: &RootArrival, runs: &mut Vec<Run>) {
    let RootArrival { position, step, length, turns, .. } = *arrival;
    let count = arrival.samples.len() as i32;
    let inverse_step = step.recip();
    let last = intervals.len() - 1;
    let spreading = f32x8::simd_from(simd, [arrival.log_gain as f32, 0., 0., 0., 0., 0., 0., 0.]);

    runs.clear();
    let mut index = 0;
    let mut done = 0;
    while done < count {
        // The next interval serves, unless a step is wider than it.
        let here = position + f64::from(done) * step;
        if f64::from(intervals[index].end) <= here {
            index +=
                intervals[index..last].partition_point(|interval| f64::from(interval.end) <= here);
        }
        let interval = &intervals[index];
        let before_end = ((f64::from(interval.end) - position) * inverse_step) as i32;
        done = if index == last { count } else { before_end.min(count - 1).max(done) + 1 };
        index += 1;

        // α + xβ, with the large constant phase reduced in f64.
        let fixed: [f32; 8] = bytemuck::cast(interval.fixed);
        let per_metre: [f32; 8] = bytemuck::cast(interval.per_metre);
        let fixed = spreading + f32x8::simd_from(simd, fixed);
        let sum = f32x8::simd_from(simd, per_metre).mul_add(length as f32, fixed);
        let mut cubics: [[f32; 4]; 2] = bytemuck::cast(sum.to_array());
        let [_, phase] = &mut cubics;
        let start_turns = interval.phase * length + turns;
        phase[0] += (start_turns - start_turns.round_ties_even()) as f32;

        runs.push(Run {
            cubics,
            first_u: ((here - f64::from(interval.start)) * interval.inverse_width) as f32,
            u_step: (step * interval.inverse_width) as f32,
            end: done as usize,
        });
    }
}

/// The cells from one request for memory to the next, so that the runs' arithmetic brings in a
/// whole trace's worth. Zeros have no arithmetic of their own to hide the wait behind.
#[inline(always)]
fn even_stride(runs: &[Run], trace: usize) -> usize {
    // On average half of a run's last vector is wasted.
    let vectors = runs.last().map_or(0, |run| run.end / LANES) + runs.len() / 2;
    trace.div_ceil(REQUESTS * vectors.max(1)).min(LANES)
}

/// Writes the runs' samples to the start of `out`, and rubbish to as many as 15 after them.
/// Meanwhile it asks for the memory ahead, every `stride` cells.
#[inline(always)]
fn evaluate<S: Simd>(simd: S, runs: &[Run], stride: usize, out: &mut [f32]) {
    // Vectors that would overhang `out` go here, since a partial store in the loop is slow.
    // Its first cell stands for `out[base]`.
    let mut overhang = [0.0; 2 * LANES];
    let base = out.len().saturating_sub(LANES);
    let mut overhang_from = out.len();

    let mut ahead = PREFETCH;
    let mut done = 0;
    for run in runs {
        let [amplitude, phase] = run.cubics;
        let mut steps = lanes(simd);
        while done < run.end {
            let u = steps.mul_add(run.u_step, run.first_u);
            let values = damped_cosine(polynomial(amplitude, u), polynomial(phase, u));
            for _ in 0..REQUESTS {
                prefetch(simd, out, ahead);
                ahead += stride;
            }
            if let Some(cells) = out.get_mut(done..done + LANES) {
                values.store_slice(cells);
            } else {
                overhang_from = overhang_from.min(done);
                values.store_slice(&mut overhang[done - base..][..LANES]);
            }
            steps += LANES as f32;
            done += LANES;
        }
        done = run.end;
    }

    let end = out.len();
    out[overhang_from..].copy_from_slice(&overhang[overhang_from - base..end - base]);
}
