//! `convert -o x.csv`, which tells models, curves and records apart.

use super::reading::{case, curve_in, spelled};
use crate::support::*;

const CURVE: &str = "wave,mode,frequency_hz,phase_velocity_m_s,std_m_s\n";
const MODEL: &str = "thickness_m,vp_m_s,vs_m_s,density_kg_m3\n";
const RECORD: &str = "time_s,";

#[test]
fn the_samples_become_their_own_tables() {
    let desk = Desk::new();
    let convert = |folder, name, output| {
        let ran = desk.run(&format!("convert {:?} -q -o {output}", case(folder, name)));
        assert_eq!(ran.err, "", "{name}");
        desk.text(output)
    };
    let curve = convert("convert", "curve.txt", "x.csv");
    assert!(curve.starts_with(&format!("{CURVE}rayleigh,0,10.0,300.0,9.0\n")), "{curve}");
    assert_eq!(
        convert("pipes", "model.csv", "x.csv"),
        format!("{MODEL}6,400,180,1800\n0,800,380,1860\n")
    );

    for output in ["x.dsp", "x.csv"] {
        let points = curve_in(convert("convert", "group.csv", output)).unwrap();
        assert_eq!(spelled(&points), "R0 10 300, R0 10 U200, R0 20 200, R0 20 U150");
    }
}

#[test]
fn a_table_that_could_be_two_things_says_which_it_is_taken_as() {
    let desk = Desk::new();
    let even = "10 300\n20 200\n30 180\n";
    let uneven = "5 300\n10 200\n40 180\n";
    for (text, flags, start, warning) in [
        (even, "", RECORD, "could be a curve; --columns"),
        (even, "--columns frequency,velocity", CURVE, ""),
        (uneven, "", CURVE, "as a curve; --dt"),
        (uneven, "--dt 1", RECORD, ""),
        ("6 400 180 1800\n0 800 380 1860\n", "", MODEL, "as a model; --dt"),
        ("t,v\n0,1\n1,2\n2,3\n", "", RECORD, ""),
        ("time,f,velocity\n1,1,5\n2,2,-6\n3,3,7\n", "", RECORD, ""),
        ("T,phase velocity\n1,300\n2,400\n3,500\n", "", CURVE, ""),
    ] {
        desk.write("a.txt", text);
        let ran = desk.run(&format!("convert a.txt -q -o x.csv {flags}"));
        assert!(desk.text("x.csv").starts_with(start), "{text}");
        assert_mentions(&ran.err, &[warning]);
        assert_eq!(ran.err.contains("makes it"), !warning.is_empty(), "{text}");
    }
}

#[test]
fn a_lost_sphere_is_named() {
    let path = case("earth-models", "core.mod");
    for output in ["x.csv", "x.model"] {
        assert_mentions(
            &Desk::new().run(&format!("convert {path:?} -o {output}")).err,
            &["spherical"],
        );
    }
}

#[test]
fn our_own_table_of_modes_gives_both_kinds_with_no_warning() {
    let desk = Desk::new();
    for subject in ["hammer --frequencies 10:40:7", "plate", "menke"] {
        desk.run(&format!("dispersion {subject} --modes 1 -o modes.csv"));
        assert_eq!(desk.run("convert modes.csv -q -o x.csv").err, "", "{subject}");
        assert!(desk.text("x.csv").contains("phase_velocity"), "{subject}");
        assert!(desk.text("x.csv").contains("group_velocity"), "{subject}");
    }
}

#[test]
fn group_velocities_that_an_inversion_cannot_take_are_left_out_aloud() {
    let rows: String = (1..=6).map(|step| format!("rayleigh,0,{step}0,200,-5\n")).collect();
    let desk = Desk::new();
    desk.write(
        "a.csv",
        format!("wave,mode,frequency_hz,phase_velocity_m_s,group_velocity_m_s\n{rows}"),
    );
    assert_mentions(&desk.run("invert a.csv --layers 1").err, &["only the phase velocities"]);
}
