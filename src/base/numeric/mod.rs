//! Small numerical tools with no seismology in them.

pub mod banded;
pub mod gauss;
pub mod simd;
pub mod special;
pub mod spline;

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

/// `count` values in geometric progression between positive ends.
pub fn geomspace(first: f64, last: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    let (low, high) = (first.min(last), first.max(last));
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

/// 0 below `low`, 1 above `high`, and a cubic between. The same as WGSL's `smoothstep`.
pub fn smoothstep(low: f64, high: f64, value: f64) -> f64 {
    let t = ((value - low) / (high - low)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The zero of `f` between two points `(x, f(x))` of opposite sign, to within `tolerance` in x.
///
/// Chandrupatla's (1997) method: inverse quadratic steps where they are safe, else bisection.
pub fn find_root(
    mut f: impl FnMut(f64) -> f64,
    (mut a, mut fa): (f64, f64),
    (mut b, mut fb): (f64, f64),
    tolerance: f64,
) -> f64 {
    let mut t = (fa / (fa - fb)).clamp(0.05, 0.95);
    for _ in 0..200 {
        if fa == 0.0 || fb == 0.0 {
            break;
        }
        let x = a + if t.is_finite() { t } else { 0.5 } * (b - a);
        let fx = f(x);
        let (c, fc) = if (fx < 0.0) == (fa < 0.0) { (a, fa) } else { (b, fb) };
        if (fx < 0.0) != (fa < 0.0) {
            (b, fb) = (a, fa);
        }
        (a, fa) = (x, fx);
        let least = (0.5 * tolerance + f64::EPSILON * x.abs()) / (b - a).abs();
        if least >= 0.5 {
            break;
        }
        let (xi, phi) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
        t = if phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        };
        t = t.clamp(least, 1.0 - least);
    }
    if fa.abs() < fb.abs() { a } else { b }
}

/// The value at `x` of the polynomial with these coefficients, lowest power first.
pub fn horner<T>(coefficients: &[T], x: f64) -> T
where
    T: Copy + Default + std::ops::Add<Output = T> + std::ops::Mul<f64, Output = T>,
{
    coefficients.iter().rev().fold(T::default(), |sum, &c| sum * x + c)
}

/// The coefficients, lowest power first, of the polynomial through `values` at `points`.
#[inline]
pub fn interpolating_polynomial<T, const N: usize>(points: &[f64; N], values: [T; N]) -> [T; N]
where
    T: Copy + std::ops::Sub<Output = T> + std::ops::Mul<f64, Output = T>,
{
    // Björck & Pereyra (1970): divided differences, then Newton's form multiplied out.
    let mut c = values;
    for order in 1..N {
        for i in (order..N).rev() {
            c[i] = (c[i] - c[i - 1]) * (1.0 / (points[i] - points[i - order]));
        }
    }
    for k in (0..N - 1).rev() {
        for i in k..N - 1 {
            c[i] = c[i] - c[i + 1] * points[k];
        }
    }
    c
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_cube_root_of_two() {
        let root = find_root(|x| x * x * x - 2.0, (0.0, -2.0), (9.0, 727.0), 0.0);
        assert!((root - 2f64.cbrt()).abs() < 1e-15);
    }

    #[test]
    fn recovers_a_cubic_from_four_values() {
        let (cubic, points) = ([2.0, -1.0, 0.5, 3.0], [0.1, 0.4, 0.5, 0.9]);
        let found = interpolating_polynomial(&points, points.map(|x| horner(&cubic, x)));
        assert!(found.iter().zip(cubic).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
    }
}
