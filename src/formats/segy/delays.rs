//! The traces' start times, as milliseconds in 16 bits under one scalar.

use super::dialect::Dialect;
use super::scalar::{self, Choice, UNSCALED, unscaled};
use crate::base::error::{Result, refuse};
use crate::data::header::Header;
use crate::data::section::Section;

/// A delay may be off by this fraction of a sample, and no more.
const TOLERANCE: f64 = 1e-3;
/// In order of preference: none, ever finer ones, and then ever coarser ones.
const SCALARS: &[i16] = &[UNSCALED, -10, -100, -1000, -10_000, 10, 100, 1000, 10_000];

pub struct Delays {
    pub scalar: i16,
    /// Whether they count from SAC's reference time, since the origin is too long before.
    are_from_reference: bool,
}

impl Delays {
    /// Refuses starts that the field cannot hold.
    pub fn for_section(section: &Section, dt: f64, dialect: Dialect) -> Result<Self> {
        let scalars = match dialect {
            Dialect::Segy => SCALARS,
            Dialect::Su => &[UNSCALED],
        };
        for are_from_reference in [false, true] {
            let delays = section.headers().map(|header| delay(&header, are_from_reference));
            let Choice { scalar, error } = scalar::choose(delays, scalars, i16::MAX.into());
            if error <= 1e3 * TOLERANCE * dt {
                return Ok(Self { scalar, are_from_reference });
            }
        }
        refuse!(
            "{} holds start times only as milliseconds in 16 bits, and these do not fit; \
             use .mseed, .sac or .npy, or start every trace at a round time",
            dialect.name()
        )
    }

    pub fn of(&self, header: &Header) -> i16 {
        unscaled(delay(header, self.are_from_reference), self.scalar) as i16
    }

    pub fn caveat(&self, dialect: Dialect) -> Option<String> {
        self.are_from_reference.then(|| {
            format!(
                "{} cannot hold these start times, so they count from SAC's reference time and \
                 the origin time is lost; use .mseed or .npy",
                dialect.name()
            )
        })
    }
}

/// The trace's start, ms.
fn delay(header: &Header, is_from_reference: bool) -> f64 {
    let event = header.event.as_ref().filter(|event| event.is_origin && is_from_reference);
    1e3 * (header.start - event.map_or(0.0, |event| event.reference))
}
