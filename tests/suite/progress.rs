//! Long work shows that it is going on: on a terminal, which `script` gives it, and in a log.

use crate::support::*;

/// A section that would take hours. A picture would not, and `cpu` would fill the disk.
const ENDLESS: &str = "wavetrain render benchmark --backend reference --threads 1 \
                       --set receivers.distances.count=1e8 --set time.samples=1000 -o a.npy";
/// What erases the line that the cursor is on.
const ERASE: &str = "\r\x1b[2K";

/// A command that ends once `log` shows these words, or gives up after two minutes.
fn until_shown(words: &str) -> String {
    format!("timeout 120 bash -c \"until grep -qs '{words}' log; do sleep 0.1; done\"")
}

/// Everything that a script shows on a terminal of this type.
fn on_terminal(desk: &Desk, kind: &str, script: &str) -> String {
    desk.write("job.sh", script);
    desk.succeeds(&format!("TERM={kind} script -qfec 'bash job.sh' log < /dev/null")).out
}

/// `dispersion` of a model that arrives only when `wait` has ended. It has no Love waves, so there
/// is a warning as well as a table.
fn held_up(wait: &str) -> String {
    let model = "echo thickness vp vs density; echo 0 400 200 1800";
    format!("({wait}; {model}) | wavetrain dispersion - --wave love --frequencies 5")
}

#[test]
fn a_terminal_shows_a_spinner_and_keeps_only_the_warnings_and_the_result() {
    let shown = on_terminal(&Desk::new(), "xterm", &held_up(&until_shown("working  1s")));
    assert_mentions(&shown, &["working  1s"]);

    let kept = shown.split("\r\n").map(|line| line.rsplit(ERASE).next().unwrap());
    let starts: Vec<&str> = kept.map(|line| line.split([':', ',']).next().unwrap()).collect();
    assert_eq!(starts, ["warning", "wave", ""], "{shown:?}");
}

#[test]
fn a_terminal_shows_a_bar_where_steps_are_counted() {
    let script = format!("{ENDLESS} & {}; kill $!; wait", until_shown("0%.*left"));
    assert_mentions(&on_terminal(&Desk::new(), "xterm", &script), &["0%", "left"]);
}

#[test]
fn a_terminal_that_cannot_erase_gets_plain_lines() {
    let shown = on_terminal(&Desk::new(), "dumb", &held_up(&until_shown("progress")));
    assert!(shown.starts_with("progress: working for "), "{shown:?}");
    assert!(!shown.contains('\x1b'), "{shown:?}");
}

#[test]
fn a_log_gets_plain_lines_and_the_result_gets_none() {
    let desk = Desk::new();
    let ran = desk.succeeds(&format!("{} --json 2> log", held_up(&until_shown("progress"))));
    serde_json::from_str::<serde_json::Value>(&ran.out).unwrap();

    let log = desk.text("log");
    assert!(log.starts_with("progress: working for "), "{log:?}");
    assert!(!log.contains(['\r', '\x1b']), "{log:?}");
    assert!(log.lines().any(|line| line.starts_with("warning: ")), "{log:?}");
}

#[test]
fn a_log_gives_the_share_of_counted_steps() {
    let desk = Desk::new();
    desk.succeeds(&format!("{ENDLESS} 2> log & {}; kill $!; wait", until_shown("% done")));
    assert_mentions(&desk.text("log"), &["s, 0% done\n"]);
}

#[test]
fn quiet_stills_it_on_a_terminal_and_in_a_log() {
    let desk = Desk::new();
    let job = format!("{} --quiet", held_up("sleep 3"));
    let shown = on_terminal(&desk, "xterm", &format!("{job} 2> errors & {job}; wait"));
    assert!(!shown.contains("working"), "{shown:?}");
    assert!(desk.text("errors").starts_with("warning: "));
}
