//! The polynomials fᵢ on an element, whose depths are mapped to [−1, 1].

use crate::base::numeric::gauss;
use std::array::from_fn;
use std::sync::LazyLock;

/// The highest degree. A high one gives more digits for each unknown than short elements do.
pub const DEGREE: usize = 8;
/// The number of polynomials. A Gauss rule of as many points integrates their products exactly.
pub const FUNCTIONS: usize = DEGREE + 1;
/// An integral under this is zero, but for rounding error that very long elements would magnify.
const ROUNDING: f64 = 1e-14;

/// The polynomials at one place.
pub struct Basis {
    pub values: [f64; FUNCTIONS],
    pub slopes: [f64; FUNCTIONS],
}

impl Basis {
    /// The two straight lines come first and last. Between them are the integrals of Legendre's
    /// polynomials, ∫Pᵢ = (Pᵢ₊₁ − Pᵢ₋₁)/(2i + 1), which vanish at both ends.
    pub fn at(x: f64) -> Self {
        let legendre: Vec<f64> = gauss::legendre(x).take(FUNCTIONS).collect();
        let value = |i: usize| match i {
            0 => 0.5 - 0.5 * x,
            DEGREE => 0.5 + 0.5 * x,
            _ => (legendre[i + 1] - legendre[i - 1]) / (2 * i + 1) as f64,
        };
        let slope = |i: usize| match i {
            0 => -0.5,
            DEGREE => 0.5,
            _ => legendre[i],
        };
        Self { values: from_fn(value), slopes: from_fn(slope) }
    }
}

type Table = [[f64; FUNCTIONS]; FUNCTIONS];

/// The integrals of the polynomials' products over [−1, 1].
pub struct Products {
    /// ∫fᵢ fⱼ.
    pub values: Table,
    /// ∫fᵢ fⱼ′.
    pub mixed: Table,
    /// ∫fᵢ′ fⱼ′.
    pub slopes: Table,
}

pub static PRODUCTS: LazyLock<Products> = LazyLock::new(|| Products {
    values: integrals(|basis| basis.values, |basis| basis.values),
    mixed: integrals(|basis| basis.values, |basis| basis.slopes),
    slopes: integrals(|basis| basis.slopes, |basis| basis.slopes),
});

/// Picks the values or the slopes.
type Factor = fn(&Basis) -> [f64; FUNCTIONS];

/// ∫leftᵢ rightⱼ.
fn integrals(left: Factor, right: Factor) -> Table {
    let rule: Vec<(Basis, f64)> =
        gauss::rule(FUNCTIONS, -1.0, 1.0).map(|(x, weight)| (Basis::at(x), weight)).collect();
    let integral = |i: usize, j: usize| {
        let terms = rule.iter().map(|(basis, weight)| weight * left(basis)[i] * right(basis)[j]);
        let sum: f64 = terms.sum();
        if sum.abs() < ROUNDING { 0.0 } else { sum }
    };
    from_fn(|i| from_fn(|j| integral(i, j)))
}
