//! Several shots, components and curves in one fit, and ground that no layers fit.

use super::survey::{DT, Flaws, clean_shot, plain_site, recorded};
use crate::support::*;
use rayon::ThreadPoolBuilder;
use wavetrain::{
    Component, CurvePoint, Gather, Inversion, Layer, Model, SiteOptions, WaveType, invert_site,
};

/// Documented: the error of Vs30 on the plain site, from any component.
const ERROR: f64 = 0.03;

fn shot(ground: &Model, offsets: &[f64], component: Component) -> Gather {
    let flaws = Flaws { noise: 0.01, gains: 0.2, ..Flaws::default() };
    recorded(
        &clean_shot(ground, offsets, 20.0, component),
        &flaws,
        &mut seeded(offsets.len() as u64),
    )
}

fn fitted(shots: &[Gather]) -> Inversion {
    invert_site(shots, &[], &SiteOptions::default()).unwrap()
}

#[track_caller]
fn assert_finds(found: &Inversion, ground: &Model) {
    let truth = ground.average_vs(30.0);
    assert_close(found.vs30, truth, ERROR);
    assert_within("the true Vs30", truth, found.vs30_range.0..=found.vs30_range.1);
    assert!(!found.warnings.join("\n").contains("one-dimensional"), "{:?}", found.warnings);
}

fn faster(ground: &Model, factor: f64) -> Model {
    let layer = |own: &Layer| {
        Layer::new(own.thickness, factor * own.vp, factor * own.vs, own.density)
            .with_q(own.qp, own.qs)
    };
    Model::new(ground.layers().iter().map(layer)).unwrap()
}

#[test]
fn love_waves_alone_and_with_rayleigh_waves_from_other_places_give_the_site() {
    let ground = plain_site();
    let love = shot(&ground, &series(6.0, 3.0, 24), Component::T);
    assert_finds(&fitted(std::slice::from_ref(&love)), &ground);

    let split = shot(&ground, &series(-34.5, 3.0, 24), Component::Z);
    let reverse = shot(&ground, &series(-81.0, 3.0, 24), Component::R);
    let found = fitted(&[split, reverse, love]);
    assert_finds(&found, &ground);
    let components: Vec<_> = found.shots.iter().map(|fit| fit.component.unwrap()).collect();
    assert_eq!(components, [Component::Z, Component::R, Component::T]);
    assert_at_most("a shot's misfit", greatest(found.shots.iter().map(|fit| fit.misfit)), 0.03);
}

#[test]
fn a_curve_from_elsewhere_reaches_below_a_short_spread() {
    let mut layers = plain_site().layers().to_vec();
    layers[2].thickness = 10.0;
    layers.push(Layer::new(0.0, 2400.0, 1200.0, 2200.0).with_q(100.0, 60.0));
    let ground = Model::new(layers).unwrap().with_reference_frequency(25.0).unwrap();
    let flaws = Flaws { noise: 0.02, ..Flaws::default() };
    let short = [recorded(
        &clean_shot(&ground, &series(3.0, 1.0, 16), 60.0, Component::Z),
        &flaws,
        &mut seeded(2),
    )];

    let alone = fitted(&short);
    assert!(alone.is_vs30_extrapolated());
    assert_mentions(&alone.warnings.join("\n"), &["extrapolation"]);

    let frequencies = series(2.0, 1.0, 12);
    let velocities = ground.phase_velocities(WaveType::Rayleigh, &frequencies, 1).unwrap();
    let curve: Vec<_> = frequencies
        .iter()
        .zip(velocities)
        .map(|(&own, modes)| CurvePoint::new(own, modes[0]))
        .collect();
    let both = invert_site(&short, &curve, &SiteOptions::default()).unwrap();
    assert_finds(&both, &ground);
    assert!(!both.is_vs30_extrapolated());
    let width = |found: &Inversion| found.vs30_range.1 / found.vs30_range.0 - 1.0;
    assert!(width(&both) < 0.5 * width(&alone), "{:?}, {:?}", both.vs30_range, alone.vs30_range);
    assert!(both.figure().to_svg().unwrap().contains("The curves that were fitted too"));
}

#[test]
fn shots_that_disagree_widen_the_range_and_are_warned_of() {
    let grounds = [plain_site(), faster(&plain_site(), 1.2)];
    let found =
        fitted(&grounds.each_ref().map(|ground| shot(ground, &series(6.0, 3.0, 24), Component::Z)));
    assert_mentions(&found.warnings.join("\n"), &["not one-dimensional"]);
    assert_close(found.shots[1].velocity_ratio / found.shots[0].velocity_ratio, 1.2, 0.03);
    for ground in grounds {
        assert_within(
            "a shot's own Vs30",
            ground.average_vs(30.0),
            found.vs30_range.0..=found.vs30_range.1,
        );
    }
}

#[test]
fn ground_that_changes_along_the_line_is_warned_of() {
    let offsets = series(6.0, 2.0, 48);
    let [near, far] = [plain_site(), faster(&plain_site(), 1.25)]
        .map(|ground| shot(&ground, &offsets, Component::Z));
    let half = near.samples().len() / 2;
    let spliced = [&near.samples()[..half], &far.samples()[half..]].concat();
    let found = fitted(&[Gather::new(DT, &offsets, spliced).unwrap()]);
    assert_mentions(&found.warnings.join("\n"), &["not one-dimensional", "faster at 54 to 100 m"]);
}

#[test]
fn a_site_under_water_is_fitted_from_its_bed() {
    let water = Layer::new(6.0, 1500.0, 0.0, 1020.0);
    let soils = plain_site().layers().to_vec().into_iter();
    let soils = soils
        .map(|own| Layer::new(own.thickness, 1650.0, own.vs, own.density).with_q(own.qp, own.qs));
    let ground = Model::new([water].into_iter().chain(soils)).unwrap();
    let scene = wavetrain::Scene::builder()
        .layers(&ground)
        .method(wavetrain::Method::Complete)
        .ricker(20.0);
    let scene = scene.source_depth(6.0).receiver_depth(6.0).spread(6.0, 75.0, 24).time(DT, 600);

    let mut options = SiteOptions::default();
    options.search.water_depth = 6.0;
    assert_finds(
        &invert_site(&[scene.build().unwrap().render().unwrap()], &[], &options).unwrap(),
        &ground,
    );
}

#[test]
fn one_seed_gives_one_result_on_any_threads() {
    let shots = [shot(&plain_site(), &series(6.0, 4.0, 12), Component::Z)];
    let on_threads = |threads: usize| {
        ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| fitted(&shots))
    };
    let [one, three] = [1, 3].map(on_threads);
    assert_eq!(
        (&one.model, one.vs30_range, &one.shots),
        (&three.model, three.vs30_range, &three.shots)
    );
    assert!(one.ensemble.len() > 50 && one.ensemble == three.ensemble);
}
