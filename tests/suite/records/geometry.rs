//! Geometry that a file lacks, or that a format cannot hold.

use crate::support::*;
use wavetrain::read_record;

#[test]
fn missing_geometry_names_its_flag() {
    let desk = Desk::new();
    desk.write("shot.dat", "Site A, shot 3\n\nChannel 1\tChannel 2\n0.5\t1\n-0.5\t2\n0.25\t3\n");
    desk.refuses("plot shot.dat", &["--dt"]);
    desk.refuses("plot shot.dat --dt 0.001 --overlay hammer", &["--offsets"]);
    desk.refuses("plot shot.dat --dt 0.001 --offsets 1,2,3", &["3 offsets", "2 traces"]);

    let traces = &desk.json("info shot.dat --dt 0.001 --start -0.1 --offsets -4:4")["traces"];
    assert_eq!(traces[0]["offset"], -4.0);
    assert_eq!(traces[1]["sum_abs"], 6.0);
    assert_eq!(traces[1]["start"], -0.1);
}

#[test]
fn unequal_traces_make_one_section() {
    let desk = Desk::new();
    desk.succeeds("mkdir event");
    desk.run("render regional --set 'receivers.distances=[400]' -o event/a.sac");
    let coarser = "--set time.dt=1 --set time.samples=333";
    desk.run(&format!(
        "render regional --set 'receivers.distances=[900]' {coarser} -o event/b.sac"
    ));

    desk.run(
        "plot event --band 0.02:0.1 --reduction-velocity 4 --units km --overlay regional \
         --common-scale -o event.svg",
    );
    let labels = ["Time − distance / 4 km/s (s)", "synthetic, same scale", ">Distance (km)<"];
    assert_mentions(&desk.text("event.svg"), &labels);

    for unfit in ["sgy", "npy", "csv"] {
        desk.refuses(&format!("convert event -o all.{unfit}"), &[".mseed"]);
    }
    desk.run("convert event -o all.mseed");
    let gather = read_record(desk.path("all.mseed")).unwrap();
    let found: Vec<_> =
        gather.traces().map(|trace| (trace.offset, trace.start, trace.dt)).collect();
    assert_eq!(found, [(Some(4e5), 80.0, 0.5), (Some(9e5), 180.0, 1.0)]);
}

#[test]
fn formats_hold_what_is_documented_and_no_more() {
    let desk = Desk::new();
    let microseconds = "--set time.dt=1e-6 --set time.start";
    for (held, unfit, output) in [
        ("--set time.samples=65535", "--set time.samples=65536", "a.sgy"),
        ("--set time.dt=0.065535", "--set time.dt=0.065536", "a.sgy"),
        (&format!("{microseconds}=1e-6"), &format!("{microseconds}=5e-7"), "a.mseed"),
    ] {
        desk.run(&format!("render menke {held} -o {output}"));
        desk.refuses(&format!("render menke {unfit} -o {output}"), &[".npy"]);
    }
}

#[test]
fn a_rounded_offset_field_gets_a_warning() {
    let desk = Desk::new();
    let render = |distances: &str| {
        desk.run(&format!("render hammer --set 'receivers.distances={distances}' -o a.sgy")).err
    };
    assert!(!render("[10, 12]").contains("rounded"));
    assert_mentions(&render("[10, 12.5]"), &["offset field", "rounded"]);
}
