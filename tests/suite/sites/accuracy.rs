//! Vs30 and its range, with no settings, against the truth.

use super::survey::{Case, peer_cases, random_cases};
use crate::support::*;
use wavetrain::{SiteOptions, invert_site};

/// Documented: what a set of sites must reach. Errors and widths are fractions of the true Vs30.
struct Promise {
    /// The share of the sites within 5%, and of those whose range holds the truth.
    close: f64,
    held: f64,
    median_width: f64,
    /// Of any site, and of any whose range is not warned of.
    worst: f64,
    worst_unwarned: f64,
}

const PEERS: Promise =
    Promise { close: 1.0, held: 1.0, median_width: 0.06, worst: 0.02, worst_unwarned: 0.02 };
const RANDOM: Promise =
    Promise { close: 0.85, held: 0.9, median_width: 0.15, worst: 1.0, worst_unwarned: 0.12 };

fn assert_keeps(promise: &Promise, cases: impl IntoIterator<Item = Case>) {
    let mut errors = Vec::new();
    let mut unwarned = vec![0.0];
    let mut widths = Vec::new();
    let mut held = 0;
    for Case { name, shot, ground, .. } in cases {
        let found = invert_site(&[shot], &[], &SiteOptions::default()).unwrap();
        let truth = ground.average_vs(30.0);
        let (least, greatest) = found.vs30_range;
        let error = found.vs30 / truth - 1.0;
        let doubts = ["extrapolation", "fix Vs30 only", "no model fits", "not one-dimensional"];
        let doubts: Vec<&str> = doubts
            .into_iter()
            .filter(|doubt| found.warnings.iter().any(|own| own.contains(doubt)))
            .collect();
        println!(
            "{name}: {truth:.0}, {error:+.3}, {least:.0} to {greatest:.0}, {:.3} {doubts:?}",
            found.misfit
        );

        errors.push(error);
        unwarned.extend(doubts.is_empty().then_some(error));
        widths.push((greatest - least) / truth);
        held += usize::from((least..=greatest).contains(&truth));
    }

    let count = errors.len() as f64;
    let close = errors.iter().filter(|error| error.abs() <= 0.05).count();
    widths.sort_by(f64::total_cmp);
    let width = widths[widths.len() / 2];
    println!(
        "of {count}: {close} close, {held} held, width {width:.3}, \
         RMS {:.3}, worst {:.3}, unwarned {:.3}",
        rms(&errors),
        peak(&errors),
        peak(&unwarned)
    );
    assert_within("the share within 5%", close as f64 / count, promise.close..=1.0);
    assert_within("the share whose range holds", held as f64 / count, promise.held..=1.0);
    assert_at_most("the median width", width, promise.median_width);
    assert_at_most("the worst error", peak(&errors), promise.worst);
    assert_at_most("the worst error with no warning", peak(&unwarned), promise.worst_unwarned);
}

#[test]
fn another_programs_shots_give_their_vs30() {
    assert_keeps(&PEERS, peer_cases());
}

#[test]
fn random_sites_give_their_vs30() {
    assert_keeps(&RANDOM, random_cases());
}
