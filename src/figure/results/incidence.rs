//! The figure of the peak spectra method: records, the recovered wave, spectra, angles and motion.

use super::lines::{FREQUENCY_LABEL, Line, plot};
use crate::base::numeric::{extent, peak};
use crate::figure::axis::Axis;
use crate::figure::canvas::{Anchor, Canvas, INK, Stroke};
use crate::figure::colour::{BLUE, GREY, RED};
use crate::figure::frame::SampleColumns;
use crate::figure::legend::Entry;
use crate::figure::metrics::{GUIDE_LINE, LEGEND_SIZE, LIGHT_LINE, MEDIUM_LINE};
use crate::figure::panel::{Panel, grid};
use crate::figure::rect::Rect;
use crate::figure::style::Style;
use crate::figure::wiggle::outline;

/// Pixels: wider than a section, for three columns of panels.
const SIZE: [usize; 2] = [1800, 1000];
/// The columns that a trace is reduced to: somewhat more than a panel has pixels.
const TRACE_COLUMNS: usize = 700;
/// The most points of a spectrum, and of the particle motion, that keep an SVG small.
const MOST_BINS: usize = 2000;
const MOST_MOTION_POINTS: usize = 200_000;
/// Of the tint on the band that was used: faint, to leave the lines clear.
const BAND_OPACITY: f64 = 0.1;

/// One station's motion in the window.
pub struct Station<'a> {
    pub name: &'a str,
    /// The time of the first sample, and the sample interval, s.
    pub start: f64,
    pub dt: f64,
    pub z: &'a [f64],
    pub r: &'a [f64],
    /// Empty if it was not recorded.
    pub t: &'a [f64],
    /// The wave with the free surface removed.
    pub incident: Vec<f64>,
    /// Degrees from the vertical.
    pub angle: f64,
}

/// What the angle was found from. Frequencies are in Hz.
pub struct Spectra {
    /// At each frequency, Z and R over the greatest of either.
    pub amplitudes: Vec<(f64, [f64; 2])>,
    /// The angle that fits at each frequency with energy.
    pub angles: Vec<(f64, f64)>,
    /// The band that was used.
    pub band: (f64, f64),
}

impl Station<'_> {
    fn duration(&self) -> f64 {
        (self.z.len() - 1) as f64 * self.dt
    }

    /// Samples as a smooth line against time.
    fn against_time(&self, samples: &[f64]) -> Line {
        let scale = peak(self.z.iter().chain(self.r).copied());
        let narrow: Vec<f32> = samples.iter().map(|value| (value / scale) as f32).collect();
        let step = TRACE_COLUMNS as f64 / (samples.len() - 1) as f64;
        let columns = SampleColumns { first: 0.0, step, samples: samples.len() };
        let place = |(column, value): (f32, f32)| {
            (self.start + f64::from(column) / step * self.dt, f64::from(value) * scale)
        };
        outline(&narrow, columns, TRACE_COLUMNS).into_iter().map(place).collect()
    }

    fn time_panels(&self, canvas: &mut Canvas, [records, recovered]: [Rect; 2]) {
        let times = Axis::new("Time (s)", (self.start, self.start + self.duration()));
        let mut lines = Vec::new();
        let mut key = Vec::new();
        for (name, samples, ink) in [("T", self.t, GREY), ("R", self.r, RED), ("Z", self.z, BLUE)] {
            if !samples.is_empty() {
                let stroke = Stroke::new(ink, MEDIUM_LINE);
                lines.push((self.against_time(samples), stroke));
                key.insert(0, Entry::line(name, stroke));
            }
        }
        let values = lines.iter().flat_map(|(line, _)| line).map(|&(_, value)| value);
        let panel =
            Panel::with_grid(canvas, records, times.clone(), Axis::around("Records", values));
        for (line, stroke) in lines {
            panel.line(canvas, line, stroke);
        }
        panel.legend(canvas, &key);
        panel.frame(canvas);

        let incident = self.against_time(&self.incident);
        let values = Axis::around("Incident wave", incident.iter().map(|&(_, value)| value));
        plot(canvas, recovered, times, values, &[incident]);
    }

    /// The axes have equal scales, so that the angle on the page is the true one.
    fn motion_panel(&self, canvas: &mut Canvas, rect: Rect) {
        const HEADROOM: f64 = 1.15;
        let [z, r] = [self.z, self.r].map(|samples| peak(samples.iter().copied()));
        let per_pixel = HEADROOM * (z / rect.height).max(r / rect.width);
        let axis = |label: &str, side: f64| Axis::new(label, (-per_pixel * side, per_pixel * side));
        let radial = axis("R", rect.width);
        let vertical = axis("Particle motion: Z", rect.height);
        let path = self.r.iter().copied().zip(self.z.iter().copied());
        plot(canvas, rect, radial, vertical, &[path.take(MOST_MOTION_POINTS).collect()]);
    }
}

