//! What one trace's header says, with revision 2's first extension if it has one.

use super::dialect::Dialect;
use super::fields::{TRACE_HEADER, Twin, code, extension, trace};
use super::layout::Layout;
use super::scalar::{UNSCALED, is_legal, scaled};
use crate::base::digits::tidy;
use crate::data::header::{Epoch, nanoseconds};
use crate::data::motion::Quantity;
use crate::data::place::{Place, Position};
use crate::formats::binary::{Bytes, Calendar};

/// A double this large is a filler or damage, in any of the header's units.
const ABSURD: f64 = 1e15;
/// A year of two digits below this one is after 2000, as ObsPy takes it.
const FIRST_OLD_YEAR: i64 = 30;
/// A gain's exponent is junk beyond this, whether of two or of ten.
const LARGEST_EXPONENT: u16 = 60;
const SECONDS_PER_DEGREE: f64 = 3600.0;

pub struct TraceHead<'a> {
    layout: &'a Layout,
    standard: Bytes<'a>,
    /// Empty, and so all zeros, if there is none.
    extension: Bytes<'a>,
}

/// The fields that describe a sensor, as the header has them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sensor {
    pub letter: Option<char>,
    /// The transduction constant is this times ten to the `power`, unless this is zero.
    mantissa: i32,
    power: i16,
    /// Samples are in units of two to minus this power.
    weight: i16,
}

impl Sensor {
    /// The factor from samples to physical values.
    pub fn scale(self) -> Option<f64> {
        let is_sane = |exponent: i16| exponent.unsigned_abs() <= LARGEST_EXPONENT;
        let Self { mantissa, power, weight, .. } = self;
        let scale = match mantissa {
            0 if is_sane(weight) => f64::from(-weight).exp2(),
            1.. | ..0 if is_sane(power) => format!("{mantissa}e{power}").parse().ok()?,
            _ => return None,
        };
        (scale != 1.0).then_some(scale)
    }
}

impl<'a> TraceHead<'a> {
    /// `bytes` start with the standard header, and hold the next one if the file has more.
    pub fn new(bytes: &'a [u8], layout: &'a Layout) -> Self {
        let (standard, next) = bytes.split_at(TRACE_HEADER);
        let name = next.get(extension::NAME).unwrap_or_default();
        let extension = if code::FIRST_EXTENSION.contains(&name) { next } else { &[] };
        let bytes = |bytes| Bytes::new(bytes, layout.order);
        Self { layout, standard: bytes(standard), extension: bytes(extension) }
    }

    /// A double of the extension. One that is set overrules the standard header.
    fn extended(&self, at: usize) -> Option<f64> {
        let value = self.extension.f64(at);
        (value != 0.0 && value.abs() < ABSURD).then_some(value)
    }

    /// The bytes before the samples.
    pub fn length(&self) -> usize {
        match usize::from(self.extension.u16(extension::HEADERS)) * TRACE_HEADER {
            0 => self.layout.header_bytes,
            own => (TRACE_HEADER + own).min(self.layout.header_bytes),
        }
    }

    pub fn samples(&self) -> usize {
        match self.extension.u32(extension::SAMPLES) {
            0 => self.layout.samples_of(self.standard),
            samples => samples as usize,
        }
    }

    /// s.
    pub fn dt(&self) -> f64 {
        let extended = self.extended(extension::INTERVAL);
        extended.map_or_else(|| self.layout.dt_of(self.standard), |interval| interval / 1e6)
    }

    /// The time of the first sample, s.
    pub fn start(&self) -> f64 {
        let stated = self.standard.i16(trace::TIME_SCALAR);
        let is_usable = self.layout.dialect == Dialect::Segy && is_legal(stated);
        let scalar = if is_usable { stated } else { UNSCALED };
        scaled(self.standard.i16(trace::DELAY).into(), scalar) / 1e3
    }

    /// The instant of time zero. The header's date is that of the first sample, as in ObsPy.
    pub fn epoch(&self) -> Option<Epoch> {
        let [year, day, hour, minute, second] = trace::DATE.map(|at| self.standard.i16(at).into());
        let year = match year {
            ..=0 => return None,
            1..FIRST_OLD_YEAR => year + 2000,
            FIRST_OLD_YEAR..100 => year + 1900,
            _ => year,
        };
        let date = Calendar { year, day, hour, minute, second, nanosecond: 0 }.to_epoch()?;
        let fraction = self.extension.i32(extension::NANOSECONDS);
        Some(date + Epoch::from(fraction) - nanoseconds(self.start()))
    }

    /// The field record's number, or else the source point's.
    pub fn shot(&self) -> Option<i32> {
        let extended = i32::try_from(self.extension.i64(extension::RECORD)).unwrap_or(0);
        let standard = [trace::RECORD, trace::SOURCE_POINT].map(|at| self.standard.i32(at));
        [extended].into_iter().chain(standard).find(|&number| number != 0)
    }

    pub fn quantity(&self) -> Option<Quantity> {
        let stated = self.standard.i16(trace::VALUE_UNIT);
        let known = code::VALUE_UNITS.into_iter().find(|&(unit, _)| unit == stated);
        known.filter(|_| self.layout.dialect == Dialect::Segy).map(|(_, quantity)| quantity)
    }

