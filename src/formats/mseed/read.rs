//! Reads miniSEED. Records that follow each other without a gap make one trace.

use super::fields::{
    ACTIVITY, CODES, CORRECTION, DATA, DATA_ONLY, EXACT_RATE, EXTENSION, FIRST_BLOCKETTE, HEADER,
    OPAQUE, RATE, SAMPLES, SIGNATURE, START, interval,
};
use super::steim;
use crate::base::error::{Error, Result, refuse};
use crate::data::header::{Channel, Header};
use crate::data::motion::Quantity;
use crate::formats::binary::{Bytes, Calendar, Encoding, Input, Order};
use crate::formats::binary::{ascii_unit, text_in};
use crate::formats::contents::{Contents, Packing, Payload, Stored, check_count};
use std::collections::HashMap;

/// Times this near the start of 1970 count from a source, not from a calendar. Microseconds.
const UNDATED: i64 = 1 << 45;

pub fn recognizes(lead: &[u8]) -> bool {
    let is_numbered =
        lead.iter().take(6).all(|&byte| byte.is_ascii_digit() || byte == b' ' || byte == 0);
    lead.len() >= HEADER
        && is_numbered
        && b"DRQM".contains(&lead[6])
        && b" \0".contains(&lead[7])
        && dated(lead).is_some()
}

/// The header in the byte order that gives it a date, and that date.
fn dated(header: &[u8]) -> Option<(Bytes<'_>, i64)> {
    Order::BOTH.map(|order| Bytes::new(header, order)).into_iter().find_map(|head| {
        let [year, day, fraction] = [0, 2, 8].map(|at| i64::from(head.u16(START + at)));
        let [hour, minute, second] = [4, 5, 6].map(|at| i64::from(head.u8(START + at)));
        let epoch =
            Calendar { year, day, hour, minute, second, microsecond: 100 * fraction }.to_epoch()?;
        ((1900..=2100).contains(&year) && head.u16(FIRST_BLOCKETTE) < 1024).then_some((head, epoch))
    })
}

struct Parsed {
    codes: [String; 4],
    /// Microseconds since 1970.
    start: i64,
    dt: f64,
    length: usize,
    /// None for a log.
    payload: Option<Payload>,
    note: Option<String>,
}

fn parse(bytes: &[u8], position: u64) -> Option<Result<Parsed>> {
    let (head, mut start) = dated(bytes).filter(|_| recognizes(bytes))?;
    let has_been_corrected = head.u8(ACTIVITY) & 2 != 0;
    start += if has_been_corrected { 0 } else { 100 * i64::from(head.i32(CORRECTION)) };
    let (mut dt, mut layout, mut note) = (interval(head.i16(RATE), head.i16(RATE + 2)), None, None);
    let mut at = usize::from(head.u16(FIRST_BLOCKETTE));
    while at >= HEADER {
        match head.u16(at) {
            // The float is the less precise, where the two agree.
            EXACT_RATE if (f64::from(head.f32(at + 4)) * dt - 1.0).abs() > 1e-7 => {
                dt = f64::from(head.f32(at + 4)).recip()
            }
            DATA_ONLY => layout = Some((head.u8(at + 4), head.u8(at + 5), head.u8(at + 6))),
            EXTENSION => start += i64::from(head.u8(at + 5) as i8),
            OPAQUE => {
                note = bytes
                    .get(at + usize::from(head.u16(at + 6))..at + usize::from(head.u16(at + 4)))
                    .map(text_in)
            }
            _ => {}
        }
        at = Some(usize::from(head.u16(at + 2))).filter(|&next| next > at).unwrap_or(0);
    }
    let (code, order, power) = layout.filter(|layout| (7..=20).contains(&layout.2))?;
    let (length, data, samples) = (1usize << power, usize::from(head.u16(DATA)), head.u16(SAMPLES));
    let packing = match code {
        _ if samples == 0 || !dt.is_finite() => None,
        0 => None,
        1..=5 => Some(Packing::Plain(
            [Encoding::I16, Encoding::I24, Encoding::I32, Encoding::F32, Encoding::F64]
                [usize::from(code) - 1],
        )),
        10 | 11 => Some(Packing::Steim { second_kind: code == 11 }),
        _ => {
            return Some(Err(Error::input(format!(
                "the record at byte {position} has encoding {code}; integers, floats and Steim 1 and 2 are read"
            ))));
        }
    };
    let room = length.checked_sub(data)?;
    let fits = match packing {
        Some(Packing::Plain(encoding)) => encoding.bytes_for(samples.into()) <= room,
        Some(Packing::Steim { .. }) => usize::from(samples) <= steim::capacity(room),
        None => true,
    };
    let order = if order == 0 { Order::Little } else { Order::Big };
    let payload = packing.map(|packing| Payload {
        position: position + data as u64,
        bytes: room as u32,
        samples,
        packing,
        order,
    });
    let note = note.filter(|note| note.starts_with(SIGNATURE));
    fits.then(|| {
        Ok(Parsed {
            codes: CODES.map(|field| text_in(&bytes[field])),
            start,
            dt,
            length,
            payload,
            note,
        })
    })
}

