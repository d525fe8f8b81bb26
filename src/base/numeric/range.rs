//! Values across a range, and the range of values.

use std::ops::Range;

/// `count` evenly spaced values, the ends included and exact.
pub fn linspace(first: f64, last: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |index| spaced(first, last, count, index))
}

/// One value of [`linspace`].
pub fn spaced(first: f64, last: f64, count: usize, index: usize) -> f64 {
    match index {
        0 => first,
        _ if index + 1 == count => last,
        _ => first + (last - first) * index as f64 / (count - 1) as f64,
    }
}

/// `count` values in geometric progression between positive ends, which are exact.
pub fn geomspace(first: f64, last: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    let low = first.min(last);
    let high = first.max(last);
    linspace(first.ln(), last.ln(), count).enumerate().map(move |(index, log)| match index {
        0 => first,
        _ if index + 1 == count => last,
        _ => log.exp().clamp(low, high),
    })
}

/// The least and the greatest value; (∞, −∞) when there is none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let empty = (f64::INFINITY, f64::NEG_INFINITY);
    values.into_iter().fold(empty, |(low, high), value| (low.min(value), high.max(value)))
}

/// The middle value, or the mean of the two in the middle; `None` when there is none.
pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    let above = *values.get(values.len() / 2)?;
    Some(values[(values.len() - 1) / 2].midpoint(above))
}

/// The greatest size among `values`, as a divisor: never zero.
pub fn peak(values: impl Iterator<Item = f64>) -> f64 {
    values.map(f64::abs).fold(f64::MIN_POSITIVE, f64::max)
}

/// 0 below `low`, 1 above `high`, and a cubic between. The same as WGSL's `smoothstep`.
#[inline]
pub fn smoothstep(low: f64, high: f64, value: f64) -> f64 {
    let t = ((value - low) / (high - low)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The indices within `reach` of one, among `count`.
pub fn around(index: usize, reach: usize, count: usize) -> Range<usize> {
    index.saturating_sub(reach)..count.min(index + reach + 1)
}

/// The first index at which a lasting condition holds, or else the end.
pub fn first_where(mut range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        if holds(middle) {
            range.end = middle;
        } else {
            range.start = middle + 1;
        }
    }
    range.start
}
