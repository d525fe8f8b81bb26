//! A page for a report on a site: its Vs30, its profile, and the evidence.

use super::image::{Coherence, Marks, image_panel};
use super::inversion::Profiles;
use super::lines::{Abscissa, GAP};
use crate::base::numeric::{extent, median};
use crate::base::units::Units;
use crate::data::curve::CurvePoint;
use crate::data::mode::Mode;
use crate::data::site_class::Code;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Anchor, Canvas, INK, Stroke};
use crate::figure::colour::{BLUE, GREY, RED, Rgb};
use crate::figure::metrics::{GUIDE_LINE, LABEL_SIZE, LEGEND_SIZE, Margins, TITLE_SIZE};
use crate::figure::panel::Panel;
use crate::figure::rect::Rect;

/// In pixels: the proportions of A4, at about 190 to the inch.
const PAGE: [usize; 2] = [1600, 2260];
/// The rest are in the canvas's unit. The room for the page's heading,
const HEADING_ROOM: f64 = 46.0;
/// and that round each panel, with its caption above.
const MARGINS: Margins = Margins { left: 92.0, top: 34.0, right: 22.0, bottom: 68.0 };
const CAPTION_RISE: f64 = 16.0;
/// The relative heights of the rows: the result, the traces, the images, and any curves.
const ROWS: [f64; 4] = [1.35, 1.0, 0.9, 0.8];

const WIGGLE: Stroke = Stroke::new(INK, 0.7);
const SYNTHETIC_WIGGLE: Stroke = Stroke::new(RED, 0.7);
const LOBE_OPACITY: f64 = 0.55;
/// More traces than this would run together, so only some are drawn.
const MOST_TRACES: usize = 48;

/// The type of the chief result, and the height of its line and of each other one.
const RESULT_SIZE: f64 = 30.0;
const LINE_HEIGHT: f64 = 21.0;
const NOTE_SIZE: f64 = 13.0;
const NOTE_HEIGHT: f64 = 17.0;
/// The summary has no axis at its left, and takes that room.
const SUMMARY_OUTDENT: f64 = 70.0;
/// The scale of site classes: its height, and that with its axis.
const SCALE_HEIGHT: f64 = 50.0;
const SCALE_ROOM: f64 = 128.0;
/// It reaches this factor beyond the range of Vs30, so that it shows a border between classes.
const SCALE_REACH: f64 = 1.6;
const BORDER_LINE: Stroke = Stroke::new(GREY, GUIDE_LINE);
const BEST_LINE: Stroke = Stroke::new(RED, 2.6);
const RANGE_OPACITY: f64 = 0.25;

/// A line's traces, each with a peak of 1.
#[derive(Debug)]
pub struct Traces {
    /// Rising, m.
    pub offsets: Vec<f64>,
    /// That of the first sample, and the last to show. s.
    pub times: (f64, f64),
    /// s.
    pub dt: f64,
    pub samples: Vec<Vec<f32>>,
}

/// All that the page shows. Pairs are the record's, and then the synthetic's.
pub struct Report<'a> {
    pub title: &'a str,
    pub units: Units,
    pub profiles: Profiles<'a>,
    /// m/s.
    pub vs30: f64,
    pub vs30_range: (f64, f64),
    /// Lines under the result, and smaller ones after them.
    pub facts: Vec<String>,
    pub notes: Vec<String>,
    /// What the shot is called.
    pub shot: &'a str,
    pub traces: &'a [Traces; 2],
    pub images: [Coherence<'a>; 2],
    /// Those of the best model.
    pub modes: Vec<Mode>,
    /// Any curves that were fitted too.
    pub curve: &'a [CurvePoint],
}

