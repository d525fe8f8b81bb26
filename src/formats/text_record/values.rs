//! The samples of a text record, which are held in memory.

use crate::base::error::{Result, refuse};
use crate::formats::binary::{Encoding, Order};
use crate::formats::contents::Stored;

/// The most numbers in a text record. As float32 they take 1.2 GB, and as much again in a tile.
const MOST_NUMBERS: usize = 300_000_000;
const SAMPLE_BYTES: usize = size_of::<f32>();
/// A full column grows by one part in this many. Doubling would waste up to a gigabyte.
const GROWTH: usize = 4;

pub fn check_total(numbers: usize) -> Result<()> {
    if numbers > MOST_NUMBERS {
        refuse!("a text record has at most {MOST_NUMBERS} numbers; use a binary format");
    }
    Ok(())
}

/// The samples of one trace, as little-endian float32.
#[derive(Default)]
pub struct Values(Vec<[u8; SAMPLE_BYTES]>);

impl Values {
    pub fn push(&mut self, value: f64) {
        if self.0.len() == self.0.capacity() {
            self.0.reserve_exact(self.0.len() / GROWTH + GROWTH);
        }
        self.0.push((value as f32).to_le_bytes());
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn reverse(&mut self) {
        self.0.reverse();
    }

    pub fn stored(self) -> Stored {
        Stored::Held(self.0.into_flattened().into(), Encoding::F32, Order::Little)
    }
}
