//! The figure of a dispersion image.

use super::lines::{Abscissa, error_bars, mode_lines};
use crate::base::error::{Result, refuse};
use crate::base::numeric::{extent, linspace};
use crate::base::units::Units;
use crate::data::corridor::Corridor;
use crate::data::curve::CurvePoint;
use crate::data::mode::Mode;
use crate::figure::axis::Axis;
use crate::figure::canvas::{Canvas, INK, Stroke};
use crate::figure::colour::{GREY, RED, Rgb, WHITE};
use crate::figure::colour_bar;
use crate::figure::legend::Entry;
use crate::figure::metrics::{CURVE_LINE, LIGHT_LINE, Margins, SOLE_MARGINS};
use crate::figure::panel::{self, Panel};
use crate::figure::rect::Rect;
use crate::figure::style::Style;

/// With room for a colour bar from 0 to 1.
const MARGINS: Margins = Margins { right: 130.0, ..SOLE_MARGINS };
const LIMIT_LINE: Stroke = Stroke::new(INK, LIGHT_LINE).dashed();
/// Against period, a limit is a curve.
const LIMIT_POINTS: usize = 100;
const MODE_LINE: Stroke = Stroke::new(RED, CURVE_LINE);
/// Orange, which the image's colours do not hold.
const CORRIDOR_LINE: Stroke = Stroke::new(Rgb(0xff, 0x8c, 0x1a), CURVE_LINE);
/// Colours are tabled from step 0 to this one, which is as fine as a byte can show.
const TOP_STEP: usize = 255;
/// The share of white in the colour of what the array cannot resolve.
const PALENESS: f32 = 0.45;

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
    /// # Errors
    /// If the grid is less than two by two, or the values do not fill it.
    pub fn new(
        frequencies: &'a [f64],
        velocities: &'a [f64],
        values: &'a [f32],
        wavelengths: (f64, f64),
    ) -> Result<Self> {
        let rows = frequencies.len();
        let columns = velocities.len();
        let count = values.len();
        if rows < 2 || columns < 2 || count != rows * columns {
            refuse!("{count} values make no image of {rows} frequencies by {columns} velocities");
        }
        Ok(Self { frequencies, velocities, values, wavelengths })
    }

    /// Interpolates linearly along both axes.
    fn at(&self, frequency: &GridPlace, velocity: &GridPlace) -> f32 {
        let along_velocity = |row: usize| {
            let before = row * self.velocities.len() + velocity.before;
            velocity.blend(self.values[before], self.values[before + 1])
        };
        frequency.blend(along_velocity(frequency.before), along_velocity(frequency.before + 1))
    }

    fn resolves(&self, wavelength: f64) -> bool {
        let (shortest, longest) = self.wavelengths;
        (shortest..=longest).contains(&wavelength)
    }
}

/// Where a pixel lies among the steps of one of the grid's axes.
struct GridPlace {
    value: f64,
    /// The index of the step before it.
    before: usize,
    /// How far it is toward the next.
    share: f32,
}

impl GridPlace {
    /// The places of these values among the rising `steps`.
    fn among(steps: &[f64], values: impl Iterator<Item = f64>) -> Vec<Self> {
        let last = steps.len() - 1;
        let place = |value: f64| {
            let before = steps.partition_point(|&step| step <= value).clamp(1, last) - 1;
            let share = (value - steps[before]) / (steps[before + 1] - steps[before]);
            Self { value, before, share: share as f32 }
        };
        values.map(place).collect()
    }

    fn blend(&self, before: f32, after: f32) -> f32 {
        before * (1.0 - self.share) + after * self.share
    }
}

fn colour(coherence: f32) -> Rgb {
    colorous::VIRIDIS.eval_continuous(f64::from(coherence.clamp(0.0, 1.0))).into()
}

/// The image on linear axes, row by row from the top. It is pale where the array cannot resolve it.
pub fn pixels(image: &Coherence<'_>, abscissa: Abscissa, [width, height]: [usize; 2]) -> Vec<Rgb> {
    let x = abscissa.spanning(image.frequencies.iter().copied());
    let frequencies = linspace(x.from, x.to, width).map(|x| abscissa.at(x));
    let across = GridPlace::among(image.frequencies, frequencies);
    let (slowest, fastest) = extent(image.velocities.iter().copied());
    let up = GridPlace::among(image.velocities, linspace(slowest, fastest, height));
    let palette: [Rgb; TOP_STEP + 1] =
        std::array::from_fn(|step| colour(step as f32 / TOP_STEP as f32));

    let mut pixels = Vec::with_capacity(width * height);
    for velocity in up.iter().rev() {
        for frequency in &across {
            let step = (TOP_STEP as f32 * image.at(frequency, velocity)) as usize;
            let colour = palette[step.min(TOP_STEP)];
            let is_resolved = image.resolves(velocity.value / frequency.value);
            pixels.push(if is_resolved { colour } else { colour.mix(WHITE, PALENESS) });
        }
    }
    pixels
}

