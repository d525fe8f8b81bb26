//! The host's side of `shaders/math.wgsl`.

use crate::base::numeric::simd::COSINE;
use bytemuck::{Pod, Zeroable};

/// Invocations in a workgroup.
pub const WORKGROUP: usize = 64;
/// The default limit on workgroups in one dimension.
pub const MOST_ROWS: usize = 65_535;
/// One turn, as a fixed-point phase.
const WHOLE_TURN: f64 = (1u64 << 32) as f64;

/// `shaders/math.wgsl`, after the constants that it shares with the host.
pub fn prelude() -> String {
    let shader = include_str!("../../../shaders/math.wgsl");
    format!("const WORKGROUP = {WORKGROUP}u;\n{}{shader}", float_array("COSINE", &COSINE))
}

/// A WGSL declaration of a constant array.
pub fn float_array(name: &str, values: &[f32]) -> String {
    let items: Vec<String> = values.iter().map(|value| format!("{value:e}")).collect();
    format!("const {name} = array<f32, {}>({});\n", values.len(), items.join(", "))
}

/// A phase as a fraction of 2³², so that whole turns wrap away in integer arithmetic.
pub fn fixed_turns(turns: f64) -> u32 {
    ((turns - turns.floor()) * WHOLE_TURN + 0.5) as u64 as u32
}

/// An integer that grows evenly from sample to sample, and may wrap.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Ramp {
    pub start: u32,
    pub step: u32,
    /// The part of the step below one.
    pub fraction: f32,
}

impl Ramp {
    pub fn new(start: f64, step: f64) -> Self {
        Self { start: start as u32, step: step as u32, fraction: step.fract() as f32 }
    }

    /// A phase that starts and steps by these turns.
    pub fn of_turns(start: f64, step: f64) -> Self {
        let fixed_step = (step - step.floor()) * WHOLE_TURN;
        Self { start: fixed_turns(start), ..Self::new(0.0, fixed_step) }
    }
}

/// Splits values into whole multiples of one unit and small remainders.
///
/// To find value · factor modulo one turn, a shader multiplies the whole part by
/// [`Self::unit_phase`] in wrapping integers. Only the remainder meets f32.
#[derive(Clone, Copy, Debug)]
pub struct Quantizer {
    pub unit: f64,
}

impl Quantizer {
    /// Balances the integer product's error, 2⁻¹⁹ turns, against that of the remainder.
    const STEPS: f64 = 16_384.0;
    /// The values count as reaching this at least, so that the unit of zeros is not zero.
    const LEAST_REACH: f64 = 1e-30;

    /// One whose whole parts reach the largest of `values`.
    pub fn covering(values: impl IntoIterator<Item = f64>) -> Self {
        let largest = values.into_iter().map(f64::abs).fold(Self::LEAST_REACH, f64::max);
        Self { unit: largest / Self::STEPS }
    }

    /// The whole units, and the remainder.
    pub fn split(self, value: f64) -> (i32, f32) {
        let whole = (value / self.unit).round();
        (whole as i32, (value - whole * self.unit) as f32)
    }

    /// The fixed-point phase of unit · factor turns.
    pub fn unit_phase(self, factor: f64) -> u32 {
        fixed_turns(self.unit * factor)
    }
}
