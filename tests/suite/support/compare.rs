//! Comparisons of numbers. None of them passes on a NaN, on no numbers or on unequal lengths.

use std::ops::RangeInclusive;

pub fn wide<T: Copy + Into<f64>>(values: &[T]) -> Vec<f64> {
    values.iter().map(|&value| value.into()).collect()
}

/// The items of two lists side by side. A plain `zip` would stop at the end of the shorter.
#[track_caller]
pub fn paired<A, B>(a: impl IntoIterator<Item = A>, b: impl IntoIterator<Item = B>) -> Vec<(A, B)> {
    let a: Vec<A> = a.into_iter().collect();
    let b: Vec<B> = b.into_iter().collect();
    assert_eq!(a.len(), b.len(), "the lists differ in length");
    assert!(!a.is_empty(), "there is nothing to compare");
    a.into_iter().zip(b).collect()
}

/// The greatest of some finite numbers. A plain `f64::max` would pass over a NaN.
#[track_caller]
pub fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut greatest = f64::NEG_INFINITY;
    for value in values {
        assert!(value.is_finite(), "{value} is among the numbers");
        greatest = greatest.max(value);
    }
    assert!(greatest.is_finite(), "there are no numbers");
    greatest
}

/// The greatest absolute value.
#[track_caller]
pub fn peak<T: Copy + Into<f64>>(values: &[T]) -> f64 {
    greatest(values.iter().map(|&value| value.into().abs()))
}

#[track_caller]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn rms(values: &[f64]) -> f64 {
    (dot(values, values) / values.len() as f64).sqrt()
}

#[track_caller]
pub fn difference<A: Copy + Into<f64>, B: Copy + Into<f64>>(a: &[A], b: &[B]) -> Vec<f64> {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(&a, &b)| a.into() - b.into()).collect()
}

/// The relative L2 difference.
#[track_caller]
pub fn misfit<A: Copy + Into<f64>, B: Copy + Into<f64>>(found: &[A], truth: &[B]) -> f64 {
    rms(&difference(found, truth)) / rms(&wide(truth))
}

/// The greatest difference in any sample, as a fraction of the truth's peak.
#[track_caller]
pub fn worst_error<A: Copy + Into<f64>, B: Copy + Into<f64>>(found: &[A], truth: &[B]) -> f64 {
    peak(&difference(found, truth)) / peak(truth)
}

#[track_caller]
#[cfg_attr(not(all(feature = "viewer", target_os = "linux")), expect(dead_code))]
pub fn correlation<A: Copy + Into<f64>, B: Copy + Into<f64>>(a: &[A], b: &[B]) -> f64 {
    let a = wide(a);
    let b = wide(b);
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!(
        expected.is_finite() && (found - expected).abs() <= relative * expected.abs(),
        "{found} is not within {relative:e} of {expected}"
    );
}

/// Prints the measurement too, so that `--show-output` gives the manual's figures.
#[track_caller]
pub fn assert_at_most(what: &str, found: f64, limit: f64) {
    println!("{what}: {found:.3e}, of at most {limit:e}");
    assert!(found <= limit, "{what}: {found:e} is over {limit:e}");
}

#[track_caller]
pub fn assert_within(what: &str, found: f64, range: RangeInclusive<f64>) {
    println!("{what}: {found:.3e}, in {range:?}");
    assert!(range.contains(&found), "{what}: {found} is outside {range:?}");
}

/// How far a trace may be from the truth, with no fitted scale, shift or sign.
#[derive(Clone, Copy)]
pub struct Tolerance {
    /// The limit of [`misfit`].
    pub l2: f64,
    /// The limit of [`worst_error`].
    pub worst: f64,
}

impl Tolerance {
    pub const fn both(limit: f64) -> Self {
        Self { l2: limit, worst: limit }
    }

    #[track_caller]
    pub fn check<A, B>(self, what: &str, found: &[A], truth: &[B])
    where
        A: Copy + Into<f64>,
        B: Copy + Into<f64>,
    {
        assert_at_most(&format!("{what}, L2"), misfit(found, truth), self.l2);
        assert_at_most(&format!("{what}, worst sample"), worst_error(found, truth), self.worst);
    }
}

#[track_caller]
pub fn assert_mentions(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "{word:?} is not in: {text}");
    }
}

#[test]
fn no_comparison_passes_on_nan_or_on_nothing() {
    let slips: [fn(); 7] = [
        || assert_at_most("NaN", f64::NAN, 1.0),
        || assert_within("NaN", f64::NAN, 0.0..=1.0),
        || assert_close(1.0, f64::INFINITY, 1.0),
        || assert_at_most("a NaN sample", peak(&[0.0, f64::NAN, 0.0]), 1.0),
        || assert_at_most("no samples", peak::<f64>(&[]), 1.0),
        || Tolerance::both(1.0).check("silence", &[0.0], &[0.0]),
        || drop(paired([1, 2], [1])),
    ];
    for (index, slip) in slips.into_iter().enumerate() {
        assert!(std::panic::catch_unwind(slip).is_err(), "case {index}");
    }
}
