//! Finds whether a table's decimal mark is the point or the comma.

use super::delimiter::Delimiter;
use super::line::Line;
use super::number::{DecimalMark, parse};
use super::quote::quote;
use crate::base::error::{Result, refuse};

/// The mark that some field of the rows proves to be the decimal one.
pub fn find_decimal_mark(rows: &[Line<'_>], delimiter: Delimiter) -> Result<DecimalMark> {
    let Evidence { point, comma, doubtful } = Evidence::gather(rows, delimiter);
    match (point, comma, doubtful) {
        (Some(point), Some(comma), _) => refuse!(
            "line {} has {} but line {} has {}; use one decimal mark throughout",
            point.line,
            quote(&point.field),
            comma.line,
            quote(&comma.field)
        ),
        (Some(_), None, _) | (None, None, None) => Ok(DecimalMark::Point),
        (None, Some(_), _) => Ok(DecimalMark::Comma),
        // Semicolons are what spreadsheets write where the comma is the decimal mark.
        (None, None, Some(_)) if delimiter == Delimiter::SEMICOLON => Ok(DecimalMark::Comma),
        (None, None, Some(Witness { line, field })) => refuse!(
            "line {line}: the comma in {} could be a decimal mark or group thousands; \
             write the numbers with a decimal point and no grouping",
            quote(&field)
        ),
    }
}

/// The first field of each kind.
#[derive(Default)]
struct Evidence {
    /// A number only if the mark is the point.
    point: Option<Witness>,
    /// A number only if it is the comma.
    comma: Option<Witness>,
    /// A number with a comma under either mark, as `1,500` is.
    doubtful: Option<Witness>,
}

struct Witness {
    line: usize,
    field: String,
}

impl Evidence {
    fn gather(rows: &[Line<'_>], delimiter: Delimiter) -> Self {
        let mut evidence = Self::default();
        for row in rows {
            // Once the point is proved, only a comma within a field is news.
            let commas_delimit = delimiter == Delimiter::COMMA && !row.text.contains('"');
            if evidence.point.is_some() && (commas_delimit || !row.text.contains(',')) {
                continue;
            }
            for field in delimiter.split(row.text) {
                evidence.add(row.number, &field);
            }
        }
        evidence
    }

    fn add(&mut self, line: usize, field: &str) {
        if !field.contains(['.', ',']) {
            return;
        }
        let kind = match (parse(field, DecimalMark::Point), parse(field, DecimalMark::Comma)) {
            (Some(_), None) => &mut self.point,
            (None, Some(_)) => &mut self.comma,
            (Some(_), Some(_)) if field.contains(',') => &mut self.doubtful,
            _ => return,
        };
        kind.get_or_insert_with(|| Witness { line, field: field.into() });
    }
}
