//! Fills in the headers of SEG-Y and SU, and refuses what they cannot hold.

use super::coordinates::{ANGLE_SCALAR, Coordinates, Scalars, heights};
use super::delays::Delays;
use super::dialect::Dialect;
use super::fields::{FILE_HEADER, TEXT_HEADER, TRACE_HEADER, code, file, trace};
use super::scalar::unscaled;
use super::text_header::text_header;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::data::header::{Header, SECOND};
use crate::data::motion::Quantity;
use crate::data::section::Section;
use crate::formats::binary::{Calendar, Order};
use crate::formats::losses::Field;
use std::ops::RangeInclusive;

const ALTERNATIVES: &str = "use .mseed, .sac or .npy";

/// dt may differ from whole microseconds by this fraction, which allows for rounding alone.
const INTERVAL_TOLERANCE: f64 = 1e-9;
/// Traces that know of no shot are one field record, with this number.
const RECORD_NUMBER: i32 = 1;
/// The digits of a gain after its first: all that 32 bits always hold.
const GAIN_DECIMALS: usize = 8;
/// The gains whose powers of ten a reader believes.
const GAINS: RangeInclusive<f64> = 1e-50..=1e50;

/// What all the headers of a file share.
pub struct Headers {
    dialect: Dialect,
    samples: u16,
    /// Microseconds.
    interval: u16,
    /// The code of the samples' unit.
    unit: i16,
    delays: Delays,
    scalars: Scalars,
    /// The shot of the last trace, and the index at which it began.
    shot: Option<i32>,
    first_of_shot: usize,
}

impl Headers {
    /// Refuses a section that the fields cannot hold.
    pub fn for_section(section: &Section, dialect: Dialect) -> Result<Self> {
        let (dt, samples) = section.common_sampling()?;
        Ok(Self {
            dialect,
            samples: sample_count(samples, dialect)?,
            interval: whole_microseconds(dt, dialect)?,
            unit: unit_of(section.quantity),
            delays: Delays::for_section(section, dt, dialect)?,
            scalars: Scalars::for_section(section, dialect)?,
            shot: None,
            first_of_shot: 0,
        })
    }

    pub fn order(&self) -> Order {
        match self.dialect {
            Dialect::Segy => Order::Big,
            Dialect::Su => Order::Little,
        }
    }

    pub fn caveats(&self) -> impl Iterator<Item = String> {
        self.scalars.caveat(self.dialect).into_iter().chain(self.delays.caveat(self.dialect))
    }

    /// Whether a trace's header keeps this.
    pub fn hold(&self, field: Field, header: &Header) -> bool {
        let is_segy = self.dialect == Dialect::Segy;
        match field {
            Field::Shot | Field::Date | Field::ReceiverPosition => true,
            Field::Elevations | Field::SourceDepth => true,
            Field::Component => {
                let letter = header.component();
                kind_of(letter) != code::SEISMIC_DATA || mark_of(letter).is_some()
            }
            Field::Gain => is_segy && transduction(header).is_some(),
            Field::Unit => is_segy && self.unit != code::UNKNOWN_UNIT,
            Field::Fraction => header.first_instant().is_none_or(|instant| instant % SECOND == 0),
            Field::SourcePosition => Coordinates::hold_source(header),
            Field::Orientation | Field::BackAzimuth | Field::Codes => false,
            Field::ReceiverDepth | Field::Remainder => false,
        }
    }

    pub fn of_file(&self, section: &Section) -> [u8; FILE_HEADER] {
        let mut bytes = [0; FILE_HEADER];
        bytes[..TEXT_HEADER].copy_from_slice(&text_header(section));

        // The field is signed. A count that is too large for it is left out.
        let traces = i16::try_from(traces_in_first_shot(section)).unwrap_or(0) as u16;
        let mut put = |at: usize, value: u16| self.order().put(&mut bytes, at, value.to_be_bytes());
        put(file::TRACES_IN_GATHER, traces);
        put(file::INTERVAL, self.interval);
        put(file::SAMPLES, self.samples);
        put(file::FORMAT, code::IEEE_FLOATS);
        put(file::LENGTH_UNIT, code::METRES);
        put(file::REVISION, code::REVISION_1);
        put(file::FIXED_LENGTH, code::ALL_TRACES_ALIKE);
        bytes
    }

    /// The traces must come in order, since each is numbered within its shot.
    pub fn of_trace(
        &mut self,
        section: &Section,
        index: usize,
        header: &Header,
    ) -> [u8; TRACE_HEADER] {
        let mut fields = Fields { bytes: [0; TRACE_HEADER], order: self.order() };
        self.put_numbers(&mut fields, index, header);
        self.put_places(&mut fields, header);
        self.put_times(&mut fields, header);
        let letter = section.component_of(header);
        fields.short(trace::KIND, kind_of(letter));
        if let Some(mark) = mark_of(letter) {
            fields.bytes[trace::OWN_USE].copy_from_slice(mark);
        }

        if self.dialect == Dialect::Segy {
            fields.short(trace::VALUE_UNIT, self.unit);
            fields.short(trace::TIME_SCALAR, self.delays.scalar);
            if let Some((mantissa, power)) = transduction(header) {
                fields.long(trace::GAIN_MANTISSA, mantissa);
                fields.short(trace::GAIN_EXPONENT, power);
            }
        }
        fields.bytes
    }

