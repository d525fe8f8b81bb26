//! Tables as people and spreadsheets save them.
//!
//! The delimiter and the decimal mark are found from the rows. Whatever stands above the first
//! row of numbers is titles and, last, the headings. After it, every line must be a row.

use super::heading::Heading;
use super::quote::quote;
use crate::base::error::{Error, Result, refuse};
use std::borrow::Cow;

/// The lines from which the delimiter is judged.
const SAMPLE_LINES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Delimiter {
    Char(u8),
    Spaces,
}

impl Delimiter {
    fn split(self, line: &str) -> Vec<Cow<'_, str>> {
        let mut fields: Vec<Cow<'_, str>> = match self {
            Self::Spaces => line.split_whitespace().map(|f| f.trim_matches('"').into()).collect(),
            Self::Char(delimiter) if line.contains('"') => {
                // A space before a quote would hide it from the parser.
                let tight = line.trim_start_matches(' ').replace(
                    &format!("{} \"", delimiter as char),
                    &format!("{}\"", delimiter as char),
                );
                let mut reader = csv::ReaderBuilder::new()
                    .has_headers(false)
                    .delimiter(delimiter)
                    .from_reader(tight.as_bytes());
                let record =
                    reader.records().next().and_then(std::result::Result::ok).unwrap_or_default();
                record.iter().map(|field| field.trim().to_owned().into()).collect()
            }
            Self::Char(delimiter) => {
                line.split(delimiter as char).map(|f| f.trim().into()).collect()
            }
        };
        fields.truncate(
            fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1),
        );
        fields
    }

    /// How many of a line's fields are numbers, and how many are other text.
    fn census(self, line: &str) -> (usize, usize) {
        let fields = self.split(line);
        let numbers = fields.iter().filter(|field| looks_numeric(field)).count();
        (numbers, fields.iter().filter(|field| !field.is_empty()).count() - numbers)
    }
}

fn is_group_mark(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’')
}

/// The number in a field, given which of `.` and `,` is the decimal mark. The other may group
/// thousands.
fn parse(field: &str, decimal: char) -> Option<f64> {
    if decimal == '.'
        && let Ok(number) = field.parse()
    {
        return Some(number);
    }
    let field = field.trim_start_matches('\'').replace(['−', '–'], "-").replace(['D', 'd'], "e");
    let (whole, fraction) = field.split_once(decimal).unwrap_or((&field, ""));
    let groups: Vec<&str> =
        whole.split(|c| c == '.' || c == ',' || c == ' ' || is_group_mark(c)).collect();
    let lead = groups[0].trim_start_matches(['-', '+']);
    let grouped = (1..=3).contains(&lead.len())
        && !lead.starts_with('0')
        && groups[1..].iter().all(|g| g.len() == 3);
    if groups.len() > 1 && !grouped {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{}{point}{fraction}", groups.concat()).parse().ok()
}

fn looks_numeric(field: &str) -> bool {
    parse(field, '.').is_some() || parse(field, ',').is_some()
}

/// What a spreadsheet leaves in a cell that it could not compute. It is no comment.
fn starts_with_error(text: &str) -> bool {
    ["#DIV/0", "#N/A", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"]
        .iter()
        .any(|error| text.starts_with(error))
}

fn is_missing(field: &str) -> bool {
    ["", "-", "nan", "na", "n/a", "null"].contains(&field.to_lowercase().as_str())
}

fn comment(line: &str) -> Option<&str> {
    let line =
        Some(line.trim_start().trim_start_matches('"')).filter(|line| !starts_with_error(line))?;

    ["#", "%", "!", "//"].iter().find_map(|mark| line.strip_prefix(mark))
}

fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '|'))
}

fn without_remark(line: &str) -> &str {
    line.find('#').filter(|&at| !starts_with_error(&line[at..])).map_or(line, |at| &line[..at])
}

