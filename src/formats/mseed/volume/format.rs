//! Tells an encoding from its description in a volume's dictionary (blockette 30).

use super::blockette::Fields;
use crate::formats::mseed::fields::code;

/// The widths of fields.
pub const KEY_WIDTH: usize = 4;
const FAMILY_WIDTH: usize = 3;
const COUNT_WIDTH: usize = 2;

/// The families of encodings.
const INTEGERS: u8 = 0;
const GAIN_RANGED: u8 = 1;
const DIFFERENCES: u8 = 50;
const TEXT: u8 = 80;

/// The first rule of an encoding that does not interleave channels.
const NOT_MULTIPLEXED: &str = "M0";
/// The rules that read two's complement integers.
const INTEGER_RULES: [(&str, u8); 3] =
    [("W2 D0-15 C2", code::I16), ("W3 D0-23 C2", code::I24), ("W4 D0-31 C2", code::I32)];
/// What starts a rule for a code within a word, which Steim 2 has and Steim 1 has not.
const SUBCODE_RULE: char = 'K';
/// Words in the names of the other encodings. The first that a name has tells which it is.
const NAMES: [(&str, u8); 4] =
    [("CDSN", code::CDSN), ("SRO", code::SRO), ("DOUBLE", code::F64), ("IEEE", code::F32)];

#[derive(Clone)]
pub struct Format {
    pub name: String,
    /// Its code in blockette 1000, if it is one that is read.
    pub encoding: Option<u8>,
}

impl Format {
    /// The format, after the key by which channels refer to it.
    pub fn parse(mut fields: Fields<'_>) -> Option<(u16, Self)> {
        let name = fields.phrase();
        let key = fields.number(KEY_WIDTH)?;
        let family = fields.number(FAMILY_WIDTH)?;
        let count: u8 = fields.number(COUNT_WIDTH)?;
        let rules: Vec<String> = (0..count).map(|_| fields.phrase()).collect();

        let encoding = encoding(&name.to_uppercase(), family, &rules);
        Some((key, Self { name, encoding }))
    }
}

fn encoding(name: &str, family: u8, rules: &[String]) -> Option<u8> {
    match (family, rules) {
        (TEXT, _) => Some(code::TEXT),
        (DIFFERENCES, _) => {
            let has_subcodes = rules.iter().any(|rule| rule.starts_with(SUBCODE_RULE));
            Some(if has_subcodes { code::STEIM_2 } else { code::STEIM_1 })
        }
        (INTEGERS, [first, rule]) if first == NOT_MULTIPLEXED => {
            INTEGER_RULES.iter().find(|(known, _)| known == rule).map(|&(_, code)| code)
        }
        (GAIN_RANGED, [first, ..]) if first == NOT_MULTIPLEXED => {
            NAMES.iter().find(|(word, _)| name.contains(word)).map(|&(_, code)| code)
        }
        _ => None,
    }
}
