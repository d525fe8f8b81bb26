//! What the header of a record says, in whichever version.

use super::note::Note;
use crate::base::error::Error;
use crate::data::header::Epoch;
use crate::formats::binary::Order;
use crate::formats::contents::Payload;

/// The network, station, location and channel.
pub type Codes = [String; 4];

pub struct RecordHeader {
    pub codes: Codes,
    pub start: Epoch,
    /// s.
    pub dt: f64,
    /// The whole record's bytes.
    pub length: u64,
    pub body: Body,
    pub note: Option<Note>,
}

/// What follows the header.
#[derive(Clone, Copy)]
pub enum Body {
    Samples(Payload),
    /// Something that is no trace, and what a message calls it.
    Other(&'static str),
    Empty,
}

impl Body {
    pub const TEXT: Self = Self::Other("text");
    pub const OPAQUE: Self = Self::Other("opaque data");
    pub const UNTIMED: Self = Self::Other("values with no sample rate");
}

/// How a record of version 2 is laid out, as its blockette 1000 or its volume says.
#[derive(Clone, Copy)]
pub struct Layout {
    pub encoding: u8,
    pub order: Order,
    /// The record's length is two to this power.
    pub power: u8,
}

/// The fault of a header that makes no sense.
pub fn damaged(position: u64) -> Error {
    Error::input(format!("the header of the record at byte {position} is damaged"))
}
