//! An earthquake as a catalogue gives it.

use super::header::Epoch;
use super::mechanism::Mechanism;
use super::place::Position;

/// A centroid and its moment tensor.
#[derive(Clone, Debug, PartialEq)]
pub struct Earthquake {
    /// It may be empty.
    pub name: String,
    /// When the rupture began. A scene's times count from it.
    pub origin: Epoch,
    /// From the origin time to the middle of the moment's rise, s.
    pub time_shift: f64,
    /// Half of the time that the rise takes, s.
    pub half_duration: f64,
    pub position: Position,
    /// m.
    pub depth: f64,
    pub mechanism: Mechanism,
}
