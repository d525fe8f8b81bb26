//! NumPy's `.npy`, with a `.json` of the same stem for the geometry.

use super::binary::little_endian;
use super::binary::{Bytes, Encoding, Input, Order};
use super::contents::{Contents, Stored};
use super::sink::Sink;
use super::staged::{Finished, StagedFile};
use crate::base::error::{Error, Result, refuse};
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::header::Header;
use crate::data::motion::{Component, Quantity};
use crate::data::section::Section;
use crate::data::tile::Tile;
use serde_json::json;
use std::path::Path;

/// The version of the `.json` beside a gather.
const SIDECAR_VERSION: u32 = 1;

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// The start of a file of float32 in C order.
pub fn header(rows: usize, columns: usize) -> Vec<u8> {
    let description =
        format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    [MAGIC, &[1, 0], &118u16.to_le_bytes(), format!("{description:<117}\n").as_bytes()].concat()
}

pub struct Writer {
    array: StagedFile,
    sidecar: StagedFile,
}

impl Writer {
    pub fn create(path: &Path, section: &Section) -> Result<Self> {
        let (_, samples) = section.common_sampling()?;
        let mut array = StagedFile::create(path)?;
        array.write(&header(section.count(), samples))?;
        Ok(Self { array, sidecar: StagedFile::create(&path.with_extension("json"))? })
    }
}

impl Sink for Writer {
    fn write(&mut self, _: &Section, tile: &Tile<'_>) -> Result<()> {
        self.array.write(&little_endian(tile.samples))
    }

    fn finish(mut self: Box<Self>, section: &Section) -> Result<Vec<Finished>> {
        let first = section.header(0);
        let mut head = json!({
            "format": "wavetrain gather",
            "version": SIDECAR_VERSION,
            "title": section.title,
            "traces": section.count(),
            "samples": first.samples,
            "dt_s": first.dt,
            "units": section.units().length(),
            "quantity": section.quantity.name(),
            "component": section.component.map(|component| component.letter()),
            "sample_unit": section.quantity.unit(),
            "reduction_velocity_m_s": (section.reduction_slowness > 0.0).then(|| crate::base::digits::tidy(section.reduction_slowness.recip())),
        });
        section.notes.iter().for_each(|(key, note)| head[*key] = note.as_str().into());
        let head = format!("{head:#}");
        self.sidecar.write(head.trim_end_matches(['}', '\n']).as_bytes())?;

        // The lists are streamed, since a section may have a hundred million traces.
        let mut digits = ryu::Buffer::new();
        for (key, is_offset) in [("offsets_m", true), ("starts_s", false)] {
            self.sidecar.write(format!(",\n  \"{key}\": [").as_bytes())?;
            for (trace, header) in section.headers().enumerate() {
                let value = if is_offset { header.offset } else { Some(header.start) };
                self.sidecar.write(if trace > 0 { b", " } else { b"" })?;
                self.sidecar
                    .write(value.map_or("null", |value| digits.format(value)).as_bytes())?;
            }
            self.sidecar.write(b"]")?;
        }
        self.sidecar.write(b"\n}\n")?;
        Ok(vec![self.array.finish()?, self.sidecar.finish()?])
    }
}

