//! Text in the fixed fields of binary headers.

use crate::data::motion::Quantity;
use std::ops::RangeInclusive;

const PRINTABLE: RangeInclusive<char> = ' '..='~';

fn printable(letter: char) -> char {
    if PRINTABLE.contains(&letter) { letter } else { '?' }
}

/// Writes printable ASCII, cut or padded with spaces to fill `field`.
pub fn fill_with_text(field: &mut [u8], text: &str) {
    field.fill(b' ');
    for (byte, letter) in field.iter_mut().zip(text.chars()) {
        *byte = printable(letter) as u8;
    }
}

/// The text in a fixed field, up to any NUL.
pub fn text_in(field: &[u8]) -> String {
    let bytes = field.iter().take_while(|&&byte| byte != 0);
    let text: String = bytes.map(|&byte| printable(byte.into())).collect();
    text.trim().into()
}

/// The unit as ASCII headers spell it. It is empty if the quantity has none.
pub fn ascii_unit(quantity: Quantity) -> String {
    quantity.unit().unwrap_or_default().replace('²', "^2")
}

/// The quantity that has this [`ascii_unit`], as it is spelt or in lower case.
pub fn quantity_in(unit: &str) -> Option<Quantity> {
    let is_its = |own: String| own == unit || own.to_lowercase() == unit;
    let mut quantities = Quantity::NAMES.into_iter().map(|(_, quantity)| quantity);
    quantities.find(|&quantity| is_its(ascii_unit(quantity)))
}
