//! What the binary formats share: bounded reading, byte orders, sample encodings and calendars.

use crate::base::error::{Error, Result, refuse};
use std::fs::File;
use std::path::{Path, PathBuf};

/// A file to read. Nothing is allocated for it until it is known to be that long.
pub struct Input {
    pub path: PathBuf,
    pub length: u64,
    file: File,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        let failed = |cause| Error::reading(path, cause);
        let metadata = path.metadata().map_err(failed)?;
        if !metadata.is_file() {
            refuse!("cannot read {}: it is not a regular file", path.display());
        }
        Ok(Self {
            path: path.into(),
            length: metadata.len(),
            file: File::open(path).map_err(failed)?,
        })
    }

    /// Refuses a file that ends before `what`, which is this many bytes from `position`.
    pub fn require(&self, position: u64, bytes: usize, what: impl std::fmt::Display) -> Result<()> {
        if position.saturating_add(bytes as u64) > self.length {
            refuse!(
                "the file is cut short or damaged: {what} needs {bytes} bytes from byte {position}, but the file ends at byte {}",
                self.length
            );
        }
        Ok(())
    }

    pub fn read(
        &self,
        position: u64,
        bytes: usize,
        what: impl std::fmt::Display,
    ) -> Result<Vec<u8>> {
        self.require(position, bytes, what)?;
        let mut buffer = vec![0; bytes];
        self.fill(position, &mut buffer).map(|()| buffer)
    }

    /// Up to `bytes` from `position`.
    pub fn peek(&self, position: u64, bytes: usize) -> Result<Vec<u8>> {
        self.read(
            position.min(self.length),
            bytes.min(self.length.saturating_sub(position) as usize),
            "",
        )
    }

    /// Threads may do this side by side.
    pub fn fill(&self, position: u64, buffer: &mut [u8]) -> Result<()> {
        #[cfg(unix)]
        let outcome = std::os::unix::fs::FileExt::read_exact_at(&self.file, buffer, position);
        #[cfg(not(unix))]
        let outcome = File::open(&self.path).and_then(|mut file| {
            std::io::Seek::seek(&mut file, std::io::SeekFrom::Start(position))?;
            std::io::Read::read_exact(&mut file, buffer)
        });
        outcome.map_err(|cause| {
            Error::input(format!("cannot read at byte {position}: {cause}")).caused_by(cause)
        })
    }
}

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

    getters!(u8, i16, u16, i32, u32, f32, f64);
}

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

/// A UTC instant as seismic headers give it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calendar {
    pub year: i64,
    /// From 1.
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub microsecond: i64,
}

const DAY: i64 = 86_400_000_000;

fn days_before(year: i64) -> i64 {
    let leaps = |year: i64| {
        (year - 1).div_euclid(4) - (year - 1).div_euclid(100) + (year - 1).div_euclid(400)
    };
    365 * (year - 1970) + leaps(year) - leaps(1970)
}

impl Calendar {
    /// Microseconds since 1970, if the fields make a date.
    pub fn to_epoch(self) -> Option<i64> {
        let ranges = [
            (self.year, 1..=9999),
            (self.day, 1..=366),
            (self.hour, 0..=23),
            (self.minute, 0..=59),
            (self.second, 0..=60),
            (self.microsecond, 0..=1_000_000),
        ];
        let seconds = || (self.hour * 60 + self.minute) * 60 + self.second;
        ranges.iter().all(|(value, range)| range.contains(value)).then(|| {
            (days_before(self.year) + self.day - 1) * DAY + seconds() * 1_000_000 + self.microsecond
        })
    }

    pub fn from_epoch(epoch: i64) -> Self {
        let (days, within) = (epoch.div_euclid(DAY), epoch.rem_euclid(DAY));
        let guess = 1970 + (days as f64 / 365.2425).floor() as i64;
        let year =
            (guess - 1..=guess + 1).rfind(|&year| days_before(year) <= days).unwrap_or(guess);
        let seconds = within / 1_000_000;
        Self {
            year,
            day: days - days_before(year) + 1,
            hour: seconds / 3600,
            minute: seconds / 60 % 60,
            second: seconds % 60,
            microsecond: within % 1_000_000,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calendars_agree_with_unix_time() {
        let leap_day =
            Calendar { year: 2000, day: 60, hour: 1, minute: 2, second: 3, microsecond: 4 };
        assert_eq!(leap_day.to_epoch(), Some(951_786_123_000_004));
        assert_eq!(Calendar::from_epoch(951_786_123_000_004), leap_day);
        assert_eq!(
            Calendar::from_epoch(-1),
            Calendar {
                year: 1969,
                day: 365,
                hour: 23,
                minute: 59,
                second: 59,
                microsecond: 999_999
            }
        );
    }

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
