//! Several components at once, and north and east.

use super::{LINE, site, site_desk};
use crate::support::*;
use wavetrain::Component::{E, N, R, T, Z};
use wavetrain::{Backend, Gather, PlotOptions, Renderer, Scene, plot, read_record};

fn of(components: &str, backend: Backend) -> Gather {
    on(&site(&[("receivers.component", components)]), backend)
}

#[test]
fn several_components_are_the_single_ones_by_receiver() {
    for backend in BACKENDS {
        let (found, report) = render(&site(&[("receivers.component", "TzR")]), backend);
        assert_eq!((report.traces, &report.warnings[..]), (15, &[][..]));
        assert_eq!(found.title(), "Site, TZR velocity (exact)");

        let singles = ["t", "z", "r"].map(|name| of(name, backend));
        for (index, trace) in found.traces().enumerate() {
            let single = singles[index % 3].trace(index / 3);
            assert_eq!((trace.offset, trace.component), (single.offset, single.component));
            assert_eq!(trace.samples, single.samples, "trace {index} on {backend:?}");
        }
    }
}

#[test]
fn north_and_east_are_the_rotation_of_r_and_t() {
    let along = of("rt", Backend::Cpu);
    let mut truth = Vec::new();
    for receiver in 0..5 {
        let [r, t] = [0, 1].map(|index| along.trace(2 * receiver + index));
        let azimuth: f64 = if r.offset.unwrap() > 0.0 { 65.0 } else { 245.0 };
        for bearing in [0.0, 90.0] {
            let [on_r, on_t] =
                [azimuth, azimuth + 90.0].map(|to| (to - bearing).to_radians().cos());
            let pairs = paired(wide(r.samples), wide(t.samples));
            truth.extend(pairs.into_iter().map(|(r, t)| on_r * r + on_t * t));
        }
    }
    let found = of("ne", Backend::Cpu);
    Tolerance::both(2e-7).check("N and E", found.samples(), &truth);

    let east = of("e", Backend::Cpu);
    assert_eq!((east.trace(1).samples, east.trace(1).component), (found.trace(3).samples, Some(E)));
}

#[test]
fn a_place_moves_alike_whichever_way_its_line_runs() {
    let at = |distance: &str, azimuth: &str| {
        let place = [("receivers.distances", distance), ("receivers.azimuth", azimuth)];
        on(&site(&[&place[..], &[("receivers.component", "zne")]].concat()), Backend::Cpu)
    };
    Tolerance::both(1e-4).check("ZNE", at("[-40]", "65").samples(), at("[40]", "245").samples());
}

/// The traces are so long that the whole takes several tiles, which end elsewhere than the shards.
#[test]
fn shards_hold_whole_receivers_and_join_bit_for_bit() {
    let scene = site(&[
        ("receivers.component", "zne"),
        ("receivers.distances", "{ first = -300, last = 400, count = 44 }"),
        ("time.samples", "32768"),
        ("time.dt", "0.0001"),
    ]);
    let whole = on(&scene, Backend::Cpu);
    let mut joined = Vec::new();
    for (index, traces) in [42, 45, 45].into_iter().enumerate() {
        let (part, report) = Renderer::new(Backend::Cpu).shard(index, 3).render(&scene).unwrap();
        assert_eq!((report.traces, part.trace(0).component), (traces, Some(Z)));
        assert_eq!(part.trace(0).offset, whole.trace(joined.len() / 32768).offset);
        joined.extend_from_slice(part.samples());
    }
    assert!(joined == whole.samples());

    let error = Renderer::default().shard(0, 45).render(&scene).unwrap_err();
    assert_mentions(&error.to_string(), &["at most the 44 receivers"]);
}

