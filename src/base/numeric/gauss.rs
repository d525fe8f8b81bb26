//! Gauss–Legendre quadrature.

use std::f64::consts::PI;
use std::sync::OnceLock;

/// The most points that a rule has.
pub const MOST_POINTS: usize = 32;

/// The nodes and weights of the `points`-point rule from `low` to `high`, in order.
pub fn rule(points: usize, low: f64, high: f64) -> impl Iterator<Item = (f64, f64)> + Clone {
    static RULES: [OnceLock<Vec<(f64, f64)>>; MOST_POINTS + 1] =
        [const { OnceLock::new() }; MOST_POINTS + 1];
    let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
    let standard = RULES[points].get_or_init(|| (0..points).map(|i| node(points, i)).collect());
    standard.iter().map(move |&(x, weight)| (middle + half * x, half * weight))
}

/// The Legendre polynomials P₀(x), P₁(x), and so on.
pub fn legendre(x: f64) -> impl Iterator<Item = f64> {
    (0..).scan((0.0, 1.0), move |(before, current), degree: i32| {
        let (n, value) = (f64::from(degree), *current);
        (*before, *current) = (value, ((2.0 * n + 1.0) * x * value - n * *before) / (n + 1.0));
        Some(value)
    })
}

fn node(points: usize, index: usize) -> (f64, f64) {
    let n = points as f64;
    let mut x = -(PI * (index as f64 + 0.75) / (n + 0.5)).cos();
    let mut slope = 1.0;
    for _ in 0..6 {
        let p: Vec<f64> = legendre(x).skip(points - 1).take(2).collect();
        slope = n * (x * p[1] - p[0]) / (x * x - 1.0);
        x -= p[1] / slope;
    }
    (x, 2.0 / ((1.0 - x * x) * slope * slope))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_rule_is_exact_to_its_degree() {
        for points in 1..=super::MOST_POINTS {
            let degree = 2 * points as i32 - 1;
            let sum: f64 = super::rule(points, 0.0, 1.0).map(|(x, w)| w * x.powi(degree)).sum();
            assert!((sum - 1.0 / f64::from(degree + 1)).abs() < 1e-14, "{points}");
        }
    }
}
