//! Quintic smoothing splines: least squares with a penalty on the third derivative.
//!
//! Quintic, so that the second derivative is itself smooth, and is free at the ends.

use super::banded::Banded;
use super::gauss;
use super::range::geomspace;
use super::tensor::dot;

const DEGREE: usize = 5;
/// The B-splines that are alive at any one place.
const ORDER: usize = DEGREE + 1;
/// Denser data share knots, which bounds the cost of a fit.
const MOST_KNOTS: usize = 100;
/// The derivative that is penalized. Two points cannot fix the parabola that it leaves free, so
/// for them it is the second.
const PENALIZED_DERIVATIVE: usize = 3;
/// Gauss points between two knots: exact for the square of even a second derivative, a sextic.
const PENALTY_POINTS: usize = 4;
/// The shortest smoothing length, over the knots' spacing: so short that the fit interpolates.
const LEAST_SMOOTHING: f64 = 0.04;
/// The smoothing lengths that are tried, from that to the whole span of the data.
const FAMILY_SIZE: usize = 48;

/// A spline in B-spline form.
#[derive(Clone, Debug)]
pub struct Spline {
    /// Each end is there `ORDER` times.
    knots: Vec<f64>,
    coefficients: Vec<f64>,
}

impl Spline {
    /// The value and the first two derivatives at `x`.
    pub fn at(&self, x: f64) -> [f64; 3] {
        let span = span_of(&self.knots, x);
        let local = std::array::from_fn(|i| self.coefficients[span - DEGREE + i]);
        [0, 1, 2].map(|derivative| de_boor(&self.knots, span, local, derivative, x))
    }

    /// The distinct knots.
    pub fn breaks(&self) -> &[f64] {
        &self.knots[DEGREE..self.knots.len() - DEGREE]
    }
}

/// The index of the knot that begins the interval of `x`. The end intervals extend outward.
fn span_of(knots: &[f64], x: f64) -> usize {
    knots.partition_point(|&knot| knot <= x).clamp(ORDER, knots.len() - ORDER) - 1
}

/// A derivative at `x`, from the coefficients `c` that are alive there, by de Boor's (1972)
/// recurrence. Its first levels take differences, and the others interpolate.
fn de_boor(knots: &[f64], span: usize, mut c: [f64; ORDER], derivative: usize, x: f64) -> f64 {
    for level in 1..=DEGREE {
        for i in (level..=DEGREE).rev() {
            let left = knots[span - DEGREE + i];
            let right = knots[span + 1 + i - level];
            let slope = (c[i] - c[i - 1]) / (right - left);
            c[i] = if level <= derivative {
                slope * (ORDER - level) as f64
            } else {
                c[i - 1] + slope * (x - left)
            };
        }
    }
    c[DEGREE]
}

/// One derivative of each B-spline that is alive at some place.
struct Basis {
    /// The index of the first of them.
    first: usize,
    values: [f64; ORDER],
}

impl Basis {
    fn at(knots: &[f64], derivative: usize, x: f64) -> Self {
        let span = span_of(knots, x);
        let unit = |which: usize| std::array::from_fn(|i| f64::from(i == which));
        let values = std::array::from_fn(|i| de_boor(knots, span, unit(i), derivative, x));
        Self { first: span - DEGREE, values }
    }

    fn dot(&self, coefficients: &[f64]) -> f64 {
        dot(&self.values, &coefficients[self.first..])
    }

    /// Adds weight · b bᵀ to a square matrix of `size` rows.
    fn add_square(&self, matrix: &mut [f64], size: usize, weight: f64) {
        for (row, a) in (self.first..).zip(self.values) {
            for (column, b) in (self.first..).zip(self.values) {
                matrix[row * size + column] += a * b * weight;
            }
        }
    }
}

/// (BᵀB + λP) c = Bᵀy, whose solution c minimizes |Bc − y|² + λ cᵀPc.
struct NormalEquations {
    /// BᵀB.
    normal: Vec<f64>,
    /// P: the integrals of products of the B-splines' penalized derivatives.
    penalty: Vec<f64>,
    /// Bᵀy.
    right: Vec<f64>,
}

