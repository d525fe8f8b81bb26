//! What the readers of a scene share.

use super::keys::{Key, Keys};
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::earthquake::Earthquake;
use crate::formats::table::{Loaded, TableReader};
use std::path::{Path, PathBuf};

/// The scene's units, and what reading it gathers on the side.
pub struct Context {
    pub units: Units,
    /// The planet's, if the scene gives it. m.
    pub radius: Option<f64>,
    /// That of `source.event`, once it has been read.
    pub event: Option<Earthquake>,
    /// The files that the scene names.
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<String>,
    /// Those of the warnings that are about the tables in those files.
    pub table_warnings: Vec<String>,
}

impl Context {
    pub fn new(units: Units) -> Self {
        Self {
            units,
            radius: None,
            event: None,
            inputs: Vec::new(),
            warnings: Vec::new(),
            table_warnings: Vec::new(),
        }
    }

    /// Reads the table that the keys `file` and `columns` give.
    pub fn read_table<T>(
        &mut self,
        keys: &Keys<'_>,
        read: impl FnOnce(&TableReader, &Path) -> Result<Loaded<T>>,
    ) -> Result<T> {
        let columns_key = keys.get("columns");
        let columns = columns_key.optional(Key::names)?;
        let reader = TableReader::new(self.units).keyed(columns_key.name());
        let reader =
            TableReader { radius: self.radius, ..reader.with_any_columns(columns.as_deref()) };

        let file_key = keys.get("file");
        let path = file_key.path()?;
        let table = read(&reader, &path).map_err(|error| file_key.locate(error))?;

        self.inputs.push(path);
        self.warnings.extend_from_slice(&table.warnings);
        self.table_warnings.extend(table.warnings);
        Ok(table.value)
    }
}
