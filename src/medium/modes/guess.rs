//! Guesses at where a mode lies. They only save time: counts decide what is found.

/// A step that fails to bracket a mode is followed by one this many times longer.
pub const WIDENING: f64 = 4.0;
/// The least doubt, so that the first step from a guess goes somewhere.
pub const LEAST_DOUBT: f64 = 1e-6;
/// The greatest doubt of an extrapolation, so that a wild one does not start with a wild step.
const GREATEST_DOUBT: f64 = 0.2;
/// The points that [`extrapolate`] uses: enough for a parabola.
pub const HISTORY: usize = 3;
/// From one point alone, y is taken to be in doubt by this fraction of the relative step in x.
const DOUBT_OF_CONSTANT: f64 = 0.3;
/// An extrapolation is at least this multiple of the last value, which keeps it positive,
const LEAST_RATIO: f64 = 0.6;
/// and at most this multiple.
const GREATEST_RATIO: f64 = 1.6;

#[derive(Clone, Copy, Debug)]
pub struct Guess {
    pub value: f64,
    /// How far off it may be, relative.
    pub doubt: f64,
}

/// A guess at the value at `x` of a smooth, positive function.
///
/// `history` holds its last few points (x, y), oldest first. The guess is Newton's polynomial
/// through them, and its last term gives the doubt.
pub fn extrapolate(history: &[(f64, f64)], x: f64) -> Option<Guess> {
    let (value, error) = match *history {
        [] => return None,
        [(x0, y0)] => (y0, DOUBT_OF_CONSTANT * y0 * (x / x0 - 1.0)),
        [(x0, y0), (x1, y1)] => {
            let slope = (y1 - y0) / (x1 - x0);
            (y1 + slope * (x - x1), 0.5 * slope * (x - x1))
        }
        [.., (x0, y0), (x1, y1), (x2, y2)] => {
            let older_slope = (y1 - y0) / (x1 - x0);
            let slope = (y2 - y1) / (x2 - x1);
            let bend = (slope - older_slope) / (x2 - x0) * (x - x1) * (x - x2);
            (y2 + slope * (x - x2) + bend, bend)
        }
    };

    let &(_, last) = history.last()?;
    value.is_finite().then(|| Guess {
        value: value.clamp(LEAST_RATIO * last, GREATEST_RATIO * last),
        doubt: (error / last).abs().clamp(LEAST_DOUBT, GREATEST_DOUBT),
    })
}
