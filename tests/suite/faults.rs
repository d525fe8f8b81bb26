//! Interruptions and refusals leave what was there whole.

use crate::support::*;

const LONG: &str =
    "exec wavetrain render benchmark --set receivers.distances.count=20000000 -o a.png";

#[test]
fn a_signal_leaves_the_old_output_and_ctrl_c_leaves_nothing_else() {
    for (signal, tidy) in [("INT", true), ("TERM", true), ("KILL", false)] {
        let desk = Desk::new();
        desk.write("a.png", "old");
        let mut child = desk.shell(LONG).spawn().unwrap();
        wait_until("writing has begun", || desk.files().len() == 2);
        desk.script(&format!("kill -{signal} {}", child.id()));
        assert!(!child.wait().unwrap().success());
        assert_eq!(desk.text("a.png"), "old");
        assert!(
            desk.files().iter().all(|name| name == "a.png" || (!tidy && name.starts_with('.'))),
            "{signal}"
        );
    }
}

#[test]
fn a_full_disk_or_a_missing_folder_fails_and_replaces_no_output() {
    let desk = Desk::new();
    for format in ["npy", "csv", "sgy", "mseed"] {
        let name = format!("a.{format}");
        desk.write(&name, "old");
        // A limit on file size fails a write as a full disk does.
        let ran = desk.script(&format!(
            "trap '' XFSZ; ulimit -f 2000; wavetrain render -o small.svg -o {name}"
        ));
        assert!(
            ran.status == Some(1) && ran.err.contains(&format!("cannot write {name}")),
            "{}",
            ran.err
        );
        assert_eq!((desk.text(&name), desk.files()), ("old".into(), vec![name.clone()]));
        std::fs::remove_file(desk.path(&name)).unwrap();
    }
    let ran = desk.script("wavetrain render menke -o a.npy -o nowhere/a.png");
    assert!(
        ran.status == Some(1) && ran.err.contains("nowhere") && desk.files().is_empty(),
        "{}",
        ran.err
    );
}

#[test]
fn no_output_overwrites_an_input_by_any_name() {
    let desk = Desk::new();
    desk.run("render menke -o a.csv -o a.npy -o t.sac");
    desk.run("dispersion menke -o curve.csv");
    desk.script("ln -s a.csv link.csv");
    for arguments in [
        "convert a.csv -o ./a.csv",
        "convert a.csv -o link.csv",
        "convert a.npy -o a.npy",
        "convert t_0002.sac t_0001.sac -o t.sac",
        "invert curve.csv --units km -o curve.csv",
        "render menke --set medium.kind=curve --set medium.file=curve.csv -o curve.csv",
    ] {
        desk.refuses(arguments, &["is an input"]);
    }
}

#[test]
fn a_closed_pipe_is_silent() {
    let ran = Desk::new()
        .script("set -o pipefail; wavetrain dispersion menke --frequencies 0:10:50000 | head -n 1");
    assert_eq!((ran.status, ran.err.as_str(), ran.out.lines().count()), (Some(0), "", 1));
}

#[test]
fn what_is_past_a_limit_is_refused_under_a_memory_cap() {
    let desk = Desk::new();
    desk.write("deep.toml", format!("units = {}", "[".repeat(100_000)));
    desk.write("many.txt", "1 400 200 1800\n".repeat(5001));
    desk.script("truncate -s 3G huge.toml; wavetrain render menke -o few.npy");
    for (arguments, word) in [
        ("render --set receivers.distances.count=1e9", "100000000"),
        ("render --set receivers.distances.count=1e8 --set time.samples=4e6", "limit"),
        ("render --set 'image.size=[90000, 90000]'", "8192"),
        ("render --set method=exact --set 'receivers.distances=[1e7]' --set medium.q=", "limit"),
        ("render hammer --set source.frequency=1e5 --set time.dt=1e-6", "too many"),
        ("dispersion menke --frequencies 1:2:99999999", "1000000"),
        ("dispersion many.txt", "5000"),
        ("render deep.toml", "not valid TOML"),
        ("render huge.toml", "limit"),
    ] {
        let ran = desk.script(&format!("ulimit -v 2000000; wavetrain --threads 2 {arguments}"));
        assert!(ran.status == Some(2) && ran.err.contains(word), "{arguments}: {}", ran.err);
    }
}
