//! Standard input, FIFOs and gzip work wherever a file does.

use super::samples::{MANY, desk, su};
use crate::support::*;
use std::ops::ControlFlow;
use wavetrain::{ErrorKind, Progress, Record, Subject, keep_pipes, read_record};

/// Ways to give the file F to the command C, which has @ where its input goes.
const WAYS: [(&str, &str); 9] = [
    ("C < F", "-"),
    ("cat F | C", "-"),
    ("cat F | C", "/dev/stdin"),
    ("C", "<(cat F)"),
    ("rm -f fifo; mkfifo fifo; cat F > fifo & C", "fifo"),
    ("gzip -c F > packed; C", "packed"),
    ("gzip -c F | C", "-"),
    ("gzip -c F > packed; C < packed", "-"),
    ("C", "<(head -c 21 F | gzip; tail -c +22 F | gzip; head -c 99 /dev/zero)"),
];

#[track_caller]
fn assert_same_in_every_way(desk: &Desk, arguments: &str, file: &str) {
    let expected = desk.run(&arguments.replace('@', file));
    assert!(!expected.out.is_empty());
    for (script, input) in WAYS {
        let command = format!("wavetrain {}", arguments.replace('@', input));
        let script = script.replace('C', &command).replace('F', file);
        let ran = desk.succeeds(&script);
        assert_eq!(ran.out, expected.out, "{script}");
        assert_eq!(ran.err.contains("warning"), expected.err.contains("warning"), "{}", ran.err);
    }
}

#[test]
fn records_of_every_format_come_in_every_way() {
    let desk = desk();
    desk.write("one.su", su(1, 1));
    desk.run("convert one.su -o a.sgy -o a.mseed -o a.csv -o a.sac");
    for file in ["three.su", "a.sgy", "a.mseed", "a.csv", "a.sac"] {
        assert_same_in_every_way(&desk, "info @ --json", file);
    }
    assert_eq!(desk.run("info three.su.gz").out, desk.run("info three.su").out);
}

#[test]
fn models_scenes_and_the_files_that_they_name_come_in_every_way() {
    let desk = desk();
    let scene = "units = 'm'\n[medium]\nkind = 'layers'\nfile = 'model.csv'\n\
                 [source]\nwavelet = 'ricker'\nfrequency = 20\n\
                 [receivers]\ndistances = [5]\n[time]\ndt = 0.002\nsamples = 100\n";
    desk.write("site.toml", scene);
    assert_same_in_every_way(&desk, "dispersion @ --frequencies 20", "model.csv");
    assert_same_in_every_way(&desk, "dispersion @ --frequencies 20", "site.toml");

    let named = "dispersion site.toml --frequencies 20 --set medium.file=@";
    assert_same_in_every_way(&desk, named, "model.csv");
}

#[test]
fn curves_come_in_every_way() {
    let desk = desk();
    desk.run("dispersion model.csv --frequencies 10,20 -o curve.csv");
    assert_same_in_every_way(&desk, "convert @ -o - --format dsp", "curve.csv");
}

#[test]
fn long_streams_give_every_sample() {
    let desk = Desk::new();
    desk.write("long.su", su(1, MANY));
    desk.write("later.su", su(7, MANY + 1));
    desk.succeeds("gzip -1k long.su; wavetrain convert long.su.gz <(cat later.su) -o a.npy");

    let traces = npy(&desk.path("a.npy"));
    for (trace, place) in paired(traces, (0..MANY).chain(0..=MANY)) {
        assert_eq!(trace, [place as f32; 1000]);
    }
}

#[test]
fn many_gzip_files_need_few_descriptors() {
    let desk = Desk::new();
    desk.write("short.su", su(1, 1));
    desk.write("long.su", su(1, MANY));
    let script = "gzip -1 *.su; mkdir all; for n in {1..20}; do ln long.su.gz all/a$n.su.gz; \
                  cp long.su.gz all/b$n.su.gz; cp short.su.gz all/c$n.su.gz; done; \
                  ulimit -n 16; wavetrain info all";
    assert_mentions(&desk.succeeds(script).out, &[&format!("{} traces", 40 * MANY + 20)]);
}

#[test]
fn an_array_keeps_its_geometry_when_it_or_both_files_are_packed() {
    let desk = desk();
    desk.run("convert three.su -o a.npy");
    let expected = desk.json("info a.npy");
    for file in ["a.npy", "a.json"] {
        desk.succeeds(&format!("gzip {file}"));
        assert_eq!(desk.json("info a.npy.gz"), expected);
    }
}

