//! Sections against CPS and PyGRT, with no fitted scale, shift or sign. The limits are those of
//! the table in docs/layers.md.

use crate::support::*;
use num_complex::Complex64;
use realfft::RealFftPlanner;
use serde_json::Value;
use std::f64::consts::PI;
use wavetrain::Scene;

/// A folder of `tests/data`, and how near its traces ours must be.
struct Case {
    name: &'static str,
    /// Those that the source excites.
    components: &'static [&'static str],
    /// Against the modal sum of CPS, with its amplitudes,
    modal: Tolerance,
    /// and with ours.
    as_rendered: Tolerance,
    /// Against PyGRT's complete wavefield, in the surface waves' window,
    in_window: Tolerance,
    /// and over the whole trace.
    whole: Tolerance,
}

const CASES: [Case; 2] = [
    Case {
        name: "site",
        components: &["z", "r"],
        modal: Tolerance::both(0.003),
        as_rendered: Tolerance::both(0.007),
        in_window: Tolerance { l2: 0.053, worst: 0.058 },
        whole: Tolerance { l2: 0.193, worst: 0.222 },
    },
    Case {
        name: "crust",
        components: &["z", "r", "t"],
        modal: Tolerance::both(0.000_35),
        as_rendered: Tolerance::both(0.0014),
        in_window: Tolerance { l2: 0.051, worst: 0.039 },
        whole: Tolerance { l2: 0.052, worst: 0.039 },
    },
];

impl Case {
    fn description(&self) -> Value {
        json(&data(self.name).join("case.json"))
    }

    fn stored(&self, kind: &str, component: &str) -> Vec<Vec<f32>> {
        npy(&data(self.name).join(format!("{kind}_{component}.npy")))
    }

    fn assert_matches_cps(&self, component: &str) {
        let sums =
            [("modal", true, "all"), ("fundamental", true, "1"), ("elastic_modal", false, "all")];
        for (kind, is_lossy, modes) in sums {
            let scene = peer_scene(self.name, component, is_lossy)
                .with(&[("medium.modes", modes)])
                .unwrap();
            let stored = self.stored(kind, component);
            let by_q = is_lossy.then(|| self.amplitude_change_by_q(&scene));
            for method in ["exact", "auto"] {
                let gather = by(&scene, method);
                for (index, (trace, truth)) in
                    paired(gather.traces(), &stored).into_iter().enumerate()
                {
                    let offset = trace.offset.unwrap();
                    let what = format!("{} {kind} {component} at {offset} m, {method}", self.name);
                    self.as_rendered.check(&what, trace.samples, truth);

                    let like_cps = match &by_q {
                        Some(changes) => difference(trace.samples, &changes[index]),
                        None => wide(trace.samples),
                    };
                    self.modal.check(&format!("{what}, elastic amplitudes"), &like_cps, truth);
                }
            }
        }
    }

    /// What each trace gains, to first order, since causal Q changes the moduli. CPS leaves that
    /// out: it shifts a mode's velocity, but keeps its elastic amplitude.
    ///
    /// With D = ln(f/f₀)/π, a mode adds A (1 + αD) exp((2iD − 1) γx), where α and γ go as 1/Q. Of a
    /// trace u, write a for its modes weighted by α, and b by γx. Then ∂u/∂D = a + 2ib, and
    /// ∂u/∂ln(1/Q) = D ∂u/∂D − b. The gain is Da.
    fn amplitude_change_by_q(&self, scene: &Scene) -> Vec<Vec<f64>> {
        /// Of central differences.
        const STEP: f64 = 0.02;
        let case = self.description();
        let reference = number(&case["attenuation"]["reference_frequency"]);
        let samples = number(&case["samples"]) as usize;
        let mut planner = RealFftPlanner::new();
        let (forward, inverse) =
            (planner.plan_fft_forward(samples), planner.plan_fft_inverse(samples));

        let spectra_of_slopes = |key: &str, value: &dyn Fn(f64) -> String| {
            let [more, less] =
                [STEP, -STEP].map(|step| by(&scene.with(&[(key, &value(step))]).unwrap(), "exact"));
            let spectrum = |index: usize| {
                let mut change = difference(more.trace(index).samples, less.trace(index).samples);
                let mut spectrum = forward.make_output_vec();
                forward.process(&mut change, &mut spectrum).unwrap();
                spectrum.into_iter().map(|bin| bin / (2.0 * STEP)).collect()
            };
            (0..more.traces().len()).map(spectrum).collect::<Vec<Vec<Complex64>>>()
        };
        let by_d = spectra_of_slopes("medium.reference_frequency", &|step| {
            (reference * (-PI * step).exp()).to_string()
        });
        let by_loss = spectra_of_slopes("medium.layers", &|step| {
            let mut rows: Vec<_> = case["layers"].as_array().unwrap().iter().map(numbers).collect();
            rows.iter_mut().flat_map(|row| &mut row[4..]).for_each(|q| *q /= 1.0 + step);
            format!("{rows:?}")
        });

        let duration = number(&case["dt"]) * samples as f64;
        let of_trace = |(by_d, by_loss): (Vec<Complex64>, Vec<Complex64>)| {
            let mut gain = inverse.make_input_vec();
            for bin in 1..gain.len() - 1 {
                let d = (bin as f64 / duration / reference).ln() / PI;
                let b = d * by_d[bin] - by_loss[bin];
                gain[bin] = d * (by_d[bin] - 2.0 * Complex64::I * b) / samples as f64;
            }
            let mut trace = inverse.make_output_vec();
            inverse.process(&mut gain, &mut trace).unwrap();
            trace
        };
        paired(by_d, by_loss).into_iter().map(of_trace).collect()
    }

    fn assert_matches_pygrt(&self, component: &str) {
        let gather = by(&peer_scene(self.name, component, true), "exact");
        let traces = paired(gather.traces(), self.stored("full", component));
        let description = self.description();
        for ((trace, truth), times) in paired(traces, description["windows"].as_array().unwrap()) {
            let what = format!("{} {component} at {} m", self.name, trace.offset.unwrap());
            self.whole.check(&format!("{what}, whole"), trace.samples, &truth);

            let sample = |end: usize| (number(&times[end]) / trace.dt) as usize;
            let window = sample(0)..sample(1);
            let found = &trace.samples[window.clone()];
            self.in_window.check(&format!("{what}, window"), found, &truth[window]);
        }
    }
}

#[test]
fn modal_sums_match_cps() {
    for case in CASES {
        for component in case.components {
            case.assert_matches_cps(component);
        }
    }
}

#[test]
fn modal_sums_are_as_near_the_complete_wavefield_as_documented() {
    for case in CASES {
        for component in case.components {
            case.assert_matches_pygrt(component);
        }
    }
}
