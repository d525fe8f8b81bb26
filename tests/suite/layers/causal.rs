//! Modes under causal Q, against the elastic modes of the layers as they are at each frequency.

use super::models::{SOLVERS, WAVES, random_model, random_model_with_buried_fluid};
use crate::support::*;
use std::f64::consts::PI;
use wavetrain::{Layer, ModeSearch, Model, WaveType};

/// The layers with the velocities of Kjartansson's (1979) law, at so many times the reference.
fn elastic_at(model: &Model, ratio: f64) -> Model {
    let at = |velocity: f64, q: f64| velocity * ratio.powf(1.0 / (PI * q + 1.0));
    let dispersed =
        |it: &Layer| Layer::new(it.thickness, at(it.vp, it.qp), at(it.vs, it.qs), it.density);
    Model::new(model.layers().iter().map(dispersed)).unwrap()
}

#[test]
fn causal_modes_are_those_of_the_velocities_at_their_frequency() {
    /// That of the solvers themselves.
    const ROOT_ERROR: f64 = 1e-8;

    let mut errors = Vec::new();
    let models = (200..216).map(random_model).chain((216..220).map(random_model_with_buried_fluid));
    for (model, frequencies) in models {
        let frequency = frequencies[0];
        // Far above the band, so that vp/vs only grows.
        let ratio = 0.02;
        let causal = model.clone().with_reference_frequency(frequency / ratio).unwrap();
        for (wave, solver) in WAVES.into_iter().flat_map(|wave| SOLVERS.map(|it| (wave, it))) {
            let truth =
                elastic_at(&model, ratio).modes(&[frequency], ModeSearch::new(wave)).unwrap();
            let found = causal.modes(&[frequency], ModeSearch::new(wave).by(solver)).unwrap();
            assert_eq!(found.len(), truth.len(), "{causal:?}");
            let pairs = found.iter().zip(truth);
            errors.extend(
                pairs.map(|(found, truth)| found.phase_velocity / truth.phase_velocity - 1.0),
            );
        }
    }
    assert!(errors.len() > 100);
    assert_at_most("the worst root", peak(&errors), ROOT_ERROR);
}

#[test]
fn a_cut_off_moves_with_the_velocities() {
    let q = 15.0;
    let soil = Layer::new(10.0, 400.0, 200.0, 1800.0).with_q(q, q);
    let site = Model::new([soil, Layer::new(0.0, 1000.0, 500.0, 2100.0).with_q(q, q)]).unwrap();
    let causal = site.with_reference_frequency(1.0).unwrap();
    let overtone = causal.modes(&[20.0], ModeSearch::new(WaveType::Love)).unwrap()[1];

    // Love (1911), with both velocities times f^γ, where 1/(1 − γ) = 1 + 1/πQ.
    let elastic = 1.0 / (2.0 * soil.thickness * (200f64.powi(-2) - 500f64.powi(-2)).sqrt());
    assert_close(overtone.cutoff, elastic.powf(1.0 + 1.0 / (PI * q)), 1e-6);
}

#[test]
fn velocities_that_no_material_could_reach_still_give_modes() {
    let odd = Layer::new(5.0, 260.0, 200.0, 1800.0).with_q(f64::INFINITY, 3.0);
    let site = Model::new([odd, Layer::new(0.0, 4000.0, 2000.0, 2100.0)]).unwrap();
    let causal = site.with_reference_frequency(1e-3).unwrap();
    let [exact, ritz] =
        SOLVERS.map(|it| causal.modes(&[60.0], ModeSearch::default().by(it)).unwrap());
    for (exact, ritz) in paired(exact, ritz) {
        assert_close(exact.phase_velocity, ritz.phase_velocity, 1e-7);
    }
}

#[test]
fn a_scene_and_a_model_take_the_reference_alike() {
    let desk = Desk::new();
    let rock = Layer::new(0.0, 8000.0, 4500.0, 3300.0).with_q(80.0, 80.0);
    Model::new([rock]).unwrap().save(desk.path("rock.csv")).unwrap();
    let at_100_s = |subject: &str| {
        let found = desk.json(&format!("dispersion {subject} --periods 100"));
        number(&found["modes"][0]["phase_velocity_m_s"])
    };

    let slowed = at_100_s("rock.csv") * 0.01f64.powf(1.0 / (PI * 80.0 + 1.0));
    for subject in [
        "rock.csv --reference-frequency 1",
        "rock.csv --set medium.reference_frequency=1",
        "hammer --set medium.file=rock.csv --reference-frequency 1",
    ] {
        assert_close(at_100_s(subject), slowed, 1e-9);
    }
    let idle =
        desk.run("dispersion seabed --set medium.layers=[[0,2e3,1e3,2e3]] --reference-frequency 1");
    assert_mentions(&idle.err, &["no Q"]);
    let elastic = desk.run("dispersion global --set medium.reference_frequency=");
    assert_mentions(&elastic.err, &["elastic", "--reference-frequency"]);
    desk.refuses("dispersion rock.csv --set medium.reference_frequency=-1", &["positive"]);
    desk.refuses("dispersion rock.csv --set medium.modes=1", &["applies to a scene"]);
}
