//! Bessel's functions J₀ to J₄ on sixteen lanes. The twin of `bessel` in `shaders/bessel.wgsl`.
//!
//! The coefficients are Chebyshev fits, good to 3e-7.

use super::simd::{polynomial, sin_half_turns};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

/// The orders, from 0.
pub const ORDERS: usize = 5;
/// The argument y at which the near form gives way to the far one. Below it, the recurrence in
/// the order would lose digits.
pub const CROSSOVER: f32 = 4.0;
/// Jₘ/zᵐ in powers of z², where z = y/4.
pub const NEAR: [[f32; 7]; ORDERS] = [
    [
        0.999_999_94,
        -3.999_993_8,
        3.999_901_3,
        -1.777_180_2,
        0.442_713_08,
        -0.068_512_164,
        5.922_142e-3,
    ],
    [2.0, -3.999_998_3, 2.666_641_5, -0.888_735_83, 0.177_335_08, -0.023_040_975, 1.755_495_8e-3],
    [2.0, -2.666_666_3, 1.333_327_7, -0.355_520_87, 0.059_159_104, -6.622_867_7e-3, 4.515_159_5e-4],
    [
        1.333_333_4,
        -1.333_333_3,
        0.533_332_17,
        -0.118_511_48,
        0.016_910_89,
        -1.662_808_9e-3,
        1.026_292_7e-4,
    ],
    [
        0.666_666_7,
        -0.533_333_3,
        0.177_777_56,
        -0.033_861_138,
        4.229_063e-3,
        -3.706_783e-4,
        2.090_719e-5,
    ],
];
/// Far out, Jₘ = M/√y · cos(y − (2m + 1)π/4 + 2πP/y). These are M and P for the orders 0 and 1,
/// in powers of (4/y)².
pub const MODULUS: [[f32; 5]; 2] = [
    [0.797_884_5, -3.115_843_7e-3, 3.144_764_3e-4, -7.664_948_5e-5, 1.539_664_5e-5],
    [0.797_884_6, 9.349_013e-3, -5.917_824e-4, 1.185_174e-4, -2.224_279_3e-5],
];
pub const PHASE: [[f32; 5]; 2] = [
    [-0.019_894_356, 6.469_466e-4, -1.241_584_3e-4, 4.082_92e-5, -9.291_451e-6],
    [0.059_683_09, -1.631_083_1e-3, 2.224_550_6e-4, -6.217_752e-5, 1.335_364_7e-5],
];

/// The first `orders` functions at `y`, which is not negative. `turns` is y/2π less whole turns,
/// which the caller knows better than f32 can.
#[inline(always)]
pub fn bessel<S: Simd>(y: f32x16<S>, turns: f32x16<S>, orders: usize) -> [f32x16<S>; ORDERS] {
    let mut values = [y; ORDERS];
    let is_near = y.simd_lt(CROSSOVER);

    if is_near.any_false() {
        let inverse = y.max(CROSSOVER).recip();
        values[0] = far(0, inverse, turns);
        if orders > 1 {
            values[1] = far(1, inverse, turns);
        }
        for order in 2..ORDERS {
            let factor = inverse * (2 * (order - 1)) as f32;
            values[order] = factor.mul_sub(values[order - 1], values[order - 2]);
        }
    }

    if is_near.any_true() {
        let z = y.min(CROSSOVER) * (1.0 / CROSSOVER);
        let mut power = f32x16::splat(y.simd, 1.0);
        for (value, series) in values.iter_mut().zip(NEAR).take(orders) {
            *value = is_near.select(power * polynomial(series, z * z), *value);
            power *= z;
        }
    }
    values
}

#[inline(always)]
fn far<S: Simd>(order: usize, inverse: f32x16<S>, turns: f32x16<S>) -> f32x16<S> {
    let square = inverse * inverse * (CROSSOVER * CROSSOVER);
    let lag = (2 * order + 1) as f32 / 8.0;
    let turns = polynomial(PHASE[order], square).mul_add(inverse, turns - lag);
    let half_sine = sin_half_turns(turns - turns.round_ties_even());
    let cosine = (half_sine * -2.0).mul_add(half_sine, 1.0);
    polynomial(MODULUS[order], square) * inverse.sqrt() * cosine
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::{geomspace, linspace};
    use fearless_simd::{Level, dispatch};
    use std::f64::consts::TAU;

    #[test]
    fn every_order_matches_the_c_library() {
        for y in linspace(0.0, 12.0, 601).chain(geomspace(12.0, 1e6, 300)) {
            let turns = (y / TAU - (y / TAU).round()) as f32;
            let found = dispatch!(Level::new(), simd => {
                let y = f32x16::splat(simd, y as f32);
                let values = bessel(y, f32x16::splat(simd, turns), ORDERS);
                values.map(|value| f64::from(value[0]))
            });
            for (order, found) in found.into_iter().enumerate() {
                let error = (found - libm::jn(order as i32, y)).abs();
                assert!(error * (1.0 + y).sqrt() < 2e-6, "J{order}({y}): {error:e}");
            }
        }
    }
}
