//! Reads SEG-Y and SU in either byte order.

use super::fields::{
    COMPONENTS, FILE_HEADER, TEXT_BYTES, TRACE_HEADER, VALUE_UNITS, file, scaled, trace,
};
use crate::base::digits::tidy;
use crate::base::error::{Result, refuse};
use crate::base::units::FOOT;
use crate::data::header::{Channel, Header};
use crate::data::motion::Quantity;
use crate::formats::binary::{Bytes, Encoding, Input, Order};
use crate::formats::contents::{Contents, Stored, check_count};
use std::sync::Arc;

/// How the traces lie in the file.
#[derive(Clone, Copy)]
struct Layout {
    is_su: bool,
    order: Order,
    encoding: Encoding,
    first_trace: u64,
    header_bytes: usize,
    /// The file header's; `fixed` says that they overrule the traces' own.
    samples: usize,
    fixed: bool,
    /// Microseconds, and whether that overrules the traces' own.
    interval: (f64, bool),
    /// Metres in the unit of length.
    unit: f64,
}

fn encoding(code: u16) -> Option<Encoding> {
    use Encoding::{F32, F64, I8, I16, I24, I32, I64, Ibm, U8, U16, U32};
    let codes = [
        (1, Ibm),
        (2, I32),
        (3, I16),
        (5, F32),
        (6, F64),
        (7, I24),
        (8, I8),
        (9, I64),
        (10, U32),
        (11, U16),
        (16, U8),
    ];
    codes.into_iter().find(|each| each.0 == code).map(|each| each.1)
}

/// `lead` is the start of the file.
pub fn read(input: &Input, lead: &[u8]) -> Result<Contents> {
    let head = Order::BOTH
        .map(|order| Bytes::new(lead, order))
        .into_iter()
        .find(|head| encoding(head.u16(file::FORMAT)).is_some());
    let as_segy = head.map(|head| traces(input, segy_layout(input, head)?));
    if let Some(Ok(contents)) = as_segy {
        return Ok(contents);
    }
    match (su_layout(input, lead)?.map(|layout| traces(input, layout)), as_segy) {
        (Some(Ok(contents)), _) => Ok(contents),
        (_, Some(failed)) | (Some(failed), None) => failed,
        (None, None) => refuse!(
            "this is not SEG-Y, SU, SEG-2, SAC, miniSEED 2, .npy or text; or else its header, in the first {} bytes, is damaged or cut short",
            lead.len().min(FILE_HEADER)
        ),
    }
}

fn segy_layout(input: &Input, head: Bytes<'_>) -> Result<Layout> {
    input.require(0, FILE_HEADER, "the file header")?;
    let revised = head.u8(file::REVISION) == 2 || head.u16(file::REVISION) >> 8 == 2;
    let texts = match head.i16(file::TEXT_HEADERS) {
        -1 => count_text_headers(input)?,
        // Before revision 1 these bytes could hold anything.
        count => Some(u64::from(count.unsigned_abs()))
            .filter(|&count| (count + 1) * (TEXT_BYTES as u64) < input.length)
            .unwrap_or(0),
    };
    let extended =
        Some(head.u32(file::EXTENDED_SAMPLES) as usize).filter(|&samples| revised && samples > 0);
    let precise =
        Some(head.f64(file::EXTENDED_INTERVAL)).filter(|&interval| revised && interval > 0.0);
    let mut layout = Layout {
        is_su: false,
        order: head.order,
        encoding: encoding(head.u16(file::FORMAT)).unwrap_or(Encoding::F32),
        first_trace: FILE_HEADER as u64 + texts * TEXT_BYTES as u64,
        header_bytes: TRACE_HEADER
            * (1 + if revised { head.u32(file::EXTRA_TRACE_HEADERS).min(64) as usize } else { 0 }),
        samples: extended.unwrap_or(head.u16(file::SAMPLES).into()),
        fixed: extended.is_some(),
        interval: (precise.unwrap_or(head.u16(file::INTERVAL).into()), precise.is_some()),
        unit: if head.i16(file::MEASUREMENT) == 2 { FOOT } else { 1.0 },
    };
    // Where the two headers disagree, the count that fits the file's length is right.
    let own = usize::from(
        Bytes::new(&input.peek(layout.first_trace, TRACE_HEADER)?, head.order).u16(trace::SAMPLES),
    );
    let fits = |samples| {
        input
            .length
            .saturating_sub(layout.first_trace)
            .is_multiple_of((layout.header_bytes + layout.encoding.bytes_for(samples)) as u64)
    };
    layout.fixed |=
        layout.samples > 0 && own != layout.samples && (fits(layout.samples) || !fits(own));
    Ok(layout)
}

