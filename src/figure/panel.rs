//! A pair of axes on a canvas, and what is drawn between them.

use super::axis::Axis;
use super::canvas::{Anchor, Canvas, INK, Rect, Stroke};
use super::colour::{Rgb, WHITE};

pub const TICK_SIZE: f64 = 16.0;
pub const LABEL_SIZE: f64 = 18.0;
const GRID: Rgb = Rgb(0xe6, 0xe8, 0xec);

#[derive(Clone, Debug)]
pub struct Panel {
    pub rect: Rect,
    pub x: Axis,
    pub y: Axis,
}

/// Places for panels under a title, row by row, with room for their axes.
pub fn grid<const N: usize>(canvas: &Canvas, columns: usize) -> [Rect; N] {
    let unit = canvas.unit;
    let (width, height) = (
        (canvas.width - 10.0 * unit) / columns as f64,
        (canvas.height - 46.0 * unit) / N.div_ceil(columns) as f64,
    );
    std::array::from_fn(|index| {
        let (left, top) =
            ((index % columns) as f64 * width, 46.0 * unit + (index / columns) as f64 * height);
        Rect::between(
            left + 110.0 * unit,
            top + 16.0 * unit,
            left + width - 22.0 * unit,
            top + height - 72.0 * unit,
        )
    })
}

impl Panel {
    /// A panel with its grid drawn. Call [`Self::frame`] after its contents.
    pub fn with_grid(canvas: &mut Canvas, rect: Rect, x: Axis, y: Axis) -> Self {
        let panel = Self { rect, x, y };
        let [across, up] = panel.ticks(canvas);
        for (x, _) in across {
            canvas.line([(x, rect.top), (x, rect.bottom())], Stroke::new(GRID, 1.0));
        }
        for (y, _) in up {
            canvas.line([(rect.left, y), (rect.right(), y)], Stroke::new(GRID, 1.0));
        }
        panel
    }

