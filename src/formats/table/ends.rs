//! Headings that name the least or the greatest of something, as in `vs_min`.

use super::meaning::Names;
use crate::formats::text::Heading;

const LEAST: Names = &["min", "minimum", "least", "low", "lower", "lowest", "lo"];
const GREATEST: Names =
    &["max", "maximum", "greatest", "high", "higher", "highest", "hi", "up", "upper"];
/// Symbols that may be run together with `min` or `max`, as in `vsmin`.
const SYMBOLS: [&str; 11] = ["vs", "vp", "v", "c", "h", "z", "q", "qs", "rho", "nu", "depth"];

/// Which end of a range a column gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Least,
    Greatest,
    /// The heading names neither.
    Both,
}

impl End {
    /// The end that a heading names, and the heading without that word.
    pub fn of(heading: &Heading) -> (Self, Heading) {
        let mut text = heading.text.clone();
        for (symbol, end) in
            SYMBOLS.iter().flat_map(|symbol| ["min", "max"].map(|end| (symbol, end)))
        {
            let joined = format!("{symbol}{end}");
            if heading.starts(&[&joined]) && text.is_char_boundary(symbol.len()) {
                text.insert(symbol.len(), '_');
            }
        }

        let parted = Heading::new(&text);
        let end = match (parted.has(LEAST), parted.has(GREATEST)) {
            (true, false) => Self::Least,
            (false, true) => Self::Greatest,
            _ => return (Self::Both, heading.clone()),
        };
        let others = parted.words().iter().filter(|word| !word.is(LEAST) && !word.is(GREATEST));
        (end, heading.with_words(others.cloned().collect()))
    }
}