    /// That of the trace's component, from its kind or else from our own mark.
    fn letter(&self) -> Option<char> {
        let stated = self.standard.i16(trace::KIND);
        let by_kind = code::COMPONENTS.into_iter().find(|&(kind, _)| kind == stated);
        by_kind.map(|(_, letter)| letter).or_else(|| {
            let own = self.standard.bytes.get(trace::OWN_USE)?;
            let by_mark = code::OWN_COMPONENTS.into_iter().find(|&(mark, _)| mark == own);
            by_mark.map(|(_, letter)| letter)
        })
    }

    /// Nothing if it is plain seismic data with no gain, as most is.
    pub fn sensor(&self) -> Option<Sensor> {
        let head = self.standard;
        let sensor = Sensor {
            letter: self.letter(),
            mantissa: if self.layout.has_gains { head.i32(trace::GAIN_MANTISSA) } else { 0 },
            power: head.i16(trace::GAIN_EXPONENT),
            weight: head.i16(trace::WEIGHT),
        };
        let is_plain = sensor.letter.is_none() && sensor.mantissa == 0 && sensor.weight == 0;
        (!is_plain).then_some(sensor)
    }

    /// The offset as revision 2 gives it, in full. m.
    pub fn exact_offset(&self) -> Option<f64> {
        self.extended(extension::OFFSET).map(|offset| offset * self.layout.unit)
    }

    /// The standard header's offset, in whole units of length. m.
    pub fn rounded_offset(&self) -> f64 {
        f64::from(self.standard.i32(trace::OFFSET)) * self.layout.unit
    }

    pub fn coordinate_scalar(&self) -> i16 {
        self.standard.i16(trace::COORDINATE_SCALAR)
    }

    /// A length or an angle that both headers have. Nothing if its scalar is junk.
    fn measure(&self, Twin { standard, extended }: Twin, scalar: i16) -> Option<f64> {
        let rounded = || scaled(self.standard.i32(standard).into(), scalar);
        self.extended(extended).or_else(|| is_legal(scalar).then(rounded))
    }

    /// From the source to the receiver along x and y, if the coordinates are lengths. m.
    pub fn step(&self) -> Option<[f64; 2]> {
        if code::ANGLES.contains(&self.standard.i16(trace::COORDINATE_UNITS)) {
            return None;
        }
        let scalar = self.coordinate_scalar();
        let along = |from: Twin, to: Twin| {
            if self.extended(from.extended).or(self.extended(to.extended)).is_some() {
                return Some(self.measure(to, scalar)? - self.measure(from, scalar)?);
            }
            // Subtracting before scaling leaves no noise in the last digits.
            let whole = f64::from(self.standard.i32(to.standard))
                - f64::from(self.standard.i32(from.standard));
            is_legal(scalar).then(|| scaled(whole, scalar))
        };
        let x = along(trace::SOURCE_X, trace::RECEIVER_X)?;
        let y = along(trace::SOURCE_Y, trace::RECEIVER_Y)?;
        Some([x * self.layout.unit, y * self.layout.unit])
    }

    /// Nothing where both coordinates are zero, since that is also how they are left unset.
    fn position(&self, x: Twin, y: Twin) -> Option<Position> {
        let x = self.measure(x, self.coordinate_scalar())?;
        let y = self.measure(y, self.coordinate_scalar())?;
        if x == 0.0 && y == 0.0 {
            return None;
        }
        match self.standard.i16(trace::COORDINATE_UNITS) {
            code::ARC_SECONDS => Position::on_globe(y / SECONDS_PER_DEGREE, x / SECONDS_PER_DEGREE),
            code::DEGREES => Position::on_globe(y, x),
            code::SEXAGESIMAL => Position::on_globe(from_sexagesimal(y), from_sexagesimal(x)),
            _ => Some(Position::Map { x: self.metres(x), y: self.metres(y) }),
        }
    }

    /// Converting from feet leaves noise in the last digits.
    fn metres(&self, length: f64) -> f64 {
        if self.layout.unit == 1.0 { length } else { tidy(length * self.layout.unit) }
    }

    /// An elevation or a depth, unless it is zero. m.
    fn height(&self, field: Twin) -> Option<f64> {
        let height = self.measure(field, self.standard.i16(trace::HEIGHT_SCALAR))?;
        (height != 0.0).then(|| self.metres(height))
    }

    pub fn source(&self) -> Place {
        Place {
            position: self.position(trace::SOURCE_X, trace::SOURCE_Y),
            elevation: self.height(trace::SOURCE_ELEVATION),
            depth: self.height(trace::SOURCE_DEPTH),
        }
    }

    pub fn receiver(&self) -> Place {
        Place {
            position: self.position(trace::RECEIVER_X, trace::RECEIVER_Y),
            elevation: self.height(trace::RECEIVER_ELEVATION),
            depth: self.extended(extension::RECEIVER_DEPTH).map(|depth| self.metres(depth)),
        }
    }
}

/// Degrees, from ±DDDMMSS.ss.
fn from_sexagesimal(packed: f64) -> f64 {
    let degrees = (packed / 1e4).trunc();
    let minutes = (packed % 1e4 / 100.0).trunc();
    degrees + minutes / 60.0 + packed % 100.0 / SECONDS_PER_DEGREE
}
