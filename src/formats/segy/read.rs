//! Reads SEG-Y and SU in either byte order.

use super::dialect::Dialect;
use super::fields::{FILE_HEADER, TRACE_HEADER, code, trace};
use super::layout::Layout;
use super::offsets::{Place, offsets};
use super::scalar::{UNSCALED, is_legal, scaled};
use crate::base::error::{Error, Result, refuse};
use crate::data::channel::Channel;
use crate::data::header::Header;
use crate::data::motion::Quantity;
use crate::formats::binary::{Bytes, Input};
use crate::formats::contents::{Contents, Stored, check_count};
use std::sync::Arc;

/// Reads the file as SEG-Y, or failing that as SU. `lead` is its start.
pub fn read(input: &Input, lead: &[u8]) -> Result<Contents> {
    let as_segy = Layout::of_segy(input, lead).transpose().map(|layout| traces(input, layout?));
    if let Some(Ok(contents)) = as_segy {
        return Ok(contents);
    }

    let as_su = Layout::of_su(input, lead)?.map(|layout| traces(input, layout));
    match (as_segy, as_su) {
        (_, Some(Ok(contents))) => Ok(contents),
        (Some(failure), _) | (None, Some(failure)) => failure,
        (None, None) => Err(unrecognized(lead)),
    }
}

/// Whether a file that starts like `start` may be SEG-Y or SU, whole or damaged.
pub fn recognizes(start: &Input, lead: &[u8]) -> bool {
    let is_ruled_out = |layout: Result<Option<Layout>>| matches!(layout, Ok(None));
    !(is_ruled_out(Layout::of_segy(start, lead)) && is_ruled_out(Layout::of_su(start, lead)))
}

/// The refusal of a file in no known format. These two are tried last.
pub fn unrecognized(lead: &[u8]) -> Error {
    Error::input(format!(
        "this is not SEG-Y, SU, SEG-2, SAC, miniSEED, .npy or text; \
         or else its header, in the first {} bytes, is damaged or cut short",
        lead.len().min(FILE_HEADER)
    ))
}

/// Walks through the trace headers.
fn traces(input: &Input, layout: Layout) -> Result<Contents> {
    let channels = Channels::new();
    let mut contents = Contents::new(layout.dialect.format());
    let mut places = Vec::new();
    let mut buffer = [0; TRACE_HEADER];

    let mut position = layout.first_trace;
    while position < input.length {
        let number = places.len() + 1;
        check_count(number)?;
        input.require(
            position,
            layout.header_bytes,
            format_args!("the header of trace {number}"),
        )?;
        input.fill(position, &mut buffer)?;
        let head = Bytes::new(&buffer, layout.order);

        let samples = layout.samples_of(head);
        if samples == 0 {
            refuse!(
                "trace {number}, at byte {position}, has no samples, so the file is damaged there"
            );
        }
        let first_sample = position + layout.header_bytes as u64;
        let sample_bytes = layout.encoding.bytes_for(samples);
        input.require(first_sample, sample_bytes, format_args!("trace {number}"))?;

        let dt = layout.dt_of(head);
        let start = start_of(head, layout.dialect);
        let header = Header { dt, start, samples, channel: channels.of(head), ..Header::default() };
        contents.push(header, Stored::at(first_sample, layout.encoding, layout.order));
        places.push(Place::of(head, layout.unit));
        if number == 1 && layout.dialect == Dialect::Segy {
            contents.quantity = quantity_of(head);
        }
        position = first_sample + sample_bytes as u64;
    }

    for (header, offset) in contents.headers.iter_mut().zip(offsets(&places, layout.unit)) {
        header.offset = offset;
    }
    Ok(contents)
}

/// The time of the first sample, s.
fn start_of(head: Bytes<'_>, dialect: Dialect) -> f64 {
    let stated = head.i16(trace::TIME_SCALAR);
    let scalar = if dialect == Dialect::Segy && is_legal(stated) { stated } else { UNSCALED };
    scaled(head.i16(trace::DELAY).into(), scalar) / 1e3
}

fn quantity_of(head: Bytes<'_>) -> Option<Quantity> {
    let stated = head.i16(trace::VALUE_UNIT);
    let known = code::VALUE_UNITS.into_iter().find(|&(unit, _)| unit == stated);
    known.map(|(_, quantity)| quantity)
}

/// A channel for each kind of trace that names a component. All traces of a kind share it.
struct Channels {
    by_kind: [(i16, Arc<Channel>); code::COMPONENTS.len()],
}

impl Channels {
    fn new() -> Self {
        let by_kind = code::COMPONENTS.map(|(kind, letter)| {
            let mut channel = Channel::default();
            channel.set_code(letter);
            (kind, Arc::new(channel))
        });
        Self { by_kind }
    }

    fn of(&self, head: Bytes<'_>) -> Option<Arc<Channel>> {
        let stated = head.i16(trace::KIND);
        let known = self.by_kind.iter().find(|&&(kind, _)| kind == stated);
        known.map(|(_, channel)| Arc::clone(channel))
    }
}
