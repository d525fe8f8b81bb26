//! The source has the shape that docs/architecture.md describes.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// rustfmt's width. It leaves a statement unformatted if one of its lines cannot fit.
const WIDTH: usize = 100;
/// What `cli` may name besides the library's exports: shared helpers, the other front end, and
/// the guards on a process's output files.
const OPEN_TO_CLI: [&str; 5] = ["cli", "base", "viewer", "formats::output", "formats::staged"];

/// A module's path from the crate's root, which is the empty one.
type Module = Vec<String>;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            files.push(path);
        }
    }
    files
}

/// The folders of the manual's table of layers, from the top down.
fn layers() -> Vec<String> {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = page.split("## Layers").nth(1).unwrap().split("\n## ").next().unwrap();
    let folder = |line: &str| Some(line.strip_prefix("| `")?.split_once("/` |")?.0.to_owned());
    table.lines().filter_map(folder).collect()
}

fn is_punct(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}

/// Adds every path in `tokens` to `found`, with the braces of a `use` multiplied out.
/// Macros' arguments count; comments, and modules of unit tests, do not.
fn collect_paths(tokens: TokenStream, prefix: &[String], found: &mut Vec<Module>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut path = prefix.to_vec();
    for (index, token) in tokens.iter().enumerate() {
        let before = |steps: usize| index.checked_sub(steps).map(|place| &tokens[place]);
        let is_continued = is_punct(before(1), ':') && is_punct(before(2), ':');
        let continues =
            is_punct(tokens.get(index + 1), ':') && is_punct(tokens.get(index + 2), ':');
        match token {
            TokenTree::Ident(name) => {
                if !is_continued {
                    path = prefix.to_vec();
                }
                path.push(name.to_string());
                if !continues && path.len() > 1 {
                    found.push(path.clone());
                }
            }
            TokenTree::Group(group) => {
                let is_tests = before(2).is_some_and(|word| word.to_string() == "mod");
                if is_continued && group.delimiter() == Delimiter::Brace {
                    collect_paths(group.stream(), &path, found);
                } else if !is_tests {
                    collect_paths(group.stream(), &[], found);
                }
            }
            TokenTree::Punct(mark) if is_continued && mark.as_char() == '*' => {
                found.push(path.clone());
            }
            _ => {}
        }
    }
}

/// The file that a path in the module `from` leads into, if it is one of the crate's.
fn resolve(from: &Module, path: &[String], files: &BTreeSet<Module>) -> Option<Module> {
    let mut place = from.clone();
    for (index, part) in path.iter().enumerate() {
        match part.as_str() {
            "crate" => place.clear(),
            "super" => drop(place.pop()),
            "self" => {}
            _ => {
                let child = [&place[..], &path[index..=index]].concat();
                if !files.contains(&child) {
                    return (index > 0).then_some(place);
                }
                place = child;
            }
        }
    }
    Some(place)
}

/// Each file in the folders of `src/` but the unit tests, with the other files that it names.
fn dependencies() -> BTreeMap<Module, BTreeSet<Module>> {
    let source = root().join("src");
    let mut texts = BTreeMap::new();
    for file in files_under(&source, "rs") {
        let relative = file.strip_prefix(&source).unwrap().with_extension("");
        let mut module: Module = relative.iter().map(|part| part.display().to_string()).collect();
        if module.len() > 1 && !relative.ends_with("tests") {
            module.pop_if(|name| name == "mod");
            texts.insert(module, std::fs::read_to_string(file).unwrap());
        }
    }

    let files: BTreeSet<Module> = texts.keys().cloned().collect();
    let named_by = |(module, text): (Module, String)| {
        let mut paths = Vec::new();
        collect_paths(text.parse().unwrap(), &[], &mut paths);
        let named = paths.iter().filter_map(|path| resolve(&module, path, &files));
        let others = named.filter(|other| *other != module).collect();
        (module, others)
    };
    texts.into_iter().map(named_by).collect()
}

