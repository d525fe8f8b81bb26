//! Quintic smoothing splines: least squares with a penalty on the third derivative.
//!
//! Quintic, so that the second derivative is itself smooth, and is free at the ends.

use super::gauss;
use super::range::geomspace;
use nalgebra::{DMatrix, DVector};

const DEGREE: usize = 5;
const ORDER: usize = DEGREE + 1;
/// Denser data share knots, which bounds the cost of a fit.
const MOST_KNOTS: usize = 100;

/// A spline in B-spline form.
#[derive(Clone, Debug)]
pub struct Spline {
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

fn span_of(knots: &[f64], x: f64) -> usize {
    knots.partition_point(|&knot| knot <= x).clamp(ORDER, knots.len() - ORDER) - 1
}

fn de_boor(knots: &[f64], span: usize, mut c: [f64; ORDER], derivative: usize, x: f64) -> f64 {
    for level in 1..=DEGREE {
        for i in (level..=DEGREE).rev() {
            let (left, right) = (knots[span - DEGREE + i], knots[span + 1 + i - level]);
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

/// The index of the first B-spline that is alive at `x`, and that derivative of the live ones.
fn basis(knots: &[f64], derivative: usize, x: f64) -> (usize, [f64; ORDER]) {
    let span = span_of(knots, x);
    let unit = |which: usize| std::array::from_fn(|i| f64::from(i == which));
    (span - DEGREE, std::array::from_fn(|i| de_boor(knots, span, unit(i), derivative, x)))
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
    let count = points.len().min(MOST_KNOTS);
    let breaks: Vec<f64> =
        (0..count).map(|i| points[i * (points.len() - 1) / (count - 1)].0).collect();
    let (first, last) = (breaks[0], breaks[count - 1]);
    let knots = [&[first; DEGREE], breaks.as_slice(), &[last; DEGREE]].concat();
    let size = knots.len() - ORDER;
    let add_outer = |matrix: &mut DMatrix<f64>, (at, b): (usize, [f64; ORDER]), weight: f64| {
        let b = nalgebra::SVector::from(b);
        let mut block = matrix.fixed_view_mut::<ORDER, ORDER>(at, at);
        block += b * b.transpose() * weight;
    };

    let rows: Vec<_> = points.iter().map(|&(x, _)| basis(&knots, 0, x)).collect();
    let (mut normal, mut penalty) = (DMatrix::zeros(size, size), DMatrix::zeros(size, size));
    let mut right = DVector::zeros(size);
    // Fitting departures from the first value keeps a constant exactly constant.
    let level = points[0].1;
    for (&(at, b), &(_, y)) in rows.iter().zip(points) {
        add_outer(&mut normal, (at, b), 1.0);
        (0..ORDER).for_each(|i| right[at + i] += b[i] * (y - level));
    }
    for pair in breaks.windows(2) {
        for (x, weight) in gauss::rule(4, pair[0], pair[1]) {
            add_outer(&mut penalty, basis(&knots, count.min(3), x), weight);
        }
    }

    // A smoothing length h corresponds to a penalty weight of h⁶ times the density of points.
    let spacing = (last - first) / count as f64;
    let density = points.len() as f64 / (last - first);
    let lengths = geomspace(0.04 * spacing, last - first, 48);
    let fit = |length: f64| {
        let factor = (&normal + &penalty * (density * length.powi(6))).cholesky()?;
        let coefficients: Vec<f64> = factor.solve(&right).iter().map(|c| c + level).collect();
        let residuals = rows.iter().zip(points).map(|((at, b), (_, y))| {
            (b.iter().zip(&coefficients[*at..]).map(|(b, c)| b * c).sum::<f64>() - y).powi(2)
        });
        let residual = (residuals.sum::<f64>() / points.len() as f64).sqrt();
        let freedom = factor.solve(&normal).trace();
        let spline = Spline { knots: knots.clone(), coefficients };
        residual.is_finite().then_some(Fit { spline, residual, freedom })
    };
    lengths.filter_map(fit).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_loosest_fit_recovers_two_derivatives_of_a_sine() {
        let points: Vec<_> =
            crate::base::numeric::linspace(0.0, 3.0, 40).map(|x| (x, x.sin())).collect();
        let [value, slope, curvature] = super::smoothing_family(&points)[0].spline.at(1.0);
        assert!((value - 1f64.sin()).abs() < 1e-7);
        assert!((slope - 1f64.cos()).abs() < 1e-6);
        assert!((curvature + 1f64.sin()).abs() < 1e-4);
    }
}