pub struct Table<'a> {
    /// One for each column, or none.
    pub headings: Vec<Heading>,
    /// Comments, and the lines above the first row, each with its number.
    pub remarks: Vec<(usize, &'a str)>,
    lines: Vec<(usize, &'a str)>,
    delimiter: Delimiter,
    decimal: char,
}

impl<'a> Table<'a> {
    /// `is_heading` knows the words that name this kind of table's columns.
    pub fn parse(text: &'a str, is_heading: impl Fn(&Heading) -> bool) -> Result<Self> {
        Self::from_lines((1..).zip(text.lines()), is_heading)
    }

    /// The same, for some of a file's numbered lines.
    pub fn from_lines(
        lines: impl Iterator<Item = (usize, &'a str)>,
        is_heading: impl Fn(&Heading) -> bool,
    ) -> Result<Self> {
        let (mut remarks, mut lines): (Vec<_>, Vec<_>) =
            lines.filter(|line| !is_blank(line.1)).partition(|line| comment(line.1).is_some());
        let delimiter = find_delimiter(&lines);
        let is_row = |line: &(usize, &str)| {
            let (numbers, words) = delimiter.census(without_remark(line.1));
            numbers > words
        };
        let Some(first) = lines.iter().position(is_row) else {
            refuse!("there are no rows of numbers")
        };
        let above: Vec<_> = lines.drain(..first).collect();
        lines.iter_mut().for_each(|line| line.1 = without_remark(line.1));
        let mut table =
            Self { headings: Vec::new(), remarks: Vec::new(), lines, delimiter, decimal: '.' };
        table.decimal = table.find_decimal_mark()?;

        remarks.extend(&above);
        remarks.sort_by_key(|line| line.0);
        table.headings = table.find_headings(&remarks, &above, is_heading)?;
        table.remarks = remarks;
        Ok(table)
    }

    /// The mark that some field proves to be the decimal one.
    fn find_decimal_mark(&self) -> Result<char> {
        let (mut proofs, mut doubtful) = ([None, None], None);
        for &(number, line) in &self.lines {
            let plain = self.delimiter == Delimiter::Char(b',') && !line.contains('"');
            if proofs[0].is_some() && (plain || !line.contains(',')) {
                continue;
            }
            for field in
                self.delimiter.split(line).iter().filter(|field| field.contains(['.', ',']))
            {
                let place = || (number, field.to_string());
                let evidence = match [parse(field, '.'), parse(field, ',')] {
                    [Some(_), None] => &mut proofs[0],
                    [None, Some(_)] => &mut proofs[1],
                    [Some(_), Some(_)] if field.contains(',') => &mut doubtful,
                    _ => continue,
                };
                evidence.get_or_insert_with(place);
            }
        }
        match (proofs, doubtful) {
            ([Some(point), Some(comma)], _) => refuse!(
                "line {} has {} but line {} has {}; use one decimal mark throughout",
                point.0,
                quote(&point.1),
                comma.0,
                quote(&comma.1)
            ),
            ([None, Some(_)], _) => Ok(','),
            // Semicolons are what spreadsheets write where the comma is the decimal mark.
            ([None, None], Some(_)) if self.delimiter == Delimiter::Char(b';') => Ok(','),
            ([None, None], Some((number, field))) => refuse!(
                "line {number}: the comma in {} could be a decimal mark or group thousands; \
                 write the numbers with a decimal point and no grouping",
                quote(&field)
            ),
            _ => Ok('.'),
        }
    }

    fn find_headings(
        &self,
        remarks: &[(usize, &str)],
        above: &[(usize, &str)],
        is_heading: impl Fn(&Heading) -> bool,
    ) -> Result<Vec<Heading>> {
        let (first_row, columns) = (self.lines[0].0, self.columns());
        let split =
            |line: &str| split_headings(comment(line).unwrap_or(line), self.delimiter, columns);
        let known =
            |names: &[String]| names.iter().filter(|name| is_heading(&Heading::new(name))).count();
        let candidates = remarks.iter().filter(|line| line.0 < first_row).rev().take(3);
        let (mut units, mut damaged): (Vec<String>, _) = (Vec::new(), None);
        for &(number, line) in candidates {
            let (names, bare) = (split(line), comment(line).is_none());
            let aligned = names.len() + 1 >= columns && (bare || names.len() <= columns + 2);
            if known(&names) >= columns.min(2) && aligned {
                if let Some((number, line)) = damaged {
                    refuse!(
                        "line {number}: {} is under the headings, but is no row of numbers; correct or delete it",
                        quote(line)
                    );
                }
                if self.delimiter == Delimiter::Spaces && bare && names.len() > columns {
                    refuse!(
                        "line {number}: there are {} headings over {columns} columns; give each column one heading, without spaces",
                        names.len()
                    );
                }
                let unit = |column: usize| units.get(column).map_or("", String::as_str);
                return Ok(names
                    .iter()
                    .enumerate()
                    .map(|(i, name)| Heading::new(&format!("{name} {}", unit(i))))
                    .collect());
            }
            // A line between the headings and the rows holds their units, or is a row gone wrong.
            if bare && self.delimiter.census(line).0 > 0 {
                damaged = Some((number, line));
            }
            if units.is_empty() && names.len() <= columns {
                units = names;
            }
        }
        let Some(&(number, line)) = above.last() else { return Ok(Vec::new()) };
        let fields = self.delimiter.split(line);
        if fields.len() != columns {
            return Ok(Vec::new());
        }
        // A mistyped first row must not pass for headings.
        let stands_for_a_number = |field: &&Cow<'_, str>| {
            field.starts_with(char::is_numeric)
                || starts_with_error(field)
                || (is_missing(field) && !field.is_empty())
        };
        if fields.iter().any(|field| looks_numeric(field))
            && let Some(odd) =
                fields.iter().filter(stands_for_a_number).find(|field| !looks_numeric(field))
        {
            refuse!("line {number}: {} is not a number", quote(odd));
        }
        Ok(fields.iter().map(|field| Heading::new(field)).collect())
    }

    /// Makes the first row the headings.
    pub fn promote_first_row(&mut self) {
        self.headings = self
            .delimiter
            .split(self.lines.remove(0).1)
            .iter()
            .map(|field| Heading::new(field))
            .collect();
    }

    /// The most fields in any of the first rows.
    pub fn columns(&self) -> usize {
        self.rows().take(SAMPLE_LINES).map(|row| row.fields.len()).max().unwrap_or(0)
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone + '_ {
        let row = |&(line, text): &(usize, &'a str)| Row {
            line,
            fields: self.delimiter.split(text),
            decimal: self.decimal,
        };
        self.lines.iter().map(row)
    }

    /// The first column whose heading passes `test`.
    pub fn column(&self, test: impl Fn(&Heading) -> bool) -> Option<usize> {
        self.headings.iter().position(test)
    }

    /// The headings, for a message.
    pub fn show_headings(&self) -> String {
        self.headings
            .iter()
            .take(12)
            .map(|heading| quote(&heading.text))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// The delimiter under which the sample has the most numbers in rows of two or more.
fn find_delimiter(lines: &[(usize, &str)]) -> Delimiter {
    let sample = &lines[..lines.len().min(SAMPLE_LINES)];
    let rows = |delimiter: Delimiter| {
        let is_row = |line: &&(usize, &str)| {
            let (numbers, words) = delimiter.census(without_remark(line.1));
            // Under spaces, "1, 2" would pass for two numbers that end in a decimal comma.
            numbers >= 2
                && numbers > words
                && !(delimiter == Delimiter::Spaces && line.1.contains(", "))
        };
        sample.iter().filter(is_row).count()
    };
    let [semicolon, bar, tab, comma] = [b';', b'|', b'\t', b','].map(Delimiter::Char);
    // Tabs that only line columns up count as spaces, unless a heading has spaces of its own.
    let padded =
        sample.iter().rev().take(2).all(|line| line.1.contains("\t\t") || line.1.starts_with('\t'));
    let order =
        [semicolon, bar, if padded { Delimiter::Spaces } else { tab }, Delimiter::Spaces, comma];
    let best = order.into_iter().rev().max_by_key(|&delimiter| rows(delimiter));
    best.filter(|&delimiter| rows(delimiter) > 0).unwrap_or(semicolon)
}

/// Cuts a line of headings, which may contain spaces, into about `columns` names.
fn split_headings(line: &str, delimiter: Delimiter, columns: usize) -> Vec<String> {
    let owned =
        |fields: Vec<Cow<'_, str>>| fields.into_iter().map(Cow::into_owned).collect::<Vec<_>>();
    if let Delimiter::Char(mark) = delimiter
        && line.contains(mark as char)
    {
        return owned(delimiter.split(line));
    }
    let marked = [b'|', b'\t', b',', b';']
        .map(|mark| owned(Delimiter::Char(mark).split(line.trim().trim_matches('|'))));
    let wide = line
        .split("  ")
        .map(|name| name.trim().to_owned())
        .filter(|name| !name.is_empty())
        .collect();
    if let Some(names) = marked
        .into_iter()
        .chain([wide])
        .find(|names| names.len() > 1 && (columns - 1..=columns).contains(&names.len()))
    {
        return names;
    }
    let mut names: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        let open = |name: &&mut String| {
            let qualifier = ["phase", "group"].contains(&name.to_lowercase().as_str());
            qualifier
                || word.starts_with(['(', '['])
                || name.matches(['(', '[']).count() > name.matches([')', ']']).count()
        };
        match names.last_mut().filter(open) {
            Some(name) => *name = format!("{name} {word}"),
            None => names.push(word.into()),
        }
    }
    names
}

#[derive(Clone, Debug)]
pub struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    pub fields: Vec<Cow<'a, str>>,
    decimal: char,
}

impl Row<'_> {
    pub fn text(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    pub fn fault(&self, message: impl Into<String>) -> Error {
        self.locate(Error::input(message))
    }

    pub fn locate(&self, error: Error) -> Error {
        error.at(format_args!("line {}", self.line))
    }

    /// A finite number, or nothing if the field is empty or marks a missing value.
    pub fn optional(&self, column: usize) -> Result<Option<f64>> {
        let field = self.text(column);
        match parse(field, self.decimal) {
            Some(number) if number.is_finite() => Ok(Some(number)),
            _ if is_missing(field) => Ok(None),
            _ => Err(self.fault(format!(
                "{} in column {} is not a finite number",
                quote(field),
                column + 1
            ))),
        }
    }

    /// A finite number.
    pub fn number(&self, column: usize) -> Result<f64> {
        self.optional(column)?.ok_or_else(|| {
            self.fault(format!("column {} has no value; fill it in or delete the row", column + 1))
        })
    }
}
