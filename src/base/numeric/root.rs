//! The zero of a function of one variable.

/// Bisection alone would narrow a bracket by 10⁶⁰ in this many steps.
const MOST_STEPS: usize = 200;
/// The first step is a secant's, kept between these fractions of the bracket so that a very
/// curved function cannot stall it at one end.
const LEAST_FIRST_STEP: f64 = 0.05;
const GREATEST_FIRST_STEP: f64 = 0.95;

/// A point of the function.
#[derive(Clone, Copy)]
struct Sample {
    x: f64,
    f: f64,
}

/// The zero of `f` between two points `(x, f(x))` of opposite sign, to within `tolerance` in x.
///
/// Chandrupatla's (1997) method: inverse quadratic steps where they are safe, else bisection.
pub fn find_root(
    mut f: impl FnMut(f64) -> f64,
    (a, fa): (f64, f64),
    (b, fb): (f64, f64),
    tolerance: f64,
) -> f64 {
    let mut newest = Sample { x: a, f: fa };
    let mut opposite = Sample { x: b, f: fb };
    let mut step = (fa / (fa - fb)).clamp(LEAST_FIRST_STEP, GREATEST_FIRST_STEP);

    for _ in 0..MOST_STEPS {
        if newest.f == 0.0 || opposite.f == 0.0 {
            break;
        }
        if !step.is_finite() {
            step = 0.5;
        }
        let x = newest.x + step * (opposite.x - newest.x);
        let trial = Sample { x, f: f(x) };

        // The trial takes the place of the end that has its sign.
        let mut dropped = newest;
        if (trial.f < 0.0) != (newest.f < 0.0) {
            dropped = opposite;
            opposite = newest;
        }
        newest = trial;

        let least = (0.5 * tolerance + f64::EPSILON * x.abs()) / (opposite.x - newest.x).abs();
        if least >= 0.5 {
            break;
        }
        step = next_step(newest, opposite, dropped).clamp(least, 1.0 - least);
    }
    if newest.f.abs() < opposite.f.abs() { newest.x } else { opposite.x }
}

/// The next trial, as a fraction of the way from `a` to `b`. `c` lies beyond `a`.
#[inline]
fn next_step(a: Sample, b: Sample, c: Sample) -> f64 {
    // The parabola x(f) through the three is monotonic if φ² < ξ and (1 − φ)² < 1 − ξ.
    let xi = (a.x - b.x) / (c.x - b.x);
    let phi = (a.f - b.f) / (c.f - b.f);
    let is_monotonic = phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi;
    if !is_monotonic {
        return 0.5;
    }

    // Lagrange's form of that parabola, at f = 0.
    let from_b = a.f / (b.f - a.f) * c.f / (b.f - c.f);
    let from_c = (c.x - a.x) / (b.x - a.x) * a.f / (c.f - a.f) * b.f / (c.f - b.f);
    from_b + from_c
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
