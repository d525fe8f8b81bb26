//! Axes in the window, with the same ticks as figures have.

use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::Rgb;
use egui::emath::GuiRounding;
use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, pos2, vec2};

const FRAME: Color32 = Color32::from_rgb(0x70, 0x76, 0x80);
const GRID: Color32 = Color32::from_rgb(0xea, 0xec, 0xf0);
/// Room for the ticks' labels, in points.
pub const LEFT_MARGIN: f32 = 58.0;
const BOTTOM_MARGIN: f32 = 36.0;
const TOP_MARGIN: f32 = 20.0;

pub fn colour(Rgb(r, g, b): Rgb) -> Color32 {
    Color32::from_rgb(r, g, b)
}

pub struct Plot {
    pub rect: Rect,
    pub x: Axis,
    pub y: Axis,
    /// Clipped to the rectangle.
    pub painter: egui::Painter,
    pub outside: egui::Painter,
}

impl Plot {
    /// Axes within `area`. The vertical one's label stands above it.
    pub fn new(ui: &egui::Ui, area: Rect, x: Axis, y: Axis) -> Self {
        let (min, max) =
            (area.min + vec2(LEFT_MARGIN, TOP_MARGIN), area.max - vec2(12.0, BOTTOM_MARGIN));
        let rect = Rect::from_min_max(min, max.max(min + vec2(8.0, 8.0)))
            .round_to_pixels(ui.pixels_per_point());
        Self { rect, x, y, painter: ui.painter_at(rect), outside: ui.painter().clone() }
    }

    /// The same, on white and with a grid.
    pub fn with_grid(ui: &egui::Ui, area: Rect, x: Axis, y: Axis) -> Self {
        let plot = Self::new(ui, area, x, y);
        plot.painter.rect_filled(plot.rect, 0.0, Color32::WHITE);
        let [across, up] = plot.ticks();
        for (x, _) in across {
            plot.painter.vline(x, plot.rect.y_range(), Stroke::new(1.0, GRID));
        }
        for (y, _) in up {
            plot.painter.hline(plot.rect.x_range(), y, Stroke::new(1.0, GRID));
        }
        plot
    }

    pub fn place(&self, (x, y): (f64, f64)) -> Pos2 {
        let [across, up] = [self.x.fraction(x), self.y.fraction(y)]
            .map(|fraction| fraction.clamp(-50.0, 50.0) as f32);
        self.rect.lerp_inside(vec2(across, 1.0 - up))
    }

    /// How far across and up the plot a point is.
    pub fn fractions(&self, point: Pos2) -> (f64, f64) {
        let (rect, wide) = (self.rect, f64::from);
        (
            wide(point.x - rect.left()) / wide(rect.width()),
            wide(rect.bottom() - point.y) / wide(rect.height()),
        )
    }

    /// The values at a point, on linear axes.
    pub fn values(&self, point: Pos2) -> (f64, f64) {
        let (across, up) = self.fractions(point);
        (
            self.x.from + across * (self.x.to - self.x.from),
            self.y.from + up * (self.y.to - self.y.from),
        )
    }

    fn ticks(&self) -> [Vec<(f32, String)>; 2] {
        let across = self.x.ticks(f64::from(self.rect.width() / 95.0).max(3.0)).into_iter();
        let up = self.y.ticks(f64::from(self.rect.height() / 55.0).max(2.5)).into_iter();
        [
            across.map(|(x, label)| (self.place((x, self.y.from)).x, label)).collect(),
            up.map(|(y, label)| (self.place((self.x.from, y)).y, label)).collect(),
        ]
    }

    pub fn frame(&self) {
        let (rect, stroke, [across, up]) = (self.rect, Stroke::new(1.0, FRAME), self.ticks());
        let text = |place: Pos2, anchor, size, text: &str| {
            self.outside.text(place, anchor, text, FontId::proportional(size), colour(INK))
        };
        self.outside.rect_stroke(rect, 0.0, stroke, egui::StrokeKind::Outside);
        for (x, label) in across {
            self.outside.vline(x, rect.bottom()..=rect.bottom() + 4.0, stroke);
            text(pos2(x, rect.bottom() + 5.0), Align2::CENTER_TOP, 11.0, &label);
        }
        for (y, label) in up {
            self.outside.hline(rect.left() - 4.0..=rect.left(), y, stroke);
            text(
                pos2(rect.left() - 6.0, y),
                Align2::RIGHT_CENTER,
                if label.len() > 8 { 8.5 } else { 11.0 },
                &label,
            );
        }
        text(rect.center_bottom() + vec2(0.0, 19.0), Align2::CENTER_TOP, 12.0, &self.x.label);
        text(rect.left_top() - vec2(0.0, 4.0), Align2::LEFT_BOTTOM, 12.0, &self.y.label);
    }

    /// Coloured words at the top right.
    pub fn key(&self, entries: &[(&str, Rgb)]) {
        entries.iter().rev().fold(
            self.rect.right_top() - vec2(0.0, 4.0),
            |corner, &(name, ink)| {
                let taken = self.outside.text(
                    corner,
                    Align2::RIGHT_BOTTOM,
                    name,
                    FontId::proportional(12.0),
                    colour(ink),
                );
                pos2(taken.left() - 10.0, corner.y)
            },
        );
    }

    /// A line, broken where a point is not finite.
    pub fn line(&self, points: impl IntoIterator<Item = (f64, f64)>, ink: Rgb, width: f32) {
        let points: Vec<Pos2> = points.into_iter().map(|point| self.place(point)).collect();
        for part in points.split(|point| !point.is_finite()) {
            self.painter.line(part.to_vec(), Stroke::new(width, colour(ink)));
        }
    }

    pub fn dot(&self, point: (f64, f64), ink: Rgb) {
        self.painter.circle(self.place(point), 3.8, colour(ink), Stroke::new(1.2, Color32::WHITE));
    }

    /// A faint line from bottom to top.
    pub fn mark(&self, x: f64) {
        self.painter.vline(
            self.place((x, self.y.from)).x,
            self.rect.y_range(),
            Stroke::new(1.0, FRAME.gamma_multiply(0.6)),
        );
    }
}

/// Cuts `area` into strips from the top, in these proportions.
pub fn strips<const N: usize>(area: Rect, shares: [f32; N]) -> [Rect; N] {
    let (total, mut top) = (shares.iter().sum::<f32>(), area.top());
    shares.map(|share| {
        let from = std::mem::replace(&mut top, 0.0);
        top = from + share / total * area.height();
        Rect::from_x_y_ranges(area.x_range(), from..=top)
    })
}
