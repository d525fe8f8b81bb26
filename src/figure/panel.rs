//! A pair of axes on a canvas, and what is drawn between them. Lengths are in the canvas's unit.

use super::axis::Axis;
use super::canvas::{Anchor, Canvas, INK, Stroke};
use super::colour::Rgb;
use super::legend::{self, Entry};
use super::metrics::{
    DOT_RADIUS, EDGE_CLEARANCE, GRID_MARGINS, LABEL_DROP, LABEL_SIZE, Margins, THIN_LINE,
    TICK_DROP, TICK_SIZE,
};
use super::rect::Rect;

/// The room for the title above a grid of panels, and the space to the grid's right.
const TITLE_ROOM: f64 = 46.0;
const RIGHT_ROOM: f64 = 10.0;

const GRID_LINE: Stroke = Stroke::new(Rgb(0xe6, 0xe8, 0xec), 1.0);
const TICK_LINE: Stroke = Stroke::new(INK, THIN_LINE);
const TICK_LENGTH: f64 = 6.0;
/// From a panel's left side to the end of its ticks' values.
const TICK_INDENT: f64 = 10.0;
/// From that side to the middle of the axis's name, besides the width of those values.
const LABEL_INDENT: f64 = 30.0;

/// The length of axis for each tick. Values are wider than they are tall, so x needs more.
const X_TICK_SPACING: f64 = 125.0;
const Y_TICK_SPACING: f64 = 70.0;
/// Limits on the ticks wanted: enough to read a scale from, and too few to clutter it.
const FEWEST_X_TICKS: f64 = 3.0;
const MOST_X_TICKS: f64 = 10.0;
const MOST_Y_TICKS: f64 = 9.0;

/// The place of a figure's only panel.
pub fn sole(canvas: &Canvas, margins: Margins) -> Rect {
    let whole = Rect { left: 0.0, top: 0.0, width: canvas.width, height: canvas.height };
    whole.inset(margins, canvas.unit)
}

/// Places for panels under a title, row by row, with room for their axes.
pub fn grid<const N: usize>(canvas: &Canvas, columns: usize) -> [Rect; N] {
    let unit = canvas.unit;
    let width = (canvas.width - RIGHT_ROOM * unit) / columns as f64;
    let height = (canvas.height - TITLE_ROOM * unit) / N.div_ceil(columns) as f64;
    std::array::from_fn(|index| {
        let left = (index % columns) as f64 * width;
        let top = TITLE_ROOM * unit + (index / columns) as f64 * height;
        Rect { left, top, width, height }.inset(GRID_MARGINS, unit)
    })
}

/// Its methods take points as values on its axes, and draw only inside it.
#[derive(Clone, Debug)]
pub struct Panel {
    pub rect: Rect,
    pub x: Axis,
    pub y: Axis,
}

impl Panel {
    /// A panel with its grid drawn. Call [`Self::frame`] after its contents.
    pub fn with_grid(canvas: &mut Canvas, rect: Rect, x: Axis, y: Axis) -> Self {
        let panel = Self { rect, x, y };
        panel.draw_x_grid(canvas);
        for (y, _) in panel.y_ticks(canvas.unit) {
            canvas.line([(rect.left, y), (rect.right(), y)], GRID_LINE);
        }
        panel
    }

    pub fn x_pixel(&self, value: f64) -> f64 {
        self.rect.left + self.x.fraction(value) * self.rect.width
    }

    pub fn y_pixel(&self, value: f64) -> f64 {
        self.rect.bottom() - self.y.fraction(value) * self.rect.height
    }

