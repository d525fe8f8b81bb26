//! The command line: a file for each command, which parses, calls the library and prints.
//!
//! The commands use the library through what `lib.rs` exports, so a Rust caller can do the same.

mod activity;
mod args;
mod bench;
mod choice;
mod common;
mod console;
mod convert;
mod devices;
mod dispersion;
mod eigenfunctions;
mod example;
mod incidence;
mod info;
mod invert;
mod json;
mod masw;
mod modes;
mod pipes;
mod plot;
mod records;
mod render;
mod view;
mod wording;

use crate::formats::staged::abandon_outputs_and_exit;
use crate::{Error, ErrorKind, Result, keep_pipes};
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use common::Common;
use std::process::ExitCode;

/// The status of a wrong call or bad input, as clap gives it. Any other failure is 1.
const BAD_INPUT: u8 = 2;
/// The status that shells give a process ended by Ctrl-C.
const INTERRUPTED: i32 = 130;
/// The status of a Rust program that has panicked.
const PANICKED: i32 = 101;

/// Dense synthetic surface-wave record sections, on the GPU or a tuned CPU path.
#[derive(Parser)]
#[command(name = "wavetrain", version, max_term_width = 100)]
struct Program {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Command {
    /// Synthesize a record section
    Render(render::Args),
    /// Explore a section in a window, in real time
    View(view::Args),
    /// Dispersion curves of a scene or a layered model
    Dispersion(dispersion::Args),
    /// Mode shapes with depth, particle motion and sensitivity kernels
    Eigenfunctions(eigenfunctions::Args),
    /// Draw recorded data as a section, with a synthetic over it if asked
    Plot(plot::Args),
    /// Write a record's samples, or a model or curve, in another format; several records are joined
    Convert(convert::Args),
    /// Say what a record holds
    Info(info::Args),
    /// The dispersion image of shot records, with automatic picks
    Masw(masw::Args),
    /// A shear-velocity profile from a dispersion curve
    Invert(invert::Args),
    /// A body wave's angle of incidence and slowness, and the wave with the free surface removed
    Incidence(incidence::Args),
    /// Time every back end on one scene
    Bench(bench::Args),
    /// List the GPU adapters and the CPU
    Devices,
    /// List the built-in scenes, or print one
    Example {
        /// The scene to print
        name: Option<String>,
    },
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the program on the process's arguments.
pub fn run() -> ExitCode {
    let outcome = start(&Program::command().get_matches());
    activity::stop();

    let Err(error) = outcome else { return ExitCode::SUCCESS };
    console::to_stderr(format_args!("error: {}", wording::with_flags(&error)));
    if error.kind() == ErrorKind::Input { BAD_INPUT.into() } else { ExitCode::FAILURE }
}

/// Without unwinding, nothing would drop the unfinished outputs.
fn tidy_up_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        abandon_outputs_and_exit(PANICKED);
    }));
}

fn start(matches: &ArgMatches) -> Result<()> {
    let program = Program::from_arg_matches(matches).unwrap_or_else(|error| error.exit());
    let Program { command, common } = program;
    pipes::check_standard_input(matches)?;

    // Without the handler, a signal only leaves a hidden temporary file behind.
    drop(ctrlc::set_handler(|| abandon_outputs_and_exit(INTERRUPTED)));
    if cfg!(panic = "abort") {
        tidy_up_on_panic();
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(common.threads.map_or(0, usize::from));
    pool.build_global().map_err(|cause| {
        Error::device(format!("cannot start threads: {cause}; try --threads 1")).caused_by(cause)
    })?;

    common.console.show_activity();
    keep_pipes(common.console.progress(), || execute(command, &common))
}

fn execute(command: Command, common: &Common) -> Result<()> {
    match command {
        Command::Render(args) => render::run(args, common),
        Command::Dispersion(args) => dispersion::run(args, common),
        Command::Eigenfunctions(args) => eigenfunctions::run(args, common),
        Command::View(args) => view::run(args, common),
        Command::Plot(args) => plot::run(args, common),
        Command::Convert(args) => convert::run(args, common),
        Command::Info(args) => info::run(args, common),
        Command::Masw(args) => masw::run(args, common),
        Command::Invert(args) => invert::run(args, common),
        Command::Incidence(args) => incidence::run(args, common),
        Command::Bench(args) => bench::run(args, common),
        Command::Devices => devices::run(common),
        Command::Example { name } => example::run(name.as_deref(), common),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Program::command(), "wavetrain", &mut script);
            console::to_stdout(&String::from_utf8_lossy(&script))
        }
    }
}
