//! The flags of every command.

use super::args::{self, choice};
use super::console::Console;
use crate::{Backend, Renderer, Units};

/// More threads than this is a slip of the finger, and would exhaust the address space.
const MOST_THREADS: i64 = 1024;

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// What computes: auto is a hardware GPU for heavy jobs, else the CPU
    #[arg(long, global = true, default_value = "auto", value_parser = choice(&Backend::NAMES))]
    pub backend: Backend,
    /// The GPU adapter, by part of its name (see `wavetrain devices`)
    #[arg(long, global = true, value_name = "NAME")]
    pub adapter: Option<String>,
    /// The units of flags and outputs, and of files that state none, where no scene gives them
    /// [default: m]
    #[arg(long, global = true, value_parser = choice(&Units::NAMES))]
    pub units: Option<Units>,
    /// The format of outputs with no extension, as in -o - --format su for standard output; su.gz
    /// is gzipped
    #[arg(long, global = true, value_name = "EXTENSION", value_parser = args::format)]
    pub format: Option<String>,
    /// CPU threads [default: all]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub console: Console,
}

impl Common {
    pub fn renderer(&self) -> Renderer {
        let renderer = Renderer::new(self.backend);
        match &self.adapter {
            Some(name) => renderer.adapter(name),
            None => renderer,
        }
    }

    /// The units of the flags.
    pub fn flag_units(&self) -> Units {
        self.units.unwrap_or_default()
    }

    /// A flag's length, velocity or density in SI.
    pub fn si(&self, value: f64) -> f64 {
        value * self.flag_units().to_si()
    }

    pub fn si_list(&self, values: &[f64]) -> Vec<f64> {
        values.iter().map(|&value| self.si(value)).collect()
    }

    pub fn si_range(&self, (low, high): (f64, f64)) -> (f64, f64) {
        (self.si(low), self.si(high))
    }
}
