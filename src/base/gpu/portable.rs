//! For tests: holds shaders to what DirectX 12 and Metal need, with no driver.

use super::stamp::stamped;
use naga::back::{hlsl, msl};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use std::path::Path;

/// The version of the language in macOS 10.13.
const METAL: (u8, u8) = (2, 0);

/// Parses every variant of the shaders that the calling file assembles, and translates each as a
/// device would. Each `.wgsl` file that the calling file includes must be part of one of them.
#[track_caller]
pub fn portable(sources: impl IntoIterator<Item = String>) -> Vec<naga::Module> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: &str| std::fs::read_to_string(root.join(path)).unwrap();
    let sources: Vec<String> = sources.into_iter().collect();
    for name in included_shaders(&read(std::panic::Location::caller().file())) {
        let text = read(&format!("shaders/{name}"));
        assert!(sources.iter().any(|source| source.contains(&text)), "{name} is not translated");
    }

    let translate_all = |source: &String| {
        let module = translated(source);
        let is_kernel = |entry: &&naga::EntryPoint| entry.stage == naga::ShaderStage::Compute;
        for entry in module.entry_points.iter().filter(is_kernel) {
            translated(&stamped(source, &entry.name));
        }
        module
    };
    sources.iter().map(translate_all).collect()
}

/// The files of `shaders/` that some Rust includes.
pub fn included_shaders(code: &str) -> impl Iterator<Item = &str> {
    let paths = code.split("../shaders/").skip(1).filter_map(|rest| rest.split_once('"'));
    paths.map(|(name, _)| name).filter(|name| name.ends_with(".wgsl"))
}

/// A shader that is valid with no optional capability, and that becomes both HLSL and MSL.
pub fn translated(source: &str) -> naga::Module {
    let module = naga::front::wgsl::parse_str(source)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
        .validate(&module)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));

    let options = msl::Options { lang_version: METAL, ..Default::default() };
    let (metal, written) =
        msl::write_string(&module, &info, &options, &Default::default()).unwrap();
    assert_eq!(written.entry_point_names.len(), module.entry_points.len());
    for name in written.entry_point_names {
        assert!(metal.contains(&format!(" {}(", name.unwrap())));
    }

    let mut direct_x = String::new();
    let (options, pipeline) = (with_samplers(), Default::default());
    let mut writer = hlsl::Writer::new(&mut direct_x, &options, &pipeline);
    let written = writer.write(&module, &info, None).unwrap();
    assert_eq!(written.entry_point_names.len(), module.entry_points.len());
    for name in written.entry_point_names {
        assert!(direct_x.contains(&format!(" {}(", name.unwrap())));
    }
    // naga splits a matrix of two rows into columns, and then loses a store to it.
    let has_two_rows = |(_, found): (_, &naga::Type)| {
        matches!(found.inner, naga::TypeInner::Matrix { rows: naga::VectorSize::Bi, .. })
    };
    assert!(!module.types.iter().any(has_two_rows), "a matrix has two rows");
    module
}

/// Options for HLSL that let the first group hold samplers.
fn with_samplers() -> hlsl::Options {
    let first_group = hlsl::SamplerIndexBufferKey { group: 0 };
    let sampler_buffer_binding_map = [(first_group, hlsl::BindTarget::default())].into();
    hlsl::Options { sampler_buffer_binding_map, ..Default::default() }
}
