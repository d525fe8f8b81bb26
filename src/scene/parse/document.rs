//! A scene's TOML, with overrides, and where each key came from.

use crate::base::error::{Error, Result, refuse};
use crate::base::name;
use crate::formats::intake;
#[cfg(feature = "viewer")]
use crate::formats::staged;
use crate::formats::text::{self, quote};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use toml_edit::{DocumentMut, Item, TableLike, TomlError, Value};

/// The most characters of a key or a value that a message repeats.
pub const MOST_SHOWN: usize = 60;
/// The parts of the longest dotted key, such as `receivers.distances.first`.
const MOST_KEY_PARTS: usize = 3;
/// The parser holds about 400 bytes for each value of a scene, and 100 for each line.
const MOST_VALUES: usize = 4_000_000;
const MOST_LINES: usize = 8_000_000;

/// Keys of one table that go together.
type Group = &'static [&'static str];

/// The keys in `[source]` of each kind of mechanism.
pub const MECHANISM_KEYS: [Group; 4] = [
    &["force"],
    &["strike", "dip", "rake", "moment", "magnitude"],
    &["moment_tensor"],
    &["explosion"],
];
/// The keys in `[source]` of all the kinds of wavelet.
pub const WAVELET_KEYS: Group = &["frequency", "width", "file", "columns", "duration", "dt"];
/// The others there that an event stands for, besides those of a mechanism.
const EVENT_KEYS: Group = &["wavelet", "delay", "depth"];
/// Tables, with their groups of keys that exclude each other. Overriding a key drops the file's
/// keys of rival groups.
const ALTERNATIVES: [(&str, &[Group]); 4] = [
    ("medium", &[&["file"], &["points"], &["layers"]]),
    ("source", &MECHANISM_KEYS),
    ("source", &[&["moment"], &["magnitude"]]),
    ("receivers", &[&["distances"], &["stations"]]),
];

/// Where a key's value came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    /// This line of the text, from 1.
    Line(usize),
    Override,
}