#[test]
fn paths_are_found_in_every_form() {
    let source = "use crate::a::{b::C, d, e::*}; // crate::comment\n\
                  fn f() { json!(super::g::H); } mod tests { use crate::test; }";
    let mut paths = Vec::new();
    collect_paths(source.parse().unwrap(), &[], &mut paths);
    let paths: Vec<String> = paths.iter().map(|path| path.join("::")).collect();
    assert_eq!(paths, ["crate::a::b::C", "crate::a::d", "crate::a::e", "super::g::H"]);
}

#[test]
fn src_holds_the_layers_of_the_manual_and_two_files() {
    let entries = root().join("src").read_dir().unwrap();
    let found: BTreeSet<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    let expected = layers().into_iter().chain(["lib.rs".into(), "main.rs".into()]).collect();
    assert_eq!(found, expected);
}

#[test]
fn each_folder_uses_only_the_rows_below_it() {
    let layers = layers();
    // The crate's root exports everything, so only the top row may use it.
    let row = |module: &Module| match module.first() {
        Some(folder) => layers.iter().position(|layer| layer == folder).unwrap(),
        None => 0,
    };
    let dependencies = dependencies();
    assert!(dependencies.values().flatten().count() > dependencies.len());

    let mut faults = Vec::new();
    for (module, named) in &dependencies {
        let above = named.iter().filter(|other| row(other) < row(module));
        faults.extend(above.map(|other| format!("{module:?} uses {other:?}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_program_uses_the_library_through_its_exports() {
    let mut faults = Vec::new();
    for (module, named) in dependencies().iter().filter(|(module, _)| module[0] == "cli") {
        let inner = named.iter().map(|other| other.join("::")).filter(|other| !other.is_empty());
        let closed = inner.filter(|other| !OPEN_TO_CLI.iter().any(|open| other.starts_with(open)));
        faults.extend(closed.map(|other| format!("{module:?} uses {other}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_files_make_a_circle() {
    let dependencies = dependencies();
    let reaches_itself = |start: &Module| {
        let mut seen = BTreeSet::new();
        let mut pending = vec![start];
        while let Some(module) = pending.pop() {
            let named = dependencies.get(module).into_iter().flatten();
            pending.extend(named.filter(|&other| seen.insert(other)));
        }
        seen.contains(start)
    };
    let in_circles = dependencies.keys().filter(|module| reaches_itself(module));
    let in_circles: Vec<String> = in_circles.map(|module| module.join("::")).collect();
    assert!(in_circles.is_empty(), "these lie on circles:\n{}", in_circles.join("\n"));
}

#[test]
fn no_line_is_too_long_for_rustfmt() {
    let mut faults = Vec::new();
    for folder in ["src", "tests", "benches", "examples"] {
        for file in files_under(&root().join(folder), "rs") {
            let text = std::fs::read_to_string(&file).unwrap();
            let long = (1..).zip(text.lines()).filter(|(_, line)| line.chars().count() > WIDTH);
            faults.extend(long.map(|(number, _)| format!("{}:{number}", file.display())));
        }
    }
    assert!(faults.is_empty(), "over {WIDTH} columns:\n{}", faults.join("\n"));
}

#[test]
fn only_the_front_ends_name_flags() {
    let is_flag = |word: &str| {
        let name = word.trim_start_matches(['`', '(', '"']).strip_prefix("--");
        name.is_some_and(|name| name.starts_with(|letter: char| letter.is_ascii_lowercase()))
    };
    let mut faults = Vec::new();
    for layer in layers().iter().filter(|layer| !["cli", "viewer"].contains(&layer.as_str())) {
        for file in files_under(&root().join("src").join(layer), "rs") {
            let text = std::fs::read_to_string(&file).unwrap();
            let flags = text.split_whitespace().filter(|word| is_flag(word));
            faults.extend(flags.map(|flag| format!("{}: {flag}", file.display())));
        }
    }
    assert!(faults.is_empty(), "use a Setting for:\n{}", faults.join("\n"));
}
