//! The key to a panel's lines and dots. Lengths are in the canvas's unit.

use super::canvas::{Anchor, Canvas, Stroke};
use super::colour::{Rgb, WHITE};
use super::metrics::{DOT_RADIUS, LEGEND_SIZE};
use super::rect::Rect;

/// From the panel's sides to the legend's box.
const INSET: f64 = 8.0;
/// From one entry to the next.
const ROW_HEIGHT: f64 = 22.0;
/// The space above the first row and below the last.
const END_SPACE: f64 = 3.0;
/// The space before a symbol, between it and its name, and after the longest name.
const SPACE: f64 = 8.0;
/// The length of a sample of line.
const SYMBOL_WIDTH: f64 = 30.0;
/// From the box's left to the names.
const NAME_INDENT: f64 = SYMBOL_WIDTH + 2.0 * SPACE;
/// The box is not quite opaque, so that a curve can be followed behind it.
const OPACITY: f64 = 0.82;

/// One row of a legend.
pub struct Entry {
    name: String,
    symbol: Symbol,
}

enum Symbol {
    Line(Stroke),
    Dot(Rgb),
}

impl Entry {
    pub fn line(name: impl Into<String>, stroke: Stroke) -> Self {
        Self { name: name.into(), symbol: Symbol::Line(stroke) }
    }

    pub fn dot(name: impl Into<String>, colour: Rgb) -> Self {
        Self { name: name.into(), symbol: Symbol::Dot(colour) }
    }
}

/// Draws a legend in the top right corner of `rect`.
pub fn at_top(canvas: &mut Canvas, rect: Rect, entries: &[Entry]) {
    draw(canvas, rect, rect.top + INSET * canvas.unit, entries);
}

/// Draws a legend in the bottom right corner of `rect`.
pub fn at_bottom(canvas: &mut Canvas, rect: Rect, entries: &[Entry]) {
    draw(canvas, rect, rect.bottom() - (height(entries) + INSET) * canvas.unit, entries);
}

fn height(entries: &[Entry]) -> f64 {
    ROW_HEIGHT * entries.len() as f64 + 2.0 * END_SPACE
}

fn draw(canvas: &mut Canvas, rect: Rect, top: f64, entries: &[Entry]) {
    let unit = canvas.unit;
    let widest = canvas.widest(entries.iter().map(|entry| &entry.name), LEGEND_SIZE);
    let right = rect.right() - INSET * unit;
    let left = right - widest - (NAME_INDENT + SPACE) * unit;
    let bottom = top + height(entries) * unit;
    canvas.fill([(left, top), (right, top), (right, bottom), (left, bottom)], WHITE, OPACITY);

    for (row, entry) in entries.iter().enumerate() {
        let y = top + (END_SPACE + ROW_HEIGHT * (row as f64 + 0.5)) * unit;
        let at = |indent: f64| (left + indent * unit, y);
        match entry.symbol {
            Symbol::Line(stroke) => canvas.line([at(SPACE), at(SPACE + SYMBOL_WIDTH)], stroke),
            Symbol::Dot(colour) => canvas.dot(at(SPACE + 0.5 * SYMBOL_WIDTH), DOT_RADIUS, colour),
        }
        canvas.text(at(NAME_INDENT), Anchor::Start, LEGEND_SIZE, &entry.name);
    }
}
