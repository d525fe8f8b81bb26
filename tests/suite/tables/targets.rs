//! Geopsy's `.target`.

use super::reading::{assert_warnings, case, curve_in, loaded_curve, spelled};
use crate::support::*;

fn archive(name: &str, contents: &str) -> Vec<u8> {
    let mut header = tar::Header::new_ustar();
    header.set_size(contents.len() as u64);
    let mut builder = tar::Builder::new(Vec::new());
    builder.append_data(&mut header, name, contents.as_bytes()).unwrap();
    builder.into_inner().unwrap()
}

fn target(list: &str) -> Vec<u8> {
    archive("contents.xml", &format!("<Dinver><TargetList>{list}</TargetList></Dinver>"))
}

/// As version 2 has it, with a deviation in s/m.
fn point(slowness: f64, is_valid: bool) -> String {
    format!(
        "<StatPoint><x>10</x><mean>{slowness}</mean><stddev>0.0001</stddev><weight>1</weight>\
         <valid>{is_valid}</valid></StatPoint>"
    )
}

#[test]
fn a_gzipped_target_in_utf16_is_read() {
    let bytes = std::fs::read(case("other-formats", "dinver.target")).unwrap();
    let loaded = loaded_curve(bytes, None).unwrap();
    // The factor 1.05 is the mean of 1 + r and 1/(1 − r), for r = 0.04875.
    assert_eq!(spelled(&loaded.value), "R0 10 320±15.6, R0 20 250±12.19, R0 40 200±9.75");
    assert_warnings(&loaded.warnings, &[], "");
}

#[test]
fn what_a_target_holds_besides_its_curves_is_named() {
    let (valid, invalid) = (point(0.005, true), point(0.0, false));
    let bytes = target(&format!(
        "<ModalCurveTarget type=\"dispersion\"><ModalCurve><Mode><slowness>Group</slowness>\
         <polarisation>Love</polarisation><index>2</index></Mode>{valid}{invalid}</ModalCurve>\
         <ModalCurve><name>old</name><enabled>false</enabled>{valid}</ModalCurve>\
         </ModalCurveTarget>\
         <ModalCurveTarget type=\"ellipticity\"><ModalCurve>{valid}</ModalCurve></ModalCurveTarget>\
         <RefractionTarget type=\"Vp\"><selected>false</selected></RefractionTarget>"
    ));
    let loaded = loaded_curve(bytes, None).unwrap();
    assert_eq!(spelled(&loaded.value), "L2 10 U200±4");
    assert_mentions(&loaded.warnings[0], &["\"old\"", "\"ellipticity\"", "invalid (1)"]);
    assert!(!loaded.warnings[0].contains("Vp"));
}

#[test]
fn a_broken_target_is_refused() {
    let mut cut_short = target(&" ".repeat(2000));
    cut_short.truncate(1000);
    for (bytes, cause) in [
        (archive("notes.txt", "text"), "no Geopsy target"),
        (cut_short, "cut short"),
        (target("<a>"), "XML"),
        (target(&"<a>".repeat(100_000)), "deep"),
        (target(&"<a b='/>'>".repeat(100_000)), "deep"),
        (target(""), "no dispersion curve"),
    ] {
        assert_mentions(&curve_in(bytes).unwrap_err().to_string(), &[cause]);
    }
}
