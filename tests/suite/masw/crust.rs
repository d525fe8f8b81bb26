//! Crusts and mantles from curves of long periods.

use crate::support::*;
use wavetrain::{
    CurvePoint, InversionOptions, Layer, ModeSearch, Model, Units, WaveType, invert, read_model,
    write_curve,
};

const Q: f64 = 120.0;

/// A crust, a lid, a slow zone and the mantle under it.
fn earth() -> Model {
    let rock = |thickness: f64, vs: f64, density| {
        Layer::new(thickness, 1.76 * vs, vs, density).with_q(2.25 * Q, Q)
    };
    let layers =
        [rock(38e3, 3600.0, 2830.0), rock(240e3, 4450.0, 3270.0), rock(0.0, 5200.0, 3720.0)];
    Model::new(layers).unwrap()
}

fn curve(model: &Model) -> Vec<CurvePoint> {
    let frequencies: Vec<f64> = (0..14).map(|step| 0.1 * 0.8f64.powi(step)).collect();
    let mut curve = Vec::new();
    for wave in [WaveType::Rayleigh, WaveType::Love] {
        for mode in model.modes(&frequencies, ModeSearch::new(wave).first(1)).unwrap() {
            let mut point = CurvePoint::new(mode.frequency, mode.phase_velocity);
            point.wave = wave;
            point.deviation = Some(5.0);
            curve.push(point);
        }
    }
    curve
}

#[test]
fn a_sphere_and_causal_q_are_inverted_for_on_request() {
    let truth = earth().on_sphere().unwrap().with_reference_frequency(1.0).unwrap();
    let desk = Desk::new();
    write_curve(&curve(&truth), &[desk.path("curve.csv")], Units::Metres).unwrap();
    let flags = format!("--layers 3 --sphere --reference-frequency 1 --q {Q}");
    let ran = desk.run(&format!("invert curve.csv {flags} -o a.mod -o a.csv -o a.svg"));
    assert_mentions(&ran.err, &["average vs", "only model96"]);
    assert_mentions(&desk.text("a.svg"), &["Period (s)"]);

    let found = read_model(desk.path("a.mod"), Units::Metres).unwrap();
    assert!(found.is_spherical());
    for (found, truth) in paired(found.layers(), truth.layers()) {
        assert_close(found.vs, truth.vs, 0.002);
        assert_close(found.thickness, truth.thickness, 0.01);
        assert_eq!(found.qs, Q);
    }
    desk.refuses("invert curve.csv --reference-frequency 1", &["--q"]);
}

#[test]
fn spare_layers_are_still_rock() {
    let found = invert(&curve(&earth()), &InversionOptions::default()).unwrap();
    assert!(found.is_vs30_extrapolated());
    assert_eq!(found.warnings, [""; 0]);
    for layer in found.model.layers() {
        assert_within("vp/vs", layer.vp / layer.vs, 1.7..=1.82);
        assert_within("vs", layer.vs, 3400.0..=5400.0);
    }
    assert_close(found.model.average_vs(100e3), earth().average_vs(100e3), 0.005);
}

#[test]
fn bold_points_that_disagree_do_not_set_the_model() {
    // Three studies of the same periods.
    let mut points = [(); 3].map(|()| curve(&earth())).concat();
    let mut random = seeded(1);
    for (index, point) in points.iter_mut().enumerate() {
        point.velocity *= 1.0 + 0.01 * normal(&mut random);
        point.deviation = Some(if index % 4 == 0 { 1.0 } else { 40.0 });
    }
    let found = invert(&points, &InversionOptions::default()).unwrap();
    assert_mentions(&found.warnings.concat(), &["of each velocity was added"]);
    for (depth, vs) in [(20e3, 3600.0), (120e3, 4450.0)] {
        assert_close(found.model.average_vs(depth), earth().average_vs(depth), 0.02);
        let spread = found.spread().into_iter().find(|spread| spread.depth > 0.7 * depth).unwrap();
        assert_close(spread.vs, vs, 0.05);
    }
}