/// A scene's text as TOML, not yet checked. Its keys match in any case.
#[derive(Clone, Debug)]
pub struct Document {
    toml: DocumentMut,
    /// The file's or the built-in scene's name, for messages.
    pub name: String,
    /// What a `file` key is relative to.
    folder: PathBuf,
    /// By dotted key, in lower case.
    origins: HashMap<String, Origin>,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        let text = text::read(path, text::SMALL_FILE)?;
        Self::parse(&text, &name::shown(path), intake::folder_of(path))
    }

    pub fn parse(text: &str, name: &str, folder: &Path) -> Result<Self> {
        check_size(text).map_err(|error| error.at(name))?;
        let parsed =
            toml_edit::Document::parse(text).map_err(|cause| syntax_error(text, name, cause))?;
        let origins = origins(parsed.as_table(), &LineBreaks::of(text));
        Ok(Self { toml: parsed.into_mut(), name: name.into(), folder: folder.into(), origins })
    }

    /// Sets a key from text. Text that is not TOML is a string, and none at all removes the key.
    pub fn set_text(&mut self, key: &str, text: &str) -> Result<()> {
        let text = text.trim();
        let value = if text.is_empty() {
            None
        } else if let Ok(value) = text.parse::<Value>() {
            Some(value)
        } else if let Ok(number) = text.parse::<f64>() {
            // Such as .5, which TOML does not allow.
            Some(number.into())
        } else {
            Some(text.into())
        };
        self.set(key, value)
    }

    /// Sets or removes a dotted key.
    pub fn set(&mut self, key: &str, value: Option<Value>) -> Result<()> {
        let key = key.trim().to_lowercase();
        if key.split('.').count() > MOST_KEY_PARTS {
            refuse!("cannot set {}: no key of a scene is nested so deep", quote(&key));
        }
        if value.is_some() {
            self.remove_rivals(&key)?;
        }

        let (parents, leaf) = key.rsplit_once('.').unwrap_or(("", &key));
        let mut table: &mut dyn TableLike = self.toml.as_table_mut();
        if !parents.is_empty() {
            for part in parents.split('.') {
                let part = spelling(table, part);
                if value.is_none() && !table.contains_key(&part) {
                    return Ok(());
                }
                let item = table.entry(&part).or_insert(toml_edit::table());
                let Some(inner) = item.as_table_like_mut() else {
                    refuse!("cannot set {key}: {part} is not a table; set {parents} as a whole");
                };
                table = inner;
            }
        }
        set_leaf(table, leaf, value);

        let inside = format!("{key}.");
        self.origins.retain(|path, _| !path.starts_with(&inside));
        self.origins.insert(key, Origin::Override);
        Ok(())
    }

    /// Removes the file's keys that `key` excludes. Those that were overridden stay, to be refused.
    fn remove_rivals(&mut self, key: &str) -> Result<()> {
        for (table, groups) in ALTERNATIVES {
            let has_key = |group: &&Group| group.iter().any(|name| join(table, name) == key);
            let Some(own) = groups.iter().find(has_key) else { continue };
            self.remove_unset(
                table,
                groups.concat().into_iter().filter(|name| !own.contains(name)),
            )?;
        }

        // Beside an event those keys would override it, which only a scene that had one meant.
        if key == "source.event" && self.get(key).is_none() {
            let groups = MECHANISM_KEYS.into_iter().chain([WAVELET_KEYS, EVENT_KEYS]);
            self.remove_unset("source", groups.flatten().copied())?;
        }
        Ok(())
    }

    /// Removes those of a table's keys that were not overridden.
    fn remove_unset<'a>(
        &mut self,
        table: &str,
        names: impl Iterator<Item = &'a str>,
    ) -> Result<()> {
        for key in names.map(|name| join(table, name)) {
            if !self.is_overridden(&key) {
                self.set(&key, None)?;
            }
        }
        Ok(())
    }

    /// The value of a dotted key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        let mut item = self.toml.as_item();
        for part in key.split('.') {
            item = item.get(spelling(item.as_table_like()?, part))?;
        }
        item.as_value()
    }

    /// The scene as text that means the same from any folder.
    #[cfg(feature = "viewer")]
    pub fn to_portable_text(&self) -> Result<String> {
        let mut copy = self.clone();
        for key in ["medium.file", "source.file", "source.event", "receivers.stations"] {
            if let Some(file) = self.get(key).and_then(Value::as_str) {
                let path = staged::resolve(&self.path_of(key, file));
                copy.set(key, Some(path.to_string_lossy().as_ref().into()))?;
            }
        }
        Ok(copy.toml.to_string())
    }

    pub fn root(&self) -> &dyn TableLike {
        self.toml.as_table()
    }

    /// The origin of a dotted key, or else of the nearest table round it.
    fn origin(&self, key: &str) -> Option<Origin> {
        if let Some(&origin) = self.origins.get(key) {
            return Some(origin);
        }
        let (parents, _) = key.rsplit_once('.')?;
        self.origin(parents)
    }

    pub fn is_overridden(&self, key: &str) -> bool {
        self.origin(key) == Some(Origin::Override)
    }

    /// Puts the file, line and key before an error's message.
    pub fn locate(&self, key: &str, error: Error) -> Error {
        let name = &self.name;
        let shown: String = key.chars().take(MOST_SHOWN).flat_map(char::escape_debug).collect();
        match self.origin(key) {
            Some(Origin::Line(line)) => error.at(format_args!("{name}, line {line}: {shown}")),
            Some(Origin::Override) => error.at(format_args!("{name}, as set: {shown}")),
            None => error.at(format_args!("{name}: {shown}")),
        }
    }

    /// The path that a `file` key means. One that was overridden is relative to the working
    /// folder, unless it is found only beside the scene.
    pub fn path_of(&self, key: &str, file: &str) -> PathBuf {
        let is_in_working_folder = self.is_overridden(key) && Path::new(file).exists();
        let is_standard_input = name::is_dash(Path::new(file));
        if is_in_working_folder || is_standard_input { file.into() } else { self.folder.join(file) }
    }
}

