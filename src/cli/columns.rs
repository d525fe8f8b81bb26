//! What the commands that read models and curves share: the names of a table's columns.

use super::common::Common;
use crate::TableReader;

#[derive(clap::Args)]
pub struct ColumnArgs {
    /// What the columns are, in a table with no headings. For a curve: frequency, period,
    /// wavelength, velocity, group_velocity, mode, std; for a model: thickness, depth, vp, vs,
    /// vp/vs, density, qp, qs; skip leaves one out
    #[arg(long, value_name = "NAMES", allow_hyphen_values = true)]
    columns: Option<String>,
}

impl ColumnArgs {
    pub fn names(&self) -> Option<&str> {
        self.columns.as_deref()
    }

    pub fn reader(&self, common: &Common) -> TableReader {
        TableReader::new(common.flag_units()).with_any_columns(self.names())
    }
}
