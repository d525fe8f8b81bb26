//! Elementary functions on sixteen lanes, for the CPU kernels.
//!
//! Everything here must inline into a `dispatch!`, to be compiled for the instruction set found
//! at run time.

#[cfg(target_arch = "x86_64")]
use fearless_simd::Avx512;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, f64x8, u32x16};

/// The f32 values in one vector.
pub const LANES: usize = 16;

/// cos(2πr) in powers of r² for |r| ≤ ½, to 1e-6. The shaders use it too.
pub const COSINE: [f32; 6] =
    [0.999_999_2, -19.738_983, 64.928_73, -85.272_39, 58.793_995, -21.076_706];
/// sin(πr)/r in powers of r² for |r| ≤ ½, to 1e-7. The shaders use it too.
pub const HALF_SINE: [f32; 5] =
    [std::f32::consts::PI, -5.167_710_3, 2.550_077_4, -0.598_291_3, 0.077_657_66];
/// 2ʳ for |r| ≤ ½, to 3e-6.
const EXP2: [f32; 5] = [0.999_999_3, 0.693_121_8, 0.240_247_44, 0.055_917_904, 0.009_570_116];
/// The same two a degree lower, to 4e-5 and 8e-5: as good as the root tables.
const ROUGH_COSINE: [f32; 5] = [0.99995977, -19.731041, 64.673416, -82.40342, 45.646255];
const ROUGH_EXP2: [f32; 4] = [0.99992806, 0.693261, 0.2426115, 0.055171795];
/// 2ʳ for r from 0 to 1, to 8e-5.
#[cfg(target_arch = "x86_64")]
const ROUGH_EXP2_ABOVE: [f32; 4] = [0.999_925_2, 0.695_833_56, 0.226_067_16, 0.078_024_52];

/// The layout of an f32: the bits below its exponent, and the exponent field of 1.0.
const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: f32 = 127.0;
/// Adding this to a number under 2²² rounds it to an integer, held in the low bits of the sum.
const ROUNDER: f32 = 1.5 * (1 << FRACTION_BITS) as f32;

/// The name of the instruction set that the CPU kernels use on this machine.
pub fn instruction_set() -> String {
    let level = format!("{:?}", Level::new());
    match level.split(['(', ' ']).next().unwrap_or_default() {
        "Avx512" => "AVX-512".into(),
        other => other.to_uppercase().replace('_', "."),
    }
}

/// Whether there are 32 registers that each hold sixteen lanes.
#[inline(always)]
pub fn has_wide_registers<S: Simd>(simd: S) -> bool {
    #[cfg(target_arch = "x86_64")]
    return simd.level().as_avx512().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    {
        let _ = simd;
        false
    }
}

/// 0, 1, … 15.
#[inline(always)]
pub fn lanes<S: Simd>(simd: S) -> f32x16<S> {
    f32x16::simd_from(simd, [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.])
}

/// The polynomial with these coefficients, lowest power first.
#[inline(always)]
pub fn polynomial<S: Simd, const N: usize>(coefficients: [f32; N], x: f32x16<S>) -> f32x16<S> {
    let mut sum = f32x16::splat(x.simd, coefficients[N - 1]);
    for power in (0..N - 1).rev() {
        sum = sum.mul_add(x, coefficients[power]);
    }
    sum
}

/// cos(2π · turns), for fewer than 2²² turns.
#[inline(always)]
pub fn cos_turns<S: Simd>(turns: f32x16<S>) -> f32x16<S> {
    cosine_by(COSINE, turns)
}

/// The same by a given fit, after whole turns are dropped.
#[inline(always)]
fn cosine_by<S: Simd, const N: usize>(fit: [f32; N], turns: f32x16<S>) -> f32x16<S> {
    let reduced = turns - ((turns + ROUNDER) - ROUNDER);
    polynomial(fit, reduced * reduced)
}

/// sin(π · turns), for at most half a turn either way.
#[inline(always)]
pub fn sin_half_turns<S: Simd>(turns: f32x16<S>) -> f32x16<S> {
    turns * polynomial(HALF_SINE, turns * turns)
}

/// 2^level · cos(2π · turns), to 1.2e-4.
#[inline(always)]
pub fn damped_cosine<S: Simd>(level: f32x16<S>, turns: f32x16<S>) -> f32x16<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = level.simd.level().as_avx512() {
        let simd = level.simd;
        let level = f32x16::simd_from(avx512, *level);
        let turns = f32x16::simd_from(avx512, *turns);
        return f32x16::simd_from(simd, *damped_cosine_avx512(avx512, level, turns));
    }
    exp2_by(ROUGH_EXP2, level) * cosine_by(ROUGH_COSINE, turns)
}

