//! Reads SEG-2, the format of engineering seismographs (Pullan, 1990).

use super::binary::text_in;
use super::binary::{Bytes, Encoding, Input, Order};
use super::contents::{Contents, Stored};
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::base::units::FOOT;
use crate::data::header::{Channel, Header};

const FILE_MARK: u16 = 0x3a55;
const TRACE_MARK: u16 = 0x4422;
/// The fixed part of both kinds of block.
const BLOCK: usize = 32;

fn order_of(lead: &[u8]) -> Option<Order> {
    Order::BOTH.into_iter().find(|&order| Bytes::new(lead, order).u16(0) == FILE_MARK)
}

pub fn recognizes(lead: &[u8]) -> bool {
    order_of(lead).is_some()
}

/// The strings of a block: each a keyword and its value.
struct Strings(Vec<(String, String)>);

impl Strings {
    fn parse(block: Bytes<'_>) -> Self {
        let (mut at, mut strings) = (0, Vec::new());
        while let Some(string) =
            block.bytes.get(at + 2..(at + usize::from(block.u16(at))).min(block.bytes.len()))
        {
            let text = text_in(
                &string
                    .iter()
                    .map(|&byte| if byte.is_ascii_whitespace() { b' ' } else { byte })
                    .collect::<Vec<_>>(),
            );
            let (key, value) = text.split_once(' ').unwrap_or((&text, ""));
            strings.push((key.to_uppercase(), value.trim().into()));
            at += 2 + string.len();
        }
        Self(strings)
    }

    fn text(&self, key: &str) -> &str {
        self.0.iter().find(|string| string.0 == key).map_or("", |string| &string.1)
    }

    fn numbers(&self, key: &str) -> Vec<f64> {
        self.text(key)
            .split_whitespace()
            .map_while(|word| word.replace(',', ".").parse().ok())
            .collect()
    }

    fn number(&self, key: &str) -> Option<f64> {
        self.numbers(key).first().copied()
    }

    /// From the source to the receiver, signed by the axis on which they differ most.
    fn offset(&self) -> Option<f64> {
        let (receiver, source) =
            (self.numbers("RECEIVER_LOCATION"), self.numbers("SOURCE_LOCATION"));
        let x = receiver.first()? - source.first()?;
        let y =
            receiver.get(1).zip(source.get(1)).map_or(0.0, |(receiver, source)| receiver - source);
        Some(x.hypot(y).copysign(if x.abs() >= y.abs() { x } else { y }))
    }
}

pub fn read(input: &Input) -> Result<Contents> {
    let head = input.read(0, BLOCK, "the file's descriptor")?;
    let head = Bytes::new(&head, order_of(&head).unwrap_or(Order::Little));
    let (order, room, count) = (head.order, usize::from(head.u16(4)), usize::from(head.u16(6)));
    let pointers = input.read(BLOCK as u64, room.max(4 * count), "the list of traces")?;
    let pointers: Vec<u64> =
        (0..count).map(|trace| Bytes::new(&pointers, order).u32(4 * trace).into()).collect();
    let text_bytes = pointers
        .iter()
        .min()
        .map_or(0, |first| first.saturating_sub((BLOCK + room) as u64))
        .min(1 << 20);
    let general =
        Strings::parse(Bytes::new(&input.peek((BLOCK + room) as u64, text_bytes as usize)?, order));
    let units = general.text("UNITS").to_uppercase();
    let unit = [("FEET", FOOT), ("FOOT", FOOT), ("INCH", 0.0254), ("CENTI", 0.01)]
        .into_iter()
        .find(|each| units.starts_with(each.0))
        .map_or(1.0, |each| each.1);
    // Geometrics writes a pre-trigger as a negative delay, and DMT's Summit as a positive one.
    let reversed = general.text("INSTRUMENT").to_uppercase().contains("SUMMIT X");

    let (mut contents, mut claimed) = (Contents::new("seg2"), 0);
    for (number, position) in (1..).zip(pointers) {
        let fixed =
            input.read(position, BLOCK, format_args!("the descriptor of trace {number}"))?;
        let fixed = Bytes::new(&fixed, order);
        let (size, samples) = (usize::from(fixed.u16(2)), fixed.u32(8) as usize);
        let encodings =
            [Encoding::I16, Encoding::I32, Encoding::Float20, Encoding::F32, Encoding::F64];
        let Some(&encoding) = encodings
            .get(usize::from(fixed.u8(12)).wrapping_sub(1))
            .filter(|_| fixed.u16(0) == TRACE_MARK && size >= BLOCK)
        else {
            refuse!("the descriptor of trace {number}, at byte {position}, is damaged");
        };
        input.require(
            position + size as u64,
            encoding.bytes_for(samples),
            format_args!("trace {number}"),
        )?;
        claimed += (size + encoding.bytes_for(samples)) as u64;
        if claimed > input.length {
            refuse!(
                "trace {number}, at byte {position}, overlaps another, so the list of traces is damaged"
            );
        }
        let strings =
            Strings::parse(Bytes::new(&input.peek(position + BLOCK as u64, size - BLOCK)?, order));
        let channel = Channel {
            codes: ["", strings.text("STATION_CODE"), "", strings.text("REGISTRATION_DIRECTION")]
                .map(String::from),
            scale: strings.number("DESCALING_FACTOR").filter(|scale| scale.is_normal()),
            ..Channel::default()
        };
        let header = Header {
            offset: strings.offset().map(|offset| crate::base::digits::tidy(offset * unit)),
            dt: strings.number("SAMPLE_INTERVAL").unwrap_or(f64::NAN),
            start: strings
                .number("DELAY")
                .map_or(f64::NAN, |delay| if reversed { 0.0 - delay.abs() } else { delay }),
            samples,
            channel: Some(channel.into()),
        };
        contents.push(header, Stored::at(position + size as u64, encoding, order));
    }
    if let Some(header) = contents.headers.iter().find(|header| header.start > 0.0) {
        let delay = header.start;
        contents.warnings.push(format!("its DELAY of {delay} s is taken as a wait after the trigger; if this instrument means a pre-trigger, give -{delay} to {}", Setting::Start));
    }
    Ok(contents)
}
