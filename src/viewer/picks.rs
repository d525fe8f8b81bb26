//! The picks on a dispersion image, as the user has drawn them.

use crate::analysis::masw::image::DispersionImage;
use crate::data::curve::CurvePoint;
use num_complex::Complex64;

/// The relative deviation of a drawn pick: about what the eye can place.
const DRAWN_DEVIATION: f64 = 0.02;
/// A drawn pick moves to a crest that is within this share of the image's height.
const SNAP: f64 = 0.04;
/// The eraser takes what is within this share of the image's width and height.
const ERASER: f64 = 0.025;

/// A frequency in Hz, and a phase velocity in m/s.
pub type Spot = (f64, f64);

#[derive(Default)]
pub struct Picks {
    /// `None` until the user changes them. Until then they are each new image's own.
    edited: Option<Vec<CurvePoint>>,
    /// That of the picks to be drawn.
    pub mode: usize,
}

impl Picks {
    /// Mode by mode.
    pub fn on<'a>(&'a self, image: &'a DispersionImage) -> &'a [CurvePoint] {
        self.edited.as_ref().unwrap_or(&image.picks)
    }

    pub fn reset(&mut self) {
        self.edited = None;
    }

    pub fn clear(&mut self) {
        self.edited = Some(Vec::new());
    }

    /// Puts a pick at each of the image's frequencies along a stroke, in the place of any of the
    /// same mode. With `snaps`, each goes to the crest beside it.
    pub fn draw(&mut self, image: &DispersionImage, [from, to]: [Spot; 2], snaps: bool) {
        let mode = self.mode;
        let picks = self.edited.get_or_insert_with(|| image.picks.clone());
        let [first, last] = [from, to].map(|(frequency, _)| nearest(&image.frequencies, frequency));

        for row in first.min(last)..=first.max(last) {
            let frequency = image.frequencies[row];
            let share = if first == last {
                1.0
            } else {
                row.abs_diff(first) as f64 / last.abs_diff(first) as f64
            };
            let drawn = from.1 + share * (to.1 - from.1);
            let velocity =
                snaps.then(|| crest_beside(image, row, drawn)).flatten().unwrap_or(drawn);

            picks.retain(|pick| (pick.mode, pick.frequency) != (mode, frequency));
            let deviation = Some(DRAWN_DEVIATION * velocity);
            picks.push(CurvePoint {
                wave: image.wave,
                mode,
                deviation,
                ..CurvePoint::new(frequency, velocity)
            });
        }
        picks.sort_by(|a, b| a.mode.cmp(&b.mode).then(a.frequency.total_cmp(&b.frequency)));
    }

    /// Removes the picks of any mode along a stroke.
    pub fn erase(&mut self, image: &DispersionImage, stroke: [Spot; 2]) {
        let scaled = |(frequency, velocity): Spot| {
            Complex64::new(frequency / span(&image.frequencies), velocity / span(&image.velocities))
        };
        let [from, to] = stroke.map(scaled);
        let is_clear = |pick: &CurvePoint| {
            let place = scaled((pick.frequency, pick.velocity)) - from;
            let along = if from == to { 0.0 } else { (place / (to - from)).re.clamp(0.0, 1.0) };
            (place - along * (to - from)).norm() > ERASER
        };
        self.edited.get_or_insert_with(|| image.picks.clone()).retain(is_clear);
    }
}

fn span(axis: &[f64]) -> f64 {
    axis[axis.len() - 1] - axis[0]
}

fn nearest(axis: &[f64], value: f64) -> usize {
    let miss = |&step: &usize| (axis[step] - value).abs();
    (0..axis.len()).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(0)
}

/// The velocity of the highest crest near this one, at one frequency.
fn crest_beside(image: &DispersionImage, row: usize, velocity: f64) -> Option<f64> {
    let velocities = &image.velocities;
    let values = &image.coherence[row * velocities.len()..][..velocities.len()];
    let is_near =
        |&column: &usize| (velocities[column] - velocity).abs() <= SNAP * span(velocities);
    let is_crest = |&column: &usize| values[column] >= values[column - 1].max(values[column + 1]);
    let crests = (1..velocities.len() - 1).filter(is_near).filter(is_crest);
    crests.max_by(|&a, &b| values[a].total_cmp(&values[b])).map(|column| velocities[column])
}
