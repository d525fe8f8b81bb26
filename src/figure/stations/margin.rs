//! The margin of the figure of stations: the mechanism with the stations round it, and the key.
//! Lengths are in the canvas's unit.

use super::row::Row;
use crate::base::units::Units;
use crate::data::header::Epoch;
use crate::data::mechanism::Mechanism;
use crate::figure::axis::with_minus_signs;
use crate::figure::beach_ball;
use crate::figure::canvas::{Anchor, Canvas, Stroke};
use crate::figure::colour::{BLUE, GREY};
use crate::figure::metrics::{DOT_RADIUS, LEGEND_SIZE, NOTE_SIZE};
use crate::figure::rect::Rect;
use crate::formats::binary::Calendar;

pub const WIDTH: f64 = 320.0;
const BALL_RADIUS: f64 = 72.0;
/// From the ball's centre to the stations' marks, and sideways to their names.
const RING_RADIUS: f64 = 81.0;
const NAME_REACH: f64 = 100.0;
/// From a name to the line that leads to its mark.
const NAME_GAP: f64 = 3.0;
const NAME_SIZE: f64 = 12.0;
/// From one name to the next, and from the ball's centre to the farthest.
const NAME_PITCH: f64 = 14.0;
const HALF_HEIGHT: f64 = 118.0;
const LEADER: Stroke = Stroke::new(GREY, 0.8);
/// From one line of text to the next.
const LINE_PITCH: f64 = 21.0;
/// The length of a sample of line in the key, and the room that it takes before its name.
const SAMPLE_LENGTH: f64 = 30.0;
const SAMPLE_ROOM: f64 = 40.0;
/// From the margin's left side to its text.
const INDENT: f64 = 30.0;
/// So many letters of an event's name fit.
const LONGEST_NAME: usize = 30;

/// The source.
pub struct Focus {
    pub mechanism: Mechanism,
    /// m.
    pub depth: f64,
    pub name: Option<String>,
    pub origin: Option<Epoch>,
}

/// Fills the margin from the top down.
pub struct Margin<'a> {
    canvas: &'a mut Canvas,
    rect: Rect,
    /// The top of what is still empty, in pixels.
    top: f64,
}

impl<'a> Margin<'a> {
    pub fn new(canvas: &'a mut Canvas, rect: Rect) -> Self {
        Self { canvas, rect, top: rect.top }
    }

    /// Takes room of this height, and gives its middle in pixels.
    fn advance(&mut self, height: f64) -> f64 {
        self.top += height * self.canvas.unit;
        self.top - 0.5 * height * self.canvas.unit
    }

    pub fn skip(&mut self) {
        self.advance(LINE_PITCH);
    }

    pub fn note(&mut self, text: &str) {
        let place = (self.rect.left + INDENT * self.canvas.unit, self.advance(LINE_PITCH));
        self.canvas.text(place, Anchor::Start, NOTE_SIZE, text);
    }

    /// A note in columns that end at even steps across the margin, after a first one.
    pub fn columns(&mut self, first: &str, others: &[String]) {
        self.note(first);
        let unit = self.canvas.unit;
        let y = self.top - 0.5 * LINE_PITCH * unit;
        let step = (WIDTH - 2.0 * INDENT - SAMPLE_ROOM) * unit / others.len() as f64;
        for (from_last, text) in others.iter().rev().enumerate() {
            let x = self.rect.right() - INDENT * unit - from_last as f64 * step;
            self.canvas.text((x, y), Anchor::End, NOTE_SIZE, text);
        }
    }

    pub fn key(&mut self, name: &str, stroke: Stroke) {
        let y = self.advance(LINE_PITCH);
        let unit = self.canvas.unit;
        let left = self.rect.left + INDENT * unit;
        self.canvas.line([(left, y), (left + SAMPLE_LENGTH * unit, y)], stroke);
        self.canvas.text((left + SAMPLE_ROOM * unit, y), Anchor::Start, LEGEND_SIZE, name);
    }

    /// The ball and the stations' azimuths, over what is known of the source.
    pub fn focus(&mut self, focus: &Focus, rows: &[Row], units: Units) {
        let centre = (self.rect.centre_x(), self.advance(2.0 * HALF_HEIGHT + LINE_PITCH));
        let radius = BALL_RADIUS * self.canvas.unit;
        beach_ball::draw(self.canvas, centre, radius, &focus.mechanism.moment());
        for side in [1.0, -1.0] {
            self.stations(centre, rows, side);
        }

        let name = focus.name.as_ref().filter(|name| !name.is_empty());
        let name = name.map(|name| name.chars().take(LONGEST_NAME).collect());
        let origin = focus.origin.map(|origin| Calendar::from_epoch(origin).civil());
        let size = focus.mechanism.magnitude().map(|magnitude| format!("Mw {magnitude:.1}"));
        let size = with_minus_signs(size.as_deref().unwrap_or("a force"));
        let size = format!("{size}, {} deep", units.show_length(focus.depth));
        for line in [name, origin, Some(size)].into_iter().flatten() {
            let place = (centre.0, self.advance(LINE_PITCH));
            self.canvas.text(place, Anchor::Middle, LEGEND_SIZE, &line);
        }
    }

    /// Marks the stations to the east (`side` is 1) or to the west, with names if they fit.
    fn stations(&mut self, (x, y): (f64, f64), rows: &[Row], side: f64) {
        let bearing = |row: &Row| row.course.azimuth.to_radians().sin_cos();
        let mut own: Vec<&Row> =
            rows.iter().filter(|row| bearing(row).0.signum() == side).collect();
        own.sort_by(|a, b| bearing(b).1.total_cmp(&bearing(a).1));
        own.dedup_by(|a, b| a.code == b.code && a.course == b.course);

        let unit = self.canvas.unit;
        let heights = spread(own.iter().map(|row| -NAME_REACH * bearing(row).1).collect());
        for (index, row) in own.into_iter().enumerate() {
            let (east, north) = bearing(row);
            let mark = (x + RING_RADIUS * unit * east, y - RING_RADIUS * unit * north);
            if let Some(&height) = heights.get(index).filter(|_| !row.code.is_empty()) {
                let (end_x, end_y) = (x + side * NAME_REACH * unit, y + height * unit);
                // The line leaves the ring outward, so that it does not cross the ball.
                let knee = (x + side * knee(height) * unit, end_y);
                self.canvas.line([mark, knee, (end_x, end_y)], LEADER);
                let anchor = if side > 0.0 { Anchor::Start } else { Anchor::End };
                self.canvas.text(
                    (end_x + side * NAME_GAP * unit, end_y),
                    anchor,
                    NAME_SIZE,
                    &row.code,
                );
            }
            self.canvas.dot(mark, DOT_RADIUS, BLUE);
        }
    }
}

/// How far sideways a circle through the names is, at this height from its centre.
fn knee(height: f64) -> f64 {
    (NAME_REACH * NAME_REACH - height * height).max(0.0).sqrt().max(0.5 * NAME_REACH)
}

/// Rising heights, moved as little as keeps their names apart. None if they cannot all fit.
fn spread(mut heights: Vec<f64>) -> Vec<f64> {
    if heights.len() as f64 * NAME_PITCH > 2.0 * HALF_HEIGHT {
        return Vec::new();
    }
    let mut floor = f64::NEG_INFINITY;
    for height in &mut heights {
        *height = height.max(floor);
        floor = *height + NAME_PITCH;
    }
    let mut ceiling = HALF_HEIGHT;
    for height in heights.iter_mut().rev() {
        *height = height.min(ceiling);
        ceiling = *height - NAME_PITCH;
    }
    heights
}
