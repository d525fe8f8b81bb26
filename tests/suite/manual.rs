//! The manual's commands run, and its links lead somewhere.

use crate::support::*;
use std::path::{Path, PathBuf};
use wavetrain::Scene;

/// The manual has more than these, so finding fewer means that the search is broken.
const LEAST_COMMANDS: usize = 30;
const LEAST_LINKS: usize = 20;

/// Each page's path and text.
fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut paths = vec![root.join("README.md")];
    for entry in root.join("docs").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "md") {
            paths.push(path);
        }
    }
    let read = |path: PathBuf| (path.clone(), std::fs::read_to_string(path).unwrap());
    paths.into_iter().map(read).collect()
}

/// Each stretch of the text from an opening mark to the next closing one.
fn enclosed<'a>(text: &'a str, opening: &str, closing: &str) -> Vec<&'a str> {
    text.split(opening).skip(1).map(|rest| rest.split(closing).next().unwrap()).collect()
}

/// Blocks marked `sh` run, page by page, in an empty folder. Those marked `console` need what a
/// test lacks: a cluster, a screen or the user's own files.
#[test]
fn every_command_in_the_manual_runs() {
    let mut commands = 0;
    for (page, text) in pages() {
        let script = enclosed(&text, "```sh\n", "```").concat();
        let ran = Desk::new().script(&script);
        assert_eq!(ran.status, Some(0), "{}: {}", page.display(), ran.err);
        commands += script.matches("wavetrain ").count();

        for scene in enclosed(&text, "```toml\n", "```") {
            Scene::from_toml(scene).unwrap();
        }
    }
    assert!(commands > LEAST_COMMANDS);
}

#[test]
fn every_link_in_the_manual_leads_to_a_file() {
    let mut links = 0;
    for (page, text) in pages() {
        for link in enclosed(&text, "](", ")") {
            let file = link.split('#').next().unwrap();
            let is_found = file.is_empty() || page.with_file_name(file).exists();
            assert!(is_found, "{}: {link}", page.display());
            links += 1;
        }
    }
    assert!(links > LEAST_LINKS);
}
