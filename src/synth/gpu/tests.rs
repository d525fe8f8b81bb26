//! Rules for every file in `shaders/`, those of MASW and the window included.

use crate::base::gpu::included_shaders;
use std::path::Path;

/// WGSL's trigonometric functions, and their hyperbolic kin. It promises the sine and cosine only
/// to 2⁻¹¹ and only within ±π, and the others as loosely.
const TRIGONOMETRY: [&str; 13] = [
    "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh",
    "atanh",
];

/// What every kernel is built from, and so what is translated with each.
const IN_EVERY_KERNEL: [&str; 2] = ["math.wgsl", "stamp.wgsl"];

/// Each file's name and text.
fn shaders() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders");
    let mut shaders = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let entry = entry.unwrap();
        // A subfolder fails here, and so cannot go unread.
        let text = std::fs::read_to_string(entry.path()).unwrap();
        shaders.push((entry.file_name().into_string().unwrap(), text));
    }
    assert!(shaders.iter().any(|(name, _)| name == "math.wgsl"));
    shaders
}

/// The names and numbers in a shader, outside its comments.
fn words(source: &str) -> impl Iterator<Item = &str> {
    let code = source.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code));
    code.flat_map(|code| code.split(|letter: char| !letter.is_alphanumeric() && letter != '_'))
}

fn trigonometry_in(source: &str) -> Vec<&str> {
    words(source).filter(|word| TRIGONOMETRY.contains(word)).collect()
}

#[test]
fn trigonometry_is_found_in_code_alone() {
    let source = "// cos(x)\nlet a = cos_turns(x) *sin (x); // tan(x)\nlet b = -atan2(a,\n x);";
    assert_eq!(trigonometry_in(source), ["sin", "atan2"]);
}

#[test]
fn no_shader_depends_on_the_drivers_trigonometry() {
    for (name, source) in shaders() {
        let found = trigonometry_in(&source);
        assert!(found.is_empty(), "{name} uses {found:?}");
    }
}

/// The text of each Rust file under a folder.
fn rust_under(folder: &Path) -> Vec<String> {
    let read = |entry: std::io::Result<std::fs::DirEntry>| match entry.unwrap().path() {
        path if path.is_dir() => rust_under(&path),
        path => vec![std::fs::read_to_string(path).unwrap()],
    };
    folder.read_dir().unwrap().flat_map(read).collect()
}

/// `portable` fails unless it is given each shader that its caller's file includes.
#[test]
fn every_shader_is_included_by_a_file_that_tests_its_translation() {
    let code = rust_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let tested = code.iter().filter(|file| file.contains("portable("));
    let translated: Vec<&str> = tested.flat_map(|file| included_shaders(file)).collect();
    for (name, _) in shaders() {
        let name = name.as_str();
        let is_tested = translated.contains(&name) || IN_EVERY_KERNEL.contains(&name);
        assert!(is_tested, "the file that includes {name} must give it to `portable` in a test");
    }
}
