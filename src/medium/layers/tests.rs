//! The fast ways to the modes of many layers, against the plain ones.

use super::*;
use crate::base::numeric::linspace;
use crate::data::geometry::{Distances, Geometry};
use crate::data::layer::Layer;
use crate::data::source::{Source, Wavelet};
use crate::medium::branch::Heading;
use crate::medium::modes::Point;
use crate::medium::modes::loudness::Hearing;
use num_complex::Complex64;

/// m.
const DISTANCE: f64 = 600.0;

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
