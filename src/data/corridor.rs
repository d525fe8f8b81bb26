//! The part of a dispersion image between two curves.

use crate::base::error::{Result, refuse};

/// Two curves between which [`masw`](crate::masw) keeps its picks.
#[derive(Clone, Debug, PartialEq)]
pub struct Corridor {
    /// Each is frequencies and phase velocities, by rising frequency.
    sides: [Vec<(f64, f64)>; 2],
    pub(crate) mode: usize,
}

impl Corridor {
    /// From two curves of frequency (Hz) and phase velocity (m/s), in any order. They are straight
    /// between their points, and the corridor ends where either does.
    ///
    /// ```
    /// let lower = [(5.0, 250.0), (50.0, 140.0)];
    /// let upper = [(5.0, 400.0), (20.0, 260.0), (50.0, 200.0)];
    /// let mut options = wavetrain::MaswOptions::default();
    /// options.corridor = Some(wavetrain::Corridor::new(&lower, &upper)?);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value is negative or not finite, or the curves share no band.
    pub fn new(one: &[(f64, f64)], other: &[(f64, f64)]) -> Result<Self> {
        let mut values = one.iter().chain(other).flat_map(|&point| <[f64; 2]>::from(point));
        if !values.all(|value| value.is_finite() && value >= 0.0) {
            refuse!("a corridor's frequencies and velocities must be finite, and not negative");
        }

        let mut sides = [one.to_vec(), other.to_vec()];
        for side in &mut sides {
            side.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        let [[(one_from, _), .., (one_to, _)], [(other_from, _), .., (other_to, _)]] =
            sides.each_ref().map(Vec::as_slice)
        else {
            refuse!("a corridor needs two curves, of at least two points each");
        };
        if one_from.max(*other_from) >= one_to.min(*other_to) {
            refuse!("the two curves of a corridor must share a band of frequencies");
        }
        Ok(Self { sides, mode: 0 })
    }

    /// The same, round a mode of this number. The default is 0, the fundamental.
    #[must_use]
    pub fn of_mode(self, mode: usize) -> Self {
        Self { mode, ..self }
    }

    pub(crate) fn sides(&self) -> &[Vec<(f64, f64)>; 2] {
        &self.sides
    }

    pub(crate) fn holds(&self, frequency: f64, velocity: f64) -> bool {
        let [Some(one), Some(other)] = self.sides.each_ref().map(|side| along(side, frequency))
        else {
            return false;
        };
        (one.min(other)..=one.max(other)).contains(&velocity)
    }
}

fn along(side: &[(f64, f64)], frequency: f64) -> Option<f64> {
    let spans =
        |[from, to]: &&[(f64, f64); 2]| from.0 < to.0 && (from.0..=to.0).contains(&frequency);
    let [from, to] = side.array_windows().find(spans)?;
    Some(from.1 + (frequency - from.0) / (to.0 - from.0) * (to.1 - from.1))
}