/// Extended text headers of no stated number end with one that says so.
fn count_text_headers(input: &Input) -> Result<u64> {
    let marks: [&[u8]; 2] = [b"EndText", &[0xc5, 0x95, 0x84, 0xe3, 0x85, 0xa7, 0xa3]];
    for count in 1.. {
        let text = input.read(
            FILE_HEADER as u64 + (count - 1) * TEXT_BYTES as u64,
            TEXT_BYTES,
            "an extended text header",
        )?;
        if text.windows(7).any(|word| marks.contains(&word)) {
            return Ok(count);
        }
    }
    Ok(0)
}

/// SU has no mark, so the byte order under which it makes most sense is taken.
fn su_layout(input: &Input, lead: &[u8]) -> Result<Option<Layout>> {
    let is_named = input.path.extension().is_some_and(|end| end.eq_ignore_ascii_case("su"));
    let mut best = None;
    for order in Order::BOTH {
        let (head, samples) =
            (Bytes::new(lead, order), usize::from(Bytes::new(lead, order).u16(trace::SAMPLES)));
        let length = (TRACE_HEADER + 4 * samples) as u64;
        let repeats = length == input.length
            || usize::from(
                Bytes::new(&input.peek(length, TRACE_HEADER)?, order).u16(trace::SAMPLES),
            ) == samples;
        let values = (0..samples.min(900)).map(|sample| head.f32(TRACE_HEADER + 4 * sample));
        let sane =
            values.filter(|value| *value == 0.0 || (1e-25..1e15).contains(&value.abs())).count()
                * 8
                / samples.clamp(1, 900);
        let small_numbers = trace::NUMBERS.iter().filter(|&&at| head.u32(at) < 1 << 20).count();
        let score = (repeats, input.length.is_multiple_of(length), sane + small_numbers);
        if samples > 0 && (repeats || is_named) && best.is_none_or(|(best, _)| score >= best) {
            best = Some((score, order));
        }
    }
    let layout = |order| Layout {
        is_su: true,
        order,
        encoding: Encoding::F32,
        first_trace: 0,
        header_bytes: TRACE_HEADER,
        samples: 0,
        fixed: false,
        interval: (0.0, false),
        unit: 1.0,
    };
    Ok(best.map(|best| layout(best.1)))
}

/// What a trace header says of its place.
struct Place {
    field: f64,
    /// From the source to the receiver, if the coordinates are lengths.
    towards: Option<[f64; 2]>,
    has_receiver: bool,
}

