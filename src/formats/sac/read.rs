//! Reads SAC in either byte order.

use super::fields::{HEADER, OFFSET_LABEL, UNDEFINED, UNDEFINED_TEXT, widen};
use super::fields::{code, float, integer, text};
use super::great_circle::{GreatCircle, Site};
use crate::base::digits::tidy;
use crate::base::error::{Result, refuse};
use crate::base::units::EARTH_RADIUS;
use crate::data::header::{Channel, Header};
use crate::formats::binary::{Bytes, Calendar, Encoding, Input, Order, quantity_in, text_in};
use crate::formats::contents::{Contents, Stored};
use std::ops::Range;

/// `DELTA` is taken for an interval of three digits if it is within this fraction of one.
const ROUND_INTERVAL_TOLERANCE: f64 = 5e-6;
/// Failing that, it is taken for a whole rate if it is within this fraction: a few float32 steps.
const WHOLE_RATE_TOLERANCE: f64 = 2e-7;
/// Our signed offset is believed if the distance is within this fraction of its size. Otherwise
/// another program has changed the distance.
const SAME_DISTANCE: f64 = 1e-6;
/// An origin time this far from the reference time is a filler, s: three centuries.
const ABSURD_ORIGIN: f64 = 1e10;
/// A year of two digits counts from this one.
const CENTURY: i64 = 1900;

pub fn recognizes(lead: &[u8]) -> bool {
    Bytes::in_both_orders(lead).any(is_header)
}

fn is_header(head: Bytes<'_>) -> bool {
    let kind = head.i32(integer::IFTYPE);
    let is_unset = kind == UNDEFINED || kind == 0;
    code::VERSIONS.contains(&head.i32(integer::NVHDR))
        && (is_unset || kind == code::TIME_SERIES || code::OTHER_DATA.contains(&kind))
}

/// `lead` is the start of the file, which [`recognizes`] has passed.
pub fn read(input: &Input, lead: &[u8]) -> Result<Contents> {
    input.require(0, HEADER, "the header")?;
    let head = Bytes::in_both_orders(lead).find(|&head| is_header(head));
    let head = head.unwrap_or(Bytes::new(lead, Order::Little));
    let samples = sample_count(head)?;
    input.require(HEADER as u64, Encoding::F32.bytes_for(samples), "the trace")?;

    let fields = Fields { head };
    let header = Header {
        offset: fields.offset(),
        dt: fields.float(float::DELTA).map_or(f64::NAN, intended_interval),
        start: fields.float(float::B).unwrap_or(f64::NAN),
        samples,
        channel: Some(fields.channel().into()),
    };

    let mut contents = Contents::new("sac");
    contents.origin = fields.origin();
    contents.quantity = quantity_in(&fields.text(text::KUSER1));
    contents.push(header, Stored::at(HEADER as u64, Encoding::F32, head.order));
    Ok(contents)
}

/// Refuses what is no evenly sampled time series.
fn sample_count(head: Bytes<'_>) -> Result<usize> {
    if head.i32(integer::LEVEN) == 0 || code::OTHER_DATA.contains(&head.i32(integer::IFTYPE)) {
        refuse!(
            "the header says that this is a spectrum or unevenly sampled; \
             only even time series are read"
        );
    }

    let samples = head.i32(integer::NPTS);
    if samples < 0 {
        refuse!("the number of samples, at byte {}, is negative", integer::NPTS);
    }
    Ok(samples as usize)
}

/// The round interval or rate that `delta` has drifted from, as 0.040000003 has.
fn intended_interval(delta: f64) -> f64 {
    let error = |interval: f64| (interval / delta - 1.0).abs();

    let of_three_digits: f64 = format!("{delta:.2e}").parse().unwrap_or(delta);
    if error(of_three_digits) < ROUND_INTERVAL_TOLERANCE {
        return of_three_digits;
    }

    let of_whole_rate = delta.recip().round().recip();
    if error(of_whole_rate) < WHOLE_RATE_TOLERANCE { of_whole_rate } else { delta }
}

/// A header, in which any field may be unset.
struct Fields<'a> {
    head: Bytes<'a>,
}

impl Fields<'_> {
    fn float(&self, at: usize) -> Option<f64> {
        let value = widen(self.head.f32(at));
        (value != f64::from(UNDEFINED) && value.is_finite()).then_some(value)
    }

    /// Empty if it is unset.
    fn text(&self, field: Range<usize>) -> String {
        let text = text_in(&self.head.bytes[field]);
        if text == UNDEFINED_TEXT { String::new() } else { text }
    }

    /// The reference time, in microseconds since 1970.
    fn epoch(&self) -> Option<i64> {
        let number = |at: usize| i64::from(self.head.i32(at));
        let year = number(integer::NZYEAR);
        let date = Calendar {
            year: if (0..100).contains(&year) { CENTURY + year } else { year },
            day: number(integer::NZJDAY),
            hour: number(integer::NZHOUR),
            minute: number(integer::NZMIN),
            second: number(integer::NZSEC),
            microsecond: 1000 * number(integer::NZMSEC),
        };
        date.to_epoch()
    }

    /// The source's origin time, in microseconds since 1970.
    fn origin(&self) -> Option<i64> {
        let origin = self.float(float::O).filter(|origin| origin.abs() < ABSURD_ORIGIN)?;
        Some(self.epoch()? + (1e6 * origin) as i64)
    }

    fn great_circle(&self) -> Option<GreatCircle> {
        let station =
            Site { latitude: self.float(float::STLA)?, longitude: self.float(float::STLO)? };
        let event =
            Site { latitude: self.float(float::EVLA)?, longitude: self.float(float::EVLO)? };
        Some(GreatCircle::between(station, event))
    }

    /// The stated distance, or else that of the stated arc, or else that of the coordinates. m.
    fn distance(&self) -> Option<f64> {
        if let Some(kilometres) = self.float(float::DIST) {
            return Some(tidy(1e3 * kilometres));
        }
        let arc = match self.float(float::GCARC) {
            Some(degrees) => degrees.to_radians(),
            None => self.great_circle()?.arc,
        };
        Some(arc * EARTH_RADIUS)
    }

    /// The distance, with its sign if we wrote the file. m.
    fn offset(&self) -> Option<f64> {
        let distance = self.distance()?;
        if let Some(signed) = self.float(float::USER0)
            && self.text(text::KUSER0) == OFFSET_LABEL
            && (signed.abs() - distance).abs() <= SAME_DISTANCE * distance
        {
            return Some(signed);
        }
        Some(distance)
    }

    fn channel(&self) -> Channel {
        let inclination = self.float(float::CMPINC);
        let is_horizontal = inclination.is_none_or(|angle| angle == code::HORIZONTAL);
        let from_coordinates = self.great_circle().map(|path| path.back_azimuth);
        Channel {
            codes: text::CODES.map(|field| self.text(field)),
            epoch: self.epoch(),
            azimuth: if is_horizontal { self.float(float::CMPAZ) } else { None },
            back_azimuth: self.float(float::BAZ).or(from_coordinates),
            inverted: inclination == Some(code::DOWN),
            scale: None,
        }
    }
}
