//! What a column's heading says: its words, and its unit.

use super::quote::quote;
use super::unit::{Dimension, Found};
use super::unit_names::is_some_unit;
use super::word::{Word, words};
use crate::base::error::{Error, Result};

/// Words that change neither what a column holds nor its unit.
const FILLERS: &[&str] = &["the", "unit", "units", "value", "values"];
/// Nor do these, after another word. At the start, `d` and `du` are differences.
const JOINTS: &[&str] = &[
    "in", "of", "to", "de", "del", "della", "delle", "di", "da", "das", "do", "du", "des", "der",
    "d", "la", "en", "em", "в",
];
/// Mega over milli.
const MEGA_PER_MILLI: f64 = 1e9;

/// A heading such as `Phase velocity [km/s]`, `phase_velocity_km_s` or `VS(KM/S)`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    /// As the file has it.
    pub text: String,
    words: Vec<Word>,
}

/// What a heading says besides its names.
pub struct Reading {
    /// The size of its unit in SI, or nothing if it states none. An error if the unit is unknown.
    pub unit: Result<Option<f64>>,
    /// Its words that are no part of a known unit.
    pub rest: Vec<Word>,
    /// Those of them that are no names either.
    pub strange: Vec<Word>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        Self { text: text.trim().into(), words: words(text) }
    }

    /// A name, with the field under it in a row of units.
    pub(super) fn over_unit(name: &str, unit: &str) -> Self {
        let text = format!("{name} {unit}").trim().into();
        Self { text, words: words(&format!("{name} ({unit})")) }
    }

    pub fn words(&self) -> &[Word] {
        &self.words
    }

    /// The same text, understood as these words.
    pub fn with_words(&self, words: Vec<Word>) -> Self {
        Self { text: self.text.clone(), words }
    }

    /// The same text, understood as `name`. It keeps its unit, unless the name has one.
    pub fn renamed(&self, name: &Self) -> Self {
        let text = if self.text.is_empty() { &name.text } else { &self.text };
        let mut words = name.words.clone();
        if !name.states_unit() {
            let unit = Dimension::find_any(&self.words).map_or(0..0, |unit| unit.place);
            let is_of_unit = |&(place, word): &(usize, &Word)| {
                unit.contains(&place) || word.bracket.is_some() || is_some_unit(word)
            };
            let kept = self.words.iter().enumerate().filter(is_of_unit);
            words.extend(kept.map(|(_, word)| word.clone()));
        }
        Self { text: text.clone(), words }
    }

    /// Whether a known unit of anything follows its first word.
    pub fn states_unit(&self) -> bool {
        Dimension::find_any(&self.words).is_some()
    }

    /// Whether it is only a unit, as in a row of units. One letter, such as `h`, is a name too.
    pub fn is_unit(&self) -> bool {
        self.text.len() > 1 && Dimension::is_unit(&self.text)
    }

    /// Whether its first words are all those of `other`.
    pub fn starts_as(&self, other: &Self) -> bool {
        self.words.starts_with(&other.words)
    }

    /// Whether any word is one of `names`, which are in lower case and without accents.
    /// `freq*` stands for a prefix, and `*speed*` for any part of a word.
    pub fn has(&self, names: &[&str]) -> bool {
        self.words.iter().any(|word| word.is(names))
    }

    /// Whether the first word is one of `names`.
    pub fn starts(&self, names: &[&str]) -> bool {
        self.words.first().is_some_and(|word| word.is(names))
    }

    /// The size in SI of the heading's unit, or nothing if it states none.
    ///
    /// `names` are the words that such a heading may have besides its unit. Where there is no known
    /// unit, any other word is refused as an unknown one.
    pub fn unit(&self, dimension: Dimension, names: &[&str]) -> Result<Option<f64>> {
        match self.read(Some(dimension), |word| word.is(names)) {
            Reading { unit: Ok(None), strange, .. } if !strange.is_empty() => {
                Err(self.unknown_unit(dimension))
            }
            Reading { unit, .. } => unit,
        }
    }

    /// The unit, and the words that are left. A strange word where only a unit would stand is an
    /// unknown unit.
    pub fn read(&self, dimension: Option<Dimension>, is_name: impl Fn(&Word) -> bool) -> Reading {
        // In `h (ft)` and `s_velocity` the first word is the name, though it could be a unit.
        let first = usize::from(self.words.len() > 1 && is_name(&self.words[0]));
        let found = dimension.and_then(|dimension| dimension.find(&self.words, first));

        let size = found.as_ref().map(|unit| self.size(unit));
        let mut reading = Reading { unit: Ok(size), rest: Vec::new(), strange: Vec::new() };
        let mut is_spoiled = false;
        for (place, word) in self.words.iter().enumerate() {
            if found.as_ref().is_some_and(|unit| unit.place.contains(&place)) {
                continue;
            }
            let is_filler = word.is(FILLERS) || (place > 0 && word.is(JOINTS));
            let is_strange = !is_name(word) && !is_filler;
            is_spoiled |= self.spoils_unit(place, is_strange, found.as_ref());
            reading.rest.push(word.clone());
            reading.strange.extend(is_strange.then(|| word.clone()));
        }

        if let Some(dimension) = dimension.filter(|_| is_spoiled) {
            reading.unit = Err(self.unknown_unit(dimension));
        }
        reading
    }

    /// Whether the word at `place`, which is no part of a known unit, must be part of a unit.
    fn spoils_unit(&self, place: usize, is_strange: bool, unit: Option<&Found>) -> bool {
        let word = &self.words[place];
        let is_divisor = word.link == Some('/');
        let Some(Found { place: unit, .. }) = unit else {
            let follows_in = place > 0 && self.words[place - 1].is(&["in", "per"]);
            let is_set_apart = word.bracket.is_some() || is_divisor || follows_in;
            return is_strange && (is_set_apart || is_some_unit(word));
        };

        let shares_bracket =
            word.bracket.is_some() && word.bracket == self.words[unit.start].bracket;
        let is_power = word.is_number() && matches!(word.link, Some('^' | '-'));
        (place == unit.end && (is_divisor || is_power)) || (shares_bracket && is_strange)
    }

    fn size(&self, unit: &Found) -> f64 {
        // Only the case tells millihertz from megahertz.
        let is_milli = self.words[unit.place.end - 1].is(&["mhz"]) && self.text.contains("mHz");
        if is_milli { unit.size / MEGA_PER_MILLI } else { unit.size }
    }

    /// Whether it has `mhz` in a case that shows neither millihertz nor megahertz.
    pub fn has_caseless_megahertz(&self) -> bool {
        self.has(&["mhz"]) && !self.text.contains("mHz") && !self.text.contains("MHz")
    }

    pub fn unknown_unit(&self, dimension: Dimension) -> Error {
        let (name, units) = dimension.name_and_units();
        Error::input(format!(
            "the heading {} has no known unit of {name}; use {units}",
            quote(&self.text)
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Dimension::*;

    const NAMES: &[&str] = &["time", "t", "h", "depth", "f", "v", "s", "vs", "slowness", "rho"];

    #[test]
    fn units_are_read_however_they_are_spelled() {
        let cases = [
            ("time_ns", Time, 1e-9),
            ("Time (µs)", Time, 1e-6),
            ("t/min", Time, 60.0),
            ("time in hours", Time, 3600.0),
            ("time [10^-3 s]", Time, 1e-3),
            ("ms", Time, 1e-3),
            ("Время, мс", Time, 1e-3),
            ("h (in)", Length, 0.0254),
            ("depth in ft", Length, 0.3048),
            ("深度（ｋｍ）", Length, 1e3),
            ("f (mHz)", Frequency, 1e-3),
            ("f (MHz)", Frequency, 1e6),
            ("f [1/s]", Frequency, 1.0),
            ("v_s_km_s", Velocity, 1e3),
            ("vs (m·s⁻¹)", Velocity, 1.0),
            ("vs (mm/µs)", Velocity, 1e3),
            ("slowness (us/ft)", Slowness, 1e-6 / 0.3048),
            ("rho (g/cm³)", Density, 1e3),
            ("rho (10³ kg m^-3)", Density, 1e3),
            ("rho (kN/m3)", Density, 1e3 / 9.80665),
            ("s (%)", Ratio, 0.01),
        ];
        for (text, dimension, size) in cases {
            let unit = Heading::new(text).unit(dimension, NAMES).unwrap().unwrap();
            assert!((unit / size - 1.0).abs() < 1e-12, "{text}: {unit}");
        }
    }

    #[test]
    fn no_unit_differs_from_an_unknown_one() {
        assert_eq!(Heading::new("Time").unit(Time, NAMES).unwrap(), None);
        assert_eq!(Heading::new("h [-]").unit(Length, NAMES).unwrap(), None);
        let unknown = [
            ("time_fortnights", Time),
            ("time (m)", Time),
            ("time (100 ms)", Time),
            ("depth in fathoms", Length),
            ("depth (m/s)", Length),
            ("vs (m/day)", Velocity),
            ("vs (m/s^2)", Velocity),
            ("rho (kg/m2)", Density),
        ];
        for (text, dimension) in unknown {
            assert!(Heading::new(text).unit(dimension, NAMES).is_err(), "{text}");
        }
    }
}
