//! The sample rate as the fixed header holds it: two 16-bit integers.

/// A relative error this small comes from the arithmetic alone.
const ROUNDING: f64 = 1e-14;

/// The rate in Hz is the product of the two, where a negative one stands for 1 over its size.
#[derive(Clone, Copy)]
pub struct Rate {
    pub factor: i16,
    pub multiplier: i16,
}

impl Rate {
    pub const ONE_HERTZ: Self = Self { factor: 1, multiplier: 1 };

    /// The rate that gives `dt`, exactly if any does.
    pub fn nearest(dt: f64) -> Self {
        let mut best = Self::ONE_HERTZ;
        let mut least_error = f64::INFINITY;
        for candidate in (1..=i16::MAX).flat_map(|size| Self::candidates(dt, size)) {
            let error = candidate.error(dt);
            if error < least_error {
                best = candidate;
                least_error = error;
            }
            if error < ROUNDING {
                break;
            }
        }
        best
    }

    /// The rates near 1/`dt` whose multiplier has this size n: f/n, f n and 1/(f n).
    fn candidates(dt: f64, size: i16) -> [Self; 3] {
        let whole = |value: f64| value.round().clamp(1.0, i16::MAX.into()) as i16;
        let n = f64::from(size);
        [
            Self { factor: whole(n / dt), multiplier: if size == 1 { 1 } else { -size } },
            Self { factor: whole(1.0 / (dt * n)), multiplier: size },
            Self { factor: -whole(dt / n), multiplier: -size },
        ]
    }

    /// The seconds between samples. A multiplier of 0 is taken as 1.
    pub fn dt(self) -> f64 {
        let multiplier = if self.multiplier == 0 { 1 } else { self.multiplier };
        let seconds = |part: i16| if part < 0 { -f64::from(part) } else { 1.0 };
        let samples = |part: i16| if part < 0 { 1.0 } else { f64::from(part) };
        seconds(self.factor) * seconds(multiplier) / (samples(self.factor) * samples(multiplier))
    }

    /// The fraction by which it misses `dt`.
    pub fn error(self, dt: f64) -> f64 {
        (self.dt() / dt - 1.0).abs()
    }
}