fn traces(input: &Input, layout: Layout) -> Result<Contents> {
    let mut contents = Contents::new(if layout.is_su { "su" } else { "segy" });
    let channels = COMPONENTS.map(|(_, letter)| {
        Arc::new(Channel {
            codes: [0, 1, 2, 3].map(|code| if code == 3 { letter.into() } else { String::new() }),
            ..Channel::default()
        })
    });
    let (mut position, mut places, mut buffer) =
        (layout.first_trace, Vec::new(), [0; TRACE_HEADER]);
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
        let samples = Some(usize::from(head.u16(trace::SAMPLES)))
            .filter(|&own| own > 0 && !layout.fixed)
            .unwrap_or(layout.samples);
        if samples == 0 {
            refuse!(
                "trace {number}, at byte {position}, has no samples, so the file is damaged there"
            );
        }
        position += layout.header_bytes as u64;
        input.require(
            position,
            layout.encoding.bytes_for(samples),
            format_args!("trace {number}"),
        )?;

        let interval = Some(f64::from(head.u16(trace::INTERVAL)))
            .filter(|&own| own > 0.0 && !layout.interval.1)
            .unwrap_or(layout.interval.0);
        let time_scalar = Some(head.i16(trace::TIME_SCALAR))
            .filter(|&scalar| !layout.is_su && is_power_of_ten(scalar))
            .unwrap_or(1);
        let start = scaled(head.i16(trace::DELAY).into(), time_scalar) / 1e3;
        let channel = COMPONENTS
            .iter()
            .position(|each| each.0 == head.i16(trace::KIND))
            .map(|index| channels[index].clone());
        contents.push(
            Header { offset: None, dt: interval / 1e6, start, samples, channel },
            Stored::at(position, layout.encoding, layout.order),
        );
        places.push(place(head, layout.unit));
        position += layout.encoding.bytes_for(samples) as u64;
        if number == 1 {
            let unit = VALUE_UNITS
                .iter()
                .position(|&code| !layout.is_su && code == head.i16(trace::VALUE_UNIT));
            contents.quantity = unit.map(|index| Quantity::NAMES[index].1);
        }
    }
    contents
        .headers
        .iter_mut()
        .zip(offsets(&places, layout.unit))
        .for_each(|(header, offset)| header.offset = offset);
    Ok(contents)
}

fn is_power_of_ten(scalar: i16) -> bool {
    [0, 1, 10, 100, 1000, 10_000].contains(&scalar.unsigned_abs())
}

fn place(head: Bytes<'_>, unit: f64) -> Place {
    let ([sx, sy, gx, gy], scalar) =
        (trace::COORDINATES.map(|at| f64::from(head.i32(at))), head.i16(trace::COORDINATE_SCALAR));
    let are_lengths =
        !(2..=4).contains(&head.i16(trace::COORDINATE_UNITS)) && is_power_of_ten(scalar);
    let towards = are_lengths.then(|| [gx - sx, gy - sy].map(|step| scaled(step, scalar) * unit));
    Place {
        field: f64::from(head.i32(trace::OFFSET)) * unit,
        towards,
        has_receiver: gx != 0.0 || gy != 0.0,
    }
}

/// The offset fields, unless they are all zero, or are the coordinates' distances rounded.
fn offsets(places: &[Place], unit: f64) -> impl Iterator<Item = Option<f64>> {
    let length = |[x, y]: [f64; 2]| x.hypot(y);
    let has_fields = places.iter().any(|place| place.field != 0.0);
    let refines = |place: &Place| {
        place.towards.is_some_and(|towards| {
            !has_fields || (length(towards) - place.field.abs()).abs() < unit
        })
    };
    let use_coordinates =
        places.iter().any(|place| place.has_receiver) && places.iter().all(refines);
    // Along a line, offsets are positive toward the east or, if it runs due north, the north.
    let farthest = places
        .iter()
        .filter_map(|place| place.towards)
        .max_by(|a, b| length(*a).total_cmp(&length(*b)))
        .unwrap_or_default();
    let ahead = farthest
        .map(|part| part * if farthest[0] == 0.0 { farthest[1] } else { farthest[0] }.signum());
    places.iter().map(move |place| {
        match place.towards.filter(|_| use_coordinates) {
            Some(towards) if place.field != 0.0 => Some(length(towards).copysign(place.field)),
            Some(towards) => {
                Some(length(towards).copysign(towards[0] * ahead[0] + towards[1] * ahead[1]) + 0.0)
            }
            None => has_fields.then_some(place.field),
        }
        .map(|offset| if unit == 1.0 { offset } else { tidy(offset) })
    })
}
