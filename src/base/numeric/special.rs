//! Special functions.

use super::gauss;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_4, FRAC_PI_6};

/// Γ(1/3) and Γ(2/3).
const GAMMA_THIRD: f64 = 2.678_938_534_707_747_6;
const GAMMA_TWO_THIRDS: f64 = 1.354_117_939_426_400_4;
/// The Airy series runs to this power of ζ, whose term at |ζ| = 10 is below rounding error.
const AIRY_POWERS: usize = 150;

/// Fresnel's integrand is followed until it has fallen by e to this power, to below 1e-9.
const FRESNEL_DECAY: f64 = 21.0;
/// The points of the Gauss rule over that stretch.
const FRESNEL_POINTS: usize = 24;

/// The integrand of K is followed until it has fallen by e to this power, below rounding error.
const K_DECAY: f64 = 42.0;
/// The longest step in t. For small x the trapezoid rule's error is about exp(−π²/step).
const K_LONGEST_STEP: f64 = 0.25;
/// For large x the integrand is a Gaussian of width 1/√x, and the step is this fraction of that.
const K_STEP_OVER_WIDTH: f64 = 0.6;

/// Beyond this x, the terms that the series of I₁/I₀ leaves out are below rounding error.
const I_SERIES_FROM: f64 = 1e4;
/// The continued fraction has this many levels, and this many more times √x: for large x, cutting
/// it at level n leaves an error of about exp(−n²/x).
const I_LEAST_LEVELS: u32 = 12;
const I_LEVELS_PER_ROOT: f64 = 6.5;

/// J(ζ) = ∫₀^∞ exp(i(ζu − u³/3)) du = π (Ai(−ζ) − i Gi(−ζ)), and dJ/dζ.
///
/// A power series: cancellation leaves about 1e-6 at |ζ| = 10.
pub fn one_sided_airy(zeta: f64) -> (Complex64, Complex64) {
    // Term n is (iζ)ⁿ/n! · 3^((n−2)/3) Γ((n+1)/3) exp(−iπ(n+1)/6). Terms three apart have a real
    // ratio, so there are three series in ζ³, which start from ζ⁰, ζ¹ and ζ².
    let sizes = [GAMMA_THIRD / 9f64.cbrt(), GAMMA_TWO_THIRDS / 3f64.cbrt(), 0.5];
    let powers = [1.0, zeta, zeta * zeta];
    let power_slopes = [0.0, 1.0, 2.0 * zeta];
    let cube = zeta.powi(3);

    let mut value = Complex64::ZERO;
    let mut slope = Complex64::ZERO;
    for first in 0..3 {
        let mut term = powers[first];
        let mut sum = term;
        let mut sum_slope = power_slopes[first];
        for n in (first..AIRY_POWERS).step_by(3).map(|n| n as f64) {
            sum_slope -= term * zeta * zeta / (n + 2.0);
            term *= -cube / ((n + 2.0) * (n + 3.0));
            sum += term;
        }

        let factor = Complex64::from_polar(sizes[first], FRAC_PI_6 * (2.0 * first as f64 - 1.0));
        value += factor * sum;
        slope += factor * sum_slope;
    }
    (value, slope)
}

/// W(c) = ∫₀^∞ exp(−i(cy + y²/2)) dy for c ≥ 0: Fresnel's auxiliary functions. It tends to −i/c.
pub fn fresnel_tail(c: f64) -> Complex64 {
    // Along y = r exp(−iπ/4) the integrand's size is exp(−cr/√2 − r²/2). The reach is the root of
    // that quadratic, in the form that does not cancel.
    let twice_decay = 2.0 * FRESNEL_DECAY;
    let reach = (twice_decay / (c / 2f64.sqrt() + (c * c / 2.0 + twice_decay).sqrt())).max(0.0);

    let ray = Complex64::cis(FRAC_PI_4);
    let nodes = gauss::rule(FRESNEL_POINTS, 0.0, reach);
    let terms = nodes.map(|(r, weight)| weight * (-ray * c * r - r * r / 2.0).exp());
    terms.sum::<Complex64>() * ray.conj()
}

/// K₀(x)/K₁(x) for x > 0, by the trapezoid rule on Kₙ = ∫₀^∞ exp(−x cosh t) cosh(nt) dt, which
/// converges geometrically.
pub fn bessel_k_ratio(x: f64) -> f64 {
    let step = K_LONGEST_STEP.min(K_STEP_OVER_WIDTH / x.sqrt());
    // cosh t − 1 = 2 sinh²(t/2). The factor exp(−x) that this leaves out cancels in the ratio.
    let excesses = (1..).map(|n| 2.0 * (0.5 * step * f64::from(n)).sinh().powi(2));

    // The node at t = 0 has half weight.
    let mut k0 = 0.5;
    let mut k1 = 0.5;
    for excess in excesses.take_while(|excess| x * excess < K_DECAY) {
        let term = (-x * excess).exp();
        k0 += term;
        k1 += term * (1.0 + excess);
    }
    k0 / k1
}

