//! What the shots say of a model: whether it fits each, whether the ground is the same all along
//! the line, and how deep they see.

use super::lines::Spreads;
use super::phases::{Phases, Run};
use crate::analysis::inversion::limits::RESOLVED_FRACTION;
use crate::base::digits::{brief, to_digits};
use crate::base::numeric::{extent, geomspace};
use crate::base::setting::Setting;
use crate::data::layer::Layer;
use crate::data::model::Model;
use crate::data::motion::Component;
use std::f64::consts::TAU;

/// A shot with more misfit than this is not fitted. Good field shots have 0.1 to 0.25, and
/// unrelated phases about 0.7.
const POOR_MISFIT: f64 = 0.3;

/// Each half of a line is tried against the model with its velocities scaled by up to this factor
/// either way, in steps of about 1%.
const GREATEST_SCALING: f64 = 1.35;
const SCALINGS: usize = 61;
/// A half needs this many traces at a frequency.
const LEAST_TRACES: usize = 4;
/// Ground whose velocity changes by this fraction from one half to another is not one-dimensional.
const UNEVEN: f64 = 0.1;

/// A frequency has signal, and is fitted, if its readings have at least this mean weight, which is
/// a deviation of half a radian, and at most this misfit.
const CLEAR_WEIGHT: f64 = 4.0;
const CLEAR_MISFIT: f64 = 0.15;

/// How the best model fits one component of one shot.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShotFit {
    /// Its file, and any number and component.
    pub title: String,
    /// Where the headers give it.
    pub component: Option<Component>,
    /// One less the coherence of its phases with the model's, weighted by their signal: 0 is
    /// perfect, and above 0.3 is no fit.
    pub misfit: f64,
    /// The factor on the model's velocities that would suit this shot best.
    pub velocity_ratio: f64,
    /// The channels that were turned over, counted from 1.
    pub reversed_channels: Vec<usize>,
}

pub struct Verdict {
    pub fits: Vec<ShotFit>,
    /// How far the ground strays below and above the model, in ln vs: as the halves of the lines do
    /// in RMS, or as any whole shot does.
    pub unevenness: (f64, f64),
    /// m.
    pub resolved_depth: f64,
    pub warnings: Vec<String>,
}

/// The near or the far half of a line.
struct Half {
    line: usize,
    /// Its least and greatest offset, m.
    offsets: (f64, f64),
    /// Its readings' weight, and their squared residuals at each scaling.
    weight: f64,
    squares: Vec<f64>,
}

pub fn judge(spreads: &Spreads, phases: &Phases, model: &Model) -> Verdict {
    let scalings: Vec<f64> =
        geomspace(GREATEST_SCALING.recip(), GREATEST_SCALING, SCALINGS).collect();
    let halves = halves(spreads, phases, model, &scalings);
    let best_scaling = |own: &[&Half]| {
        let squares = |step: usize| own.iter().map(|half| half.squares[step]).sum::<f64>();
        let nearest_first = |step: &usize| step.abs_diff(SCALINGS / 2);
        let order = |a: &usize, b: &usize| {
            squares(*a).total_cmp(&squares(*b)).then(nearest_first(a).cmp(&nearest_first(b)))
        };
        (0..SCALINGS).min_by(order).unwrap_or(0)
    };

    let mut fits = Vec::new();
    let mut warnings = Vec::new();
    for (number, blow) in spreads.blows.iter().enumerate() {
        let is_own = |line: usize| spreads.lines[line].blow == number;
        let own = phases.of_lines(is_own);
        if own.tones.is_empty() {
            warnings.push(format!("{} is left out, since its signal is too weak", blow.shot.title));
            continue;
        }
        let own_halves: Vec<&Half> = halves.iter().filter(|half| is_own(half.line)).collect();
        fits.push(ShotFit {
            title: blow.shot.title.clone(),
            component: blow.component,
            misfit: own.misfit(model),
            velocity_ratio: scalings[best_scaling(&own_halves)],
            reversed_channels: blow.shot.reversed.clone(),
        });
    }
    warnings.extend(poor_fits(&fits));

    // A half that no scaling fits says nothing of its velocity.
    let ratio = |half| {
        let step = best_scaling(&[half]);
        (0.5 * half.squares[step] < POOR_MISFIT * half.weight).then_some((half, scalings[step]))
    };
    let ratios: Vec<(&Half, f64)> = halves.iter().filter_map(ratio).collect();
    warnings.extend(uneven_ground(spreads, &ratios));
    let squares: f64 = ratios.iter().map(|(_, ratio)| ratio.ln().powi(2)).sum();

    let of_halves = (squares / ratios.len().max(1) as f64).sqrt();
    let (slowest, fastest) = extent(fits.iter().map(|fit| fit.velocity_ratio.ln()));
    let unevenness = (of_halves.max(-slowest), of_halves.max(fastest));
    Verdict { fits, unevenness, resolved_depth: resolved_depth(spreads, phases, model), warnings }
}

