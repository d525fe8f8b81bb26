//! Tells a model, a curve and a record apart by their content.

use super::intake::keeping_pipes;
use super::record::{Record, read_record};
use super::table::{Loaded, TableReader};
use super::{curve, model, text};
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::curve::CurvePoint;
use crate::data::model::Model;
use std::path::Path;

/// Titles and headings are within this many lines.
const LEAD_LINES: usize = 100;
/// Those of a model or a curve are within this many bytes, which keeps a wide record quick.
const LEAD_BYTES: usize = 1 << 16;
/// A larger file that does not say what it is, is a record. Bytes.
const LARGEST_UNDECLARED: usize = 1 << 20;
/// The fewest traces that make a shot.
const LEAST_RECORD_COLUMNS: usize = 6;

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Tabulated {
    /// A layered model.
    Model(Model),
    /// The points of dispersion curves.
    Curve(Vec<CurvePoint>),
    /// Neither, so it is for [`Record::open`](crate::Record::open).
    Record,
}

impl TableReader {
    /// Reads a model or a curve, whichever the file holds. A table that could also be a record
    /// is taken as one, with a warning, unless its columns are given.
    ///
    /// ```
    /// use wavetrain::{TableReader, Tabulated, Units};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("a.csv");
    /// std::fs::write(&path, "frequency,velocity\n10,300\n20,200\n")?;
    /// let found = TableReader::new(Units::Metres).any(&path)?;
    /// assert!(matches!(found.value, Tabulated::Curve(_)));
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::model`] or [`Self::curve`], if the file is one of those.
    pub fn any(&self, path: impl AsRef<Path>) -> Result<Loaded<Tabulated>> {
        keeping_pipes(|| self.tell_apart(path.as_ref()))
    }

    /// The curve in a file, or nothing if it is a record or a folder of them. `expects_record` is
    /// whether the caller has given what only a record needs.
    ///
    /// # Errors
    /// As for [`Self::curve`], if it is no record.
    pub(crate) fn curve_unless_record(
        &self,
        path: &Path,
        expects_record: bool,
    ) -> Result<Option<Loaded<Vec<CurvePoint>>>> {
        let bytes = text::read_bytes(path, text::SMALL_FILE).unwrap_or_default();
        let text = text::decode(&bytes).unwrap_or_default();
        if curve::is_archive(&bytes) || curve::is_declared(lead(&text)) {
            return self.curve(path).map(Some);
        }

        // A shot has a column for each trace, so a narrow table is a curve's.
        let is_narrow = |table: text::Table<'_>| table.columns() < LEAST_RECORD_COLUMNS;
        let is_text = !text.is_empty() && !text.contains('\0');
        let is_table = is_text && text::Table::parse(lead(&text), |_| false).is_ok_and(is_narrow);
        let is_record = || match Record::open(&[path]) {
            Ok(_) => true,
            Err(error) if error.to_string().contains(&Setting::Dt.to_string()) => {
                expects_record || plausible(path, &text).is_none() && self.columns.is_empty()
            }
            Err(_) => !is_text && (path.is_dir() || !bytes.is_empty()),
        };
        if !is_table && is_record() { Ok(None) } else { self.curve(path).map(Some) }
    }

    fn tell_apart(&self, path: &Path) -> Result<Loaded<Tabulated>> {
        let as_model = || Ok(self.model(path)?.map(Tabulated::Model));
        let as_curve = || Ok(self.curve(path)?.map(Tabulated::Curve));
        let bytes = text::read_bytes(path, text::SMALL_FILE).unwrap_or_default();
        let text = text::decode(&bytes).unwrap_or_default();

        if curve::is_archive(&bytes) || curve::is_declared(lead(&text)) {
            return as_curve();
        }
        if model::is_declared(lead(&text)) || model::names_model(&self.columns) {
            return as_model();
        }
        if !self.columns.is_empty() {
            return as_curve();
        }

        if text.is_empty() || text.len() > LARGEST_UNDECLARED {
            return record(path, None);
        }
        self.guess(path, &text)
    }

    /// For a small text that does not say what it is.
    fn guess(&self, path: &Path, text: &str) -> Result<Loaded<Tabulated>> {
        let (mut loaded, kind) = match (read_record(path), plausible(path, text)) {
            (Ok(_), rival) => return record(path, rival),
            (Err(_), Some(Kind::Model)) => (self.model(path)?.map(Tabulated::Model), Kind::Model),
            (Err(_), Some(Kind::Curve)) => (self.curve(path)?.map(Tabulated::Curve), Kind::Curve),
            (Err(error), None) if error.to_string().contains(&Setting::Dt.to_string()) => {
                refuse!("{error}; if it is a model or a curve, {} names its columns", self.remedy)
            }
            (Err(_), None) => return record(path, None),
        };

        // Only a guess about the columns names their remedy.
        if loaded.warnings.iter().any(|warning| warning.contains(&self.remedy)) {
            let warning =
                format!("it is taken as {}; {} makes it a record", kind.name(), Setting::Dt);
            loaded.add_warning(path, &warning);
        }
        Ok(loaded)
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Model,
    Curve,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Model => "a model",
            Self::Curve => "a curve",
        }
    }
}

fn lead(text: &str) -> &str {
    let ends = text.match_indices('\n').map(|(end, _)| end).chain([text.len()]);
    let end = ends.take(LEAD_LINES).take_while(|&end| end <= LEAD_BYTES).last();
    &text[..end.unwrap_or(0)]
}

/// What the text could be in either units, besides a record. A first column that starts at 0 is
/// time, since no measured curve starts at 0 Hz.
fn plausible(path: &Path, text: &str) -> Option<Kind> {
    let readers = [Units::Metres, Units::Kilometres].map(TableReader::new);
    let is_model = |reader| model::parse(text, path, reader, &mut Vec::new()).is_ok();
    let is_curve = |reader| {
        let points = curve::parse(text.as_bytes(), reader, &mut Vec::new());
        points.is_ok_and(|points| points.iter().all(|point| point.frequency > 0.0))
    };
    if readers.iter().any(is_model) {
        Some(Kind::Model)
    } else {
        readers.iter().any(is_curve).then_some(Kind::Curve)
    }
}

/// `rival` is what else the file could be.
fn record(path: &Path, rival: Option<Kind>) -> Result<Loaded<Tabulated>> {
    Loaded::from_file(path, |warnings| {
        warnings.extend(rival.map(Kind::name).map(|rival| {
            format!(
                "it is taken as a record, but could be {rival}; {} makes it one",
                Setting::Columns
            )
        }));
        Ok(Tabulated::Record)
    })
}
