//! Typed, checked access to one table of a scene.

use super::document::{Document, join, spelling};
use crate::base::digits::brief;
use crate::base::error::{Error, Result};
use crate::formats::text::quote;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use toml_edit::{Item, TableLike, Value};

/// The range of any positive quantity. Products of a few of them stay far inside f64.
const POSITIVE: RangeInclusive<f64> = 1e-12..=1e12;

#[derive(Clone)]
pub struct Keys<'a> {
    document: &'a Document,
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
    let word: String = word.to_lowercase().chars().take(64).collect();
    let likeness = |name: &&str| {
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

    /// Refuses any key but these, and one that is there twice in different case.
    pub fn allow(&self, known: &[&str]) -> Result<()> {
        let mut seen = Vec::new();
        for (name, _) in self.table.iter().flat_map(|table| table.iter()) {
            let name = name.to_lowercase();
            if !known.contains(&name.as_str()) {
                let guess = nearest(&name, known.iter().copied());
                let message = format!(
                    "unknown key; did you mean \"{guess}\"? The keys here are {}",
                    known.join(", ")
                );
                return Err(self.get(&name).fault(message));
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
        let overridden = |name: &str| self.document.is_overridden(&join(&self.prefix, name));
        let names =
            self.table.iter().flat_map(|table| table.iter()).map(|entry| entry.0.to_lowercase());
        let mut foreign = names.filter(|name| !own.contains(&name.as_str()));
        match foreign.find(|name| overridden(name) || !overridden(selector)) {
            Some(name) => Err(self.get(&name).fault(format!(
                "this key does not go with {selector} = {}; delete it. The keys here are {}",
                quote(self.get(selector).text()?),
                own.join(", ")
            ))),
            None => Ok(()),
        }
    }
}

impl<'a> Key<'a> {
    pub fn fault(&self, message: impl Into<String>) -> Error {
        self.locate(Error::input(message))
    }

    pub fn locate(&self, error: Error) -> Error {
        self.document.locate(&self.path, error)
    }

    pub fn is_present(&self) -> bool {
        self.item.is_some()
    }

    pub fn is_table(&self) -> bool {
        self.item.is_some_and(Item::is_table_like)
    }

    /// Applies `read` if the key is there.
    pub fn optional<T>(&self, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        self.item.map(|_| read(self)).transpose()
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
        item.as_value().and_then(convert).ok_or_else(|| {
            let found = item
                .as_value()
                .map_or("a table".into(), |value| value.clone().decorated("", "").to_string());
            let found: String =
                found.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(60).collect();
            self.fault(format!("must be {expected}, not {found}"))
        })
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
        let expected =
            format!("a number from {} to {}", brief(*range.start()), brief(*range.end()));
        self.read(&expected, |value| finite(value).filter(|number| range.contains(number)))
    }

    pub fn positive(&self) -> Result<f64> {
        self.read("a positive, finite number", |value| {
            finite(value).filter(|number| *number > 0.0)
        })?;
        self.within(POSITIVE)
    }

    /// One over a quality factor; zero if the key is absent or infinite.
    pub fn inverse_q(&self) -> Result<f64> {
        let read = |value: &Value| number(value).filter(|q| *q >= 1e-3).map(f64::recip);
        let expected = "positive (at least 0.001), or left out for no attenuation";
        Ok(self.optional(|key| key.read(expected, read))?.unwrap_or(0.0))
    }

    pub fn count(&self, range: RangeInclusive<usize>) -> Result<usize> {
        let expected = format!("a whole number from {} to {}", range.start(), range.end());
        self.read(&expected, |value| whole(value).filter(|count| range.contains(count)))
    }

    pub fn text(&self) -> Result<&'a str> {
        self.read("text in quotes", Value::as_str)
    }

    pub fn path(&self) -> Result<PathBuf> {
        Ok(self.document.path_of(&self.path, self.text()?))
    }

    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let names: Vec<String> = choices.iter().map(|choice| quote(choice.0)).collect();
        let find =
            |name: &str| choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(name.trim()));
        self.read(&format!("one of {}", names.join(", ")), |value| {
            find(value.as_str()?).map(|choice| choice.1)
        })
    }

    /// A list of exactly N finite numbers. `form` shows it, as in "[low, high]".
    pub fn numbers<const N: usize>(&self, form: &str) -> Result<[f64; N]> {
        self.read(&format!("finite numbers, as {form}"), |value| list(value)?.try_into().ok())
    }

    /// A list of rows of finite numbers, each of one of these lengths.
    pub fn rows(&self, form: &str, lengths: &[usize]) -> Result<Vec<Vec<f64>>> {
        let rows = self.read(&format!("a list of rows, as [{form}, …]"), |value| {
            value.as_array().filter(|rows| !rows.is_empty())
        })?;
        let row = |(index, value): (usize, &Value)| {
            let row = list(value).filter(|row| lengths.contains(&row.len()));
            row.ok_or_else(|| {
                self.fault(format!("row {} must be finite numbers, as {form}", index + 1))
            })
        };
        rows.iter().enumerate().map(row).collect()
    }
}

fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|integer| integer as f64))
}

fn finite(value: &Value) -> Option<f64> {
    number(value).filter(|number| number.is_finite())
}

pub fn whole(value: &Value) -> Option<usize> {
    finite(value)
        .filter(|number| number.fract() == 0.0 && *number >= 0.0)
        .map(|number| number as usize)
}

pub fn list(value: &Value) -> Option<Vec<f64>> {
    value.as_array()?.iter().map(finite).collect()
}
