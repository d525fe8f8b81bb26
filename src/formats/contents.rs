//! What a format's reader finds in a file: headers, and where the samples are.

use super::binary::{Encoding, Order};
use super::intake::Store;
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::header::Header;
use crate::data::motion::{Component, Quantity};
use std::path::PathBuf;

/// The most traces in a record, whose headers are all held in memory.
pub const MOST_TRACES: usize = 20_000_000;

pub fn check_count(traces: usize) -> Result<()> {
    if traces > MOST_TRACES {
        refuse!("a record has at most {MOST_TRACES} traces; split the file");
    }
    Ok(())
}

/// Where a trace's samples are.
pub enum Stored {
    /// One after another, from this byte of the file.
    InFile { position: u64, encoding: Encoding, order: Order },
    /// In memory, since the file does not keep them together.
    Held(Box<[u8]>, Encoding, Order),
    /// In miniSEED records.
    Records(Box<[Payload]>),
}

impl Stored {
    pub fn at(position: u64, encoding: Encoding, order: Order) -> Self {
        Self::InFile { position, encoding, order }
    }
}

/// What a reader finds in a file.
#[derive(Default)]
pub struct Contents {
    pub format: &'static str,
    pub headers: Vec<Header>,
    /// One for each header.
    pub stored: Vec<Stored>,
    pub warnings: Vec<String>,
    pub quantity: Option<Quantity>,
    pub component: Option<Component>,
    pub units: Option<Units>,
    /// s/m.
    pub reduction_slowness: Option<f64>,
    /// Another file that was read with it.
    pub companion: Option<PathBuf>,
    /// The file's bytes, if it cannot simply be opened again.
    pub copy: Option<Store>,
}

impl Contents {
    pub fn new(format: &'static str) -> Self {
        Self { format, ..Self::default() }
    }

    pub fn push(&mut self, header: Header, stored: Stored) {
        self.headers.push(header);
        self.stored.push(stored);
    }
}

/// How a miniSEED record holds its samples.
#[derive(Clone, Copy, Debug)]
pub enum Packing {
    Plain(Encoding),
    Compressed(Steim),
    GainRanged(GainRanged),
}

/// Which network's gain ranging. GEOSCOPE's has a gain code of 3 bits or of 4.
#[derive(Clone, Copy, Debug)]
pub enum GainRanged {
    Geoscope3,
    Geoscope4,
    Cdsn,
    Sro,
}

/// Which of Steim's two compressions.
#[derive(Clone, Copy, Debug)]
pub enum Steim {
    First,
    Second,
}

/// The samples of one miniSEED record.
#[derive(Clone, Copy, Debug)]
pub struct Payload {
    pub position: u64,
    pub bytes: u32,
    pub samples: u32,
    pub packing: Packing,
    pub order: Order,
}
