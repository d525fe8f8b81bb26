//! How alike a record and a synthetic are, at the best shift between them.

use super::waveform::Waveform;
use crate::data::fit::Likeness;

/// The shifts on each side of zero are a multiple of this many: 0.05 s apart, if they go to 3 s.
const STEPS: f64 = 60.0;
/// They are at most this share of the synthetic's sample interval apart.
const FINEST: f64 = 0.25;
/// A peak of the correlation is at most this much higher than it is half a sample of the synthetic
/// away. With eight samples to the shortest period, that is 1 − cos(π/8).
const HIDDEN_RISE: f64 = 0.08;

/// Over all the record's samples, with shifts of up to `max_shift` s either way. The synthetic has
/// at least eight samples to a period. `None` if either is zero.
pub fn likeness(record: &Waveform, synthetic: &Waveform, max_shift: f64) -> Option<Likeness> {
    let energy: f64 = record.samples.iter().map(|value| value * value).sum();
    if energy == 0.0 || synthetic.samples.is_empty() {
        return None;
    }
    if max_shift == 0.0 {
        return shifted(record, energy, synthetic, 0.0);
    }

    let steps = STEPS * (max_shift / (STEPS * FINEST * synthetic.dt)).ceil();
    let at = |step: i64| shifted(record, energy, synthetic, max_shift * step as f64 / steps);
    let height = |step: i64| at(step).map_or(f64::NEG_INFINITY, |found| found.correlation);
    let stride = (synthetic.dt * steps / max_shift).clamp(1.0, steps);
    at(summit(height, steps as i64, stride as i64))
}

/// `energy` is the record's.
fn shifted(record: &Waveform, energy: f64, synthetic: &Waveform, shift: f64) -> Option<Likeness> {
    let mut product = 0.0;
    let mut own_energy = 0.0;
    for (time, recorded) in record.points() {
        let value = synthetic.at(time - shift);
        product += recorded * value;
        own_energy += value * value;
    }
    let [size, own_size] = [energy, own_energy].map(f64::sqrt);
    (own_energy > 0.0).then(|| Likeness {
        correlation: (product / size / own_size).clamp(-1.0, 1.0),
        shift,
        ratio: size / own_size,
    })
}

/// The step from −`last` to `last` at which a function is highest. It has at most one peak in
/// each `stride` of them.
fn summit(height: impl Fn(i64) -> f64, last: i64, stride: i64) -> i64 {
    let strides = (last + stride - 1) / stride;
    let steps = (-strides..=strides).map(|count| (count * stride).clamp(-last, last));
    let scan: Vec<(i64, f64)> = steps.map(|step| (step, height(step))).collect();
    let highest = scan.iter().map(|&(_, own)| own).fold(f64::NEG_INFINITY, f64::max);

    let mut best = (0, height(0));
    for mut point in scan.into_iter().filter(|&(_, own)| own > highest - HIDDEN_RISE) {
        let mut reach = stride;
        while reach > 1 {
            reach = (reach + 1) / 2;
            let (centre, _) = point;
            for step in [centre - reach, centre + reach].map(|step| step.clamp(-last, last)) {
                point = higher(point, (step, height(step)));
            }
        }
        best = higher(best, point);
    }
    best.0
}

fn higher(one: (i64, f64), other: (i64, f64)) -> (i64, f64) {
    if other.1 > one.1 { other } else { one }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_the_step_that_trying_all_of_them_does() {
        for case in 0..200 {
            let phase = f64::from(case);
            // Two waves of eight strides and more, whose peaks are nearly equal.
            let height = |step: i64| {
                let x = step as f64;
                0.9 * (0.06 * x + phase).cos() + 0.1 * (0.013 * x + 2.0 * phase).cos()
            };
            let best = (-600..=600).max_by(|&a, &b| height(a).total_cmp(&height(b)));
            assert_eq!(Some(summit(height, 600, 13)), best, "case {case}");
        }
    }
}
