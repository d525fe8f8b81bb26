//! Finds a table's headings among the titles and comments above its rows.

use super::delimiter::Delimiter;
use super::heading::Heading;
use super::line::Line;
use super::number::{is_missing, looks_numeric, starts_with_error};
use super::quote::quote;
use super::unit::Dimension;
use crate::base::error::{Result, refuse};
use std::borrow::Cow;

/// The headings are among this many lines above the first row, which leaves room under them for
/// a line of units and a rule.
const SEARCHED_LINES: usize = 3;
/// A line of headings has this many words that the reader knows. A title may well have one.
const KNOWN_NAMES: usize = 2;
/// A comment with more names than this beyond the number of columns is prose.
const SPARE_NAMES: usize = 2;
/// Words that belong to the one after them, as in `phase velocity`.
const QUALIFIERS: [&str; 2] = ["phase", "group"];
/// These do too, if there would else be more names than columns.
const LOOSE_QUALIFIERS: [&str; 7] = ["love", "rayleigh", "layer", "shear", "wave", "p", "s"];

/// What the rows have shown of a table.
#[derive(Clone, Copy)]
pub struct Shape {
    pub delimiter: Delimiter,
    pub columns: usize,
}

/// The headings, or none. `above` is the lines before the first row, and `is_heading` knows the
/// words that name this kind of table's columns.
pub fn find_headings(
    above: &[Line<'_>],
    shape: Shape,
    is_heading: &dyn Fn(&Heading) -> bool,
) -> Result<Vec<Heading>> {
    Ok(find_heading_line(above, shape, is_heading)?.map_or(Vec::new(), |(_, headings)| headings))
}

/// The same, with the number of their line.
pub(super) fn find_heading_line(
    above: &[Line<'_>],
    shape: Shape,
    is_heading: &dyn Fn(&Heading) -> bool,
) -> Result<Option<(usize, Vec<Heading>)>> {
    if let Some(found) = known_headings(above, shape, is_heading)? {
        return Ok(Some(found));
    }
    let Some(&line) = above.iter().rfind(|line| !line.is_comment()) else { return Ok(None) };
    let headings = unknown_headings(line, shape)?;
    Ok((!headings.is_empty()).then_some((line.number, headings)))
}

/// Looks upward from the first row for a line of known words.
fn known_headings(
    above: &[Line<'_>],
    shape: Shape,
    is_heading: &dyn Fn(&Heading) -> bool,
) -> Result<Option<(usize, Vec<Heading>)>> {
    let mut units = Vec::new();
    let mut damaged: Option<Line<'_>> = None;
    for &line in above.iter().rev().take(SEARCHED_LINES) {
        let names = split_names(line.comment().unwrap_or(line.text), shape);
        let known = names.iter().filter(|name| is_heading(&Heading::new(name))).count();
        let is_prose = line.is_comment() && names.len() > shape.columns + SPARE_NAMES;
        let covers_columns = names.len() + 1 >= shape.columns;

        if known >= shape.columns.min(KNOWN_NAMES) && covers_columns && !is_prose {
            if let Some(Line { number, text }) = damaged {
                refuse!(
                    "line {number}: {} is under the headings, but is no row of numbers; \
                     correct or delete it",
                    quote(text)
                );
            }
            check_one_name_each(line, &names, shape)?;
            return Ok(Some((line.number, with_units(&names, &units))));
        }

        // A line between the headings and the rows holds their units, or is a row gone wrong.
        if !line.is_comment() && shape.delimiter.census(line.text).numbers > 0 {
            damaged = Some(line);
        }
        let may_be_units = !line.is_comment() || names.iter().any(|name| Dimension::is_unit(name));
        if units.is_empty() && names.len() <= shape.columns && may_be_units {
            units = names;
        }
    }
    Ok(None)
}

/// Where spaces delimit, a heading with a space in it would shift those after it.
fn check_one_name_each(line: Line<'_>, names: &[String], shape: Shape) -> Result<()> {
    if shape.delimiter == Delimiter::Spaces && !line.is_comment() && names.len() > shape.columns {
        refuse!(
            "line {}: there are {} headings over {} columns; \
             give each column one heading, without spaces",
            line.number,
            names.len(),
            shape.columns
        );
    }
    Ok(())
}

fn with_units(names: &[String], units: &[String]) -> Vec<Heading> {
    let are_units = units.iter().any(|unit| Dimension::is_unit(unit));
    let heading = |(column, name): (usize, &String)| {
        let unit = units.get(column).map_or("", String::as_str);
        if are_units {
            Heading::over_unit(name, unit)
        } else {
            Heading::new(&format!("{name} {unit}"))
        }
    };
    names.iter().enumerate().map(heading).collect()
}

/// A line of unknown words is the headings if it has a field for each column.
fn unknown_headings(line: Line<'_>, shape: Shape) -> Result<Vec<Heading>> {
    let fields = shape.delimiter.split(line.text);
    if fields.len() != shape.columns {
        return Ok(Vec::new());
    }

    // A mistyped first row must not pass for headings.
    if fields.iter().any(|field| looks_numeric(field))
        && let Some(odd) = fields.iter().find(|field| is_failed_number(field))
    {
        refuse!("line {}: {} is not a number", line.number, quote(odd));
    }
    Ok(fields.iter().map(|field| Heading::new(field)).collect())
}

fn is_failed_number(field: &str) -> bool {
    let stands_for_number = field.starts_with(char::is_numeric)
        || starts_with_error(field)
        || (is_missing(field) && !field.is_empty());
    stands_for_number && !looks_numeric(field)
}

/// Cuts a line of headings, which may contain spaces, into about one name for each column.
fn split_names(line: &str, shape: Shape) -> Vec<String> {
    if let Delimiter::Char(mark) = shape.delimiter
        && line.contains(mark as char)
    {
        return split_owned(line, shape.delimiter);
    }

    // The headings may be delimited otherwise than the rows.
    let are_enough = |names: &[String]| {
        names.len() > 1 && (shape.columns - 1..=shape.columns).contains(&names.len())
    };
    let unframed = line.trim().trim_matches('|');
    for delimiter in [Delimiter::BAR, Delimiter::TAB, Delimiter::COMMA, Delimiter::SEMICOLON] {
        let names = split_owned(unframed, delimiter);
        if are_enough(&names) {
            return names;
        }
    }

    let names = split_at_wide_gaps(line);
    if are_enough(&names) {
        return names;
    }

    let names = split_into_phrases(line);
    if names.len() <= shape.columns {
        return names;
    }
    let is_loose = |name: &str| LOOSE_QUALIFIERS.contains(&name.to_lowercase().as_str());
    let lacks_unit = |name: &str| !name.ends_with([')', ']']);
    let fewer = [joined(&names, is_loose), joined(&names, lacks_unit)];
    fewer.into_iter().find(|fewer| fewer.len() == shape.columns).unwrap_or(names)
}

/// Joins each name that `goes_on` to the next.
fn joined(names: &[String], goes_on: impl Fn(&str) -> bool) -> Vec<String> {
    names.chunk_by(|name, _| goes_on(name)).map(|phrase| phrase.join(" ")).collect()
}

fn split_owned(line: &str, delimiter: Delimiter) -> Vec<String> {
    delimiter.split(line).into_iter().map(Cow::into_owned).collect()
}

fn split_at_wide_gaps(line: &str) -> Vec<String> {
    line.split("  ").map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect()
}

/// Cuts at every space, but for those within a name such as `phase velocity (km / s)`.
fn split_into_phrases(line: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        match names.last_mut() {
            Some(name) if continues(name, word) => {
                name.push(' ');
                name.push_str(word);
            }
            _ => names.push(word.into()),
        }
    }
    names
}

fn continues(name: &str, word: &str) -> bool {
    let opening = ['(', '['];
    let closing = [')', ']'];
    QUALIFIERS.contains(&name.to_lowercase().as_str())
        || word.starts_with(opening)
        || name.matches(opening).count() > name.matches(closing).count()
}
