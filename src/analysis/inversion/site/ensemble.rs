//! Models that the data cannot tell from the best, by randomized maximum likelihood (Oliver, He &
//! Reynolds, 1996).
//!
//! Each member fits the data plus its own draw of their errors, under its own draw from the prior.
//! It also has its own interfaces, densities and Q.

use super::draft::Draft;
use super::evidence::Evidence;
use super::layering::Quirks;
use super::search::{Candidate, STEADY, Search};
use crate::analysis::inversion::range::{VS30_DEPTH, percentile};
use crate::base::error::Result;
use crate::base::numeric::normal;
use crate::data::model::Model;
use rand_pcg::Pcg64;

/// A member has at most this many layers, unless the user's bounds set them.
const MOST_LAYERS: usize = 11;
/// A valley's share of the members falls by e for each rise of this in its cost. It would be 2 if
/// the weights were exact and every valley were as wide.
const TEMPERATURE: f64 = 6.0;
/// The deviations of the logarithms of a layer's density and Q from their rules.
const DENSITY_SPREAD: f64 = 0.05;
const Q_SPREAD: f64 = 0.25;

/// So many of the members that are nearest to the middle of the ensemble are fitted again, to the
/// data as they are.
pub const POLISHED: usize = 8;
/// A model is judged by its average vs to these depths, each with this weight. Vs30 matters most.
const JUDGED_DEPTHS: [(f64, f64); 3] =
    [(VS30_DEPTH, 1.0), (VS30_DEPTH / 2.0, 0.3), (VS30_DEPTH / 4.0, 0.3)];
/// It is a unit of χ² less typical if such an average is off the ensemble's median by this fraction
/// of the ensemble's middle half, or by this fraction of itself if that is more.
const TYPICAL_SHARE: f64 = 0.1;
const TYPICAL_ERROR: f64 = 0.005;
const QUARTILES: [f64; 3] = [0.25, 0.5, 0.75];

/// `count` members, from the `valleys`, which are best first.
///
/// # Errors
/// If the work is cancelled.
pub fn draw(
    search: &mut Search<'_>,
    data: &Evidence,
    valleys: &[Candidate],
    count: usize,
) -> Result<Vec<Candidate>> {
    let odds = |valley: &Candidate| ((valleys[0].cost - valley.cost) / TEMPERATURE).exp();
    let total: f64 = valleys.iter().map(odds).sum();
    search.each(count, |search, number, random| {
        let mut left = total * (number as f64 + 0.5) / count as f64;
        let is_reached = |valley: &&Candidate| {
            left -= odds(valley);
            left <= 0.0
        };
        let valley = valleys.iter().find(is_reached).unwrap_or(&valleys[0]);
        member(search, data, &valley.draft, random)
    })
}

fn member(search: &Search<'_>, data: &Evidence, start: &Draft, random: &mut Pcg64) -> Candidate {
    let site = search.site;
    let most = if site.bounds.is_empty() { MOST_LAYERS } else { 0 };
    let draft = start.refined(site, most, random);

    let count = draft.strata.len();
    let mut factor = |spread: f64| (spread * normal(random)).exp();
    let factors = (0..count).map(|_| (factor(DENSITY_SPREAD), factor(Q_SPREAD))).collect();
    // No prior has more residuals than two for each layer.
    let shifts = (0..2 * count).map(|_| normal(random)).collect();

    let mut layering = site.layering(count);
    layering.quirks = Quirks { factors, shifts };
    search.settle_in(&layering, &data.perturbed(random), &draft, STEADY)
}

/// A model that fits well, and lies in the middle of the members. The very best fit may
/// lie at an edge of what the data allow, or put one thick layer where they say nothing.
///
/// # Errors
/// If the work is cancelled.
pub fn most_typical(
    search: &mut Search<'_>,
    data: &Evidence,
    valleys: &[Candidate],
    members: &[Candidate],
) -> Result<Candidate> {
    let models: Vec<Model> = members.iter().map(|member| member.model.clone()).collect();
    let norms = JUDGED_DEPTHS.map(|(depth, weight)| {
        let [lower, middle, upper] =
            QUARTILES.map(|share| percentile(&models, depth, share).unwrap_or(1.0));
        let allowed = (TYPICAL_SHARE * (upper / lower).ln()).max(TYPICAL_ERROR);
        (depth, middle, weight / (allowed * allowed))
    });
    let oddness = |own: &Candidate| -> f64 {
        let square = |&(depth, middle, weight): &(f64, f64, f64)| {
            weight * (own.model.average_vs(depth) / middle).ln().powi(2)
        };
        norms.iter().map(square).sum()
    };

    let mut nearest: Vec<&Candidate> = members.iter().collect();
    nearest.sort_by(|a, b| oddness(a).total_cmp(&oddness(b)));
    let polished = search.each(POLISHED, |search, number, _| {
        let mut draft = nearest[number].draft.clone();
        draft.simplify(search.site.fixed_count());
        search.settle(data, &draft, STEADY)
    })?;

    let score = |own: &Candidate| own.cost + oddness(own);
    let best = valleys.iter().chain(&polished).min_by(|a, b| score(a).total_cmp(&score(b)));
    Ok(best.unwrap_or(&valleys[0]).clone())
}
