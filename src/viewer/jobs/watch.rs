//! The job that reads the scene again whenever one of its files changes.

use super::worker::Desk;
use crate::base::error::Result;
use crate::scene::Scene;
use crate::viewer::options::SceneSource;
use std::fs::Metadata;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

/// How often the files are looked at.
const INTERVAL: Duration = Duration::from_millis(250);

/// The default has no files, so asking for it only ends the present watch.
#[derive(Default)]
pub struct Watched {
    pub source: SceneSource,
    /// Those that the scene was read from.
    pub files: Vec<PathBuf>,
}

/// What changes when a file is saved.
#[derive(PartialEq)]
struct Stamp {
    modified: Option<SystemTime>,
    bytes: u64,
}

/// Goes on until the next request.
pub fn serve(Watched { source, mut files }: Watched, desk: &Desk<Watched, Result<Scene>>) {
    let mut seen = stamps(&files);
    while !files.is_empty() && !desk.is_superseded(INTERVAL) {
        let now = stamps(&files);
        if now == seen {
            continue;
        }
        seen = now;

        let scene = source.load();
        // An edit may have named other files.
        if let Ok(scene) = &scene
            && scene.inputs != files
        {
            files = scene.inputs.clone();
            seen = stamps(&files);
        }
        desk.post(scene);
    }
}

/// A missing file has none. Nor has a pipe, which would have to be written to again.
fn stamps(files: &[PathBuf]) -> Vec<Option<Stamp>> {
    let stamp = |file: &PathBuf| {
        let metadata = file.metadata().ok().filter(Metadata::is_file)?;
        Some(Stamp { modified: metadata.modified().ok(), bytes: metadata.len() })
    };
    files.iter().map(stamp).collect()
}
