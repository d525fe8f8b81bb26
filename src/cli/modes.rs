//! What `dispersion` and `eigenfunctions` both take: a scene or a model, and which modes.

use super::args::{self, Overrides};
use super::columns::ColumnArgs;
use super::common::Common;
use super::earth::EarthArgs;
use crate::{ModeSearch, Result, Solver, Subject, WaveType};
use std::path::Path;

#[derive(clap::Args)]
pub struct ModeArgs {
    /// For layers [default: rayleigh]
    #[arg(long, value_parser = args::choice(WaveType::OF_LAYERS))]
    wave: Option<WaveType>,
    /// The most modes at each frequency [default: all, or as the scene says]
    #[arg(long, value_name = "N|all", value_parser = args::modes)]
    modes: Option<usize>,
    /// For layers: exact stiffnesses, or the slower energy method that checks them
    #[arg(long, default_value = "exact", value_parser = args::choice(&Solver::NAMES))]
    solver: Solver,
    #[command(flatten)]
    earth: EarthArgs,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    columns: ColumnArgs,
}

impl ModeArgs {
    pub fn load(&self, path: &Path, common: &Common) -> Result<(Subject, ModeSearch)> {
        let of_earth = self.earth.changes();
        let mut changes = self.overrides.changes();
        changes.extend(of_earth.iter().map(|(key, value)| (*key, value.as_str())));
        let subject =
            Subject::load_with_columns(path, &changes, common.units, self.columns.names())?;
        let own = subject.search();
        let search = ModeSearch::new(self.wave.unwrap_or(own.wave));
        Ok((subject, search.first(self.modes.unwrap_or(own.modes)).by(self.solver)))
    }
}
