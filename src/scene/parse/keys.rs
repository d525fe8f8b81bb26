//! Typed, checked access to one table of a scene.
//!
//! Every reader here fails with an error that gives the file, the line and the key.

use super::document::{Document, MOST_SHOWN, join, on_one_line, spelling};
use crate::base::digits::brief;
use crate::base::error::{Error, Result};
use crate::base::units::Units;
use crate::formats::text::quote;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use toml_edit::{Item, TableLike, Value};

/// The limit on the size of any quantity. Products of a few of them stay far inside f64.
pub const GREATEST: f64 = 1e12;
const POSITIVE: RangeInclusive<f64> = 1e-12..=GREATEST;
/// The range of a time, s: some thirty years each way.
const TIMES: RangeInclusive<f64> = -1e9..=1e9;
/// The least quality factor: far below any material's, and one over it is still a modest number.
const LEAST_Q: f64 = 1e-3;
/// Only this many letters of an unknown word are compared with names, which bounds the work.
const MOST_COMPARED: usize = 64;

/// A table of a scene. One that is absent has no keys.
#[derive(Clone)]
pub struct Keys<'a> {
    document: &'a Document,
    /// The table's own dotted key.
    prefix: String,
    table: Option<&'a dyn TableLike>,
}

/// A key, present or not, that knows where it is.
#[derive(Clone)]
pub struct Key<'a> {
    document: &'a Document,
    path: String,
    item: Option<&'a Item>,
}

/// The name in `names` that is most like `word`.
pub fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> &'a str {
    let word: String = word.to_lowercase().chars().take(MOST_COMPARED).collect();
    // The first measure favours a common beginning, and the second few slips of the fingers.
    let likeness = |name: &str| {
        strsim::jaro_winkler(&word, name) + strsim::normalized_damerau_levenshtein(&word, name)
    };
    names.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

impl<'a> Keys<'a> {
    pub fn root(document: &'a Document) -> Self {
        Self { document, prefix: String::new(), table: Some(document.root()) }
    }

    pub fn get(&self, key: &str) -> Key<'a> {
        let item = self.table.and_then(|table| table.get(&spelling(table, key)));
        Key { document: self.document, path: join(&self.prefix, key), item }
    }

    /// The keys that are present, in lower case.
    fn names(&self) -> impl Iterator<Item = String> {
        let entries = self.table.into_iter().flat_map(|table| table.iter());
        entries.map(|(name, _)| name.to_lowercase())
    }

    /// Refuses any key but these, and one that is there twice in different case.
    pub fn allow(&self, known: &[&str]) -> Result<()> {
        let mut seen = Vec::new();
        for name in self.names() {
            if !known.contains(&name.as_str()) {
                let guess = nearest(&name, known.iter().copied());
                let known = known.join(", ");
                return Err(self.get(&name).fault(format!(
                    "unknown key; did you mean \"{guess}\"? The keys here are {known}"
                )));
            }
            if seen.contains(&name) {
                return Err(self.get(&name).fault("the key is given twice; delete one"));
            }
            seen.push(name);
        }
        Ok(())
    }

    /// Refuses a key that belongs to another choice of `selector`, as `width` does beside a Ricker
    /// wavelet. If that choice was overridden, the file's keys for the old one are let be.
    pub fn allow_own(&self, selector: &str, own: &[&str]) -> Result<()> {
        let is_overridden = |name: &str| self.document.is_overridden(&join(&self.prefix, name));
        for name in self.names() {
            let is_left_over = is_overridden(selector) && !is_overridden(&name);
            if own.contains(&name.as_str()) || is_left_over {
                continue;
            }
            let choice = quote(self.get(selector).text()?);
            let own = own.join(", ");
            return Err(self.get(&name).fault(format!(
                "this key does not go with {selector} = {choice}; delete it. \
                 The keys here are {own}"
            )));
        }
        Ok(())
    }
}

impl<'a> Key<'a> {
    /// An error in this key.
    pub fn fault(&self, message: impl Into<String>) -> Error {
        self.locate(Error::input(message))
    }

    /// Puts the file, line and key before an error's message.
    pub fn locate(&self, error: Error) -> Error {
        self.document.locate(&self.path, error)
    }

    /// With those of its tables, as in `medium.file`.
    pub fn name(&self) -> &str {
        &self.path
    }

    pub fn is_present(&self) -> bool {
        self.item.is_some()
    }

    /// Whether the key was set after the scene's text was read.
    pub fn is_overridden(&self) -> bool {
        self.document.is_overridden(&self.path)
    }

    pub fn is_table(&self) -> bool {
        self.item.is_some_and(Item::is_table_like)
    }

    /// Applies `read` if the key is there.
    pub fn optional<T>(&self, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        if self.is_present() { read(self).map(Some) } else { Ok(None) }
    }

    /// Applies `read` if the key is there, and otherwise gives `default`.
    pub fn or<T>(&self, default: T, read: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        if self.is_present() { read(self) } else { Ok(default) }
    }

