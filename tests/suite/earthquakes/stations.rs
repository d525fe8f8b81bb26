//! Stations at their own azimuths, against a line of receivers toward each.

use super::*;
use wavetrain::{Backend, Gather, Renderer};

/// Two renders of one field, on meshes or nodes of their own.
const TWO_RENDERS: Tolerance = Tolerance::both(2e-3);

/// Each station's traces of these components, from a line of receivers toward it.
fn one_by_one(desk: &Desk, changes: &[(&str, &str)]) -> Vec<Vec<f32>> {
    let distances = format!("{:?}", COURSES.map(|[distance, ..]| distance / 1e3));
    let alone = |(station, [_, azimuth, _]): (usize, [f64; 3])| {
        let azimuth = azimuth.to_string();
        let place = [("receivers.distances", &*distances), ("receivers.azimuth", &*azimuth)];
        let line = on(&load(desk, "line.toml", &[changes, &place].concat()), Backend::Cpu);
        line.samples().chunks(line.samples().len() / COURSES.len()).nth(station).unwrap().to_vec()
    };
    COURSES.into_iter().enumerate().map(alone).collect()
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
    let cases: [&[(&str, &str)]; 9] = [
        &[],
        &[("method", "exact")],
        &[("method", "brune"), ("medium.modes", "1"), ("receivers.component", "tz")],
        &[("method", "exact"), ("source.force", "[3e11, -5e11, 2e11]")],
        &[("method", "exact"), ("source.explosion", "1e15")],
        &[("method", "exact"), ("source.depth", "0")],
        &[("method", "exact"), ("medium.modes", "1"), ("receivers.earth", "sphere")],
        &[("receivers.component", "t")],
        &[("receivers.quantity", "strain_rate")],
    ];
    for changes in cases {
        let found = on(&load(&desk, "quake.toml", changes), Backend::Cpu);
        assert_stations(&format!("{changes:?}"), &found, &one_by_one(&desk, changes));
    }
}

/// In a caustic's shadow `airy` follows the amplitude's own trend, so it is not quite linear in the
/// source. A sum of harmonics is then another approximation, a few percent from the line's.
#[test]
fn by_airy_a_station_is_far_nearer_to_its_line_than_that_is_to_the_integral() {
    let desk = quake_desk();
    let by = |method| [("method", method), ("medium.modes", "1"), ("receivers.component", "tz")];
    let found = on(&load(&desk, "quake.toml", &by("airy")), Backend::Cpu);
    let [lines, integrals] = ["airy", "exact"].map(|method| one_by_one(&desk, &by(method)));
    let apart = |a: &[f32], b: &[f32]| {
        a.iter().zip(b).map(|(a, b)| f64::from(a - b).powi(2)).sum::<f64>().sqrt()
    };
    for (place, station) in found.samples().chunks(lines[0].len()).enumerate() {
        let share = apart(station, &lines[place]) / apart(&lines[place], &integrals[place]);
        assert!(share < 0.1, "station {place}: {share}");
    }
}

#[test]
fn every_back_end_gives_them_and_shards_join_to_the_whole() {
    let desk = quake_desk();
    for method in ["exact", "complete"] {
        // The reference takes long over each cycle.
        let brief = [("source.duration", "20"), ("time.samples", "90"), ("medium.modes", "1")];
        let changes = [&brief[..], &[("method", method), ("receivers.component", "tz")]].concat();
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
fn on_another_planet_the_stations_lie_on_its_own_sphere() {
    const RADIUS_KM: f64 = 3389.5;
    let desk = quake_desk();
    desk.write("STATIONS", "SOUTH XX 5 -120 0 0\n");
    let radius = RADIUS_KM.to_string();
    let scene = load(&desk, "quake.toml", &[("method", "exact"), ("medium.radius", &radius)]);
    let distance = scene.render().unwrap().trace(0).offset.unwrap();
    assert_close(distance, 1e3 * RADIUS_KM * 30f64.to_radians(), 1e-12);
}

#[test]
fn auto_measures_what_the_modes_omit_and_a_picture_has_the_components() {
    let desk = quake_desk();
    let report = desk.json("render quake.toml --set method=auto -o a.svg");
    assert_eq!(report["traces"], 12);
    assert!(number(&report["omitted"]) > 0.25);
    assert_mentions(&desk.text("a.svg"), &["component Z", "component T", ">AAA<"]);
}
