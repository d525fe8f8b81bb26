//! Lays out a record's shots and components, each in a pane of its own.

use super::canvas::Canvas;
use super::metrics::Margins;
use super::rect::Rect;
use crate::data::spread::Spread;

/// More panes than this are too small to read, in a figure of the default size.
pub const MOST_PANES: usize = 30;
/// So few stand in one row.
const MOST_IN_ONE_ROW: usize = 4;
/// The columns for each row in a larger grid, which makes its panes about as wide as the figure.
const COLUMNS_PER_ROW: f64 = 1.2;
/// The order in which components are shown. Any others follow.
const LETTERS: &str = "ZRTNE";
/// Type keeps its size in a grid of up to this many columns, and then shrinks with the panes.
const FULL_SIZE_COLUMNS: f64 = 3.0;
/// Round each pane: room for its caption and its axes, in the unit of its own type.
const MARGINS: Margins = Margins { left: 92.0, top: 30.0, right: 20.0, bottom: 68.0 };

/// Shot by shot, each with its components in the usual order.
pub fn sort(spreads: &mut [Spread]) {
    let shots: Vec<Option<i32>> = spreads.iter().map(|spread| spread.key.shot).collect();
    spreads.sort_by_key(|Spread { key, .. }| {
        (shots.iter().position(|&shot| shot == key.shot), rank(key.letter))
    });
}

/// A component's place in the usual order.
pub fn rank(letter: Option<char>) -> usize {
    letter.and_then(|letter| LETTERS.find(letter)).unwrap_or(LETTERS.len())
}

/// The places of sorted spreads.
pub struct Grid {
    pub panes: Vec<Rect>,
    pub rows: usize,
    /// The factor on the size of their type and lines.
    pub scale: f64,
}

impl Grid {
    /// A shot's components share a row.
    pub fn new(canvas: &Canvas, area: Rect, spreads: &[Spread]) -> Self {
        let count = spreads.len();
        let first_shot = spreads[0].key.shot;
        let components = spreads.iter().filter(|spread| spread.key.shot == first_shot).count();
        let columns = match count {
            ..=MOST_IN_ONE_ROW => count,
            _ if components == count => wanted_columns(count),
            _ => wanted_columns(count).next_multiple_of(components),
        };
        let rows = count.div_ceil(columns);

        let scale = (FULL_SIZE_COLUMNS / columns.max(rows + 1) as f64).min(1.0);
        let width = area.width / columns as f64;
        let height = area.height / rows as f64;
        let pane = |index: usize| {
            let left = area.left + (index % columns) as f64 * width;
            let top = area.top + (index / columns) as f64 * height;
            Rect { left, top, width, height }.inset(MARGINS, scale * canvas.unit)
        };
        Self { panes: (0..count).map(pane).collect(), rows, scale }
    }
}

fn wanted_columns(panes: usize) -> usize {
    (COLUMNS_PER_ROW * panes as f64).sqrt().ceil() as usize
}