    fn put_numbers(&mut self, fields: &mut Fields, index: usize, header: &Header) {
        if header.shot != self.shot {
            self.shot = header.shot;
            self.first_of_shot = index;
        }
        let places = [index, index, index - self.first_of_shot];
        for (at, place) in trace::NUMBERS.into_iter().zip(places) {
            fields.long(at, i32::try_from(place + 1).unwrap_or(i32::MAX));
        }
        fields.long(trace::RECORD, header.shot.unwrap_or(RECORD_NUMBER));
    }

    fn put_places(&self, fields: &mut Fields, header: &Header) {
        fields.long(trace::OFFSET, header.offset.unwrap_or(0.0).round() as i32);

        let Coordinates { units, source, receiver } = Coordinates::of(header);
        let scalar =
            if units == code::LENGTHS { self.scalars.lengths.scalar } else { ANGLE_SCALAR };
        fields.short(trace::COORDINATE_SCALAR, scalar);
        fields.short(trace::COORDINATE_UNITS, units);
        let places = [trace::SOURCE_X, trace::SOURCE_Y, trace::RECEIVER_X, trace::RECEIVER_Y];
        for (field, value) in places.into_iter().zip(source.into_iter().chain(receiver)) {
            fields.long(field.standard, unscaled(value, scalar) as i32);
        }

        let heights = heights(header);
        if heights == [0.0; 3] {
            return;
        }
        let scalar = self.scalars.heights.scalar;
        fields.short(trace::HEIGHT_SCALAR, scalar);
        let places = [trace::RECEIVER_ELEVATION, trace::SOURCE_ELEVATION, trace::SOURCE_DEPTH];
        for (field, value) in places.into_iter().zip(heights) {
            fields.long(field.standard, unscaled(value, scalar) as i32);
        }
    }

    fn put_times(&self, fields: &mut Fields, header: &Header) {
        fields.short(trace::DELAY, self.delays.of(header));
        fields.short(trace::SAMPLES, self.samples.cast_signed());
        fields.short(trace::INTERVAL, self.interval.cast_signed());

        let Some(instant) = header.first_instant() else { return };
        let Calendar { year, day, hour, minute, second, .. } = Calendar::from_epoch(instant);
        for (at, value) in trace::DATE.into_iter().zip([year, day, hour, minute, second]) {
            fields.short(at, value as i16);
        }
    }
}

/// A trace header that is being filled in.
struct Fields {
    bytes: [u8; TRACE_HEADER],
    order: Order,
}

impl Fields {
    fn short(&mut self, at: usize, value: i16) {
        self.order.put(&mut self.bytes, at, value.to_be_bytes());
    }

    fn long(&mut self, at: usize, value: i32) {
        self.order.put(&mut self.bytes, at, value.to_be_bytes());
    }
}

fn traces_in_first_shot(section: &Section) -> usize {
    let headers = section.listed_headers();
    let next = headers.iter().position(|header| header.shot != headers[0].shot);
    next.unwrap_or(section.count())
}

/// The trace's gain, as a mantissa and a power of ten.
fn transduction(header: &Header) -> Option<(i32, i16)> {
    let scale = header.channel.as_ref()?.scale.filter(|scale| GAINS.contains(&scale.abs()))?;
    let text = format!("{scale:.GAIN_DECIMALS$e}");
    let (digits, power) = text.split_once('e')?;
    let (whole, decimals) = digits.split_once('.')?;
    let decimals = decimals.trim_end_matches('0');
    let power = power.parse::<i16>().ok()? - decimals.len() as i16;
    Some((format!("{whole}{decimals}").parse().ok()?, power))
}

fn kind_of(component: Option<char>) -> i16 {
    let known = code::COMPONENTS.into_iter().find(|&(_, letter)| Some(letter) == component);
    known.map_or(code::SEISMIC_DATA, |(kind, _)| kind)
}

fn mark_of(component: Option<char>) -> Option<&'static [u8]> {
    let known = code::OWN_COMPONENTS.into_iter().find(|&(_, letter)| Some(letter) == component);
    known.map(|(mark, _)| mark)
}

fn unit_of(quantity: Quantity) -> i16 {
    let known = code::VALUE_UNITS.into_iter().find(|&(_, measured)| measured == quantity);
    known.map_or(code::UNKNOWN_UNIT, |(unit, _)| unit)
}

fn sample_count(samples: usize, dialect: Dialect) -> Result<u16> {
    if samples > u16::MAX.into() {
        let name = dialect.name();
        refuse!("{name} holds at most {} samples a trace, not {samples}; {ALTERNATIVES}", u16::MAX);
    }
    Ok(samples as u16)
}

fn whole_microseconds(dt: f64, dialect: Dialect) -> Result<u16> {
    let exact = dt * 1e6;
    let whole = exact.round();
    let fits = (1.0..=f64::from(u16::MAX)).contains(&whole);
    if !fits || (whole / exact - 1.0).abs() > INTERVAL_TOLERANCE {
        refuse!(
            "{} holds dt only in whole microseconds up to 0.065535 s, not {} s; {ALTERNATIVES}",
            dialect.name(),
            brief(dt)
        );
    }
    Ok(whole as u16)
}
