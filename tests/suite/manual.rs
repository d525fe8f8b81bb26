//! The manual's commands run, and its links lead somewhere.

use crate::support::*;
use std::path::PathBuf;

fn pages() -> Vec<PathBuf> {
    let docs = data("../../docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([data("../../README.md")])
        .collect()
}

/// Blocks marked `sh` run, page by page, in an empty folder. Those marked `console` need what a
/// test lacks: a cluster, a screen or the user's own files.
#[test]
fn every_command_in_the_manual_runs() {
    let mut commands = 0;
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let script: String =
            text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
        let ran = Desk::new().script(&script);
        assert_eq!(ran.status, Some(0), "{}: {}", page.display(), ran.err);
        commands += script.matches("wavetrain ").count();
        for scene in text.split("```toml\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            wavetrain::Scene::from_toml(scene).unwrap();
        }
    }
    assert!(commands > 30);
}

#[test]
fn every_link_in_the_manual_leads_to_a_file() {
    for page in pages() {
        for link in std::fs::read_to_string(&page)
            .unwrap()
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
        {
            assert!(
                page.with_file_name(link).exists() || link.is_empty(),
                "{}: {link}",
                page.display()
            );
        }
    }
}
