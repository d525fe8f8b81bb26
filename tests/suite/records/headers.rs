//! Offsets, places, gains and dates, as SEG-Y, SU and SEG-2 give them.

use super::made::*;
use super::seg2::seg2;
use crate::support::*;
use serde_json::{Value, json};

/// A trace with these coordinates under a scalar.
fn placed(order: Order, offset: i32, scalar: i16, source: [i32; 2], receiver: [i32; 2]) -> Block {
    let header = trace_header(order, offset).i16(71, scalar);
    header.i32(73, source[0]).i32(77, source[1]).i32(81, receiver[0]).i32(85, receiver[1])
}

#[test]
fn offsets_that_were_scaled_like_the_coordinates_are_scaled_back() {
    let desk = Desk::new();
    let centimetres = case("offsets/centimetres.sgy");
    assert_eq!(column(&desk, &centimetres, "offset"), json!(series(5.0, 2.0, 6)));
    assert_mentions(&desk.run(&format!("info {centimetres}")).err, &["scalar", "--offsets"]);

    // The shot's velocity is 170 + 200 exp(−f / 10 Hz).
    let picks =
        desk.json(&format!("masw {} --frequencies 10:40:7", case("offsets/millimetres.su")));
    assert_close(number(&picks["picks"][2]["phase_velocity_m_s"]), 197.07, 1e-3);

    for order in ORDERS {
        let behind = [30, 65].map(|step| placed(order, -step, -10, [900, 40], [900 - step, 40]));
        desk.write("a.su", traces(behind));
        assert_eq!(column(&desk, "a.su", "offset"), json!([-3.0, -6.5]));
    }
}

#[test]
fn offsets_that_contradict_the_coordinates_stand_with_a_warning() {
    let desk = Desk::new();
    desk.write(
        "a.sgy",
        segy(Order::Big, [10, 20].map(|x| placed(Order::Big, x, 1, [5, 5], [5 + 3 * x, 5]))),
    );
    assert_eq!(column(&desk, "a.sgy", "offset"), json!([10.0, 20.0]));
    assert_mentions(&desk.run("info a.sgy").err, &["10 m against 30 m", "fields are used"]);
}

#[test]
fn a_source_that_was_never_set_gives_no_offsets() {
    let desk = Desk::new();
    let file = case("offsets/no_source.sgy");
    assert_eq!(column(&desk, &file, "offset"), json!(vec![Value::Null; 6]));
    assert_mentions(&desk.run(&format!("info {file}")).err, &["source has none", "--offsets"]);

    // A local grid's origin is as far from a spread, and a source at (0, 0) is not.
    for (first, offsets) in [(2000, json!([null, null])), (20, json!([20.0, 24.0]))] {
        let spread = [first, first + 4].map(|x| placed(Order::Little, 0, 1, [0, 0], [x, 0]));
        desk.write("a.sgy", segy(Order::Little, spread));
        assert_eq!(column(&desk, "a.sgy", "offset"), offsets);
    }
}

#[test]
fn latitudes_and_longitudes_give_places_and_offsets_in_any_of_their_units() {
    let desk = Desk::new();
    // From 10.5° N to 11.5° N, at 20.25° W.
    for (units, scalar, west, [south, north]) in [
        (2, 1, -72_900, [37_800, 41_400]),
        (3, -100, -2025, [1050, 1150]),
        (4, 1, -201_500, [103_000, 113_000]),
    ] {
        let header = placed(Order::Big, 0, scalar, [west, south], [west, north]).i16(89, units);
        desk.write("a.sgy", segy(Order::Big, [header]));
        let trace = &desk.json("info a.sgy")["traces"][0];
        assert_eq!(trace["source"], json!({ "latitude_deg": 10.5, "longitude_deg": -20.25 }));
        assert_close(number(&trace["offset"]), 111_120.0, 1e-9);
        assert_close(number(&trace["back_azimuth_deg"]), 180.0, 1e-9);
    }
}

#[test]
fn a_trace_header_gives_its_gain_date_and_heights() {
    let desk = Desk::new();
    for order in ORDERS {
        let dated = trace_header(order, 10).i32(17, 55).i16(109, -20).i16(157, 99).i16(159, 60);
        let high = dated.i16(161, 23).i32(41, 12_345).i32(49, 250).i16(69, -100);
        let gains = [high.clone().i32(205, 25).i16(209, -4), high.i16(169, 3)];
        desk.write("a.sgy", segy(order, gains));

        assert_eq!(column(&desk, "a.sgy", "gain"), json!([0.0025, 0.125]));
        let trace = &desk.json("info a.sgy")["traces"][0];
        assert_eq!(trace["shot"], 55);
        assert_eq!(trace["time"], "1999-060T23:00:00.000000Z");
        assert_eq!(trace["origin_time"], "1999-060T23:00:00.020000Z");
        assert_eq!(trace["receiver"], json!({ "elevation_m": 123.45 }));
        assert_eq!(trace["source"], json!({ "depth_m": 2.5 }));
    }
}

#[test]
fn seg2_gives_its_shot_places_polarity_and_date_in_any_spelling() {
    let own = [
        "SAMPLE_INTERVAL 0.001",
        "SHOT_SEQUENCE_NUMBER 12",
        "SOURCE_LOCATION 100 200 50",
        "RECEIVER_LOCATION 130 240",
        "DESCALING_FACTOR 0.5",
        "POLARITY -1",
        "RECEIVER SH_HORIZONTAL_GEOPHONE",
    ];
    let desk = Desk::new();
    for date in ["01/Feb/2021", "1/FEBRUARY/21", "01.02.2021", "2021-02-01"] {
        let date = format!("ACQUISITION_DATE {date}");
        desk.write("a.dat", seg2(&["UNITS FEET", &date, "ACQUISITION_TIME 3:04:05.5"], &own));
        let trace = &desk.json("info a.dat")["traces"][0];

        assert_eq!(trace["time"], "2021-032T03:04:05.500000Z");
        assert_eq!(trace["shot"], 12);
        assert_eq!(trace["component"], "t");
        assert_eq!(trace["gain"], -0.5);
        assert_eq!(trace["offset"], 15.24);
        assert_eq!(trace["source"], json!({ "x_m": 30.48, "y_m": 60.96, "elevation_m": 15.24 }));
    }

    desk.write("a.dat", seg2(&["UNITS CUBITS"], &own));
    assert_mentions(&desk.run("info a.dat").err, &["CUBITS", "metres", "--offsets"]);
}
