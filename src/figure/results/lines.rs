//! Lines on a panel, which the figures of results share.

use crate::base::numeric::{extent, linspace};
use crate::data::band::Band;
use crate::data::curve::CurvePoint;
use crate::data::mode::Mode;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, Stroke};
use crate::figure::colour::{BLUE, Rgb, series};
use crate::figure::metrics::{CURVE_LINE, THIN_LINE};
use crate::figure::panel::Panel;
use crate::figure::rect::Rect;
use crate::medium::modes::Point;

/// Points, as values on a panel's axes.
pub type Line = Vec<(f64, f64)>;
/// Breaks a line.
pub const GAP: (f64, f64) = (f64::NAN, f64::NAN);
pub const FREQUENCY_LABEL: &str = "Frequency (Hz)";

/// A step in k of more than this multiple of what the group velocity predicts is to another branch.
const JUMP: f64 = 3.0;
/// Modes are thinned to about this many points, which leaves 500 to each of the most lines.
const MOST_POINTS: usize = 1_000_000;
/// The percentiles that bound the bulk of some values.
const BULK: [usize; 2] = [10, 90];
/// An axis reaches beyond the bulk by at most this multiple of its span,
const OUTLIER_REACH: f64 = 1.5;
/// which counts as at least this share of its size.
const LEAST_BULK_SPAN: f64 = 0.1;

/// What runs along the bottom of a panel of curves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abscissa {
    Frequency,
    Period,
}

impl Abscissa {
    pub fn new(by_period: bool) -> Self {
        if by_period { Self::Period } else { Self::Frequency }
    }

    /// The value for a frequency in Hz. It is also the frequency for a value.
    pub fn at(self, frequency: f64) -> f64 {
        match self {
            Self::Frequency => frequency,
            Self::Period => frequency.recip(),
        }
    }

    /// The axis that spans these frequencies, Hz.
    pub fn spanning(self, frequencies: impl IntoIterator<Item = f64>) -> Axis {
        let label = if self == Self::Period { "Period (s)" } else { FREQUENCY_LABEL };
        Axis::new(label, extent(frequencies.into_iter().map(|frequency| self.at(frequency))))
    }

    /// The axis that spans these modes.
    pub fn of_modes(self, modes: &[Mode]) -> Axis {
        self.spanning(modes.iter().map(|mode| mode.frequency))
    }
}

/// A value along the abscissa, as a line for each mode. A line breaks where a fold renumbers modes.
pub fn mode_lines(modes: &[Mode], abscissa: Abscissa, value: impl Fn(&Mode) -> f64) -> Vec<Line> {
    let point = |mode: &Mode| (abscissa.at(mode.frequency), value(mode));
    let stride = modes.len().div_ceil(MOST_POINTS);
    let mut lines = Vec::new();
    for same in modes.chunk_by(|a, b| (a.wave, a.number) == (b.wave, b.number)) {
        let mut sorted = same.to_vec();
        sorted.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));

        let mut line = vec![point(&sorted[0])];
        for [lower, higher] in sorted.array_windows() {
            if changes_branch(lower, higher) {
                line.push(GAP);
            }
            line.push(point(higher));
        }
        lines.push(thinned(&line, stride));
    }
    lines
}

/// One in `stride` of a line's points, with both ends of each of its stretches and breaks.
fn thinned(line: &[(f64, f64)], stride: usize) -> Line {
    let mut kept = Vec::new();
    for run in line.chunk_by(|(_, a), (_, b)| a.is_finite() == b.is_finite()) {
        let last = run.len() - 1;
        kept.extend(run[..last].iter().step_by(stride));
        kept.push(run[last]);
    }
    kept
}

/// Whether no one smooth curve joins two modes at neighbouring frequencies. Along one, Δk ≈ Δω/U.
fn changes_branch(lower: &Mode, higher: &Mode) -> bool {
    let from = Point::of(lower);
    let to = Point::of(higher);
    let step = to.k - from.k;
    let slowest = lower.group_velocity.abs().min(higher.group_velocity.abs());
    let expected = (to.omega - from.omega) / slowest;

    let reverses = lower.group_velocity * higher.group_velocity < 0.0;
    let goes_the_wrong_way = step * lower.group_velocity < 0.0;
    reverses || goes_the_wrong_way || step.abs() > JUMP * expected
}