fn halves(spreads: &Spreads, phases: &Phases, model: &Model, scalings: &[f64]) -> Vec<Half> {
    let mut halves = Vec::new();
    for (line, own) in spreads.lines.iter().enumerate() {
        let (near, far) = own.shot.offsets.split_at(own.shot.offsets.len() / 2);
        halves.extend([near, far].map(|offsets| Half {
            line,
            offsets: extent(offsets.iter().copied()),
            weight: 0.0,
            squares: vec![0.0; scalings.len()],
        }));
    }

    let scaled = |&factor: &f64| {
        let faster = |own: &Layer| Layer { vp: factor * own.vp, vs: factor * own.vs, ..*own };
        model.with_layers(model.layers().iter().map(faster).collect())
    };
    let models: Vec<Model> = scalings.iter().map(scaled).collect();
    for tone in &phases.tones {
        let fields: Vec<_> = models.iter().map(|model| phases.field(tone, model)).collect();
        for run in &tone.runs {
            for half in &mut halves[2 * run.line..][..2] {
                let (from, to) = half.offsets;
                let mut part: Run = run.clone();
                part.readings
                    .retain(|own| (from..=to).contains(&tone.contour.distances[own.place]));
                if part.readings.len() < LEAST_TRACES {
                    continue;
                }
                half.weight += part.weight();
                for (squares, field) in half.squares.iter_mut().zip(&fields) {
                    *squares +=
                        part.residuals(field).map(|residual| residual * residual).sum::<f64>();
                }
            }
        }
    }
    halves
}

fn poor_fits(fits: &[ShotFit]) -> Option<String> {
    let poor: Vec<&ShotFit> = fits.iter().filter(|fit| fit.misfit > POOR_MISFIT).collect();
    let worst = poor.iter().max_by(|a, b| a.misfit.total_cmp(&b.misfit))?;
    let others =
        if poor.len() > 1 { format!(" and {} more", poor.len() - 1) } else { String::new() };
    Some(format!(
        "no model fits {}{others}: the misfit is {:.2}, where a fit has under {POOR_MISFIT}; \
         the ground may not be layered, so do not rely on this profile; check the offsets ({}) and \
         any bounds, or narrow {}",
        worst.title,
        worst.misfit,
        Setting::Offsets,
        Setting::Band
    ))
}

fn uneven_ground(spreads: &Spreads, ratios: &[(&Half, f64)]) -> Option<String> {
    let (slowest, least) = ratios.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
    let (fastest, greatest) = ratios.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let place = |half: &Half| {
        let [from, to] = <[f64; 2]>::from(half.offsets).map(|offset| brief(to_digits(offset, 3)));
        format!("{from} to {to} m {}", spreads.side_of(half.line))
    };
    (greatest / least > 1.0 + UNEVEN).then(|| {
        format!(
            "the ground is not one-dimensional: it is {:.0}% faster at {} than at {}; \
             no one profile suits both, but {} fits one part of a line",
            100.0 * (greatest / least - 1.0),
            place(fastest),
            place(slowest),
            Setting::OffsetRange
        )
    })
}

/// Half the longest wavelength that has signal and is fitted, up to the greatest offset. m.
fn resolved_depth(spreads: &Spreads, phases: &Phases, model: &Model) -> f64 {
    let mut longest: f64 = 0.0;
    for tone in &phases.tones {
        let field = phases.field(tone, model);
        for run in &tone.runs {
            let squares: f64 = run.residuals(&field).map(|residual| residual * residual).sum();
            let is_clear = run.weight() >= CLEAR_WEIGHT * run.readings.len() as f64
                && 0.5 * squares <= CLEAR_MISFIT * run.weight();
            if !is_clear {
                continue;
            }
            let frequency = tone.omega.re / TAU;
            let wave = spreads.blows[spreads.lines[run.line].blow].wave();
            let modes = model.phase_velocities(wave, &[frequency], 1).unwrap_or_default();
            let velocity = modes.iter().flatten().next().copied().unwrap_or(model.half_space().vs);
            let farthest = run.readings.last().map_or(0.0, |own| tone.contour.distances[own.place]);
            longest = longest.max(farthest.min(velocity / frequency));
        }
    }
    let (shortest, _) = extent(spreads.ridges.iter().map(|pick| pick.velocity / pick.frequency));
    RESOLVED_FRACTION * longest.max(shortest)
}
