//! Shows a user's text in a message.

/// Text from a user, cut short and with control characters escaped, for a message.
pub fn quote(text: &str) -> String {
    let shown: String = text
        .chars()
        .take(40)
        .flat_map(|c| match c.is_control() {
            true => c.escape_default().collect(),
            false => vec![c],
        })
        .collect();
    format!("\"{shown}{}\"", if text.chars().count() > 40 { "…" } else { "" })
}