// One instruction takes a fraction, and one scales by a power of two: a quarter fewer in all.
#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn damped_cosine_avx512(
        simd: Avx512,
        level: f32x16<Avx512>,
        turns: f32x16<Avx512>,
    ) -> f32x16<Avx512> {
        use std::arch::x86_64::{
            _MM_FROUND_TO_NEAREST_INT, _MM_FROUND_TO_NEG_INF, _mm512_reduce_ps, _mm512_scalef_ps,
        };
        let level = level.into();
        let above: f32x16<Avx512> =
            _mm512_reduce_ps::<_MM_FROUND_TO_NEG_INF>(level).simd_into(simd);
        let reduced: f32x16<Avx512> =
            _mm512_reduce_ps::<_MM_FROUND_TO_NEAREST_INT>(turns.into()).simd_into(simd);
        let product =
            polynomial(ROUGH_EXP2_ABOVE, above) * polynomial(ROUGH_COSINE, reduced * reduced);
        _mm512_scalef_ps(product.into(), level).simd_into(simd)
    }
);

/// cos(2π · turns) and sin(2π · turns).
#[inline(always)]
pub fn cis_turns<S: Simd>(turns: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
    (cos_turns(turns), cos_turns(turns - 0.25))
}

/// 2ˣ for x below 128, and zero below −126.5.
#[inline(always)]
pub fn exp2<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    exp2_by(EXP2, x)
}

/// 2ˣ = 2ⁿ · 2ʳ, where n is the nearest integer and `fit` gives 2ʳ.
#[inline(always)]
fn exp2_by<S: Simd, const N: usize>(fit: [f32; N], x: f32x16<S>) -> f32x16<S> {
    let x = x.max(-EXPONENT_BIAS);
    let whole = (x + (ROUNDER + EXPONENT_BIAS)) - (ROUNDER + EXPONENT_BIAS);
    polynomial(fit, x - whole) * power_of_two(x)
}

/// 2ⁿ for the integer n that is nearest to `x`, from −127, which gives zero, to 127.
#[inline(always)]
pub fn power_of_two<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    // The low bits of this sum are the exponent field of 2ⁿ.
    let biased = x + (ROUNDER + EXPONENT_BIAS);
    (biased.bitcast::<u32x16<S>>() << FRACTION_BITS).bitcast::<f32x16<S>>()
}

/// Sixteen phases in turns, reduced in f64 before they are narrowed.
#[inline(always)]
pub fn reduce_turns<S: Simd>(low: f64x8<S>, high: f64x8<S>) -> f32x16<S> {
    (low - low.round_ties_even()).narrow(high - high.round_ties_even())
}

/// Asks for the cache line `ahead` values after the start of `values`, which need not exist.
#[inline(always)]
pub fn prefetch<S: Simd>(simd: S, values: &[f32], ahead: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn request(_sse2: Sse2, address: *const i8) {
                _mm_prefetch::<_MM_HINT_T0>(address);
            }
        );
        request(sse2, values.as_ptr().wrapping_add(ahead).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (simd, values, ahead);
}

/// Whether no value is NaN or infinite, at the speed of memory.
pub fn all_finite(values: &[f32]) -> bool {
    let greatest = dispatch!(Level::new(), _simd => greatest_size_bits(values));
    greatest < f32::INFINITY.to_bits()
}

/// Sizes are in the order of their bits, with NaN above infinity. Integer maxima vectorize.
#[inline(always)]
fn greatest_size_bits(values: &[f32]) -> u32 {
    let mut greatest = 0;
    for value in values {
        greatest = value.abs().to_bits().max(greatest);
    }
    greatest
}

/// Up to sixteen values, padded with zeros.
#[inline(always)]
pub fn load<S: Simd>(simd: S, values: &[f32]) -> f32x16<S> {
    match values.first_chunk::<LANES>() {
        Some(whole) => f32x16::simd_from(simd, *whole),
        None => {
            let mut padded = [0.0; LANES];
            padded[..values.len()].copy_from_slice(values);
            f32x16::simd_from(simd, padded)
        }
    }
}

/// Stores as many lanes as `values` has room for.
#[inline(always)]
pub fn store<S: Simd>(vector: f32x16<S>, values: &mut [f32]) {
    match values.first_chunk_mut::<LANES>() {
        Some(whole) => *whole = *vector,
        None => values.copy_from_slice(&vector.to_array()[..values.len()]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::linspace;
    use std::f64::consts::TAU;

    #[test]
    fn the_polynomials_keep_their_stated_errors() {
        for x in linspace(-100.0, 100.0, 4567).map(|x| x as f32) {
            let cosine = dispatch!(Level::new(), simd => cos_turns(f32x16::splat(simd, x))[0]);
            assert!((f64::from(cosine) - (TAU * f64::from(x)).cos()).abs() < 2e-6, "{x}");

            let power = dispatch!(Level::new(), simd => exp2(f32x16::splat(simd, x))[0]);
            assert!((power / x.exp2() - 1.0).abs() < 4e-6, "{x}");
        }
        assert_eq!(dispatch!(Level::new(), simd => exp2(f32x16::splat(simd, -1e9))[0]), 0.0);
    }
}
