//! Sorts a gather's traces into stations.

use crate::base::error::Error;
use crate::data::gather::Gather;
use crate::data::header::Header;
use crate::data::section::MOST_COMPONENTS;
use crate::data::spread::has_whole_shots;
use std::collections::HashMap;

/// One component's header and samples.
pub type Recording<'a> = (Header, &'a [f32]);

pub struct Station<'a> {
    pub name: String,
    pub recordings: Vec<Recording<'a>>,
}

impl Station<'_> {
    /// Puts the station's name, if it has one, before an error's message.
    pub fn locate(&self, error: Error) -> Error {
        if self.name.is_empty() { error } else { error.at(&self.name) }
    }

    /// The same for a warning.
    pub fn label(&self, text: String) -> String {
        if self.name.is_empty() { text } else { format!("{}: {text}", self.name) }
    }
}

/// The stations, in the order of their first traces.
pub fn group(gather: &Gather) -> Vec<Station<'_>> {
    let has_shots =
        gather.history.station_size.is_none() && has_whole_shots(gather.section.listed_headers());

    let mut stations: Vec<Station<'_>> = Vec::new();
    let mut places: HashMap<String, usize> = HashMap::new();
    for (trace, header, samples) in gather.as_tile().split(&gather.section) {
        let mut name = station_of(gather, trace, &header);
        if let Some(shot) = header.shot.filter(|_| has_shots) {
            name = format!("{name}, shot {shot}").trim_start_matches(", ").into();
        }
        let place = *places.entry(name.clone()).or_insert_with(|| {
            stations.push(Station { name, recordings: Vec::new() });
            stations.len() - 1
        });
        stations[place].recordings.push((header, samples));
    }
    stations
}

/// The caller's grouping comes first, then the station code, then the file, and in a file of
/// several receivers the offset.
fn station_of(gather: &Gather, trace: usize, header: &Header) -> String {
    let (file, traces) = file_of(gather, trace);
    match gather.history.station_size {
        Some(size) if gather.section.count() > size => {
            format!("{file} {}", trace / size + 1).trim_start().into()
        }
        Some(_) => file.into(),
        None => {
            let coded = header.channel.as_ref().and_then(|channel| channel.station());
            let is_in_spread = traces > MOST_COMPONENTS && header.component().is_some();
            match (coded, header.offset) {
                (Some(codes), _) => codes,
                (None, Some(offset)) if is_in_spread => {
                    format!("{file} at {offset} m").trim_start().into()
                }
                (None, _) => file.into(),
            }
        }
    }
}

/// The name of the trace's file, and how many traces that has. Where each file holds one trace,
/// the files are components and not stations.
fn file_of(gather: &Gather, trace: usize) -> (&str, usize) {
    let files = &gather.history.files;
    let count = gather.section.count();
    if files.is_empty() || files.len() >= count {
        return (gather.title(), count);
    }
    let after = files.partition_point(|&(_, first)| first <= trace);
    let (name, first) = &files[after - 1];
    let end = files.get(after).map_or(count, |&(_, next)| next);
    (name, end - first)
}
