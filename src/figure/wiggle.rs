//! Traces as lines with filled positive lobes.

use super::canvas::{Canvas, Stroke};
use super::frame::{Frame, SampleColumns, interpolate};
use super::level::{section_level, trace_level};
use super::panel::Panel;
use crate::data::section::Section;
use crate::data::tile::Tile;

/// Traces are skipped to keep wiggles at least this many pixels apart.
pub const LEAST_SPACING: usize = 4;
/// A trace at its level swings this fraction of the way to its neighbour,
pub const SWING: f64 = 0.62;
/// and is clipped at this multiple of its level.
pub const CLIP: f64 = 2.2;

pub struct Wiggle {
    /// On the vertical axis.
    pub place: f64,
    pub level: f32,
    /// Pixel column and value.
    pub points: Vec<(f32, f32)>,
}

pub struct Wiggles {
    width: usize,
    /// One trace in this many is drawn.
    pub stride: usize,
    pub lines: Vec<Wiggle>,
}

impl Wiggles {
    pub fn new([width, height]: [usize; 2], traces: usize) -> Self {
        Self { width, stride: traces.div_ceil((height / LEAST_SPACING).max(1)), lines: Vec::new() }
    }

    pub fn add(&mut self, frame: &Frame, section: &Section, tile: &Tile<'_>) {
        for (trace, header, samples) in
            tile.split(section).filter(|each| each.0 % self.stride == 0 && !each.2.is_empty())
        {
            let points = outline(samples, frame.columns(section, &header, self.width), self.width);
            self.lines.push(Wiggle {
                place: frame.strip(trace)[0],
                level: trace_level(samples),
                points,
            });
        }
    }

    /// The level that serves all the traces.
    pub fn level(&self) -> f32 {
        section_level(self.lines.iter().map(|line| line.level))
    }

    /// Draws each trace against `level`, or its own. `spacing` is that of the traces, on the axis.
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        panel: &Panel,
        (spacing, gain): (f64, f64),
        level: Option<f32>,
        stroke: Stroke,
        fill: bool,
    ) {
        let swing =
            SWING * spacing * self.stride as f64 / (panel.y.to - panel.y.from) * panel.rect.height;
        let stroke = Stroke {
            width: stroke.width * (swing / (20.0 * canvas.unit)).clamp(0.45, 1.0),
            ..stroke
        };
        canvas.clipped(panel.rect, |canvas| {
            for line in &self.lines {
                let base = panel.place((panel.x.from, line.place)).1;
                let scale = gain / f64::from(level.unwrap_or(line.level)).max(1e-45);
                let height = |value: f32| (f64::from(value) * scale).clamp(-CLIP, CLIP) * swing;
                let points: Vec<_> = line
                    .points
                    .iter()
                    .map(|&(x, v)| (panel.rect.left + f64::from(x), height(v)))
                    .collect();
                if fill {
                    canvas.fill(
                        lobes(&points).into_iter().map(|(x, up)| (x, base - up)),
                        stroke.colour,
                        0.85,
                    );
                }
                canvas.line(points.iter().map(|&(x, up)| (x, base - up)), stroke);
            }
        });
    }
}

/// Points that draw like the band-limited trace: interpolated where samples are sparse, and each
/// column's extremes where they are dense, which shows the envelope of unresolved waves.
pub fn outline(samples: &[f32], columns: SampleColumns, width: usize) -> Vec<(f32, f32)> {
    let last = (samples.len() - 1) as f64;
    let index_at = |column: f64| ((column - columns.first) / columns.step).clamp(0.0, last);
    let point = |index: f64, value: f32| ((columns.first + index * columns.step) as f32, value);
    if columns.step >= 0.4 {
        let (from, to) = (index_at(0.0), index_at(width as f64));
        let count = ((to - from) * columns.step.max(4.0).min(2.5 * columns.step)) as usize + 2;
        return crate::base::numeric::linspace(from, to, count)
            .map(|index| point(index, interpolate(samples, index)))
            .collect();
    }
    let mut points = Vec::new();
    for column in 0..width {
        let under =
            index_at(column as f64).ceil() as usize..index_at(column as f64 + 1.0) as usize + 1;
        let by_value = |a: &usize, b: &usize| samples[*a].total_cmp(&samples[*b]);
        if let Some((low, high)) = under.clone().min_by(by_value).zip(under.max_by(by_value)) {
            points.extend(
                [low.min(high), low.max(high)].map(|index| point(index as f64, samples[index])),
            );
        }
    }
    points
}

/// The outline of the parts of a line that are above zero.
fn lobes(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let (Some(first), Some(last)) = (points.first(), points.last()) else { return Vec::new() };
    let mut outline = vec![(first.0, 0.0), (first.0, first.1.max(0.0))];
    for pair in points.windows(2) {
        let [(x0, y0), (x1, y1)] = [pair[0], pair[1]];
        if y0 * y1 < 0.0 {
            outline.push((x0 + (x1 - x0) * y0 / (y0 - y1), 0.0));
        }
        outline.push((x1, y1.max(0.0)));
    }
    outline.push((last.0, 0.0));
    outline
}

/// The amplitude that swings a wiggle as far as its neighbour, to three digits.
pub fn per_spacing(level: f32, gain: f64) -> f64 {
    let amplitude = f64::from(level) / (SWING * gain);
    format!("{amplitude:.2e}").parse().unwrap_or(amplitude)
}