    /// What `convert` makes of the value. `expected` completes "must be …".
    pub fn read<T>(
        &self,
        expected: &str,
        convert: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Result<T> {
        let Some(item) = self.item else {
            return Err(self.fault(format!("this key is missing; it must be {expected}")));
        };
        let converted = item.as_value().and_then(convert);
        converted.ok_or_else(|| self.fault(format!("must be {expected}, not {}", show(item))))
    }

    /// The table, or an empty one if the key is absent.
    pub fn table(&self) -> Result<Keys<'a>> {
        if self.is_present() && !self.is_table() {
            return Err(self.fault(format!("must be a table, headed [{}]", self.path)));
        }
        Ok(Keys {
            document: self.document,
            prefix: self.path.clone(),
            table: self.item.and_then(Item::as_table_like),
        })
    }

    pub fn number(&self) -> Result<f64> {
        self.read("a finite number", finite)
    }

    pub fn within(&self, range: RangeInclusive<f64>) -> Result<f64> {
        let least = brief(*range.start());
        let most = brief(*range.end());
        let in_range = |value: &Value| finite(value).filter(|number| range.contains(number));
        self.read(&format!("a number from {least} to {most}"), in_range)
    }

    pub fn positive(&self) -> Result<f64> {
        // A wrong sign gets a plainer message than a wrong size.
        let above_zero = |value: &Value| finite(value).filter(|&number| number > 0.0);
        self.read("a positive, finite number", above_zero)?;
        self.within(POSITIVE)
    }

    /// A time of either sign, s.
    pub fn time(&self) -> Result<f64> {
        self.within(TIMES)
    }

    /// A velocity that is given in `units`, in m/s.
    pub fn velocity(&self, units: Units) -> Result<f64> {
        units.checked_velocity(self.number()?).map_err(|error| self.locate(error))
    }

    /// One over a quality factor; zero if the key is absent or infinite.
    pub fn inverse_q(&self) -> Result<f64> {
        let expected = format!("positive (at least {LEAST_Q}), or left out for no attenuation");
        let inverse = |value: &Value| number(value).filter(|&q| q >= LEAST_Q).map(f64::recip);
        self.or(0.0, |key| key.read(&expected, inverse))
    }

    pub fn count(&self, range: RangeInclusive<usize>) -> Result<usize> {
        let expected = format!("a whole number from {} to {}", range.start(), range.end());
        self.read(&expected, |value| whole(value).filter(|count| range.contains(count)))
    }

    pub fn text(&self) -> Result<&'a str> {
        self.read("text in quotes", Value::as_str)
    }

    /// Names with commas between, from such text or from a list.
    pub fn names(&self) -> Result<String> {
        self.read("names in quotes, as \"period,velocity\"", |value| match value.as_array() {
            Some(list) => {
                Some(list.iter().map(Value::as_str).collect::<Option<Vec<_>>>()?.join(","))
            }
            None => value.as_str().map(String::from),
        })
    }

    pub fn path(&self) -> Result<PathBuf> {
        Ok(self.document.path_of(&self.path, self.text()?))
    }

    /// The choice that the key names, in any case.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let names: Vec<String> = choices.iter().map(|(name, _)| quote(name)).collect();
        self.read(&format!("one of {}", names.join(", ")), |value| {
            let word = value.as_str()?.trim();
            let (_, choice) = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word))?;
            Some(*choice)
        })
    }

    /// A list of exactly N finite numbers. `form` shows it, as in "[low, high]".
    pub fn numbers<const N: usize>(&self, form: &str) -> Result<[f64; N]> {
        self.read(&format!("finite numbers, as {form}"), |value| list(value)?.try_into().ok())
    }

    /// A list of rows of finite numbers, each of one of these lengths.
    pub fn rows(&self, form: &str, lengths: &[usize]) -> Result<Vec<Vec<f64>>> {
        let values = self.read(&format!("a list of rows, as [{form}, …]"), |value| {
            value.as_array().filter(|rows| !rows.is_empty())
        })?;

        let mut rows = Vec::new();
        for (number, value) in (1usize..).zip(values) {
            let Some(row) = list(value).filter(|row| lengths.contains(&row.len())) else {
                return Err(self.fault(format!("row {number} must be finite numbers, as {form}")));
            };
            rows.push(row);
        }
        Ok(rows)
    }
}

/// An item as a message repeats it: on one line, without its comment, and cut short.
fn show(item: &Item) -> String {
    let Some(value) = item.as_value() else { return "a table".into() };
    let bare = value.clone().decorated("", "").to_string();
    on_one_line(&bare).chars().take(MOST_SHOWN).collect()
}

fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|integer| integer as f64))
}

fn finite(value: &Value) -> Option<f64> {
    number(value).filter(|number| number.is_finite())
}

/// A whole number from zero up, even if it is written as 1e6.
pub fn whole(value: &Value) -> Option<usize> {
    let number = finite(value)?;
    (number.fract() == 0.0 && number >= 0.0).then_some(number as usize)
}

/// A list of finite numbers.
pub fn list(value: &Value) -> Option<Vec<f64>> {
    value.as_array()?.iter().map(finite).collect()
}
