//! Sections against CPS and PyGRT, with no fitted scale, shift or sign. The limits are those of
//! the table in docs/layers.md.

use crate::support::*;
use serde_json::Value;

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
