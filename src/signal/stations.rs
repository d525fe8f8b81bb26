//! Sorts a gather's traces into stations.

use crate::base::error::Error;
use crate::data::gather::Gather;
use crate::data::header::Header;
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
    let mut stations: Vec<Station<'_>> = Vec::new();
    let mut places: HashMap<String, usize> = HashMap::new();
    for (trace, header, samples) in gather.as_tile().split(&gather.section) {
        let name = station_of(gather, trace, &header);
        let place = *places.entry(name.clone()).or_insert_with(|| {
            stations.push(Station { name, recordings: Vec::new() });
            stations.len() - 1
        });
        stations[place].recordings.push((header, samples));
    }
    stations
}

/// The caller's grouping comes first, then the station code, then the file.
fn station_of(gather: &Gather, trace: usize, header: &Header) -> String {
    let file = file_of(gather, trace);
    match gather.history.station_size {
        Some(size) if gather.section.count() > size => {
            format!("{file} {}", trace / size + 1).trim_start().into()
        }
        Some(_) => file.into(),
        None => {
            let coded = header.channel.as_ref().and_then(|channel| channel.station());
            coded.unwrap_or_else(|| file.into())
        }
    }
}

/// Where each file holds one trace, the files are components and not stations.
fn file_of(gather: &Gather, trace: usize) -> &str {
    let files = &gather.history.files;
    if files.is_empty() || files.len() >= gather.section.count() {
        return gather.title();
    }
    let after = files.partition_point(|&(_, first)| first <= trace);
    &files[after - 1].0
}
