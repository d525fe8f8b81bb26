//! The inversion's wavefield against `complete` on the reference back end.

use crate::base::backend::Backend;
use crate::data::layer::Layer;
use crate::data::model::Model;
use crate::data::motion::Component;
use crate::medium::response::surface::{Contour, Survey, field};
use crate::scene::Scene;
use crate::scene::render::Renderer;
use crate::synth::method::Method;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Documented: the greatest error of a trace at a frequency, over the RMS of the traces there. Each
/// is first multiplied by the root of its offset.
const ERROR: f64 = 0.01;
const DAMPING: f64 = 6.0;
const FREQUENCIES: [f64; 8] = [4.0, 6.0, 7.0, 9.0, 13.0, 18.0, 25.0, 33.0];
const REFERENCE: f64 = 20.0;

#[test]
fn the_contour_gives_the_complete_wavefield() {
    // Saturated soil on rock has backward waves, and a stiff top has leaking ones.
    let on_rock = [[8.0, 300.0, 170.0], [6.0, 1500.0, 195.0], [0.0, 2900.0, 1350.0]];
    let stiff_top = [[1.5, 700.0, 380.0], [5.0, 330.0, 160.0], [0.0, 700.0, 330.0]];
    let surveys = [
        (Survey::Vertical, Component::Z, "[0, 0, 1]"),
        (Survey::Radial, Component::R, "[0, 0, 1]"),
        (Survey::Transverse, Component::T, "[0, 1, 0]"),
    ];
    for (rows, (survey, component, force)) in
        [on_rock, stiff_top].into_iter().flat_map(|rows| surveys.map(|own| (rows, own)))
    {
        let layers = rows.map(|[thickness, vp, vs]| {
            Layer::new(thickness, vp, vs, 1700.0 + 0.4 * vs).with_q(40.0, 20.0)
        });
        let model = Model::new(layers).unwrap().with_reference_frequency(REFERENCE).unwrap();
        let scene = Scene::builder()
            .layers(&model)
            .method(Method::Complete)
            .ricker(15.0)
            .set("source.force", force);
        let scene =
            scene.component(component).spread(3.0, 45.0, 8).time(0.004, 400).build().unwrap();
        let (gather, _) = Renderer::new(Backend::Reference).render(&scene).unwrap();

        let offsets: Vec<f64> = gather.traces().filter_map(|trace| trace.offset).collect();
        for frequency in FREQUENCIES {
            let omega = Complex64::new(TAU * frequency, -DAMPING);
            let contour = Contour::new(survey, offsets.clone(), omega, 180.0);
            let found = field(&contour, &layers, omega, TAU * REFERENCE);
            let spectrum = |samples: &[f32]| -> Complex64 {
                let term = |(at, &sample): (usize, &f32)| {
                    f64::from(sample) * (-Complex64::I * omega * 0.004 * at as f64).exp()
                };
                samples.iter().enumerate().map(term).sum()
            };
            let pairs: Vec<[Complex64; 2]> = (gather.traces().zip(found).zip(&offsets))
                .map(|((trace, own), offset)| {
                    [spectrum(trace.samples), own].map(|value| value * offset.sqrt())
                })
                .collect();

            // The source's spectrum is one factor on all the traces.
            let power: f64 = pairs.iter().map(|[_, own]| own.norm_sqr()).sum();
            let source =
                pairs.iter().map(|[truth, own]| truth * own.conj()).sum::<Complex64>() / power;
            let size = source.norm() * (power / pairs.len() as f64).sqrt();
            let worst = pairs
                .iter()
                .map(|[truth, own]| (truth - source * own).norm() / size)
                .fold(0.0, f64::max);
            assert!(worst < ERROR, "{survey:?} of {rows:?} at {frequency} Hz: {worst}");
        }
    }
}