/// Refuses a text that the parser could not hold in 4 GB.
fn check_size(text: &str) -> Result<()> {
    if text.lines().count() > MOST_LINES {
        refuse!("a scene has at most {MOST_LINES:e} lines; leave out blank ones and comments");
    }

    // One of these marks comes before each value.
    let values_in = |line: &str| {
        let (code, _comment) = line.split_once('#').unwrap_or((line, ""));
        code.matches(['=', '[', ',']).count()
    };
    if text.lines().map(values_in).sum::<usize>() > MOST_VALUES {
        refuse!(
            "a scene has at most {MOST_VALUES:e} values; put a curve in medium.file, and give \
             receivers.distances as {{ first, last, count }} or split them among scenes"
        );
    }
    Ok(())
}

/// The dotted key of `key` in the table `prefix`, which is empty for the root.
pub fn join(prefix: &str, key: &str) -> String {
    if prefix.is_empty() { key.into() } else { format!("{prefix}.{key}") }
}

/// How `table` spells a key that is given in lower case.
pub fn spelling(table: &dyn TableLike, key: &str) -> String {
    let mut names = table.iter().map(|(name, _)| name);
    names.find(|name| name.eq_ignore_ascii_case(key)).unwrap_or(key).into()
}

/// Sets or removes one of a table's own keys.
fn set_leaf(table: &mut dyn TableLike, key: &str, value: Option<Value>) {
    let key = spelling(table, key);
    let Some(mut value) = value else {
        table.remove(&key);
        return;
    };
    if let Some(Item::Value(old)) = table.get_mut(&key) {
        // Keeps the comment after the value.
        *value.decor_mut() = old.decor().clone();
        *old = value;
    } else {
        table.insert(&key, Item::Value(value));
    }
}

/// The bytes at which a text's lines end.
struct LineBreaks(Vec<usize>);

impl LineBreaks {
    fn of(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(byte, _)| byte).collect())
    }

    /// The line that holds this byte, from 1.
    fn line_at(&self, byte: usize) -> usize {
        let Self(ends) = self;
        ends.partition_point(|&end| end < byte) + 1
    }
}

/// The line of every key under `root`.
fn origins(root: &dyn TableLike, breaks: &LineBreaks) -> HashMap<String, Origin> {
    let mut origins = HashMap::new();
    let mut pending = vec![(String::new(), root)];
    while let Some((prefix, table)) = pending.pop() {
        for (key, item) in table.iter() {
            let path = join(&prefix, &key.to_lowercase());
            if let Some(span) = table.key(key).and_then(|key| key.span()).or(item.span()) {
                origins.insert(path.clone(), Origin::Line(breaks.line_at(span.start)));
            }
            if let Some(inner) = item.as_table_like() {
                pending.push((path, inner));
            }
        }
    }
    origins
}

fn syntax_error(text: &str, name: &str, cause: TomlError) -> Error {
    let number = LineBreaks::of(text).line_at(cause.span().map_or(0, |span| span.start));
    let line = text.lines().nth(number - 1).unwrap_or_default().trim();
    let message = format!(
        "{name}, line {number}: {} is not valid TOML: {}{}",
        quote(line),
        on_one_line(cause.message()),
        syntax_hint(line)
    );
    Error::input(message).caused_by(cause)
}

/// The remedy for a common slip in this line, if it has one.
fn syntax_hint(line: &str) -> &'static str {
    let value = line.rsplit('=').next().unwrap_or_default().trim();
    if line.contains(['“', '”', '‘', '’']) {
        "; use straight quotes"
    } else if value.starts_with('.') {
        "; write 0.5, not .5"
    } else if line.contains(',') && !line.contains(['[', '{']) {
        "; the decimal mark is a point"
    } else {
        ""
    }
}

/// The words of `text`, one space apart.
pub fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
