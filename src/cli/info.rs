//! `wavetrain info`.

use super::Common;
use super::console::aligned;
use super::records::GeometryArgs;
use crate::base::digits::brief;
use crate::base::error::Result;
use crate::data::header::Header;
use crate::formats::binary::Calendar;
use serde_json::json;
use std::path::PathBuf;

/// The table shows this many traces from each end.
const SHOWN: usize = 12;

#[derive(clap::Args)]
pub struct Args {
    /// SEG-Y, SU, SEG-2, SAC, miniSEED, .npy or text files, or folders of them
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    #[command(flatten)]
    geometry: GeometryArgs,
}

fn identity(header: &Header) -> Option<String> {
    Some(&header.channel.as_ref()?.codes)
        .filter(|codes| codes.iter().any(|code| !code.is_empty()))
        .map(|codes| codes.join("."))
}

/// The instant of the first sample, as an ordinal date of ISO 8601.
fn date(header: &Header) -> Option<String> {
    let start = header.channel.as_ref()?.epoch? + (1e6 * header.start).round() as i64;
    let Calendar { year, day, hour, minute, second, microsecond } = Calendar::from_epoch(start);
    Some(format!("{year:04}-{day:03}T{hour:02}:{minute:02}:{second:02}.{microsecond:06}Z"))
}

/// In eight running sums, which vectorize.
fn sum_abs(samples: &[f32]) -> f64 {
    let (whole, rest) = samples.as_chunks::<8>();
    let size = |value: &f32| f64::from(value.abs());
    let sums = whole
        .iter()
        .fold([0.0; 8], |sums, chunk| std::array::from_fn(|lane| sums[lane] + size(&chunk[lane])));
    sums.into_iter().chain(rest.iter().map(size)).sum()
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let record = args.geometry.open(&args.records, common)?;
    let (headers, mut sums) = (&record.headers, Vec::new());
    record.stream(&mut |tile| {
        let mut rest = tile.samples;
        for header in &headers[tile.traces] {
            sums.push(sum_abs(rest.split_off(..header.samples).unwrap_or_default()));
        }
        Ok(())
    })?;
    let mut warnings = record.warnings();
    warnings.extend(record.section().err().map(|error| error.to_string()));
    warnings.extend(record.offset_fault().filter(|_| headers.len() > 3));

    let (format, units) = (record.formats.join("+"), record.units.unwrap_or_default());
    let offset = |header: &Header| {
        header.offset.map(|offset| offset / common.units.unwrap_or_default().to_si())
    };
    let json = || {
        let trace = |(header, sum): (&Header, &f64)| json!({ "samples": header.samples, "dt": header.dt, "start": header.start, "offset": offset(header), "sum_abs": sum, "id": identity(header), "time": date(header) });
        json!({ "format": format, "traces": headers.iter().zip(&sums).map(trace).collect::<Vec<_>>() })
    };
    let text = || {
        let known = |value: f64| if value.is_nan() { "?".into() } else { brief(value) };
        let mut rows = vec![
            ["trace", "samples", "dt (s)", "start (s)", "offset", "sum |v|"]
                .map(String::from)
                .to_vec(),
        ];
        for (trace, header) in headers.iter().enumerate() {
            if trace < SHOWN || trace + SHOWN >= headers.len() {
                let place = header.offset.map_or("?".into(), |offset| units.show_length(offset));
                let cells = [
                    (trace + 1).to_string(),
                    header.samples.to_string(),
                    known(header.dt),
                    known(header.start),
                    place,
                    brief(sums[trace]),
                ];
                rows.push(cells.into_iter().chain(identity(header)).chain(date(header)).collect());
            } else if trace == SHOWN {
                rows.push(vec!["…".into()]);
            }
        }
        format!("{format}, {} traces\n{}", headers.len(), aligned(&rows))
    };
    common.console.finish(&warnings, &[], json, text)
}
