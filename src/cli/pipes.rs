//! What `-` means among a command's arguments.

use crate::Result;
use crate::base::error::refuse;
use clap::ArgMatches;
use std::ffi::OsStr;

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
    let name = value.split_once("file=").map_or(&*value, |(_, file)| file);
    name == "-" || name == "/dev/stdin"
}
