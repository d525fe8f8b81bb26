//! The scale of a picture's colours. Lengths are in the canvas's unit.

use super::axis::Axis;
use super::canvas::{Anchor, Canvas, INK, Stroke};
use super::colour::Rgb;
use super::metrics::{EDGE_CLEARANCE, THIN_LINE, TICK_SIZE};
use super::rect::Rect;

/// From the picture to the bar.
const GAP: f64 = 18.0;
const WIDTH: f64 = 24.0;
const TICKS_WANTED: f64 = 4.0;
const TICK_LENGTH: f64 = 5.0;
/// From the bar to its ticks' values.
const TICK_INDENT: f64 = 9.0;
/// From the bar to the middle of its name, besides the width of those values.
const LABEL_INDENT: f64 = 28.0;

/// Draws a bar and its axis to the right of `picture`. `colour` takes fractions across and up.
pub fn draw(canvas: &mut Canvas, picture: Rect, axis: &Axis, colour: impl Fn(f32, f32) -> Rgb) {
    let left = picture.right() + GAP * canvas.unit;
    let bar = Rect::between(left, picture.top, left + WIDTH * canvas.unit, picture.bottom());

    let [width, height] = bar.pixels();
    let fraction = |pixel: usize, pixels: usize| (pixel as f32 + 0.5) / pixels as f32;
    let mut pixels = Vec::with_capacity(width * height);
    for row in 0..height {
        for column in 0..width {
            pixels.push(colour(fraction(column, width), 1.0 - fraction(row, height)));
        }
    }
    canvas.picture(bar, pixels);
    canvas.outline(bar);
    draw_axis(canvas, bar, axis);
}

fn draw_axis(canvas: &mut Canvas, bar: Rect, axis: &Axis) {
    let unit = canvas.unit;
    let right = bar.right();
    let ticks = axis.ticks(TICKS_WANTED);
    for (value, label) in &ticks {
        let y = bar.bottom() - axis.fraction(*value) * bar.height;
        canvas.line([(right, y), (right + TICK_LENGTH * unit, y)], Stroke::new(INK, THIN_LINE));
        canvas.text((right + TICK_INDENT * unit, y), Anchor::Start, TICK_SIZE, label);
    }

    let widest = canvas.widest(ticks.iter().map(|(_, label)| label), TICK_SIZE);
    let x = (right + widest + LABEL_INDENT * unit).min(canvas.width - EDGE_CLEARANCE * unit);
    canvas.text((x, bar.centre_y()), Anchor::Upward, TICK_SIZE, &axis.label);
}
