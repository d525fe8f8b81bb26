//! Numbers as people, spreadsheets and Fortran write them.

/// Whatever may stand between groups of thousands: the two decimal marks, four kinds of space
/// and two apostrophes.
const GROUP_MARKS: [char; 8] = ['.', ',', ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
const GROUP_DIGITS: usize = 3;
/// The typographer's minus and dash.
const MINUS_SIGNS: [char; 2] = ['−', '–'];
/// Fortran's letter for the exponent of a double.
const DOUBLE_EXPONENTS: [char; 2] = ['D', 'd'];

/// What a spreadsheet leaves in a cell that it could not compute.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#DIV/0", "#N/A", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
/// What stands for no value, in lower case.
const MISSING: [&str; 6] = ["", "-", "nan", "na", "n/a", "null"];

/// Which sign is the decimal one. The other may group thousands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    fn sign(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }
}

/// The number in a field.
pub fn parse(field: &str, decimal: DecimalMark) -> Option<f64> {
    if decimal == DecimalMark::Point
        && let Ok(number) = field.parse()
    {
        return Some(number);
    }

    // A spreadsheet marks a number that it keeps as text with an apostrophe.
    let field = field.trim_start_matches('\'');
    let field = field.replace(MINUS_SIGNS, "-").replace(DOUBLE_EXPONENTS, "e");
    let (whole, fraction) = field.split_once(decimal.sign()).unwrap_or((&field, ""));
    let groups: Vec<&str> = whole.split(GROUP_MARKS).collect();
    if groups.len() > 1 && !are_thousands(&groups) {
        return None;
    }

    let point = if fraction.is_empty() { "" } else { "." };
    format!("{}{point}{fraction}", groups.concat()).parse().ok()
}

/// A finite number that has no thousands, so that a comma in it can only be decimal.
pub fn lone_number(field: &str) -> Option<f64> {
    number_like(field, field)
}

/// A finite number with the decimal mark of a `sample` that has no thousands, or else its own.
pub fn number_like(field: &str, sample: &str) -> Option<f64> {
    let sample = if sample.contains(['.', ',']) { sample } else { field };
    let decimal = if sample.contains('.') { DecimalMark::Point } else { DecimalMark::Comma };
    parse(field, decimal).filter(|number| number.is_finite())
}

fn are_thousands(groups: &[&str]) -> bool {
    let lead = groups[0].trim_start_matches(['-', '+']);
    (1..=GROUP_DIGITS).contains(&lead.len())
        && !lead.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == GROUP_DIGITS)
}

/// Whether the field is a number under either decimal mark.
pub fn looks_numeric(field: &str) -> bool {
    parse(field, DecimalMark::Point).is_some() || parse(field, DecimalMark::Comma).is_some()
}

pub fn starts_with_error(text: &str) -> bool {
    SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error))
}

pub fn is_missing(field: &str) -> bool {
    MISSING.contains(&field.to_lowercase().as_str())
}
