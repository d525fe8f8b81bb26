//! A scene's TOML, with overrides, and where each key came from.

use crate::base::error::{Error, Result, refuse};
use crate::formats::text::{self, quote};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use toml_edit::{DocumentMut, Item, TableLike, Value};

/// Groups of keys that exclude each other. Overriding a key drops the file's keys of rival groups.
const ALTERNATIVES: &[&[&[&str]]] = &[
    &[&["medium.file"], &["medium.points"], &["medium.layers"]],
    &[
        &["source.force"],
        &["source.moment_tensor"],
        &["source.explosion"],
        &["source.strike", "source.dip", "source.rake", "source.moment"],
    ],
];

#[derive(Clone, Debug)]
pub struct Document {
    toml: DocumentMut,
    /// The file's or the built-in scene's name, for messages.
    pub name: String,
    /// What a `file` key is relative to.
    folder: PathBuf,
    /// The line of each dotted key; `None` for one that was overridden.
    lines: HashMap<String, Option<usize>>,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        let folder = path.parent().unwrap_or(Path::new(""));
        Self::parse(&text::read(path, text::SMALL_FILE)?, &path.display().to_string(), folder)
    }

    pub fn parse(text: &str, name: &str, folder: &Path) -> Result<Self> {
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line_at = |byte: usize| breaks.partition_point(|&at| at < byte) + 1;
        let parsed = toml_edit::Document::parse(text).map_err(|error| {
            let line = line_at(error.span().map_or(0, |span| span.start));
            let source = text.lines().nth(line - 1).unwrap_or_default().trim();
            let cause = error.message().split_whitespace().collect::<Vec<_>>().join(" ");
            let hint = match () {
                () if source.contains(['“', '”', '‘', '’']) => "; use straight quotes",
                () if source
                    .rsplit('=')
                    .next()
                    .is_some_and(|value| value.trim().starts_with('.')) =>
                {
                    "; write 0.5, not .5"
                }
                () if source.contains(',') && !source.contains(['[', '{']) => {
                    "; the decimal mark is a point"
                }
                () => "",
            };
            Error::input(format!(
                "{name}, line {line}: {} is not valid TOML: {cause}{hint}",
                quote(source)
            ))
        })?;
        let mut lines = HashMap::new();
        let mut pending: Vec<(String, &dyn TableLike)> = vec![(String::new(), parsed.as_table())];
        while let Some((prefix, table)) = pending.pop() {
            for (key, item) in table.iter() {
                let span = table.key(key).and_then(|key| key.span()).or(item.span());
                let path = join(&prefix, &key.to_lowercase());
                lines.extend(span.map(|span| (path.clone(), Some(line_at(span.start)))));
                pending.extend(item.as_table_like().map(|inner| (path, inner)));
            }
        }
        Ok(Self { toml: parsed.into_mut(), name: name.into(), folder: folder.into(), lines })
    }

    /// Sets a key from text. A value that is not TOML is a string, and an empty one removes the key.
    pub fn set_text(&mut self, key: &str, value: &str) -> Result<()> {
        let value = value.trim();
        let number = || value.parse::<f64>().map(Value::from);
        let parsed = value.parse().or_else(|_| number()).unwrap_or_else(|_| Value::from(value));
        self.set(key, (!value.is_empty()).then_some(parsed))
    }

    /// Sets or removes a dotted key.
    pub fn set(&mut self, key: &str, value: Option<Value>) -> Result<()> {
        let key = key.trim().to_lowercase();
        if key.split('.').count() > 3 {
            refuse!("cannot set {}: no key of a scene is nested so deep", quote(&key));
        }
        if value.is_some() {
            let has_key = |group: &&&[&str]| group.contains(&key.as_str());
            let contests =
                ALTERNATIVES.iter().filter(|groups| groups.iter().any(|group| has_key(&group)));
            for rival in contests
                .flat_map(|groups| groups.iter())
                .filter(|group| !has_key(group))
                .flat_map(|group| group.iter())
            {
                if !self.is_overridden(rival) {
                    self.set(rival, None)?;
                }
            }
        }
        let (parents, leaf) = key.rsplit_once('.').unwrap_or(("", &key));
        let mut table: &mut dyn TableLike = self.toml.as_table_mut();
        for part in parents.split('.').filter(|_| !parents.is_empty()) {
            let part = spelling(table, part);
            if value.is_none() && !table.contains_key(&part) {
                return Ok(());
            }
            match table.entry(&part).or_insert(toml_edit::table()).as_table_like_mut() {
                Some(inner) => table = inner,
                None => {
                    refuse!("cannot set {key}: {part} is not a table; set {parents} as a whole")
                }
            }
        }
        let leaf = spelling(table, leaf);
        match (value, table.get_mut(&leaf)) {
            (None, _) => drop(table.remove(&leaf)),
            (Some(mut value), Some(Item::Value(old))) => {
                // Keeps the comment after the value.
                *value.decor_mut() = old.decor().clone();
                *old = value;
            }
            (Some(value), _) => drop(table.insert(&leaf, Item::Value(value))),
        }
        self.lines.retain(|path, _| !path.starts_with(&format!("{key}.")));
        self.lines.insert(key, None);
        Ok(())
    }

    /// The value of a dotted key.
    #[cfg(feature = "viewer")]
    pub fn get(&self, key: &str) -> Option<&Value> {
        let root = self.toml.as_item();
        key.split('.')
            .try_fold(root, |item, part| item.get(spelling(item.as_table_like()?, part)))?
            .as_value()
    }

    /// The scene as text that means the same from any folder.
    #[cfg(feature = "viewer")]
    pub fn to_portable_text(&self) -> Result<String> {
        let mut copy = self.clone();
        for key in ["medium.file", "source.file"] {
            if let Some(file) = self.get(key).and_then(Value::as_str) {
                let path = crate::formats::staged::resolve(&self.path_of(key, file));
                copy.set(key, Some(path.to_string_lossy().as_ref().into()))?;
            }
        }
        Ok(copy.toml.to_string())
    }

    pub fn root(&self) -> &dyn TableLike {
        self.toml.as_table()
    }

    /// The line of a dotted key or of the nearest table round it; `Some(None)` if overridden.
    fn origin(&self, key: &str) -> Option<Option<usize>> {
        self.lines.get(key).copied().or_else(|| self.origin(key.rsplit_once('.')?.0))
    }

    pub fn is_overridden(&self, key: &str) -> bool {
        self.origin(key) == Some(None)
    }

    /// Puts the file, line and key before an error's message.
    pub fn locate(&self, key: &str, error: Error) -> Error {
        let shown: String = key.chars().take(60).flat_map(char::escape_debug).collect();
        match self.origin(key) {
            Some(Some(line)) => error.at(format_args!("{}, line {line}: {shown}", self.name)),
            Some(None) => error.at(format_args!("{}, as set: {shown}", self.name)),
            None => error.at(format_args!("{}: {shown}", self.name)),
        }
    }

    /// The path that a `file` key means. One from the command line is relative to the shell's
    /// folder, unless it is found only beside the scene.
    pub fn path_of(&self, key: &str, file: &str) -> PathBuf {
        let from_shell = self.is_overridden(key) && Path::new(file).exists();
        if from_shell { file.into() } else { self.folder.join(file) }
    }
}

pub fn join(prefix: &str, key: &str) -> String {
    if prefix.is_empty() { key.into() } else { format!("{prefix}.{key}") }
}

/// How `table` spells a key that is given in lower case.
pub fn spelling(table: &dyn TableLike, key: &str) -> String {
    table
        .iter()
        .map(|entry| entry.0)
        .find(|name| name.eq_ignore_ascii_case(key))
        .unwrap_or(key)
        .into()
}
