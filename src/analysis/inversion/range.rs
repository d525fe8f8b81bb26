//! What an ensemble says of a site: the range of its Vs30, the classes that this spans, and how
//! deep it is known.

use crate::data::model::Model;
use crate::data::site_class::{Code, SiteClass, is_type_e};

/// The depth that building codes average vs over, m.
pub const VS30_DEPTH: f64 = 30.0;
/// The share of an ensemble that is left beyond each end of a range.
const TAIL: f64 = 0.025;
/// What no ensemble shows, as a fraction of Vs30: errors of the offsets and the clock, and the
/// change of vs with frequency across the band, which is 1% for each doubling if Q is 22.
const UNSEEN: f64 = 0.025;
/// Members start from a few valleys, and may agree by chance on ground that no wave reached. Its
/// ln vs is taken to be in doubt by at least this much, either way.
const UNRESOLVED_DOUBT: f64 = 0.25;

/// Ground is known down to a depth if, below this fraction of it, the middle of the ensemble agrees
/// on its vs within this ratio. With no data at all, they differ by about 1.8.
const INTERVAL_TOP: f64 = 0.7;
const AGREEING: [f64; 2] = [0.1, 0.9];
const AGREEMENT: f64 = 1.3;
/// That depth is sought in steps of this ratio.
const DEPTH_STEP: f64 = 1.05;

/// The value that this share of the models' averages of vs to a depth (m) lie below. m/s.
pub fn percentile(models: &[Model], depth: f64, share: f64) -> Option<f64> {
    value_above(models.iter().map(|model| model.average_vs(depth)).collect(), share)
}

/// That of an S wave, from the ground to a depth (m). s.
fn time_to(model: &Model, depth: f64) -> f64 {
    depth / model.average_vs(depth)
}

fn value_above(mut values: Vec<f64>, share: f64) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some(values[(share * last as f64).round() as usize])
}

/// The middle 95% of the ensemble, widened by what it cannot show. `resolved` is a depth, m.
/// `unevenness` is how far the ground's velocities stray below and above the model's, in
/// logarithms.
pub fn of_vs30(
    model: &Model,
    resolved: f64,
    ensemble: &[Model],
    unevenness: (f64, f64),
) -> (f64, f64) {
    let best = model.average_vs(VS30_DEPTH);
    let unresolved = 1.0 - time_to(model, resolved.min(VS30_DEPTH)) / time_to(model, VS30_DEPTH);
    let reach = |share: f64, sign: f64, unevenness: f64| {
        let end = percentile(ensemble, VS30_DEPTH, share).unwrap_or(best);
        let spread = (sign * (end / best).ln()).max(UNRESOLVED_DOUBT * unresolved);
        best * (sign * spread.hypot(UNSEEN).hypot(unevenness)).exp()
    };
    (reach(TAIL, -1.0, unevenness.0), reach(1.0 - TAIL, 1.0, unevenness.1))
}

/// How deep the ensemble agrees, between a depth that is known to be resolved and one that cannot
/// be. All are in metres.
pub fn agreed_depth(ensemble: &[Model], least: f64, greatest: f64) -> f64 {
    let agrees = |&depth: &f64| {
        let times: Vec<f64> = ensemble
            .iter()
            .map(|own| time_to(own, depth) - time_to(own, INTERVAL_TOP * depth))
            .collect();
        let [short, long] = AGREEING.map(|share| value_above(times.clone(), share));
        depth <= greatest && short.zip(long).is_some_and(|(short, long)| long < AGREEMENT * short)
    };
    let depths = std::iter::successors(Some(DEPTH_STEP * least), |depth| Some(DEPTH_STEP * depth));
    depths.take_while(agrees).last().unwrap_or(least)
}

/// Eurocode 8's ground type, which for type E depends on the layers too.
pub fn ground_type(best: &Model, ensemble: &[Model], range: (f64, f64)) -> SiteClass {
    let mut class = SiteClass::of(Code::Eurocode8, best.average_vs(VS30_DEPTH), range);
    let of_type_e = ensemble.iter().filter(|model| is_type_e(model)).count();
    let share = of_type_e as f64 / ensemble.len().max(1) as f64;
    if is_type_e(best) {
        class.best = 'E';
        if share >= 1.0 - TAIL {
            class.spanned.clear();
        }
    }
    if class.best == 'E' || share > TAIL {
        class.spanned.push('E');
    }
    class
}
