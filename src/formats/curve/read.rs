//! Reads dispersion curves: named or plain columns, CPS's SURF96, Geopsy's targets and `gpdc`
//! output, and the files of swprepost and MASWavesPy.

use super::layout::Layout;
use super::names::{is_heading, wave_named};
use super::surf96;
use crate::base::error::Result;
use crate::base::name::shown;
use crate::base::units::Units;
use crate::data::curve::CurvePoint;
use crate::formats::text::{self, Table};
use std::path::Path;

/// Reads the points of a dispersion curve, in the file's order.
///
/// The format is recognized by content. `units` applies to a file that states none.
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
    let path = path.as_ref();
    parse(&text::read(path, text::SMALL_FILE)?, units).map_err(|error| error.at(shown(path)))
}

fn parse(text: &str, units: Units) -> Result<Vec<CurvePoint>> {
    if surf96::recognizes(text) {
        return surf96::parse(text);
    }
    let table = Table::parse(text, is_heading)?;
    let layout = Layout::find(&table, units)?;

    let mut remarks = table.remarks.iter().peekable();
    let mut block = Block::default();
    let mut points = Vec::new();
    for row in table.rows() {
        while let Some(remark) = remarks.next_if(|remark| remark.number < row.line) {
            block.read_remark(remark.text);
        }
        if block.models > 1 {
            break;
        }
        points.push(layout.point(&row, block.template)?);
    }
    Ok(points)
}

/// What the comments have said so far. `gpdc` names the model, the wave and the mode in them.
#[derive(Default)]
struct Block {
    /// How many have begun. Only the first is read.
    models: usize,
    /// Its wave and mode serve rows that name none.
    template: CurvePoint,
}

impl Block {
    fn read_remark(&mut self, remark: &str) {
        let remark = remark.to_lowercase();
        let words: Vec<&str> = remark.trim_start_matches('#').split_whitespace().collect();
        let template = &mut self.template;
        match words[..] {
            ["layered", "model", ..] => self.models += 1,
            ["mode", mode] => template.mode = mode.parse().unwrap_or(template.mode),
            [_, wave, "dispersion", ..] => {
                template.wave = wave_named(wave).unwrap_or(template.wave);
            }
            _ => {}
        }
    }
}
