//! The integral over k, as weights on nodes that serve every model of a site.
//!
//! The path leaves the origin at 45°, and levels off above the real axis. There it is far from the
//! poles and branch points of any model, so a few nodes to a wavelength of offset suffice. Past
//! the slowest wave the response is smooth. It is interpolated there from one block of nodes, and
//! the path is tapered for each distance.

use crate::base::numeric::complex_lanes::Packed;
use crate::base::numeric::extent;
use crate::base::numeric::simd::LANES;
use crate::base::numeric::special::complex_bessel;
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};
use std::sync::OnceLock;

/// The path's height, times the period 2π/dk. A pole below it leaves an error of exp(−this). The
/// period is at least twice the greatest distance, so rounding errors grow by exp(this/2) at most.
const HEIGHT: f64 = 6.0;
/// Over bedrock some waves travel backward, and their poles lie above the real axis. The path must
/// pass below them. They are nearest where the group velocity is zero, at a height of about this
/// times √(σω)/vs, where σ is all the damping,
const BACKWARD_HEIGHT: f64 = 0.3;
/// in which Q's part is taken to be only this much of ω.
const LEAST_LOSS: f64 = 0.01;
/// They then leave an error of exp(−this).
const BACKWARD_NEPERS: f64 = 4.0;
/// Toward the origin the steps shrink by exp(this) each, to pass the branch points of fast rock,
const THINNING: f64 = 0.7;
/// over about this many nodes. What lies before the first is then under 1e-3 of the field.
const THIN_NODES: f64 = 9.0;
/// The most blocks before a tail: enough for 700 of the slowest wave's lengths in a period.
const MOST_BLOCKS: usize = 64;
/// The taper's width, times the distance. It leaks exp(−this²/4).
const TAPER_WIDTH: f64 = 7.0;
/// The taper is within 2e-6 of its ends at this many widths from its middle.
const TAPER_REACH: f64 = 3.3;

/// What is struck, and what is recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Survey {
    /// A vertical force, and vertical motion.
    Vertical,
    /// A vertical force, and motion along the line.
    Radial,
    /// A force across the line, and motion along that force.
    Transverse,
}

/// The P–SV and the SH part of something.
pub type Parts<T> = [T; 2];

impl Survey {
    pub fn has_sh(self) -> bool {
        self == Self::Transverse
    }

    /// What the response is multiplied by at z = kx.
    fn bessel(self, z: Complex64) -> Parts<Complex64> {
        let [j0, j1] = complex_bessel(z);
        match self {
            Self::Vertical => [j0, Complex64::ZERO],
            Self::Radial => [j1, Complex64::ZERO],
            Self::Transverse => [j1 / z, j0 - j1 / z],
        }
    }
}

/// Sixteen nodes.
pub struct Block {
    /// rad/m.
    pub k: Packed,
    /// The least real part among them, rad/m.
    pub least: f64,
    /// For each distance. They include k dk.
    pub weights: Parts<Vec<Packed>>,
}

/// The nodes for some distances. Blocks are computed when a model first needs them.
pub struct Contour {
    pub survey: Survey,
    /// Positive, m.
    pub distances: Vec<f64>,
    /// Between nodes far from the origin, rad/m.
    step: f64,
    blocks: Vec<OnceLock<Block>>,
    /// The block that stands for all the path after each of `blocks`.
    tails: Vec<OnceLock<Block>>,
}

impl Contour {
    /// For this frequency in rad/s, or any higher one, in soil of about this vs in m/s.
    pub fn new(survey: Survey, distances: Vec<f64>, omega: Complex64, soil: f64) -> Self {
        let (_, farthest) = extent(distances.iter().copied());
        let damping = LEAST_LOSS * omega.re - omega.im;
        let backward = BACKWARD_HEIGHT * (damping * omega.norm()).sqrt() / soil;
        let period = farthest + farthest.max((HEIGHT + BACKWARD_NEPERS) / backward);
        let unmade = || (0..MOST_BLOCKS).map(|_| OnceLock::new()).collect();
        Self { survey, distances, step: TAU / period, blocks: unmade(), tails: unmade() }
    }

    /// The blocks for a response that is smooth beyond this wavenumber, rad/m.
    pub fn blocks(&self, smooth_from: f64) -> impl Iterator<Item = &Block> {
        let nodes = smooth_from / self.step + THIN_NODES;
        let last = ((nodes / LANES as f64) as usize).min(MOST_BLOCKS - 1);
        let tail = self.tails[last].get_or_init(|| self.tail((last + 1) * LANES));
        let block = |index: usize| self.blocks[index].get_or_init(|| self.block(index * LANES));
        (0..=last).map(block).chain([tail])
    }

