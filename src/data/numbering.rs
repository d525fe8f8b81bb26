//! Numbers for the stations of traces that have no codes.

use std::collections::HashMap;

/// Counts each component's traces apart, so that the components of one receiver get one number,
/// whether they follow each other or come in blocks.
#[derive(Default)]
pub struct Numbering {
    seen: HashMap<Option<char>, usize>,
}

impl Numbering {
    /// The number of the next trace of this component, from 1.
    pub fn next(&mut self, letter: Option<char>) -> usize {
        let seen = self.seen.entry(letter).or_default();
        *seen += 1;
        *seen
    }
}
