//! Random numbers that the `rand` crate alone does not give.

use rand::RngExt;
use std::f64::consts::TAU;

/// A draw from the standard normal distribution (Box & Muller, 1958).
pub fn normal(random: &mut impl RngExt) -> f64 {
    let radius = (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt();
    radius * (TAU * random.random::<f64>()).cos()
}
