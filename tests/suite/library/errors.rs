//! Warnings reach a Rust caller, and errors speak to one.

use crate::support::Desk;
use std::error::Error as _;
use std::io;
use wavetrain::*;

fn tones(offsets: &[f64]) -> Gather {
    let samples = (0..100 * offsets.len()).map(|sample| (sample as f32).sin());
    Gather::new(0.01, offsets, samples.collect()).unwrap()
}

fn says(warnings: &[String], words: &str) -> bool {
    warnings.iter().any(|warning| warning.contains(words))
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, words: &str) {
    let error = outcome.unwrap_err();
    let message = error.to_string();
    assert_eq!(error.kind(), ErrorKind::Input, "{message}");
    assert!(message.contains(words) && !message.contains(" --"), "{message}");
}

#[test]
fn a_records_warnings_reach_every_result_made_from_it() {
    const WARNING: &str = "taken as zero";
    let desk = Desk::new();
    desk.run("render hammer --set 'receivers.distances={first=10,last=32,count=12}' -o shot.npy");
    let mut bytes = desk.bytes("shot.npy");
    *bytes.last_chunk_mut().unwrap() = f32::NAN.to_le_bytes();
    let path = desk.write("shot.npy", bytes);
    let open = || Record::open(&[&path]).unwrap();

    let gather = read_record(&path).unwrap();
    assert_eq!(gather.samples().last(), Some(&0.0));
    assert!(says(gather.warnings(), WARNING));
    assert!(says(gather.band_pass(5.0, 50.0).unwrap().warnings(), WARNING));
    assert!(says(plot(&gather, &PlotOptions::default()).unwrap().warnings(), WARNING));
    assert!(says(&masw(&[gather], &MaswOptions::default()).unwrap().warnings, WARNING));
    assert!(says(&open().summary().unwrap().warnings, WARNING));
    assert!(says(&open().write(&[desk.path("a.su")]).unwrap().warnings, WARNING));
    assert!(says(plot_record(&open(), &PlotOptions::default()).unwrap().warnings(), WARNING));
}

#[test]
fn a_renders_warnings_and_a_formats_reach_the_caller() {
    let late = Scene::load("menke").unwrap().with(&[("time.start", "1000")]).unwrap();
    assert!(says(late.render().unwrap().warnings(), "outside the time window"));

    let desk = Desk::new();
    assert!(says(&tones(&[2.5, 5.0]).write(&[desk.path("a.su")]).unwrap().warnings, "offset"));
    let curve = [CurvePoint::new(0.0, 400.0), CurvePoint::new(5.0, 300.0)];
    let written = write_curve(&curve, &[desk.path("a.dsp")], Units::Metres).unwrap();
    assert!(says(&written.warnings, "lacks 1 of the 2 points"));
}

#[test]
fn one_fault_names_a_method_to_rust_and_a_flag_to_the_shell() {
    let desk = Desk::new();
    let path = desk.write("bare.txt", "3 1 4\n1 5 9\n2 6 5\n");
    assert_refused(read_record(&path), "Record::with_dt");
    desk.refuses("plot bare.txt", &["--dt"]);

    let timed = Record::open(&[&path]).unwrap().with_dt(0.01).unwrap().gather().unwrap();
    assert_refused(masw(&[timed], &MaswOptions::default()), "Record::with_offsets");
    desk.refuses("masw bare.txt --dt 0.01", &["--offsets FIRST:LAST"]);

    let warnings = desk.json("info bare.txt")["warnings"].to_string();
    assert!(warnings.contains("--dt") && !warnings.contains("Record::"), "{warnings}");
}

#[test]
fn an_error_keeps_the_systems_cause() {
    let desk = Desk::new();
    let missing = desk.path("nowhere/a.csv");
    let errors = [
        read_record(&missing).unwrap_err(),
        read_curve(&missing, Units::Metres).unwrap_err(),
        read_model(&missing, Units::Metres).unwrap_err(),
        Scene::load(&missing).unwrap_err(),
        Scene::load_with("earth", &[("medium.file", "nowhere.csv")]).unwrap_err(),
        tones(&[1.0]).save(&missing).unwrap_err(),
    ];
    for error in errors {
        let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
        assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::NotFound), "{error}");
    }
}

#[test]
fn what_the_flags_would_refuse_is_refused_from_rust_too() {
    let desk = Desk::new();
    let gather = tones(&[1.0, 2.0]);
    gather.save(desk.path("a.su")).unwrap();
    let open = || Record::open(&[desk.path("a.su")]).unwrap();

    assert_refused(Record::open(&[""; 0]), "no file");
    assert_refused(open().with_offsets(Offsets::Each(vec![1.0])), "has 2 traces");
    assert_refused(open().write(&[desk.path("a.su")]), "is an input");
    assert_refused(open().write(&[desk.path("a.png")]), "must end in");
    assert_refused(gather.band_pass(60.0, 70.0), "Nyquist");
    assert_refused(gather.clone().with_components(&[]), "empty");
    assert_refused(gather.rotate(Some(0.0)), "is missing");
    assert_refused(masw(&[tones(&[0.0, 1e9])], &MaswOptions::default()), "no wave crosses");

    let plotted = |change: &dyn Fn(&mut PlotOptions)| {
        let mut options = PlotOptions::default();
        change(&mut options);
        plot(&gather, &options)
    };
    assert_refused(plotted(&|options| options.style.size = [0, 100]), "pixels");
    for bad in [f64::NAN, f64::NEG_INFINITY, -1e30] {
        assert_refused(open().with_dt(bad), "with_dt");
        assert_refused(open().with_start(bad), "with_start");
        assert_refused(open().with_offsets(Offsets::Span(bad, 1.0)), "with_offsets");
        assert_refused(gather.band_pass(bad, 10.0), "band");
        assert_refused(gather.control_gain(GainControl::Window(bad)), "window");
        assert_refused(plotted(&|options| options.style.gain = bad), "gain");
        assert_refused(plotted(&|options| options.window = Some((0.0, bad))), "window");
        assert_refused(plotted(&|options| options.reduction_velocity = Some(bad)), "velocity");
    }
}

#[test]
fn a_curve_of_group_velocities_is_never_written_as_phase_velocities() {
    let desk = Desk::new();
    let phase = CurvePoint::new(10.0, 300.0);
    let mut group = CurvePoint::new(20.0, 150.0);
    group.kind = VelocityKind::Group;
    let paths = [desk.path("a.csv")];

    write_curve(&[phase, group], &paths, Units::Metres).unwrap();
    assert_eq!(read_curve(&paths[0], Units::Metres).unwrap(), [phase, group]);

    write_curve(&[group], &paths, Units::Kilometres).unwrap();
    assert_eq!(read_curve(&paths[0], Units::Metres).unwrap(), [group]);
}
