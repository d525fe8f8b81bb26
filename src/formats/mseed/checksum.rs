//! CRC-32C, with which version 3 guards each record.

/// Castagnoli's polynomial, with its lowest power in the highest bit.
const POLYNOMIAL: u32 = 0x82f6_3b78;
/// The bytes that are taken in one step. Their look-ups do not wait for each other.
const STRIDE: usize = 16;
const BYTE_VALUES: usize = 1 << u8::BITS;

/// Table n has the remainder of each byte when n zeros follow it.
static TABLES: [[u32; BYTE_VALUES]; STRIDE] = tables();

/// The checksum of `bytes`, after others whose checksum was `before`. That of no bytes is 0.
pub fn extend(before: u32, bytes: &[u8]) -> u32 {
    let (strides, rest) = bytes.as_chunks::<STRIDE>();

    let mut remainder = !before;
    for &(mut stride) in strides {
        for (byte, carried) in stride.iter_mut().zip(remainder.to_le_bytes()) {
            *byte ^= carried;
        }
        let parts = stride.iter().zip(TABLES.iter().rev());
        remainder = parts.fold(0, |sum, (&byte, table)| sum ^ table[usize::from(byte)]);
    }
    for &byte in rest {
        remainder = (remainder >> u8::BITS) ^ TABLES[0][usize::from(remainder as u8 ^ byte)];
    }
    !remainder
}

const fn tables() -> [[u32; BYTE_VALUES]; STRIDE] {
    let mut tables = [[0; BYTE_VALUES]; STRIDE];
    let mut byte = 0;
    while byte < BYTE_VALUES {
        let mut remainder = byte as u32;
        let mut zeros = 0;
        while zeros < STRIDE {
            remainder = shifted_by_byte(remainder);
            tables[zeros][byte] = remainder;
            zeros += 1;
        }
        byte += 1;
    }
    tables
}

const fn shifted_by_byte(mut remainder: u32) -> u32 {
    let mut bit = 0;
    while bit < u8::BITS {
        remainder = (remainder >> 1) ^ ((remainder & 1) * POLYNOMIAL);
        bit += 1;
    }
    remainder
}
