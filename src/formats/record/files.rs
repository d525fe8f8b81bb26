//! Joins the headers of several files into those of one record.

use super::blows::part_by_date;
use super::clock::share_time_zero;
use super::folder::records_in;
use super::shots::{Joining, Origin, tell_apart};
use crate::base::error::{Result, refuse};
use crate::base::name;
use crate::data::channel::Channel;
use crate::data::header::Header;
use crate::data::motion::Component;
use crate::data::section::Section;
use crate::formats::binary::InputFile;
use crate::formats::contents::{Contents, Stored, check_count, reserve};
use std::path::PathBuf;
use std::sync::Arc;

/// What the files of a record hold, one after another.
pub struct Files {
    pub headers: Vec<Header>,
    pub stored: Vec<Stored>,
    /// Each file, and the first of its traces.
    pub starts: Vec<(InputFile, usize)>,
    /// What all the files agree on.
    pub template: Section,
    pub formats: Vec<&'static str>,
    /// Every file that was read, companions included.
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl Files {
    pub fn read(paths: &[PathBuf], joining: Joining) -> Result<Self> {
        if paths.is_empty() {
            refuse!("there is no file to read; give at least one");
        }
        let mut found = Vec::new();
        let mut origins = Vec::new();
        for (argument, path) in paths.iter().enumerate() {
            let is_in_folder = path.is_dir();
            for (file, contents) in records_in(path)? {
                origins.push(Origin { traces: contents.headers.len(), argument, is_in_folder });
                found.push((file, contents));
            }
        }
        let (files, all): (Vec<PathBuf>, Vec<Contents>) = found.into_iter().unzip();
        let traces = origins.iter().map(|origin| origin.traces).sum();
        check_count(traces)?;

        let template = Section {
            stated_units: agreed(&all, |each| each.units),
            quantity: agreed(&all, |each| each.quantity).unwrap_or_default(),
            component: agreed(&all, |each| each.component),
            reduction_slowness: agreed(&all, |each| each.reduction_slowness).unwrap_or(0.0),
            ..Section::listed(Vec::new(), title(paths))
        };
        let mut joined = Self {
            headers: Vec::new(),
            stored: Vec::new(),
            starts: Vec::new(),
            template,
            formats: Vec::new(),
            inputs: files.clone(),
            warnings: Vec::new(),
        };
        for (file, contents) in files.into_iter().zip(all) {
            joined.append(file, contents, traces)?;
        }

        let doubt = tell_apart(&mut joined.headers, &origins, joining);
        let doubt = doubt.or_else(|| part_by_date(&mut joined.headers));
        joined.warnings.extend(doubt.map(|doubt| format!("{}: {doubt}", joined.template.title)));
        share_time_zero(&mut joined.headers);
        Ok(joined)
    }

    /// `traces` are those of all the files.
    fn append(&mut self, file: PathBuf, mut contents: Contents, traces: usize) -> Result<()> {
        if let Some(component) = contents.component {
            name_component(&mut contents.headers, component);
        }
        self.starts.push((InputFile { path: file, copy: contents.copy }, self.headers.len()));
        if !self.formats.contains(&contents.format) {
            self.formats.push(contents.format);
        }
        join(&mut self.headers, contents.headers, traces)?;
        join(&mut self.stored, contents.stored, traces)?;
        self.warnings.extend(contents.warnings);
        self.inputs.extend(contents.companion);
        Ok(())
    }
}

/// Appends to a list that will have `length` items in the end. The first file's is not copied.
fn join<T>(list: &mut Vec<T>, more: Vec<T>, length: usize) -> Result<()> {
    if list.is_empty() {
        *list = more;
    } else {
        list.extend(more);
    }
    reserve(list, length - list.len())
}

/// Gives each trace what its file says of them all, since other files may hold other components.
fn name_component(headers: &mut [Header], component: Component) {
    let channel = Arc::new(Channel { letter: Some(component.letter()), ..Channel::default() });
    for header in headers.iter_mut().filter(|header| header.component().is_none()) {
        match header.channel {
            Some(_) => header.channel_mut().letter = channel.letter,
            None => header.channel = Some(Arc::clone(&channel)),
        }
    }
}

fn title(paths: &[PathBuf]) -> String {
    let name = name::title(&paths[0]);
    match paths.len() - 1 {
        0 => name,
        others => format!("{name} and {others} more"),
    }
}

/// A value that every file gives, and gives alike.
fn agreed<T: PartialEq>(all: &[Contents], value: fn(&Contents) -> Option<T>) -> Option<T> {
    let first = value(&all[0]);
    if all.iter().all(|each| value(each) == first) { first } else { None }
}