/// I₁(x)/I₀(x) for x > 0.
pub fn bessel_i_ratio(x: f64) -> f64 {
    if x > I_SERIES_FROM {
        // 1 − 1/(2x) − 1/(8x²) − 1/(8x³).
        return 1.0 - (0.5 + (0.125 + 0.125 / x) / x) / x;
    }

    // Gauss's continued fraction: Iₙ/Iₙ₋₁ = x / (2n + x Iₙ₊₁/Iₙ).
    let levels = I_LEAST_LEVELS + (I_LEVELS_PER_ROOT * x.sqrt()) as u32;
    let mut ratio = 0.0;
    for n in (1..=levels).rev() {
        ratio = x / (2.0 * f64::from(n) + x * ratio);
    }
    ratio
}

/// J₀(z) and J₁(z), to 1e-9 of their envelope, near the positive real axis.
pub fn complex_bessel(z: Complex64) -> [Complex64; 2] {
    /// The power series serves up to this |z|, and Hankel's expansion beyond.
    const SERIES_REACH: f64 = 12.0;
    const SERIES_TERMS: u32 = 30;
    const HANKEL_TERMS: u32 = 12;

    if z.norm_sqr() < SERIES_REACH * SERIES_REACH {
        let step = -0.25 * z * z;
        let mut term = Complex64::ONE;
        let mut sums = [term; 2];
        for index in (1..SERIES_TERMS).map(f64::from) {
            term *= step / (index * index);
            sums[0] += term;
            sums[1] += term / (index + 1.0);
        }
        return [sums[0], 0.5 * z * sums[1]];
    }

    // Abramowitz & Stegun (1964), 9.2.7 and 9.2.8: the mean of an outgoing and an incoming wave.
    let step = Complex64::I / (8.0 * z);
    let envelope = (std::f64::consts::TAU * z).sqrt().inv();
    let wave = (Complex64::I * (z - std::f64::consts::FRAC_PI_4)).exp();
    [(0.0, wave), (4.0, -Complex64::I * wave)].map(|(order_term, wave)| {
        let mut term = Complex64::ONE;
        let mut outgoing = term;
        let mut incoming = term;
        for index in 1..HANKEL_TERMS {
            let odd = f64::from(2 * index - 1);
            term *= step * ((order_term - odd * odd) / f64::from(index));
            outgoing += term;
            incoming += if index % 2 == 0 { term } else { -term };
        }
        envelope * (outgoing * wave + incoming / wave)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;

    #[test]
    fn complex_bessel_functions_match_the_c_library_and_their_addition_theorem() {
        for x in (0..400).map(|step| 0.13 * f64::from(step)) {
            let [j0, j1] = complex_bessel(x.into());
            assert!((j0 - libm::j0(x)).norm() + (j1 - libm::j1(x)).norm() < 1e-9, "{x}");

            // J₀(x + iy) = Σ (−i)ⁿ Jₙ(x) Iₙ(y), over all n. Here y = 2, and Iₙ = Σ 1/(m!(m + n)!).
            let factorial = |n: i32| libm::tgamma(f64::from(n + 1));
            let modified = |n: i32| (0..20).map(move |m| 1.0 / (factorial(m) * factorial(m + n)));
            let term = |n| (-Complex64::I).powi(n) * libm::jn(n, x) * modified(n).sum::<f64>();
            let sum = term(0) + 2.0 * (1..20).map(term).sum::<Complex64>();
            assert!((complex_bessel(Complex64::new(x, 2.0))[0] - sum).norm() < 1e-8, "{x}");
        }
    }

    #[test]
    fn airy_matches_published_values() {
        // (x, Ai, Ai′) from Abramowitz & Stegun (1964), table 10.11.
        let table = [
            (0.0, 0.355_028_05, -0.258_819_40),
            (1.0, 0.135_292_42, -0.159_147_44),
            (-5.0, 0.350_761_01, 0.327_192_82),
            (-10.0, 0.040_241_24, 0.996_265_04),
        ];
        for (x, ai, ai_slope) in table {
            let (value, slope) = one_sided_airy(-x);
            assert!((value.re / PI - ai).abs() < 2e-6, "{x}: {value}");
            assert!((slope.re / PI + ai_slope).abs() < 5e-6, "{x}: {slope}");
        }

        // Scorer's Gi(0).
        let (at_zero, _) = one_sided_airy(0.0);
        assert!((at_zero.im / PI + 0.204_975_54).abs() < 1e-8);
    }

    #[test]
    fn bessel_ratios_match_published_values() {
        // Scaled I₀, I₁, K₀ and K₁ from Abramowitz & Stegun (1964), table 9.8.
        let table = [
            (0.1, [0.907_100_925_8, 0.045_298_446_8, 2.682_326_102_3, 10.890_182_683]),
            (10.0, [0.127_833_337_2, 0.121_262_681_4, 0.391_631_934_4, 0.410_766_570_6]),
        ];
        for (x, [i0, i1, k0, k1]) in table {
            assert!((bessel_i_ratio(x) - i1 / i0).abs() < 1e-9, "{x}");
            assert!((bessel_k_ratio(x) - k0 / k1).abs() < 1e-9, "{x}");
        }
    }

    #[test]
    fn fresnel_tail_has_its_two_limits() {
        let at_zero = Complex64::from_polar((PI / 2.0).sqrt(), -FRAC_PI_4);
        assert!((fresnel_tail(0.0) - at_zero).norm() < 1e-8);
        assert!((fresnel_tail(100.0) - Complex64::new(1e-6, -0.01)).norm() < 1e-9);
    }
}
