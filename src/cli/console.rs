//! What the program prints: results on standard output, everything else on standard error.

use super::activity::{self, Results};
use super::json::{Json, Stdout};
use super::wording::with_flags;
use crate::{Error, Progress, Result, Written};
use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

/// More files than this are summed up by their first and last.
const MOST_NAMED_FILES: usize = 4;
/// Bytes. A result is printed in pieces of this size, which is what a pipe holds on Linux.
const STDOUT_BUFFER: usize = 1 << 16;

#[derive(clap::Args)]
pub struct Console {
    /// Print the result as one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Print no progress and no summary; warnings and errors remain
    #[arg(long, short, global = true)]
    quiet: bool,
}

pub fn to_stdout(text: &str) -> Result<()> {
    print(|out| out.write_all(text.as_bytes()))
}

/// Lets `write` print to standard output. A reader that has gone away is no error.
fn print(write: impl FnOnce(&mut Stdout) -> io::Result<()>) -> Result<()> {
    let mut out = Stdout::with_capacity(STDOUT_BUFFER, Results::begin());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::output(format!("cannot write to standard output: {cause}")).caused_by(cause))
        }
        _ => Ok(()),
    }
}

pub fn to_stderr(line: std::fmt::Arguments<'_>) {
    // There is nowhere left to report a failure of standard error.
    activity::interrupt(|| drop(writeln!(io::stderr(), "{line}")));
}

impl Console {
    /// Prints the library's warnings in the program's words, and returns them so worded.
    pub fn warn(&self, warnings: &[String]) -> Vec<String> {
        let worded: Vec<String> = warnings.iter().map(|warning| with_flags(warning)).collect();
        for warning in &worded {
            to_stderr(format_args!("warning: {warning}"));
        }
        worded
    }

    pub fn note(&self, line: impl Display) {
        if !self.quiet {
            to_stderr(format_args!("{line}"));
        }
    }

    /// Standard output speaks for itself.
    fn note_files(&self, files: &[String]) {
        let files: Vec<&str> =
            files.iter().map(String::as_str).filter(|&file| file != "-").collect();
        match &files[..] {
            [] => {}
            [first, .., last] if files.len() > MOST_NAMED_FILES => {
                self.note(format_args!("wrote {} files, {first} to {last}", files.len()));
            }
            _ => self.note(format_args!("wrote {}", files.join(", "))),
        }
    }

    /// Prints the result in the form that was asked for.
    pub fn result<'a, J: Into<Json<'a>>, T: Display>(
        &self,
        json: impl FnOnce() -> J,
        text: impl FnOnce() -> T,
    ) -> Result<()> {
        if self.json {
            let json = json().into();
            print(|out| json.print(out).and_then(|()| writeln!(out)))
        } else {
            let text = text();
            print(|out| write!(out, "{text}"))
        }
    }

    /// Ends a command that gives a table: the table is printed unless it went to files. The JSON
    /// gains the files, and the warnings of the work and of the writing.
    pub fn finish<'a, J: Into<Json<'a>>, T: Display>(
        &self,
        warnings: &[String],
        written: Written,
        json: impl FnOnce() -> J,
        table: impl FnOnce() -> T,
    ) -> Result<()> {
        let warnings = self.warn(&[warnings, &written.warnings].concat());
        let name = |file: &PathBuf| file.display().to_string();
        let files: Vec<String> = written.files.iter().map(name).collect();
        self.note_files(&files);

        let json = || {
            let mut object: Json<'a> = json().into();
            object.insert("warnings", warnings);
            object.insert("files", files.clone());
            object
        };
        if files.is_empty() { self.result(json, table) } else { self.result(json, String::new) }
    }

    /// Shows from now on that the program is working, unless it is to be quiet.
    pub fn show_activity(&self) {
        if !self.quiet {
            activity::start();
        }
    }

    /// A handle whose count of steps is shown.
    pub fn progress(&self) -> Progress {
        Progress::new(|done, total| {
            activity::count(done, total);
            ControlFlow::Continue(())
        })
    }
}

/// Rows of text in aligned columns.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        cells.join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
