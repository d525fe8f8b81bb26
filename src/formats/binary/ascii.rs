//! Text in the fixed fields of binary headers.

use crate::data::motion::Quantity;

/// Printable ASCII, cut or padded with spaces to fill `field`.
pub fn fill_with_text(field: &mut [u8], text: &str) {
    let letters =
        text.chars().map(|letter| if (' '..='~').contains(&letter) { letter as u8 } else { b'?' });
    field
        .iter_mut()
        .zip(letters.chain(std::iter::repeat(b' ')))
        .for_each(|(byte, letter)| *byte = letter);
}

/// The text in a fixed field, up to any NUL.
pub fn text_in(field: &[u8]) -> String {
    let letters = field
        .iter()
        .take_while(|&&byte| byte != 0)
        .map(|&byte| if (b' '..=b'~').contains(&byte) { byte as char } else { '?' });
    letters.collect::<String>().trim().into()
}

/// The unit as ASCII headers spell it.
pub fn ascii_unit(quantity: Quantity) -> String {
    quantity.unit().unwrap_or_default().replace('²', "^2")
}
