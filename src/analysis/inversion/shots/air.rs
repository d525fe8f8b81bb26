//! How much of a line's motion is the sound of the blow.
//!
//! Where sound makes a ridge, its speed tells it from the ground's waves. Below that it is too
//! faint to see, and a few traces could not tell it from them. But over bedrock they are fainter
//! still, so its power is carried down from the ridge.

use crate::analysis::masw::noise::Levels;
use crate::analysis::masw::picks::AirWave;
use crate::analysis::masw::shot::Shot;
use crate::base::numeric::{around, geomspace, median};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Sound is measured down to this fraction of the frequency where its ridge begins,
const MEASURED_BELOW: f64 = 0.8;
/// along this many neighbours on each side.
const NEIGHBOURS: usize = 5;

/// Its strength is taken at this many frequencies, over this ratio from the start of its ridge.
const SAMPLED: usize = 7;
const SAMPLED_SPAN: f64 = 1.3;
/// Its power falls with the frequency, to this power. Far below its peak it is 4, but the ridge may
/// begin near the peak.
const FALL: i32 = 3;
/// That power counts as this many times as much noise, since it does not average away.
const AS_NOISE: f64 = 3.0;

/// The share of the power round each trace that moves with the speed of sound, where that can be
/// measured. `spectra` are the traces' at this frequency, Hz.
pub fn shares(air: AirWave, frequency: f64, spectra: &[Complex64], offsets: &[f64]) -> Vec<f64> {
    if !is_measured(air, frequency) {
        return vec![0.0; spectra.len()];
    }
    let wavenumber = TAU * frequency / air.speed;
    let steer =
        |(value, offset): (&Complex64, &f64)| Complex64::cis(value.arg() + wavenumber * offset);
    let steered: Vec<Complex64> = spectra.iter().zip(offsets).map(steer).collect();

    let share = |trace: usize| {
        let near = &steered[around(trace, NEIGHBOURS, steered.len())];
        let count = near.len() as f64;
        let coherence = near.iter().sum::<Complex64>().norm_sqr() / (count * count);
        // Less what chance gives.
        (coherence - count.recip()).max(0.0)
    };
    (0..steered.len()).map(share).collect()
}

/// Counts sound among a line's noise, at those `frequencies` where it cannot be measured.
/// `damping` is that of the `levels`, 1/s.
pub fn add_to_noise(
    air: AirWave,
    shot: &Shot,
    frequencies: &[f64],
    damping: f64,
    levels: &mut Levels,
) {
    let powers = powers_at_the_start(air, shot, damping);
    for (row, &frequency) in frequencies.iter().enumerate() {
        if !is_measured(air, frequency) {
            let factor = AS_NOISE * (frequency / air.from).powi(FALL);
            levels.add_wave(row, powers.iter().map(|power| factor * power));
        }
    }
}

fn is_measured(air: AirWave, frequency: f64) -> bool {
    frequency > MEASURED_BELOW * air.from
}

/// Sound's power on each trace, where its ridge begins.
fn powers_at_the_start(air: AirWave, shot: &Shot, damping: f64) -> Vec<f64> {
    let frequencies: Vec<f64> = geomspace(air.from, SAMPLED_SPAN * air.from, SAMPLED).collect();
    let spectra = shot.damped_spectra(&frequencies, damping);
    let of_row = |(&frequency, spectra): (&f64, &Vec<Complex64>)| {
        let shares = shares(air, frequency, spectra, &shot.offsets);
        Vec::from_iter(spectra.iter().zip(shares).map(|(value, share)| share * value.norm_sqr()))
    };
    let rows: Vec<Vec<f64>> = frequencies.iter().zip(&spectra).map(of_row).collect();

    let of_trace = |trace: usize| median(rows.iter().map(|row| row[trace])).unwrap_or(0.0);
    (0..shot.offsets.len()).map(of_trace).collect()
}
