//! Outputs harm nothing.

use super::samples::{desk, su};
use crate::support::*;
use std::os::unix::fs::MetadataExt;

#[test]
fn only_our_own_json_is_replaced() {
    let desk = desk();
    let shots = data("cases/shots/three_shots.sgy");
    let masw = format!("masw {} --frequencies 10:40:4 --velocities 100:400:30", shots.display());
    for foreign in ["{\"format\": \"theirs\"}", "not JSON", "{\"a\": \"wavetrain gather\"}"] {
        desk.write("x.json", foreign);
        for command in ["convert three.su", "render menke", &masw] {
            desk.refuses(&format!("{command} -o x.npy"), &["x.json", "not wavetrain's"]);
        }
        desk.refuses("convert three.su -o x.npy.gz", &["x.json"]);
    }

    for command in ["convert three.su", &masw, "convert three.su"] {
        desk.run(&format!("{command} -o y.npy"));
    }
}

#[test]
fn an_array_that_loses_its_description_is_named() {
    let desk = desk();
    desk.write("one.su", su(1, 1));
    desk.run("convert three.su -o x.npy");
    assert!(!desk.run("convert three.su -o x.npy.gz").err.contains("warning"));
    assert_mentions(&desk.run("convert one.su -o x.npy.gz").err, &["older x.npy remains"]);
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let desk = desk();
    desk.run("convert three.su -o x.su -o x.npy -o s.sac");
    desk.succeeds("chmod a-w x.su x.json s_0003.sac");
    for (output, file) in [("x.su", "x.su"), ("x.npy", "x.json"), ("s.sac", "s_0003.sac")] {
        desk.refuses(&format!("convert three.su -o {output}"), &[file, "read-only"]);
    }
}

#[test]
fn a_replaced_file_keeps_its_mode_and_a_new_one_follows_the_umask() {
    let desk = desk();
    let mode = |name: &str| desk.path(name).metadata().unwrap().mode() & 0o777;
    for (kept, umask, new) in [(0o664, 0o22, 0o644), (0o600, 0, 0o666), (0o755, 0o77, 0o600)] {
        desk.succeeds(&format!(
            "rm -f new.su; echo old > x.su; chmod {kept:o} x.su; umask {umask:o}; \
             wavetrain convert three.su -o x.su -o new.su"
        ));
        assert_eq!((mode("x.su"), mode("new.su")), (kept, new));
    }
}

#[test]
fn links_are_written_through_as_cp_does() {
    let desk = desk();
    desk.run("convert three.su -o a.su");
    for old_length in [10, 100_000] {
        desk.write("x.su", vec![7; old_length]);
        desk.succeeds("ln -f x.su hard.su; ln -sf x.su soft.su");
        desk.run("convert three.su -o soft.su");
        desk.succeeds("test -L soft.su; test x.su -ef hard.su; cmp a.su hard.su");
    }

    desk.succeeds("ln -s nothing.su dangling.su");
    desk.refuses("convert three.su -o dangling.su", &["leads to no file"]);
    assert!(!desk.files().iter().any(|name| name.ends_with(".part")));
}

#[test]
fn stale_sac_files_are_named() {
    let desk = desk();
    let warnings =
        |input: &str| desk.json(&format!("convert {input} -o s.sac"))["warnings"].clone();
    desk.write("many.su", su(1, 24));
    desk.write("one.su", su(1, 1));
    desk.write("s_east.sac", "another record");
    for _ in 0..2 {
        assert_eq!(warnings("many.su"), serde_json::json!([]));
    }
    assert_mentions(&warnings("three.su").to_string(), &["21 files, s_0004.sac to s_0024.sac"]);
    assert_mentions(&warnings("one.su").to_string(), &["24 files, s_0001.sac to s_0024.sac"]);

    desk.write("s_00001.sac", "wider");
    assert_mentions(&warnings("many.su").to_string(), &["(s.sac, s_00001.sac)"]);
}

#[test]
fn no_output_replaces_another_or_an_input() {
    let desk = desk();
    desk.succeeds("mkdir site; cp three.su site/a.su; ln three.su hard.su");
    desk.refuses("convert three.su -o a.su -o ./a.su", &["twice"]);
    for arguments in [
        "convert - -o three.su < three.su",
        "convert /dev/stdin -o three.su < three.su",
        "convert three.su -o - --format su >> three.su",
        "convert three.su -o hard.su",
        "convert three.su.gz -o three.su.gz",
        "convert site -o site/a.su",
        "dispersion - -o model.csv < model.csv",
    ] {
        desk.refuses(arguments, &["is an input"]);
    }
}
