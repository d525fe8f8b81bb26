//! Reads and writes files, one module for each format.

pub mod binary;
pub mod columns;
pub mod contents;
pub mod curve;
pub mod gather_csv;
pub mod image;
pub mod model;
pub mod mseed;
pub mod npy;
pub mod output;
pub mod record;
pub mod sac;
pub mod seg2;
pub mod segy;
pub mod sink;
pub mod spectrum;
pub mod staged;
pub mod text;
pub mod text_record;

/// The samples as little-endian bytes.
pub fn little_endian(samples: &[f32]) -> std::borrow::Cow<'_, [u8]> {
    match cfg!(target_endian = "little") {
        true => bytemuck::cast_slice(samples).into(),
        false => samples.iter().flat_map(|sample| sample.to_le_bytes()).collect(),
    }
}

/// A start time may be off by this fraction of a sample in a header, and no more.
const START_TOLERANCE: f64 = 1e-3;

/// Printable ASCII, cut or padded with spaces to fill `field`.
fn fill_with_text(field: &mut [u8], text: &str) {
    let letters =
        text.chars().map(|letter| if (' '..='~').contains(&letter) { letter as u8 } else { b'?' });
    field
        .iter_mut()
        .zip(letters.chain(std::iter::repeat(b' ')))
        .for_each(|(byte, letter)| *byte = letter);
}

/// The text in a fixed field, up to any NUL.
fn text_in(field: &[u8]) -> String {
    let letters = field
        .iter()
        .take_while(|&&byte| byte != 0)
        .map(|&byte| if (b' '..=b'~').contains(&byte) { byte as char } else { '?' });
    letters.collect::<String>().trim().into()
}
