//! Axes and their ticks.

use crate::base::digits::brief;
use crate::base::numeric::extent;
use std::ops::Range;

/// Ends that differ by no more than this share of their size are one value, but for rounding.
const LEAST_SPAN: f64 = 1e-12;
/// An axis round one value reaches this share of it to each side.
const LONE_MARGIN: f64 = 0.05;
/// The margin round data, which keeps them off the outline, as a share of their range,
const MARGIN: f64 = 0.06;
/// and at least this share of their size, so that the noise on a constant is not magnified.
const LEAST_MARGIN: f64 = 1e-4;

/// The leading digits of round values.
const LEADS: [f64; 3] = [1.0, 2.0, 5.0];
/// A logarithmic axis gets even ticks up to this ratio of its ends: it holds too few round values.
const MOST_EVEN_RATIO: f64 = 8.0;
/// Each decade gets all of [`LEADS`], unless that is more than this multiple of the ticks wanted.
const LOGARITHMIC_SURPLUS: f64 = 1.6;
/// Factors on a logarithmic axis's ends, so that rounding loses no tick there.
const LOGARITHMIC_SLACK: [f64; 2] = [0.9999, 1.0001];
/// An even step may give up to this multiple of the ticks wanted.
const EVEN_SURPLUS: f64 = 1.25;
/// A tick may lie this share of a step past an end, so that rounding loses none there.
const EVEN_SLACK: f64 = 1e-6;
/// However short an axis is, at least this many steps are wanted on it.
const FEWEST_STEPS: f64 = 1.5;
/// Far more than are ever wanted. It ends the count where a step is too small to change a value.
const MOST_TICKS: i32 = 64;
/// The powers of ten at which an axis's values are short enough without an exponent.
const PLAIN_POWERS: Range<f64> = -3.0..7.0;

/// The range of values along one side of a panel, and its name.
#[derive(Clone, Debug)]
pub struct Axis {
    /// The values at the left or bottom, and at the right or top.
    pub from: f64,
    pub to: f64,
    pub logarithmic: bool,
    pub label: String,
}

/// Numbers as a figure sets them: with true minus signs, and not hyphens.
pub fn with_minus_signs(numbers: &str) -> String {
    numbers.replace('-', "−")
}

impl Axis {
    /// A linear axis. Ends that span nothing are moved apart.
    pub fn new(label: impl Into<String>, (from, to): (f64, f64)) -> Self {
        let span = (to - from).abs();
        let (from, to) = if !span.is_finite() {
            (0.0, 1.0)
        } else if span <= LEAST_SPAN * from.abs() {
            let margin = if from == 0.0 { 1.0 } else { LONE_MARGIN * from.abs() };
            (from - margin, to + margin)
        } else {
            (from, to)
        };
        Self { from, to, logarithmic: false, label: label.into() }
    }

    /// An axis round the finite `values`, with a margin. It goes below zero only if they do.
    pub fn around(label: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values.into_iter().filter(|value| value.is_finite()));
        let margin = (MARGIN * (high - low)).max(LEAST_MARGIN * high.abs());
        let from = if low >= 0.0 { (low - margin).max(0.0) } else { low - margin };
        Self::new(label, (from, high + margin))
    }

    /// Makes the axis logarithmic, if it is positive and spans more than this ratio.
    pub fn logarithmic_beyond(self, ratio: f64) -> Self {
        Self { logarithmic: self.from > 0.0 && self.to / self.from > ratio, ..self }
    }

    /// 0 at `from` and 1 at `to`.
    pub fn fraction(&self, value: f64) -> f64 {
        if self.logarithmic {
            (value / self.from).ln() / (self.to / self.from).ln()
        } else {
            (value - self.from) / (self.to - self.from)
        }
    }

    /// About `wanted` round values, with their labels.
    pub fn ticks(&self, wanted: f64) -> Vec<(f64, String)> {
        let (low, high) = extent([self.from, self.to]);
        let ticks = if self.logarithmic && high / low > MOST_EVEN_RATIO {
            logarithmic_ticks(low, high, wanted)
        } else {
            even_ticks(low, high, wanted)
        };
        ticks.into_iter().map(|(value, label)| (value, with_minus_signs(&label))).collect()
    }
}

fn logarithmic_ticks(low: f64, high: f64, wanted: f64) -> Vec<(f64, String)> {
    let decades = (high / low).log10();
    let has_room = LEADS.len() as f64 * decades <= LOGARITHMIC_SURPLUS * wanted;
    let leads: &[f64] = if has_room { &LEADS } else { &[1.0] };
    let powers = low.log10().floor() as i32..=high.log10().ceil() as i32;
    let stride = (decades / wanted).ceil().max(1.0) as usize;

    let [below, above] = LOGARITHMIC_SLACK;
    let shown = low * below..=high * above;
    let mut ticks = Vec::new();
    for power in powers.step_by(stride) {
        for lead in leads {
            let value = lead * 10f64.powi(power);
            if shown.contains(&value) {
                ticks.push((value, brief(value)));
            }
        }
    }
    ticks
}

fn even_ticks(low: f64, high: f64, wanted: f64) -> Vec<(f64, String)> {
    let (step, step_power) = round_step((high - low) / wanted.max(FEWEST_STEPS));

    // Each label has the digits down to the step's, so that no two are alike.
    let is_plain = PLAIN_POWERS.contains(&power_of_ten(low.abs().max(high.abs())));
    let label = |value: f64| {
        if value == 0.0 {
            "0".into()
        } else if is_plain {
            let decimals = (-step_power).max(0.0) as usize;
            format!("{value:.decimals$}")
        } else {
            let decimals = (power_of_ten(value.abs()) - step_power).max(0.0) as usize;
            format!("{value:.decimals$e}")
        }
    };

    let first = (low / step - EVEN_SLACK).ceil();
    (0..MOST_TICKS)
        .map(|index| (first + f64::from(index)) * step)
        .take_while(|&value| value <= high + EVEN_SLACK * step)
        .map(|value| (value, label(value)))
        .collect()
}

/// The least round step that is about `rough` or more, and its power of ten.
fn round_step(rough: f64) -> (f64, f64) {
    let power = power_of_ten(rough);
    for lead in LEADS {
        let step = lead * 10f64.powf(power);
        if step * EVEN_SURPLUS >= rough {
            return (step, power);
        }
    }
    (10f64.powf(power + 1.0), power + 1.0)
}

/// The power of ten of a positive value's leading digit.
fn power_of_ten(value: f64) -> f64 {
    value.log10().floor()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> Vec<String> {
        axis.ticks(5.0).into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_and_distinct_at_any_zoom() {
        let across_zero = Axis::new("", (-0.25, 0.7));
        assert_eq!(labels(across_zero), ["−0.2", "0", "0.2", "0.4", "0.6"]);

        let narrow = Axis::new("", (5000.0001, 5000.00035));
        assert_eq!(labels(narrow).len(), 6);

        let tiny = Axis::new("", (0.0, 2.2e-9));
        assert_eq!(labels(tiny), ["0", "5e−10", "1.0e−9", "1.5e−9", "2.0e−9"]);

        let logarithmic = Axis::new("", (1.0, 30.0)).logarithmic_beyond(9.0);
        assert_eq!(labels(logarithmic), ["1", "2", "5", "10", "20"]);
    }
}
