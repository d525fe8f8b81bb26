//! Reads SAC's text form: the same header in thirty lines, and then the samples.

use super::fields::{FLOATS, FOOTER, INTEGERS, TEXTS, code, integer};
use super::head::Head;
use super::meaning;
use crate::base::error::{Error, Result, refuse};
use crate::formats::binary::{Bytes, Encoding, Input, Order, fill_with_text};
use crate::formats::contents::{Contents, Stored};
use crate::formats::text::{self, quote};
use std::iter::Zip;
use std::ops::RangeFrom;
use std::str::{FromStr, Lines};

/// The header has this many numbers on a line,
const NUMBERS_IN_LINE: usize = 5;
/// and this many letters of its strings.
const LETTERS_IN_LINE: usize = 24;
/// Bytes, as for any text record.
const LARGEST_FILE: u64 = 1 << 30;

/// Lines with their numbers.
type Numbered<'a> = Zip<RangeFrom<usize>, Lines<'a>>;

/// Whether text starts with such a header.
pub fn recognizes_text(lead: &[u8]) -> bool {
    text::decode(lead).is_ok_and(|text| read_head(&mut (1..).zip(text.lines())).is_some())
}

pub fn read_text(input: &Input) -> Result<Contents> {
    let text = text::read(&input.path, LARGEST_FILE)?;
    let mut lines = (1..).zip(text.lines());
    let mut head = read_head(&mut lines).ok_or(Error::input("its SAC header is damaged"))?;
    let count = meaning::sample_count(&head)?;

    let mut numbers =
        lines.flat_map(|(line, text)| text.split_whitespace().map(move |word| number(word, line)));
    let mut samples = Vec::new();
    for sample in numbers.by_ref().take(count) {
        samples.extend((sample? as f32).to_le_bytes());
    }
    let found = samples.len() / size_of::<f32>();
    if found < count {
        refuse!("the file is cut short: its SAC header says {count} samples, but it has {found}");
    }

    // Version 7 ends with the footer's numbers. One more than those shows that others follow.
    let rest: Vec<f64> = numbers.take(FOOTER / size_of::<f64>() + 1).collect::<Result<_>>()?;
    let rest: Vec<u8> = rest.into_iter().flat_map(f64::to_le_bytes).collect();
    let mut warnings = Vec::new();
    if head.has_footer() && rest.len() == FOOTER {
        head.refine(Bytes::new(&rest, Order::Little));
    } else if !rest.is_empty() {
        warnings.push(format!("the numbers after its header's {count} samples are not read"));
    }

    let stored = Stored::Held(samples.into(), Encoding::F32, Order::Little);
    Ok(Contents { warnings, ..meaning::contents(&head, count, stored) })
}

/// Nothing unless the lines are a header.
fn read_head(lines: &mut Numbered<'_>) -> Option<Head> {
    let floats = read_numbers::<f64, FLOATS>(lines)?;
    let integers = read_numbers::<i32, INTEGERS>(lines)?;
    if !matches!(integers[integer::NVHDR], code::PLAIN_VERSION | code::FOOTER_VERSION) {
        return None;
    }

    let mut texts = [0; TEXTS];
    for field in texts.chunks_mut(LETTERS_IN_LINE) {
        let (_, line) = lines.next()?;
        fill_with_text(field, line);
    }
    Some(Head { floats, integers, texts })
}

fn read_numbers<T: FromStr, const COUNT: usize>(lines: &mut Numbered<'_>) -> Option<[T; COUNT]> {
    let mut numbers = Vec::new();
    for (_, line) in lines.take(COUNT / NUMBERS_IN_LINE) {
        let words = line.split_whitespace().map(|word| word.parse().ok());
        let row: Vec<T> = words.collect::<Option<_>>()?;
        if row.len() != NUMBERS_IN_LINE {
            return None;
        }
        numbers.extend(row);
    }
    numbers.try_into().ok()
}

fn number(word: &str, line: usize) -> Result<f64> {
    let Ok(number) = word.parse() else {
        refuse!("line {line}: {} is not a number; mend it, or write the file again", quote(word));
    };
    Ok(number)
}
