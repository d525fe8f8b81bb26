//! Which frequencies arrive when, at one distance.
//!
//! By stationary phase, what arrives a time t after the source, along a path of length x, is each
//! root ω₀ of dk/dω = t/x. A piece of a wave has one root at most.

use crate::base::numeric::linspace;
use crate::figure::results::lines::{GAP, Line};
use crate::synth::asymptotic::pieces::{Piece, pieces};
use crate::synth::wavefield::{Path, Wave, Wavefield};
use crate::viewer::prepared::Prepared;
use crate::viewer::view::{Cursor, View};
use std::f64::consts::TAU;

/// Roots weaker than this fraction of the strongest are not shown.
const FAINT: f64 = 0.04;
/// The points of one piece's line.
const PIECE_POINTS: usize = 60;
/// Stands for a frequency of zero, where ω/k would be 0/0. rad/s.
const LEAST_OMEGA: f64 = 1e-30;

/// A point on a branch.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    /// Hz.
    pub frequency: f64,
    /// m/s.
    pub phase_velocity: f64,
    pub group_velocity: f64,
}

impl Spot {
    pub fn on(wave: &Wave, omega: f64) -> Self {
        let positive = omega.max(LEAST_OMEGA);
        let wavenumber = wave.branch.wavenumber(positive);
        Self {
            frequency: omega / TAU,
            phase_velocity: positive / wavenumber.k.abs(),
            group_velocity: wavenumber.slowness.recip(),
        }
    }
}

/// A piece, with the points of its line as they are at any distance.
pub struct Charted {
    piece: Piece,
    points: Vec<Point>,
}

struct Point {
    /// Hz.
    frequency: f64,
    /// Of the group, s/m.
    slowness: f64,
    /// Of the spectrum, before attenuation.
    size: f64,
    /// 1/m.
    decay: f64,
}

impl Charted {
    pub fn pieces_of(wave: &Wave) -> impl Iterator<Item = Self> {
        let point = |omega: f64| Point {
            frequency: omega / TAU,
            slowness: wave.branch.wavenumber(omega).slowness,
            size: wave.spectrum(omega).norm(),
            decay: wave.branch.decay(omega),
        };
        pieces(wave).into_iter().map(move |piece| {
            let [low, high] = piece.ends;
            let points = linspace(low.omega, high.omega, PIECE_POINTS).map(point).collect();
            Self { piece, points }
        })
    }
}

/// The roots at the cursor's distance.
#[derive(Default)]
pub struct Roots {
    /// Hz against reduced time: a line for each piece on each path, broken where it is faint.
    pub lines: Vec<Line>,
    /// Those at the cursor's time, strongest first.
    pub spots: Vec<Spot>,
}

impl Roots {
    /// `pieces` are those of all the wavefield's waves.
    pub fn at(
        prepared: &Prepared,
        (wavefield, pieces): (&Wavefield, &[Charted]),
        view: View,
        cursor: Cursor,
    ) -> Self {
        // The reduced time at which the waves leave the source, or those of a series begin to.
        let source = &prepared.scene.source;
        let (first_lag, _) = source.wavelet.lags();
        let departure =
            source.delay + first_lag - cursor.distance.abs() * prepared.reduction_slowness();

        let mut lines = Vec::new();
        let mut roots = Vec::new();
        for path in wavefield.paths(&prepared.geometry(view, &[], 1), cursor.distance) {
            for charted in pieces.iter().filter(|charted| charted.piece.wave.travels(&path)) {
                lines.push(arrivals(&charted.points, &path, departure));
                if let Some(root) = root_after(&charted.piece, &path, cursor.time - departure) {
                    roots.push(root);
                }
            }
        }
        Self { lines: without_faint_parts(&lines), spots: strongest_first(roots) }
    }
}

/// When one frequency arrives.
struct Arrival {
    /// Reduced time, s.
    time: f64,
    /// Hz.
    frequency: f64,
    /// Of the spectrum, after attenuation.
    size: f64,
}

/// Frequencies across a piece. Each takes the path's length times its group slowness.
fn arrivals(points: &[Point], path: &Path, departure: f64) -> Vec<Arrival> {
    let arrival = |point: &Point| Arrival {
        time: departure + path.length * point.slowness,
        frequency: point.frequency,
        size: point.size * (-point.decay * path.length).exp(),
    };
    points.iter().map(arrival).collect()
}

fn without_faint_parts(lines: &[Vec<Arrival>]) -> Vec<Line> {
    let strongest = lines.iter().flatten().map(|arrival| arrival.size).fold(0.0, f64::max);
    let point = |arrival: &Arrival| {
        if arrival.size > FAINT * strongest { (arrival.time, arrival.frequency) } else { GAP }
    };
    lines.iter().map(|line| line.iter().map(point).collect()).collect()
}

/// What one piece brings at one time.
struct Root {
    spot: Spot,
    /// Of its term in Brune's formula, after attenuation.
    size: f64,
}

/// The piece's root after this many seconds of travel, if it is passing then.
fn root_after(piece: &Piece, path: &Path, travel_time: f64) -> Option<Root> {
    let slowness = travel_time / path.length;
    let (least, greatest) = piece.slownesses();
    if !(least..greatest).contains(&slowness) {
        return None;
    }
    let root = piece.root(slowness);
    Some(Root {
        spot: Spot::on(&piece.wave, root.omega),
        size: piece.amplitude(&root).norm() * (-root.decay * path.length).exp(),
    })
}

/// Leaves out the faint ones.
fn strongest_first(mut roots: Vec<Root>) -> Vec<Spot> {
    roots.sort_by(|a, b| b.size.total_cmp(&a.size));
    let Some(strongest) = roots.first() else { return Vec::new() };
    let visible = roots.iter().take_while(|root| root.size >= FAINT * strongest.size);
    visible.map(|root| root.spot).collect()
}
