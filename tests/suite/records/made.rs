//! Makes SEG-Y, SU and SAC files byte by byte, from the standards and in either byte order.

use crate::support::*;

/// A file of `tests/data/cases`, as a shell takes it.
pub fn case(name: &str) -> String {
    format!("'{}'/{name}", data("cases").display())
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Big,
    Little,
}

pub const ORDERS: [Order; 2] = [Order::Big, Order::Little];

/// A header. Its places count from 1, as in the standards.
#[derive(Clone)]
pub struct Block {
    pub bytes: Vec<u8>,
    order: Order,
}

impl Block {
    pub fn new(length: usize, order: Order) -> Self {
        Self { bytes: vec![0; length], order }
    }

    pub fn text(mut self, byte: usize, text: &[u8]) -> Self {
        self.bytes[byte - 1..][..text.len()].copy_from_slice(text);
        self
    }

    fn number<const N: usize>(self, byte: usize, mut big_endian: [u8; N]) -> Self {
        if self.order == Order::Little {
            big_endian.reverse();
        }
        self.text(byte, &big_endian)
    }

    pub fn i16(self, byte: usize, value: i16) -> Self {
        self.number(byte, value.to_be_bytes())
    }

    pub fn i32(self, byte: usize, value: i32) -> Self {
        self.number(byte, value.to_be_bytes())
    }

    pub fn i64(self, byte: usize, value: i64) -> Self {
        self.number(byte, value.to_be_bytes())
    }

    pub fn f32(self, byte: usize, value: f32) -> Self {
        self.number(byte, value.to_be_bytes())
    }

    pub fn f64(self, byte: usize, value: f64) -> Self {
        self.number(byte, value.to_be_bytes())
    }

    /// The header, and then these samples.
    pub fn with_samples(self, samples: &[f32]) -> Vec<u8> {
        let first = self.bytes.len() + 1;
        let mut block = self;
        block.bytes.resize(first - 1 + size_of_val(samples), 0);
        let put = |block: Self, (index, &value): (usize, &f32)| block.f32(first + 4 * index, value);
        samples.iter().enumerate().fold(block, put).bytes
    }
}

/// What every SEG-Y trace here holds, a millisecond apart.
pub const SAMPLES: [f32; 4] = [1.0, -2.0, 3.0, 4.0];

/// SEG-Y's two file headers, for IEEE floats.
pub fn file_header(order: Order, revision: [u8; 2]) -> Block {
    let header = Block::new(3600, order).text(1, &[0x40; 3200]).text(3501, &revision);
    header.i16(3217, 1000).i16(3221, SAMPLES.len() as i16).i16(3225, 5)
}

pub fn trace_header(order: Order, offset: i32) -> Block {
    Block::new(240, order).i32(37, offset).i16(115, SAMPLES.len() as i16).i16(117, 1000)
}

/// An SU file of these traces, which is also what follows SEG-Y's file headers.
pub fn traces(headers: impl IntoIterator<Item = Block>) -> Vec<u8> {
    headers.into_iter().flat_map(|header| header.with_samples(&SAMPLES)).collect()
}

/// A SEG-Y file of revision 1.
pub fn segy(order: Order, headers: impl IntoIterator<Item = Block>) -> Vec<u8> {
    [file_header(order, [1, 0]).bytes, traces(headers)].concat()
}

/// The places of SAC's words, from 0.
pub mod word {
    pub const DELTA: usize = 0;
    pub const SCALE: usize = 3;
    pub const B: usize = 5;
    pub const O: usize = 7;
    pub const T3: usize = 13;
    pub const STLA: usize = 31;
    pub const STLO: usize = 32;
    pub const EVLA: usize = 35;
    pub const EVLO: usize = 36;
    pub const EVDP: usize = 38;
    pub const DIST: usize = 50;
    pub const BAZ: usize = 52;
    pub const CMPAZ: usize = 57;
    pub const CMPINC: usize = 58;
    pub const NZYEAR: usize = 70;
    pub const NZSEC: usize = 74;
    pub const NZMSEC: usize = 75;
    pub const NVHDR: usize = 76;
    pub const NPTS: usize = 79;
}

/// A SAC file with dt = 0.01 s, whose reference time is the start of 2020 unless `words` say
/// otherwise.
pub fn sac(
    order: Order,
    [station, channel]: [&str; 2],
    words: &[(usize, f64)],
    samples: &[f32],
) -> Vec<u8> {
    const FIRST_INTEGER: usize = 70;
    const UNSET: f64 = -12345.0;
    const IFTYPE: usize = 85;
    const LEVEN: usize = 105;

    let mut values = [UNSET; 110];
    values[word::NZYEAR..=word::NZMSEC].copy_from_slice(&[2020.0, 1.0, 0.0, 0.0, 0.0, 0.0]);
    let usual =
        [(word::DELTA, 0.01), (word::B, 0.0), (word::NVHDR, 6.0), (IFTYPE, 1.0), (LEVEN, 1.0)];
    let count = (word::NPTS, samples.len() as f64);
    for &(place, value) in usual.iter().chain([&count]).chain(words) {
        values[place] = value;
    }

    let mut header = Block::new(632, order).text(441, "-12345  ".repeat(24).as_bytes());
    for (place, value) in values.into_iter().enumerate() {
        header = match place {
            ..FIRST_INTEGER => header.f32(4 * place + 1, value as f32),
            _ => header.i32(4 * place + 1, value as i32),
        };
    }
    let header = header.text(441, format!("{station:8}").as_bytes());
    header.text(601, format!("{channel:8}").as_bytes()).with_samples(samples)
}

/// One key of every trace, from `info --json`.
#[track_caller]
pub fn column(desk: &Desk, arguments: &str, key: &str) -> serde_json::Value {
    let info = desk.json(&format!("info {arguments}"));
    info["traces"].as_array().unwrap().iter().map(|trace| trace[key].clone()).collect()
}
