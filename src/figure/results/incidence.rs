//! The figure of the peak spectra method: records, the recovered wave, spectra, angles and motion.

use super::curves::{Line, plot};
use crate::analysis::incidence::free_surface::{BodyWave, FreeSurface};
use crate::analysis::incidence::particle_motion::ParticleMotion;
use crate::base::numeric::extent;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Rect, Stroke};
use crate::figure::colour::{BLUE, GREY, RED};
use crate::figure::frame::Columns;
use crate::figure::panel::{Panel, grid};
use crate::figure::wiggle::outline;

/// One station's result.
pub struct Station<'a> {
    pub title: &'a str,
    pub surface: FreeSurface,
    pub wave: BodyWave,
    pub motion: ParticleMotion<'a>,
    /// The time of the window's first sample, s.
    pub start: f64,
    pub angle: f64,
    /// Hz.
    pub band: (f64, f64),
}

impl Station<'_> {
    /// Samples as a smooth line against time.
    fn against_time(&self, samples: &[f64]) -> Line {
        const WIDTH: usize = 700;
        let scale = self
            .motion
            .z
            .iter()
            .chain(self.motion.r)
            .fold(f64::MIN_POSITIVE, |peak, value| peak.max(value.abs()));
        let (narrow, step): (Vec<f32>, _) = (
            samples.iter().map(|value| (value / scale) as f32).collect(),
            WIDTH as f64 / (samples.len() - 1) as f64,
        );
        let points = outline(&narrow, Columns { first: 0.0, step, samples: samples.len() }, WIDTH)
            .into_iter();
        points
            .map(|(column, value)| {
                (self.start + f64::from(column) / step * self.motion.dt, f64::from(value) * scale)
            })
            .collect()
    }

    fn time_panels(&self, canvas: &mut Canvas, [records, recovered]: [Rect; 2]) {
        let times = Axis::new(
            "Time (s)",
            (self.start, self.start + (self.motion.z.len() - 1) as f64 * self.motion.dt),
        );
        let components =
            [("T", self.motion.t, GREY), ("R", self.motion.r, RED), ("Z", self.motion.z, BLUE)]
                .into_iter()
                .filter(|each| !each.1.is_empty());
        let lines: Vec<_> = components
            .map(|(name, samples, ink)| {
                (name.to_owned(), self.against_time(samples), Stroke::new(ink, 1.8))
            })
            .collect();
        let panel = Panel::with_grid(
            canvas,
            records,
            times.clone(),
            Axis::around("Records", lines.iter().flat_map(|line| &line.1).map(|point| point.1)),
        );
        lines.iter().for_each(|line| panel.line(canvas, line.1.iter().copied(), line.2));
        panel.legend(
            canvas,
            &lines.iter().rev().map(|line| (line.0.clone(), line.2)).collect::<Vec<_>>(),
        );
        panel.frame(canvas);
        let incident =
            self.against_time(&self.surface.incident_wave(self.wave, self.angle, &self.motion));
        plot(
            canvas,
            recovered,
            (times, Axis::around("Incident wave", incident.iter().map(|point| point.1))),
            &[incident],
        );
    }

    fn frequency_panels(&self, canvas: &mut Canvas, [amplitudes, angles]: [Rect; 2]) {
        let mut spectra = self.motion.spectra();
        spectra.truncate(spectra.partition_point(|bin| bin.0 <= 2.2 * self.band.1).max(2));
        let frequencies = Axis::new("Frequency (Hz)", (0.0, spectra[spectra.len() - 1].0));
        let peak = extent(spectra.iter().flat_map(|bin| bin.1).map(|value| value.norm())).1;
        let banded = |canvas: &mut Canvas, rect: Rect, y: Axis| {
            let panel = Panel::with_grid(canvas, rect, frequencies.clone(), y);
            let (low, high) = self.band;
            panel.fill(
                canvas,
                [(low, panel.y.from), (high, panel.y.from), (high, panel.y.to), (low, panel.y.to)],
                BLUE,
                0.1,
            );
            panel
        };
        let panel =
            banded(canvas, amplitudes, Axis::new("Spectra, and the band used", (0.0, 1.08)));
        for (part, ink) in [BLUE, RED].into_iter().enumerate() {
            panel.line(
                canvas,
                spectra
                    .iter()
                    .step_by(spectra.len() / 2000 + 1)
                    .map(|bin| (bin.0, bin.1[part].norm() / peak)),
                Stroke::new(ink, 1.8),
            );
        }
        panel.frame(canvas);
        let panel = banded(canvas, angles, Axis::new("Angle of incidence (°)", (0.0, 90.0)));
        spectra.retain(|bin| bin.1[0].norm().max(bin.1[1].norm()) > 0.02 * peak);
        panel.dots(canvas, self.surface.angles_by_frequency(self.wave, self.angle, &spectra), BLUE);
        panel.line(
            canvas,
            [(0.0, self.angle), (frequencies.to, self.angle)],
            Stroke::new(INK, 1.4).dashed(),
        );
        panel.frame(canvas);
    }

    pub fn draw(&self) -> Canvas {
        let mut canvas = Canvas::new([1800, 1000]);
        let [records, amplitudes, upper, recovered, angles, lower] = grid(&canvas, 3);
        let (name, slowness) = (
            if self.wave == BodyWave::P { "P" } else { "SV" },
            crate::base::digits::brief(1e3 * self.surface.slowness(self.wave, self.angle)),
        );
        canvas.title(
            records.left,
            &format!("{}: {name} wave at {:.2}°, slowness {slowness} s/km", self.title, self.angle),
        );
        self.time_panels(&mut canvas, [records, recovered]);
        self.frequency_panels(&mut canvas, [amplitudes, angles]);
        // Equal scales, so that the angle on the page is the true one.
        let rect = Rect { height: lower.bottom() - upper.top, ..upper };
        let [z, r] = [self.motion.z, self.motion.r].map(|samples| {
            samples.iter().fold(f64::MIN_POSITIVE, |peak, value| peak.max(value.abs()))
        });
        let unit = 1.15 * (z / rect.height).max(r / rect.width);
        let axes = [("R", rect.width), ("Particle motion: Z", rect.height)]
            .map(|(label, side)| Axis::new(label, (-unit * side, unit * side)));
        let path = self
            .motion
            .r
            .iter()
            .copied()
            .zip(self.motion.z.iter().copied())
            .take(200_000)
            .collect();
        plot(&mut canvas, rect, axes.into(), &[path]);
        canvas
    }
}