    pub fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (
            self.rect.left + self.x.fraction(x) * self.rect.width,
            self.rect.bottom() - self.y.fraction(y) * self.rect.height,
        )
    }

    /// The pixel and the label of each tick, across and up.
    fn ticks(&self, canvas: &Canvas) -> [Vec<(f64, String)>; 2] {
        let across = self.x.ticks((self.rect.width / (125.0 * canvas.unit)).clamp(3.0, 10.0));
        let up = self.y.ticks((self.rect.height / (70.0 * canvas.unit)).min(9.0));
        [
            across.into_iter().map(|(x, label)| (self.place((x, self.y.from)).0, label)).collect(),
            up.into_iter().map(|(y, label)| (self.place((self.x.from, y)).1, label)).collect(),
        ]
    }

    /// The outline, ticks and labels.
    pub fn frame(&self, canvas: &mut Canvas) {
        let (rect, unit, stroke) = (self.rect, canvas.unit, Stroke::new(INK, 1.2));
        let [across, up] = self.ticks(canvas);
        canvas.outline(rect);
        for (x, label) in across {
            canvas.line([(x, rect.bottom()), (x, rect.bottom() + 6.0 * unit)], stroke);
            canvas.text((x, rect.bottom() + 19.0 * unit), Anchor::Middle, TICK_SIZE, &label);
        }
        let widest =
            up.iter().map(|tick| canvas.text_width(&tick.1, TICK_SIZE)).fold(0.0, f64::max);
        for (y, label) in up {
            canvas.line([(rect.left - 6.0 * unit, y), (rect.left, y)], stroke);
            canvas.text((rect.left - 10.0 * unit, y), Anchor::End, TICK_SIZE, &label);
        }
        let beside = (rect.left - widest - 30.0 * unit).max(12.0 * unit);
        canvas.text(
            (rect.left + rect.width / 2.0, rect.bottom() + 48.0 * unit),
            Anchor::Middle,
            LABEL_SIZE,
            &self.x.label,
        );
        canvas.text(
            (beside, rect.top + rect.height / 2.0),
            Anchor::Upward,
            LABEL_SIZE,
            &self.y.label,
        );
    }

    /// A line through `points`, broken where one is not finite.
    pub fn line(
        &self,
        canvas: &mut Canvas,
        points: impl IntoIterator<Item = (f64, f64)>,
        stroke: Stroke,
    ) {
        canvas.clipped(self.rect, |canvas| {
            canvas.line(points.into_iter().map(|point| self.place(point)), stroke)
        });
    }

    pub fn fill(
        &self,
        canvas: &mut Canvas,
        points: impl IntoIterator<Item = (f64, f64)>,
        colour: Rgb,
        opacity: f64,
    ) {
        canvas.clipped(self.rect, |canvas| {
            canvas.fill(points.into_iter().map(|point| self.place(point)), colour, opacity)
        });
    }

    pub fn dots(
        &self,
        canvas: &mut Canvas,
        points: impl IntoIterator<Item = (f64, f64)>,
        colour: Rgb,
    ) {
        canvas.clipped(self.rect, |canvas| {
            points.into_iter().for_each(|point| canvas.dot(self.place(point), 4.0, colour))
        });
    }

    /// A key in the top right corner. A stroke of no width stands for dots.
    pub fn legend(&self, canvas: &mut Canvas, entries: &[(String, Stroke)]) {
        self.legend_from(canvas, entries, self.rect.top + 8.0 * canvas.unit);
    }

    pub fn legend_at_bottom(&self, canvas: &mut Canvas, entries: &[(String, Stroke)]) {
        self.legend_from(
            canvas,
            entries,
            self.rect.bottom() - (22.0 * entries.len() as f64 + 14.0) * canvas.unit,
        );
    }

    fn legend_from(&self, canvas: &mut Canvas, entries: &[(String, Stroke)], top: f64) {
        let unit = canvas.unit;
        let widest =
            entries.iter().map(|entry| canvas.text_width(&entry.0, 15.0)).fold(0.0, f64::max);
        let right = self.rect.right() - 8.0 * unit;
        let (left, bottom) =
            (right - widest - 54.0 * unit, top + (22.0 * entries.len() as f64 + 6.0) * unit);
        canvas.fill([(left, top), (right, top), (right, bottom), (left, bottom)], WHITE, 0.82);
        for (index, (name, stroke)) in entries.iter().enumerate() {
            let y = top + (14.0 + 22.0 * index as f64) * unit;
            match stroke.width {
                0.0 => canvas.dot((left + 23.0 * unit, y), 4.0, stroke.colour),
                _ => canvas.line([(left + 8.0 * unit, y), (left + 38.0 * unit, y)], *stroke),
            }
            canvas.text((left + 46.0 * unit, y), Anchor::Start, 15.0, name);
        }
    }
}

/// A colour bar in `rect`, with `axis` on its right. `colour` takes fractions across and up.
pub fn colour_bar(canvas: &mut Canvas, rect: Rect, axis: &Axis, colour: impl Fn(f32, f32) -> Rgb) {
    let ([width, height], unit) = (rect.pixels(), canvas.unit);
    let fraction = |pixel: usize, pixels: usize| (pixel as f32 + 0.5) / pixels as f32;
    let pixel = |index: usize| {
        colour(fraction(index % width, width), 1.0 - fraction(index / width, height))
    };
    canvas.picture(rect, (0..width * height).map(pixel).collect());
    canvas.outline(rect);
    let ticks = axis.ticks(4.0);
    let widest = ticks.iter().map(|tick| canvas.text_width(&tick.1, TICK_SIZE)).fold(0.0, f64::max);
    for (value, label) in ticks {
        let y = rect.bottom() - axis.fraction(value) * rect.height;
        canvas.line([(rect.right(), y), (rect.right() + 5.0 * unit, y)], Stroke::new(INK, 1.2));
        canvas.text((rect.right() + 9.0 * unit, y), Anchor::Start, TICK_SIZE, &label);
    }
    let beside = (rect.right() + widest + 28.0 * unit).min(canvas.width - 12.0 * unit);
    canvas.text((beside, rect.top + rect.height / 2.0), Anchor::Upward, TICK_SIZE, &axis.label);
}
