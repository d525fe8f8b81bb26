//! Finds what a column holds from the words of its heading.

use crate::base::error::Result;
use crate::formats::text::{Dimension, Heading, Reading, Word};

/// A heading of more words than this is prose.
const MOST_WORDS: usize = 24;

/// Words of which any one will do.
pub type Names = &'static [&'static str];

/// One way of heading a column that plays this role.
pub struct Meaning<R> {
    role: R,
    dimension: Option<Dimension>,
    /// The heading has a word from each of these.
    keys: &'static [Names],
    /// It may have these too.
    extras: Names,
    needs_unit: bool,
}

impl<R: Copy> Meaning<R> {
    pub const fn new(role: R, dimension: Dimension, keys: &'static [Names]) -> Self {
        Self { dimension: Some(dimension), ..Self::unitless(role, keys) }
    }

    pub const fn unitless(role: R, keys: &'static [Names]) -> Self {
        Self { role, dimension: None, keys, extras: &[], needs_unit: false }
    }

    pub const fn with(self, extras: Names) -> Self {
        Self { extras, ..self }
    }

    /// For names that could be of anything but for their unit.
    pub const fn with_unit(self) -> Self {
        Self { needs_unit: true, ..self }
    }

    fn fit(&self, index: usize, heading: &Heading, neutral: Names) -> Option<Column<R>> {
        let is_name = |word: &Word| {
            self.keys.iter().chain([&self.extras, &neutral]).any(|names| word.is(names))
        };
        if !self.keys.iter().all(|names| heading.has(names)) {
            return None;
        }

        // The s of m/s is no name.
        let Reading { unit, rest, strange } = heading.read(self.dimension, is_name);
        let is_named = self.keys.iter().all(|names| rest.iter().any(|word| word.is(names)));
        if !is_named || (self.needs_unit && !self.has_full_unit(heading, &unit)) {
            return None;
        }
        Some(Column { index, role: self.role, dimension: self.dimension, unit, strange })
    }

    /// A length passes for the unit of a velocity, and an angle for that of a frequency, only under
    /// its name.
    fn has_full_unit(&self, heading: &Heading, unit: &Result<Option<f64>>) -> bool {
        let unit_words =
            |dimension| heading.words().len() - heading.read(dimension, |_| false).rest.len();
        let is_length = || unit_words(self.dimension) == unit_words(Some(Dimension::Length));
        let is_angle = || heading.has(&["rad"]) && unit_words(self.dimension) == 1;
        matches!(unit, Ok(Some(_))) && !is_length() && !is_angle()
    }
}

/// A column whose heading has a meaning.
#[derive(Clone)]
pub struct Column<R> {
    pub index: usize,
    pub role: R,
    pub dimension: Option<Dimension>,
    /// Its size in SI, if the heading states one. An unknown one is refused only if it is needed.
    pub unit: Result<Option<f64>>,
    /// The words that the meaning does not account for.
    pub strange: Vec<Word>,
}

impl<R: Copy> Column<R> {
    /// The first of the `meanings` that best fit a heading in English. Any heading may have the
    /// `neutral` words.
    pub fn interpret(
        index: usize,
        heading: &Heading,
        meanings: &[Meaning<R>],
        neutral: Names,
    ) -> Option<Self> {
        if heading.words().len() > MOST_WORDS {
            return None;
        }
        let fits = meanings.iter().filter_map(|meaning| meaning.fit(index, heading, neutral));
        fits.min_by_key(Self::doubt)
    }

    /// Whether every word of its heading is understood.
    pub fn is_plain(&self) -> bool {
        self.strange.is_empty() && self.unit.is_ok()
    }

    /// Least for the plainest heading. What is strange in brackets is a unit, and not another name.
    pub fn doubt(&self) -> (usize, bool, usize) {
        let names = self.strange.iter().filter(|word| word.bracket.is_none()).count();
        (names, self.unit.is_err(), self.strange.len())
    }
}

/// The first of the plainest columns in this role.
pub fn best<R: Copy + PartialEq>(columns: &[Column<R>], role: R) -> Option<&Column<R>> {
    columns.iter().filter(|column| column.role == role).min_by_key(|column| column.doubt())
}
