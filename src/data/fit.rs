//! How well a synthetic fits a recorded trace.

use super::motion::Component;
use crate::base::digits::{brief, to_digits};
use crate::base::numeric::median;

/// The digits of an amplitude ratio that mean anything.
const RATIO_DIGITS: usize = 3;
/// Those of a shift.
const SHIFT_DIGITS: usize = 3;
/// Stands for a number that there is not.
const DASH: &str = "–";

/// How well a synthetic s fits one recorded trace d; see [`Figure::fits`](crate::Figure::fits).
///
/// Both are filtered whole, and the sums run over the record's samples in the window.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// Network, station, location and channel, with points between them, if the trace has any.
    /// The channel is that of the component after any rotation.
    pub id: Option<String>,
    /// The number of the field record, where it is known.
    pub shot: Option<i32>,
    /// The direction of the motion, where it is one of these.
    pub component: Option<Component>,
    /// From the source, m. It is negative on the other side of a split spread.
    pub distance: f64,
    /// From the source, in degrees from north. Only layers have one.
    pub azimuth: Option<f64>,
    /// Σ d(t) s(t − shift) / √(Σ d² Σ s²), from −1 to 1. `None` if either trace is zero.
    pub correlation: Option<f64>,
    /// The one that gives the greatest correlation, s. It is positive when the record is later.
    pub shift: f64,
    /// The RMS of the record over that of the shifted synthetic. `None` if either is zero.
    pub amplitude_ratio: Option<f64>,
}

/// The three numbers of a fit, or their medians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Likeness {
    pub correlation: f64,
    /// s.
    pub shift: f64,
    pub ratio: f64,
}

impl Fit {
    pub(crate) fn likeness(&self) -> Option<Likeness> {
        let (correlation, ratio) = self.correlation.zip(self.amplitude_ratio)?;
        Some(Likeness { correlation, shift: self.shift, ratio })
    }

    /// Over those that are not of silence, if there are any.
    pub(crate) fn medians<'a>(fits: impl IntoIterator<Item = &'a Self>) -> Option<Likeness> {
        Likeness::medians(fits.into_iter().filter_map(Self::likeness))
    }

    /// The correlation, the shift and the ratio as they are shown, with dashes for silence.
    pub(crate) fn shown(likeness: Option<Likeness>) -> [String; 3] {
        let Some(Likeness { correlation, shift, ratio }) = likeness else {
            return [DASH; 3].map(String::from);
        };
        let sign = if shift > 0.0 { "+" } else { "" };
        [
            format!("{correlation:.2}").replace("-0.00", "0.00"),
            format!("{sign}{}", brief(to_digits(shift, SHIFT_DIGITS))),
            brief(to_digits(ratio, RATIO_DIGITS)),
        ]
    }
}

impl Likeness {
    pub fn medians(all: impl IntoIterator<Item = Self>) -> Option<Self> {
        let all: Vec<Self> = all.into_iter().collect();
        Some(Self {
            correlation: median(all.iter().map(|each| each.correlation))?,
            shift: median(all.iter().map(|each| each.shift))?,
            ratio: median(all.iter().map(|each| each.ratio))?,
        })
    }

    /// The three numbers in words.
    pub fn describe(self) -> String {
        let [correlation, shift, ratio] = Fit::shown(Some(self));
        format!("correlation {correlation}, shift {shift} s, record/synthetic {ratio}")
    }
}
