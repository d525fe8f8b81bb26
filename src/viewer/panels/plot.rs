//! Axes in the window, with the same ticks as figures have. Lengths are in egui's points.

use super::polyline::simplified;
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::{GREY, Rgb};
use egui::emath::GuiRounding;
use egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, Vec2, pos2, vec2,
};

/// For ω₀(t), and for warnings.
pub const AMBER: Rgb = Rgb(0xc7, 0x77, 0x00);
const FRAME: Color32 = Color32::from_rgb(0x70, 0x76, 0x80);
const GRID: Color32 = Color32::from_rgb(0xea, 0xec, 0xf0);
pub const WHOLE_TEXTURE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
/// The opacity of a mark, which has the frame's colour.
const MARK_OPACITY: f32 = 0.6;

/// Room round the axes for their labels.
pub const LEFT_MARGIN: f32 = 58.0;
const RIGHT_MARGIN: f32 = 12.0;
const BOTTOM_MARGIN: f32 = 36.0;
const TOP_MARGIN: f32 = 20.0;
/// In a window too small for them, the axes keep this size.
const LEAST_SIZE: Vec2 = Vec2::splat(8.0);
/// A point is placed at most this many widths or heights away, so that it stays finite in f32.
const FARTHEST: f64 = 50.0;

/// The room that one tick and its label want, across and up.
const ROOM_ACROSS: f32 = 95.0;
const ROOM_UP: f32 = 55.0;
/// However small the axes are, about this many ticks are asked for.
const FEWEST_ACROSS: f64 = 3.0;
const FEWEST_UP: f64 = 2.5;
const TICK_LENGTH: f32 = 4.0;

/// From the frame to the ticks' labels, below and at the left.
const TICK_GAP_BELOW: f32 = 5.0;
const TICK_GAP_LEFT: f32 = 6.0;
/// From the frame to the words below it, and to those above.
const WORDS_BELOW: Vec2 = vec2(0.0, 19.0);
const WORDS_ABOVE: Vec2 = vec2(0.0, -4.0);
/// Between the entries of a key.
const KEY_GAP: f32 = 10.0;
/// To each side of words that stand in place of a plot.
const EXCUSE_MARGIN: f32 = 6.0;

const WORD_FONT: f32 = 12.0;
const TICK_FONT: f32 = 11.0;
/// A tick's label of more bytes than this takes the small font, to fit the left margin.
const LONG_LABEL: usize = 8;
const SMALL_FONT: f32 = 8.5;

/// A line may miss its points by this share of a pixel.
const LINE_TOLERANCE: f32 = 0.1;

const DOT_RADIUS: f32 = 3.8;
const DOT_RIM: f32 = 1.2;

pub fn colour(Rgb(r, g, b): Rgb) -> Color32 {
    Color32::from_rgb(r, g, b)
}

/// Cuts `area` into strips from the top, in these proportions.
pub fn strips<const N: usize>(area: Rect, shares: [f32; N]) -> [Rect; N] {
    let total: f32 = shares.iter().sum();
    let mut top = area.top();
    shares.map(|share| {
        let bottom = top + share / total * area.height();
        let strip = Rect::from_x_y_ranges(area.x_range(), top..=bottom);
        top = bottom;
        strip
    })
}

/// How far across and up a rectangle a point is: each from 0 to 1, if it is inside.
#[derive(Clone, Copy)]
pub struct Fractions {
    pub across: f64,
    pub up: f64,
}

impl Fractions {
    pub fn of(point: Pos2, rect: Rect) -> Self {
        Self {
            across: f64::from(point.x - rect.left()) / f64::from(rect.width()),
            up: f64::from(rect.bottom() - point.y) / f64::from(rect.height()),
        }
    }
}

struct Tick {
    /// The window's coordinate along the axis.
    place: f32,
    label: String,
}

pub struct Plot {
    pub rect: Rect,
    x: Axis,
    y: Axis,
    /// Clipped to the rectangle.
    pub painter: Painter,
    /// For what lies round it.
    pub outside: Painter,
}

impl Plot {
    /// The rectangle of axes that fit, with their labels, in `area`.
    pub fn rect_within(ui: &Ui, area: Rect) -> Rect {
        let min = area.min + vec2(LEFT_MARGIN, TOP_MARGIN);
        let max = area.max - vec2(RIGHT_MARGIN, BOTTOM_MARGIN);
        Rect::from_min_max(min, max.max(min + LEAST_SIZE)).round_to_pixels(ui.pixels_per_point())
    }

    /// Axes within `area`. Nothing is drawn yet.
    pub fn new(ui: &Ui, area: Rect, x: Axis, y: Axis) -> Self {
        let rect = Self::rect_within(ui, area);
        Self { rect, x, y, painter: ui.painter_at(rect), outside: ui.painter().clone() }
    }

    /// The same, on white and with a grid.
    pub fn with_grid(ui: &Ui, area: Rect, x: Axis, y: Axis) -> Self {
        let plot = Self::new(ui, area, x, y);
        plot.painter.rect_filled(plot.rect, 0.0, Color32::WHITE);

        let stroke = Stroke::new(1.0, GRID);
        for tick in plot.ticks_across() {
            plot.painter.vline(tick.place, plot.rect.y_range(), stroke);
        }
        for tick in plot.ticks_up() {
            plot.painter.hline(plot.rect.x_range(), tick.place, stroke);
        }
        plot
    }

