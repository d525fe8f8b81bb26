//! What the program prints: results on standard output, everything else on standard error.

use crate::base::error::{Error, Result};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Console {
    /// Print the result as one JSON object
    #[arg(long, global = true)]
    json: bool,
    /// Print no progress and no summary; warnings and errors remain
    #[arg(long, short, global = true)]
    quiet: bool,
}

/// Prints to standard output. A reader that has gone away is no error.
pub fn to_stdout(text: &str) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::output(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

pub fn to_stderr(line: std::fmt::Arguments<'_>) {
    // There is nowhere left to report a failure of standard error.
    drop(writeln!(std::io::stderr(), "{line}"));
}

impl Console {
    pub fn warn(&self, warnings: &[String]) {
        warnings.iter().for_each(|warning| to_stderr(format_args!("warning: {warning}")));
    }

    pub fn note(&self, line: impl std::fmt::Display) {
        if !self.quiet {
            to_stderr(format_args!("{line}"));
        }
    }

    fn note_files(&self, files: &[PathBuf]) {
        match files {
            [] => {}
            [first, _, _, _, .., last] => self.note(format_args!(
                "wrote {} files, {} to {}",
                files.len(),
                first.display(),
                last.display()
            )),
            _ => self.note(format_args!("wrote {}", names(files).join(", "))),
        }
    }

    /// Prints the result in the form that was asked for.
    pub fn result(
        &self,
        json: impl FnOnce() -> serde_json::Value,
        text: impl FnOnce() -> String,
    ) -> Result<()> {
        to_stdout(&if self.json { format!("{:#}\n", json()) } else { text() })
    }

    /// Ends a command that gives a table: the table is printed unless it went to files. The JSON
    /// gains the warnings and the files.
    pub fn finish(
        &self,
        warnings: &[String],
        files: &[PathBuf],
        json: impl FnOnce() -> serde_json::Value,
        table: impl FnOnce() -> String,
    ) -> Result<()> {
        self.warn(warnings);
        self.note_files(files);
        let json = || {
            let mut object = json();
            (object["warnings"], object["files"]) = (warnings.into(), names(files).into());
            object
        };
        self.result(json, || if files.is_empty() { table() } else { String::new() })
    }

    /// Takes the steps done and the steps in all. A bar appears on a terminal once the work has
    /// proved long, and goes when this is dropped.
    pub fn progress(&self) -> impl FnMut(usize, usize) + Send {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left")
            .expect("the template is valid");
        let bar = ProgressBar::hidden()
            .with_style(style)
            .with_finish(indicatif::ProgressFinish::AndClear);
        let mut waiting = !self.quiet;
        move |done, total| {
            if waiting && bar.elapsed().as_secs_f64() > 0.4 {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                waiting = false;
            }
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        }
    }
}

fn names(files: &[PathBuf]) -> Vec<String> {
    files.iter().map(|file| file.display().to_string()).collect()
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
