//! Stations at their own azimuths, against a line of receivers toward each.

use super::*;
use wavetrain::{Backend, Gather, Renderer};

/// Two renders of one field, on meshes or nodes of their own.
const TWO_RENDERS: Tolerance = Tolerance::both(2e-3);

/// Each station's traces of these components, from a scene with only its distance and azimuth.
fn one_by_one(desk: &Desk, changes: &[(&str, &str)]) -> Vec<Vec<f32>> {
    let alone = |[distance, azimuth, _]: [f64; 3]| {
        let [distance, azimuth] = [format!("[{}]", distance / 1e3), azimuth.to_string()];
        let place = [("receivers.distances", &*distance), ("receivers.azimuth", &*azimuth)];
        on(&load(desk, "line.toml", &[changes, &place].concat()), Backend::Cpu).samples().to_vec()
    };
    COURSES.map(alone).into()
}

#[track_caller]
fn assert_stations(what: &str, found: &Gather, truths: &[Vec<f32>]) {
    for (station, truth) in paired(found.samples().chunks(truths[0].len()), truths) {
        TWO_RENDERS.check(what, station, truth);
    }
}

#[test]
fn every_method_and_mechanism_gives_each_station_its_own_azimuth() {
    let desk = quake_desk();
    let cases: [&[(&str, &str)]; 8] = [
        &[],
        &[("method", "exact")],
        &[("method", "airy"), ("medium.modes", "1"), ("receivers.component", "tz")],
        &[("method", "exact"), ("source.force", "[3e11, -5e11, 2e11]")],
        &[("method", "exact"), ("source.explosion", "1e15")],
        &[("method", "exact"), ("source.depth", "0")],
        &[("receivers.component", "t")],
        &[("receivers.quantity", "strain_rate")],
    ];
    for changes in cases {
        let found = on(&load(&desk, "quake.toml", changes), Backend::Cpu);
        assert_stations(&format!("{changes:?}"), &found, &one_by_one(&desk, changes));
    }
}

#[test]
fn every_back_end_gives_them_and_shards_join_to_the_whole() {
    let desk = quake_desk();
    for method in ["exact", "complete"] {
        let changes = [("method", method), ("medium.modes", "1"), ("receivers.component", "tz")];
        let scene = load(&desk, "quake.toml", &changes);
        let truths = one_by_one(&desk, &changes);
        for backend in [Backend::Gpu, Backend::Reference] {
            assert_stations(&format!("{method}, {backend:?}"), &on(&scene, backend), &truths);
        }

        for index in 0..2 {
            let shard = Renderer::new(Backend::Cpu).shard(index, 2);
            shard.write(&scene, &[desk.path(&format!("{index}.npy"))]).unwrap();
        }
        Renderer::new(Backend::Cpu).write(&scene, &[desk.path("whole.npy")]).unwrap();
        desk.run("convert 0.npy 1.npy -o joined.npy");
        assert!(desk.bytes("joined.npy") == desk.bytes("whole.npy"));
        assert_eq!(desk.json("info joined.npy")["traces"], desk.json("info whole.npy")["traces"]);
    }
}

#[test]
fn north_and_east_are_turned_by_the_back_azimuth() {
    let desk = quake_desk();
    let by = |components| {
        let changes = [("method", "exact"), ("receivers.component", components)];
        on(&load(&desk, "quake.toml", &changes), Backend::Cpu)
    };
    let [along, geographic] = ["rt", "ne"].map(by);
    for (station, [_, _, back_azimuth]) in COURSES.into_iter().enumerate() {
        let (sin, cos) = back_azimuth.to_radians().sin_cos();
        let [r, t] = [0, 1].map(|own| wide(along.trace(2 * station + own).samples));
        for (own, [of_r, of_t]) in [[-cos, sin], [-sin, -cos]].into_iter().enumerate() {
            let truth: Vec<f64> = r.iter().zip(&t).map(|(r, t)| of_r * r + of_t * t).collect();
            let found = geographic.trace(2 * station + own).samples;
            Tolerance::both(1e-5).check("turned", found, &truth);
        }
    }
}

#[test]
fn auto_measures_what_the_modes_omit_and_a_picture_has_the_components() {
    let desk = quake_desk();
    let report = desk.json("render quake.toml --set method=auto -o a.svg");
    assert_eq!(report["traces"], 12);
    assert!(number(&report["omitted"]) > 0.25);
    assert_mentions(&desk.text("a.svg"), &["component Z", "component T", ">AAA<"]);
}
