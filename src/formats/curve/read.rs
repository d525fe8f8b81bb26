//! Reads dispersion curves: named or plain columns, CPS's SURF96, Geopsy's targets and `gpdc`
//! output, and the files of swprepost and MASWavesPy.

use crate::base::error::{Error, Result, refuse};
use crate::base::units::Units;
use crate::data::curve::{CurvePoint, VelocityKind, WaveType};
use crate::formats::text::{self, Heading, Row, Table, quote};
use std::path::Path;

const FREQUENCY: &[&str] = &["f", "freq*", "omega"];
const PERIOD: &[&str] = &["t", "per", "period*"];
const WAVELENGTH: &[&str] = &["wavelength*", "lambda", "wl"];
const VELOCITY: &[&str] =
    &["c", "u", "v", "vr", "vph", "vg", "vel", "velocit*", "speed", "phase*", "group*"];
const SLOWNESS: &[&str] = &["slow*"];
const GROUP: &[&str] = &["u", "vg", "group*"];
const DEVIATION: &[&str] = &["std*", "velstd", "sd", "sigma", "dev*", "err*", "uncert*"];
const BOUNDS: [&[&str]; 2] = [&["low*", "min"], &["up", "upper", "high", "max"]];
/// In a file with no headings, values below this are slownesses in s/m: no velocity is so low.
const GREATEST_SLOWNESS: f64 = 0.03;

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
    parse(&text::read(path, text::SMALL_FILE)?, units).map_err(|error| error.at(path.display()))
}

pub fn parse(text: &str, units: Units) -> Result<Vec<CurvePoint>> {
    let is_surf96 = |line: &str| {
        line.trim_start().get(..6).is_some_and(|word| word.eq_ignore_ascii_case("surf96"))
    };
    if text.lines().any(|line| is_surf96(line) && line.split_whitespace().count() >= 7) {
        let lines = (1..).zip(text.lines()).filter(|line| is_surf96(line.1));
        let points = lines.map(|(number, line)| {
            surf96(line).map_err(|error| error.at(format_args!("line {number}")))
        });
        return points.filter_map(Result::transpose).collect();
    }
    let names = [FREQUENCY, PERIOD, WAVELENGTH, VELOCITY, SLOWNESS].concat();
    let table = Table::parse(text, |heading| heading.has(&names))?;
    let columns = Layout::find(&table, units)?;
    let mut remarks = table.remarks.iter().peekable();
    let (mut block, mut models, mut points) = (CurvePoint::default(), 0, Vec::new());
    for row in table.rows() {
        // `gpdc` names the model, the wave and the mode in comments.
        while let Some((_, remark)) = remarks.next_if(|remark| remark.0 < row.line) {
            let remark = remark.to_lowercase();
            match remark.trim_start_matches('#').split_whitespace().collect::<Vec<_>>()[..] {
                ["layered", "model", ..] => models += 1,
                ["mode", mode] => block.mode = mode.parse().unwrap_or(block.mode),
                [_, wave, "dispersion", ..] => block.wave = wave_named(wave).unwrap_or(block.wave),
                _ => {}
            }
        }
        if models > 1 {
            break;
        }
        points.push(columns.point(&row, block)?);
    }
    Ok(points)
}

fn wave_named(name: &str) -> Option<WaveType> {
    let name = name.to_lowercase();
    let known = |(full, _): &(&str, WaveType)| {
        *full == name || (["r", "l"].contains(&&*name) && full.starts_with(&name))
    };
    WaveType::NAMES.into_iter().find(known).map(|(_, wave)| wave)
}

/// `SURF96 R|L C|U|G flag mode period value error`. Attenuation (G) is no velocity, and is skipped.
fn surf96(line: &str) -> Result<Option<CurvePoint>> {
    let fields: Vec<&str> = line.split_whitespace().collect();
    let malformed =
        || Error::input("a SURF96 line reads: SURF96 R|L C|U|G flag mode period value error");
    let field = |index: usize| fields.get(index).copied().ok_or_else(malformed);
    let number =
        |index| field(index)?.parse::<f64>().ok().filter(|n| n.is_finite()).ok_or_else(malformed);
    let kind = match field(2)? {
        "C" | "c" => VelocityKind::Phase,
        "U" | "u" => VelocityKind::Group,
        "G" | "g" => return Ok(None),
        _ => return Err(malformed()),
    };
    if number(5)? <= 0.0 {
        refuse!("the period must be positive");
    }
    let deviation = if fields.len() > 7 { number(7)? * Units::Kilometres.to_si() } else { 0.0 };
    Ok(Some(CurvePoint {
        wave: wave_named(field(1)?).ok_or_else(malformed)?,
        mode: field(4)?.parse().map_err(|_| malformed())?,
        frequency: number(5)?.recip(),
        velocity: Units::Kilometres.checked_velocity(number(6)?)?,
        kind,
        deviation: (deviation > 0.0).then_some(deviation),
    }))
}

#[derive(Clone, Copy, PartialEq)]
enum Abscissa {
    Frequency,
    Period,
    Wavelength,
}

/// Which column is which, each with its factor to SI.
struct Layout {
    abscissa: (usize, f64, Abscissa),
    value: (usize, f64),
    slowness: bool,
    kind: VelocityKind,
    deviation: Option<(usize, f64)>,
    bounds: Option<[usize; 2]>,
    wave: Option<usize>,
    mode: Option<usize>,
    units: Units,
}

