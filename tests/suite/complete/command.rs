//! What a user is told: the measured error, what modes omit, and what cannot be done.

use super::*;

const FEW: (&str, &str) = ("receivers.distances", "[2, 10, 40]");

fn worst_misfit(found: &Gather, truth: &Gather) -> f64 {
    let pairs = paired(found.traces(), truth.traces());
    greatest(pairs.iter().map(|(found, truth)| misfit(found.samples, truth.samples)))
}

#[test]
fn the_reported_error_is_near_the_true_one_and_follows_the_tolerance() {
    let path = data("complete/local_quake/scene.toml");
    let truth = on(&Scene::load(&path).unwrap(), Backend::Reference);
    for tolerance in [0.02, 0.002] {
        let scene = Scene::load_with(&path, &[("tolerance", &tolerance.to_string())]).unwrap();
        let (gather, report) = render(&scene, Backend::Cpu);
        let error = worst_misfit(&gather, &truth);
        assert_at_most("error", error, 0.1 * tolerance);
        assert_within("reported over true", report.misfit.unwrap() / error, 0.5..=2.0);
        assert_eq!(
            (&*report.method, report.omitted, report.is_sum_of_modes),
            ("complete", None, false)
        );
        assert_eq!(report.warnings, [""; 0]);
    }
}

/// The ground roll would wrap round onto the far weaker P waves, on the first mesh.
#[test]
fn a_window_that_holds_only_first_breaks_is_refined_until_they_are_right() {
    let changes =
        [("receivers.distances", "[100]"), ("time.samples", "250"), ("method", "complete")];
    let scene = scene("hammer", &changes);
    let error = worst_misfit(&on(&scene, Backend::Cpu), &on(&scene, Backend::Reference));
    assert_at_most("first breaks", error, HALF_A_PERCENT.l2);
}

/// Attenuation leaves the far trace a millionth of the near one, which is lost in f32's rounding.
#[test]
fn a_trace_that_is_too_faint_for_f32_gets_a_warning() {
    let scene = complete(
        "[[0, 400, 200, 1800, 10, 10]]",
        "wavelet = 'gaussian', frequency = 50, width = 3, delay = 0.3",
        "distances = [5, 400]",
        "dt = 0.004, samples = 700",
    );
    let (_, report) = render(&scene, Backend::Cpu);
    assert_mentions(&report.warnings.concat(), &["over the tolerance", "faintest", "reference"]);
}

#[test]
fn a_tolerance_that_f32_cannot_meet_gets_a_warning() {
    let (_, report) = render(&scene("refraction", &[FEW, ("tolerance", "1e-9")]), Backend::Cpu);
    assert_mentions(&report.warnings.concat(), &["over the tolerance"]);
}

#[test]
fn auto_measures_what_the_modes_omit() {
    let near = scene("hammer", &[FEW]);
    let (modes, report) = render(&near, Backend::Cpu);
    assert_close(report.omitted.unwrap(), worst_misfit(&modes, &by(&near, "complete")), 0.01);
    assert_eq!((report.misfit, report.is_sum_of_modes), (Some(0.0), true));

    let (_, report) = render(&scene("pavement", &[("method", "auto")]), Backend::Cpu);
    assert_within("on a pavement", report.omitted.unwrap(), 0.95..=1.2);
    assert_mentions(&report.warnings.concat(), &["method = \"complete\""]);

    let (_, report) =
        render(&scene("regional", &[("receivers.distances", "[1500]")]), Backend::Cpu);
    assert_at_most("far from an earthquake", report.omitted.unwrap(), 0.05);
    assert_eq!(report.warnings, [""; 0]);
}

#[test]
fn the_summary_never_shows_a_bare_zero_for_a_sum_of_modes() {
    let desk = Desk::new();
    let run = |more: &str| {
        let ran = desk.succeeds(&format!("wavetrain render {more} --json -o a.npy"));
        (serde_json::from_str::<serde_json::Value>(&ran.out).unwrap(), ran.err)
    };

    let (json, said) = run("hammer --set receivers.distances.count=5");
    assert_mentions(&said, &["modes only", &format!("{:.1}%", 100.0 * number(&json["omitted"]))]);
    assert!(!said.contains("0.00%"), "{said}");

    for unmeasured in ["hammer --set method=exact", "global"] {
        let (json, said) = run(&format!("{unmeasured} --set receivers.distances.count=2"));
        assert_mentions(&said, &["modes only, not compared"]);
        assert!(json["omitted"].is_null() && !said.contains("0.00%"), "{said}");
    }

    let (json, said) = run("menke --set method=exact");
    assert_mentions(&said, &["(misfit 0.00%)"]);
    assert!(json["omitted"].is_null());
}

