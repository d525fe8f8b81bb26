//! What writing an output would destroy, and what it would leave to mislead.

use super::identity::{Identity, input_metadata};
use super::staged::{Destination, Finished, folder_of, replaceable, resolve};
use super::{sac, sidecar};
use crate::base::error::{Result, refuse};
use crate::base::name::{is_gzip, unzipped};
use std::collections::HashSet;
use std::fs::Metadata;
use std::path::{Path, PathBuf};

/// More stale files than this are summed up by their first and last.
const MOST_NAMED: usize = 3;

/// Refuses outputs that would replace an input, each other, or a file that is not to be replaced.
pub fn check(outputs: &[Destination], inputs: &[PathBuf]) -> Result<()> {
    check_distinct(outputs)?;

    let identify = |input: &PathBuf| identity(input, input_metadata(input).ok()?);
    let inputs: HashSet<Identity> = inputs.iter().filter_map(identify).collect();
    for output in outputs {
        for file in files_of(output) {
            let own = file.metadata().ok().and_then(|metadata| identity(&file.path, metadata));
            if own.is_some_and(|own| inputs.contains(&own)) {
                refuse!("{file} is an input, and will not be overwritten; choose another name");
            }
        }

        if !output.is_stream() {
            replaceable(&output.path)?;
        }
        check_sidecar(output)?;
    }
    Ok(())
}

/// The output itself, and the other files that it may replace.
fn files_of(output: &Destination) -> impl Iterator<Item = Destination> {
    let mut companions = numbered_like(output);
    companions.retain(|file| is_gzip(file) == is_gzip(&output.path));
    companions.extend(output.sidecar());
    [output.clone()].into_iter().chain(companions.into_iter().map(|path| Destination::of(&path)))
}

/// Only a file's contents can be lost: a socket may well be both standard input and output.
fn identity(path: &Path, metadata: Metadata) -> Option<Identity> {
    metadata.is_file().then(|| Identity::new(path, &metadata))
}

fn check_distinct(outputs: &[Destination]) -> Result<()> {
    let mut names = HashSet::new();
    let mut files = HashSet::new();
    for output in outputs {
        let existing = output.metadata().ok();
        let is_new = match existing.map(|metadata| Identity::new(&output.path, &metadata)) {
            Some(identity) => files.insert(identity),
            None => names.insert(resolve(&output.path)),
        };
        if !is_new {
            refuse!("{output} is given twice as an output; give each a place of its own");
        }
    }
    Ok(())
}

/// Nobody asked for the sidecar's name, so only an earlier sidecar may lose it.
fn check_sidecar(output: &Destination) -> Result<()> {
    let Some(path) = output.sidecar() else { return Ok(()) };
    let Some(existing) = replaceable(&path)? else { return Ok(()) };

    let is_ours = |format| sidecar::has_format(&path, format);
    if existing.len() > 0 && !is_ours(sidecar::GATHER) && !is_ours(sidecar::IMAGE) {
        refuse!(
            "{output} needs the name {} for its description, but that file is not wavetrain's, \
             and will not be replaced; move it, or choose another name",
            path.display()
        );
    }
    Ok(())
}

/// The files that are there now under the names of a SAC output's traces, in order.
fn numbered_like(output: &Destination) -> Vec<PathBuf> {
    if output.format != "sac" || output.is_stream() {
        return Vec::new();
    }
    let entries = folder_of(&output.path).read_dir().into_iter().flatten().flatten();
    let files = entries.map(|entry| output.path.with_file_name(entry.file_name()));
    let own = output.path.with_file_name(output.path.file_name().unwrap_or_default());

    let mut files: Vec<PathBuf> = files.filter(|file| sac::is_numbered_like(file, &own)).collect();
    files.sort();
    files
}

/// What a user should know of an output, once all the `new` files have taken their places.
pub fn warning(output: &Destination, new: &[Finished]) -> Option<String> {
    match (output.format.as_str(), output.is_stream()) {
        ("npy", true) => Some(format!(
            "{output} takes the array alone: the .json, which describes it, is not written"
        )),
        ("npy", false) => orphaned_array(output, new),
        ("sac", false) => stale_traces(output, new),
        _ => None,
    }
}

/// `a.npy` and `a.npy.gz` share `a.json`.
fn orphaned_array(output: &Destination, new: &[Finished]) -> Option<String> {
    let path = &output.path;
    let twin = if is_gzip(path) { unzipped(path).into() } else { path.with_added_extension("gz") };
    let sidecar = output.sidecar()?;

    let newly = |path: &Path| new.iter().find(|file| file.name == path);
    let is_old = twin.is_file() && newly(&twin).is_none();
    (is_old && !newly(&sidecar)?.changes_nothing()).then(|| {
        let (twin, sidecar) = (twin.display(), sidecar.display());
        format!("the older {twin} remains, but {sidecar} now describes {output}; delete it")
    })
}

fn stale_traces(output: &Destination, new: &[Finished]) -> Option<String> {
    let new: HashSet<&Path> = new.iter().map(|file| file.name.as_path()).collect();
    let mut stale = numbered_like(output);
    stale.insert(0, output.path.clone());
    stale.retain(|file| !new.contains(file.as_path()) && file.is_file());

    let stale: Vec<String> = stale.iter().map(|file| file.display().to_string()).collect();
    let names = match &stale[..] {
        [] => return None,
        [first, .., last] if stale.len() > MOST_NAMED => {
            format!("{} files, {first} to {last}", stale.len())
        }
        _ => stale.join(", "),
    };
    Some(format!(
        "{output}: older SAC files remain beside the new ones ({names}); \
         delete them, or a pattern or their folder will join two records"
    ))
}
