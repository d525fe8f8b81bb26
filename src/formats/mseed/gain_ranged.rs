//! The samples of early digital networks: 16 bits, with a gain code above a mantissa.

use crate::formats::contents::GainRanged;

/// The bits of a mantissa, but for CDSN's.
const MANTISSA_BITS: u32 = 12;
/// What GEOSCOPE adds to a mantissa to make it positive.
const GEOSCOPE_BIAS: f32 = 2048.0;
/// The bits that count in the shorter of its two gain codes.
const THREE_BITS: u16 = 0b111;

const CDSN_MANTISSA_BITS: u32 = 14;
/// What CDSN adds to a mantissa to make it positive.
const CDSN_BIAS: f32 = 8191.0;
/// The factor that each of its gain codes stands for.
const CDSN_FACTORS: [f32; 4] = [1.0, 4.0, 16.0, 128.0];

/// SRO's factor is two to the power of this less the gain code.
const SRO_HIGHEST_CODE: u16 = 10;

/// The sample in a word, which float32 holds exactly. Nothing if its gain code is illegal.
pub fn value(kind: GainRanged, word: u16) -> Option<f32> {
    let (code, mantissa) = split(word, MANTISSA_BITS);
    Some(match kind {
        GainRanged::Geoscope3 => (mantissa - GEOSCOPE_BIAS) / two_to(code & THREE_BITS),
        GainRanged::Geoscope4 => (mantissa - GEOSCOPE_BIAS) / two_to(code),
        GainRanged::Cdsn => {
            let (code, mantissa) = split(word, CDSN_MANTISSA_BITS);
            (mantissa - CDSN_BIAS) * CDSN_FACTORS[usize::from(code)]
        }
        GainRanged::Sro => {
            // Up to the top of the word, and down again with its sign.
            let code_bits = u16::BITS - MANTISSA_BITS;
            let signed = (word << code_bits).cast_signed() >> code_bits;
            f32::from(signed) * two_to(SRO_HIGHEST_CODE.checked_sub(code)?)
        }
    })
}

/// The gain code, and the mantissa as an unsigned number.
fn split(word: u16, mantissa_bits: u32) -> (u16, f32) {
    (word >> mantissa_bits, (word & ((1 << mantissa_bits) - 1)).into())
}

fn two_to(power: u16) -> f32 {
    f32::from(1u16 << power)
}
