//! The axes of the view, which the section and the trace below it share.

use crate::figure::axis::Axis;
use crate::figure::frame::time_label;
use crate::viewer::session::Session;

/// What every panel calls the part of the wavefield that the modes leave out.
pub const DIFFERENCE_LABEL: &str = "complete − modes";

pub fn time_axis(session: &Session) -> Axis {
    let span = session.view.time;
    Axis::new(time_label(session.units(), session.reduction_slowness()), (span.from, span.to))
}

pub fn distance_axis(session: &Session) -> Axis {
    let label = if session.has_distances {
        format!("Distance ({})", session.units().length())
    } else {
        "Trace".into()
    };
    let span = session.view.distance;
    let unit = distance_unit(session);
    Axis::new(label, (span.from / unit, span.to / unit))
}

/// The metres in the unit of that axis, or 1 if it numbers the traces.
pub fn distance_unit(session: &Session) -> f64 {
    if session.has_distances { session.units().to_si() } else { 1.0 }
}
