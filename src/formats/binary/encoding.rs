//! The ways in which files hold samples, and their conversion to float32.

use super::bytes::{Bytes, Order};

/// The samples in a group of 20-bit floats.
const GROUP_SAMPLES: usize = 4;
/// Its bytes: 16 bits of exponents, and 16 for each mantissa.
const GROUP_BYTES: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    I8,
    U8,
    I16,
    U16,
    I24,
    U24,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
    /// IBM's hexadecimal floats, normalized or not.
    Ibm,
    /// SEG-D's: four exponents in one word, then four mantissas.
    Float20,
}

impl Encoding {
    pub fn bytes_for(self, samples: usize) -> usize {
        match self {
            Self::I8 | Self::U8 => samples,
            Self::I16 | Self::U16 => samples.saturating_mul(2),
            Self::I24 | Self::U24 => samples.saturating_mul(3),
            Self::I32 | Self::U32 | Self::F32 | Self::Ibm => samples.saturating_mul(4),
            Self::I64 | Self::U64 | Self::F64 => samples.saturating_mul(8),
            Self::Float20 => samples.div_ceil(GROUP_SAMPLES).saturating_mul(GROUP_BYTES),
        }
    }

    /// Fills `out`, and says whether every value is exactly what the file holds.
    ///
    /// It is inlined, with all that it calls, to take on its caller's vector instructions.
    #[inline(always)]
    pub fn decode(self, order: Order, bytes: &[u8], out: &mut [f32]) -> bool {
        match self {
            Self::I8 => convert(order, bytes, out, |word| i8::from_be_bytes(word).into()),
            Self::U8 => convert(order, bytes, out, |word| u8::from_be_bytes(word).into()),
            Self::I16 => convert(order, bytes, out, |word| i16::from_be_bytes(word).into()),
            Self::U16 => convert(order, bytes, out, |word| u16::from_be_bytes(word).into()),
            Self::I24 => convert(order, bytes, out, from_24_bits),
            Self::U24 => convert(order, bytes, out, from_unsigned_24_bits),
            Self::I32 => convert(order, bytes, out, |word| i32::from_be_bytes(word).into()),
            Self::U32 => convert(order, bytes, out, |word| u32::from_be_bytes(word).into()),
            Self::I64 => convert(order, bytes, out, |word| i64::from_be_bytes(word) as f64),
            Self::U64 => convert(order, bytes, out, |word| u64::from_be_bytes(word) as f64),
            Self::F64 => convert(order, bytes, out, f64::from_be_bytes),
            Self::Ibm => convert(order, bytes, out, from_ibm),
            Self::F32 => {
                copy_floats(order, bytes, out);
                true
            }
            Self::Float20 => {
                unpack_groups(order, bytes, out);
                true
            }
        }
    }
}

/// Fills `out` with the `value` of each word, which is given its bytes in big-endian order.
/// Says whether float32 holds them all exactly.
#[inline(always)]
fn convert<const N: usize>(
    order: Order,
    bytes: &[u8],
    out: &mut [f32],
    value: impl Fn([u8; N]) -> f64,
) -> bool {
    let (words, _) = bytes.as_chunks::<N>();
    let mut is_exact = true;
    // Two loops, so that each has a fixed order and vectorizes.
    match order {
        Order::Big => {
            for (cell, &word) in out.iter_mut().zip(words) {
                is_exact &= store(cell, value(word));
            }
        }
        Order::Little => {
            for (cell, &word) in out.iter_mut().zip(words) {
                is_exact &= store(cell, value(Order::Little.arrange(word)));
            }
        }
    }
    is_exact
}

/// Says whether nothing was lost.
#[inline(always)]
fn store(cell: &mut f32, value: f64) -> bool {
    *cell = value as f32;
    f64::from(*cell) == value
}

#[inline(always)]
fn copy_floats(order: Order, bytes: &[u8], out: &mut [f32]) {
    let (words, _) = bytes.as_chunks();
    match order {
        Order::Big => {
            for (cell, &word) in out.iter_mut().zip(words) {
                *cell = f32::from_be_bytes(word);
            }
        }
        Order::Little => {
            for (cell, &word) in out.iter_mut().zip(words) {
                *cell = f32::from_le_bytes(word);
            }
        }
    }
}

#[inline(always)]
fn from_24_bits([high, middle, low]: [u8; 3]) -> f64 {
    // The shift spreads the sign.
    (i32::from_be_bytes([high, middle, low, 0]) >> 8).into()
}

#[inline(always)]
fn from_unsigned_24_bits([high, middle, low]: [u8; 3]) -> f64 {
    u32::from_be_bytes([0, high, middle, low]).into()
}

/// A sign bit, 7 bits of exponent and 24 of mantissa: ± mantissa × 16^(exponent − 64) / 2²⁴.
#[inline(always)]
fn from_ibm(word: [u8; 4]) -> f64 {
    let word = u64::from(u32::from_be_bytes(word));
    let sign = word >> 31;
    let exponent = (word >> 24) & 0x7f;
    let mantissa = (word & 0xff_ffff) as i32;

    // ± 2^(4 (exponent − 64) − 24) as the bits of an f64, whose own exponent is biased by 1023.
    let biased = 4 * exponent + (1023 - 4 * 64 - 24);
    let power = f64::from_bits((sign << 63) | (biased << 52));
    f64::from(mantissa) * power
}

/// Each 20-bit float is mantissa × 2^exponent. The first sample has the lowest four bits of the
/// exponents' word.
#[inline(always)]
fn unpack_groups(order: Order, bytes: &[u8], out: &mut [f32]) {
    for (cells, group) in out.chunks_mut(GROUP_SAMPLES).zip(bytes.chunks(GROUP_BYTES)) {
        let group = Bytes::new(group, order);
        let exponents = group.u16(0);
        for (index, cell) in cells.iter_mut().enumerate() {
            let exponent = (exponents >> (4 * index)) & 0xf;
            let ones_complement = i32::from(group.i16(2 * (1 + index)));
            let mantissa = ones_complement + i32::from(ones_complement < 0);
            *cell = (mantissa << exponent) as f32;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ibm_floats_need_not_be_normalized() {
        let words = [0xc276_a000, 0x4110_0000, 0x4300_1000].map(u32::to_be_bytes);
        let mut out = [0.0; 3];
        assert!(Encoding::Ibm.decode(Order::Big, words.as_flattened(), &mut out));
        assert_eq!(out, [-118.625, 1.0, 1.0]);
    }
}
