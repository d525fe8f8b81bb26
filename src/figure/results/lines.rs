//! Lines on a panel, which the figures of results share.

use crate::base::numeric::extent;
use crate::data::mode::Mode;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, Rect, Stroke};
use crate::figure::colour::{BLUE, series};
use crate::figure::panel::Panel;
use crate::medium::modes::Point;

pub type Line = Vec<(f64, f64)>;
/// Breaks a line.
pub const GAP: (f64, f64) = (f64::NAN, f64::NAN);

/// A value against frequency, as a line for each mode. A line breaks where a fold renumbers modes.
pub fn mode_lines(modes: &[Mode], value: impl Fn(&Mode) -> f64) -> Vec<Line> {
    let line = |same: &[Mode]| {
        let mut sorted = same.to_vec();
        sorted.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        let mut line = vec![(sorted[0].frequency, value(&sorted[0]))];
        for pair in sorted.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|mode| Point::of(&mode));
            let expected = (b.omega - a.omega)
                / pair[0].group_velocity.abs().min(pair[1].group_velocity.abs());
            let jumps = pair[0].group_velocity * pair[1].group_velocity < 0.0
                || (b.k - a.k).abs() > 3.0 * expected
                || (b.k - a.k) * pair[0].group_velocity < 0.0;
            line.extend(
                jumps.then_some(GAP).into_iter().chain([(pair[1].frequency, value(&pair[1]))]),
            );
        }
        line
    };
    modes.chunk_by(|a, b| (a.wave, a.number) == (b.wave, b.number)).map(line).collect()
}

/// An axis round all but the most extreme values of these lines, which may run to infinity.
pub fn around_most(label: String, lines: &[Line]) -> Axis {
    let mut values: Vec<f64> =
        lines.iter().flatten().map(|point| point.1).filter(|value| value.is_finite()).collect();
    values.sort_by(f64::total_cmp);
    let tenth = |tenths: usize| {
        values.get(values.len().saturating_sub(1) * tenths / 10).copied().unwrap_or(0.0)
    };
    let (low, high) = (tenth(1), tenth(9));
    let span = (high - low).max(0.1 * high.abs());
    Axis::around(label, values.iter().map(|value| value.clamp(low - 1.5 * span, high + 1.5 * span)))
}

/// One line is drawn in `only`, and several in a colour each.
pub fn draw_lines(canvas: &mut Canvas, panel: &Panel, lines: &[Line], only: Stroke) {
    for (index, line) in lines.iter().enumerate() {
        let stroke = if lines.len() == 1 { only } else { Stroke { colour: series(index), ..only } };
        match line[..] {
            [point] => panel.dots(canvas, [point], stroke.colour),
            _ => panel.line(canvas, line.iter().copied(), stroke),
        }
    }
}

pub fn plot(canvas: &mut Canvas, rect: Rect, (x, y): (Axis, Axis), lines: &[Line]) -> Panel {
    let panel = Panel::with_grid(canvas, rect, x, y);
    draw_lines(canvas, &panel, lines, Stroke::new(BLUE, 2.2));
    panel.frame(canvas);
    panel
}

pub fn frequency_axis(modes: &[Mode]) -> Axis {
    Axis::new("Frequency (Hz)", extent(modes.iter().map(|mode| mode.frequency)))
}
