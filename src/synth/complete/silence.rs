//! Says which traces are zero, and why.

use super::mesh::Mesh;
use crate::base::digits::brief;
use crate::base::numeric::extent;
use crate::data::geometry::Geometry;
use crate::data::motion::Component;
use crate::medium::layers::excitation::MUTE_EXPLOSION;
use crate::medium::response::column::{Column, Sensor};

pub fn warnings(mesh: &Mesh, geometry: &Geometry) -> Vec<String> {
    let Mesh { column, line, terms, .. } = mesh;
    let mut warnings = Vec::new();
    for (index, &sensor) in column.sensors.iter().enumerate() {
        let is_moved = terms.list.iter().any(|term| term.sensor == index);
        let Some(reason) = why_still(column, sensor, is_moved) else { continue };
        warnings.push(match sensor {
            Sensor::Motion(component) if column.sensors.len() > 1 => {
                format!("component {} is zero: {reason}", component.letter())
            }
            _ => format!("the section is all zeros: {reason}"),
        });
    }

    let extremes = geometry.distances.extremes();
    if line.gauge == 0.0 && extremes.iter().any(|distance| distance.abs() < line.blind) {
        warnings.push(format!(
            "a trace within {} m of the source is zero, since the motion of the source's own point \
             is infinite; give the source and the receivers different depths",
            brief(line.blind)
        ));
    }
    if !extremes.iter().any(|&distance| line.hears(geometry, distance, mesh.history.first)) {
        let (soonest, _) = extent(extremes.iter().map(|&distance| line.arrival.time(distance)));
        warnings.push(format!(
            "no wave arrives before {} s, which is after the time window; change time.start, \
             time.samples or time.reduction_velocity, or check the units",
            brief(mesh.history.first + soonest)
        ));
    }
    warnings
}

/// Why a sensor records nothing, if that is so. `is_moved` says whether it has any terms.
fn why_still(column: &Column, sensor: Sensor, is_moved: bool) -> Option<&'static str> {
    if column.radiator.force == [0.0; 3] && column.radiator.moment == [[0.0; 3]; 3] {
        return Some("the source has no strength");
    }
    let is_afloat = column.is_in_fluid(column.receiver) && column.receiver.depth == 0.0;
    if is_afloat && sensor != Sensor::Motion(Component::Z) {
        return Some(
            "a fluid's free surface has no pressure, and moves only up and down; \
             give the receivers a depth",
        );
    }
    if column.is_source_mute() {
        return Some(MUTE_EXPLOSION);
    }
    (!is_moved).then_some(
        "by its symmetry, this source gives no such motion toward this azimuth; \
         use another component, source or azimuth",
    )
}
