//! What stands between the fields of a line, and how it is found.

use super::line::Line;
use super::number::looks_numeric;
use std::borrow::Cow;

/// The lines from which a table's delimiter and its width are judged.
pub const SAMPLE_LINES: usize = 200;
/// Of those, the last ones show how tabs are used. They are the least likely to be titles.
const TAB_SAMPLE_LINES: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delimiter {
    Char(u8),
    /// Any run of white space.
    Spaces,
}

/// How many of a line's fields are numbers, and how many are other text.
pub struct Census {
    pub numbers: usize,
    words: usize,
    /// Whether marks delimit it, and it ends in two numbers, as `love,phase,10,300` does.
    is_labelled_pair: bool,
}

impl Census {
    pub fn is_row(&self) -> bool {
        self.numbers > self.words || (self.numbers == self.words && self.is_labelled_pair)
    }
}

impl Delimiter {
    pub const BAR: Self = Self::Char(b'|');
    pub const COMMA: Self = Self::Char(b',');
    pub const SEMICOLON: Self = Self::Char(b';');
    pub const TAB: Self = Self::Char(b'\t');

    /// The delimiter under which the first lines have the most rows of two or more numbers.
    pub fn find(lines: &[Line<'_>]) -> Self {
        let sample = &lines[..lines.len().min(SAMPLE_LINES)];

        // Tabs that only line columns up count as spaces.
        let is_padded = |line: &Line<'_>| line.text.contains("\t\t") || line.text.starts_with('\t');
        let tabs_pad = sample.iter().rev().take(TAB_SAMPLE_LINES).all(is_padded);
        let tab = if tabs_pad && !has_empty_cells(sample) { Self::Spaces } else { Self::TAB };

        // The first wins a tie. A table of one column gets a delimiter that no number contains.
        let mut best = Self::SEMICOLON;
        let mut most_rows = 0;
        for candidate in [Self::SEMICOLON, Self::BAR, tab, Self::Spaces, Self::COMMA] {
            let rows = sample.iter().filter(|&&line| candidate.makes_wide_row(line)).count();
            if rows > most_rows {
                best = candidate;
                most_rows = rows;
            }
        }
        best
    }

    fn makes_wide_row(self, line: Line<'_>) -> bool {
        // Under spaces, "1, 2" would pass for two numbers, of which one ends in a decimal comma.
        if self == Self::Spaces && line.text.contains(", ") {
            return false;
        }
        let census = self.census(line.without_remark());
        census.numbers >= 2 && census.is_row()
    }

    /// The fields, trimmed and unquoted, without any empty ones at the end.
    pub fn split(self, line: &str) -> Vec<Cow<'_, str>> {
        let mut fields: Vec<Cow<'_, str>> = match self {
            Self::Spaces => {
                line.split_whitespace().map(|field| field.trim_matches('"').into()).collect()
            }
            Self::Char(mark) if line.contains('"') => split_quoted(line, mark),
            Self::Char(mark) => line.split(mark as char).map(|field| field.trim().into()).collect(),
        };
        while fields.last().is_some_and(|field| field.is_empty()) {
            fields.pop();
        }
        fields
    }

    pub fn census(self, line: &str) -> Census {
        let fields = self.split(line);
        let numbers = fields.iter().filter(|field| looks_numeric(field)).count();
        let filled = fields.iter().filter(|field| !field.is_empty()).count();
        let ends_in_pair =
            fields.last_chunk().is_some_and(|[a, b]| looks_numeric(a) && looks_numeric(b));
        let is_labelled_pair = self != Self::Spaces && ends_in_pair;
        Census { numbers, words: filled - numbers, is_labelled_pair }
    }
}

/// Whether tabs stand round cells that are empty: some row is full, and another is not.
fn has_empty_cells(lines: &[Line<'_>]) -> bool {
    let is_row = |line: &&Line<'_>| Delimiter::TAB.makes_wide_row(**line);
    let rows = || lines.iter().filter(is_row).map(|line| Delimiter::TAB.split(line.text));
    let filled =
        |fields: Vec<Cow<'_, str>>| fields.iter().filter(|field| !field.is_empty()).count();
    rows().map(|fields| fields.len()).max() == rows().map(filled).max()
        && rows().map(filled).min() < rows().map(filled).max()
}

fn split_quoted(line: &str, mark: u8) -> Vec<Cow<'static, str>> {
    // A space before a quote would hide it from the parser.
    let sign = mark as char;
    let tight = line.trim_start_matches(' ').replace(&format!("{sign} \""), &format!("{sign}\""));

    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).delimiter(mark).from_reader(tight.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|field| field.trim().to_owned().into()).collect()
}