/// What is drawn over an image.
#[derive(Default)]
pub struct Marks<'a> {
    pub picks: &'a [CurvePoint],
    pub unnumbered: &'a [CurvePoint],
    /// Those of a model.
    pub modes: &'a [Mode],
    pub corridor: Option<&'a Corridor>,
}

/// The image with its marks and the array's limits.
pub fn draw(
    title: &str,
    units: Units,
    abscissa: Abscissa,
    image: &Coherence<'_>,
    marks: &Marks<'_>,
) -> Canvas {
    let mut canvas = Canvas::new(Style::default().size);
    let rect = panel::sole(&canvas, MARGINS);
    canvas.title(rect.left, title);
    image_panel(&mut canvas, rect, units, abscissa, image, marks);
    colour_bar::draw(&mut canvas, rect, &Axis::new("Coherence", (0.0, 1.0)), |_, up| colour(up));
    canvas
}

/// The same in one panel, with no colour bar.
pub fn image_panel(
    canvas: &mut Canvas,
    rect: Rect,
    units: Units,
    abscissa: Abscissa,
    image: &Coherence<'_>,
    marks: &Marks<'_>,
) {
    canvas.picture(rect, pixels(image, abscissa, rect.pixels()));
    let scale = units.to_si();
    let velocities = extent(image.velocities.iter().map(|velocity| velocity / scale));
    let panel = Panel {
        rect,
        x: abscissa.spanning(image.frequencies.iter().copied()),
        y: Axis::new(format!("Phase velocity ({})", units.velocity()), velocities),
    };

    // One wavelength λ lies along c = λf.
    let limits = <[f64; 2]>::from(image.wavelengths);
    for wavelength in limits {
        let point = |velocity: f64| (abscissa.at(velocity * scale / wavelength), velocity);
        panel.line(canvas, linspace(panel.y.from, panel.y.to, LIMIT_POINTS).map(point), LIMIT_LINE);
    }
    let [shortest, longest] = limits.map(|wavelength| units.show_length(wavelength));
    let mut legend =
        vec![Entry::line(format!("wavelengths of {shortest} and {longest}"), LIMIT_LINE)];
    legend.extend(marks.draw(canvas, &panel, abscissa, scale));
    panel.legend(canvas, &legend);
    panel.frame(canvas);
}

impl Marks<'_> {
    /// Gives the legend's entries. Velocities are in a unit of `scale` m/s.
    fn draw(
        &self,
        canvas: &mut Canvas,
        panel: &Panel,
        abscissa: Abscissa,
        scale: f64,
    ) -> Vec<Entry> {
        let place = |(frequency, velocity): (f64, f64)| (abscissa.at(frequency), velocity / scale);
        for side in self.corridor.into_iter().flat_map(Corridor::sides) {
            let steps = side.array_windows().flat_map(|[from, to]| {
                linspace(from.0, to.0, LIMIT_POINTS).zip(linspace(from.1, to.1, LIMIT_POINTS))
            });
            panel.line(canvas, steps.map(place), CORRIDOR_LINE);
        }
        for line in mode_lines(self.modes, abscissa, |mode| mode.phase_velocity / scale) {
            panel.line(canvas, line, MODE_LINE);
        }
        let others = self.unnumbered.iter().map(|point| place((point.frequency, point.velocity)));
        panel.dots(canvas, others, GREY);
        error_bars(canvas, (panel, abscissa), self.picks, scale, INK);

        let entries = [
            (!self.picks.is_empty(), Entry::dot("picks, ± 1 σ", INK)),
            (!self.unnumbered.is_empty(), Entry::dot("other ridges, not picked", GREY)),
            (!self.modes.is_empty(), Entry::line("the model's modes", MODE_LINE)),
            (self.corridor.is_some(), Entry::line("the corridor", CORRIDOR_LINE)),
        ];
        entries.into_iter().filter_map(|(is_drawn, entry)| is_drawn.then_some(entry)).collect()
    }
}
