//! Tells a curve's format: a table, CPS's SURF96, or a Geopsy target.

use super::layout::{are_slownesses, fields};
use super::names::{Field, is_heading};
use super::remarks::is_geopsys;
use super::{rows, surf96, target};
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::curve::CurvePoint;
use crate::formats::table::{Loaded, TableReader};
use crate::formats::text::{self, Table};
use std::path::Path;

/// Reads the points of a dispersion curve, in the file's order.
///
/// The format is recognized by content. `units` applies to a file that states none.
/// [`TableReader::curve`] also takes the columns' names, and gives the warnings.
///
/// ```
/// use wavetrain::{Units, read_curve};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("curve.csv");
/// std::fs::write(&path, "period_s,phase_velocity_km_s\n20,3.6\n40,3.9\n")?;
/// let curve = read_curve(&path, Units::Metres)?;
/// assert_eq!((curve[0].frequency, curve[0].velocity), (0.05, 3600.0));
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If the file cannot be read, its columns cannot be told, or a value is impossible. The message
/// names the line.
pub fn read_curve(path: impl AsRef<Path>, units: Units) -> Result<Vec<CurvePoint>> {
    Ok(TableReader::new(units).curve(path)?.value)
}

impl TableReader {
    /// [`read_curve`], with these columns and with the warnings. [`TableReader`] has an example.
    ///
    /// # Errors
    /// As for [`read_curve`]; and if a column's name is not one of a curve's.
    pub fn curve(&self, path: impl AsRef<Path>) -> Result<Loaded<Vec<CurvePoint>>> {
        let path = path.as_ref();
        let bytes = text::read_bytes(path, text::SMALL_FILE)?;
        Loaded::from_file(path, |warnings| parse(&bytes, self, warnings))
    }
}

pub fn parse(
    bytes: &[u8],
    reader: &TableReader,
    warnings: &mut Vec<String>,
) -> Result<Vec<CurvePoint>> {
    let is_archive = target::is_archive(bytes);
    let text = if is_archive { target::unpack(bytes)? } else { text::decode(bytes)? };
    if is_archive || target::recognizes(&text) {
        warnings.extend(reader.ignored_by("a Geopsy target"));
        target::parse(&text, warnings)
    } else if surf96::recognizes(&text) {
        warnings.extend(reader.ignored_by("SURF96"));
        surf96::parse(&text, warnings)
    } else {
        rows::parse(&text, reader, warnings)
    }
}

/// Whether the first lines of a text show that it is a curve. `t,v` does not, since it may be a
/// record's time and motion.
pub fn is_declared(lead: &str) -> bool {
    if surf96::recognizes(lead) || target::recognizes(lead) {
        return true;
    }
    let Ok(table) = Table::parse(lead, is_heading) else { return false };
    let fields = fields(&table);

    let is_spelled_out = |field: &Field| {
        field.is_value() && table.headings[field.column.index].has(&["phase*", "group*", "slow*"])
    };
    let has_time = table.headings.first().is_some_and(|first| first.starts(&["t", "time*"]));
    let is_value = |field: &Field| if has_time { is_spelled_out(field) } else { field.is_value() };

    (fields.iter().any(|field| field.measure().is_some()) && fields.iter().any(is_value))
        || (table.remarks.iter().any(is_geopsys) && are_slownesses(&table, 1))
}
