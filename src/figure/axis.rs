//! Axes and their ticks.

use crate::base::numeric::extent;

#[derive(Clone, Debug)]
pub struct Axis {
    /// The values at the left or bottom, and at the right or top.
    pub from: f64,
    pub to: f64,
    pub logarithmic: bool,
    pub label: String,
}

impl Axis {
    pub fn new(label: impl Into<String>, (from, to): (f64, f64)) -> Self {
        let (from, to) = match (to - from).abs() {
            span if !span.is_finite() => (0.0, 1.0),
            span if span <= 1e-12 * from.abs() => {
                let margin = if from == 0.0 { 1.0 } else { 0.05 * from.abs() };
                (from - margin, to + margin)
            }
            _ => (from, to),
        };
        Self { from, to, logarithmic: false, label: label.into() }
    }

    /// An axis round the finite `values`, with a margin.
    pub fn around(label: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values.into_iter().filter(|value| value.is_finite()));
        let margin = (0.06 * (high - low)).max(1e-4 * high.abs());
        Self::new(
            label,
            (if low >= 0.0 { (low - margin).max(0.0) } else { low - margin }, high + margin),
        )
    }

    /// Makes the axis logarithmic, if it is positive and spans more than this ratio.
    pub fn logarithmic_beyond(self, ratio: f64) -> Self {
        Self { logarithmic: self.from > 0.0 && self.to / self.from > ratio, ..self }
    }

    /// 0 at `from` and 1 at `to`.
    pub fn fraction(&self, value: f64) -> f64 {
        match self.logarithmic {
            true => (value / self.from).ln() / (self.to / self.from).ln(),
            false => (value - self.from) / (self.to - self.from),
        }
    }

    /// About `wanted` round values, with their labels.
    pub fn ticks(&self, wanted: f64) -> Vec<(f64, String)> {
        let (low, high) = extent([self.from, self.to]);
        if self.logarithmic && high / low > 8.0 {
            let decades = (high / low).log10();
            let leads: &[f64] =
                if 3.0 * decades <= 1.6 * wanted { &[1.0, 2.0, 5.0] } else { &[1.0] };
            let powers = (low.log10().floor() as i32..=high.log10().ceil() as i32)
                .step_by((decades / wanted).ceil().max(1.0) as usize);
            let values =
                powers.flat_map(|power| leads.iter().map(move |lead| lead * 10f64.powi(power)));
            let inside = values.filter(|value| (low * 0.9999..=high * 1.0001).contains(value));
            return inside
                .map(|value| (value, crate::base::digits::brief(value).replace('-', "−")))
                .collect();
        }
        let rough = (high - low) / wanted.max(1.5);
        let power = rough.log10().floor();
        let lead =
            [1.0, 2.0, 5.0].into_iter().find(|lead| lead * 10f64.powf(power) * 1.25 >= rough);
        let (step, power) = lead.map_or((10f64.powf(power + 1.0), power + 1.0), |lead| {
            (lead * 10f64.powf(power), power)
        });
        let top = low.abs().max(high.abs()).log10().floor();
        let label = |value: f64| match value {
            0.0 => "0".into(),
            _ if (-3.0..7.0).contains(&top) => format!("{value:.*}", (-power).max(0.0) as usize),
            _ => format!("{value:.*e}", (value.abs().log10().floor() - power).max(0.0) as usize),
        };
        let first = (low / step - 1e-6).ceil();
        let values = (0..64)
            .map(|index| (first + f64::from(index)) * step)
            .take_while(|value| *value <= high + 1e-6 * step);
        values.map(|value| (value, label(value).replace('-', "−"))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> Vec<String> {
        axis.ticks(5.0).into_iter().map(|tick| tick.1).collect()
    }

    #[test]
    fn ticks_are_round_and_distinct_at_any_zoom() {
        assert_eq!(labels(Axis::new("", (-0.25, 0.7))), ["−0.2", "0", "0.2", "0.4", "0.6"]);
        assert_eq!(labels(Axis::new("", (5000.0001, 5000.00035))).len(), 6);
        assert_eq!(
            labels(Axis::new("", (0.0, 2.2e-9))),
            ["0", "5e−10", "1.0e−9", "1.5e−9", "2.0e−9"]
        );
        assert_eq!(
            labels(Axis::new("", (1.0, 30.0)).logarithmic_beyond(9.0)),
            ["1", "2", "5", "10", "20"]
        );
    }
}
