//! Gauss–Legendre quadrature.

use std::f64::consts::PI;
use std::sync::OnceLock;

/// The most points that a rule has.
pub const MOST_POINTS: usize = 32;
/// Each step doubles the digits of a first guess that has one or two, so these reach all of f64's.
const NEWTON_STEPS: usize = 6;

/// The nodes and weights of the `points`-point rule from `low` to `high`, in order.
pub fn rule(points: usize, low: f64, high: f64) -> impl Iterator<Item = (f64, f64)> + Clone {
    static RULES: [OnceLock<Vec<(f64, f64)>>; MOST_POINTS + 1] =
        [const { OnceLock::new() }; MOST_POINTS + 1];
    let standard = RULES[points].get_or_init(|| (0..points).map(|i| node(points, i)).collect());

    let middle = 0.5 * (low + high);
    let half = 0.5 * (high - low);
    standard.iter().map(move |&(x, weight)| (middle + half * x, half * weight))
}

/// The Legendre polynomials P₀(x), P₁(x), and so on.
pub fn legendre(x: f64) -> impl Iterator<Item = f64> {
    let mut n = 0.0;
    let mut before = 0.0;
    let mut current = 1.0;
    std::iter::from_fn(move || {
        // Bonnet's recurrence: (n + 1) Pₙ₊₁ = (2n + 1) x Pₙ − n Pₙ₋₁.
        let value = current;
        current = ((2.0 * n + 1.0) * x * value - n * before) / (n + 1.0);
        before = value;
        n += 1.0;
        Some(value)
    })
}

/// One node of the rule from −1 to 1, which is a zero of Pₙ, and its weight.
fn node(points: usize, index: usize) -> (f64, f64) {
    let n = points as f64;
    // The zero's asymptotic place, for large n.
    let mut x = -(PI * (index as f64 + 0.75) / (n + 0.5)).cos();

    let mut slope = 1.0;
    for _ in 0..NEWTON_STEPS {
        // (x² − 1) Pₙ′ = n (x Pₙ − Pₙ₋₁).
        let p: Vec<f64> = legendre(x).take(points + 1).collect();
        slope = n * (x * p[points] - p[points - 1]) / (x * x - 1.0);
        x -= p[points] / slope;
    }

    // w = 2 / ((1 − x²) Pₙ′²).
    (x, 2.0 / ((1.0 - x * x) * slope * slope))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_is_exact_to_its_degree() {
        for points in 1..=MOST_POINTS {
            let degree = 2 * points as i32 - 1;
            let sum: f64 = rule(points, 0.0, 1.0).map(|(x, w)| w * x.powi(degree)).sum();
            assert!((sum - 1.0 / f64::from(degree + 1)).abs() < 1e-14, "{points}");
        }
    }
}
