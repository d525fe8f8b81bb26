//! The zero of a function of one variable.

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_cube_root_of_two() {
        let root = find_root(|x| x * x * x - 2.0, (0.0, -2.0), (9.0, 727.0), 0.0);
        assert!((root - 2f64.cbrt()).abs() < 1e-15);
    }
}
