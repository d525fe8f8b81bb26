//! A choice among a record's traces.

use super::motion::Component;
use std::ops::RangeInclusive;

/// Which traces [`Record::select`](crate::Record::select) keeps. The choices apply in this order,
/// and the default keeps all.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Selection {
    /// The numbers of the shots; empty for all.
    pub shots: Vec<RangeInclusive<i32>>,
    /// A horizontal one that was not recorded is rotated from any two that were.
    pub component: Option<Component>,
    /// For that: from the stations toward the source, in degrees from north. It overrides the
    /// headers'.
    pub back_azimuth: Option<f64>,
    /// Places in the shot, from 1; empty for all.
    pub channels: Vec<RangeInclusive<usize>>,
    /// The least and the greatest distance from the source, m. If the first is negative, they are
    /// signed offsets.
    pub offset_range: Option<(f64, f64)>,
}
