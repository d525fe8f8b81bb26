//! Standard output, FIFOs and gzip get the bytes that a file does.

use super::samples::{MANY, desk, su};
use crate::support::*;
use wavetrain::read_record;

#[track_caller]
fn assert_piped_as_filed(desk: &Desk, arguments: &str, formats: &[&str]) {
    for format in formats {
        let piped = format!("wavetrain {arguments} -o a.{format} -o - --format {format}");
        desk.succeeds(&format!("set -o pipefail; {piped} | cat > piped; cmp piped a.{format}"));
    }
}

#[test]
fn traces_go_to_standard_output_in_every_format() {
    let desk = desk();
    desk.write("one.su", su(1, 1));
    assert_piped_as_filed(&desk, "convert three.su", &["su", "sgy", "mseed", "csv", "npy"]);
    assert_piped_as_filed(&desk, "convert one.su", &["sac"]);
    assert_piped_as_filed(&desk, "render menke", &["su", "svg"]);

    let ran = desk.run("convert three.su -o - --format npy > b.npy");
    assert_mentions(&ran.err, &["warning: standard output", ".json", "not written"]);
    assert!(!desk.files().iter().any(|name| name.starts_with('-') || name.contains(':')));
}

#[test]
fn results_go_to_standard_output_in_every_format() {
    let desk = desk();
    assert_piped_as_filed(&desk, "plot three.su --size 300x200", &["png"]);
    assert_piped_as_filed(&desk, "convert model.csv", &["mod", "model"]);
    assert_piped_as_filed(&desk, "dispersion model.csv --frequencies 10,20", &["csv", "dsp"]);
    assert_piped_as_filed(&desk, "eigenfunctions model.csv --frequency 20", &["csv"]);

    let shots = data("cases/shots/three_shots.sgy");
    let masw = format!("masw {} --frequencies 10:40:4 --velocities 100:400:30", shots.display());
    assert_piped_as_filed(&desk, &masw, &["npy"]);
}

#[test]
fn fifos_descriptors_and_gzip_are_outputs() {
    let desk = desk();
    desk.run("convert three.su -o a.su");
    for script in [
        "C -o /dev/stdout --format su > b",
        "C -o /dev/fd/3 --format su 3> b",
        "C -o >(cat > b) --format su; wait $!",
        "mkfifo fifo.su; cat fifo.su > b & C -o fifo.su; wait",
        "C -o b --format su",
        "C -o b.su.gz; gzip -dc b.su.gz > b",
        "C -o - --format su.gz | gzip -dc > b",
        "C -o - --format su | wavetrain convert - -o - --format su > b",
    ] {
        let script = script.replace('C', "wavetrain convert three.su");
        let ran = desk.succeeds(&format!("{script}; cmp a.su b; rm b"));
        assert!(ran.out.is_empty() && !ran.err.contains("warning"), "{script}: {}", ran.err);
    }

    desk.succeeds("cp a.su b; wavetrain convert three.su -o /dev/stdout --format su >> b");
    assert_eq!(desk.bytes("b"), desk.bytes("a.su").repeat(2));
}

#[test]
fn packed_arrays_and_sac_files_keep_their_companions_names() {
    let desk = desk();
    desk.run("convert three.su -o a.npy.gz -o s.sac.gz");
    desk.succeeds("gzip -t a.npy.gz s_0001.sac.gz s_0003.sac.gz; test -f a.json");
    assert_eq!(read_record(desk.path("a.npy.gz")).unwrap().trace(0).dt, three_dt(&desk));
}

fn three_dt(desk: &Desk) -> f64 {
    let bytes = desk.bytes("three.su");
    f64::from(u16::from_le_bytes([bytes[116], bytes[117]])) / 1e6
}

#[test]
fn a_rust_caller_names_the_format_with_a_prefix() {
    let desk = desk();
    let gather = read_record(desk.path("three.su")).unwrap();
    gather.save(desk.path("a.su")).unwrap();

    let written = gather.write(&[format!("su:{}", desk.path("bare").display())]).unwrap();
    assert_eq!(written.files, [desk.path("bare")]);
    assert_eq!(desk.bytes("bare"), desk.bytes("a.su"));
    assert_mentions(&gather.save("-").unwrap_err().to_string(), &["standard output", "su:-"]);

    desk.run("convert three.su -o csv:b.su");
    assert_eq!(desk.bytes("csv:b.su"), desk.bytes("a.su"));
}

#[test]
fn what_standard_output_cannot_take_is_refused() {
    let desk = desk();
    for (options, words) in [
        ("-o -", &["standard output", "--format"][..]),
        ("-o - --format su --json", &["--json", "standard output"]),
        ("-o /dev/stdout --format su --json", &["--json"]),
        ("-o - -o /dev/stdout --format su", &["twice"]),
        ("-o - --format sac", &["3 traces", "SU"]),
        ("-o - --format png", &["standard output", "png", "sgy"]),
        ("-o - --format wav", &["mseed"]),
        ("-o a.csv --format su", &["applies to no output"]),
    ] {
        desk.refuses(&format!("convert three.su {options}"), words);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_takes_text_alone_and_gives_nothing() {
    let desk = desk();
    let on_terminal =
        |arguments: &str| desk.script(&format!("script -qec 'wavetrain {arguments}' /dev/null"));
    for arguments in ["convert three.su -o - --format su", "info -"] {
        let ran = on_terminal(arguments);
        assert_eq!(ran.status, Some(REFUSED));
        assert_mentions(&ran.out, &["is a terminal"]);
    }
    assert_mentions(&on_terminal("convert three.su -o - --format csv").out, &["time_s"]);
}

#[test]
fn a_reader_that_goes_away_ends_the_job_unless_files_are_being_written() {
    let desk = Desk::new();
    let endless = "render benchmark --set receivers.distances.count=2e7 -o - --format npy";
    let ran = desk.succeeds(&format!("set -o pipefail; wavetrain -q {endless} | head -c 9"));
    assert_eq!(ran.err, "");

    let table = "dispersion menke --frequencies 0:10:50000 -o - --format csv";
    assert_eq!(
        desk.succeeds(&format!("set -o pipefail; wavetrain -q {table} | head -n 1")).err,
        ""
    );

    desk.write("long.su", su(1, MANY));
    for format in ["su", "csv"] {
        let both = format!("convert long.su -o - --format {format} -o a.npy");
        desk.succeeds(&format!("set -o pipefail; rm -f a.npy; wavetrain {both} | head -c 9"));
        assert_eq!(npy(&desk.path("a.npy")).len(), MANY as usize);
    }
}
