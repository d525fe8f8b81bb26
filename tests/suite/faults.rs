//! Interruptions and refusals leave what was there whole.

use crate::support::*;
use std::process::Child;

/// A child that ends with its test, even if that fails, and so cannot fill the disk.
struct Leashed(Child);

impl Drop for Leashed {
    fn drop(&mut self) {
        // It has usually ended already.
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn a_signal_leaves_the_old_output_and_ctrl_c_leaves_nothing_else() {
    let endless = "exec wavetrain render benchmark --set receivers.distances.count=2e7 \
                   --backend reference -o a.su";
    for (signal, can_tidy) in [("INT", true), ("TERM", true), ("KILL", false)] {
        let desk = Desk::new();
        desk.write("a.su", "old");
        let Leashed(child) = &mut Leashed(desk.shell(endless).spawn().unwrap());
        wait_until("writing has begun", || desk.files().len() == 2);
        desk.succeeds(&format!("kill -{signal} {}", child.id()));
        assert!(!child.wait().unwrap().success());

        assert_eq!(desk.text("a.su"), "old");
        let mut left = desk.files();
        if !can_tidy {
            left.retain(|name| !(name.starts_with(".wavetrain-") && name.ends_with(".part")));
        }
        assert_eq!(left, ["a.su"], "{signal}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_that_is_ignored_at_the_start_stays_ignored_and_the_others_still_tidy_up() {
    // The job cannot end before its FIFO has a reader, and has begun a.su when it opens that.
    let job = "wavetrain render menke -o a.su -o fifo --format csv";
    let endings: [(&str, &[&str]); 2] =
        [("timeout 60 cat fifo", &["a.su", "fifo"]), ("kill -TERM PID", &["fifo"])];
    for (ignoring, signal) in [("exec nohup", "HUP"), ("trap '' INT; exec", "INT")] {
        for (then, left) in endings {
            let desk = Desk::new();
            desk.succeeds("mkfifo fifo");
            let mut child = desk.shell(&format!("{ignoring} {job} &> /dev/null")).spawn().unwrap();
            wait_until("writing has begun", || desk.files().len() == 2);

            let script = format!("kill -{signal} PID; sleep 0.2; {then}");
            desk.succeeds(&script.replace("PID", &child.id().to_string()));
            assert_eq!(child.wait().unwrap().success(), left.contains(&"a.su"));
            assert_eq!(desk.files(), left, "{signal}, {then}");
        }
    }
}

#[test]
fn a_full_disk_or_a_missing_folder_fails_and_replaces_no_output() {
    // A limit on file size fails a write as a full disk does.
    let small_disk = "trap '' XFSZ; ulimit -f 2000";
    for name in ["a.npy", "a.csv", "a.sgy", "a.mseed"] {
        let desk = Desk::new();
        desk.write(name, "old");
        let ran = desk.script(&format!("{small_disk}; wavetrain render -o small.svg -o {name}"));
        ran.assert_ended(FAILED, &[&format!("cannot write {name}")]);
        assert_eq!(desk.text(name), "old");
        assert_eq!(desk.files(), [name]);
    }

    let desk = Desk::new();
    let ran = desk.script("wavetrain render menke -o a.npy -o nowhere/a.png");
    ran.assert_ended(FAILED, &["nowhere"]);
    assert!(desk.files().is_empty());
}

#[test]
fn no_output_overwrites_an_input_by_any_name() {
    let desk = Desk::new();
    desk.run("render menke -o a.csv -o a.npy -o t.sac");
    desk.run("dispersion menke -o curve.csv");
    desk.succeeds("ln -s a.csv link.csv");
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
    let script = "set -o pipefail; wavetrain dispersion menke --frequencies 0:10:50000 | head -n 1";
    let ran = Desk::new().succeeds(script);
    assert_eq!(ran.err, "");
    assert_eq!(ran.out.lines().count(), 1);
}
