//! Cuts a wave into pieces on which group slowness is monotonic, so that each has one root.

use crate::base::numeric::{extent, find_root};
use crate::data::band::Band;
use crate::medium::branch::Branch;
use crate::synth::wavefield::{Wave, Wavefield};
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_4, TAU};

/// Brune's amplitude is capped within this fraction in slowness of a point where k″ = 0.
const CAP_WIDTH: f64 = 0.01;
/// A piece that spans less than this fraction in slowness has no dispersion to speak of.
const LEAST_SPAN: f64 = 1e-7;
/// An end is capped if |k″| there is below this fraction of the floor, which is to say that the
/// amplitude would more than double across the cap.
const CAPPED_BELOW: f64 = 0.25;
/// |k″| counts as at least this fraction of its mean on the piece. That keeps the amplitude finite
/// where k″ touches zero without changing sign.
const LEAST_CURVATURE: f64 = 1e-9;
/// A root is found to this fraction of its piece's band, which is near the rounding error of f64.
const ROOT_TOLERANCE: f64 = 1e-13;

/// The index of a piece's end at the lower frequency,
pub const LOWER: usize = 0;
/// and at the higher.
pub const UPPER: usize = 1;

/// A point on a branch.
#[derive(Clone, Copy, Debug)]
pub struct Knot {
    /// rad/s.
    pub omega: f64,
    /// Group slowness, s/m.
    pub slowness: f64,
}

impl Knot {
    fn on(branch: &dyn Branch, omega: f64) -> Self {
        Self { omega, slowness: branch.wavenumber(omega).slowness }
    }
}

/// An extremum of a branch's group velocity, or an end of the branch.
#[derive(Clone, Copy, Debug)]
struct Border {
    knot: Knot,
    /// Whether k″ = 0 here.
    stationary: bool,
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
    pub fn knot(&self) -> Knot {
        Knot { omega: self.omega, slowness: self.slowness }
    }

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

/// A stretch of a wave on which group slowness only rises or only falls.
#[derive(Clone)]
pub struct Piece {
    pub wave: Wave,
    /// [`LOWER`], then [`UPPER`].
    pub ends: [End; 2],
}

impl Piece {
    /// The sign of k″.
    pub fn sign(&self) -> f64 {
        (self.ends[UPPER].slowness - self.ends[LOWER].slowness).signum()
    }

    /// The least and the greatest slowness.
    pub fn slownesses(&self) -> (f64, f64) {
        extent(self.ends.map(|end| end.slowness))
    }

    /// The greatest slowness less the least.
    pub fn span(&self) -> f64 {
        (self.ends[UPPER].slowness - self.ends[LOWER].slowness).abs()
    }

    /// The slownesses at which the amplitude has a corner: where a cap begins, and at the joints of
    /// the branch. They come in no order.
    pub fn corners(&self) -> impl Iterator<Item = f64> {
        let caps = self.ends.into_iter().filter_map(|end| end.cap);
        let cap_borders =
            caps.flat_map(|cap| [1.0 - CAP_WIDTH, 1.0 + CAP_WIDTH].map(|side| side * cap.slowness));

        let branch = &*self.wave.branch;
        let band = Band::new(self.ends[LOWER].omega, self.ends[UPPER].omega);
        let joints = branch.joints().into_iter().filter(move |&omega| band.contains(omega));
        cap_borders.chain(joints.map(|omega| branch.wavenumber(omega).slowness))
    }

    /// |k″| at a point of this piece, raised to the floor of any cap that covers it.
    pub fn capped_curvature(&self, knot: Knot) -> f64 {
        let band = self.ends[UPPER].omega - self.ends[LOWER].omega;
        let least = LEAST_CURVATURE * self.span() / band;
        let mut curvature = self.wave.branch.wavenumber(knot.omega).curvature.abs().max(least);

        for cap in self.ends.iter().filter_map(|end| end.cap) {
            if (knot.slowness / cap.slowness - 1.0).abs() <= CAP_WIDTH {
                curvature = curvature.max(cap.floor);
            }
        }
        curvature
    }

    /// Solves k′(ω₀) = `slowness`, which lies within the piece.
    pub fn root(&self, slowness: f64) -> Root {
        let branch = &*self.wave.branch;
        let omega = solve(branch, self.ends[LOWER].knot(), self.ends[UPPER].knot(), slowness);
        Root {
            omega,
            phase: omega * slowness - branch.wavenumber(omega).k,
            decay: branch.decay(omega),
            curvature: self.capped_curvature(Knot { omega, slowness }),
            spectrum: self.wave.spectrum(omega),
        }
    }

