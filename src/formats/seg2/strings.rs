//! The strings of a descriptor: each a keyword and its value.

use crate::formats::binary::{Bytes, text_in};

/// Each string starts with its length, in this many bytes, which the length includes.
const LENGTH_BYTES: usize = 2;

pub struct Strings {
    /// Keywords are in upper case.
    entries: Vec<(String, String)>,
}

impl Strings {
    /// A length of zero ends the list, and so does the end of the block.
    pub fn parse(block: Bytes<'_>) -> Self {
        let mut entries = Vec::new();
        let mut at = 0;
        loop {
            let end = (at + usize::from(block.u16(at))).min(block.bytes.len());
            let Some(string) = block.bytes.get(at + LENGTH_BYTES..end) else { break };
            entries.push(keyword_and_value(string));
            at = end;
        }
        Self { entries }
    }

    /// Empty if the keyword is missing.
    pub fn text(&self, keyword: &str) -> &str {
        self.entries.iter().find(|(own, _)| own == keyword).map_or("", |(_, value)| value)
    }

    /// The numbers that the value starts with. A comma is a decimal mark.
    pub fn numbers(&self, keyword: &str) -> Vec<f64> {
        let words = self.text(keyword).split_whitespace();
        words.map_while(|word| word.replace(',', ".").parse().ok()).collect()
    }

    pub fn number(&self, keyword: &str) -> Option<f64> {
        self.numbers(keyword).first().copied()
    }
}

fn keyword_and_value(string: &[u8]) -> (String, String) {
    let plain_space = |&byte: &u8| if byte.is_ascii_whitespace() { b' ' } else { byte };
    let spaced: Vec<u8> = string.iter().map(plain_space).collect();
    let text = text_in(&spaced);
    let (keyword, value) = text.split_once(' ').unwrap_or((&text, ""));
    (keyword.to_uppercase(), value.trim().into())
}
