//! Cuts a wave into pieces on which group slowness is monotonic, so that each has one root.

use crate::base::numeric::find_root;
use crate::data::band::Band;
use crate::medium::branch::Branch;
use crate::synth::wavefield::Wave;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_4, TAU};

/// Brune's amplitude is capped within this fraction in slowness of a point where k″ = 0.
const CAP_WIDTH: f64 = 0.01;
/// A piece that spans less than this fraction in slowness has no dispersion to speak of.
const LEAST_SPAN: f64 = 1e-7;

/// A point on a branch.
#[derive(Clone, Copy, Debug)]
pub struct Knot {
    /// rad/s.
    pub omega: f64,
    /// Group slowness, s/m.
    pub slowness: f64,
}

/// A floor under |k″| near a point where it vanishes.
#[derive(Clone, Copy, Debug)]
struct Cap {
    slowness: f64,
    floor: f64,
}

/// One end of a piece.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub omega: f64,
    pub slowness: f64,
    /// Whether k″ = 0 here. If not, the band cuts the piece off.
    pub stationary: bool,
    cap: Option<Cap>,
}

impl End {
    /// Takes the cap off, for a caller that keeps its distance from this end.
    pub fn uncap(&mut self) {
        self.cap = None;
    }
}

/// The stationary point of one piece at one slowness.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    pub omega: f64,
    /// ω₀p − k₀: the phase per metre, rad/m.
    pub phase: f64,
    /// 1/m.
    pub decay: f64,
    /// |k″|, capped. s²/m.
    pub curvature: f64,
    pub spectrum: Complex64,
}

#[derive(Clone)]
pub struct Piece {
    pub wave: Wave,
    /// The ends at the lower and at the higher frequency.
    pub ends: [End; 2],
}

impl Piece {
    /// The sign of k″.
    pub fn sign(&self) -> f64 {
        (self.ends[1].slowness - self.ends[0].slowness).signum()
    }

    /// The least and the greatest slowness.
    pub fn slownesses(&self) -> (f64, f64) {
        crate::base::numeric::extent(self.ends.map(|end| end.slowness))
    }

    pub fn span(&self) -> f64 {
        (self.ends[1].slowness - self.ends[0].slowness).abs()
    }

    /// The slownesses at which a cap begins, where the amplitude has a corner.
    pub fn cap_borders(&self) -> impl Iterator<Item = f64> {
        let caps = self.ends.into_iter().filter_map(|end| end.cap);
        caps.flat_map(|cap| [1.0 - CAP_WIDTH, 1.0 + CAP_WIDTH].map(|side| side * cap.slowness))
    }

    /// |k″| at a point of this piece, raised to the floor of any cap that covers it.
    pub fn capped_curvature(&self, knot: Knot) -> f64 {
        let caps = self.ends.iter().filter_map(|end| end.cap);
        let near = caps.filter(|cap| (knot.slowness / cap.slowness - 1.0).abs() <= CAP_WIDTH);
        // Keeps the amplitude finite where k″ touches zero without changing sign.
        let least = 1e-9 * self.span() / (self.ends[1].omega - self.ends[0].omega);
        let curvature = self.wave.branch.wavenumber(knot.omega).curvature.abs();
        near.fold(curvature.max(least), |curvature, cap| curvature.max(cap.floor))
    }

    /// Solves k′(ω₀) = `slowness`, which lies within the piece.
    pub fn root(&self, slowness: f64) -> Root {
        let branch = &*self.wave.branch;
        let [low, high] = self.ends.map(|end| Knot { omega: end.omega, slowness: end.slowness });
        let omega = solve(branch, low, high, slowness);
        Root {
            omega,
            phase: omega * slowness - branch.wavenumber(omega).k,
            decay: branch.decay(omega),
            curvature: self.capped_curvature(Knot { omega, slowness }),
            spectrum: self.wave.spectrum(omega),
        }
    }

    /// The complex amplitude of Brune's formula at a root, times √distance.
    pub fn amplitude(&self, root: &Root) -> Complex64 {
        let size = (TAU / root.curvature).sqrt();
        root.spectrum * Complex64::from_polar(size, -self.sign() * FRAC_PI_4)
    }
}

fn solve(branch: &dyn Branch, a: Knot, b: Knot, slowness: f64) -> f64 {
    let (fa, fb) = (a.slowness - slowness, b.slowness - slowness);
    if fa * fb >= 0.0 {
        return if fa.abs() < fb.abs() { a.omega } else { b.omega };
    }
    let excess = |omega| branch.wavenumber(omega).slowness - slowness;
    find_root(excess, (a.omega, fa), (b.omega, fb), 1e-13 * (b.omega - a.omega).abs())
}

/// The pieces of a wave within its band, in order of frequency.
pub fn pieces(wave: &Wave) -> Vec<Piece> {
    let branch = &*wave.branch;
    let knot = |omega| Knot { omega, slowness: branch.wavenumber(omega).slowness };
    let curvature = |omega| branch.wavenumber(omega).curvature;
    let scan: Vec<_> = branch.scan_frequencies().into_iter().map(|w| (w, curvature(w))).collect();
    let [first, .., last] = scan[..] else { return Vec::new() };

    // Caps come from the whole branch: an extremum just outside the band still swells the amplitude.
    let signed: Vec<_> = scan.iter().copied().filter(|point| point.1 != 0.0).collect();
    let crossings = signed.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0));
    let extrema = crossings.map(|pair| (knot(find_root(curvature, pair[0], pair[1], 0.0)), true));
    let outer = |(omega, curvature): (f64, f64)| (knot(omega), curvature == 0.0);
    let borders: Vec<_> = [outer(first)].into_iter().chain(extrema).chain([outer(last)]).collect();

    let piece = |pair: &[(Knot, bool)]| {
        let band = Band::new(pair[0].0.omega, pair[1].0.omega).overlap(wave.band)?;
        let ends = [(0, band.low), (1, band.high)].map(|(side, omega)| {
            let (border, stationary) = pair[side];
            End {
                omega,
                slowness: knot(omega).slowness,
                stationary: stationary && omega == border.omega,
                cap: cap(branch, border, pair[1 - side].0),
            }
        });
        let piece = Piece { wave: wave.clone(), ends };
        (piece.span() > LEAST_SPAN * piece.slownesses().0).then_some(piece)
    };
    borders.windows(2).filter_map(piece).collect()
}

/// The cap at the end `near` of a piece that runs to `far`, if k″ vanishes there.
fn cap(branch: &dyn Branch, near: Knot, far: Knot) -> Option<Cap> {
    let curvature = |omega| branch.wavenumber(omega).curvature.abs();
    let (reach, span) = (CAP_WIDTH * near.slowness, far.slowness - near.slowness);
    let floor = if span.abs() > 2.0 * reach {
        curvature(solve(branch, near, far, near.slowness + reach.copysign(span)))
    } else {
        // The piece is all cap. A parabola of its width that spans the cap would end this steep.
        2.0 * reach / (far.omega - near.omega).abs()
    };
    (curvature(near.omega) < 0.25 * floor).then_some(Cap { slowness: near.slowness, floor })
}

/// Whether stationary phase has anything to work on. Silence counts, since it needs nothing.
pub fn is_dispersive(wavefield: &crate::synth::wavefield::Wavefield) -> bool {
    wavefield.waves.is_empty() || wavefield.waves.iter().any(|wave| !pieces(wave).is_empty())
}
