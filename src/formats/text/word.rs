//! Cuts a heading into words, spelled so that case, accents and typography do not matter.

/// A capital starts a new word only after this many letters: `phaseVelocity` is two words, and
/// `kHz` is one.
const LETTERS_BEFORE_CAPITAL: usize = 3;
const OPENING_BRACKETS: [char; 4] = ['(', '[', '{', '【'];
const CLOSING_BRACKETS: [char; 4] = [')', ']', '}', '】'];
/// Signs that are words by themselves.
const SIGNS: [char; 4] = ['%', '‰', '°', '±'];
/// Unicode's full-width forms of ASCII, which Chinese and Japanese keyboards type.
const FULL_WIDTH: std::ops::RangeInclusive<char> = '！'..='～';
/// Accents that follow their letter.
const COMBINING_MARKS: std::ops::RangeInclusive<char> = '\u{300}'..='\u{36f}';
/// From here on Unicode has the scripts of East Asia, which put no spaces between words.
const FIRST_UNSPACED: char = '\u{2e80}';

/// Each plain letter or sign, and those that count as it.
const PLAIN_FORMS: [(char, &str); 19] = [
    ('a', "àáâãäåą"),
    ('c', "çćč"),
    ('e', "èéêëę"),
    ('g', "ğ"),
    ('i', "ìíîïı"),
    ('n', "ñń"),
    ('o', "òóôõöø"),
    ('p', "ₚ"),
    ('s', "şśšₛ"),
    ('u', "ùúûüµμ"),
    ('е', "ё"),
    ('0', "⁰₀"),
    ('1', "¹₁"),
    ('2', "²₂"),
    ('3', "³₃"),
    ('6', "⁶"),
    ('9', "⁹"),
    ('-', "⁻−–"),
    ('/', "⁄∕"),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    /// In lower case, without accents.
    pub text: String,
    /// The last `/`, `-` or `^` between it and the word before.
    pub link: Option<char>,
    /// Which pair of brackets it stands in, counted from 1.
    pub bracket: Option<usize>,
}

impl Word {
    /// A name that ends in `*` stands for a prefix, and one that also starts so for any part.
    pub fn is(&self, names: &[&str]) -> bool {
        names.iter().any(|&name| match name.strip_suffix('*') {
            None => self.text == name,
            Some(stem) => match stem.strip_prefix('*') {
                Some(part) => self.text.contains(part),
                None => self.text.starts_with(stem),
            },
        })
    }

    /// Whether it is in a script in which it may be several words.
    pub fn is_unspaced(&self) -> bool {
        self.text.starts_with(|letter| letter >= FIRST_UNSPACED)
    }

    pub fn is_number(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit())
    }
}

pub fn words(text: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut link = None;
    let mut brackets = 0;
    let mut bracket = None;
    let mut is_in_word = false;

    for letter in plain(&spaced(text)) {
        let is_letter = letter.is_alphanumeric();
        match words.last_mut() {
            Some(word) if is_in_word && is_letter => word.text.push(letter),
            _ if is_letter || SIGNS.contains(&letter) => {
                words.push(Word { text: letter.into(), link: link.take(), bracket });
            }
            _ if OPENING_BRACKETS.contains(&letter) => {
                brackets += 1;
                bracket = Some(brackets);
            }
            _ if CLOSING_BRACKETS.contains(&letter) => bracket = None,
            _ if matches!(letter, '/' | '-' | '^') => link = Some(letter),
            _ => {}
        }
        is_in_word = is_letter;
    }
    words
}

/// The text with marks between words that only a capital, a change of script or a raised digit
/// divides.
fn spaced(text: &str) -> String {
    let mut spaced = String::new();
    let mut before = ' ';
    for letter in text.chars().map(half_width) {
        let is_hump = letter.is_uppercase() && before.is_lowercase() && ends_in_word(&spaced);
        let changes_script = (letter >= FIRST_UNSPACED) != (before >= FIRST_UNSPACED);
        if is_hump || changes_script {
            spaced.push(' ');
        } else if before.is_ascii_digit() && letter.is_numeric() && !letter.is_ascii_digit() {
            spaced.push('^');
        }
        spaced.push(letter);
        before = letter;
    }
    spaced
}

fn ends_in_word(text: &str) -> bool {
    let last = text.chars().rev().take(LETTERS_BEFORE_CAPITAL);
    last.filter(|letter| letter.is_alphabetic()).count() == LETTERS_BEFORE_CAPITAL
}

fn half_width(letter: char) -> char {
    if !FULL_WIDTH.contains(&letter) {
        return letter;
    }
    char::from(b'!' + (letter as u32 - *FULL_WIDTH.start() as u32) as u8)
}

fn plain(text: &str) -> impl Iterator<Item = char> {
    let lower = text.chars().flat_map(char::to_lowercase);
    lower.filter(|letter| !COMBINING_MARKS.contains(letter)).map(plain_form)
}

fn plain_form(letter: char) -> char {
    if letter.is_ascii() {
        return letter;
    }
    let form = PLAIN_FORMS.iter().find(|(_, others)| others.contains(letter));
    form.map_or(letter, |&(plain, _)| plain)
}