/// Reads an array of traces × samples, with the geometry in the `.json` beside it if there is one.
pub fn read(input: &Input) -> Result<Contents> {
    let lead = input.read(0, 12, "the header")?;
    let lead = Bytes::new(&lead, Order::Little);
    let start =
        if lead.u8(6) == 1 { 10 + usize::from(lead.u16(8)) } else { 12 + lead.u32(8) as usize };
    let description = input.read(0, start.min(1024), "the header")?;
    // The parser's time grows steeply with nesting.
    if start > 1024 || description.iter().filter(|byte| b"([{".contains(byte)).count() > 4 {
        refuse!("the header at byte 10 does not describe a plain array of numbers");
    }
    let header = npyz::NpyHeader::from_reader(&description[..])
        .map_err(|_| Error::input("the header at byte 10 is damaged"))?;
    let code = header.dtype().descr();
    let order = if code.contains('>') { Order::Big } else { Order::Little };
    let encodings = [
        ("f4", Encoding::F32),
        ("f8", Encoding::F64),
        ("i1", Encoding::I8),
        ("i2", Encoding::I16),
        ("i4", Encoding::I32),
        ("i8", Encoding::I64),
    ];
    let Some(&(_, encoding)) =
        encodings.iter().find(|each| code.trim_matches(['\'', '<', '>', '|', '=']) == each.0)
    else {
        refuse!(
            "the array holds {}; save it as float32, float64 or signed integers",
            super::text::quote(&code)
        );
    };
    let (traces, samples) = match *header.shape() {
        [samples] if samples > 0 => (1, samples as usize),
        [traces, samples] if traces > 0 && samples > 0 => (traces as usize, samples as usize),
        ref shape => refuse!("the array's shape is {shape:?}; a record is [traces, samples]"),
    };
    let row = encoding.bytes_for(samples);
    input.require(start as u64, row.saturating_mul(traces), "the array")?;
    super::contents::check_count(traces)?;

    let mut contents = Contents::new("npy");
    let by_columns = (header.order() == npyz::Order::Fortran)
        .then(|| input.read(start as u64, row * traces, "the array"))
        .transpose()?;
    for trace in 0..traces {
        let stored = match &by_columns {
            None => Stored::at((start + trace * row) as u64, encoding, order),
            Some(all) => Stored::Held(
                all.chunks(row / samples).skip(trace).step_by(traces).flatten().copied().collect(),
                encoding,
                order,
            ),
        };
        contents.push(Header { samples, ..Header::unknown() }, stored);
    }
    let sidecar = input.path.with_extension("json");
    if sidecar.is_file() {
        read_sidecar(&sidecar, &mut contents).map_err(|error| error.at(sidecar.display()))?;
        contents.companion = Some(sidecar);
    }
    Ok(contents)
}

fn without_sidecar() -> String {
    format!("remove it, and use {} and {}", Setting::Dt, Setting::Offsets)
}

fn read_sidecar(path: &Path, contents: &mut Contents) -> Result<()> {
    let json: serde_json::Value = match serde_json::from_str(&super::text::read(path, 1 << 30)?) {
        Ok(json) => json,
        Err(cause) => {
            let message =
                format!("this is not valid JSON ({cause}); mend it, or {}", without_sidecar());
            return Err(Error::input(message).caused_by(cause));
        }
    };
    if json["format"] != "wavetrain gather" {
        return Ok(());
    }
    if json["version"].as_u64().is_none_or(|version| version > SIDECAR_VERSION.into()) {
        refuse!(
            "this wavetrain reads gathers up to version {SIDECAR_VERSION}; install a newer one"
        );
    }
    let list = |key: &str| json[key].as_array().filter(|list| list.len() == contents.headers.len());
    let (Some(offsets), Some(starts), true) =
        (list("offsets_m"), list("starts_s"), json["samples"] == contents.headers[0].samples)
    else {
        refuse!("it describes an array of another shape; {}", without_sidecar());
    };
    for ((header, offset), start) in contents.headers.iter_mut().zip(offsets).zip(starts) {
        (header.offset, header.start, header.dt) = (
            offset.as_f64(),
            start.as_f64().unwrap_or(f64::NAN),
            json["dt_s"].as_f64().unwrap_or(f64::NAN),
        );
    }
    contents.quantity =
        Quantity::NAMES.iter().find(|each| json["quantity"] == each.0).map(|each| each.1);
    contents.component = json["component"]
        .as_str()
        .and_then(|letter| Component::from_letter(letter.chars().next()?));
    contents.units = Units::NAMES.iter().find(|each| json["units"] == each.0).map(|each| each.1);
    contents.reduction_slowness =
        json["reduction_velocity_m_s"].as_f64().filter(|&velocity| velocity > 1e-3).map(f64::recip);
    Ok(())
}
