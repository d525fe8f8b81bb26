//! What a column's heading says: its words, and its unit.

use crate::base::units::FOOT;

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
        let mut spaced = String::new();
        let mut before = ' ';
        for letter in text.chars() {
            // `phaseVelocity` is two words; `kHz` is one.
            if letter.is_uppercase()
                && before.is_lowercase()
                && spaced.chars().rev().take(3).filter(|c| c.is_alphabetic()).count() == 3
            {
                spaced.push(' ');
            }
            spaced.push(match letter {
                '³' => '3',
                'µ' | 'μ' => 'u',
                other => other,
            });
            before = letter;
        }
        let lower = spaced.to_lowercase();
        let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        Self { text: text.trim().into(), words: words.map(String::from).collect() }
    }

    /// Whether any word is one of `names`. A name that ends in `*` stands for a prefix.
    pub fn has(&self, names: &[&str]) -> bool {
        self.words.iter().any(|word| names.iter().any(|name| matches(word, name)))
    }

    /// Whether the first word is one of `names`.
    pub fn starts(&self, names: &[&str]) -> bool {
        self.words.first().is_some_and(|word| names.iter().any(|name| matches(word, name)))
    }

    /// The heading's unit of length in metres, as in `m`, `km/s` or `s/ft`.
    pub fn length_unit(&self) -> Option<f64> {
        let units: [(&[&str], f64); 5] = [
            (&["km", "kms", "kmps", "kilomet*"], 1000.0),
            (&["ft", "feet", "fps"], FOOT),
            (&["cm"], 0.01),
            (&["mm"], 0.001),
            (&["m", "mps", "metre*", "meter*"], 1.0),
        ];
        self.first_unit(&units)
    }

    /// The heading's unit of time in seconds.
    pub fn time_unit(&self) -> f64 {
        let units: [(&[&str], f64); 2] =
            [(&["ms", "msec", "millisec*"], 1e-3), (&["us", "microsec*"], 1e-6)];
        self.first_unit(&units).unwrap_or(1.0)
    }

    /// The heading's unit of frequency in hertz.
    pub fn frequency_unit(&self) -> f64 {
        if self.has(&["mhz"]) {
            return if self.text.contains("mHz") { 1e-3 } else { 1e6 };
        }
        let units: [(&[&str], f64); 2] =
            [(&["khz"], 1e3), (&["rad", "omega"], 1.0 / std::f64::consts::TAU)];
        self.first_unit(&units).unwrap_or(1.0)
    }

    fn first_unit(&self, units: &[(&[&str], f64)]) -> Option<f64> {
        units.iter().find(|(names, _)| self.has(names)).map(|unit| unit.1)
    }
}

fn matches(word: &str, name: &str) -> bool {
    name.strip_suffix('*').map_or(word == name, |prefix| word.starts_with(prefix))
}