    /// The real part of a node, and its share of the real axis. rad/m.
    fn along(&self, node: usize) -> (f64, f64) {
        let past = node as f64 - THIN_NODES;
        let softened = past.max(0.0) + (-THINNING * past.abs()).exp().ln_1p() / THINNING;
        (self.step * softened, self.step / (1.0 + (-THINNING * past).exp()))
    }

    /// The point of the path over a real wavenumber, and the path's derivative there.
    fn lifted(&self, real: f64) -> (Complex64, Complex64) {
        let height = HEIGHT * self.step / TAU;
        let slope = (-real / height).exp();
        (Complex64::new(real, height * (1.0 - slope)), Complex64::new(1.0, slope))
    }

    /// A node's k and dk.
    fn node(&self, node: usize) -> (Complex64, Complex64) {
        let (real, width) = self.along(node);
        let (k, derivative) = self.lifted(real);
        (k, derivative * width)
    }

    fn block(&self, first: usize) -> Block {
        let nodes: [_; LANES] = std::array::from_fn(|lane| self.node(first + lane));
        self.pack(nodes.map(|(k, _)| k), |x| {
            nodes.map(|(k, dk)| self.survey.bessel(k * x).map(|bessel| bessel * k * dk))
        })
    }

    /// k times the response tends to a constant, so it is interpolated in 1/k, on Chebyshev's
    /// nodes. Each of those takes its share of the weights of all the path's nodes from `first` on.
    fn tail(&self, first: usize) -> Block {
        let (start, _) = self.along(first);
        let (nearest, _) = extent(self.distances.iter().copied());
        let end = |x: f64| start + 2.0 * TAPER_REACH * TAPER_WIDTH / x;
        let knots = Knots::between(end(nearest).recip(), start.recip());
        let wavenumbers = knots.places.map(|inverse| self.lifted(inverse.recip()).0);

        self.pack(wavenumbers, |x| {
            let mut sums = [[Complex64::ZERO; 2]; LANES];
            let path = (first..).map(|node| self.node(node));
            for (k, dk) in path.take_while(|(k, _)| k.re < end(x)) {
                let taper = 0.5 * libm::erfc((k.re - start) * x / TAPER_WIDTH - TAPER_REACH);
                let weights = self.survey.bessel(k * x).map(|bessel| bessel * dk * taper);
                for (sum, share) in sums.iter_mut().zip(knots.shares(k.re.recip())) {
                    sum[0] += weights[0] * share;
                    sum[1] += weights[1] * share;
                }
            }
            std::array::from_fn(|lane| sums[lane].map(|sum| sum * wavenumbers[lane]))
        })
    }

    fn pack(
        &self,
        wavenumbers: [Complex64; LANES],
        weights_at: impl Fn(f64) -> [Parts<Complex64>; LANES],
    ) -> Block {
        let mut weights = [Vec::new(), Vec::new()];
        for lanes in self.distances.iter().map(|&x| weights_at(x)) {
            weights[0].push(Packed::from_fn(|lane| lanes[lane][0]));
            if self.survey.has_sh() {
                weights[1].push(Packed::from_fn(|lane| lanes[lane][1]));
            }
        }
        let (least, _) = extent(wavenumbers.map(|k| k.re));
        Block { k: Packed::from_fn(|lane| wavenumbers[lane]), least, weights }
    }
}

/// Chebyshev's nodes, with their barycentric weights (Berrut & Trefethen, 2004).
struct Knots {
    places: [f64; LANES],
    weights: [f64; LANES],
}

impl Knots {
    fn between(from: f64, to: f64) -> Self {
        let angle = |lane: usize| PI * (lane as f64 + 0.5) / LANES as f64;
        let place = |lane: usize| from.midpoint(to) + 0.5 * (to - from) * angle(lane).cos();
        let weight = |lane: usize| angle(lane).sin() * (-1f64).powi(lane as i32);
        Self { places: std::array::from_fn(place), weights: std::array::from_fn(weight) }
    }

    /// The share of each knot in the value at a place.
    fn shares(&self, place: f64) -> [f64; LANES] {
        let term = |lane: usize| {
            let gap = place - self.places[lane];
            self.weights[lane] / if gap == 0.0 { f64::EPSILON * place } else { gap }
        };
        let terms: [f64; LANES] = std::array::from_fn(term);
        let scale = terms.iter().sum::<f64>().recip();
        terms.map(|term| term * scale)
    }
}