impl Layout {
    fn find(table: &Table<'_>, units: Units) -> Result<Self> {
        let mut columns = Self {
            abscissa: (0, 1.0, Abscissa::Frequency),
            value: (1, units.to_si()),
            slowness: false,
            kind: VelocityKind::Phase,
            deviation: None,
            bounds: None,
            wave: None,
            mode: None,
            units,
        };
        if table.headings.is_empty() {
            columns.slowness = table
                .rows()
                .all(|row| row.number(1).is_ok_and(|v| v > 0.0 && v < GREATEST_SLOWNESS));
            columns.value.1 = if columns.slowness { 1.0 } else { units.to_si() };
            columns.deviation =
                (table.columns() == 3 || columns.slowness).then_some((2, columns.value.1));
            if table.columns() > 3 && !columns.slowness {
                refuse!(
                    "{} columns need headings, such as frequency_hz and phase_velocity_m_s",
                    table.columns()
                );
            }
            return Ok(columns);
        }

        let plain = |heading: &Heading| !heading.has(&[DEVIATION, BOUNDS[0], BOUNDS[1]].concat());
        let named = |names: &[&str]| table.column(|heading| heading.has(names) && plain(heading));
        let length = |column: usize| table.headings[column].length_unit();
        let abscissa = None
            .or_else(|| {
                named(FREQUENCY)
                    .map(|i| (i, table.headings[i].frequency_unit(), Abscissa::Frequency))
            })
            .or_else(|| {
                named(WAVELENGTH)
                    .map(|i| (i, length(i).unwrap_or(units.to_si()), Abscissa::Wavelength))
            })
            .or_else(|| {
                table
                    .column(|h| h.starts(PERIOD))
                    .map(|i| (i, table.headings[i].time_unit(), Abscissa::Period))
            });
        let is_value =
            |heading: &Heading| heading.has(&[VELOCITY, SLOWNESS].concat()) && plain(heading);
        let value = table
            .column(|heading| is_value(heading) && !heading.has(GROUP))
            .or(table.column(is_value));
        let (Some(abscissa), Some(value)) = (abscissa, value) else {
            refuse!(
                "the headings ({}) must name a frequency, period or wavelength, and a velocity or \
                 slowness, as in frequency_hz,phase_velocity_m_s",
                table.show_headings()
            );
        };
        let heading = &table.headings[value];
        columns.slowness = heading.has(SLOWNESS);
        let factor = |unit: f64| if columns.slowness { heading.time_unit() / unit } else { unit };
        let unit = length(value).unwrap_or(units.to_si());
        Ok(Self {
            abscissa,
            value: (value, factor(unit)),
            kind: if heading.has(GROUP) { VelocityKind::Group } else { VelocityKind::Phase },
            deviation: table
                .column(|h| h.has(DEVIATION))
                .map(|i| (i, factor(length(i).unwrap_or(unit)))),
            bounds: table
                .column(|h| h.has(BOUNDS[0]))
                .zip(table.column(|h| h.has(BOUNDS[1])))
                .map(Into::into),
            wave: table.column(|h| h.starts(&["wave", "type"]) && !is_value(h)),
            mode: table.column(|h| h.starts(&["mode"]) && !is_value(h)),
            ..columns
        })
    }

    fn point(&self, row: &Row<'_>, block: CurvePoint) -> Result<CurvePoint> {
        let raw = row.number(self.value.0)?;
        let si = if self.slowness { (raw * self.value.1).recip() } else { raw * self.value.1 };
        let velocity = self
            .units
            .checked_velocity(si / self.units.to_si())
            .map_err(|error| row.locate(error))?;
        let x = row.number(self.abscissa.0)? * self.abscissa.1;
        let frequency = match self.abscissa.2 {
            Abscissa::Frequency => x,
            Abscissa::Period => x.recip(),
            Abscissa::Wavelength => velocity / x,
        };
        if !(0.0..=1e10).contains(&frequency) {
            return Err(row.fault(format!(
                "{} gives no frequency from 0 to 1e10 Hz",
                quote(row.text(self.abscissa.0))
            )));
        }
        let wave = match self.wave.map(|column| row.text(column)) {
            Some(name) => wave_named(name).ok_or_else(|| {
                row.fault(format!("{} is no wave type; use rayleigh or love", quote(name)))
            })?,
            None => block.wave,
        };
        let mode = match self.mode.map(|column| row.number(column)).transpose()? {
            Some(mode) if mode < 0.0 || mode.fract() != 0.0 => {
                return Err(row.fault("a mode is a whole number, 0 for the fundamental"));
            }
            mode => mode.map_or(block.mode, |mode| mode as usize),
        };
        let deviation = self.deviation(row, raw)?.map(|relative| relative * velocity);
        Ok(CurvePoint { wave, mode, frequency, velocity, kind: self.kind, deviation })
    }

    /// The standard deviation as a fraction of the value.
    fn deviation(&self, row: &Row<'_>, value: f64) -> Result<Option<f64>> {
        let relative = match (self.deviation, self.bounds) {
            (Some((column, factor)), _) => row.optional(column)?.map(|error| {
                if self.slowness && error >= 1.0 && value < GREATEST_SLOWNESS {
                    // Geopsy 3 stores the mean of 1 + r and 1/(1 − r).
                    error - (error - 1.0).hypot(1.0)
                } else {
                    error * factor / (value * self.value.1)
                }
            }),
            (None, Some([low, high])) => row
                .optional(high)?
                .zip(row.optional(low)?)
                .map(|(high, low)| 0.5 * (high - low) / value),
            (None, None) => None,
        };
        if relative.is_some_and(|relative| relative < 0.0) {
            return Err(row.fault("an uncertainty cannot be negative"));
        }
        Ok(relative.filter(|&relative| relative > 0.0))
    }
}
