//! Which curve a heading, a cell or a comment speaks of: its wave, its mode and its kind.

use crate::data::curve::{CurvePoint, VelocityKind, WaveType};
use crate::formats::table::{Names, expanded, in_english};
use crate::formats::text::{Heading, Word};

/// Symbols that say more than one thing.
const SYMBOLS: &[(&str, &str)] = &[
    ("phase velocity", "c cp cph vph vphase"),
    ("group velocity", "u ug cg vg vgr vgroup"),
    ("r velocity", "vr"),
    ("l velocity", "vl"),
    ("r phase velocity", "cr"),
    ("l phase velocity", "cl"),
    ("r group velocity", "ur"),
    ("l group velocity", "ul"),
    ("velocity", "v"),
    ("love", "sh"),
    ("rayleigh", "psv"),
    ("fundamental", "fm"),
    ("higher", "hm"),
];
/// What a number runs on from when it is a mode's: `R0`.
const BEFORE_MODE: Names = &["r", "l", "m", "hm", "mode", "rayleigh", "love"];
/// A number after these is a mode's too, unless it counts repeated measurements: `c1`.
const BEFORE_COUNT: Names = &["c", "u", "v", "vr", "vl", "cr", "cl", "ur", "ul", "f", "t"];
const OF_MODE: Names = &["mode", "higher"];
const ORDINAL_ENDINGS: Names = &["st", "nd", "rd", "th", "er", "ere", "e", "eme", "o", "º", "ª"];
/// These are a unit of time too.
const SECOND: Names = &["second", "secondo", "segundo"];
/// Words that any heading or label may have.
pub const NEUTRAL: Names = &[
    "wave",
    "surface",
    "mode",
    "order",
    "dispersion",
    "curve",
    "data",
    "mean",
    "observed",
    "theoretical",
    "calculated",
    "computed",
    "predicted",
    "synthetic",
    "final",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub wave: Option<WaveType>,
    pub mode: Option<usize>,
    pub kind: Option<VelocityKind>,
}

/// A heading in English, taken apart.
pub struct Labelled {
    pub label: Label,
    /// Whether the words could mean another mode, as `first mode` and `higher mode` can.
    pub is_mode_guessed: bool,
    /// Without the words of the label.
    pub rest: Heading,
}

