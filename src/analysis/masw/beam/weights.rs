//! The weight wⱼ of each trace at each frequency, which is all that the transforms differ in.

use crate::analysis::masw::options::Transform;
use crate::analysis::masw::shot::Shot;
use crate::analysis::masw::spectra::LEAST_SIZE;
use num_complex::Complex64;
use std::ops::Range;

/// The real and the imaginary part.
pub type Weight = [f32; 2];

/// One shot, ready to be summed.
pub struct Beam {
    /// From the nearest trace, m.
    pub(super) offsets: Vec<f64>,
    /// The shortest and the longest that it resolves, m.
    pub(super) wavelengths: (f64, f64),
    /// For each frequency and then each trace. At one frequency their sizes sum to 1.
    weights: Vec<Weight>,
}

impl Beam {
    /// From its spectra, for each frequency and then each trace.
    pub fn new(shot: &Shot, spectra: &[Vec<Complex64>], transform: Transform) -> Self {
        let offsets = &shot.offsets;
        // A surface wave's amplitude falls as 1/√x, which the f–k transform undoes.
        let gain = |size: f64, offset: f64| match transform {
            Transform::Fk => offset.sqrt(),
            Transform::PhaseShift | Transform::Sasw => size.recip(),
        };
        let size = |value: &Complex64| value.norm_sqr().sqrt().max(LEAST_SIZE);

        let mut weights = Vec::with_capacity(spectra.len() * offsets.len());
        for row in spectra {
            let sizes = row.iter().map(size).zip(offsets);
            let total: f64 = sizes.map(|(size, &offset)| size * gain(size, offset)).sum();
            weights.extend(row.iter().zip(offsets).map(|(value, &offset)| {
                let weight = value * (gain(size(value), offset) / total);
                [weight.re as f32, weight.im as f32]
            }));
        }

        let offsets = offsets.iter().map(|offset| offset - offsets[0]).collect();
        Self { offsets, wavelengths: (shot.spacing(), shot.length()), weights }
    }

    /// Those of these rows of the image.
    pub(super) fn weights(&self, rows: Range<usize>) -> &[Weight] {
        let traces = self.offsets.len();
        &self.weights[rows.start * traces..rows.end * traces]
    }
}