/// Several stations' incident waves, one above the other.
pub fn draw_several(stations: &[Station<'_>]) -> Canvas {
    let mut canvas = Canvas::new(crate::figure::style::Style::default().size);
    let [rect] = grid(&canvas, 1);
    canvas.title(rect.left, "Incident waves, normalized");
    let longest = extent(
        stations.iter().map(|station| (station.motion.z.len() - 1) as f64 * station.motion.dt),
    )
    .1;
    let panel = Panel::with_grid(
        &mut canvas,
        rect,
        Axis::new("Time in the window (s)", (0.0, longest)),
        Axis::new("Station", (stations.len() as f64 + 0.7, 0.3)),
    );
    for (row, station) in (1..).zip(stations) {
        let line = station.against_time(&station.surface.incident_wave(
            station.wave,
            station.angle,
            &station.motion,
        ));
        let (row, peak) = (
            f64::from(row),
            line.iter().fold(f64::MIN_POSITIVE, |peak, point| peak.max(point.1.abs())),
        );
        panel.line(
            &mut canvas,
            line.into_iter().map(|(time, value)| (time - station.start, row - 0.45 * value / peak)),
            Stroke::new(BLUE, 1.6),
        );
        let (x, y) = panel.place((0.0, row - 0.3));
        canvas.text(
            (x + 8.0, y),
            crate::figure::canvas::Anchor::Start,
            15.0,
            &format!("{}: {:.1}°", station.title, station.angle),
        );
    }
    panel.frame(&mut canvas);
    canvas
}
