//! Brune's formula from the root tables. The twin of `shaders/roots.wgsl`.

use crate::numeric::simd::{LANES, cos_turns, exp2, lanes, polynomial, store};
use crate::tables::arrivals::{RootArrival, Tables};
use crate::tables::roots::Interval;
use fearless_simd::{f32x8, prelude::*};

/// Overwrites `trace` with the sum of the arrivals.
#[inline(always)]
pub fn write<S: Simd>(
    simd: S,
    tables: &Tables,
    arrivals: &[RootArrival],
    trace: &mut [f32],
    spare: &mut Vec<f32>,
) {
    let Some((first, others)) = arrivals.split_first() else { return trace.fill(0.0) };
    // The first arrival is stored, not added, so that its arithmetic hides the wait for memory.
    trace[..first.samples.start].fill(0.0);
    evaluate(simd, &tables.roots[first.table].intervals, first, &mut trace[first.samples.start..]);
    trace[first.samples.end..].fill(0.0);
    for arrival in others {
        spare.resize(spare.len().max(arrival.samples.len() + LANES), 0.0);
        evaluate(simd, &tables.roots[arrival.table].intervals, arrival, spare);
        for (sum, value) in trace[arrival.samples.clone()].iter_mut().zip(spare.iter()) {
            *sum += value;
        }
    }
}

/// Writes the arrival's samples to the start of `out`, and rubbish to as many as 15 after them.
#[inline(always)]
fn evaluate<S: Simd>(simd: S, intervals: &[Interval], arrival: &RootArrival, out: &mut [f32]) {
    let count = arrival.samples.len();
    let samples_per_position = arrival.step.recip();
    let level = f32x8::simd_from(simd, [arrival.log_gain as f32, 0., 0., 0., 0., 0., 0., 0.]);
    let (mut index, mut done) = (0, 0);
    while done < count {
        let position = arrival.position + done as f64 * arrival.step;
        if f64::from(intervals[index].end) <= position {
            let ahead = &intervals[index..intervals.len() - 1];
            index += ahead.partition_point(|interval| f64::from(interval.end) <= position);
        }
        let interval = &intervals[index];
        let end = if index + 1 == intervals.len() {
            count
        } else {
            index += 1;
            let last = (f64::from(interval.end) - arrival.position) * samples_per_position;
            (last as usize + 1).clamp(done + 1, count)
        };

        let per_metre = f32x8::simd_from(simd, interval.per_metre);
        let c = per_metre.mul_add(arrival.length as f32, level + f32x8::simd_from(simd, interval.fixed));
        let turns = interval.phase * arrival.length + arrival.turns;
        let amplitude = [c[0], c[1], c[2], c[3]];
        let phase = [c[4] + (turns - turns.round_ties_even()) as f32, c[5], c[6], c[7]];
        let first_u = ((position - f64::from(interval.start)) * interval.inverse_width) as f32;
        let u_step = (arrival.step * interval.inverse_width) as f32;
        let mut steps = lanes(simd);
        while done < end {
            let u = steps.mul_add(u_step, first_u);
            store(exp2(polynomial(amplitude, u)) * cos_turns(polynomial(phase, u)), &mut out[done..]);
            steps += LANES as f32;
            done += LANES;
        }
        done = end;
    }
}
