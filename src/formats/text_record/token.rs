//! Cuts a trace's heading into words and numbers.

/// A word or a number, with what stands before it.
pub struct Token {
    pub text: String,
    pub number: Option<f64>,
    /// The signs and spaces since the token before.
    pub gap: String,
    pub is_bracketed: bool,
}

impl Token {
    /// Whether it is a number that was written with a `+` or a `-`.
    pub fn is_signed(&self) -> bool {
        self.number.is_some() && self.text.starts_with(['+', '-'])
    }
}

pub fn tokens(heading: &str) -> Vec<Token> {
    let heading = heading.replace(['−', '–'], "-");
    let mut tokens: Vec<Token> = Vec::new();
    let mut gap = String::new();
    let mut is_bracketed = false;

    let mut rest = heading.as_str();
    while let Some(letter) = rest.chars().next() {
        // A hyphen joins `ch-1`, and a point `x.10m`. Only `x` and `t` take a sign so closely.
        let before = tokens.last().filter(|_| gap.is_empty()).map(|token| token.text.as_str());
        let may_be_signed = before.is_none_or(|word| ["x", "t", "X", "T"].contains(&word));
        let may_start_number = match letter {
            '+' | '-' => may_be_signed,
            '.' => before.is_none() && !gap.ends_with('.'),
            _ => true,
        };

        let digits = if may_start_number { number_length(rest) } else { 0 };
        let length = if digits > 0 { digits } else { word_length(rest) };
        if length == 0 {
            is_bracketed = "([{".contains(letter) || (is_bracketed && !")]}".contains(letter));
            gap.push(letter);
            rest = &rest[letter.len_utf8()..];
            continue;
        }

        let text;
        (text, rest) = rest.split_at(length);
        let number = if digits > 0 { text.replace(',', ".").parse().ok() } else { None };
        let gap = std::mem::take(&mut gap);
        tokens.push(Token { text: text.into(), number, gap, is_bracketed });
    }
    tokens
}

/// The bytes of the number that `text` starts with, or 0.
fn number_length(text: &str) -> usize {
    // From a place, past one of `marks` and any sign, to the end of the digits that must follow.
    let past = |start: usize, marks: &[char], signs: &[char]| {
        let marked =
            if marks.is_empty() { &text[start..] } else { text[start..].strip_prefix(marks)? };
        let digits = marked.strip_prefix(signs).unwrap_or(marked);
        let rest = digits.trim_start_matches(|letter: char| letter.is_ascii_digit());
        (rest.len() < digits.len()).then_some(text.len() - rest.len())
    };

    let sign = usize::from(text.starts_with(['+', '-']));
    let mantissa = match past(sign, &[], &[]) {
        Some(whole) => past(whole, &['.', ','], &[]).or(Some(whole)),
        None => past(sign, &['.'], &[]),
    };
    mantissa.map_or(0, |end| past(end, &['e', 'E'], &['+', '-']).unwrap_or(end))
}

/// The bytes of the word that `text` starts with, or 0. A quotient such as `m/s^2` is one word.
fn word_length(text: &str) -> usize {
    let letters = text.find(|letter: char| !letter.is_alphabetic()).unwrap_or(text.len());
    let is_quotient = text[letters..].strip_prefix('/').is_some_and(|rest| rest.starts_with('s'));
    if letters == 0 || !is_quotient {
        return letters;
    }
    text.find(|letter: char| !letter.is_alphanumeric() && !"/^*".contains(letter))
        .unwrap_or(text.len())
}
