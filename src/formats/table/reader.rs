//! What a caller says of a table that does not say it itself: its units, and its columns.

use super::audit::SKIP;
use crate::base::error::{Result, refuse};
use crate::base::name::shown;
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::formats::text::{Heading, Table, quote};
use std::path::Path;

/// Far more columns than curves side by side fill. It bounds the work of pairing them.
const MOST_COLUMNS: usize = 1000;
/// Short names for a column that is left out.
const BLANKS: [&str; 3] = ["", "-", "_"];

/// Reads models and curves, with the warnings that [`read_model`](crate::read_model) and
/// [`read_curve`](crate::read_curve) leave out.
///
/// ```
/// use wavetrain::{TableReader, Units};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("curve.txt");
/// std::fs::write(&path, "20 3.6\n40 3.9\n")?;
/// let reader = TableReader::new(Units::Kilometres);
/// assert!(reader.curve(&path)?.warnings[0].contains("no headings"));
///
/// let curve = reader.with_columns("period,velocity").curve(&path)?;
/// assert_eq!(curve.value[0].frequency, 0.05);
/// assert!(curve.warnings.is_empty());
/// # Ok::<(), wavetrain::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TableReader {
    pub(crate) units: Units,
    /// Empty unless they were given.
    pub(crate) columns: Vec<Heading>,
    /// What messages call the list of columns.
    pub(crate) remedy: String,
    /// That of the sphere that a model is on, if the caller knows it. m.
    pub(crate) radius: Option<f64>,
}

/// What was read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// The model, the curve or the like.
    pub value: T,
    /// What was guessed, and what was left out. Each starts with the file's name.
    pub warnings: Vec<String>,
}

impl<T> Loaded<T> {
    /// Runs `read`, which adds to the warnings, and puts the file's name before its messages.
    pub(crate) fn from_file(
        path: &Path,
        read: impl FnOnce(&mut Vec<String>) -> Result<T>,
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let value = read(&mut warnings).map_err(|error| error.at(shown(path)))?;

        let mut loaded = Self { value, warnings: Vec::new() };
        warnings.iter().for_each(|warning| loaded.add_warning(path, warning));
        Ok(loaded)
    }

    pub(crate) fn add_warning(&mut self, path: &Path, warning: &str) {
        self.warnings.push(format!("{}: {warning}", shown(path)));
    }

    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Loaded<U> {
        Loaded { value: change(self.value), warnings: self.warnings }
    }
}

/// The headings of one kind of table.
pub struct Vocabulary {
    /// As in "a curve".
    pub kind: &'static str,
    /// The main names of its columns, for a message.
    pub names: &'static str,
    /// Whether every word of a heading is understood.
    pub is_plain: fn(&Heading) -> bool,
}

impl TableReader {
    /// `units` applies to a file that states none.
    pub fn new(units: Units) -> Self {
        Self { units, columns: Vec::new(), remedy: Setting::Columns.to_string(), radius: None }
    }

    /// Names the columns of a table that has no headings, with commas between. A heading that is
    /// understood still holds.
    ///
    /// A curve has `frequency`, `period`, `wavelength`, `velocity`, `group_velocity`, `mode` and
    /// `std`; a model has `thickness`, `depth`, `vp`, `vs`, `vp/vs`, `density`, `qp` and `qs`. Any
    /// other heading will do too, such as `love_velocity_km_s`, and `skip` leaves a column out.
    /// The names are checked when a file is read.
    #[must_use]
    pub fn with_columns(self, names: &str) -> Self {
        let heading =
            |name: &str| Heading::new(if BLANKS.contains(&name.trim()) { SKIP[0] } else { name });
        Self { columns: names.split(',').map(heading).collect(), ..self }
    }

    pub(crate) fn with_any_columns(self, names: Option<&str>) -> Self {
        names.into_iter().fold(self, Self::with_columns)
    }

    /// For a scene, which gives the columns under this key.
    pub(crate) fn keyed(self, key: &str) -> Self {
        Self { remedy: key.into(), ..self }
    }

    /// A warning, if columns were given for a format that has its own.
    pub(crate) fn ignored_by(&self, format: &str) -> Option<String> {
        let warning = || format!("{format} has its own columns, so {} is not used", self.remedy);
        (!self.columns.is_empty()).then(warning)
    }

    /// Gives the caller's names to the columns whose headings are missing or not understood.
    pub(crate) fn name_columns(
        &self,
        table: &mut Table<'_>,
        vocabulary: &Vocabulary,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        warnings.extend(table.drop_spare_headings());
        let width = table.columns().max(table.headings.len());
        if width > MOST_COLUMNS {
            refuse!("{} has at most {MOST_COLUMNS} columns, not {width}", vocabulary.kind);
        }
        self.check_names(vocabulary)?;

        let holds: Vec<bool> = table.headings.iter().map(vocabulary.is_plain).collect();
        let needs_names = holds.len() < width || holds.contains(&false);
        if needs_names && self.columns.len() > width {
            let count = self.columns.len();
            refuse!("{} names {count} columns, but the table has {width}", self.remedy);
        }

        let mut is_overruled = false;
        for (index, name) in self.columns.iter().enumerate().take(width) {
            match table.headings.get_mut(index) {
                Some(own) if holds[index] => is_overruled |= !own.starts_as(name),
                Some(own) => *own = own.renamed(name),
                None => table.headings.push(name.clone()),
            }
        }
        if is_overruled {
            let remedy = &self.remedy;
            warnings.push(format!("its own headings hold, and {remedy} names only other columns"));
        }
        Ok(())
    }

    fn check_names(&self, vocabulary: &Vocabulary) -> Result<()> {
        let is_known = |name: &&Heading| name.starts(SKIP) || (vocabulary.is_plain)(name);
        if let Some(unknown) = self.columns.iter().find(|name| !is_known(name)) {
            refuse!(
                "{} in {} is no column of {}; use {} or skip",
                quote(&unknown.text),
                self.remedy,
                vocabulary.kind,
                vocabulary.names
            );
        }
        Ok(())
    }
}
