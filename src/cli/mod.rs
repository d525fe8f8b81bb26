//! The command line: a file for each command, which parses, calls the library and prints.
//!
//! The commands use the library through what `lib.rs` exports, so a Rust caller can do the same.

mod activity;
mod args;
mod bench;
mod choice;
mod columns;
mod common;
mod console;
mod convert;
mod devices;
mod dispersion;
mod earth;
mod eigenfunctions;
mod example;
mod fits;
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
mod signals;
mod view;
mod wording;

use crate::{Error, ErrorKind, Result, keep_pipes};
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use common::Common;
use std::path::PathBuf;
use std::process::ExitCode;

/// The status of a wrong call or bad input, as clap gives it. Any other failure is 1.
const BAD_INPUT: u8 = 2;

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
    /// A shear-velocity profile and Vs30, from shot records or dispersion curves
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

impl Command {
    fn outputs(&mut self) -> &mut [PathBuf] {
        match self {
            Self::Render(args) => &mut args.output,
            Self::Dispersion(args) => &mut args.output,
            Self::Eigenfunctions(args) => &mut args.output,
            Self::Plot(args) => &mut args.output,
            Self::Convert(args) => &mut args.output,
            Self::Masw(args) => &mut args.output,
            Self::Invert(args) => &mut args.output,
            Self::Incidence(args) => &mut args.output,
            _ => &mut [],
        }
    }
}

/// Runs the program on the process's arguments.
pub fn run() -> ExitCode {
    let outcome = start(&Program::command().get_matches());
    activity::stop();

    // A reader that has gone away has all that it wants.
    let Some(error) = outcome.err().filter(|error| !error.is_closed_pipe()) else {
        return ExitCode::SUCCESS;
    };
    console::to_stderr(format_args!("error: {}", wording::with_flags(&error)));
    if error.kind() == ErrorKind::Input { BAD_INPUT.into() } else { ExitCode::FAILURE }
}

fn start(matches: &ArgMatches) -> Result<()> {
    let program = Program::from_arg_matches(matches).unwrap_or_else(|error| error.exit());
    let Program { mut command, common } = program;
    pipes::check_standard_input(matches)?;
    pipes::direct_outputs(command.outputs(), &common)?;

    signals::tidy_up_at_the_end();
    let mut pool =
        rayon::ThreadPoolBuilder::new().num_threads(common.threads.map_or(0, usize::from));
    // This thread would only wait for the others, and handing work over takes a short job's time.
    // The window's is busy with its events.
    if !matches!(command, Command::View(_)) {
        pool = pool.use_current_thread();
    }
    pool.build_global().map_err(|cause| {
        Error::device(format!("cannot start threads: {cause}; try --threads 1")).caused_by(cause)
    })?;

    common.console.show_activity();
    if pipes::use_standard_output(command.outputs()) {
        // This clears the way as for any other result.
        drop(activity::Results::begin());
    }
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
