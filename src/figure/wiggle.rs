//! Traces as lines with filled positive lobes.

use super::canvas::{Canvas, Stroke};
use super::frame::{Frame, SampleColumns};
use super::lanczos::interpolate;
use super::level::{section_level, trace_level};
use super::panel::Panel;
use crate::base::numeric::linspace;
use crate::data::section::Section;
use crate::data::tile::Tile;

/// Traces are skipped to keep wiggles at least this many pixels apart.
pub const LEAST_SPACING: usize = 4;
/// A trace at its level swings this fraction of the way to its neighbour,
pub const SWING: f64 = 0.62;
/// and is clipped at this multiple of its level.
pub const CLIP: f64 = 2.2;
/// A floor under a level, for a trace of zeros. It is less than any positive f32.
const LEAST_LEVEL: f64 = 1e-45;

/// Lines thin in proportion as their swing falls below this many of the canvas's units, so that
/// they do not hide the lobes,
const FULL_WIDTH_SWING: f64 = 20.0;
/// down to this share of their width.
const THINNEST: f64 = 0.45;
const LOBE_OPACITY: f64 = 0.85;

/// A trace is interpolated if its samples are at least this many pixels apart.
const SPARSE_STEP: f64 = 0.4;
/// It then gets this many points to the sample, or one to the pixel if that is more,
const POINTS_PER_SAMPLE: f64 = 4.0;
/// but no more than this many to the pixel. At [`SPARSE_STEP`], that is one to the sample.
const MOST_POINTS_PER_PIXEL: f64 = 2.5;

struct Wiggle {
    /// On the vertical axis.
    place: f64,
    level: f32,
    /// Pixel column and value.
    points: Vec<(f32, f32)>,
}

/// The traces that are drawn, each reduced to the points that its pixels can show.
pub struct Wiggles {
    width: usize,
    /// One trace in this many is drawn.
    pub stride: usize,
    lines: Vec<Wiggle>,
}

/// How wiggles are drawn.
pub struct Pen {
    /// That of the section's traces, on the vertical axis.
    pub spacing: f64,
    pub gain: f64,
    /// What all traces are relative to. Without it, each has its own level.
    pub level: Option<f32>,
    pub stroke: Stroke,
    pub fills_lobes: bool,
}

impl Wiggles {
    pub fn new([width, height]: [usize; 2], traces: usize) -> Self {
        let room = (height / LEAST_SPACING).max(1);
        Self { width, stride: traces.div_ceil(room), lines: Vec::new() }
    }

    pub fn add(&mut self, frame: &Frame, section: &Section, tile: &Tile<'_>) {
        for (trace, header, samples) in tile.split(section) {
            if trace % self.stride != 0 || samples.is_empty() {
                continue;
            }
            let columns = frame.columns(section, &header, self.width);
            self.lines.push(Wiggle {
                place: frame.place(trace),
                level: trace_level(samples),
                points: outline(samples, columns, self.width),
            });
        }
    }

    /// Adds a trace at a place on the vertical axis. It is zero from its last sample on.
    pub fn add_line(&mut self, place: f64, columns: SampleColumns, samples: &[f32]) {
        let mut points = outline(samples, columns, self.width);
        let end = columns.first + columns.step * samples.len() as f64;
        if end < self.width as f64 {
            points.retain(|&(column, _)| f64::from(column) < end);
            points.extend([(end as f32, 0.0), (self.width as f32, 0.0)]);
        }
        self.lines.push(Wiggle { place, level: trace_level(samples), points });
    }

    /// The level that serves all the traces.
    pub fn level(&self) -> f32 {
        section_level(self.lines.iter().map(|line| line.level))
    }

    pub fn draw(&self, canvas: &mut Canvas, panel: &Panel, pen: &Pen) {
        let span = panel.y.to - panel.y.from;
        let swing = SWING * pen.spacing * self.stride as f64 / span * panel.rect.height;
        let thinning = (swing / (FULL_WIDTH_SWING * canvas.unit)).clamp(THINNEST, 1.0);
        let stroke = Stroke { width: pen.stroke.width * thinning, ..pen.stroke };

        canvas.clipped(panel.rect, |canvas| {
            for line in &self.lines {
                let points = line.deflections(panel.rect.left, swing, pen);
                let base = panel.y_pixel(line.place);
                let on_canvas = |(x, up): (f64, f64)| (x, base - up);
                if pen.fills_lobes {
                    let lobes = lobes(&points).into_iter().map(on_canvas);
                    canvas.fill(lobes, stroke.colour, LOBE_OPACITY);
                }
                canvas.line(points.into_iter().map(on_canvas), stroke);
            }
        });
    }
}

impl Wiggle {
    /// Each point's x on the canvas and its height above the trace's base. `swing` is the height
    /// of a value at the level. All are in pixels.
    fn deflections(&self, left: f64, swing: f64, pen: &Pen) -> Vec<(f64, f64)> {
        let level = pen.level.unwrap_or(self.level);
        let scale = pen.gain / f64::from(level).max(LEAST_LEVEL);
        let deflection = |&(column, value): &(f32, f32)| {
            let height = (f64::from(value) * scale).clamp(-CLIP, CLIP) * swing;
            (left + f64::from(column), height)
        };
        self.points.iter().map(deflection).collect()
    }
}

/// Points that draw like the band-limited trace: interpolated where samples are sparse, and each
/// column's extremes where they are dense, which shows the envelope of unresolved waves.
pub fn outline(samples: &[f32], columns: SampleColumns, width: usize) -> Vec<(f32, f32)> {
    let SampleColumns { first, step, .. } = columns;
    let last = (samples.len() - 1) as f64;
    let index_at = |column: f64| ((column - first) / step).clamp(0.0, last);
    let point = |index: f64, value: f32| ((first + index * step) as f32, value);

    if step >= SPARSE_STEP {
        let from = index_at(0.0);
        let to = index_at(width as f64);
        let per_sample = step.max(POINTS_PER_SAMPLE).min(MOST_POINTS_PER_PIXEL * step);
        let indices = linspace(from, to, ((to - from) * per_sample) as usize + 2);
        return indices.map(|index| point(index, interpolate(samples, index))).collect();
    }

    let by_value = |a: &usize, b: &usize| samples[*a].total_cmp(&samples[*b]);
    let mut points = Vec::new();
    for column in 0..width {
        let start = index_at(column as f64).ceil() as usize;
        let end = index_at(column as f64 + 1.0) as usize + 1;
        let Some(lowest) = (start..end).min_by(by_value) else { continue };
        let Some(highest) = (start..end).max_by(by_value) else { continue };
        for index in [lowest.min(highest), lowest.max(highest)] {
            points.push(point(index as f64, samples[index]));
        }
    }
    points
}

/// The outline of the parts of a line that are above zero.
fn lobes(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let Some(&(first_x, first_y)) = points.first() else { return Vec::new() };
    let (last_x, _) = points[points.len() - 1];

    let mut outline = vec![(first_x, 0.0), (first_x, first_y.max(0.0))];
    for &[(x0, y0), (x1, y1)] in points.array_windows() {
        if y0 * y1 < 0.0 {
            let crossing = x0 + (x1 - x0) * y0 / (y0 - y1);
            outline.push((crossing, 0.0));
        }
        outline.push((x1, y1.max(0.0)));
    }
    outline.push((last_x, 0.0));
    outline
}

/// The amplitude that swings a wiggle as far as its neighbour, to three digits.
pub fn per_spacing(level: f32, gain: f64) -> f64 {
    let amplitude = f64::from(level) / (SWING * gain);
    format!("{amplitude:.2e}").parse().unwrap_or(amplitude)
}