impl Label {
    /// The label that is all of `text`, such as `R1`, `Love` or `first higher mode`.
    pub fn of(text: &str) -> Option<Self> {
        let Labelled { label, is_mode_guessed, rest } = Labelled::new(&Heading::new(text));
        let is_whole = rest.words().iter().all(|word| word.is(NEUTRAL) || word.is(&["velocity"]));
        (is_whole && !is_mode_guessed && !label.is_empty()).then_some(label)
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// What it does not say is as `other` says.
    pub fn or(self, other: Self) -> Self {
        Self {
            wave: self.wave.or(other.wave),
            mode: self.mode.or(other.mode),
            kind: self.kind.or(other.kind),
        }
    }

    /// Whether all that it says is true of the curve with the label `other`.
    pub fn describes(self, other: Self) -> bool {
        self.or(other).point() == other.point()
    }

    /// A point of this curve. What is not said is the fundamental Rayleigh mode's phase velocity.
    pub fn point(self) -> CurvePoint {
        CurvePoint {
            wave: self.wave.unwrap_or_default(),
            mode: self.mode.unwrap_or_default(),
            kind: self.kind.unwrap_or_default(),
            ..CurvePoint::default()
        }
    }
}

impl From<&CurvePoint> for Label {
    fn from(point: &CurvePoint) -> Self {
        Self { wave: Some(point.wave), mode: Some(point.mode), kind: Some(point.kind) }
    }
}

impl Labelled {
    pub fn new(heading: &Heading) -> Self {
        let (parted, has_count) = with_numbers_apart(heading);
        let mut words = expanded(&in_english(&parted), SYMBOLS).words().to_vec();

        let (mode, is_vague) = take_mode(&mut words);
        let label = Label { wave: take_wave(&mut words), mode, kind: take_kind(&mut words) };
        let is_mode_guessed = is_vague || (has_count && mode != Some(0));
        Self { label, is_mode_guessed, rest: heading.with_words(words) }
    }
}

/// Makes `r mode 0` of `r0`, and tells whether such a number could be a mere count.
fn with_numbers_apart(heading: &Heading) -> (Heading, bool) {
    let mut words = Vec::new();
    let mut has_count = false;
    for word in heading.words() {
        let stem = word.text.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let number = &word.text[stem.len()..];
        if number.is_empty() || !(BEFORE_MODE.contains(&stem) || BEFORE_COUNT.contains(&stem)) {
            words.push(word.clone());
            continue;
        }

        has_count |= BEFORE_COUNT.contains(&stem);
        let parts = [stem, "mode", number].into_iter().filter(|&part| part != "m");
        words.extend(parts.map(|part| Word { text: part.into(), link: None, ..*word }));
    }
    (heading.with_words(words), has_count)
}

/// The wave with this name or initial, in lower case.
pub fn wave_named(name: &str) -> Option<WaveType> {
    let is_initial = matches!(name, "r" | "l");
    let fits = |full: &str| full == name || (is_initial && full.starts_with(name));
    WaveType::NAMES.into_iter().find(|(full, _)| fits(full)).map(|(_, wave)| wave)
}

/// Removes the first wave's name. That of any other stays, as a strange word.
fn take_wave(words: &mut Vec<Word>) -> Option<WaveType> {
    // In French, `de l'onde` speaks of no Love wave.
    words.dedup_by(|word, before| word.text == "l" && before.text == "de");

    let wave = words.iter().find_map(|word| wave_named(&word.text))?;
    words.retain(|word| wave_named(&word.text) != Some(wave));
    Some(wave)
}

fn take_kind(words: &mut Vec<Word>) -> Option<VelocityKind> {
    let kinds = [("group", VelocityKind::Group), ("phase", VelocityKind::Phase)];
    let (name, kind) =
        kinds.into_iter().find(|&(name, _)| words.iter().any(|word| word.text == name))?;
    words.retain(|word| word.text != name);
    Some(kind)
}

/// Removes the words that give a mode's number, and tells whether they could mean another.
fn take_mode(words: &mut Vec<Word>) -> (Option<usize>, bool) {
    let is_higher = words.iter().any(|word| word.text == "higher");
    let numbered = (0..words.len()).find_map(|place| Some((place, number_at(words, place)?)));
    let Some((place, mode)) = numbered else {
        words.retain(|word| word.text != "higher");
        return (is_higher.then_some(1), is_higher);
    };

    // Some call the fundamental the first mode.
    let word = words.remove(place);
    let is_ordinal = !word.is_number() && mode > 0;
    if mode == 0 {
        words.retain(|word| !word.is(&["fundamental", "0"]));
    } else {
        words.retain(|word| word.text != "higher");
    }
    (Some(mode), is_ordinal && !is_higher)
}

/// The mode that the word at `place` numbers.
fn number_at(words: &[Word], place: usize) -> Option<usize> {
    let word = &words[place];
    if word.text == "fundamental" {
        return Some(0);
    }

    let before = words[..place].last();
    let is_beside_mode = before.into_iter().chain(words.get(place + 1)).any(|by| by.is(OF_MODE));
    let follows_wave = before.is_some_and(|before| wave_named(&before.text).is_some());
    if word.is(SECOND) {
        return is_beside_mode.then_some(2);
    }

    let ending = word.text.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let is_number = ending.is_empty() || ORDINAL_ENDINGS.contains(&ending);
    let number = word.text.strip_suffix(ending)?.parse().ok();
    number.filter(|_| is_number && (is_beside_mode || follows_wave))
}
