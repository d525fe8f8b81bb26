//! Steim's two compressions: differences packed into frames of sixteen words.
//!
//! A frame's first word has a code of two bits for each of its words, from the high end. The code
//! says how many differences that word holds.

use crate::formats::binary::{Bytes, Order};
use crate::formats::contents::Steim;

/// Bytes.
const WORD: usize = 4;
const WORDS_IN_FRAME: usize = 16;
/// Bytes.
const FRAME: usize = WORDS_IN_FRAME * WORD;
/// The most differences in a word.
const MOST_IN_WORD: usize = 7;

/// The offsets at which the first frame states the first sample and the last.
const FIRST_SAMPLE: usize = WORD;
const LAST_SAMPLE: usize = 2 * WORD;

/// The code of a word with no differences.
const NO_DATA: u32 = 0;
/// The code of a word with one in each byte.
const BYTES: u32 = 1;
/// The code of a word with wider ones: two in the first kind, and one to three in the second.
const WIDE: u32 = 2;
/// The last code: one difference in the first kind, and five to seven in the second.
const OTHER: u32 = 3;

/// The most samples that this many bytes can hold.
pub fn capacity(bytes: usize) -> usize {
    bytes / FRAME * (WORDS_IN_FRAME - 1) * MOST_IN_WORD
}

/// The samples, if there are `count` of them and the last is the one that the record states.
pub fn decode(data: Bytes<'_>, kind: Steim, count: usize) -> Option<Vec<i32>> {
    let mut samples = differences(data, kind, count)?;

    // The first difference is from the record before, and is not needed.
    *samples.first_mut()? = data.i32(FIRST_SAMPLE);
    for index in 1..count {
        samples[index] = samples[index].wrapping_add(samples[index - 1]);
    }
    (samples[count - 1] == data.i32(LAST_SAMPLE)).then_some(samples)
}

/// The first `count` differences, if there are so many.
fn differences(data: Bytes<'_>, kind: Steim, count: usize) -> Option<Vec<i32>> {
    let mut differences = Vec::with_capacity(count + MOST_IN_WORD);
    for frame in 0..data.bytes.len() / FRAME {
        let codes = data.u32(frame * FRAME);
        for word in 1..WORDS_IN_FRAME {
            if differences.len() >= count {
                break;
            }
            let code = (codes >> (2 * (WORDS_IN_FRAME - 1 - word))) & 0b11;
            if code != NO_DATA {
                let packed = Packed::at(data, frame * FRAME + word * WORD, kind, code)?;
                differences.extend(packed.differences());
            }
        }
    }
    differences.truncate(count);
    (differences.len() == count).then_some(differences)
}

/// A word whose low end holds `count` signed numbers of `bits` each, the first highest.
struct Packed {
    word: u32,
    count: u32,
    bits: u32,
}

impl Packed {
    /// Nothing if the word is of no legal form.
    fn at(data: Bytes<'_>, at: usize, kind: Steim, code: u32) -> Option<Self> {
        let word = data.u32(at);
        // In the second kind, the word's top two bits continue the code.
        let form = word >> 30;

        // Bytes, and the first kind's halves, lie in file order whatever the word's is.
        Some(match (kind, code, form) {
            (_, BYTES, _) => {
                Self { word: Bytes::new(data.bytes, Order::Big).u32(at), count: 4, bits: 8 }
            }
            (Steim::First, WIDE, _) => {
                let halves = (u32::from(data.u16(at)) << 16) | u32::from(data.u16(at + WORD / 2));
                Self { word: halves, count: 2, bits: 16 }
            }
            (Steim::First, OTHER, _) => Self { word, count: 1, bits: 32 },
            (Steim::Second, WIDE, 1) => Self { word, count: 1, bits: 30 },
            (Steim::Second, WIDE, 2) => Self { word, count: 2, bits: 15 },
            (Steim::Second, WIDE, 3) => Self { word, count: 3, bits: 10 },
            (Steim::Second, OTHER, 0) => Self { word, count: 5, bits: 6 },
            (Steim::Second, OTHER, 1) => Self { word, count: 6, bits: 5 },
            (Steim::Second, OTHER, 2) => Self { word, count: 7, bits: 4 },
            _ => return None,
        })
    }

    fn differences(self) -> impl Iterator<Item = i32> {
        let Self { word, count, bits } = self;
        (0..count).map(move |index| {
            // Up to the top of the word, and down again with its sign.
            let at_top = word << (u32::BITS - (count - index) * bits);
            at_top.cast_signed() >> (u32::BITS - bits)
        })
    }
}
