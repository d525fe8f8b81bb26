//! What a sum of modes cannot serve, and keys that do not go together.

use super::{LINE, site, site_desk};
use crate::support::*;
use wavetrain::{Gather, Scene, Units, read_model, read_record};

/// Ice on a lake: thickness, vp, vs and density.
const LAKE: [[f64; 4]; 3] =
    [[0.5, 3800.0, 1900.0, 917.0], [10.0, 1450.0, 0.0, 1000.0], [0.0, 1800.0, 400.0, 1900.0]];
const IN_THE_LAKE: (&str, &str) =
    ("medium.layers", "[[0.5, 3800, 1900, 917], [10, 1450, 0, 1000], [0, 1800, 400, 1900]]");
const COMPLETE: &str = "method = \"complete\"";

#[track_caller]
fn assert_refused(scene: &Scene, changes: &[(&str, &str)], words: &[&str]) {
    assert_mentions(&scene.with(changes).unwrap_err().to_string(), words);
}

#[test]
fn keys_that_do_not_go_together_are_refused() {
    let site = site(&[]);
    for letters in ["zz", "zx", "''", "z,r"] {
        assert_refused(&site, &[("receivers.component", letters)], &["no repeats"]);
    }
    let fibre = ("receivers.quantity", "strain_rate");
    assert_refused(&site, &[fibre, ("receivers.component", "zr")], &["has no components"]);
    assert_refused(&site, &[fibre, ("receivers.gauge_length", "-1")], &["gauge_length", "from 0"]);
    assert_refused(
        &site,
        &[("receivers.gauge_length", "5")],
        &["needs quantity = \"strain_rate\""],
    );
    assert_refused(&site, &[("source.duration", "1")], &["does not go with"]);
    assert_refused(&site, &[("source.wavelet", "step")], &["source.duration", "missing"]);

    let crowded = ("receivers.distances", "{ first = 1, last = 2, count = 4e7 }");
    assert_refused(&site, &[crowded, ("receivers.component", "zrt")], &["120000000 traces"]);
    let step = [("source.wavelet", "step"), ("source.duration", "1"), ("source.band", "")];
    assert_refused(&scene("menke", &[]), &step, &["a step needs medium.kind = \"layers\""]);
}

#[test]
fn an_overridden_quantity_lets_the_files_keys_for_the_old_one_be() {
    let hammer = Scene::example("hammer").unwrap().text;
    let three = Scene::from_toml(&hammer.replace("\"z\"", "\"zrt\"")).unwrap();
    assert!(three.with(&[("receivers.quantity", "strain_rate")]).is_ok());

    let fibre = hammer.replace("\"velocity\"", "\"strain_rate\"\ngauge_length = 2");
    assert!(Scene::from_toml(&fibre).unwrap().with(&[("receivers.quantity", "velocity")]).is_ok());
    assert!(Scene::from_toml(&fibre.replace("\"z\"", "\"zrt\"")).is_err());
}

#[test]
fn pressure_needs_receivers_in_a_fluid_or_on_its_boundary() {
    let pressure = ("receivers.quantity", "pressure");
    assert_refused(&site(&[]), &[pressure], &["in a fluid", "vs = 0"]);
    let lake = site(&[IN_THE_LAKE]);
    for depth in ["0.4", "10.6"] {
        let words = ["set receivers.depth from 0.5 m to 10.5 m"];
        assert_refused(&lake, &[pressure, ("receivers.depth", depth)], &words);
    }
    for depth in ["0.5", "3", "10.5"] {
        assert!(lake.with(&[pressure, ("receivers.depth", depth)]).is_ok(), "{depth}");
    }
}

#[test]
fn a_sum_of_modes_names_the_method_for_what_it_cannot_give() {
    let sea = ("medium.layers", "[[10, 1450, 0, 1000], [0, 1800, 400, 1900]]");
    let cases: [(&[(&str, &str)], &str); 2] = [
        (&[sea, ("receivers.quantity", "pressure"), ("receivers.depth", "5")], "give pressure"),
        (&[("receivers.quantity", "strain_rate")], "give strain rate"),
    ];
    for (changes, cause) in cases {
        let error = site(changes).with(&[("method", "exact")]).unwrap().render().unwrap_err();
        assert_mentions(&error.to_string(), &[cause, COMPLETE]);
    }
}

#[test]
fn a_fluid_under_a_solid_is_a_model_like_any_other() {
    let lake = model(&LAKE);
    assert_close(lake.average_vs(30.0), 400.0, 1e-12);

    let desk = site_desk();
    for name in ["lake.csv", "lake.mod"] {
        lake.write(&[desk.path(name)], Units::Metres).unwrap();
        let read = read_model(desk.path(name), Units::Metres).unwrap();
        let is_fluid: Vec<bool> = read.layers().iter().map(|layer| layer.vs == 0.0).collect();
        assert_eq!(is_fluid, [false, true, false], "{name}");
    }
    desk.run(&format!("render site.toml {LINE} -o shot.npy"));
    for command in [
        "dispersion lake.csv --frequencies 10",
        "eigenfunctions lake.csv --frequency 10",
        "masw shot.npy --model lake.csv",
    ] {
        desk.run(command);
    }
}

#[test]
fn pressure_and_strain_rate_are_kept_or_named_as_lost() {
    let desk = Desk::new();
    let cases = [("Pa", "pressure"), ("1/s", "strain_rate")];
    for (unit, name) in cases {
        Gather::new(0.001, &[5.0], vec![0.0, 1.0, 0.0]).unwrap().save(desk.path("a.npy")).unwrap();
        desk.write("a.json", desk.text("a.json").replace("amplitude", name));
        for format in ["npy", "sac", "mseed", "sgy", "su"] {
            let said = desk.run(&format!("convert a.npy -o b.{format}")).err;
            desk.run(&format!("convert b.{format} -o c.npy"));
            let sidecar = json(&desk.path("c.json"));
            let is_kept = sidecar["quantity"] == name && sidecar["sample_unit"] == unit;
            assert_eq!(is_kept, format != "su" && (format, unit) != ("sgy", "1/s"), "{format}");
            assert_eq!(said.contains("the samples' unit"), !is_kept, "{name}, {format}: {said}");
        }
    }
}

#[test]
fn a_sum_of_modes_warns_of_a_receiver_at_the_source() {
    let desk = site_desk();
    let at_source = "--set 'receivers.distances=[0,20]'";
    let said = desk.run(&format!("render site.toml {at_source} -o a.npy")).err;
    assert_eq!(said.matches("the trace at distance 0 is zero").count(), 1, "{said}");
    assert_eq!(peak(read_record(desk.path("a.npy")).unwrap().trace(0).samples), 0.0);
    assert_mentions(
        &desk.run("plot a.npy --overlay site.toml -o a.svg").err,
        &["distance 0 is zero"],
    );
}
