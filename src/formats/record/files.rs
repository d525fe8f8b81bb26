//! Joins the headers of several files into those of one record.

use super::clock::share_time_zero;
use super::folder::records_in;
use crate::base::error::{Result, refuse};
use crate::base::name;
use crate::data::header::Header;
use crate::data::section::Section;
use crate::formats::binary::InputFile;
use crate::formats::contents::{Contents, Stored, check_count};
use std::path::PathBuf;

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
    pub fn read(paths: &[PathBuf]) -> Result<Self> {
        if paths.is_empty() {
            refuse!("there is no file to read; give at least one");
        }
        let mut found = Vec::new();
        for path in paths {
            found.extend(records_in(path)?);
        }
        let (files, all): (Vec<PathBuf>, Vec<Contents>) = found.into_iter().unzip();
        check_count(all.iter().map(|contents| contents.headers.len()).sum())?;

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
            joined.append(file, contents);
        }
        share_time_zero(&mut joined.headers);
        Ok(joined)
    }

    fn append(&mut self, file: PathBuf, contents: Contents) {
        self.starts.push((InputFile { path: file, copy: contents.copy }, self.headers.len()));
        if !self.formats.contains(&contents.format) {
            self.formats.push(contents.format);
        }
        self.headers.extend(contents.headers);
        self.stored.extend(contents.stored);
        self.warnings.extend(contents.warnings);
        self.inputs.extend(contents.companion);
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
