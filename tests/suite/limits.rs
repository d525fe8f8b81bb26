//! What is past a limit of docs/limits.md is refused, with the limit's figure in the message.
//! What is long but inside the limits streams. `benches/limits/run` tries each at its full value.

use crate::support::*;

/// A refusal comes before the work, so it must fit in this much address space, in KiB.
const MEMORY_CAP: u32 = 2_000_000;
/// KiB of heap and stacks. A table of [`MANY_ROWS`] would not fit in it as cells or as JSON values.
const DATA_CAP: u32 = 100_000;
const MANY_ROWS: usize = 300_000;

#[track_caller]
fn assert_refused(desk: &Desk, cases: &[(&str, &str)]) {
    for (arguments, words) in cases {
        println!("{arguments}");
        let script = format!("ulimit -v {MEMORY_CAP}; wavetrain --threads 2 {arguments}");
        desk.script(&script).assert_ended(REFUSED, &[words]);
    }
}

/// A table with these headings, whose rows count from 1 and have this value.
fn numbered(headings: &str, rows: usize, value: u32) -> String {
    let rows: String = (1..=rows).map(|row| format!("{row},{value}\n")).collect();
    format!("{headings}\n{rows}")
}

#[test]
fn sections_that_are_too_large() {
    let remote = "--set 'receivers.distances=[1e7]' --set medium.q=";
    let spread_far = "--set 'receivers.distances=[1, 1e7]' --set medium.q= \
                      --set source.frequency=40 --set time.samples=4e6 \
                      --set time.reduction_velocity=1";
    let cases = [
        ("render --set receivers.distances.count=1e8 --set time.samples=100001", "limit is 1e13"),
        ("render --set receivers.distances.count=100000001", "100000000"),
        ("render menke --set time.samples=4194305", "to 4194304"),
        ("render orbits --set receivers.orbits=65", "to 64"),
        (&format!("render airy {spread_far}"), "limit is 3e7"),
        (&format!("render --set method=exact {remote}"), "limit is 12000000"),
        ("render --set 'image.size=[8193, 100]'", "64 to 8192"),
        ("render --set 'image.size=[100, 63]'", "64 to 8192"),
        ("render --set 'image.size=[90000, 90000]'", "64 to 8192"),
    ];
    assert_refused(&Desk::new(), &cases);
}

#[test]
fn more_traces_than_a_format_can_name() {
    let cases = [
        ("render benchmark --set receivers.distances.count=1e7 -o a.mseed", "at most 9999999"),
        ("render benchmark --set receivers.distances.count=100001 -o a.sac", "limit of 100000"),
    ];
    assert_refused(&Desk::new(), &cases);
}

#[test]
fn too_many_layers_modes_or_frequencies() {
    let desk = Desk::new();
    desk.write("deep.txt", "1 400 200 1800\n".repeat(5001));
    desk.write("thick.txt", "100 400 200 1800\n0 2000 1000 2000\n");
    desk.write("sliced.txt", "0.1 400 200 1800\n".repeat(999) + "0 2000 1000 2000\n");
    let cases = [
        ("dispersion deep.txt", "5000"),
        // A little over 2,000 modes, and then few modes in many layers.
        ("dispersion thick.txt --wave love --frequencies 2050", "too many"),
        ("dispersion sliced.txt --wave love --frequencies 330", "too many"),
        ("render hammer --set source.frequency=1e5 --set time.dt=1e-6", "too many"),
        ("dispersion thick.txt --wave love --frequencies 1:50:1000000", "limit is 20000000"),
        ("dispersion plate --frequencies 1e3:2e5:1000000", "split --frequencies"),
        ("dispersion hammer --solver ritz --modes 1 --frequencies 1e9", "--solver"),
        ("dispersion menke --frequencies 1:2:1000001", "1000000"),
        ("dispersion menke --frequencies 1:2:99999999", "1000000"),
    ];
    assert_refused(&desk, &cases);
}

