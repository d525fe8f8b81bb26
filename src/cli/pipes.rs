//! What `-` and `--format` mean among a command's arguments.

use super::common::Common;
use crate::Result;
use crate::base::error::refuse;
use crate::formats::staged::Destination;
use clap::ArgMatches;
use std::ffi::OsStr;
use std::path::PathBuf;

/// Refuses a command that would read standard input twice.
pub fn check_standard_input(matches: &ArgMatches) -> Result<()> {
    let Some((_, arguments)) = matches.subcommand() else { return Ok(()) };
    let inputs = arguments.ids().filter(|&id| id != "output");
    let values = inputs.filter_map(|id| arguments.get_raw(id.as_str())).flatten();

    let count = values.filter(|value| names_standard_input(value)).count();
    if count > 1 {
        refuse!(
            "standard input (-) is given {count} times, but can be read only once; \
             give the others as files, or as <(command)"
        );
    }
    Ok(())
}

/// As an argument of its own, or as a scene's file in `--set`.
fn names_standard_input(value: &OsStr) -> bool {
    let value = value.to_string_lossy();
    let after = |key: &str| value.split_once(key).map(|(_, file)| file);
    let name = ["file=", "event=", "stations="].into_iter().find_map(after).unwrap_or(&value);
    name == "-" || name == "/dev/stdin"
}

pub fn use_standard_output(outputs: &[PathBuf]) -> bool {
    outputs.iter().any(|output| Destination::of(output).is_standard_output())
}

/// Puts the format before the outputs that lack one, and keeps JSON off a busy standard output.
pub fn direct_outputs(outputs: &mut [PathBuf], common: &Common) -> Result<()> {
    if common.console.json && use_standard_output(outputs) {
        refuse!("--json and -o - both need standard output; give -o a file, or leave --json out");
    }

    let Some(format) = &common.format else { return Ok(()) };
    for output in outputs.iter_mut().filter(|output| !Destination::of(output).has_format()) {
        let Some(name) = output.to_str() else {
            refuse!("--format needs a name in UTF-8; end {} in .{format}", output.display());
        };
        *output = format!("{format}:{name}").into();
    }

    let is_of_format = |output: &PathBuf| {
        let output = Destination::of(output);
        match format.strip_suffix(".gz") {
            Some(packed) => output.format == packed && output.is_gzip,
            None => output.format == *format,
        }
    };
    if !outputs.iter().any(is_of_format) {
        refuse!(
            "--format {format} applies to no output: it is for -o - or a name with no format's \
             extension, and inputs are recognized by content"
        );
    }
    Ok(())
}
