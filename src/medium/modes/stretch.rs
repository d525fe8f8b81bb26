//! Finds where modes are trapped, from where their curves cross the ceiling.

use super::Waveguide;
use super::bracket::Line;
use crate::base::numeric::{geomspace, linspace};
use crate::data::band::Band;

/// The ceiling is scanned at this many points to each factor of e in frequency,
const POINTS_PER_E_FOLD: f64 = 2.0;
/// and at this many evenly spaced ones, since cut-offs are about evenly spaced.
const EVEN_POINTS: usize = 12;
/// Mode n is followed past a band by 1/(2 + n) of its top: folds are shallower than the spacing
/// of the modes. This is the most, which holds for the fundamental.
const WIDEST_MARGIN: f64 = 0.4;
/// A curve is not followed where it is under this fraction of the band's lowest frequency.
const FAR_BELOW: f64 = 0.25;

/// A stretch of wavenumbers (rad/m) over which a mode is trapped.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    /// The n of the curve ωₙ(k).
    pub order: usize,
    pub from: f64,
    /// Infinite if the mode is still trapped at the top of the band.
    pub to: f64,
    /// Whether `from` is a cut-off, and not just where the search began.
    pub cut_off: bool,
}

/// Where the first `most` modes cross the ceiling within `band`, as stretches between crossings.
/// They are sorted by order, and then by wavenumber.
pub fn stretches(guide: &dyn Waveguide, band: Band, most: usize) -> Vec<Stretch> {
    let ceiling = guide.ceiling();
    let line = Line::new(|k| guide.secular(ceiling.frequency(k), k));
    let lowest_k = ceiling.wavenumber(band.low);
    let scan = scan_wavenumbers(lowest_k, ceiling.wavenumber(band.high));

    let mut from = line.sample(lowest_k);
    let mut found: Vec<Stretch> = (0..from.count().min(most))
        .map(|order| Stretch { order, from: lowest_k, to: f64::INFINITY, cut_off: false })
        .collect();
    for &k in &scan[1..] {
        let to = line.sample(k);
        if from.count().min(to.count()) < most {
            line.crossings(from, to, &mut |k, order| {
                if order >= most {
                    // Wanted orders are still to come only if the count is falling.
                    return to.count() < from.count();
                }
                begin_or_end(&mut found, order, k);
                true
            });
        }
        from = to;
    }

    found.sort_by_key(|stretch| stretch.order);
    found
}

/// Rising wavenumbers. Only a mode that leaves and comes back between two escapes the scan.
fn scan_wavenumbers(low: f64, high: f64) -> Vec<f64> {
    let geometric_points = 2 + (POINTS_PER_E_FOLD * (high / low).ln()) as usize;
    let mut scan: Vec<f64> =
        geomspace(low, high, geometric_points).chain(linspace(low, high, EVEN_POINTS)).collect();
    scan.sort_by(f64::total_cmp);
    scan.dedup();
    scan
}

/// A crossing ends its mode's stretch if one is open, and otherwise begins one.
fn begin_or_end(stretches: &mut Vec<Stretch>, order: usize, k: f64) {
    match stretches.iter_mut().rfind(|stretch| stretch.order == order) {
        Some(open) if open.to.is_infinite() => open.to = k,
        _ => stretches.push(Stretch { order, from: k, to: f64::INFINITY, cut_off: true }),
    }
}

/// The stretches that may reach into `band`, those that are cut off a little above it included.
pub fn reaching(guide: &dyn Waveguide, band: Band, most: usize) -> Vec<Stretch> {
    let mut found = stretches(guide, with_margin(band, guide.trapped_at(band.high)), most);
    if guide.lowest_frequency() > 0.0 {
        found.iter_mut().for_each(|stretch| skip_start(guide, stretch, FAR_BELOW * band.low));
    }
    found
}

/// Moves a stretch's start to near where its curve rises to `omega`. A bending wave is so slow
/// that before there, rounding error would hide it.
fn skip_start(guide: &dyn Waveguide, stretch: &mut Stretch, omega: f64) {
    let Stretch { order, to, cut_off, .. } = *stretch;
    let is_below = |k: f64| k < to && guide.secular(omega, k).count > order;
    while !cut_off && is_below(2.0 * stretch.from) {
        stretch.from *= 2.0;
    }
}

/// How far past the band a curve is followed, in case it turns back into it.
pub fn with_margin(band: Band, order: usize) -> Band {
    let margin = (2.0 + order as f64).recip().min(WIDEST_MARGIN);
    Band::new(band.low, band.high * (1.0 + margin))
}
