//! An earthquake's records under their synthetics: a row for each station, nearest first, and a
//! column for each component. Lengths are in the canvas's unit.

mod margin;
mod row;

pub use margin::Focus;
pub use row::{Cell, Row};

use super::axis::{Axis, with_minus_signs};
use super::canvas::{Anchor, Canvas, INK, Stroke};
use super::colour::RED;
use super::frame::{SampleColumns, time_label};
use super::metrics::{LABEL_SIZE, LEGEND_SIZE, Margins};
use super::panel::{self, Panel};
use super::rect::Rect;
use super::side_by_side::rank;
use super::style::{Normalize, Style};
use super::wiggle::outline;
use crate::base::digits::{brief, to_digits};
use crate::base::numeric::peak;
use crate::data::fit::Fit;
use crate::data::section::Section;
use crate::signal::waveform::Waveform;
use margin::Margin;

/// Round the columns: room for the stations' names, the headings, the margin and the time axes.
const MARGINS: Margins = Margins { left: 150.0, top: 82.0, right: margin::WIDTH, bottom: 72.0 };
/// The least width and height in which three columns and the margin look well.
const TIGHTEST: [f64; 2] = [1250.0, 800.0];
const COLUMN_GAP: f64 = 34.0;
/// From the canvas's left side to the names.
const INDENT: f64 = 14.0;
/// From the columns' top to the middle of their headings.
const HEADING_RISE: f64 = 16.0;
/// A row is at least so high. Its type shrinks in one that is lower than the second, which has
/// room for three lines; and from the third on, more height makes no greater swings.
const LOWEST_ROW: f64 = 27.0;
const FULL_ROW: f64 = 56.0;
const HIGHEST_ROW: f64 = 240.0;
/// Type shrinks to no less than this share, and then a row has only two lines of it.
const SMALLEST_TYPE: f64 = 0.78;
/// Type: a station's distance, and a fit's numbers.
const DETAIL_SIZE: f64 = 12.5;
/// From one line of a station's label to the next.
const LABEL_PITCH: f64 = 16.0;
/// A station's peak swings this share of its row's height, to either side.
const SWING: f64 = 0.44;
/// From a row's top to the middle of a fit's numbers, over their size.
const FIT_DROP: f64 = 0.7;
/// The digits of a peak amplitude, and of a distance.
const PEAK_DIGITS: usize = 2;
const DISTANCE_DIGITS: usize = 4;

const RECORD_LINE: Stroke = Stroke::new(INK, 1.5);
const SYNTHETIC_LINE: Stroke = Stroke::new(RED, 1.5);

/// Its type is small already, so in a small figure it shrinks only as far as the layout needs.
fn canvas(size: [usize; 2]) -> Canvas {
    let mut canvas = Canvas::new(size);
    let [width, height] = TIGHTEST;
    let tightest = (canvas.width / width).min(canvas.height / height);
    canvas.unit = canvas.unit.max(tightest.min(1.0));
    canvas
}

/// How many stations a figure of this size has room for.
pub fn most_rows(size: [usize; 2]) -> usize {
    let canvas = canvas(size);
    (panel::sole(&canvas, MARGINS).height / (LOWEST_ROW * canvas.unit)) as usize
}

pub struct StationFigure<'a> {
    /// It gives the title, the units and the reduction.
    pub section: &'a Section,
    pub rows: Vec<Row>,
    /// Those of the axis, s.
    pub times: (f64, f64),
    pub focus: Option<Focus>,
    /// That of the lines' values, if they have one.
    pub unit: Option<&'static str>,
    /// Whether the synthetics are drawn times the median ratio, since they would not show beside
    /// a record in other units.
    pub matches_sizes: bool,
    pub has_shifts: bool,
    pub style: Style,
}

/// Where a row is, and how it is scaled.
#[derive(Clone, Copy)]
struct Strip {
    /// In pixels.
    middle: f64,
    height: f64,
    /// The factor on the size of its type.
    type_scale: f64,
    /// The value that swings by [`SWING`].
    full_scale: f64,
}

