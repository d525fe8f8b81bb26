//! What a column's heading says: its words, and its unit.

use crate::base::units::FOOT;
use std::f64::consts::TAU;

/// A capital starts a new word only after this many letters: `phaseVelocity` is two words, and
/// `kHz` is one.
const LETTERS_BEFORE_CAPITAL: usize = 3;

/// The names of units, each with its size in SI. The first that a heading has is its unit.
type UnitNames = [(&'static [&'static str], f64)];

const LENGTHS: &UnitNames = &[
    (&["km", "kms", "kmps", "kilomet*"], 1000.0),
    (&["ft", "feet", "fps"], FOOT),
    (&["cm"], 0.01),
    (&["mm"], 0.001),
    (&["m", "mps", "metre*", "meter*"], 1.0),
];
const TIMES: &UnitNames = &[(&["ms", "msec", "millisec*"], 1e-3), (&["us", "microsec*"], 1e-6)];
const FREQUENCIES: &UnitNames = &[(&["khz"], 1e3), (&["rad", "omega"], 1.0 / TAU)];

/// A heading such as `Phase velocity [km/s]`, `phase_velocity_km_s` or `VS(KM/S)`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    /// As the file has it.
    pub text: String,
    /// In lower case, cut at everything but letters and digits.
    words: Vec<String>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let lower = spelled_out(text).to_lowercase();
        let pieces = lower.split(|letter: char| !letter.is_alphanumeric());
        let words = pieces.filter(|word| !word.is_empty()).map(String::from).collect();
        Self { text: text.trim().into(), words }
    }

    /// Whether any word is one of `names`. A name that ends in `*` stands for a prefix.
    pub fn has(&self, names: &[&str]) -> bool {
        self.words.iter().any(|word| is_one_of(word, names))
    }

    /// Whether the first word is one of `names`.
    pub fn starts(&self, names: &[&str]) -> bool {
        self.words.first().is_some_and(|word| is_one_of(word, names))
    }

    /// The heading's unit of length in metres, as in `m`, `km/s` or `s/ft`.
    pub fn length_unit(&self) -> Option<f64> {
        self.first_unit(LENGTHS)
    }

    /// The heading's unit of time in seconds.
    pub fn time_unit(&self) -> f64 {
        self.first_unit(TIMES).unwrap_or(1.0)
    }

    /// The heading's unit of frequency in hertz.
    pub fn frequency_unit(&self) -> f64 {
        // Only the case tells millihertz from megahertz.
        if self.has(&["mhz"]) {
            return if self.text.contains("mHz") { 1e-3 } else { 1e6 };
        }
        self.first_unit(FREQUENCIES).unwrap_or(1.0)
    }

    fn first_unit(&self, units: &UnitNames) -> Option<f64> {
        units.iter().find(|(names, _)| self.has(names)).map(|&(_, size)| size)
    }
}

/// The text with spaces between words that only capitals divide, and the signs of units in ASCII.
fn spelled_out(text: &str) -> String {
    let mut spelled = String::new();
    let mut before = ' ';
    for letter in text.chars() {
        if letter.is_uppercase() && before.is_lowercase() && ends_in_word(&spelled) {
            spelled.push(' ');
        }
        spelled.push(match letter {
            '³' => '3',
            'µ' | 'μ' => 'u',
            other => other,
        });
        before = letter;
    }
    spelled
}

fn ends_in_word(text: &str) -> bool {
    let last = text.chars().rev().take(LETTERS_BEFORE_CAPITAL);
    last.filter(|letter| letter.is_alphabetic()).count() == LETTERS_BEFORE_CAPITAL
}

fn is_one_of(word: &str, names: &[&str]) -> bool {
    names.iter().any(|&name| match name.strip_suffix('*') {
        Some(prefix) => word.starts_with(prefix),
        None => word == name,
    })
}
