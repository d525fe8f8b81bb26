//! Makes one station of the rows for its channels, and for the times that it has been through.

use super::row::Row;
use crate::base::error::{Result, refuse};
use crate::data::header::Epoch;
use crate::data::station::Station;
use std::collections::HashMap;

/// The sensors of one station may be this far apart, m. Farther ones are an array's.
const SAME_SITE: f64 = 100.0;

/// The stations as they were at `instant`, in the order of their first rows.
pub fn stations(rows: Vec<Row>, instant: Epoch) -> Result<Vec<Station>> {
    let mut groups: Vec<Vec<Row>> = Vec::new();
    let mut places = HashMap::new();
    for row in rows {
        let [network, name, _] = row.station.codes.each_ref().map(|code| code.to_uppercase());
        let place = *places.entry((network, name)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(row);
    }

    let mut stations = Vec::new();
    for mut rows in groups {
        // A station that did not yet exist, or no longer did, still gets a synthetic.
        let nearest = rows.iter().map(|row| time_from(row, instant)).min();
        rows.retain(|row| Some(time_from(row, instant)) == nearest);
        stations.extend(sites(rows)?);
    }
    Ok(stations)
}

/// How long before or after the row's time the instant is.
fn time_from(row: &Row, instant: Epoch) -> Epoch {
    let early = row.start.map_or(0, |start| start - instant);
    let late = row.end.map_or(0, |end| instant - end);
    early.max(late).max(0)
}

/// A station for each place among the rows of one name. Their location codes must tell them apart.
fn sites(rows: Vec<Row>) -> Result<Vec<Station>> {
    let mut sites: Vec<Row> = Vec::new();
    for row in rows {
        if let Some(site) = sites.iter_mut().find(|site| is_near(&site.station, &row.station)) {
            site.station.sensors.extend(row.station.sensors);
        } else if let Some(site) = sites.iter().find(|site| site.station.codes == row.station.codes)
        {
            refuse!(
                "lines {} and {} put the station {} in different places; delete or rename one, \
                 or give each its start and end, as 2019-07-16",
                site.line,
                row.line,
                row.station.codes[1]
            );
        } else {
            sites.push(row);
        }
    }
    Ok(sites.into_iter().map(|site| site.station).collect())
}

fn is_near(one: &Station, other: &Station) -> bool {
    let ends = one.place.position.zip(other.place.position);
    let course = ends.and_then(|(from, to)| from.course_to(to, None));
    course.is_some_and(|course| course.distance <= SAME_SITE)
}
