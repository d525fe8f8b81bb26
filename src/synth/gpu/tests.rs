//! Rules for every file in `shaders/`, those of MASW and the window included.

use std::path::Path;

/// WGSL's trigonometric functions, and their hyperbolic kin. It promises the sine and cosine only
/// to 2⁻¹¹ and only within ±π, and the others as loosely.
const TRIGONOMETRY: [&str; 13] = [
    "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh",
    "atanh",
];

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

/// For DirectX, naga splits such a member of a struct into columns, and then loses a store to it.
#[test]
fn no_shader_uses_a_matrix_of_two_rows() {
    for (name, source) in shaders() {
        let has_two_rows = |word: &str| word.starts_with("mat") && word.contains("x2");
        assert!(!words(&source).any(has_two_rows), "{name}");
    }
}
