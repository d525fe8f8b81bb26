//! Shows a user's text in a message.

/// Enough to find the text by, and few enough to leave the message readable.
const MOST_LETTERS: usize = 40;

/// Text from a user, cut short and with control characters escaped, for a message.
pub fn quote(text: &str) -> String {
    let mut letters = text.chars();
    let mut shown = String::new();
    for letter in letters.by_ref().take(MOST_LETTERS) {
        if letter.is_control() {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }

    if letters.next().is_some() {
        shown.push('…');
    }
    format!("\"{shown}\"")
}
