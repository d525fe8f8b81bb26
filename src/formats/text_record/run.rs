//! Follows how evenly a column's values run, without keeping them.

use crate::base::digits::{tidy, to_digits};

/// Even values may be off by this fraction of a step. It allows for coarse rounding, and stays
/// under the half step beyond which a value is nearer to its neighbour's place.
const STEP_TOLERANCE: f64 = 0.45;
/// Any two values are even, so it takes this many to show that a column is.
const CONVINCING_ROWS: usize = 3;
/// Steps that differ by less than this fraction of one move no sample enough to matter.
const SLIGHT_JITTER: f64 = 0.1;
/// Two steps that differ by a power of ten, to within this in its exponent, were rounded.
const ROUNDED_EXPONENT: f64 = 0.01;

/// A number, and the line that gave it.
#[derive(Clone, Copy)]
struct Mark {
    value: f64,
    line: usize,
}

/// The least and the greatest of some numbers, each where it first came.
#[derive(Clone, Copy)]
struct Extremes {
    least: Mark,
    most: Mark,
}

impl Default for Extremes {
    fn default() -> Self {
        let mark = |value| Mark { value, line: 0 };
        Self { least: mark(f64::INFINITY), most: mark(f64::NEG_INFINITY) }
    }
}

impl Extremes {
    fn add(&mut self, for_least: f64, for_most: f64, line: usize) {
        if for_least < self.least.value {
            self.least = Mark { value: for_least, line };
        }
        if for_most > self.most.value {
            self.most = Mark { value: for_most, line };
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Run {
    pub count: usize,
    pub first: f64,
    pub last: f64,
    /// From each value to the next.
    steps: Extremes,
    /// A step's size keeps every value near its place if it lies between these two.
    bounds: Extremes,
    /// The first line where the values stand still or turn back.
    turn: Option<usize>,
}

impl Run {
    pub fn push(&mut self, value: f64, line: usize) {
        if self.count == 0 {
            self.first = value;
        } else if self.turn.is_none() {
            self.add_step(value, line);
        }
        self.last = value;
        self.count += 1;
    }

    fn add_step(&mut self, value: f64, line: usize) {
        let step = value - self.last;
        let turns_back = self.count > 1 && (step > 0.0) != (self.last > self.first);
        if step == 0.0 || turns_back {
            self.turn = Some(line);
            return;
        }

        self.steps.add(step.abs(), step.abs(), line);
        let distance = (value - self.first).abs();
        let place = self.count as f64;
        let longest = distance / (place - STEP_TOLERANCE);
        let shortest = distance / (place + STEP_TOLERANCE);
        self.bounds.add(longest, shortest, line);
    }

    /// The size of the mean step, in the digits that the values can vouch for.
    pub fn step(&self) -> f64 {
        let span = (self.last - self.first).abs();
        let precision = f64::EPSILON * self.first.abs().max(self.last.abs());
        let digits = (span / precision).log10().clamp(1.0, f64::DIGITS.into());
        tidy(to_digits(span / (self.count - 1) as f64, (digits as usize).max(1)))
    }

    /// The line that most plainly breaks the even spacing, if any does.
    pub fn fault(&self) -> Option<usize> {
        if self.count < 2 || self.turn.is_some() {
            return self.turn;
        }

        // A jump is looked for first, since it shows the very row at fault.
        let step = (self.last - self.first).abs() / (self.count - 1) as f64;
        let Self { steps, bounds, .. } = self;
        let tests = [
            (steps.most, steps.most.value > (1.0 + STEP_TOLERANCE) * step),
            (steps.least, steps.least.value < (1.0 - STEP_TOLERANCE) * step),
            (bounds.most, step < bounds.most.value),
            (bounds.least, step > bounds.least.value),
        ];
        tests.into_iter().find(|&(_, fails)| fails).map(|(mark, _)| mark.line)
    }

    /// Whether the values only rise, or only fall, over enough rows to show it.
    pub fn is_ordered(&self) -> bool {
        self.count >= CONVINCING_ROWS && self.turn.is_none()
    }

    pub fn is_even(&self) -> bool {
        self.count > 1 && self.fault().is_none()
    }

    pub fn falls(&self) -> bool {
        self.last < self.first
    }

    pub fn least(&self) -> f64 {
        self.first.min(self.last)
    }

    /// Whether the values are consecutive whole numbers.
    pub fn counts(&self) -> bool {
        let Extremes { least, most } = self.steps;
        self.turn.is_none() && self.first.fract() == 0.0 && least.value == 1.0 && most.value == 1.0
    }

    /// The fraction of a step by which the steps differ, if it matters and is not from rounding.
    pub fn jitter(&self) -> Option<f64> {
        let spread = self.steps.most.value - self.steps.least.value;
        let exponent = spread.log10();
        let is_rounding = (exponent - exponent.round()).abs() < ROUNDED_EXPONENT;
        Some(spread / self.step()).filter(|&jitter| jitter > SLIGHT_JITTER && !is_rounding)
    }
}
