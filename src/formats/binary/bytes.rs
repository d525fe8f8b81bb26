//! Numbers in either byte order.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Big,
    Little,
}

impl Order {
    pub const BOTH: [Self; 2] = [Self::Big, Self::Little];

    /// Turns big-endian bytes into this order, or back.
    #[inline(always)]
    pub fn arrange<const N: usize>(self, mut bytes: [u8; N]) -> [u8; N] {
        if self == Self::Little {
            bytes.reverse();
        }
        bytes
    }

    /// Writes a number, given by its big-endian bytes, at an offset.
    pub fn put<const N: usize>(self, header: &mut [u8], at: usize, bytes: [u8; N]) {
        header[at..at + N].copy_from_slice(&self.arrange(bytes));
    }
}

/// A header's numbers, by offset from 0. Whatever lies past its end is zero.
#[derive(Clone, Copy)]
pub struct Bytes<'a> {
    pub bytes: &'a [u8],
    pub order: Order,
}

/// For each type, a method of the same name that reads one.
macro_rules! getters {
    ($($type:ident),*) => { $(
        pub fn $type(self, at: usize) -> $type {
            let bytes = self.bytes.get(at..).and_then(<[u8]>::first_chunk);
            bytes.map(|bytes| $type::from_be_bytes(self.order.arrange(*bytes))).unwrap_or_default()
        }
    )* };
}

impl<'a> Bytes<'a> {
    pub fn new(bytes: &'a [u8], order: Order) -> Self {
        Self { bytes, order }
    }

    /// The bytes as big-endian and then as little-endian, for a reader to see which makes sense.
    pub fn in_both_orders(bytes: &'a [u8]) -> impl Iterator<Item = Self> {
        Order::BOTH.into_iter().map(|order| Self::new(bytes, order))
    }

    getters!(u8, i8, i16, u16, i32, u32, i64, u64, f32, f64);
}

/// The samples as little-endian bytes.
pub fn little_endian(samples: &[f32]) -> Cow<'_, [u8]> {
    if cfg!(target_endian = "little") {
        bytemuck::cast_slice(samples).into()
    } else {
        samples.iter().flat_map(|sample| sample.to_le_bytes()).collect()
    }
}
