//! Sections against CPS and PyGRT, with no fitted scale, shift or sign. The limits are those of
//! the table in docs/layers.md.

use crate::support::*;
use serde_json::Value;
use wavetrain::Scene;

/// A folder of `tests/data`, and how near its traces ours must be.
struct Case {
    name: &'static str,
    /// Those that the source excites.
    components: &'static [&'static str],
    /// Against the modal sum of CPS.
    modal: Tolerance,
    /// Against PyGRT's complete wavefield, in the surface waves' window,
    in_window: Tolerance,
    /// and over the whole trace.
    whole: Tolerance,
}

const CASES: [Case; 2] = [
    Case {
        name: "site",
        components: &["z", "r"],
        modal: Tolerance::both(0.012),
        in_window: Tolerance { l2: 0.053, worst: 0.058 },
        whole: Tolerance { l2: 0.193, worst: 0.222 },
    },
    Case {
        name: "crust",
        components: &["z", "r", "t"],
        modal: Tolerance::both(0.000_65),
        in_window: Tolerance { l2: 0.051, worst: 0.039 },
        whole: Tolerance { l2: 0.052, worst: 0.039 },
    },
];

/// A layer's row has this many columns without Qp and Qs,
const ELASTIC: usize = 4;
/// and this many with them.
const LOSSY: usize = 6;

impl Case {
    fn description(&self) -> Value {
        json(&data(self.name).join("case.json"))
    }

    fn stored(&self, kind: &str, component: &str) -> Vec<Vec<f32>> {
        npy(&data(self.name).join(format!("{kind}_{component}.npy")))
    }

    fn scene(&self, component: &str, columns: usize) -> Scene {
        let case = self.description();
        let rows = case["layers"].as_array().unwrap();
        let layers: Vec<_> = rows.iter().map(|row| numbers(row)[..columns].to_vec()).collect();

        let source = &case["source"];
        let mechanism = if source["type"] == "force" {
            format!("force = {}", source["force_ned"])
        } else {
            let [strike, dip, rake, moment] = ["strike", "dip", "rake", "m0"].map(|k| &source[k]);
            format!("strike = {strike}, dip = {dip}, rake = {rake}, moment = {moment}")
        };

        let text = format!(
            "units = 'm'\n\
             medium = {{ kind = 'layers', layers = {layers:?}, reference_frequency = {causal} }}\n\
             source = {{ wavelet = 'ricker', frequency = {frequency}, delay = {delay}, \
                         depth = {depth}, {mechanism} }}\n\
             receivers = {{ distances = {distances}, azimuth = {azimuth}, \
                            component = '{component}' }}\n\
             time = {{ dt = {dt}, samples = {samples} }}",
            causal = case["attenuation"]["reference_frequency"],
            frequency = case["wavelet"]["f0"],
            delay = case["wavelet"]["t0"],
            depth = source["depth"],
            distances = case["distances"],
            azimuth = case["azimuth"],
            dt = case["dt"],
            samples = case["samples"],
        );
        Scene::from_toml(&text).unwrap()
    }

    fn assert_matches_cps(&self, component: &str) {
        let sums = [
            ("modal", LOSSY, "all"),
            ("fundamental", LOSSY, "1"),
            ("elastic_modal", ELASTIC, "all"),
        ];
        for (kind, columns, modes) in sums {
            let scene = self.scene(component, columns).with(&[("medium.modes", modes)]).unwrap();
            let stored = self.stored(kind, component);
            for method in ["exact", "auto"] {
                for (trace, truth) in paired(by(&scene, method).traces(), &stored) {
                    let offset = trace.offset.unwrap();
                    let what = format!("{} {kind} {component} at {offset} m, {method}", self.name);
                    self.modal.check(&what, trace.samples, truth);
                }
            }
        }
    }

    fn assert_matches_pygrt(&self, component: &str) {
        let gather = by(&self.scene(component, LOSSY), "exact");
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