    /// Where these values lie in the window.
    pub fn place(&self, (x, y): (f64, f64)) -> Pos2 {
        let across = self.x.fraction(x).clamp(-FARTHEST, FARTHEST) as f32;
        let up = self.y.fraction(y).clamp(-FARTHEST, FARTHEST) as f32;
        self.rect.lerp_inside(vec2(across, 1.0 - up))
    }

    /// The values at a point of the window, on linear axes.
    pub fn values(&self, point: Pos2) -> (f64, f64) {
        let Fractions { across, up } = Fractions::of(point, self.rect);
        let value = |axis: &Axis, fraction: f64| axis.from + fraction * (axis.to - axis.from);
        (value(&self.x, across), value(&self.y, up))
    }

    fn ticks_across(&self) -> Vec<Tick> {
        let wanted = f64::from(self.rect.width() / ROOM_ACROSS).max(FEWEST_ACROSS);
        let tick = |(x, label)| Tick { place: self.place((x, self.y.from)).x, label };
        self.x.ticks(wanted).into_iter().map(tick).collect()
    }

    fn ticks_up(&self) -> Vec<Tick> {
        let wanted = f64::from(self.rect.height() / ROOM_UP).max(FEWEST_UP);
        let tick = |(y, label)| Tick { place: self.place((self.x.from, y)).y, label };
        self.y.ticks(wanted).into_iter().map(tick).collect()
    }

    /// Draws the border, the ticks and the labels. The vertical axis's label stands above it.
    pub fn frame(&self) {
        let rect = self.rect;
        let stroke = Stroke::new(1.0, FRAME);
        self.outside.rect_stroke(rect, 0.0, stroke, StrokeKind::Outside);

        for Tick { place, label } in self.ticks_across() {
            self.outside.vline(place, rect.bottom()..=rect.bottom() + TICK_LENGTH, stroke);
            let below = pos2(place, rect.bottom() + TICK_GAP_BELOW);
            self.text(below, Align2::CENTER_TOP, TICK_FONT, &label);
        }
        for Tick { place, label } in self.ticks_up() {
            self.outside.hline(rect.left() - TICK_LENGTH..=rect.left(), place, stroke);
            let beside = pos2(rect.left() - TICK_GAP_LEFT, place);
            let size = if label.len() > LONG_LABEL { SMALL_FONT } else { TICK_FONT };
            self.text(beside, Align2::RIGHT_CENTER, size, &label);
        }

        self.text(rect.center_bottom() + WORDS_BELOW, Align2::CENTER_TOP, WORD_FONT, &self.x.label);
        self.text(rect.left_top() + WORDS_ABOVE, Align2::LEFT_BOTTOM, WORD_FONT, &self.y.label);
    }

    pub fn text(&self, place: Pos2, anchor: Align2, size: f32, text: &str) {
        self.outside.text(place, anchor, text, FontId::proportional(size), colour(INK));
    }

    /// White paper with a border, and no axes.
    pub fn blank(&self) {
        let border = Stroke::new(1.0, colour(GREY));
        self.painter.rect(self.rect, 0.0, Color32::WHITE, border, StrokeKind::Inside);
    }

    /// Says why there is nothing to show, in the middle of the axes.
    pub fn excuse(&self, text: &str) {
        let width = self.rect.width() - 2.0 * EXCUSE_MARGIN;
        let words = self.painter.layout(text.into(), FontId::proportional(TICK_FONT), FRAME, width);
        let corner = self.rect.center() - 0.5 * words.size();
        self.painter.galley(corner.max(self.rect.min), words, FRAME);
    }

    /// Coloured words at the top right.
    pub fn key(&self, entries: &[(&str, Rgb)]) {
        let mut corner = self.rect.right_top() + WORDS_ABOVE;
        for &(name, ink) in entries.iter().rev() {
            let font = FontId::proportional(WORD_FONT);
            let taken = self.outside.text(corner, Align2::RIGHT_BOTTOM, name, font, colour(ink));
            corner.x = taken.left() - KEY_GAP;
        }
    }

    /// A line, broken where a point is not finite.
    pub fn line(&self, points: impl IntoIterator<Item = (f64, f64)>, ink: Rgb, width: f32) {
        let points: Vec<Pos2> = points.into_iter().map(|point| self.place(point)).collect();
        let tolerance = LINE_TOLERANCE / self.painter.pixels_per_point();
        for part in points.split(|point| !point.is_finite()) {
            self.painter.line(simplified(part, tolerance), Stroke::new(width, colour(ink)));
        }
    }

    pub fn dot(&self, point: (f64, f64), ink: Rgb) {
        let rim = Stroke::new(DOT_RIM, Color32::WHITE);
        self.painter.circle(self.place(point), DOT_RADIUS, colour(ink), rim);
    }

    /// A faint line from bottom to top.
    pub fn mark(&self, x: f64) {
        let stroke = Stroke::new(1.0, FRAME.gamma_multiply(MARK_OPACITY));
        self.painter.vline(self.place((x, self.y.from)).x, self.rect.y_range(), stroke);
    }
}
