//! What a trace's heading says of it, as in `x=12.5m z shot=3 t+375s`, `12 m`, `BHN` or `north`.

use super::names::{COMPONENTS, DISTANCE, OPPOSITES, SAMPLE_UNITS, SHOT, TRACE};
use super::token::{Token, tokens};
use crate::base::digits::tidy;
use crate::data::channel::Channel;
use crate::formats::text::{Dimension, Heading};

/// The letters of a SEED channel's code, for the bands, sensors and directions of seismology.
const SEED_LETTERS: [&str; 3] = ["FGDCESHBML", "HLNPX", "ZNERT12"];

#[derive(Default)]
pub struct Label {
    /// m.
    pub offset: Option<f64>,
    /// What to add to the table's times, s.
    pub lag: f64,
    pub shot: Option<i32>,
    pub channel: Option<Channel>,
    /// The samples' own unit, as it is written.
    pub unit: Option<String>,
    /// Whether it gives a distance, but in no known unit.
    pub lacks_unit: bool,
    /// Whether it has words that are not understood.
    pub is_strange: bool,
}

impl Label {
    pub fn of(heading: &Heading) -> Self {
        let mut label = Self::default();
        let mut text = heading.text.clone();
        let mut parts = heading.text.split([' ', '_', '(', ')', '[', ']']);
        if let Some((part, channel)) = parts.find_map(|part| Some((part, named(part)?))) {
            label.channel = Some(channel);
            text = text.replacen(part, "", 1);
        }

        let tokens = tokens(&text);
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let is_first = rest.len() == tokens.len();
            rest = &rest[label.take(rest, is_first)..];
        }
        label
    }

    pub fn is_understood(&self) -> bool {
        !self.is_strange && !self.lacks_unit
    }

    /// Reads what the tokens start with, and says how many of them that took.
    fn take(&mut self, tokens: &[Token], is_first: bool) -> usize {
        let taken = self
            .take_lag(tokens)
            .or_else(|| self.take_shot(tokens))
            .or_else(|| self.take_named_offset(tokens))
            .or_else(|| self.take_number(tokens, is_first))
            .or_else(|| self.take_component(tokens))
            .or_else(|| self.take_unit(&tokens[0], is_first))
            .or_else(|| take_trace_name(tokens));
        self.is_strange |= taken.is_none();
        taken.unwrap_or(1)
    }

    /// `t+375s`.
    fn take_lag(&mut self, tokens: &[Token]) -> Option<usize> {
        let [name, number, unit, ..] = tokens else { return None };
        if !name.text.eq_ignore_ascii_case("t") || !number.is_signed() {
            return None;
        }
        self.lag = number.number? * Dimension::Time.size_of(&unit.text)?;
        Some(3)
    }

    /// `shot=3`.
    fn take_shot(&mut self, tokens: &[Token]) -> Option<usize> {
        let [name, number, ..] = tokens else { return None };
        let shot: i32 = number.text.parse().ok().filter(|_| is(name, SHOT))?;
        self.shot = (shot != 0).then_some(shot);
        Some(2)
    }

    /// `x = 10 m`, `r=10m` or `offset (m) 10`.
    fn take_named_offset(&mut self, tokens: &[Token]) -> Option<usize> {
        let [name, next, rest @ ..] = tokens else { return None };
        let is_radius = name.text == "r" && next.gap.contains('=');
        if !is_radius && !is(name, DISTANCE) {
            return None;
        }

        let (number, unit) = match (next.number, rest.first()) {
            (Some(_), unit) => (next, unit),
            (None, Some(number)) if length_unit(next).is_some() => (number, Some(next)),
            _ => return None,
        };
        // R writes `x=-5m` as `x..5m`, which has lost its sign.
        let distance = number.number.filter(|_| !number.gap.contains(".."))?;
        match unit.and_then(length_unit) {
            Some(metres) => self.set_offset(distance * metres),
            // `X1` numbers a column, as R does.
            None if number.gap.is_empty() && name.text.len() == 1 && unit.is_none() => {}
            None => self.lacks_unit = true,
        }
        Some(2 + usize::from(unit.is_some_and(|unit| length_unit(unit).is_some())))
    }

    /// A distance such as `10 m`, or the trace's number.
    fn take_number(&mut self, tokens: &[Token], is_first: bool) -> Option<usize> {
        let (number, rest) = tokens.split_first()?;
        let value = number.number?;

        // In `z1 m` and `z 1 (m)` the unit is the samples'.
        let is_its_own = |unit: &&Token| {
            is_first || (!number.gap.is_empty() && unit.is_bracketed == number.is_bracketed)
        };
        let unit = rest.first().filter(is_its_own);
        let Some(metres) = unit.and_then(length_unit) else { return Some(1) };

        // After a word that is not understood it may be any length, as in `depth 10 m`.
        if self.is_understood() && !number.gap.contains(['=', '.']) {
            self.set_offset(value * metres);
        } else {
            self.is_strange = true;
        }
        Some(2)
    }

    fn set_offset(&mut self, metres: f64) {
        self.is_strange |= self.offset.is_some();
        self.offset.get_or_insert(tidy(metres));
    }

    /// `z`, `north-south` or `component=1`.
    fn take_component(&mut self, tokens: &[Token]) -> Option<usize> {
        let [word, rest @ ..] = tokens else { return None };
        let next = rest.first();
        if let Some(value) = next.filter(|next| next.gap.contains('=')) {
            let letter: char = value.text.parse().ok().filter(|_| is(word, &["component"]))?;
            self.channel = Some(Channel::with_letter(letter.to_ascii_uppercase()));
            return Some(2);
        }

        let has_opposite = next.is_some_and(|next| is(next, OPPOSITES));
        let is_up_down = has_opposite && is(word, &["u"]);
        let named = COMPONENTS.into_iter().find(|(_, names)| is(word, names));
        let letter = if is_up_down { 'Z' } else { named?.0 };

        // After a word that is not understood, a letter may be anything, as in `force N`.
        let is_doubtful = self.is_strange && word.text.len() == 1;
        if is_doubtful || self.channel.as_ref().is_some_and(|own| own.letter != Some(letter)) {
            return None;
        }
        self.channel.get_or_insert_with(|| Channel::with_letter(letter));
        Some(1 + usize::from(has_opposite))
    }

    fn take_unit(&mut self, word: &Token, is_first: bool) -> Option<usize> {
        let is_unit =
            word.text.contains('/') || is(word, SAMPLE_UNITS) || length_unit(word).is_some();
        let is_name = is(word, TRACE) && (is_first || word.text == "in");
        if !is_unit || is_name {
            return None;
        }
        self.unit = Some(word.text.clone());
        Some(1)
    }
}

