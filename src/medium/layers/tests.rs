//! The fast ways to the modes of many layers, against the plain ones.

use super::*;
use crate::base::numeric::{find_root, geomspace, linspace};
use crate::data::curve::WaveType;
use crate::data::geometry::{Distances, Geometry};
use crate::data::layer::Layer;
use crate::data::mode::Mode;
use crate::data::source::{Source, Wavelet};
use crate::medium::branch::Heading;
use crate::medium::dispersion::ModeSearch;
use crate::medium::modes::Point;
use crate::medium::modes::loudness::Hearing;
use crate::medium::response::column::Column;
use crate::medium::response::reference::Response;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// m.
const DISTANCE: f64 = 600.0;
/// Documented: the greatest relative difference of a mode from a pole of the response.
const POLE_ERROR: f64 = 1e-7;

/// Water over a gradient of 24 layers, with a slow channel in it.
fn model() -> Model {
    let solid = |thickness, vs: f64| Layer::new(thickness, 1.8 * vs, vs, 2e3).with_q(300.0, 150.0);
    let vs = |layer| 200.0 + 15.0 * f64::from(layer) - if layer / 4 == 3 { 120.0 } else { 0.0 };
    let gradient = (0..24).map(|layer| solid(4.0, vs(layer)));
    let water = Layer::new(10.0, 1500.0, 0.0, 1e3);
    Model::new([water].into_iter().chain(gradient).chain([solid(0.0, 700.0)])).unwrap()
}

#[test]
fn lanes_count_the_same_modes_as_single_points() {
    for love in [false, true] {
        let stack = Stack::new(&model(), love);
        let across = |omega| linspace(150.0, 699.0, 37).map(move |c| Point { omega, k: omega / c });
        let points: Vec<Point> = linspace(1.0, 400.0, 11).flat_map(across).collect();
        let mut together = Vec::new();
        stack.add_seculars(&points, &mut together);

        let alone: Vec<_> = points.iter().map(|at| stack.secular(at.omega, at.k).count).collect();
        assert_eq!(together.iter().map(|each| each.count).collect::<Vec<_>>(), alone);
        assert!(alone.iter().any(|&count| count > 20));
    }
}

/// The branches for one trace that lasts `duration` s, sampled for it alone or in full.
fn branches(layers: &Layers, source: &Source, duration: Option<f64>) -> Vec<Arc<dyn Branch>> {
    let distances = Distances::Listed([DISTANCE].into());
    let geometry = duration.map(|dt| Geometry {
        distances,
        dt,
        samples: 2,
        start: 0.0,
        reduction_slowness: 0.0,
    });
    let demand = Demand {
        band: source.band,
        long_waves: None,
        longest: DISTANCE,
        headings: &[Heading::Ahead],
        hearing: geometry.as_ref().map(|geometry| Hearing { source, geometry }),
    };
    layers.branches(demand, &Progress::default()).unwrap()
}

fn spectrum(branches: &[Arc<dyn Branch>], source: &Source, omega: f64) -> Complex64 {
    let term = |branch: &Arc<dyn Branch>| {
        let rate = Complex64::new(branch.decay(omega), branch.wavenumber(omega).k);
        branch.amplitude(omega) * (-rate * DISTANCE).exp()
    };
    let present = branches.iter().filter(|branch| branch.band().contains(omega));
    present.map(term).sum::<Complex64>() * source.wavelet.amplitude(omega)
}

#[test]
fn what_cannot_be_felt_takes_fewer_nodes_and_changes_nothing() {
    let wavelet = Wavelet::Ricker { frequency: 5.0 };
    let source = Source { band: wavelet.support(), wavelet, delay: 0.0, derivatives: 0 };
    let nodes = |branches: &[Arc<dyn Branch>]| -> usize {
        branches.iter().map(|branch| branch.joints().len()).sum()
    };

    // In the water, in the channel, and in the half-space.
    for depth in [8.0, 65.0, 120.0] {
        let mut layers = Layers::new(model());
        layers.survey.source_depth = depth;
        layers.survey.receiver_depth = 10.0;
        let full = branches(&layers, &source, None);
        let sparse = branches(&layers, &source, Some(6.0));
        assert!(5 * nodes(&sparse) < 4 * nodes(&full), "{} of {}", nodes(&sparse), nodes(&full));

        let mut error = 0.0;
        let mut energy = 0.0;
        for omega in linspace(1.0, source.band.high, 2000) {
            let truth = spectrum(&full, &source, omega);
            error += (spectrum(&sparse, &source, omega) - truth).norm_sqr();
            energy += truth.norm_sqr();
        }
        let misfit = (error / energy).sqrt();
        assert!(misfit < 2e-4, "from {depth} m: {misfit:e}");

        // A trace that ends before the waves arrive has nothing loud to hide errors behind.
        assert_eq!(nodes(&branches(&layers, &source, Some(0.1))), nodes(&full));
    }
}

