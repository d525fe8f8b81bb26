//! One trace as a function of time.

use super::processing::narrow;

/// A time within this share of a sample from a window's end is in the window.
const ON_THE_EDGE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Waveform {
    /// The time of the first sample, s.
    pub start: f64,
    /// s.
    pub dt: f64,
    pub samples: Vec<f64>,
}

impl Waveform {
    pub fn new(start: f64, dt: f64, samples: &[f32]) -> Self {
        Self { start, dt, samples: samples.iter().copied().map(f64::from).collect() }
    }

    /// Each sample's time and value.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        let time = |index: usize| self.start + index as f64 * self.dt;
        self.samples.iter().enumerate().map(move |(index, &value)| (time(index), value))
    }

    /// The cubic through the four samples round a time. Beyond the samples, the end ones repeat.
    /// With eight samples to a period it is good to 1%, and with sixteen to 0.06%.
    #[inline]
    pub fn at(&self, time: f64) -> f64 {
        let last = self.samples.len() - 1;
        let place = ((time - self.start) / self.dt).clamp(0.0, last as f64);
        let index = place as usize;
        let x = place - index as f64;
        let [before, from, to, after] = [index.saturating_sub(1), index, index + 1, index + 2]
            .map(|index| self.samples[index.min(last)]);

        // Lagrange's polynomials on −1, 0, 1 and 2.
        let outer = x * (x - 1.0) * (after * (x + 1.0) - before * (x - 2.0)) / 6.0;
        let inner = (x + 1.0) * (x - 2.0) * (from * (x - 1.0) - to * x) / 2.0;
        outer + inner
    }

    /// The samples from one time to another. There may be none.
    pub fn within(&self, (from, to): (f64, f64)) -> Self {
        let place = |time: f64| (time - self.start) / self.dt;
        let end = ((place(to) + ON_THE_EDGE + 1.0) as usize).min(self.samples.len());
        let first = ((place(from) - ON_THE_EDGE).ceil() as usize).min(end);
        let start = self.start + first as f64 * self.dt;
        Self { start, dt: self.dt, samples: self.samples[first..end].into() }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self { samples: self.samples.iter().map(|value| factor * value).collect(), ..*self }
    }

    /// By differences, which lie between the samples.
    pub fn derivative(&self) -> Self {
        let slopes = self.samples.array_windows().map(|[from, to]| (to - from) / self.dt);
        Self { start: self.start + 0.5 * self.dt, dt: self.dt, samples: slopes.collect() }
    }

    /// The inverse of [`Self::derivative`], from zero at the start.
    pub fn integral(&self) -> Self {
        let sums = self.samples.iter().scan(0.0, |sum, value| {
            *sum += value * self.dt;
            Some(*sum)
        });
        Self { start: self.start + 0.5 * self.dt, dt: self.dt, samples: sums.collect() }
    }

    pub fn narrowed(&self) -> Vec<f32> {
        self.samples.iter().copied().map(narrow).collect()
    }
}