/// `ch1`, `Channel A` or `amplitude`. A number is the trace's unless a length's unit clings to it.
fn take_trace_name(tokens: &[Token]) -> Option<usize> {
    let [name, rest @ ..] = tokens else { return None };
    if !is(name, TRACE) && !is(name, &["x"]) {
        return None;
    }

    let is_numbered = match rest {
        _ if is(name, &["at"]) => false,
        [_, unit, ..] if unit.gap.is_empty() && length_unit(unit).is_some() => false,
        [next, ..] if next.number.is_some() => true,
        [next, ..] => is(name, &["channel"]) && is(next, &["a", "b", "c", "d"]),
        [] => false,
    };
    Some(1 + usize::from(is_numbered))
}

fn is(token: &Token, names: &[&str]) -> bool {
    token.number.is_none() && Heading::new(&token.text).starts(names)
}

/// In metres.
fn length_unit(token: &Token) -> Option<f64> {
    Dimension::Length.size_of(&token.text)
}

/// The channel that `BHN` or `XX.STA.00.BHN` names.
fn named(text: &str) -> Option<Channel> {
    let parts: Vec<&str> = text.split('.').collect();
    let (network, station, location, code) = match parts[..] {
        [code] => ("", "", "", code),
        [station, code] if station.starts_with(char::is_uppercase) => ("", station, "", code),
        [network, station, code] => (network, station, "", code),
        [network, station, location, code] => (network, station, location, code),
        _ => return None,
    };

    // `CH1` is the first channel of an oscilloscope.
    let code = code.to_ascii_uppercase();
    let is_numbered = parts.len() == 1 && ["CH1", "CH2"].contains(&code.as_str());
    let is_code = code.len() == SEED_LETTERS.len()
        && code.chars().zip(SEED_LETTERS).all(|(letter, known)| known.contains(letter));
    let codes = [network.into(), station.into(), location.into(), code];
    (is_code && !is_numbered).then(|| Channel::with_codes(codes))
}