/// Soft ground loses far more than the rock under it, so each mode's Q plunges at its cut-off, and
/// again wherever a wave in the water all but crosses one in the ground.
#[test]
fn causal_q_folds_no_branch_and_keeps_it_on_the_solvers_modes() {
    /// Of a shifted mode's wavenumber and group velocity, which are right to first order in 1/Q.
    const K_ERROR: f64 = 3e-3;
    const GROUP_ERROR: f64 = 0.03;
    let water = Layer::new(20.0, 1500.0, 0.0, 1e3);
    let soil = Layer::new(10.0, 1700.0, 500.0, 1800.0).with_q(30.0, 15.0);
    let rock = Layer::new(0.0, 3600.0, 1800.0, 2300.0).with_q(400.0, 200.0);
    let wavelet = Wavelet::Ricker { frequency: 40.0 };
    let source = Source { band: wavelet.support(), wavelet, delay: 0.0, derivatives: 0 };

    for reference in [1.0, 1000.0] {
        let model = Model::new([water, soil, rock]).unwrap();
        let layers = Layers::new(model.with_reference_frequency(reference).unwrap());
        let branches = branches(&layers, &source, None);
        for frequency in linspace(1.0, 160.0, 700) {
            let omega = TAU * frequency;
            let present = branches.iter().filter(|branch| branch.band().contains(omega));
            let mut found: Vec<_> = present.map(|branch| branch.wavenumber(omega)).collect();
            found.sort_by(|a, b| b.k.abs().total_cmp(&a.k.abs()));

            let modes = layers.model.modes(&[frequency], ModeSearch::default()).unwrap();
            // A branch may lack the very end of a mode.
            let is_clear = |mode: &&Mode| mode.skin_depth.is_some_and(|depth| depth < 1e3);
            assert!(found.len() <= modes.len(), "{frequency} Hz");
            assert!(found.len() >= modes.iter().filter(is_clear).count(), "{frequency} Hz");
            for (branch, mode) in found.iter().zip(&modes) {
                assert!(
                    (branch.k.abs() * mode.phase_velocity / omega - 1.0).abs() < K_ERROR,
                    "{mode:?}"
                );
                assert!(
                    (branch.slowness * mode.group_velocity.abs() - 1.0).abs() < GROUP_ERROR,
                    "{mode:?}"
                );
            }
        }
    }
}

/// Wavenumbers beyond the half-space's at which a horizontal force's response at some depth of each
/// layer is infinite. That response is real there, and holds Rayleigh and Love waves.
fn poles(model: &Model, omega: f64, slowest: f64) -> Vec<f64> {
    let scan: Vec<f64> =
        geomspace(1.0001 * omega / model.half_space().vs, omega / slowest, 1500).collect();
    let mut poles = Vec::new();
    for (layer, top) in model.layers().iter().zip(model.tops()) {
        let mut layers = Layers { components: vec![Component::R], ..Layers::new(model.clone()) };
        layers.survey.mechanism = Mechanism::Force([1.0, 0.0, 0.0]);
        layers.survey.source_depth = top + 0.13 * layer.thickness;
        layers.survey.receiver_depth = layers.survey.source_depth;
        let column = Column::new(&layers, omega);
        let response = Response::new(&column, omega.into());
        let inverse = |k: f64| response.orders(k)[0].re.recip();

        for &[low, high] in scan.array_windows() {
            let ends = [low, high].map(inverse);
            if ends[0] * ends[1] < 0.0 {
                let k = find_root(inverse, (low, ends[0]), (high, ends[1]), 0.0);
                // The other changes of sign are zeros of the response. On a pole it may be NaN.
                let is_zero = inverse(k).abs() > 1e-3 * ends[0].abs();
                poles.extend((!is_zero).then_some(k));
            }
        }
    }
    poles.sort_by(f64::total_cmp);
    poles.dedup_by(|a, b| (*a / *b - 1.0).abs() < POLE_ERROR);
    poles
}

#[test]
fn the_modes_of_buried_fluids_are_the_poles_of_the_complete_response() {
    let ice = |thickness| Layer::new(thickness, 3600.0, 1800.0, 917.0);
    let water = |thickness| Layer::new(thickness, 1450.0, 0.0, 1e3);
    let mud = Layer::new(6.0, 1700.0, 400.0, 1700.0);
    let rock = Layer::new(0.0, 5000.0, 2800.0, 2600.0);
    let models = [
        vec![ice(0.5), water(25.0), rock],
        vec![ice(60.0), water(2.0), mud, rock],
        vec![water(10.0), mud, water(1.0), water(4.0), ice(3.0), water(0.5), rock],
    ];
    for (layers, frequency) in models.iter().flat_map(|layers| [(layers, 7.0), (layers, 61.0)]) {
        let model = Model::new(layers.clone()).unwrap();
        let of_wave =
            |wave| model.phase_velocities(wave, &[frequency], usize::MAX).unwrap().remove(0);
        let mut velocities = [WaveType::Rayleigh, WaveType::Love].map(of_wave).concat();
        velocities.retain(|&velocity| velocity < rock.vs);
        velocities.sort_by(|a, b| b.total_cmp(a));

        let omega = TAU * frequency;
        let truth: Vec<f64> = poles(&model, omega, 10.0).iter().map(|k| omega / k).collect();
        assert_eq!(velocities.len(), truth.len(), "{velocities:?}, {truth:?}");
        for (found, truth) in velocities.iter().zip(truth) {
            assert!((found / truth - 1.0).abs() < POLE_ERROR, "{found}, {truth}");
        }
    }
}
