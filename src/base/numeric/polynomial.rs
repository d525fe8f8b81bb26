//! Polynomials, as coefficients from the lowest power up.

use std::ops::{Add, Mul, Sub};

/// The value at `x`, by Horner's rule.
pub fn horner<T>(coefficients: &[T], x: f64) -> T
where
    T: Copy + Default + Add<Output = T> + Mul<f64, Output = T>,
{
    coefficients.iter().rev().fold(T::default(), |sum, &c| sum * x + c)
}

/// The polynomial through `values` at `points`, by Björck & Pereyra's (1970) method.
#[inline]
pub fn interpolating_polynomial<T, const N: usize>(points: &[f64; N], values: [T; N]) -> [T; N]
where
    T: Copy + Sub<Output = T> + Mul<f64, Output = T>,
{
    // Divided differences give the coefficients of Newton's form.
    let mut c = values;
    for order in 1..N {
        for i in (order..N).rev() {
            c[i] = (c[i] - c[i - 1]) * (1.0 / (points[i] - points[i - order]));
        }
    }

    // Its factors (x − xₖ) are multiplied out, from the innermost.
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
    fn recovers_a_cubic_from_four_values() {
        let cubic = [2.0, -1.0, 0.5, 3.0];
        let points = [0.1, 0.4, 0.5, 0.9];

        let found = interpolating_polynomial(&points, points.map(|x| horner(&cubic, x)));
        assert!(found.iter().zip(cubic).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
    }
}
