//! Reads an array of traces × samples, with the geometry in the `.json` beside it if there is one.

use super::dictionary::Description;
use super::{description, sidecar};
use crate::base::error::{Result, refuse};
use crate::data::header::Header;
use crate::formats::binary::{Encoding, Input, Order};
use crate::formats::contents::{Contents, Stored, check_count, reserve};
use crate::formats::sidecar::found_beside;
use crate::formats::text::quote;

pub fn read(input: &Input) -> Result<Contents> {
    let array = Array::find(input)?;
    input.require(array.start as u64, array.bytes(), "the array")?;
    check_count(array.traces)?;

    let mut contents = Contents::new("npy");
    reserve(&mut contents.headers, array.traces)?;
    contents.headers.resize(array.traces, Header { samples: array.samples, ..Header::unknown() });
    contents.stored = if array.fortran_order { array.transposed(input)? } else { array.rows() };

    if let Some(path) = found_beside(&input.path) {
        sidecar::read(&path, &mut contents).map_err(|error| error.at(path.display()))?;
        contents.companion = Some(path);
    }
    Ok(contents)
}

/// An array that can be a record.
struct Array {
    /// Its first byte.
    start: usize,
    traces: usize,
    samples: usize,
    encoding: Encoding,
    order: Order,
    fortran_order: bool,
}

impl Array {
    fn find(input: &Input) -> Result<Self> {
        let (Description { dtype, fortran_order, shape }, start) = description::read(input)?;
        let encoding = encoding_of(&dtype)?;
        let order = if dtype.contains('>') { Order::Big } else { Order::Little };

        let (traces, samples) = match shape[..] {
            [samples] if samples > 0 => (1, samples as usize),
            [traces, samples] if traces > 0 && samples > 0 => (traces as usize, samples as usize),
            _ => refuse!("the array's shape is {shape:?}; a record is [traces, samples]"),
        };
        Ok(Self { start, traces, samples, encoding, order, fortran_order })
    }

    fn trace_bytes(&self) -> usize {
        self.encoding.bytes_for(self.samples)
    }

    fn bytes(&self) -> usize {
        self.trace_bytes().saturating_mul(self.traces)
    }

    /// In C order each trace lies whole in the file.
    fn rows(&self) -> Vec<Stored> {
        let row = |trace: usize| {
            let position = self.start + trace * self.trace_bytes();
            Stored::at(position as u64, self.encoding, self.order)
        };
        (0..self.traces).map(row).collect()
    }

    /// In Fortran order the traces are interleaved, so they are gathered in memory.
    fn transposed(&self, input: &Input) -> Result<Vec<Stored>> {
        let all = input.read(self.start as u64, self.bytes(), "the array")?;
        let row = |trace: usize| {
            let elements = all.chunks(self.encoding.bytes_for(1)).skip(trace).step_by(self.traces);
            Stored::Held(elements.flatten().copied().collect(), self.encoding, self.order)
        };
        Ok((0..self.traces).map(row).collect())
    }
}

fn encoding_of(dtype: &str) -> Result<Encoding> {
    let quotes_and_orders = ['\'', '<', '>', '|', '='];
    Ok(match dtype.trim_matches(quotes_and_orders) {
        "f4" => Encoding::F32,
        "f8" => Encoding::F64,
        "i1" => Encoding::I8,
        "i2" => Encoding::I16,
        "i4" => Encoding::I32,
        "i8" => Encoding::I64,
        _ => refuse!(
            "the array holds {}; save it as float32, float64 or signed integers",
            quote(dtype)
        ),
    })
}
