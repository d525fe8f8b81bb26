//! Units, of one word or of several, as in `km`, `m/s`, `kg_m3` and `10^3 kg m-3`.

use super::unit_names::{self as names, UnitNames};
use super::word::{Word, words};
use std::ops::Range;

/// What may stand for the stroke of a quotient.
const PER: &[&str] = &["per", "pro", "par", "por", "p"];
/// The power of a length that is a volume.
const CUBE: i32 = 3;

/// What a column measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dimension {
    Length,
    Time,
    Frequency,
    Velocity,
    Slowness,
    /// A unit weight is one too.
    Density,
    /// A pure number, which may be given in percent.
    Ratio,
}

/// A unit among the words of a heading.
pub struct Found {
    /// In SI.
    pub size: f64,
    pub place: Range<usize>,
}

impl Dimension {
    const ALL: [Self; 7] = [
        Self::Length,
        Self::Time,
        Self::Frequency,
        Self::Velocity,
        Self::Slowness,
        Self::Density,
        Self::Ratio,
    ];

    /// Whether `text` is a unit of anything, and no more.
    pub(super) fn is_unit(text: &str) -> bool {
        Self::ALL.into_iter().any(|dimension| dimension.size_of(text).is_some())
    }

    /// Whether its numbers mean nothing without a unit.
    pub fn needs_unit(self) -> bool {
        self != Self::Ratio
    }

    /// The longest unit of anything after the first word. A lone `s` is more often a shear wave's.
    pub(super) fn find_any(words: &[Word]) -> Option<Found> {
        let is_shear = |word: &Word| word.text == "s" && word.bracket.is_none();
        let units = Self::ALL.into_iter().filter_map(|dimension| dimension.find(words, 1));
        let plain = units.filter(|unit| !words[unit.place.clone()].iter().all(is_shear));
        plain.max_by_key(|unit| unit.place.len())
    }

    /// The size in SI of the unit that is the whole of `text`, such as `km` or `ft/s`.
    pub fn size_of(self, text: &str) -> Option<f64> {
        let words = words(text);
        let (size, length) = self.at_start(&words)?;
        (length == words.len()).then_some(size)
    }

    /// For a message: what it is called, and its commonest units.
    pub(super) fn name_and_units(self) -> (&'static str, &'static str) {
        match self {
            Self::Length => ("length", "m, km, cm, mm, µm, ft, in, yd or mi"),
            Self::Time => ("time", "s, ms, µs, ns, ps, min or h"),
            Self::Frequency => ("frequency", "Hz, kHz, MHz, mHz or rad/s"),
            Self::Velocity => ("velocity", "m/s, km/s, ft/s or another length over a time"),
            Self::Slowness => ("slowness", "s/m, s/km, µs/ft or another time over a length"),
            Self::Density => ("density", "kg/m3, g/cm3, t/m3, lb/ft3 or kN/m3"),
            Self::Ratio => ("a ratio", "% or none"),
        }
    }

    /// The unit of the most words from `first` on, and of those the last.
    pub(super) fn find(self, words: &[Word], first: usize) -> Option<Found> {
        let at = |start: usize| {
            let (size, length) = self.at_start(&words[start..])?;
            Some(Found { size, place: start..start + length })
        };
        let rank = |found: &Found| (words[found.place.start].bracket.is_some(), found.place.len());
        (first..words.len()).filter_map(at).max_by_key(rank)
    }

    /// The size of the unit that the words start with, and how many of them it takes.
    fn at_start(self, words: &[Word]) -> Option<(f64, usize)> {
        if let [ten, power, unit @ ..] = words
            && ten.text == "10"
            && matches!(power.link, Some('^' | '-'))
            && let Ok(exponent) = power.text.parse::<i8>()
        {
            let sign = if power.link == Some('-') { -1 } else { 1 };
            let (size, length) = self.unscaled(unit)?;
            return Some((size * 10f64.powi(sign * i32::from(exponent)), length + 2));
        }
        self.unscaled(words)
    }

    fn unscaled(self, words: &[Word]) -> Option<(f64, usize)> {
        let of = |names| move |words: &[Word]| single(words, names);
        match self {
            // Before another word, `in` is no inch: `depth in fathoms`.
            Self::Length if words.first()?.text == "in" => last(words, names::LENGTHS),
            Self::Length => single(words, names::LENGTHS),
            Self::Time => single(words, names::TIMES),
            Self::Frequency => quotient(words, names::TURNS, of(names::TIMES))
                .or_else(|| single(words, names::FREQUENCIES))
                .or_else(|| inverse(words, names::TIMES)),
            Self::Velocity => quotient(words, names::LENGTHS, of(names::TIMES))
                .or_else(|| with_power(words, names::VELOCITIES, "1"))
                .or_else(|| last(words, names::LENGTHS)),
            Self::Slowness => quotient(words, names::TIMES, of(names::LENGTHS))
                .or_else(|| with_power(words, names::SLOWNESSES, "1")),
            Self::Density => quotient(words, names::MASSES, volume)
                .or_else(|| with_power(words, names::DENSITIES, "3"))
                .or_else(|| last(words, names::SHORT_DENSITIES)),
            Self::Ratio => single(words, names::RATIOS),
        }
    }
}

fn single(words: &[Word], names: &UnitNames) -> Option<(f64, usize)> {
    let word = words.first()?;
    names.iter().find(|(names, _)| word.is(names)).map(|&(_, size)| (size, 1))
}

/// A unit of one word that nothing follows, or nothing in its brackets.
fn last(words: &[Word], names: &UnitNames) -> Option<(f64, usize)> {
    let ends_bracket = |next: &Word| words[0].bracket.is_some() && next.bracket != words[0].bracket;
    single(words, names).filter(|_| words.get(1).is_none_or(ends_bracket))
}

/// A unit of one word, which the `power` of its last part may follow: `ms-1`.
fn with_power(words: &[Word], names: &UnitNames, power: &str) -> Option<(f64, usize)> {
    let (size, length) = single(words, names)?;
    Some((size, length + usize::from(has_power(words, length, power))))
}

fn has_power(words: &[Word], place: usize, power: &str) -> bool {
    words.get(place).is_some_and(|word| word.text == power && word.link == Some('-'))
}

/// As in `s-1`.
fn inverse(words: &[Word], names: &UnitNames) -> Option<(f64, usize)> {
    let (size, length) = single(words, names)?;
    has_power(words, length, "1").then_some((size.recip(), length + 1))
}

fn volume(words: &[Word]) -> Option<(f64, usize)> {
    let cubed = || {
        let (side, length) = single(words, names::LENGTHS)?;
        (words.get(length)?.text == "3").then_some((side.powi(CUBE), length + 1))
    };
    single(words, names::VOLUMES).or_else(cubed)
}

/// As in `m/s`, `m_s`, `m per s` and `m s-1`.
fn quotient(
    words: &[Word],
    above: &UnitNames,
    below: impl Fn(&[Word]) -> Option<(f64, usize)>,
) -> Option<(f64, usize)> {
    let (numerator, mut length) = single(words, above)?;
    length += usize::from(words.get(length)?.is(PER));
    if words.get(length)?.bracket != words[0].bracket {
        return None;
    }

    let (denominator, more) = below(&words[length..])?;
    length += more;
    length += usize::from(has_power(words, length, "1"));
    Some((numerator / denominator, length))
}
