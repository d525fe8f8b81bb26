//! SEG-Y's revisions 2.0 and 2.1 (SEG Technical Standards Committee, 2017 and 2023).

use super::made::*;
use crate::support::*;
use serde_json::json;

const TEXT: usize = 3200;

#[test]
fn extensions_first_traces_and_trailers_are_found() {
    let desk = Desk::new();
    for (name, fraction) in
        [("extension", 0.25), ("survey_type", 0.0), ("first_trace", 0.0), ("trailer", 0.0)]
    {
        let file = case(&format!("segy-rev2/{name}.sgy"));
        assert_eq!(desk.run(&format!("info {file}")).err, "", "{name}");
        let offsets = [10.0, 20.0, 30.0].map(|offset| offset + fraction);
        assert_eq!(column(&desk, &file, "offset"), json!(offsets), "{name}");
        // The samples are 1 to 100.
        assert_eq!(column(&desk, &file, "sum_abs"), json!([5050.0, 5050.0, 5050.0]), "{name}");
    }
}

/// A trace with the first extension and one of a maker's own, whose standard header is all wrong.
fn extended_trace(order: Order) -> Vec<u8> {
    let standard = trace_header(order, 7).i32(9, 7).i16(115, 9).i16(157, 2021).i16(159, 32);
    let first = Block::new(240, order).text(233, b"SEG00001").i64(17, 1234).f64(129, -12.5);
    let first = first.i32(137, 4).i32(141, 5).f64(145, 62.5);
    let first = first.f64(33, 101.25).f64(41, 1.5).f64(97, 500_012.5).f64(113, 500_000.0);
    let own = Block::new(240, order).text(1, &[0x7f; 232]).text(233, b"ACME0001");
    [standard.bytes, first.bytes, own.with_samples(&SAMPLES)].concat()
}

#[test]
fn the_first_extension_overrules_the_standard_header() {
    let desk = Desk::new();
    for order in ORDERS {
        let wide = file_header(order, [2, 0]).i32(3507, 2);
        let narrow = file_header(order, [2, 1]).i16(3507, 2).i16(3509, 0x0111);
        for header in [wide, narrow] {
            let trace = extended_trace(order);
            desk.write(
                "a.sgy",
                [header.i32(3297, 0x0102_0304).bytes, trace.clone(), trace].concat(),
            );
            let info = desk.json("info a.sgy");
            let trace = &info["traces"][1];

            assert_eq!(info["warnings"], json!([]));
            assert_eq!(trace["sum_abs"], 10.0);
            assert_eq!(trace["dt"], 62.5e-6);
            assert_eq!(trace["offset"], -12.5);
            assert_eq!(trace["shot"], 1234);
            assert_eq!(trace["time"], "2021-032T00:00:00.000000005Z");
            let receiver = json!({ "x_m": 5e5, "y_m": 0.0, "elevation_m": 101.25, "depth_m": 1.5 });
            assert_eq!(trace["receiver"], receiver);
        }
    }
}

#[test]
fn text_before_and_after_the_traces_is_no_trace() {
    let desk = Desk::new();
    let stanza = format!("{:TEXT$}", "((SEG: EndText))").into_bytes();
    for order in ORDERS {
        let two = traces([10, 20].map(|offset| trace_header(order, offset)));
        let header = || file_header(order, [2, 1]);
        for (header, before, after) in [
            (header().i32(3529, 2), 0, 2),
            (header().i32(3529, -1), 0, 3),
            (header().i32(3529, -1).i64(3513, 2), 0, 1),
            (header().i16(3505, -1), 1, 0),
            (header().i16(3505, 1).i64(3521, 3600 + 2 * TEXT as i64), 2, 0),
        ] {
            let parts = [header.bytes, stanza.repeat(before), two.clone(), stanza.repeat(after)];
            desk.write("a.sgy", parts.concat());
            assert_eq!(desk.run("info a.sgy").err, "");
            assert_eq!(column(&desk, "a.sgy", "offset"), json!([10.0, 20.0]));
        }
    }
}

#[test]
fn a_count_of_traces_that_is_wrong_is_pointed_out() {
    let desk = Desk::new();
    let two = traces([10, 20].map(|offset| trace_header(Order::Big, offset)));
    for (count, words) in [(3, "counts 3 traces, but it ends after 2"), (1, "256 bytes after")] {
        let header = file_header(Order::Big, [2, 0]).i64(3513, count);
        desk.write("a.sgy", [header.bytes, two.clone()].concat());
        assert_mentions(&desk.run("info a.sgy").err, &[words]);
    }

    let header = file_header(Order::Big, [2, 0]).i64(3521, 1 << 40);
    desk.write("a.sgy", [header.bytes, two].concat());
    desk.refuses("info a.sgy", &["cut short or damaged", "first trace"]);
}

#[test]
fn unsigned_samples_of_three_and_eight_bytes_are_read() {
    let desk = Desk::new();
    for (format, width) in [(15, 3), (12, 8)] {
        // Four samples of 2²³, whose top bit of 24 is no sign.
        let sample = &(1u64 << 23).to_be_bytes()[8 - width..];
        let header = file_header(Order::Big, [2, 0]).i16(3225, format);
        desk.write(
            "a.sgy",
            [header.bytes, trace_header(Order::Big, 1).bytes, sample.repeat(4)].concat(),
        );
        assert_eq!(column(&desk, "a.sgy", "sum_abs"), json!([f64::from(1 << 25)]));
    }
}