#[test]
fn auto_takes_it_for_what_modes_cannot_give_and_says_so() {
    let cases = [
        ("ice", "velocity", "a fluid under a solid"),
        ("seabed", "pressure", "pressure"),
        ("hammer", "strain_rate", "strain rate"),
    ];
    for (name, quantity, reason) in cases {
        let scene = scene(name, &[FEW, ("method", "auto"), ("receivers.quantity", quantity)]);
        let (gather, report) = render(&scene, Backend::Cpu);
        assert_eq!(report.method, "complete");
        assert_mentions(&report.warnings.concat(), &[reason, "auto took"]);
        assert!(gather.samples() == by(&scene, "complete").samples());
    }
}

#[test]
fn a_silent_trace_is_zero_and_explained() {
    type Changes<'a> = &'a [(&'a str, &'a str)];
    let cases: [(&str, Changes<'_>, &str); 6] = [
        ("pavement", &[("receivers.distances", "[0]")], "different depths"),
        ("pavement", &[("receivers.component", "t")], "symmetry"),
        ("pavement", &[("receivers.distances", "[500]")], "no wave arrives before"),
        ("pavement", &[("time.start", "-9")], "no wave arrives before"),
        ("seabed", &[("receivers.depth", "0"), ("receivers.quantity", "pressure")], "free surface"),
        ("seabed", &[("source.depth", "0"), ("source.explosion", "1")], "free surface"),
    ];
    for (name, changes, words) in cases {
        let scene = scene(name, &[&[FEW, ("method", "complete")], changes].concat());
        for backend in [Backend::Cpu, Backend::Gpu] {
            let (gather, report) = render(&scene, backend);
            assert_eq!(peak(gather.samples()), 0.0, "{changes:?}");
            assert_mentions(&report.warnings.concat(), &[words]);
        }
    }
}

#[test]
fn what_cannot_be_done_is_refused_with_a_remedy() {
    let cases = [
        ("menke", "medium.kind"),
        ("global", "receivers.orbits"),
        ("global --set receivers.orbits=1 --set receivers.distances=[15000]", "no core"),
        ("hammer --set time.samples=100000", "end the traces sooner"),
        ("hammer --set time.samples=50000 --set receivers.component=zr", "the limit"),
        (
            "hammer --set time.samples=30000 --set receivers.distances.count=1e8",
            "receivers; use fewer",
        ),
        ("hammer --set 'medium.layers=[[0, 400, 200, 1800, 1, 1]]'", "too low for the causal law"),
    ];
    let desk = Desk::new();
    for (arguments, words) in cases {
        let line = format!("render {arguments} --set method=complete -o a.npy");
        desk.refuses(&line, &[words]);
    }
}

#[test]
fn a_cancelled_render_stops_before_its_table() {
    let progress = wavetrain::Progress::default();
    progress.cancel();
    let error =
        wavetrain::Renderer::default().progress(progress).render(&scene("ice", &[])).unwrap_err();
    assert_eq!(error.kind(), wavetrain::ErrorKind::Cancelled);
}

/// More nodes than one dispatch sums, and more rows than one buffer holds.
#[test]
fn a_large_table_is_the_same_on_the_gpu() {
    let scene = complete(
        "[[8, 900, 150, 1800], [0, 3000, 900, 2200]]",
        "wavelet = 'gaussian', frequency = 150, width = 3, delay = 0.4, force = [1, 1, 1]",
        "distances = [5, 700, 1200], component = 'zrt'",
        "dt = 0.002, samples = 4500",
    );
    let error = worst_misfit(&on(&scene, Backend::Gpu), &on(&scene, Backend::Cpu));
    assert_at_most("the GPU against the CPU", error, HALF_A_PERCENT.l2);
}

#[test]
fn an_explosion_on_the_sea_is_silent_by_any_method() {
    let desk = Desk::new();
    for method in ["complete", "auto"] {
        let ran = desk.run(&format!(
            "render seabed --set source.depth=0 --set receivers.distances.count=5 \
             --set method={method} -o a.npy"
        ));
        assert_mentions(&ran.err, &["radiates nothing"]);
        assert_eq!(ran.err.matches("warning").count(), 1, "{}", ran.err);
        assert_eq!(peak(&npy(&desk.path("a.npy")).concat()), 0.0);
    }
}
