//! What a format's reader finds in a file: headers, and where the samples are.

use super::binary::{Encoding, Order};
use super::intake::Store;
use crate::base::error::{Error, Result, refuse};
use crate::base::memory::has_room;
use crate::base::units::Units;
use crate::data::header::Header;
use crate::data::motion::{Component, Quantity};
use std::path::PathBuf;

/// The most traces in a record, whose headers are all held in memory.
pub const MOST_TRACES: usize = 20_000_000;

/// Readers look for room each time that they have this many more traces,
const TRACES_BETWEEN_LOOKS: usize = 1 << 16;
/// and want this many bytes: enough for the next ones, and then to stream the samples.
const ROOM: usize = 1 << 28;
const NO_ROOM: &str = "the record's headers do not fit in memory; split the file";

/// Readers call this as they count traces, so that too many are refused and do not abort.
pub fn check_count(traces: usize) -> Result<()> {
    if traces > MOST_TRACES {
        refuse!("a record has at most {MOST_TRACES} traces; split the file");
    }
    if traces.is_multiple_of(TRACES_BETWEEN_LOOKS) && !has_room(ROOM) {
        refuse!("{NO_ROOM}");
    }
    Ok(())
}

/// Makes room in a list of a record's headers, or of what goes with them.
pub fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<()> {
    list.try_reserve_exact(more).map_err(|cause| Error::input(NO_ROOM).caused_by(cause))
}

/// Where a trace's samples are.
#[derive(Clone)]
pub enum Stored {
    /// One after another, from this byte of the file.
    InFile { position: u64, encoding: Encoding, order: Order },
    /// In memory, since the file does not keep them together.
    Held(Box<[u8]>, Encoding, Order),
    /// In miniSEED records.
    Records(Box<[Payload]>),
    /// In two other traces, of which it is a rotation.
    Mixed(Box<[Term; 2]>),
}

/// A trace that goes into another.
#[derive(Clone)]
pub struct Term {
    /// Its file's place among the record's.
    pub file: usize,
    pub stored: Stored,
    pub samples: usize,
    /// How many of them come before the other trace begins.
    pub skipped: usize,
    pub weight: f64,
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

    /// Makes room for so many traces at once, which takes half the memory that growing may.
    pub fn expect(&mut self, traces: usize) -> Result<()> {
        reserve(&mut self.headers, traces.min(MOST_TRACES))?;
        reserve(&mut self.stored, traces.min(MOST_TRACES))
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
