//! Keeps count of the records that hold no trace, to name them.

use super::record::Codes;
use std::collections::BTreeMap;

/// The most channels that a message lists for each kind of record.
const MOST_NAMED: usize = 3;

/// The records that were passed over, by what they hold.
#[derive(Default)]
pub struct Skipped(BTreeMap<&'static str, Tally>);

#[derive(Default)]
struct Tally {
    records: usize,
    /// The first few, and one more to show that there are others.
    channels: Vec<String>,
}

impl Skipped {
    pub fn add(&mut self, holds: &'static str, codes: &Codes) {
        let Tally { records, channels } = self.0.entry(holds).or_default();
        *records += 1;

        let channel = codes.join(".");
        if channels.len() <= MOST_NAMED && !channels.contains(&channel) {
            channels.push(channel);
        }
    }

    /// As in `2 records of text (XX.A..LOG)`, if there are any.
    pub fn list(&self) -> Option<String> {
        let kinds: Vec<String> = self.0.iter().map(|(holds, tally)| tally.show(holds)).collect();
        (!kinds.is_empty()).then(|| kinds.join(" and "))
    }
}

impl Tally {
    fn show(&self, holds: &str) -> String {
        let noun = if self.records == 1 { "record" } else { "records" };
        let named = self.channels[..self.channels.len().min(MOST_NAMED)].join(", ");
        let others = if self.channels.len() > MOST_NAMED { ", …" } else { "" };
        format!("{} {noun} of {holds} ({named}{others})", self.records)
    }
}
