//! Writes dispersion curves: as our own table, or as CPS's SURF96.

use crate::base::digits::tidy;
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::curve::{CurvePoint, VelocityKind, WaveType};
use crate::formats::columns::{Cell, Columns};
use crate::formats::output::{self, Written};
use crate::formats::staged::StagedFile;
use VelocityKind::{Group, Phase};
use std::collections::HashMap;
use std::path::Path;

/// The formats that a curve is written in.
pub const EXTENSIONS: &[&str] = &["csv", "dsp"];

/// The heading of a table's column of [`period`]s.
pub const PERIOD_HEADING: &str = "period_s";

/// The period of a frequency in Hz, without the rounding error of two inversions. s.
pub fn period(frequency: f64) -> f64 {
    tidy(frequency.recip())
}

/// Writes a curve as `.csv` in `units`, or as CPS's SURF96 (`.dsp`).
/// [`read_curve`](crate::read_curve) reads both.
///
/// ```
/// use wavetrain::{CurvePoint, Units, read_curve, write_curve};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("curve.csv");
/// let curve = [CurvePoint::new(10.0, 310.0), CurvePoint::new(20.0, 240.0)];
/// write_curve(&curve, &[&path], Units::Metres)?;
/// assert_eq!(read_curve(&path, Units::Metres)?, curve);
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If a value is not finite; if a path has another extension or cannot be written; or if a `.dsp`
/// would hold a wave that is neither Rayleigh nor Love.
pub fn write_curve(
    points: &[CurvePoint],
    paths: &[impl AsRef<Path>],
    units: Units,
) -> Result<Written> {
    let paths = output::owned(paths);
    output::check(&paths, &[EXTENSIONS], &[])?;
    if let Some(place) = points.iter().position(|point| !is_finite(point)) {
        refuse!("point {} of the curve is not finite; leave it out", place + 1);
    }
    let mut warning = None;
    let mut written = output::fill_all(&paths, |extension, file| {
        if extension == "dsp" {
            warning = write_surf96(points.iter().copied(), file)?;
            return Ok(());
        }
        file.print(table(points, units))
    })?;
    written.warnings.extend(warning);
    Ok(written)
}

fn is_finite(point: &CurvePoint) -> bool {
    let values = [point.frequency, point.velocity, point.deviation.unwrap_or(0.0)];
    values.into_iter().all(f64::is_finite)
}

/// A row of a table: a point, and any of the other kind with the same wave, mode and frequency.
pub type Pair<'a> = (&'a CurvePoint, Option<&'a CurvePoint>);

/// The velocities with their deviations. A group velocity shares the row of its phase velocity.
pub fn table(points: &[CurvePoint], units: Units) -> Columns<'_, Pair<'_>> {
    let mut table = Columns::of(paired(points).into_iter())
        .with("wave", |(point, _)| Cell::Text(point.wave.to_string()))
        .with("mode", |(point, _)| Cell::Count(point.mode))
        .with("frequency_hz", |(point, _)| point.frequency);

    let has = |kind: VelocityKind| points.iter().any(|point| point.kind == kind);
    let kinds: &[(VelocityKind, &str)] = match (has(Phase), has(Group)) {
        (true, true) => &[(Phase, "std"), (Group, "group_std")],
        (false, true) => &[(Group, "std")],
        (_, false) => &[(Phase, "std")],
    };

    let length = units.length();
    let scale = units.to_si();
    for &(kind, std) in kinds {
        let velocity = move |pair| Some(of_kind(pair, kind)?.velocity / scale);
        let deviation = move |pair| Some(of_kind(pair, kind)?.deviation? / scale);
        table = table
            .with(format!("{}_velocity_{length}_s", kind.name()), velocity)
            .with(format!("{std}_{length}_s"), deviation);
    }
    table
}

fn of_kind((first, second): Pair<'_>, kind: VelocityKind) -> Option<&CurvePoint> {
    if first.kind == kind { Some(first) } else { second }
}

fn paired(points: &[CurvePoint]) -> Vec<Pair<'_>> {
    let mut pairs: Vec<Pair<'_>> = Vec::new();
    let mut unpaired: HashMap<_, usize> = HashMap::new();
    for point in points {
        let key = (point.wave, point.mode, point.frequency.to_bits());
        match unpaired.remove(&key).filter(|&row| pairs[row].0.kind != point.kind) {
            Some(row) => pairs[row].1 = Some(point),
            None => {
                unpaired.insert(key, pairs.len());
                pairs.push((point, None));
            }
        }
    }
    pairs
}

/// SURF96 has no period for 0 Hz, and cannot mean a backward group velocity.
fn fits_surf96(point: &CurvePoint) -> bool {
    point.velocity > 0.0 && point.frequency > 0.0
}

/// Writes the points as CPS's SURF96, and gives a warning if it leaves any out.
pub fn write_surf96(
    points: impl Iterator<Item = CurvePoint>,
    file: &mut StagedFile,
) -> Result<Option<String>> {
    let mut kept = 0_usize;
    let mut lost = 0_usize;
    for point in points {
        if fits_surf96(&point) {
            write_surf96_line(&point, file)?;
            kept += 1;
        } else {
            lost += 1;
        }
    }

    Ok((lost > 0).then(|| {
        format!(
            "SURF96 holds neither 0 Hz nor a negative velocity, so the .dsp lacks {lost} of the \
             {} points; a .csv holds them",
            kept + lost
        )
    }))
}

/// `SURF96 R|L C|U X mode period velocity error`, in km/s.
fn write_surf96_line(point: &CurvePoint, file: &mut StagedFile) -> Result<()> {
    let wave = match point.wave {
        WaveType::Rayleigh => 'R',
        WaveType::Love => 'L',
        other => refuse!("SURF96 holds only Rayleigh and Love waves, not {other} waves; use .csv"),
    };
    let kind = if point.kind == Phase { 'C' } else { 'U' };
    let mode = point.mode;

    let in_km_s = |velocity: f64| tidy(velocity / Units::Kilometres.to_si());
    let period = period(point.frequency);
    let velocity = in_km_s(point.velocity);
    let error = point.deviation.map_or(0.0, in_km_s);
    file.print(format_args!("SURF96 {wave} {kind} X {mode} {period} {velocity} {error}\n"))
}
