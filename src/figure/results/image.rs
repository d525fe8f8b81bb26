//! The figure of a dispersion image.

use super::lines::mode_lines;
use crate::base::error::{Result, refuse};
use crate::base::numeric::{extent, linspace};
use crate::base::units::Units;
use crate::data::curve::CurvePoint;
use crate::data::mode::Mode;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Rect, Stroke};
use crate::figure::colour::{RED, Rgb, WHITE};
use crate::figure::panel::{Panel, colour_bar};

/// Values from 0 to 1 on a grid of frequency (Hz) and phase velocity (m/s).
pub struct Coherence<'a> {
    pub frequencies: &'a [f64],
    pub velocities: &'a [f64],
    /// For each frequency and then each velocity.
    pub values: &'a [f32],
    /// The shortest and the longest that are resolved, m.
    wavelengths: (f64, f64),
}

impl<'a> Coherence<'a> {
    pub fn new(
        frequencies: &'a [f64],
        velocities: &'a [f64],
        values: &'a [f32],
        wavelengths: (f64, f64),
    ) -> Result<Self> {
        let [rows, columns] = [frequencies.len(), velocities.len()];
        if rows < 2 || columns < 2 || values.len() != rows * columns {
            refuse!(
                "{} values make no image of {rows} frequencies by {columns} velocities",
                values.len()
            );
        }
        Ok(Self { frequencies, velocities, values, wavelengths })
    }
}

fn colour(coherence: f32) -> Rgb {
    colorous::VIRIDIS.eval_continuous(f64::from(coherence.clamp(0.0, 1.0))).into()
}

/// The image on linear axes, row by row from the top. Where the array cannot resolve it, it is pale.
pub fn pixels(image: &Coherence<'_>, [width, height]: [usize; 2]) -> Vec<Rgb> {
    // Each pixel's value on the axis, the step before it, and how far it is toward the next.
    let locate = |steps: &[f64], count: usize| -> Vec<(f64, usize, f32)> {
        let place = |value: f64| {
            let before = steps.partition_point(|&step| step <= value).clamp(1, steps.len() - 1) - 1;
            (value, before, ((value - steps[before]) / (steps[before + 1] - steps[before])) as f32)
        };
        linspace(steps[0], steps[steps.len() - 1], count).map(place).collect()
    };
    let (across, up, palette) = (
        locate(image.frequencies, width),
        locate(image.velocities, height),
        std::array::from_fn::<_, 256, _>(|step| colour(step as f32 / 255.0)),
    );
    let pixel = |&(frequency, row, t): &(f64, usize, f32),
                 &(velocity, column, u): &(f64, usize, f32)| {
        let along = |row: usize| {
            image.values[row * image.velocities.len() + column..]
                .iter()
                .zip([1.0 - u, u])
                .map(|(value, weight)| value * weight)
                .sum::<f32>()
        };
        let colour =
            palette[((255.0 * (along(row) * (1.0 - t) + along(row + 1) * t)) as usize).min(255)];
        if (image.wavelengths.0..=image.wavelengths.1).contains(&(velocity / frequency)) {
            colour
        } else {
            colour.mix(WHITE, 0.45)
        }
    };
    up.iter()
        .rev()
        .flat_map(|velocity| across.iter().map(move |frequency| pixel(frequency, velocity)))
        .collect()
}

/// Points with their error bars.
pub fn error_bars<'a>(
    canvas: &mut Canvas,
    panel: &Panel,
    points: impl Iterator<Item = &'a CurvePoint> + Clone,
    scale: f64,
    ink: Rgb,
) {
    let bar = |point: &CurvePoint| {
        [-1.0, 1.0, f64::NAN].map(|side| {
            (point.frequency, (point.velocity + side * point.deviation.unwrap_or(0.0)) / scale)
        })
    };
    panel.line(canvas, points.clone().flat_map(bar), Stroke::new(ink, 1.2));
    panel.dots(canvas, points.map(|point| (point.frequency, point.velocity / scale)), ink);
}

/// The image with its picks, the array's limits, and any `modes` of a model.
pub fn draw(
    title: &str,
    units: Units,
    image: &Coherence<'_>,
    picks: &[CurvePoint],
    modes: &[Mode],
) -> Canvas {
    let (mut canvas, scale) =
        (Canvas::new(crate::figure::style::Style::default().size), units.to_si());
    let rect = Rect::between(104.0, 58.0, canvas.width - 130.0, canvas.height - 76.0);
    let velocities = Axis::new(
        format!("Phase velocity ({})", units.velocity()),
        extent(image.velocities.iter().map(|velocity| velocity / scale)),
    );
    let panel = Panel {
        rect,
        x: Axis::new("Frequency (Hz)", extent(image.frequencies.iter().copied())),
        y: velocities,
    };
    canvas.title(rect.left, title);
    canvas.picture(rect, pixels(image, rect.pixels()));
    let (limit, curve) = (Stroke::new(INK, 1.6).dashed(), Stroke::new(RED, 2.2));
    for wavelength in <[f64; 2]>::from(image.wavelengths) {
        panel.line(
            &mut canvas,
            [0.0, panel.y.to].map(|velocity| (velocity * scale / wavelength, velocity)),
            limit,
        );
    }
    mode_lines(modes, |mode| mode.phase_velocity / scale)
        .into_iter()
        .for_each(|line| panel.line(&mut canvas, line, curve));
    error_bars(&mut canvas, &panel, picks.iter(), scale, INK);
    let [shortest, longest] =
        <[f64; 2]>::from(image.wavelengths).map(|wavelength| units.show_length(wavelength));
    let mut key = vec![(format!("wavelengths of {shortest} and {longest}"), limit)];
    key.extend(picks.first().map(|_| ("picks, ± 1 σ".into(), Stroke::new(INK, 0.0))));
    key.extend(modes.first().map(|_| ("the model's modes".into(), curve)));
    panel.legend(&mut canvas, &key);
    panel.frame(&mut canvas);
    let bar = Rect::between(rect.right() + 18.0, rect.top, rect.right() + 42.0, rect.bottom());
    colour_bar(&mut canvas, bar, &Axis::new("Coherence", (0.0, 1.0)), |_, up| colour(up));
    canvas
}
