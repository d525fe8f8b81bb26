//! Parses the Python dictionary that describes an array, such as
//! `{'descr': '<f4', 'fortran_order': False, 'shape': (24, 1500), }`.

#[derive(Debug, PartialEq)]
pub struct Description {
    /// The type of an element as Python would write it, quotes included: `'<f4'`.
    pub dtype: String,
    /// Whether the first index varies fastest.
    pub fortran_order: bool,
    pub shape: Vec<u64>,
}

/// `None` unless `text` has the three keys and no other, each with a value of the right kind.
pub fn parse(text: &str) -> Option<Description> {
    let mut dtype = None;
    let mut fortran_order = None;
    let mut shape = None;

    let mut rest = between(text, '{', '}')?.trim();
    while !rest.is_empty() {
        let (key, after_key) = rest.split_once(':')?;
        let (value, after_value) = split_value(after_key.trim_start())?;
        match string(key)? {
            "descr" => dtype = Some(type_code(value)?),
            "fortran_order" => fortran_order = Some(boolean(value)?),
            "shape" => shape = Some(integers(value)?),
            _ => return None,
        }
        rest = after_value.trim_start();
    }
    Some(Description { dtype: dtype?, fortran_order: fortran_order?, shape: shape? })
}

/// The value that `text` starts with, and what follows the comma after it.
fn split_value(text: &str) -> Option<(&str, &str)> {
    // Only a sequence has commas of its own.
    let closing = if text.starts_with(['(', '[']) { text.find([')', ']'])? } else { 0 };
    Some(match text[closing..].find(',') {
        Some(comma) => (&text[..closing + comma], &text[closing + comma + 1..]),
        None => (text, ""),
    })
}

/// What lies between `open` and `close`, if `text` has them at its ends.
fn between(text: &str, open: char, close: char) -> Option<&str> {
    text.trim().strip_prefix(open)?.strip_suffix(close)
}

fn string(text: &str) -> Option<&str> {
    between(text, '\'', '\'').or_else(|| between(text, '"', '"'))
}

/// A string that starts with a byte order, in single quotes whichever it had.
fn type_code(text: &str) -> Option<String> {
    let code = string(text)?;
    code.starts_with(['<', '>', '|']).then(|| format!("'{code}'"))
}

fn boolean(text: &str) -> Option<bool> {
    match text.trim() {
        "True" => Some(true),
        "False" => Some(false),
        _ => None,
    }
}

/// A tuple or a list of integers, none negative.
fn integers(text: &str) -> Option<Vec<u64>> {
    let items = between(text, '(', ')').or_else(|| between(text, '[', ']'))?;
    items.trim().split_terminator(',').map(|item| item.trim().parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::{Description, parse};

    fn with_shape(shape: &str) -> Option<Vec<u64>> {
        let text = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': {shape}, }}  \n");
        parse(&text).map(|description| description.shape)
    }

    #[test]
    fn shapes_of_any_rank_are_read() {
        assert_eq!(with_shape("()"), Some(vec![]));
        assert_eq!(with_shape("(7,)"), Some(vec![7]));
        assert_eq!(with_shape("(24, 1500)"), Some(vec![24, 1500]));
        assert_eq!(with_shape("[2, 3, 4, ]"), Some(vec![2, 3, 4]));
    }

    #[test]
    fn order_quotes_and_spaces_are_free() {
        let text = r#"{"shape":(2,3) , "fortran_order" :True,"descr":">i2"}"#;
        let expected =
            Description { dtype: "'>i2'".into(), fortran_order: true, shape: vec![2, 3] };
        assert_eq!(parse(text), Some(expected));
    }

    #[test]
    fn damaged_shapes_are_refused() {
        let too_large = "(18446744073709551616,)";
        for shape in ["", "7", "(,)", "(-1,)", "(2 3)", "(2,,3)", "(2.5,)", "((2,),)", too_large] {
            assert_eq!(with_shape(shape), None, "{shape}");
        }
    }

    #[test]
    fn damaged_dictionaries_are_refused() {
        let sound = "{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3)}";
        assert!(parse(sound).is_some());

        for end in 0..sound.len() {
            assert_eq!(parse(&sound[..end]), None, "cut at {end}");
        }
        let changes = [
            ("'descr': '<f4', ", ""),
            ("'descr'", "'déscr'"),
            ("<f4", "f4"),
            ("'<f4'", "<f4"),
            ("False", "0"),
            ("False,", "False"),
            (")}", ")} x"),
        ];
        for (from, to) in changes {
            assert_eq!(parse(&sound.replace(from, to)), None, "{from} as {to}");
        }
    }
}
