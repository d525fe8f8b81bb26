//! Which files of a folder are records, and in what order.

use super::recognize::{self, Failure};
use crate::base::error::{Error, Result, refuse};
use crate::base::name::{extension, is_dash, is_gzip, title, unzipped};
use crate::data::channel::Channel;
use crate::data::header::Header;
use crate::formats::contents::Contents;
use crate::formats::sidecar;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// The extensions of files that describe records or show them, and hold no traces.
const ASIDES: [&str; 6] = ["json", "md", "png", "svg", "toml", "xml"];
/// The extensions that only records have. Such a file that cannot be read is a damaged one.
const RECORDS: [&str; 9] = ["miniseed", "mseed", "sac", "seed", "seg2", "segy", "sg2", "sgy", "su"];
/// The most names in a warning, which should stay a few lines long.
const MOST_NAMED: usize = 20;

/// A file, and what its reader found in it.
pub type Found = (PathBuf, Contents);

/// The records of a folder in natural order, with a warning that names its other files.
/// A file stands for itself.
pub fn records_in(path: &Path) -> Result<Vec<Found>> {
    if is_dash(path) || !path.is_dir() {
        return Ok(vec![(path.into(), recognize::read(path)?)]);
    }

    let mut folder = Folder::default();
    for file in candidates(path)? {
        folder.add(file)?;
    }
    folder.leave_out_tables();
    folder.check_series()?;

    let warning = folder.warning(path);
    match (folder.records.first_mut(), folder.others.first()) {
        (Some((_, first)), _) => first.warnings.extend(warning),
        (None, Some((_, Some(why)))) => {
            refuse!("the folder {} holds no records; {why}", path.display())
        }
        (None, _) => refuse!("the folder {} holds no records", path.display()),
    }
    Ok(folder.records)
}

#[derive(Default)]
struct Folder {
    records: Vec<Found>,
    /// The files that are left out, each with its error if reading it failed.
    others: Vec<(PathBuf, Option<Error>)>,
}

impl Folder {
    /// A FIFO is not opened, since nobody may be writing to it.
    fn add(&mut self, file: PathBuf) -> Result<()> {
        let is_packed_copy = is_gzip(&file) && unzipped(&file).is_file();
        if !file.is_file() || is_packed_copy || sidecar::is_beside_image(&file) {
            self.others.push((file, None));
            return Ok(());
        }

        match recognize::read(&file) {
            Ok(contents) => self.records.push((file, contents)),
            Err(Failure::Other(error)) if !RECORDS.contains(&extension(&file).as_str()) => {
                self.others.push((file, Some(error)));
            }
            Err(failure) => return Err(failure.into()),
        }
        Ok(())
    }

    /// Any table of numbers reads as a record, a survey's geometry too. Beside true records none
    /// is one. Among themselves, those are that resemble the longest or have a column of times.
    fn leave_out_tables(&mut self) {
        let has_true_records = self.records.iter().any(|(_, contents)| !is_table(contents));
        let rank = |(_, contents): &&Found| (is_timed(contents), rows(contents));
        let Some((file, longest)) = self.records.iter().max_by_key(rank) else { return };
        let its_series = series(file);
        let its_rows = rows(longest);
        let has_times = is_timed(longest);

        let is_record = |(file, contents): &Found| {
            if has_true_records {
                return !is_table(contents);
            }
            let is_alike = rows(contents) == its_rows && (has_dt(contents) || !has_times);
            is_timed(contents) || is_alike || series(file) == its_series
        };
        let tables = self.records.extract_if(.., |found| !is_record(found));
        self.others.extend(tables.map(|(file, _)| (file, None)));
    }

    /// A file that cannot be read is a damaged record if it is numbered like whole ones.
    fn check_series(&self) -> Result<()> {
        let of_records: HashSet<String> =
            self.records.iter().map(|(file, _)| series(file)).collect();
        let mut in_series =
            self.others.iter().filter(|(file, _)| of_records.contains(&series(file)));
        in_series.find_map(|(_, error)| error.clone()).map_or(Ok(()), Err)
    }

    fn warning(&self, folder: &Path) -> Option<String> {
        let mut files: Vec<&PathBuf> = self.others.iter().map(|(file, _)| file).collect();
        files.sort_by_cached_key(|file| natural_key(file));

        let name = |file: &&PathBuf| file.file_name().unwrap_or_default().display().to_string();
        let mut names = files.iter().take(MOST_NAMED).map(name).collect::<Vec<_>>().join(", ");
        if files.len() > MOST_NAMED {
            names += &format!(" and {} more", files.len() - MOST_NAMED);
        }

        let folder = folder.display();
        let warning = format!(
            "{folder}: these files are not taken as its records, and are left out: {names}; \
             name one by itself to read it, or to see why it cannot be read"
        );
        (!files.is_empty()).then_some(warning)
    }
}

/// Whether nothing but its numbers made a file a record. SLIST and TSPAIR name their stations.
fn is_table(contents: &Contents) -> bool {
    let has_station =
        |header: &Header| header.channel.as_deref().and_then(Channel::station).is_some();
    match contents.format {
        "text" => !contents.headers.iter().any(has_station),
        "npy" => !has_dt(contents),
        _ => false,
    }
}

fn has_dt(contents: &Contents) -> bool {
    contents.headers.iter().all(|header| header.dt.is_finite())
}

/// Whether it gives its sample interval, and the reader had no cause to doubt that.
fn is_timed(contents: &Contents) -> bool {
    has_dt(contents) && contents.warnings.is_empty()
}

fn rows(contents: &Contents) -> usize {
    contents.headers.first().map_or(0, |header| header.samples)
}

/// What the names of a numbered series of files have in common.
fn series(file: &Path) -> String {
    title(file).replace(|letter: char| letter.is_ascii_digit(), "")
}

/// The files of a folder in natural order, less hidden ones and those that only describe others.
fn candidates(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = entries(folder).map_err(|cause| Error::reading(folder, cause))?;
    files.retain(|file| !file.is_dir() && !is_hidden(file) && !is_aside(file));
    files.sort_by_cached_key(|file| natural_key(file));
    Ok(files)
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
}

fn is_hidden(file: &Path) -> bool {
    file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn is_aside(file: &Path) -> bool {
    ASIDES.contains(&extension(file).as_str())
}

/// Runs of digits sort by their length first, so that `part10` follows `part9`.
fn natural_key(file: &Path) -> Vec<(usize, Vec<u8>)> {
    let name = file.as_os_str().as_encoded_bytes();
    let parts = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |part: &[u8]| {
        let digits = if part[0].is_ascii_digit() { part.len() } else { 0 };
        (digits, part.to_vec())
    };
    parts.map(key).collect()
}
