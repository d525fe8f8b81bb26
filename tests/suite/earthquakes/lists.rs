//! Lists of stations in each of their formats.

use super::*;
use rand::RngExt;
use serde_json::Value;
use wavetrain::ErrorKind;

const RENDER: &str = "render quake.toml --set method=exact --set medium.modes=1 \
                      --set receivers.component=z -o a.npy";

/// The traces of a render from this list.
fn traces(desk: &Desk, list: &str) -> Vec<Value> {
    desk.write("STATIONS", list);
    desk.run(RENDER);
    desk.json("info a.npy")["traces"].as_array().unwrap().clone()
}

#[test]
fn every_format_gives_the_same_stations() {
    let channel = |codes: &str, place: &str, times: &str| {
        format!("{codes}|{place}|120|0|0|-90|STS-2, #7|6e8|1|M/S|40|{times}\n")
    };
    let channels = [
        channel("XX|AAA||BHZ", "30.0|-110.0", "1990-01-01T00:00:00|2001-01-01T00:00:00"),
        channel("XX|AAA||BHZ", "35.6|-119.2", "2001-01-01T00:00:00.0000|"),
        channel("XX|AAA|10|HHZ", "35.6001|-119.2", "2001-01-01T00:00:00|"),
        channel("XX|BBB|--|BHZ", "36.9|-121.4", "2023-01-01T00:00:00|2599-12-31T23:59:59"),
    ];
    let lists = [
        "2\nAAA  XX  35.6  -119.2  120.0  0.0\n\nBBB\tXX\t36.9\t238.6\t15.5\t0.0 # moved\n",
        "#Network | Station | Latitude | Longitude | Elevation | SiteName | StartTime | EndTime\n\
         XX|AAA|35.6|-119.2|120.0|Dry Creek, CA|2001-01-01T00:00:00|\n\
         XX|BBB|36.9|-121.4|15.5|Well #2|2001-01-01T00:00:00|\n",
        &channels.concat(),
        &format!(
            "#Network|Station|Location|Channel|Latitude|Longitude|Elevation|Depth|Azimuth|Dip|\
             SensorDescription|Scale|ScaleFreq|ScaleUnits|SampleRate|StartTime|EndTime\n{}",
            channels.concat()
        ),
        "lon,lat,Station Name,Station Code,net,Elevation (km)\n\
         -119.2,35.6,\"Dry Creek, CA\",AAA,XX,0.12\n-121.4,36.9,Well,BBB,XX,\n",
        "Our array\nname;Latitude;Longitude (°W);elev\n\
         XX.AAA;35,6;119,2;120\nXX.BBB;36,9;121,4;15\n",
        "# sta net lat lon elev (m)\nAAA XX 35.6 -119.2 120\nBBB XX 36.9N 121.4W 15\n",
        "sta,net,lat,NS,lon,EW,elev\nAAA,XX,35.6,N,119.2,W,120\nBBB,XX,36.9,n,121.4,w,15\n",
    ];

    let desk = quake_desk();
    for list in lists {
        let found = traces(&desk, list);
        assert_eq!(found[0]["receiver"]["elevation_m"], 120.0, "{list}");
        let truths = ["XX.AAA..LXZ", "XX.BBB..LXZ"].into_iter().zip(COURSES);
        for (trace, (id, [distance, _, back_azimuth])) in paired(found, truths) {
            assert_eq!(trace["id"], id, "{list}");
            assert_close(number(&trace["offset"]), distance, 1e-8);
            assert_close(number(&trace["back_azimuth_deg"]), back_azimuth, 1e-8);
        }
    }
}

#[test]
fn a_list_that_could_be_misread_is_refused() {
    let desk = quake_desk();
    let cases: [(&str, &[&str]); 8] = [
        ("<?xml version='1.0'?><FDSNStationXML>", &["STATIONTXT"]),
        ("AAA,35.6,-119.2\n", &["station, latitude and longitude"]),
        ("AAA 35.6 19.2 12 0 1\n", &["six columns"]),
        ("station,latitude,longitude\n", &["no station"]),
        ("station,latitude,longitude\nAAA,-119.2,35.6\n", &["line 2", "changed places"]),
        ("station,latitude,longitude\nAAA,35.6,\n", &["line 2", "longitude"]),
        ("AAA XX 35,6x -119.2 0 0\nBBB XX 36.9 -121.4 0 0\n", &["line 1", "latitude"]),
        ("AAA XX 35.6 -119.2 0 0\nAAA XX 36.9 -121.4 0 0\n", &["lines 1 and 2", "AAA"]),
    ];
    for (list, words) in cases {
        desk.write("STATIONS", list);
        desk.refuses(RENDER, &[&["receivers.stations"], words].concat());
    }
}

#[test]
fn a_burial_that_matters_is_pointed_out() {
    let desk = quake_desk();
    for (metres, matters) in [(100, false), (2500, true)] {
        desk.write("STATIONS", format!("AAA XX 35.6 -119.2 0 {metres}\n"));
        assert_eq!(desk.run(RENDER).err.contains("AAA is buried"), matters);
    }
}

#[test]
fn no_damage_to_a_list_or_an_event_makes_a_panic() {
    const TRIALS: u64 = 1500;
    const SCRAPS: [&str; 14] = [
        "",
        " ",
        "\n",
        "|",
        ",",
        ";",
        "#",
        ":",
        "-",
        ".",
        "é",
        "9e999",
        "nan",
        "99999999999999999999",
    ];
    let fdsn = "#Network|Station|Location|Channel|Latitude|Longitude|Elevation|Depth|Azimuth|Dip|\
                StartTime|EndTime\nXX|AAA||BHN|35.6|-119.2|120|0|3|0|2001-01-01T00:00:00|\n";
    let files = [("CMTSOLUTION", EVENT), ("STATIONS", STATIONS), ("STATIONS", fdsn)];

    let desk = quake_desk();
    let mut read = 0;
    for seed in 0..TRIALS {
        let mut random = seeded(seed);
        let (name, whole) = files[random.random_range(0..files.len())];
        let mut pieces: Vec<&str> = whole.split_inclusive(|_| true).collect();
        for _ in 0..random.random_range(1..5) {
            let place = random.random_range(0..pieces.len());
            pieces[place] = SCRAPS[random.random_range(0..SCRAPS.len())];
        }
        desk.write(name, pieces.concat());
        match Scene::load(desk.path("quake.toml")) {
            Ok(_) => read += 1,
            Err(error) => assert_eq!(error.kind(), ErrorKind::Input, "{error}"),
        }
        desk.write(name, whole);
    }
    assert!((TRIALS / 20..TRIALS).contains(&read), "{read} were read");
}
