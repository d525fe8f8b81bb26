//! Puts a heading into the English words that the readers know.

use super::glossary::{GLOSSARY, Glossary, STEMS};
use crate::formats::text::{Heading, Word};
use std::collections::HashMap;
use std::sync::LazyLock;

/// The most letters that inflection adds to a stem.
const LONGEST_ENDING: usize = 3;
/// A part of a compound has at least this many letters. Shorter ones turn up in any word.
const SHORTEST_PART: usize = 3;
/// No word of a heading has more letters, and longer ones would be slow to take apart.
const LONGEST_WORD: usize = 60;

/// The English for each form, with and without its ending.
static ENGLISH: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let mut english = HashMap::new();
    for &(meaning, forms) in GLOSSARY {
        for form in forms.split(' ') {
            english.insert(form, meaning);
            english.insert(form.trim_end_matches('*'), meaning);
        }
    }
    english
});

/// Words that the glossary lacks stay as they are.
pub fn in_english(heading: &Heading) -> Heading {
    replaced(heading, translated)
}

/// The heading with each of these `symbols` spelled out.
pub fn expanded(heading: &Heading, symbols: &Glossary) -> Heading {
    replaced(heading, |word| {
        let is_listed = |forms: &str| forms.split(' ').any(|form| form == word.text);
        let symbol = symbols.iter().find(|(_, forms)| is_listed(forms));
        symbol.map(|&(meaning, _)| meaning.into())
    })
}

/// `replacement` gives the words that stand for a word, with spaces between.
fn replaced(heading: &Heading, replacement: impl Fn(&Word) -> Option<String>) -> Heading {
    let mut words = Vec::new();
    for word in heading.words() {
        let text = replacement(word).unwrap_or_else(|| word.text.clone());
        let mut link = word.link;
        for part in text.split_whitespace() {
            words.push(Word { text: part.into(), link: link.take(), bracket: word.bracket });
        }
    }
    heading.with_words(words)
}

fn translated(word: &Word) -> Option<String> {
    let text = word.text.as_str();
    if text.chars().count() > LONGEST_WORD {
        return None;
    }
    if word.is_unspaced() {
        return Some(unspaced(text));
    }
    let whole = ENGLISH.get(text).map(|&english| english.into());
    whole.or_else(|| compound(text)).or_else(|| inflected(text)).or_else(|| run_on(text))
}

/// The English for the longest form that `text` starts with, and what follows that form.
fn first_part(text: &str, shortest: usize) -> Option<(&'static str, &str)> {
    let ends = text.char_indices().map(|(start, letter)| start + letter.len_utf8());
    ends.skip(shortest - 1)
        .filter_map(|end| Some((*ENGLISH.get(&text[..end])?, &text[end..])))
        .last()
}

/// A word that is wholly made of known ones, such as `phasengeschwindigkeit`.
fn compound(mut text: &str) -> Option<String> {
    let mut parts = Vec::new();
    while !text.is_empty() {
        let (english, rest) = first_part(text, SHORTEST_PART)?;
        parts.push(english);

        // German joins some parts with an s.
        let is_joint = rest.len() > 1 && first_part(rest, SHORTEST_PART).is_none();
        text = rest.strip_prefix('s').filter(|_| is_joint).unwrap_or(rest);
    }
    Some(parts.join(" "))
}

fn run_on(text: &str) -> Option<String> {
    let (stem, rest) = STEMS.iter().find_map(|stem| Some((stem, text.strip_prefix(stem)?)))?;
    Some(format!("{} {rest}", ENGLISH.get(stem)?))
}

fn inflected(text: &str) -> Option<String> {
    if !text.chars().all(char::is_alphabetic) {
        return None;
    }
    let mut ends = text.char_indices().rev().take(LONGEST_ENDING);
    ends.find_map(|(end, _)| Some((*ENGLISH.get(&*format!("{}*", &text[..end]))?).into()))
}

/// Chinese or Japanese. The letters between known words stay, as words of their own.
fn unspaced(mut text: &str) -> String {
    let mut words = String::new();
    while let Some(letter) = text.chars().next() {
        if let Some((english, rest)) = first_part(text, 1) {
            words += &format!(" {english} ");
            text = rest;
        } else {
            words.push(letter);
            text = &text[letter.len_utf8()..];
        }
    }
    words
}