impl NormalEquations {
    /// From the rows of B, and the y of each.
    fn new(knots: &[f64], rows: &[Basis], values: impl Iterator<Item = f64>) -> Self {
        let size = knots.len() - ORDER;
        let mut normal = vec![0.0; size * size];
        let mut right = vec![0.0; size];
        for (row, y) in rows.iter().zip(values) {
            row.add_square(&mut normal, size, 1.0);
            for (sum, b) in right[row.first..].iter_mut().zip(row.values) {
                *sum += b * y;
            }
        }

        let breaks = &knots[DEGREE..knots.len() - DEGREE];
        let derivative = PENALIZED_DERIVATIVE.min(breaks.len());
        let mut penalty = vec![0.0; size * size];
        for pair in breaks.windows(2) {
            for (x, weight) in gauss::rule(PENALTY_POINTS, pair[0], pair[1]) {
                Basis::at(knots, derivative, x).add_square(&mut penalty, size, weight);
            }
        }
        Self { normal, penalty, right }
    }

    /// c, and the trace of (BᵀB + λP)⁻¹ BᵀB. `None` if rounding has made the matrix indefinite.
    fn solve(&self, lambda: f64) -> Option<(Vec<f64>, f64)> {
        let size = self.right.len();
        let entry = |row: usize, column: usize| {
            self.normal[row * size + column] + self.penalty[row * size + column] * lambda
        };
        let factors = Banded::from_fn(size, ORDER, entry).factor_definite()?;
        let solved = |right: &[f64]| {
            let mut solution = right.to_vec();
            factors.solve(&mut solution);
            solution
        };

        // BᵀB is symmetric, so its rows serve as its columns.
        let columns = self.normal.chunks_exact(size).enumerate();
        let trace = columns.map(|(index, column)| solved(column)[index]).sum();
        Some((solved(&self.right), trace))
    }
}

/// One member of the family that [`smoothing_family`] gives.
pub struct Fit {
    pub spline: Spline,
    /// The root mean square of the residuals.
    pub residual: f64,
    /// The effective number of parameters.
    pub freedom: f64,
}

/// Fits of `points` (two or more, x strictly rising), from interpolation to the stiffest.
pub fn smoothing_family(points: &[(f64, f64)]) -> Vec<Fit> {
    let (xs, ys): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
    let count = xs.len().min(MOST_KNOTS);
    let breaks: Vec<f64> = (0..count).map(|i| xs[i * (xs.len() - 1) / (count - 1)]).collect();
    let first = breaks[0];
    let last = breaks[count - 1];
    let knots = [&[first; DEGREE], breaks.as_slice(), &[last; DEGREE]].concat();

    // Fitting departures from the first value keeps a constant exactly constant.
    let level = ys[0];
    let rows: Vec<Basis> = xs.iter().map(|&x| Basis::at(&knots, 0, x)).collect();
    let equations = NormalEquations::new(&knots, &rows, ys.iter().map(|y| y - level));

    // A smoothing length h corresponds to a λ of h⁶ times the density of points.
    let density = points.len() as f64 / (last - first);
    let fit = |length: f64| {
        let (departures, freedom) = equations.solve(density * length.powi(6))?;
        let coefficients: Vec<f64> = departures.iter().map(|c| c + level).collect();

        let squares = rows.iter().zip(&ys).map(|(row, y)| (row.dot(&coefficients) - y).powi(2));
        let residual = (squares.sum::<f64>() / points.len() as f64).sqrt();
        let spline = Spline { knots: knots.clone(), coefficients };
        residual.is_finite().then_some(Fit { spline, residual, freedom })
    };

    let spacing = (last - first) / count as f64;
    geomspace(LEAST_SMOOTHING * spacing, last - first, FAMILY_SIZE).filter_map(fit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::linspace;

    #[test]
    fn the_loosest_fit_recovers_two_derivatives_of_a_sine() {
        let points: Vec<_> = linspace(0.0, 3.0, 40).map(|x| (x, x.sin())).collect();

        let [value, slope, curvature] = smoothing_family(&points)[0].spline.at(1.0);
        assert!((value - 1f64.sin()).abs() < 1e-7);
        assert!((slope - 1f64.cos()).abs() < 1e-6);
        assert!((curvature + 1f64.sin()).abs() < 1e-4);
    }
}
