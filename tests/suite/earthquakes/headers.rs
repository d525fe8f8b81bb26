//! ObsPy takes the traces of an event's stations as it takes data.

use super::*;
use crate::records::interop::python;
use serde_json::Value;

const CODES: [&str; 4] = ["XX.AAA", "XX.BBB", "YY.CCC", "YY.DDD"];
/// Those of float32, and of a degree that is 111.2 km everywhere.
const FLOAT_ERROR: f64 = 1e-6;
const ARC_ERROR: f64 = 3e-3;

#[test]
fn obspy_finds_names_places_and_the_origin_time() {
    let desk = quake_desk();
    desk.run(
        "render quake.toml --set method=exact --set receivers.component=zrtne -o a.sac -o a.mseed",
    );

    let headers: Value = serde_json::from_str(&python(&desk, "headers a.mseed 'a_*.sac'")).unwrap();
    let mut ids = Vec::from_iter(
        CODES
            .iter()
            .flat_map(|code| "ZRTNE".chars().map(move |letter| format!("{code}..LX{letter}"))),
    );
    ids.sort();
    for (_, readings) in headers.as_object().unwrap() {
        let traces = readings[0].as_array().unwrap();
        let id = |trace: &Value| {
            assert_eq!(trace["time"], "2021-063T05:05:55.250000");
            serde_json::from_value::<Vec<String>>(trace["codes"].clone()).unwrap().join(".")
        };
        let mut found: Vec<String> = traces.iter().map(id).collect();
        found.sort();
        assert_eq!(found, ids);
    }

    // The five components of the second station.
    let fields = python(&desk, "sac_fields a_000[6-9].sac a_0010.sac");
    let fields: Vec<Value> = serde_json::from_str(&fields).unwrap();
    let [distance, azimuth, back] = COURSES[1];
    let directions =
        [(0.0, 0.0), (back + 180.0, 90.0), (back - 90.0, 90.0), (0.0, 90.0), (90.0, 90.0)];
    for (sac, (cmpaz, cmpinc)) in paired(fields, directions) {
        let field = |key: &str| sac[key].as_str().expect(key).parse::<f64>().unwrap();
        let station = [("stla", 36.9), ("stlo", -121.4), ("stel", 15.5)];
        let event = [("evla", 35.0), ("evlo", -120.0), ("evdp", 8.0), ("o", 0.0), ("b", -12.0)];
        let way = [("dist", distance / 1e3), ("az", azimuth), ("baz", back)];
        let sensor = [("cmpaz", cmpaz), ("cmpinc", cmpinc), ("nzsec", 7.0), ("nzmsec", 250.0)];
        for (key, truth) in [&station[..], &event, &way, &sensor].concat() {
            assert_close(field(key), truth, FLOAT_ERROR);
        }
        assert_close(field("gcarc"), distance / 111.195e3, ARC_ERROR);
    }
}