#[test]
fn files_that_are_too_large() {
    let desk = Desk::new();
    desk.write("nested.toml", format!("units = {}", "[".repeat(100_000)));
    desk.write("spectrum.csv", numbered("frequency_hz,amplitude", 100_001, 1));
    desk.write("values.toml", format!("receivers.distances = [{}]", "1,".repeat(4_000_000)));
    desk.write("lines.toml", "\n".repeat(8_000_001));
    desk.write("record.txt", "1 2 3\n".repeat(10_000));
    desk.succeeds(
        "truncate -s 3G huge.toml; truncate -s 65M large.toml; truncate -s 1025M record.txt",
    );
    let cases = [
        ("render huge.toml", "limit of 64 MiB"),
        ("render large.toml", "limit of 64 MiB"),
        ("render values.toml", "at most 4e6 values"),
        ("render lines.toml", "at most 8e6 lines"),
        ("info record.txt", "at most 1024 MiB"),
        ("render menke --set source.wavelet=table --set source.file=spectrum.csv", "100000 rows"),
        ("render nested.toml", "not valid TOML"),
    ];
    assert_refused(&desk, &cases);
}

#[test]
fn images_and_inversions_that_are_too_large() {
    let desk = Desk::new();
    desk.run("render hammer --set receivers.distances.count=12 -o shot.npy");
    desk.run("render menke --set 'receivers.distances={first=1,last=2,count=20001}' -o wide.npy");
    desk.write("short.csv", numbered("frequency_hz,phase_velocity_m_s", 5, 200));
    desk.write("long.csv", numbered("frequency_hz,phase_velocity_m_s", 5001, 200));
    let cases = [
        ("masw wide.npy", "over 20000 traces"),
        ("masw shot.npy --frequencies 1:50:20001", "to 20000"),
        ("masw shot.npy --velocities 100:500:20001", "to 20000"),
        ("masw shot.npy --frequencies 1:50:5001 --velocities 100:500:5000", "25000000 cells"),
        ("invert short.csv --layers 31", "to 30"),
        ("invert long.csv", "over 5000 points"),
    ];
    assert_refused(&desk, &cases);
}

#[test]
fn long_tables_are_written_and_printed_row_by_row() {
    let desk = Desk::new();
    let curves = format!("dispersion menke --frequencies 1:10:{MANY_ROWS}");
    let shapes = format!("eigenfunctions hammer --frequency 2 --depths 0:50:{MANY_ROWS}");
    let cases = [
        (format!("{curves} -o a.csv -o a.dsp; cat a.csv a.dsp | wc -l"), 3 * MANY_ROWS + 1),
        (format!("{curves} | wc -l"), MANY_ROWS + 1),
        (format!("{curves} --json | grep -c frequency_hz"), MANY_ROWS),
        (format!("{shapes} | wc -l"), MANY_ROWS + 1),
    ];
    for (arguments, lines) in cases {
        let script = format!("ulimit -d {DATA_CAP}; wavetrain --threads 2 {arguments}");
        assert_eq!(desk.succeeds(&script).out.trim(), lines.to_string(), "{arguments}");
    }
}

#[test]
fn json_that_is_printed_row_by_row_has_the_layout_of_any_other() {
    let desk = Desk::new();
    for arguments in [
        "dispersion hammer --frequencies 10,20",
        "dispersion hammer --frequencies 1e-9 --wave love",
        "eigenfunctions hammer --frequency 20",
    ] {
        let printed = desk.run(&format!("{arguments} --json")).out;
        let parsed: serde_json::Value = serde_json::from_str(&printed).unwrap();
        // Parsing may change a number's last digit.
        let layout = |text: &str| text.replace(|letter: char| letter.is_ascii_digit(), "");
        assert_eq!(layout(&printed), layout(&format!("{parsed:#}\n")), "{arguments}");
    }
}
