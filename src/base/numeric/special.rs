//! Special functions.

use super::gauss;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_4, FRAC_PI_6};

const GAMMA_THIRD: f64 = 2.678_938_534_707_747_6;
const GAMMA_TWO_THIRDS: f64 = 1.354_117_939_426_400_4;

/// J(ζ) = ∫₀^∞ exp(i(ζu − u³/3)) du = π (Ai(−ζ) − i Gi(−ζ)), and dJ/dζ.
///
/// A power series: cancellation leaves about 1e-6 at |ζ| = 10.
pub fn one_sided_airy(zeta: f64) -> (Complex64, Complex64) {
    // Term n is (iζ)ⁿ/n! · 3^((n−2)/3) Γ((n+1)/3) exp(−iπ(n+1)/6): three series in ζ³.
    let cube = zeta.powi(3);
    let moments = [GAMMA_THIRD / 9f64.cbrt(), GAMMA_TWO_THIRDS / 3f64.cbrt(), 0.5];
    let powers = [(1.0, 0.0), (zeta, 1.0), (zeta * zeta, 2.0 * zeta)];
    let (mut value, mut slope) = (Complex64::ZERO, Complex64::ZERO);
    for (first, (moment, (power, power_slope))) in moments.into_iter().zip(powers).enumerate() {
        let (mut term, mut sum, mut sum_slope) = (power, power, power_slope);
        for n in (first..150).step_by(3).map(|n| n as f64) {
            sum_slope -= term * zeta * zeta / (n + 2.0);
            term *= -cube / ((n + 2.0) * (n + 3.0));
            sum += term;
        }
        let factor = Complex64::from_polar(moment, FRAC_PI_6 * (2.0 * first as f64 - 1.0));
        value += factor * sum;
        slope += factor * sum_slope;
    }
    (value, slope)
}

/// W(c) = ∫₀^∞ exp(−i(cy + y²/2)) dy for c ≥ 0: Fresnel's auxiliary functions. It tends to −i/c.
pub fn fresnel_tail(c: f64) -> Complex64 {
    // Along y = r exp(−iπ/4) the integrand decays, below 1e-9 at this r.
    let reach = (42.0 / (c / 2f64.sqrt() + (c * c / 2.0 + 42.0).sqrt())).max(0.0);
    let ray = Complex64::cis(FRAC_PI_4);
    let terms = gauss::rule(24, 0.0, reach).map(|(r, w)| w * (-ray * c * r - r * r / 2.0).exp());
    terms.sum::<Complex64>() * ray.conj()
}

/// K₀(x)/K₁(x) for x > 0, by the trapezoid rule on ∫₀^∞ exp(−x cosh t) cosh(nt) dt, which
/// converges geometrically.
pub fn bessel_k_ratio(x: f64) -> f64 {
    let step = 0.25f64.min(0.6 / x.sqrt());
    let excesses = (1..).map(|n| 2.0 * (0.5 * step * f64::from(n)).sinh().powi(2));
    let terms = excesses
        .take_while(|excess| x * excess < 42.0)
        .map(|excess| ((-x * excess).exp(), 1.0 + excess));
    let (k0, k1) = terms.fold((0.5, 0.5), |(k0, k1), (term, cosh)| (k0 + term, k1 + term * cosh));
    k0 / k1
}

/// I₁(x)/I₀(x) for x > 0, by Gauss's continued fraction.
pub fn bessel_i_ratio(x: f64) -> f64 {
    if x > 1e4 {
        return 1.0 - (0.5 + (0.125 + 0.125 / x) / x) / x;
    }
    (1..=12 + (6.5 * x.sqrt()) as u32)
        .rev()
        .fold(0.0, |ratio, n| x / (2.0 * f64::from(n) + x * ratio))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;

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
        assert!((one_sided_airy(0.0).0.im / PI + 0.204_975_54).abs() < 1e-8);
    }

    #[test]
    fn bessel_ratios_match_published_values() {
        // Scaled I₀, I₁, K₀ and K₁ from Abramowitz & Stegun (1964), table 9.8.
        let table = [
            (0.1, [0.907_100_925_8, 0.045_298_446_8, 2.682_326_102_3, 10.890_182_683]),
            (10.0, [0.127_833_337_2, 0.121_262_681_4, 0.391_631_934_4, 0.410_766_570_6]),
        ];
        for (x, [i0, i1, k0, k1]) in table {
            assert!(
                (bessel_i_ratio(x) - i1 / i0).abs() < 1e-9
                    && (bessel_k_ratio(x) - k0 / k1).abs() < 1e-9
            );
        }
    }

    #[test]
    fn fresnel_tail_has_its_two_limits() {
        let at_zero = Complex64::from_polar((PI / 2.0).sqrt(), -FRAC_PI_4);
        assert!((fresnel_tail(0.0) - at_zero).norm() < 1e-8);
        assert!((fresnel_tail(100.0) - Complex64::new(1e-6, -0.01)).norm() < 1e-9);
    }
}