    /// Where a point is on the canvas.
    pub fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.x_pixel(x), self.y_pixel(y))
    }

    /// The pixel and the label of each tick.
    fn x_ticks(&self, unit: f64) -> Vec<(f64, String)> {
        let room = self.rect.width / (X_TICK_SPACING * unit);
        let ticks = self.x.ticks(room.clamp(FEWEST_X_TICKS, MOST_X_TICKS));
        ticks.into_iter().map(|(value, label)| (self.x_pixel(value), label)).collect()
    }

    fn y_ticks(&self, unit: f64) -> Vec<(f64, String)> {
        let room = self.rect.height / (Y_TICK_SPACING * unit);
        let ticks = self.y.ticks(room.min(MOST_Y_TICKS));
        ticks.into_iter().map(|(value, label)| (self.y_pixel(value), label)).collect()
    }

    /// Draws the outline, ticks and labels.
    pub fn frame(&self, canvas: &mut Canvas) {
        let unit = canvas.unit;
        let left = self.rect.left;
        canvas.outline(self.rect);

        self.draw_x_ticks(canvas);
        let y_ticks = self.y_ticks(unit);
        for &(y, ref label) in &y_ticks {
            canvas.line([(left - TICK_LENGTH * unit, y), (left, y)], TICK_LINE);
            canvas.text((left - TICK_INDENT * unit, y), Anchor::End, TICK_SIZE, label);
        }

        self.x_label(canvas);
        let widest = canvas.widest(y_ticks.iter().map(|(_, label)| label), TICK_SIZE);
        let x = (left - widest - LABEL_INDENT * unit).max(EDGE_CLEARANCE * unit);
        canvas.text((x, self.rect.centre_y()), Anchor::Upward, LABEL_SIZE, &self.y.label);
    }

    /// Draws only the horizontal axis, with its grid. Call it before the contents.
    pub fn bare_frame(&self, canvas: &mut Canvas) {
        let rect = self.rect;
        self.draw_x_grid(canvas);
        canvas.line([(rect.left, rect.bottom()), (rect.right(), rect.bottom())], TICK_LINE);
        self.draw_x_ticks(canvas);
        self.x_label(canvas);
    }

    fn draw_x_grid(&self, canvas: &mut Canvas) {
        for (x, _) in self.x_ticks(canvas.unit) {
            canvas.line([(x, self.rect.top), (x, self.rect.bottom())], GRID_LINE);
        }
    }

    fn draw_x_ticks(&self, canvas: &mut Canvas) {
        let bottom = self.rect.bottom();
        for (x, label) in self.x_ticks(canvas.unit) {
            canvas.line([(x, bottom), (x, bottom + TICK_LENGTH * canvas.unit)], TICK_LINE);
            self.x_tick_label(canvas, x, &label);
        }
    }

    /// Writes a tick's value under the panel, at the pixel `x`.
    pub fn x_tick_label(&self, canvas: &mut Canvas, x: f64, label: &str) {
        let y = self.rect.bottom() + TICK_DROP * canvas.unit;
        canvas.text((x, y), Anchor::Middle, TICK_SIZE, label);
    }

    /// Writes the name of the horizontal axis.
    pub fn x_label(&self, canvas: &mut Canvas) {
        let y = self.rect.bottom() + LABEL_DROP * canvas.unit;
        canvas.text((self.rect.centre_x(), y), Anchor::Middle, LABEL_SIZE, &self.x.label);
    }

    /// A line through `points`, broken where one is not finite.
    pub fn line(
        &self,
        canvas: &mut Canvas,
        points: impl IntoIterator<Item = (f64, f64)>,
        stroke: Stroke,
    ) {
        let places = points.into_iter().map(|point| self.place(point));
        canvas.clipped(self.rect, |canvas| canvas.line(places, stroke));
    }

    pub fn fill(
        &self,
        canvas: &mut Canvas,
        points: impl IntoIterator<Item = (f64, f64)>,
        colour: Rgb,
        opacity: f64,
    ) {
        let places = points.into_iter().map(|point| self.place(point));
        canvas.clipped(self.rect, |canvas| canvas.fill(places, colour, opacity));
    }

    pub fn dots(
        &self,
        canvas: &mut Canvas,
        points: impl IntoIterator<Item = (f64, f64)>,
        colour: Rgb,
    ) {
        canvas.clipped(self.rect, |canvas| {
            for point in points {
                canvas.dot(self.place(point), DOT_RADIUS, colour);
            }
        });
    }

    pub fn legend(&self, canvas: &mut Canvas, entries: &[Entry]) {
        legend::at_top(canvas, self.rect, entries);
    }

    pub fn legend_at_bottom(&self, canvas: &mut Canvas, entries: &[Entry]) {
        legend::at_bottom(canvas, self.rect, entries);
    }
}
