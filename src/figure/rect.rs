//! A rectangle of a canvas.

use super::metrics::Margins;

/// In pixels from the top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    /// The whole pixels between these sides; at least one each way.
    pub fn between(left: f64, top: f64, right: f64, bottom: f64) -> Self {
        let left = left.round();
        let top = top.round();
        let width = (right.round() - left).max(1.0);
        let height = (bottom.round() - top).max(1.0);
        Self { left, top, width, height }
    }

    /// What these margins leave of it. `unit` is the pixels in their unit.
    pub fn inset(self, margins: Margins, unit: f64) -> Self {
        Self::between(
            self.left + margins.left * unit,
            self.top + margins.top * unit,
            self.right() - margins.right * unit,
            self.bottom() - margins.bottom * unit,
        )
    }

    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub fn centre_x(self) -> f64 {
        self.left + self.width / 2.0
    }

    pub fn centre_y(self) -> f64 {
        self.top + self.height / 2.0
    }

    /// The width and the height.
    pub fn pixels(self) -> [usize; 2] {
        [self.width as usize, self.height as usize]
    }

    /// The place and size of an SVG element.
    pub fn attributes(self) -> String {
        let Self { left, top, width, height } = self;
        format!(r#"x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}""#)
    }
}
