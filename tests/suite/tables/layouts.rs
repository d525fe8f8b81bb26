//! Encodings, separators and slips of the hand.

use super::reading::{ROUNDING, curve_in, model_in, record_in};
use crate::support::*;
use wavetrain::{Gather, Scene, WaveType};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The same text in the encodings and line ends that editors give it.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("{BYTE_ORDER_MARK}{text}");
    let windows_1252 = text.chars().map(|letter| u8::try_from(letter).unwrap_or(b'?')).collect();
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        windows_1252,
        marked.into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
    ]
}

/// The same comma-separated table as spreadsheets and people lay it out.
fn layouts(csv: &str) -> Vec<Vec<u8>> {
    let quote = |line: &str| format!("\"{}\"\n", line.replace(',', "\",\"").replace('.', ","));
    let texts = [
        csv.replace(',', "\t"),
        csv.replace(',', "   "),
        csv.replace(',', ", "),
        csv.replace(',', ";").replace('.', ","),
        csv.replace(',', "\t").replace('.', ","),
        csv.replace('\n', ",,\n,,,\n\n"),
        csv.to_uppercase(),
        format!("Campagne d'été 2024\n\n{csv}"),
        format!("# {csv}"),
        csv.lines().map(quote).collect(),
    ];
    texts.into_iter().map(String::into_bytes).chain(encodings(&format!("Données\n{csv}"))).collect()
}

/// Each trace's offset, dt and samples.
fn traces(gather: &Gather) -> Vec<(f64, f64, Vec<f32>)> {
    gather.traces().map(|trace| (trace.offset.unwrap(), trace.dt, trace.samples.to_vec())).collect()
}

#[test]
fn every_layout_of_a_model_reads_alike() {
    let csv = "thickness_m,vp_m_s,vs_m_s,density_kg_m3\n2.5,400,180.5,1750\n0,2000,700,2100\n";
    let expected = model(&[[2.5, 400.0, 180.5, 1750.0], [0.0, 2000.0, 700.0, 2100.0]]);
    for bytes in layouts(csv) {
        let shown = String::from_utf8_lossy(&bytes);
        assert_eq!(model_in(&bytes).expect(&shown), expected, "{shown}");
    }
}

#[test]
fn every_layout_of_a_curve_reads_alike() {
    let csv = "wave,mode,frequency_hz,phase_velocity_m_s,std_m_s\n\
               love,1,5.5,300.25,3\nrayleigh,0,10,200,2.5\n";
    let expected =
        [(WaveType::Love, 1, 5.5, 300.25, 3.0), (WaveType::Rayleigh, 0, 10.0, 200.0, 2.5)];
    for bytes in layouts(csv) {
        let shown = String::from_utf8_lossy(&bytes);
        let points = curve_in(&bytes).expect(&shown);
        for (point, (wave, mode, frequency, velocity, deviation)) in paired(points, expected) {
            assert_eq!(point.wave, wave, "{shown}");
            assert_eq!(point.mode, mode, "{shown}");
            assert_eq!(point.frequency, frequency, "{shown}");
            assert_eq!(point.velocity, velocity, "{shown}");
            assert_close(point.deviation.unwrap(), deviation, ROUNDING);
        }
    }
}

#[test]
fn every_layout_of_a_record_reads_alike() {
    let csv = "time_s,x=1m,x=2m\n0,1.5,-2e-3\n0.25,2,3\n0.5,4,5\n";
    let backwards = "time_s,x=1m,x=2m\n0.5,4,5\n0.25,2,3\n0,1.5,-2e-3\n";
    let expected = [(1.0, 0.25, vec![1.5, 2.0, 4.0]), (2.0, 0.25, vec![-2e-3, 3.0, 5.0])];
    for bytes in layouts(csv).into_iter().chain([csv.into(), backwards.into()]) {
        let shown = String::from_utf8_lossy(&bytes);
        assert_eq!(traces(&record_in(&bytes).expect(&shown)), expected, "{shown}");
    }
}

#[test]
fn a_text_record_keeps_its_geometry_under_a_row_of_units_and_in_any_order_of_columns() {
    let with_units = "time,x=10m,12.5 m\nms,-,m/s\n0,1,2\n2,3,4\n";
    let times_last = "x=10m,x=12.5m,time_s\n1,2,0\n3,4,0.002\n";
    let expected = [(10.0, 0.002, vec![1.0, 3.0]), (12.5, 0.002, vec![2.0, 4.0])];
    for text in [with_units, times_last] {
        assert_eq!(traces(&record_in(text).unwrap()), expected, "{text}");
    }
}

#[test]
fn a_scene_reads_alike_in_any_encoding_and_letter_case() {
    let desk = Desk::new();
    let text = desk.run("example menke").out;
    let expected = scene("menke", &[]).render().unwrap();
    for bytes in encodings(&text).into_iter().chain([text.to_uppercase().into_bytes()]) {
        let scene = Scene::load(desk.write("a.toml", bytes)).unwrap();
        assert_eq!(scene.render().unwrap().samples(), expected.samples());
    }
}

#[test]
fn what_is_ambiguous_or_mistyped_is_refused_by_line() {
    let thousands = "5\t1,400\t200\t1,800\n0\t2,000\t700\t2,100\n";
    let missing_row = "time,a\n0,1\n1,1\n2,1\n4,1\n5,1\n6,1\n";
    for (error, words) in [
        (model_in(thousands).unwrap_err(), "line 1: the comma in \"1,400\""),
        (curve_in("f;c\n1,5;200\n2.5;180\n").unwrap_err(), "one decimal mark"),
        (curve_in("1O,200\n20,180\n").unwrap_err(), "line 1: \"1O\" is not a number"),
        (curve_in("f,c\n10,200\n20,\n").unwrap_err(), "line 3: column 2 has no value"),
        (curve_in("depth,load\n10,200\n20,150\n").unwrap_err(), "must name a frequency"),
        (curve_in("period_s,velocity_km_s\n10,3200\n").unwrap_err(), "m or km"),
        (record_in(missing_row).unwrap_err(), "line 5"),
    ] {
        assert_mentions(&error.to_string(), &[words]);
    }
}

#[test]
fn a_damaged_first_row_is_refused_and_never_taken_for_a_title() {
    let refusal = |top: &str| curve_in(format!("{top}\n10,200\n20,150\n")).unwrap_err().to_string();
    for cell in ["#DIV/0!", "#N/A", "n/a", "about 5", "５"] {
        let under_headings = format!("frequency_hz,phase_velocity_m_s\n{cell},300");
        assert_mentions(&refusal(&under_headings), &["line 2"]);
    }
    for row in ["#N/A,300", "n/a,300", "5,#REF!"] {
        assert_mentions(&refusal(row), &["line 1"]);
    }
}
