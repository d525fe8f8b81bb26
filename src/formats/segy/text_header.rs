//! Writes the text that starts a SEG-Y file: forty numbered cards, in EBCDIC.

use super::fields::TEXT_HEADER;
use crate::data::motion::Component;
use crate::data::section::Section;
use crate::formats::binary::{ascii_unit, fill_with_text};

/// The letters on a card.
const CARD: usize = 80;
/// Those that are left after its number, as in `C12 `.
const CARD_TEXT: usize = CARD - 4;
/// What revision 1 asks for on the last cards.
const CLOSING: [&str; 2] = ["SEG Y REV1", "END TEXTUAL HEADER"];

/// The letters of ASCII from the space on, in EBCDIC.
const EBCDIC: &[u8; 95] = b"\
    \x40\x5a\x7f\x7b\x5b\x6c\x50\x7d\x4d\x5d\x5c\x4e\x6b\x60\x4b\x61\
    \xf0\xf1\xf2\xf3\xf4\xf5\xf6\xf7\xf8\xf9\x7a\x5e\x4c\x7e\x6e\x6f\
    \x7c\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9\xd1\xd2\xd3\xd4\xd5\xd6\
    \xd7\xd8\xd9\xe2\xe3\xe4\xe5\xe6\xe7\xe8\xe9\xba\xe0\xbb\xb0\x6d\
    \x79\x81\x82\x83\x84\x85\x86\x87\x88\x89\x91\x92\x93\x94\x95\x96\
    \x97\x98\x99\xa2\xa3\xa4\xa5\xa6\xa7\xa8\xa9\xc0\x4f\xd0\xa1";

pub fn text_header(section: &Section) -> [u8; TEXT_HEADER] {
    let mut lines = description(section);
    lines.resize(TEXT_HEADER / CARD - CLOSING.len(), String::new());
    lines.extend(CLOSING.map(String::from));

    let mut text = [0; TEXT_HEADER];
    for (index, (card, line)) in text.chunks_mut(CARD).zip(lines).enumerate() {
        fill_with_text(card, &format!("C{:2} {line}", index + 1));
    }
    for letter in &mut text {
        *letter = EBCDIC[usize::from(*letter - b' ')];
    }
    text
}

fn description(section: &Section) -> Vec<String> {
    let unit = match section.quantity.unit() {
        Some(_) => ascii_unit(section.quantity),
        None => "as recorded, or arbitrary".into(),
    };
    let mut lines = vec![
        format!("Written by wavetrain: {}", section.title),
        format!("Samples: {}; unit: {unit}", section.quantity.name()),
        "Offsets: metres in bytes 37-40, and with their fractions from bytes 71-88".into(),
        "Start time: bytes 109-110, in ms, with the scalar in bytes 215-216".into(),
    ];
    if let Some(component) = section.component {
        lines.push(format!("Component: {}", component.letter()));
    }
    let letters = section.letters().into_iter().chain(section.component.map(Component::letter));
    if letters.filter_map(Component::from_letter).any(Component::is_geographic) {
        lines.push("Components N and E have no trace code, and are named in bytes 233-240".into());
    }
    for (key, note) in &section.notes {
        let letters: Vec<char> = format!("{key}: {note}").chars().collect();
        lines.extend(letters.chunks(CARD_TEXT).map(String::from_iter));
    }
    lines
}