#[test]
fn damaged_gzip_is_refused_as_such() {
    let desk = desk();
    let whole = desk.bytes("three.su.gz");
    for length in [5, 30, whole.len() / 2, whole.len() - 1] {
        desk.write("cut.gz", &whole[..length]);
        desk.refuses("info cut.gz", &["cut.gz", "gzip", "cut short"]);
        desk.refuses("invert - < cut.gz", &["standard input", "gzip", "cut short"]);
    }
    for place in [25, whole.len() / 2, whole.len() - 6] {
        let mut bytes = whole.clone();
        bytes[place] ^= 0x55;
        desk.write("changed.gz", bytes);
        desk.refuses("info changed.gz", &["changed.gz", "gzip"]);
    }
    desk.write("longer.gz", [&whole[..], b"more"].concat());
    desk.refuses("info longer.gz", &["gzip", "damaged"]);
}

#[test]
fn a_stream_without_end_or_record_is_refused_before_it_fills_the_disk() {
    let desk = Desk::new();
    let no_room = "export TMPDIR=nowhere; wavetrain info";
    for input in ["/dev/zero", "<(cat /dev/zero)", "<(gzip -1 < /dev/zero)"] {
        desk.script(&format!("{no_room} {input}")).assert_ended(REFUSED, &["not SEG-Y"]);
    }
    desk.script("yes | wavetrain invert -").assert_ended(REFUSED, &["standard input", "64 MiB"]);
}

#[test]
fn a_temporary_folder_that_is_full_or_missing_is_named() {
    let desk = Desk::new();
    desk.write("long.su", su(1, MANY));
    for lack in ["export TMPDIR=nowhere", "trap '' XFSZ; ulimit -f 4500"] {
        let ran = desk.script(&format!("{lack}; wavetrain info <(cat long.su)"));
        ran.assert_ended(FAILED, &["temporary folder", "TMPDIR"]);
    }
}

#[test]
fn a_caller_can_cancel_the_copying_of_a_stream() {
    let desk = Desk::new();
    desk.write("long.su", su(1, MANY));
    desk.succeeds("gzip -1 long.su");

    let progress = Progress::new(|_, _| ControlFlow::Break(()));
    let opened = keep_pipes(progress, || Record::open(&[desk.path("long.su.gz")]));
    assert_eq!(opened.unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn standard_input_is_read_once_and_called_by_its_name() {
    let desk = desk();
    desk.refuses("info - - < three.su", &["standard input", "only once"]);
    desk.refuses("plot - --overlay - < three.su", &["standard input", "only once"]);
    desk.refuses("info - < <(true)", &["standard input is empty"]);
    desk.refuses("info - < <(head -c 900 three.su)", &["standard input:", "cut short"]);
    desk.refuses("dispersion - < <(echo 1 2)", &["standard input:"]);
}

#[test]
fn a_pipe_survives_being_opened_twice_but_gives_new_contents_to_a_later_call() {
    let desk = desk();
    desk.write("one.su", su(1, 1));
    desk.succeeds("mkfifo fifo");
    let fifo = desk.path("fifo");
    let send = |file: &str| desk.shell(&format!("cat {file} > fifo")).spawn().unwrap();

    let mut writer = send("one.su");
    let first = Record::open_shots(&[&fifo]).unwrap();
    writer.wait().unwrap();

    let mut writer = send("three.su");
    assert_eq!(read_record(&fifo).unwrap().traces().len(), 3);
    assert_eq!(first[0].gather().unwrap().traces().len(), 1);
    writer.wait().unwrap();

    let mut writer = send("model.csv");
    Subject::load(&fifo, &[], None).unwrap();
    writer.wait().unwrap();
}

#[test]
fn a_changed_gzip_file_gives_its_new_contents() {
    let desk = Desk::new();
    let mut earlier = Vec::new();
    for traces in [MANY, MANY + 1] {
        desk.write("a.su", su(1, traces));
        desk.succeeds("gzip -1 < a.su > a.su.gz");
        earlier.push(Record::open(&[desk.path("a.su.gz")]).unwrap());
        assert_eq!(earlier.last().unwrap().trace_count(), traces as usize);
    }
}
