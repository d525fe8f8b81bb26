//! The ways in which files hold samples, and their conversion to float32.

use super::bytes::{Bytes, Order};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    I8,
    U8,
    I16,
    U16,
    I24,
    I32,
    U32,
    I64,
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
            Self::I24 => samples.saturating_mul(3),
            Self::I32 | Self::U32 | Self::F32 | Self::Ibm => samples.saturating_mul(4),
            Self::I64 | Self::F64 => samples.saturating_mul(8),
            Self::Float20 => samples.div_ceil(4).saturating_mul(10),
        }
    }

    /// Fills `out`, and says whether every value is exactly what the file holds.
    #[inline(always)]
    pub fn decode(self, order: Order, bytes: &[u8], out: &mut [f32]) -> bool {
        #[inline(always)]
        fn each<const N: usize>(
            order: Order,
            bytes: &[u8],
            out: &mut [f32],
            value: impl Fn([u8; N]) -> f64,
        ) -> bool {
            let mut exact = true;
            let mut store = |cell: &mut f32, value: f64| {
                *cell = value as f32;
                exact &= f64::from(*cell) == value;
            };
            // Two loops, so that each has a fixed order and vectorizes.
            let pairs = out.iter_mut().zip(bytes.as_chunks::<N>().0);
            match order {
                Order::Big => pairs.for_each(|(cell, word)| store(cell, value(*word))),
                Order::Little => {
                    pairs.for_each(|(cell, word)| store(cell, value(Order::Little.arrange(*word))))
                }
            }
            exact
        }
        match self {
            Self::I8 => each(order, bytes, out, |word| i8::from_be_bytes(word).into()),
            Self::U8 => each(order, bytes, out, |word| u8::from_be_bytes(word).into()),
            Self::I16 => each(order, bytes, out, |word| i16::from_be_bytes(word).into()),
            Self::U16 => each(order, bytes, out, |word| u16::from_be_bytes(word).into()),
            Self::I24 => {
                each(order, bytes, out, |[a, b, c]| (i32::from_be_bytes([a, b, c, 0]) >> 8).into())
            }
            Self::I32 => each(order, bytes, out, |word| i32::from_be_bytes(word).into()),
            Self::U32 => each(order, bytes, out, |word| u32::from_be_bytes(word).into()),
            Self::I64 => each(order, bytes, out, |word| i64::from_be_bytes(word) as f64),
            Self::F32 => {
                let pairs = out.iter_mut().zip(bytes.as_chunks().0);
                match order {
                    Order::Big => pairs.for_each(|(cell, word)| *cell = f32::from_be_bytes(*word)),
                    Order::Little => {
                        pairs.for_each(|(cell, word)| *cell = f32::from_le_bytes(*word))
                    }
                }
                true
            }
            Self::F64 => each(order, bytes, out, f64::from_be_bytes),
            Self::Ibm => each(order, bytes, out, |word| {
                // The mantissa times 16^(exponent − 64) / 2²⁴, with the sign put on the power.
                let word = u64::from(u32::from_be_bytes(word));
                let power = f64::from_bits(
                    (word >> 31 << 63) | ((4 * (word >> 24 & 0x7f) + 1023 - 280) << 52),
                );
                f64::from((word & 0xff_ffff) as i32) * power
            }),
            Self::Float20 => {
                for (cells, group) in
                    out.chunks_mut(4).zip(bytes.chunks(10).map(|group| Bytes::new(group, order)))
                {
                    for (index, cell) in cells.iter_mut().enumerate() {
                        // Mantissas are in ones' complement.
                        let mantissa = i32::from(group.i16(2 + 2 * index));
                        *cell = ((mantissa + i32::from(mantissa < 0))
                            << (group.u16(0) >> (4 * index) & 0xf))
                            as f32;
                    }
                }
                true
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ibm_floats_need_not_be_normalized() {
        let mut out = [0.0; 3];
        assert!(Encoding::Ibm.decode(
            Order::Big,
            &[0xc2, 0x76, 0xa0, 0x00, 0x41, 0x10, 0, 0, 0x43, 0x00, 0x10, 0],
            &mut out
        ));
        assert_eq!(out, [-118.625, 1.0, 1.0]);
    }
}
