//! A file's lines, and the comments among them.
//!
//! A spreadsheet's errors, such as `#N/A`, start like comments but are none.

use super::number::starts_with_error;

/// What may start a line that is a comment.
const COMMENT_MARKS: [&str; 4] = ["#", "%", "!", "//"];
/// What a spreadsheet writes for a row of empty cells.
const EMPTY_CELL_MARKS: [char; 4] = [',', ';', '"', '|'];

#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    pub text: &'a str,
}

pub fn numbered_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    (1..).zip(text.lines()).map(|(number, text)| Line { number, text })
}

impl<'a> Line<'a> {
    pub fn is_blank(self) -> bool {
        self.text.chars().all(|letter| letter.is_whitespace() || EMPTY_CELL_MARKS.contains(&letter))
    }

    /// What follows the mark, if the whole line is a comment.
    pub fn comment(self) -> Option<&'a str> {
        let text = self.text.trim_start().trim_start_matches('"');
        if starts_with_error(text) {
            return None;
        }
        COMMENT_MARKS.iter().find_map(|mark| text.strip_prefix(mark))
    }

    pub fn is_comment(self) -> bool {
        self.comment().is_some()
    }

    /// The text up to any `#` that starts a remark at its end.
    pub fn without_remark(self) -> &'a str {
        match self.text.find('#') {
            Some(at) if !starts_with_error(&self.text[at..]) => &self.text[..at],
            _ => self.text,
        }
    }
}