impl StationFigure<'_> {
    pub fn draw(mut self) -> Canvas {
        self.rows.sort_by(|a, b| a.course.distance.total_cmp(&b.course.distance));
        let mut canvas = canvas(self.style.size);
        let unit = canvas.unit;
        let area = panel::sole(&canvas, MARGINS);
        let columns = self.draw_columns(&mut canvas, area);

        let factor = self.synthetic_factor();
        let peaks: Vec<f64> = self.rows.iter().map(|row| row.peak(factor)).collect();
        let greatest = peak(peaks.iter().copied());
        let pitch = area.height / self.rows.len() as f64;
        for (index, (row, own_peak)) in self.rows.iter().zip(peaks).enumerate() {
            let is_global = self.style.normalize == Normalize::Global;
            let strip = Strip {
                middle: area.top + (index as f64 + 0.5) * pitch,
                height: pitch.min(HIGHEST_ROW * unit),
                type_scale: (pitch / (FULL_ROW * unit)).clamp(SMALLEST_TYPE, 1.0),
                full_scale: if is_global { greatest } else { own_peak } / self.style.gain,
            };
            self.label(&mut canvas, row, strip, own_peak);
            for (letter, panel) in &columns {
                let Some(cell) = row.cells.iter().find(|cell| cell.letter == *letter) else {
                    continue;
                };
                draw_line(&mut canvas, panel, strip, &cell.record, RECORD_LINE);
                draw_line(
                    &mut canvas,
                    panel,
                    strip,
                    &cell.synthetic.scaled(factor),
                    SYNTHETIC_LINE,
                );
                self.write_fit(&mut canvas, panel, strip, &cell.fit);
            }
        }

        let top = area.top - HEADING_RISE * unit;
        let margin = Rect::between(area.right(), top, canvas.width, canvas.height);
        self.fill_margin(Margin::new(&mut canvas, margin));
        canvas.title(INDENT * unit, &self.section.title);
        canvas
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flat_map(|row| &row.cells)
    }

    /// The components that any station has, in their usual order.
    fn letters(&self) -> Vec<Option<char>> {
        let mut letters: Vec<Option<char>> = self.cells().map(|cell| cell.letter).collect();
        letters.sort_by_key(|&letter| (rank(letter), letter));
        letters.dedup();
        letters
    }

    fn synthetic_factor(&self) -> f64 {
        let medians = Fit::medians(self.cells().map(|cell| &cell.fit));
        medians.filter(|_| self.matches_sizes).map_or(1.0, |own| to_digits(own.ratio, PEAK_DIGITS))
    }

    /// Draws their headings and axes, and gives each with its component.
    fn draw_columns(&self, canvas: &mut Canvas, area: Rect) -> Vec<(Option<char>, Panel)> {
        let letters = self.letters();
        let gap = COLUMN_GAP * canvas.unit;
        let pitch = (area.width + gap) / letters.len() as f64;
        let label = time_label(self.section.figure_units(), self.section.reduction_slowness);

        let mut columns = Vec::new();
        for (index, letter) in letters.into_iter().enumerate() {
            let left = area.left + index as f64 * pitch;
            let rect = Rect::between(left, area.top, left + pitch - gap, area.bottom());
            let panel =
                Panel { rect, x: Axis::new(&label, self.times), y: Axis::new("", (0.0, 1.0)) };
            panel.bare_frame(canvas);
            let place = (rect.centre_x(), rect.top - HEADING_RISE * canvas.unit);
            canvas.text(place, Anchor::Middle, LABEL_SIZE, &heading(letter));
            canvas.time_panels.push(rect);
            columns.push((letter, panel));
        }
        columns
    }

    /// The station's name, its distance and azimuth, and if there is room, its peak.
    fn label(&self, canvas: &mut Canvas, row: &Row, strip: Strip, peak: f64) {
        let is_twin = |other: &Row| other.name == row.name && other.sensor != row.sensor;
        let sensor = if self.rows.iter().any(is_twin) { &row.sensor } else { "" };
        let units = self.section.figure_units();
        let distance = to_digits(row.course.distance / units.to_si(), DISTANCE_DIGITS);
        let way = format!("{} {}, {:.0}°", brief(distance), units.length(), row.course.azimuth);
        let mut lines = vec![(format!("{} {sensor}", row.name), LEGEND_SIZE), (way, DETAIL_SIZE)];
        if strip.type_scale > SMALLEST_TYPE {
            let unit = self.unit.unwrap_or_default();
            let decimals = PEAK_DIGITS - 1;
            lines.push((with_minus_signs(&format!("peak {peak:.decimals$e} {unit}")), DETAIL_SIZE));
        }

        let pitch = LABEL_PITCH * strip.type_scale * canvas.unit;
        let first = strip.middle - 0.5 * (lines.len() - 1) as f64 * pitch;
        for (index, (text, size)) in lines.into_iter().enumerate() {
            let place = (INDENT * canvas.unit, first + index as f64 * pitch);
            canvas.text(place, Anchor::Start, size * strip.type_scale, text.trim());
        }
    }

    /// Over the end of its lines, where the waves have most often passed.
    fn write_fit(&self, canvas: &mut Canvas, panel: &Panel, strip: Strip, fit: &Fit) {
        let [correlation, shift, ratio] = Fit::shown(fit.likeness());
        let text = match fit.correlation {
            None => "silent".into(),
            Some(_) if self.has_shifts => format!("{correlation}, {shift} s, ×{ratio}"),
            Some(_) => format!("{correlation}, ×{ratio}"),
        };
        let size = DETAIL_SIZE * strip.type_scale;
        let y = strip.middle - 0.5 * strip.height + FIT_DROP * size * canvas.unit;
        canvas.text((panel.rect.right(), y), Anchor::End, size, &with_minus_signs(&text));
    }

    fn fill_margin(&self, mut margin: Margin<'_>) {
        if let Some(focus) = &self.focus {
            margin.focus(focus, &self.rows, self.section.figure_units());
            margin.skip();
        }
        margin.key("record", RECORD_LINE);
        let mut name =
            String::from(if self.has_shifts { "synthetic, shifted" } else { "synthetic" });
        if self.matches_sizes {
            name += &format!(", ×{}", brief(self.synthetic_factor()));
        }
        margin.key(&name, SYNTHETIC_LINE);
        let is_global = self.style.normalize == Normalize::Global;
        margin.note(if is_global {
            "One scale for all stations."
        } else {
            "One scale for each station."
        });

        margin.skip();
        margin.note("At each trace: its correlation,");
        if self.has_shifts {
            margin.note("how much later the record is,");
        }
        margin.note("and record over synthetic.");

        margin.skip();
        margin.columns("median", &["corr.", "shift, s", "ratio"].map(String::from));
        let mut medians = |name: &str, letter: Option<Option<char>>| {
            let own = self.cells().filter(|cell| letter.is_none_or(|letter| letter == cell.letter));
            let shown = Fit::shown(Fit::medians(own.map(|cell| &cell.fit)));
            margin.columns(name, &shown.map(|number| with_minus_signs(&number)));
        };
        for letter in self.letters().into_iter().flatten() {
            medians(&letter.to_string(), Some(Some(letter)));
        }
        medians("all", None);
    }
}

fn heading(letter: Option<char>) -> String {
    let name = match letter {
        Some('Z') => "Vertical",
        Some('R') => "Radial",
        Some('T') => "Transverse",
        Some('N') => "North",
        Some('E') => "East",
        Some(other) => return format!("Component {other}"),
        None => "",
    };
    name.into()
}

fn draw_line(canvas: &mut Canvas, panel: &Panel, strip: Strip, line: &Waveform, stroke: Stroke) {
    if line.samples.is_empty() {
        return;
    }
    let [width, _] = panel.rect.pixels();
    let columns = SampleColumns::of(line, &panel.x, width);
    let heights = line.scaled(SWING * strip.height / strip.full_scale).narrowed();
    let place = |(column, height): (f32, f32)| {
        (panel.rect.left + f64::from(column), strip.middle - f64::from(height))
    };
    let points = outline(&heights, columns, width).into_iter().map(place);
    canvas.clipped(panel.rect, |canvas| canvas.line(points, stroke));
}