struct Segment {
    first: Parsed,
    payloads: Vec<Payload>,
    samples: usize,
    /// The start of the last record, and its seconds.
    last: (i64, f64),
}

pub fn read(input: &Input) -> Result<Contents> {
    let (mut segments, mut position): (Vec<Segment>, _) = (Vec::new(), 0);
    let mut open: HashMap<[String; 4], usize> = HashMap::new();
    while position < input.length {
        let bytes = input.peek(position, 512)?;
        if bytes.iter().take(128).skip(6).all(|&byte| byte == b' ' || byte == 0)
            && bytes.len() >= 128
        {
            // Padding.
            position += 128;
            continue;
        }
        input.require(position, 128, "a record")?;
        let Some(record) = parse(&bytes, position).transpose()? else {
            refuse!("the header of the record at byte {position} is damaged")
        };
        input.require(position, record.length, "a record")?;
        position += record.length as u64;
        let Some(payload) = record.payload else { continue };
        let last = (record.start, f64::from(payload.samples) * record.dt);
        let follows = |segment: &&mut Segment| {
            let gap = (record.start - segment.last.0) as f64 / 1e6 - segment.last.1;
            record.note.is_none()
                && gap.abs() <= 0.5 * record.dt
                && (record.dt / segment.first.dt - 1.0).abs() < 1e-4
        };
        if let Some(segment) =
            open.get(&record.codes).map(|&index| &mut segments[index]).filter(follows)
        {
            segment.payloads.push(payload);
            (segment.samples, segment.last) =
                (segment.samples + usize::from(payload.samples), last);
        } else {
            check_count(segments.len() + 1)?;
            open.insert(record.codes.clone(), segments.len());
            segments.push(Segment {
                first: record,
                payloads: vec![payload],
                samples: payload.samples.into(),
                last,
            });
        }
    }

    let mut contents = Contents::new("mseed");
    let zero = segments
        .iter()
        .map(|segment| segment.first.start)
        .min()
        .filter(|earliest| earliest.abs() > UNDATED)
        .unwrap_or(0);
    for Segment { first, payloads, samples, .. } in segments {
        let noted = |key: &str| {
            first
                .note
                .as_ref()?
                .split(' ')
                .find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
        };
        let number =
            |key: &str| noted(key)?.parse::<f64>().ok().filter(|number| number.abs() < 1e11);
        contents.quantity = Quantity::NAMES
            .into_iter()
            .map(|each| each.1)
            .find(|&quantity| noted("unit") == Some(&ascii_unit(quantity)));
        // Our own note keeps the trace's time zero, and the digits that the header has no room for.
        let start = number("start_s").unwrap_or((first.start - zero) as f64 / 1e6);
        let channel = Channel {
            codes: first.codes.clone(),
            epoch: Some(first.start - (1e6 * start).round() as i64),
            ..Channel::default()
        };
        let dt = number("dt_s").filter(|dt| (dt / first.dt - 1.0).abs() < 1e-6).unwrap_or(first.dt);
        contents.push(
            Header {
                offset: number("offset_m"),
                dt,
                start,
                samples,
                channel: Some(channel.into()),
            },
            Stored::Records(payloads.into()),
        );
    }
    Ok(contents)
}

/// Fills `out`, and says whether every value is exactly what the file holds.
pub fn decode(input: &Input, payloads: &[Payload], mut out: &mut [f32]) -> Result<bool> {
    let mut exact = true;
    for payload in payloads {
        let (bytes, cells) = (
            input.read(payload.position, payload.bytes as usize, "a record")?,
            out.split_off_mut(..usize::from(payload.samples)).unwrap_or_default(),
        );
        exact &= match payload.packing {
            Packing::Plain(encoding) => encoding.decode(payload.order, &bytes, cells),
            Packing::Steim { second_kind } => {
                let Some(samples) =
                    steim::decode(Bytes::new(&bytes, payload.order), second_kind, cells.len())
                else {
                    refuse!(
                        "the compressed samples at byte {} are damaged: they do not end on the value that the record states",
                        payload.position
                    );
                };
                Encoding::I32.decode(
                    Order::Big,
                    &samples.iter().flat_map(|sample| sample.to_be_bytes()).collect::<Vec<_>>(),
                    cells,
                )
            }
        };
    }
    Ok(exact)
}