#[test]
fn one_silent_component_is_not_a_silent_section() {
    let hammer = |components: &str, azimuth: &str| {
        let line = [("receivers.component", components), ("receivers.azimuth", azimuth)];
        let keys = [("source.force", "[0, 0, 1]"), ("method", "airy")];
        render(&site(&[line, keys].concat()), Backend::Cpu)
    };
    let (gather, report) = hammer("zrt", "65");
    let said = report.warnings.concat();
    assert_mentions(&said, &["component T is zero", "no Love waves"]);
    assert!(!said.contains("all zeros") && report.method == "airy", "{said}");
    for trace in gather.traces() {
        assert_eq!(peak(trace.samples) == 0.0, trace.component == Some(T));
    }

    assert!(!hammer("ne", "65").0.warnings().concat().contains("zero"));
    assert_mentions(&hammer("zne", "0").0.warnings().concat(), &["component E is zero"]);
    let (east, _) = hammer("e", "0");
    assert_mentions(&east.warnings().concat(), &["the section is all zeros", "E is made of T"]);
    assert_eq!(peak(east.samples()), 0.0);
}

#[test]
fn every_format_keeps_the_components() {
    let desk = Desk::new();
    let scene = site(&[("receivers.component", "zrtne")]);
    let truth = on(&scene, Backend::Cpu);
    for format in ["npy", "csv", "sgy", "su", "mseed", "sac"] {
        std::fs::create_dir(desk.path(format)).unwrap();
        let path = desk.path(&format!("{format}/a.{format}"));
        Renderer::new(Backend::Cpu).write(&scene, &[path]).unwrap();

        let found = read_record(desk.path(format)).unwrap();
        assert_eq!(found.samples(), truth.samples(), "{format}");
        for (index, (found, truth)) in paired(found.traces(), truth.traces()).iter().enumerate() {
            let expected = (truth.offset, Some([Z, R, T, N, E][index % 5]));
            assert_eq!((found.offset, found.component), expected, "{format}");
        }
        assert_eq!(found.stations().len(), 5, "{format}");
    }
    assert_eq!(json(&desk.path("npy/a.json"))["components"], "ZRTNE");
}

#[test]
fn pictures_have_a_pane_for_each_component_and_overlays_match_them() {
    let gather = of("tz", Backend::Cpu);
    let mut options = PlotOptions::default();
    let svg = |options: &PlotOptions| plot(&gather, options).unwrap().to_svg().unwrap();
    let plain = svg(&options);
    assert!(plain.find("component Z").unwrap() < plain.find("component T").unwrap());

    for (components, panes) in [("zrt", 2), ("rt", 1), ("z", 1)] {
        options.overlay = Some(site(&[("receivers.component", components)]));
        assert_eq!(svg(&options).matches(">synthetic<").count(), panes, "{components}");
    }

    // A pane gets its own component, wherever that stands in the scene.
    options.overlay = Some(site(&[("receivers.component", "zt")]));
    let expected = svg(&options);
    options.overlay = Some(site(&[("receivers.component", "rtz")]));
    assert!(svg(&options) == expected);
}

#[test]
fn the_other_commands_take_several_components() {
    let desk = site_desk();
    let scene = format!("site.toml {LINE} --set receivers.component=zne");
    assert_eq!(desk.json(&format!("render {scene} -o a.png -o a.sgy"))["traces"], 72);
    desk.run("masw a.sgy -o image.svg");
    assert_mentions(&desk.text("image.svg"), &["component Z"]);

    let found = Renderer::new(Backend::Cpu).benchmark(&site(&[("receivers.component", "zne")]));
    let found = found.unwrap();
    assert_eq!(found.traces, 15);
    assert_at_most("the benchmark's error", found.timings[0].max_error, BACK_END_ERROR);
}

#[test]
fn the_builder_takes_components() {
    let ground = model(&[[6.0, 400.0, 180.0, 1750.0], [0.0, 900.0, 420.0, 1950.0]]);
    let builder = Scene::builder().layers(&ground).ricker(10.0).distances(&[50.0]).time(0.004, 200);
    let north = builder.clone().component(N).build().unwrap().render().unwrap();
    let both = builder.components(&[Z, R]).build().unwrap().render().unwrap();
    assert_eq!(north.trace(0).component, Some(N));
    assert_eq!(north.samples(), both.trace(1).samples);
}