/// The y of every point of these lines.
pub fn heights(lines: &[Line]) -> impl Iterator<Item = f64> {
    lines.iter().flatten().map(|&(_, y)| y)
}

/// An axis round all but the most extreme values of these lines, which may run to infinity.
pub fn around_most(label: String, lines: &[Line]) -> Axis {
    Axis::around(label, <[f64; 2]>::from(without_spikes(heights(lines))))
}

/// The same for velocities, which run away only upward. A reader looks for the least.
pub fn around_velocities(label: String, lines: &[Line]) -> Axis {
    let (least, _) = extent(heights(lines).filter(|value| value.is_finite()));
    let (_, greatest) = without_spikes(heights(lines));
    Axis::around(label, [least, greatest])
}

/// The least and the greatest of the finite values, each held to within reach of their bulk.
pub fn without_spikes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    values.sort_by(f64::total_cmp);

    let last = values.len().saturating_sub(1);
    let percentile = |percent: usize| values.get(last * percent / 100).copied().unwrap_or(0.0);
    let [low, high] = BULK.map(percentile);

    let reach = OUTLIER_REACH * (high - low).max(LEAST_BULK_SPAN * high.abs());
    extent(values.iter().map(|value| value.clamp(low - reach, high + reach)))
}

/// Even frequencies across a part of a band, as dense as `points` across the whole. So a narrow
/// part, such as that beside a fold, has little say in a scale.
pub fn across_part(part: Band, whole: Band, points: usize) -> impl Iterator<Item = f64> {
    let share = part.width() / whole.width();
    linspace(part.low, part.high, ((share * points as f64) as usize).clamp(2, points))
}

/// One line is drawn in `only`, and several in a colour each. A line of one point is a dot.
pub fn draw_lines(canvas: &mut Canvas, panel: &Panel, lines: &[Line], only: Stroke) {
    for (index, line) in lines.iter().enumerate() {
        let stroke = if lines.len() == 1 { only } else { Stroke { colour: series(index), ..only } };
        match line[..] {
            [point] => panel.dots(canvas, [point], stroke.colour),
            _ => panel.line(canvas, line.iter().copied(), stroke),
        }
    }
}

/// A whole panel of lines, with no legend.
pub fn plot(canvas: &mut Canvas, rect: Rect, x: Axis, y: Axis, lines: &[Line]) {
    let panel = Panel::with_grid(canvas, rect, x, y);
    draw_lines(canvas, &panel, lines, Stroke::new(BLUE, CURVE_LINE));
    panel.frame(canvas);
}

/// The ends of a point's error bar, in a unit of `scale` m/s.
pub fn error_range(point: &CurvePoint, scale: f64) -> [f64; 2] {
    let deviation = point.deviation.unwrap_or(0.0);
    [(point.velocity - deviation) / scale, (point.velocity + deviation) / scale]
}

/// Points with their error bars, in a unit of `scale` m/s.
pub fn error_bars(
    canvas: &mut Canvas,
    (panel, abscissa): (&Panel, Abscissa),
    points: &[CurvePoint],
    scale: f64,
    ink: Rgb,
) {
    let x = |point: &CurvePoint| abscissa.at(point.frequency);
    let bar = |point: &CurvePoint| {
        let [low, high] = error_range(point, scale);
        [(x(point), low), (x(point), high), GAP]
    };
    panel.line(canvas, points.iter().flat_map(bar), Stroke::new(ink, THIN_LINE));
    panel.dots(canvas, points.iter().map(|point| (x(point), point.velocity / scale)), ink);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_of_velocities_keeps_the_least_and_leaves_out_a_spike() {
        let mut line: Line = linspace(3.8, 3.9, 50).map(|velocity| (0.0, velocity)).collect();
        line.extend([(0.0, 2.6), (0.0, 400.0)]);
        let axis = around_velocities(String::new(), &[line]);
        assert!(axis.from <= 2.6 && (3.9..6.0).contains(&axis.to));
    }
}
