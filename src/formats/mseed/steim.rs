//! Steim's two compressions: differences packed into frames of sixteen words.

use crate::formats::binary::{Bytes, Order};

const FRAME: usize = 64;

/// The most samples that this many bytes can hold.
pub fn capacity(bytes: usize) -> usize {
    bytes / FRAME * 15 * 7
}

/// The samples, if there are `count` of them and the last is the one that the record states.
pub fn decode(data: Bytes<'_>, second_kind: bool, count: usize) -> Option<Vec<i32>> {
    let mut differences: Vec<i32> = Vec::with_capacity(count + 7);
    for frame in (0..data.bytes.len() / FRAME).map(|frame| frame * FRAME) {
        for at in (frame + 4..frame + FRAME).step_by(4) {
            if differences.len() >= count {
                break;
            }
            let (code, word) = (data.u32(frame) >> (30 - (at - frame) / 2) & 3, data.u32(at));
            // Bytes, and the first kind's halves, lie in file order whatever the word's is.
            let (word, parts, bits) = match (code, second_kind, word >> 30) {
                (0, ..) => continue,
                (1, ..) => (Bytes::new(data.bytes, Order::Big).u32(at), 4, 8),
                (2, false, _) => {
                    (u32::from(data.u16(at)) << 16 | u32::from(data.u16(at + 2)), 2, 16)
                }
                (_, false, _) => (word, 1, 32),
                (2, true, kind @ 1..) => (word, kind, 30 / kind),
                (3, true, kind @ ..=2) => (word, 5 + kind, 6 - kind),
                _ => return None,
            };
            differences.extend(
                (0..parts)
                    .map(|part| ((word << (32 - (parts - part) * bits)) as i32) >> (32 - bits)),
            );
        }
    }
    let mut samples = differences.get(..count)?.to_vec();
    *samples.first_mut()? = data.i32(4);
    for index in 1..count {
        samples[index] = samples[index].wrapping_add(samples[index - 1]);
    }
    (samples[count - 1] == data.i32(8)).then_some(samples)
}