    /// The complex amplitude of Brune's (1962) formula at a root, times √distance:
    /// spectrum · √(2π / |k″|) · exp(−i · sign(k″) · π/4).
    pub fn amplitude(&self, root: &Root) -> Complex64 {
        let size = (TAU / root.curvature).sqrt();
        root.spectrum * Complex64::from_polar(size, -self.sign() * FRAC_PI_4)
    }
}

/// The frequency between `a` and `b` that has this slowness, or else the nearer of the two.
fn solve(branch: &dyn Branch, a: Knot, b: Knot, slowness: f64) -> f64 {
    let at_a = a.slowness - slowness;
    let at_b = b.slowness - slowness;
    if at_a * at_b >= 0.0 {
        return if at_a.abs() < at_b.abs() { a.omega } else { b.omega };
    }

    let excess = |omega| branch.wavenumber(omega).slowness - slowness;
    let tolerance = ROOT_TOLERANCE * (b.omega - a.omega).abs();
    find_root(excess, (a.omega, at_a), (b.omega, at_b), tolerance)
}

/// The pieces of a wave within its band, in order of frequency.
pub fn pieces(wave: &Wave) -> Vec<Piece> {
    // The whole branch counts: an extremum just outside the band still swells the amplitude.
    let borders = borders(&*wave.branch);
    borders.windows(2).filter_map(|pair| piece_between(wave, pair[LOWER], pair[UPPER])).collect()
}

/// The ends of a branch's dispersive part, and every zero of k″ between them, in order.
fn borders(branch: &dyn Branch) -> Vec<Border> {
    let curvature = |omega| branch.wavenumber(omega).curvature;
    let frequencies = branch.scan_frequencies();
    let [first, .., last] = frequencies[..] else { return Vec::new() };
    let outer =
        |omega| Border { knot: Knot::on(branch, omega), stationary: curvature(omega) == 0.0 };

    let scan = frequencies.iter().map(|&omega| (omega, curvature(omega)));
    let signed: Vec<_> = scan.filter(|&(_, value)| value != 0.0).collect();
    let is_negative = |(_, value): (f64, f64)| value < 0.0;

    let mut borders = vec![outer(first)];
    for pair in signed.windows(2) {
        if is_negative(pair[0]) != is_negative(pair[1]) {
            let omega = find_root(curvature, pair[0], pair[1], 0.0);
            borders.push(Border { knot: Knot::on(branch, omega), stationary: true });
        }
    }
    borders.push(outer(last));
    borders
}

/// What the wave's band leaves of the branch between two borders, if that has any dispersion.
fn piece_between(wave: &Wave, lower: Border, upper: Border) -> Option<Piece> {
    let branch = &*wave.branch;
    let band = Band::new(lower.knot.omega, upper.knot.omega).overlap(wave.band)?;
    let end = |omega: f64, near: Border, far: Border| End {
        omega,
        slowness: branch.wavenumber(omega).slowness,
        stationary: near.stationary && omega == near.knot.omega,
        cap: cap(branch, near.knot, far.knot),
    };
    let ends = [end(band.low, lower, upper), end(band.high, upper, lower)];

    let piece = Piece { wave: wave.clone(), ends };
    let (least_slowness, _) = piece.slownesses();
    (piece.span() > LEAST_SPAN * least_slowness).then_some(piece)
}

/// The cap at the end `near` of a piece that runs to `far`, if k″ vanishes there.
fn cap(branch: &dyn Branch, near: Knot, far: Knot) -> Option<Cap> {
    let curvature = |omega| branch.wavenumber(omega).curvature.abs();
    let reach = CAP_WIDTH * near.slowness;
    let span = far.slowness - near.slowness;

    let floor = if span.abs() > 2.0 * reach {
        curvature(solve(branch, near, far, near.slowness + reach.copysign(span)))
    } else {
        // The piece is all cap. A parabola of its width that spans the cap would end this steep.
        2.0 * reach / (far.omega - near.omega).abs()
    };
    (curvature(near.omega) < CAPPED_BELOW * floor).then_some(Cap { slowness: near.slowness, floor })
}

/// Whether stationary phase has anything to work on. Silence counts, since it needs nothing.
pub fn is_dispersive(wavefield: &Wavefield) -> bool {
    wavefield.waves.is_empty() || wavefield.waves.iter().any(|wave| !pieces(wave).is_empty())
}
