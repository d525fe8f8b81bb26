//! Joins the headers of several files into those of one record.

use super::clock::share_time_zero;
use super::folder::files_in;
use super::recognize;
use crate::base::error::{Result, refuse};
use crate::data::header::Header;
use crate::data::section::Section;
use crate::formats::contents::{Contents, Stored, check_count};
use std::path::PathBuf;

/// What the files of a record hold, one after another.
pub struct Files {
    pub headers: Vec<Header>,
    pub stored: Vec<Stored>,
    /// Each file, and the first of its traces.
    pub starts: Vec<(PathBuf, usize)>,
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
        let mut files = Vec::new();
        for path in paths {
            files.extend(files_in(path)?);
        }
        let all: Vec<Contents> =
            files.iter().map(|file| recognize::read(file)).collect::<Result<_>>()?;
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
        self.starts.push((file, self.headers.len()));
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
    let first = &paths[0];
    let name = first.file_name().unwrap_or(first.as_os_str()).to_string_lossy();
    match paths.len() - 1 {
        0 => name.into(),
        others => format!("{name} and {others} more"),
    }
}

/// A value that every file gives, and gives alike.
fn agreed<T: PartialEq>(all: &[Contents], value: fn(&Contents) -> Option<T>) -> Option<T> {
    let first = value(&all[0]);
    if all.iter().all(|each| value(each) == first) { first } else { None }
}
