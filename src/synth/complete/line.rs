//! Where the field is taken for each receiver, and which receivers it cannot have reached.

use super::history::History;
use crate::base::numeric::extent;
use crate::data::geometry::Geometry;
use crate::data::motion::Component;
use crate::medium::response::arrival::FirstArrival;
use crate::medium::response::column::{Column, Sensor};

/// A point nearer to the source than this share of the fastest wave's whole path is at the source.
/// Nearer still, the squares of the longest and the shortest wave would not both fit in f32.
const AT_THE_SOURCE: f64 = 1e-7;

/// A distance at which the field is taken (m), and its weight in a trace.
#[derive(Clone, Copy, Debug, Default)]
pub struct Foot {
    pub distance: f64,
    pub weight: f64,
}

/// A point receiver has one foot, and a gauge two. One that is missing has no weight.
pub type Feet = [Foot; 2];

#[derive(Clone, Debug)]
pub struct Line {
    pub arrival: FirstArrival,
    /// The length over which the field is differenced, or zero. m.
    pub gauge: f64,
    /// The field is taken as zero within this distance, where it is infinite or nearly so. m.
    pub blind: f64,
    /// When the source starts, s.
    first: f64,
    /// A sphere's, m.
    radius: Option<f64>,
}

impl Line {
    /// For frequencies up to `highest`, rad/s.
    pub fn new(column: &Column, history: &History, highest: f64) -> Self {
        let (_, fastest) = extent(column.layers().map(|layer| layer.vp));
        let least = AT_THE_SOURCE * fastest * history.span;
        Self {
            arrival: FirstArrival::new(column, highest),
            gauge: column.gauge(),
            blind: if column.separation() < least { least } else { 0.0 },
            first: history.first,
            radius: column.radius,
        }
    }

    /// The distance of a receiver's nearer end, m.
    fn near_end(&self, distance: f64) -> f64 {
        (distance.abs() - 0.5 * self.gauge).max(0.0)
    }

    /// Whether a wave that leaves at the time `sent` could reach a receiver before its trace ends.
    pub fn hears(&self, geometry: &Geometry, distance: f64, sent: f64) -> bool {
        let last = geometry.start_at(distance) + geometry.duration();
        sent + self.arrival.time(self.near_end(distance)) < last
    }

    pub fn feet(&self, geometry: &Geometry, distance: f64) -> Feet {
        if !self.hears(geometry, distance, self.first) {
            return Feet::default();
        }
        let foot = |distance: f64, weight: f64| {
            if distance.abs() < self.blind { Foot::default() } else { Foot { distance, weight } }
        };
        if self.gauge == 0.0 {
            return [foot(distance, 1.0), Foot::default()];
        }
        [1.0, -1.0].map(|side| foot(distance + side * 0.5 * self.gauge, side / self.gauge))
    }

    /// Bounds on the distances of all feet that have weight, m.
    pub fn extent(&self, geometry: &Geometry) -> (f64, f64) {
        let sizes = geometry.distances.extremes().into_iter().map(f64::abs);
        let is_live = |&size: &f64| size > 0.0 || self.blind == 0.0 || self.gauge > 0.0;
        let (nearest, farthest) = extent(sizes.filter(is_live));

        let reach = self.arrival.reach(last_time(geometry) - self.first);
        let farthest = (farthest + 0.5 * self.gauge).min(reach + self.gauge);
        (self.near_end(nearest).max(self.blind), farthest.max(0.0))
    }

    /// The factor on a sensor's trace: R and T turn round behind the source, and a sphere focuses.
    pub fn gain(&self, sensor: Sensor, distance: f64) -> f64 {
        let is_reversed =
            distance < 0.0 && matches!(sensor, Sensor::Motion(Component::R | Component::T));
        let angle = self.radius.map_or(0.0, |radius| distance / radius);
        let focusing = if angle != 0.0 { (angle / angle.sin()).sqrt() } else { 1.0 };
        if is_reversed { -focusing } else { focusing }
    }
}

/// The time of the latest sample of any trace, s.
pub fn last_time(geometry: &Geometry) -> f64 {
    let starts = geometry.distances.extremes().into_iter().map(|x| geometry.start_at(x));
    let (_, latest) = extent(starts);
    latest + geometry.duration()
}