impl Report<'_> {
    pub fn draw(&self) -> Canvas {
        let mut canvas = Canvas::new(PAGE);
        let rows = cells(&canvas, &ROWS[..if self.curve.is_empty() { 3 } else { 4 }]);
        canvas.title(rows[0][0].left, self.title);

        let [profile, summary] = rows[0];
        self.profiles.profile_panel(&mut canvas, profile, self.units);
        self.summary(&mut canvas, summary);

        let names = [format!("Record: {}", self.shot), "Synthetic, with a fitted source".into()];
        for (side, stroke) in [WIGGLE, SYNTHETIC_WIGGLE].into_iter().enumerate() {
            caption(&mut canvas, rows[1][side], &names[side]);
            self.traces[side].draw(&mut canvas, rows[1][side], self.units, stroke);

            let marks = Marks { modes: &self.modes, ..Marks::default() };
            let rect = rows[2][side];
            caption(&mut canvas, rect, ["The record's image", "The synthetic's image"][side]);
            image_panel(
                &mut canvas,
                rect,
                self.units,
                Abscissa::Frequency,
                &self.images[side],
                &marks,
            );
        }

        if let Some(&[left, right]) = rows.get(3) {
            let rect = Rect { width: right.right() - left.left, ..left };
            caption(&mut canvas, rect, "The curves that were fitted too");
            self.profiles.fit_panel(&mut canvas, rect, self.units, self.curve);
        }
        canvas
    }

    fn summary(&self, canvas: &mut Canvas, rect: Rect) {
        let unit = canvas.unit;
        let left = rect.left - SUMMARY_OUTDENT * unit;
        let width = rect.right() - left;
        let (least, greatest) = self.vs30_range;
        let mut y = rect.top + 0.5 * RESULT_SIZE * unit;
        canvas.text((left, y), Anchor::Start, RESULT_SIZE, &format!("Vs30 {:.0} m/s", self.vs30));
        let range = format!("{least:.0} to {greatest:.0} m/s");
        canvas.text((rect.right(), y), Anchor::End, TITLE_SIZE, &range);

        y += RESULT_SIZE * unit;
        self.class_scale(canvas, Rect::between(left, y, rect.right(), y + SCALE_HEIGHT * unit));
        y += SCALE_ROOM * unit;

        let end = rect.bottom() + (MARGINS.bottom - NOTE_HEIGHT) * unit;
        let facts = self.facts.iter().map(|text| (text, LEGEND_SIZE, LINE_HEIGHT));
        for (text, size, height) in
            facts.chain(self.notes.iter().map(|text| (text, NOTE_SIZE, NOTE_HEIGHT)))
        {
            for line in canvas.wrapped(text, size, width) {
                let is_last = y + height * unit > end;
                canvas.text(
                    (left, y),
                    Anchor::Start,
                    size,
                    if is_last { "… and more" } else { &line },
                );
                if is_last {
                    return;
                }
                y += height * unit;
            }
        }
    }

    /// Vs30 and its range, among NEHRP's classes.
    fn class_scale(&self, canvas: &mut Canvas, rect: Rect) {
        let (least, greatest) = self.vs30_range;
        let x = Axis::new(
            "Vs30 (m/s), and NEHRP's classes",
            (least / SCALE_REACH, greatest * SCALE_REACH),
        );
        let panel = Panel { rect, x, y: Axis::new("", (0.0, 1.0)) };
        panel.bare_frame(canvas);
        panel.fill(
            canvas,
            [(least, 0.0), (greatest, 0.0), (greatest, 0.6), (least, 0.6)],
            BLUE,
            RANGE_OPACITY,
        );
        panel.line(canvas, [(self.vs30, 0.0), (self.vs30, 0.6)], BEST_LINE);

        let classes = Code::Nehrp.classes();
        let ends = classes.iter().skip(1).map(|&(_, next)| next).chain([f64::INFINITY]);
        for (&(class, from), to) in classes.iter().zip(ends) {
            panel.line(canvas, [(from, 0.0), (from, 1.0)], BORDER_LINE);
            let (from, to) = (from.max(panel.x.from), to.min(panel.x.to));
            if panel.x_pixel(to) - panel.x_pixel(from) > LABEL_SIZE * canvas.unit {
                canvas.text(
                    panel.place((from.midpoint(to), 0.82)),
                    Anchor::Middle,
                    LABEL_SIZE,
                    &class.to_string(),
                );
            }
        }
    }
}

/// Two panels in each row, with these relative heights.
fn cells(canvas: &Canvas, shares: &[f64]) -> Vec<[Rect; 2]> {
    let mut top = HEADING_ROOM * canvas.unit;
    let per_share = (canvas.height - top) / shares.iter().sum::<f64>();
    let width = 0.5 * canvas.width;
    let row = |share: &f64| {
        let height = share * per_share;
        let row =
            [0.0, width].map(|left| Rect { left, top, width, height }.inset(MARGINS, canvas.unit));
        top += height;
        row
    };
    shares.iter().map(row).collect()
}

fn caption(canvas: &mut Canvas, rect: Rect, text: &str) {
    let first_line = canvas.wrapped(text, LEGEND_SIZE, rect.width).into_iter().next();
    let place = (rect.left, rect.top - CAPTION_RISE * canvas.unit);
    canvas.text(place, Anchor::Start, LEGEND_SIZE, &first_line.unwrap_or_default());
}

impl Traces {
    fn draw(&self, canvas: &mut Canvas, rect: Rect, units: Units, stroke: Stroke) {
        let stride = self.offsets.len().div_ceil(MOST_TRACES);
        let places: Vec<f64> =
            self.offsets.iter().step_by(stride).map(|own| own / units.to_si()).collect();
        let swing = median(places.array_windows().map(|[near, far]| far - near)).unwrap_or(1.0);
        let (nearest, farthest) = extent(places.iter().copied());
        let y = Axis::new(
            format!("Offset ({})", units.length()),
            (nearest - 2.0 * swing, farthest + 2.0 * swing),
        );
        let panel = Panel { rect, x: Axis::new("Time (s)", self.times), y };

        let (start, end) = self.times;
        for (place, samples) in places.into_iter().zip(self.samples.iter().step_by(stride)) {
            let points = (0..)
                .zip(samples)
                .map(|(at, &sample)| (start + f64::from(at) * self.dt, swing * f64::from(sample)));
            let points = points.take_while(|&(time, _)| time <= end);
            let lobes = points.clone().map(|(time, value)| (time, place + value.max(0.0)));
            let outline = [(start, place)].into_iter().chain(lobes).chain([(end, place), GAP]);
            let colour: Rgb = stroke.colour;
            panel.fill(canvas, outline, colour, LOBE_OPACITY);
            panel.line(canvas, points.map(|(time, value)| (time, place + value)), stroke);
        }
        panel.frame(canvas);
    }
}