impl Spectra {
    /// A panel against frequency, with the band that was used tinted.
    fn panel(&self, canvas: &mut Canvas, rect: Rect, y: Axis) -> Panel {
        let (highest, _) = self.amplitudes[self.amplitudes.len() - 1];
        let panel = Panel::with_grid(canvas, rect, Axis::new(FREQUENCY_LABEL, (0.0, highest)), y);
        let (low, high) = self.band;
        let Axis { from, to, .. } = panel.y;
        panel.fill(canvas, [(low, from), (high, from), (high, to), (low, to)], BLUE, BAND_OPACITY);
        panel
    }

    fn draw(&self, canvas: &mut Canvas, [amplitudes, angles]: [Rect; 2], angle: f64) {
        let sizes = Axis::new("Spectra, and the band used", (0.0, 1.08));
        let panel = self.panel(canvas, amplitudes, sizes);
        let thinned = self.amplitudes.iter().step_by(self.amplitudes.len() / MOST_BINS + 1);
        for (component, ink) in [BLUE, RED].into_iter().enumerate() {
            let line = thinned.clone().map(|&(frequency, sizes)| (frequency, sizes[component]));
            panel.line(canvas, line, Stroke::new(ink, MEDIUM_LINE));
        }
        panel.frame(canvas);

        let panel = self.panel(canvas, angles, Axis::new("Angle of incidence (°)", (0.0, 90.0)));
        panel.dots(canvas, self.angles.iter().copied(), BLUE);
        panel.line(
            canvas,
            [(0.0, angle), (panel.x.to, angle)],
            Stroke::new(INK, GUIDE_LINE).dashed(),
        );
        panel.frame(canvas);
    }
}

pub fn draw_one(title: &str, station: &Station<'_>, spectra: &Spectra) -> Canvas {
    let mut canvas = Canvas::new(SIZE);
    let [records, amplitudes, upper, recovered, angles, lower] = grid(&canvas, 3);
    canvas.title(records.left, title);
    station.time_panels(&mut canvas, [records, recovered]);
    spectra.draw(&mut canvas, [amplitudes, angles], station.angle);
    station.motion_panel(&mut canvas, Rect { height: lower.bottom() - upper.top, ..upper });
    canvas
}

/// Several stations' incident waves, one above the other.
pub fn draw_several(stations: &[Station<'_>]) -> Canvas {
    // In rows: the height of a wave's peak, and of its label, above its line.
    const SWING: f64 = 0.45;
    const LABEL_RISE: f64 = 0.3;
    // In pixels: from the panel's side to a label.
    const LABEL_INDENT: f64 = 8.0;

    let mut canvas = Canvas::new(Style::default().size);
    let [rect] = grid(&canvas, 1);
    canvas.title(rect.left, "Incident waves, normalized");
    let (_, longest) = extent(stations.iter().map(Station::duration));
    let times = Axis::new("Time in the window (s)", (0.0, longest));
    let rows = Axis::new("Station", (stations.len() as f64 + 0.7, 0.3));
    let panel = Panel::with_grid(&mut canvas, rect, times, rows);

    for (row, station) in (1..).map(f64::from).zip(stations) {
        let line = station.against_time(&station.incident);
        let peak = peak(line.iter().map(|&(_, value)| value));
        let place = |(time, value): (f64, f64)| (time - station.start, row - SWING * value / peak);
        panel.line(&mut canvas, line.into_iter().map(place), Stroke::new(BLUE, LIGHT_LINE));

        let (x, y) = panel.place((0.0, row - LABEL_RISE));
        let label = format!("{}: {:.1}°", station.name, station.angle);
        canvas.text((x + LABEL_INDENT, y), Anchor::Start, LEGEND_SIZE, &label);
    }
    panel.frame(&mut canvas);
    canvas
}
