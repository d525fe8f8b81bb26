//! What ground of a given vs is like, where the caller does not say: soil if slow, and else rock.

use crate::data::layer::Layer;

/// Ground is soil up to the first vs, rock from the second, and a blend between. m/s.
const SOIL_VS: f64 = 1200.0;
const ROCK_VS: f64 = 3000.0;

/// Saturated soil has about this vp at most, m/s.
const SATURATED_VP: f64 = 2000.0;

/// What is known of ground before any data. Spreads are standard deviations of logarithms.
#[derive(Clone, Copy)]
pub struct Habits {
    /// Of vp/vs.
    pub greatest_ratio: f64,
    pub usual_ratio: f64,
    pub ratio_spread: f64,
    /// The spreads of a step down in vs, and of a step up.
    pub step_down: f64,
    pub step_up: f64,
}

/// Weak, these only choose among models that fit alike. The greatest ratio is that of dry soil, and
/// the usual one that of Poisson's ratio 1/3.
const SOIL: Habits = Habits {
    greatest_ratio: 2.4,
    usual_ratio: 2.0,
    ratio_spread: 1.0,
    step_down: 0.4,
    step_up: 1.2,
};
/// Granite's ratio is 1.7 and gabbro's 1.85. Slow zones are some 5% slow, and the Moho is a step of
/// about 20%.
const ROCK: Habits = Habits {
    greatest_ratio: 1.9,
    usual_ratio: 1.76,
    ratio_spread: 0.02,
    step_down: 0.05,
    step_up: 0.3,
};

/// No rock is faster than this vs (m/s), down to this depth (m).
const LID_VS: f64 = 4900.0;
const LID_DEPTH: f64 = 150e3;
/// Below it the limit rises by this much for each metre, which keeps it over the mantle's steps,
const VS_PER_DEPTH: f64 = 3e-3;
/// to a little over the vs at the mantle's base.
const DEEPEST_VS: f64 = 7400.0;

/// The density, kg/m³, rises from a loose soil's,
const SOIL_DENSITY: f64 = 1750.0;
/// by this much for each m/s of vs, through the crust.
const DENSITY_PER_VS: f64 = 0.3;
/// The mantle has this density at this vs, and gains twice as fast,
const MANTLE_DENSITY: f64 = 3300.0;
const MANTLE_VS: f64 = 4500.0;
/// to that at its base.
const GREATEST_DENSITY: f64 = 5500.0;

pub fn habits(vs: f64) -> Habits {
    if vs <= SOIL_VS {
        return Habits { greatest_ratio: SOIL.greatest_ratio.max(SATURATED_VP / vs), ..SOIL };
    }
    let rock_share = ((vs / SOIL_VS).ln() / (ROCK_VS / SOIL_VS).ln()).min(1.0);
    let blend = |of: fn(Habits) -> f64| of(SOIL) * (of(ROCK) / of(SOIL)).powf(rock_share);
    Habits {
        greatest_ratio: blend(|it| it.greatest_ratio),
        usual_ratio: blend(|it| it.usual_ratio),
        ratio_spread: blend(|it| it.ratio_spread),
        step_down: blend(|it| it.step_down),
        step_up: blend(|it| it.step_up),
    }
}

/// The greatest vs of a layer of a planet, whose top is at this depth (m). m/s.
pub fn greatest_vs(top: f64) -> f64 {
    (LID_VS + VS_PER_DEPTH * (top - LID_DEPTH)).clamp(LID_VS, DEEPEST_VS)
}

/// kg/m³.
pub fn density(vs: f64) -> f64 {
    let of_crust = SOIL_DENSITY + DENSITY_PER_VS * vs;
    let of_mantle = MANTLE_DENSITY + 2.0 * DENSITY_PER_VS * (vs - MANTLE_VS);
    of_crust.max(of_mantle).min(GREATEST_DENSITY)
}

/// How unusual some solid layers are, as residuals over their deviations.
/// `has_ratio_bounds` is whether the caller's bounds overrule what rock's vp/vs is usually like.
pub fn prior(solids: &[Layer], has_ratio_bounds: bool) -> Vec<f64> {
    let of_step = |pair: &[Layer]| {
        let step = (pair[1].vs / pair[0].vs).ln();
        let known = habits(pair[0].vs.min(pair[1].vs));
        step / if step < 0.0 { known.step_down } else { known.step_up }
    };
    let of_ratio = |layer: &Layer| {
        let known = if has_ratio_bounds { SOIL } else { habits(layer.vs) };
        (layer.vp / (known.usual_ratio * layer.vs)).ln() / known.ratio_spread
    };
    solids.windows(2).map(of_step).chain(solids.iter().map(of_ratio)).collect()
}
