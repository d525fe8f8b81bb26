//! Reads the samples of a trace from its records.

use super::{gain_ranged, steim};
use crate::base::error::{Result, refuse};
use crate::formats::binary::{Bytes, Encoding, Input, Order};
use crate::formats::contents::{Packing, Payload};

/// Fills `out`, and says whether every value is exactly what the file holds.
pub fn decode(input: &Input, payloads: &[Payload], mut out: &mut [f32]) -> Result<bool> {
    let mut is_exact = true;
    for payload in payloads {
        let cells = out.split_off_mut(..payload.samples as usize).unwrap_or_default();
        is_exact &= decode_record(input, payload, cells)?;
    }
    Ok(is_exact)
}

fn decode_record(input: &Input, payload: &Payload, out: &mut [f32]) -> Result<bool> {
    let bytes = input.read(payload.position, payload.bytes as usize, "a record")?;
    match payload.packing {
        Packing::Plain(encoding) => Ok(encoding.decode(payload.order, &bytes, out)),
        Packing::GainRanged(kind) => {
            for (cell, &word) in out.iter_mut().zip(bytes.as_chunks().0) {
                let word = u16::from_be_bytes(payload.order.arrange(word));
                let Some(value) = gain_ranged::value(kind, word) else {
                    refuse!(
                        "the samples at byte {} are damaged: one has an illegal gain code",
                        payload.position
                    );
                };
                *cell = value;
            }
            Ok(true)
        }
        Packing::Compressed(kind) => {
            let frames = Bytes::new(&bytes, payload.order);
            let Some(samples) = steim::decode(frames, kind, out.len()) else {
                refuse!(
                    "the compressed samples at byte {} are damaged: \
                     they do not end on the value that the record states",
                    payload.position
                );
            };
            let words: Vec<u8> = samples.iter().flat_map(|sample| sample.to_be_bytes()).collect();
            Ok(Encoding::I32.decode(Order::Big, &words, out))
        }
    }
}
