//! Branches, a source and an earth: everything that a synthesizer evaluates.
//!
//! A trace is the real part of the sum, over paths and waves, of
//!
//! ```text
//! gain · exp(2πi · turns) · ∫ spectrum(ω) · exp(−decay(ω) · length) · exp(i(ωt − k · length)) dω
//! ```
//!
//! with t counted from the source's delay.

use crate::base::digits::brief;
use crate::base::numeric::extent;
use crate::base::units::EARTH_RADIUS;
use crate::data::band::Band;
use crate::data::geometry::Geometry;
use crate::data::source::{Source, Wavelet};
use crate::medium::branch::{Branch, Heading, Wavenumber};
use num_complex::Complex64;
use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};
use std::sync::Arc;

/// Frequencies whose spectrum is below this fraction of the greatest do not count as arrivals.
const ARRIVING_FRACTION: f64 = 1e-3;
/// A pulse is taken to reach this many times 2π/bandwidth to each side of its arrival.
const PULSE_REACH: f64 = 2.0;
/// Spreading is capped on paths longer than this, rad. On shorter ones sin θ is small only at the
/// source, where a sphere must agree with a flat earth.
const CAPPED_BEYOND: f64 = 1.0;
/// The phase that a passage through the source or its antipode adds: 90°.
const POLAR_TURNS: f64 = 0.25;
/// A band that starts below this fraction of its end was meant to start at zero.
const ALMOST_ZERO: f64 = 1e-9;

/// The surface that waves spread over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Earth {
    Flat,
    Sphere {
        /// m.
        radius: f64,
        /// The count of the arrivals R1, R2 and so on.
        orbits: usize,
    },
}

impl Earth {
    pub fn orbits(self) -> usize {
        match self {
            Self::Flat => 1,
            Self::Sphere { orbits, .. } => orbits,
        }
    }

    /// The length of one radian, which on flat ground is the Earth's. m.
    pub fn radius(self) -> f64 {
        match self {
            Self::Flat => EARTH_RADIUS,
            Self::Sphere { radius, .. } => radius,
        }
    }

    /// The distance of the antipode, which is infinite on flat ground. m.
    pub fn antipode(self) -> f64 {
        if self == Self::Flat { f64::INFINITY } else { PI * self.radius() }
    }
}

/// What the branches' amplitudes mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amplitudes {
    /// Brune's (1962): a pure number, which spreading leaves whole at one radian from the source.
    Brune,
    /// Ground motion in SI, which falls as 1/√x with x in metres.
    GroundMotion,
}

impl Amplitudes {
    /// What turns a path's spreading, 1/√θ = √(R/x), into this one's.
    fn gain(self, earth: Earth) -> f64 {
        match self {
            Self::Brune => 1.0,
            Self::GroundMotion => earth.radius().sqrt().recip(),
        }
    }
}

/// One branch as the source excites it.
#[derive(Clone)]
pub struct Wave {
    pub branch: Arc<dyn Branch>,
    pub wavelet: Wavelet,
    /// How often the wavelet is differentiated; −1 integrates it.
    derivatives: i32,
    /// That of its [`Amplitudes`], unless the wavefield was normalized.
    gain: f64,
    pub band: Band,
}

impl Wave {
    /// Everything under the integral that does not depend on distance or time.
    pub fn spectrum(&self, omega: f64) -> Complex64 {
        self.factor(omega) * self.wavelet.spectrum(omega) * self.branch.amplitude(omega)
    }

    /// The same without the wavelet.
    pub fn response(&self, omega: f64) -> Complex64 {
        self.factor(omega) * self.branch.amplitude(omega)
    }

    fn factor(&self, omega: f64) -> Complex64 {
        // exp(iπ/4) / 2π, and iω for each derivative.
        let mut factor = Complex64::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2) * (self.gain / TAU);
        for _ in 0..self.derivatives {
            factor *= Complex64::new(0.0, omega);
        }
        if self.derivatives < 0 {
            // The singularity at zero is integrable, so that one point may count for nothing.
            factor *=
                if omega > 0.0 { Complex64::new(0.0, -omega.recip()) } else { Complex64::ZERO };
        }
        factor
    }

    /// Whether the band reaches all but down to zero, where the integral of a wavelet is singular.
    pub fn starts_at_singularity(&self) -> bool {
        self.derivatives < 0 && self.band.low < ALMOST_ZERO * self.band.high
    }

    /// Whether the wave leaves the source along this path.
    pub fn travels(&self, path: &Path) -> bool {
        self.branch.heading().is_none_or(|heading| heading == path.heading)
    }

    /// Frequencies that sample every feature of the wavelet in the wave's band. A singularity is
    /// left out, since it holds little and would outweigh all the rest.
    pub fn scan_frequencies(&self) -> Vec<f64> {
        let scan = self.wavelet.scan_frequencies(self.band).into_iter();
        scan.skip(usize::from(self.starts_at_singularity())).collect()
    }

    /// The wave on this branch, unless the source leaves it silent.
    fn excited(branch: &Arc<dyn Branch>, source: &Source, gain: f64) -> Option<Self> {
        let wave = Self {
            branch: branch.clone(),
            wavelet: source.wavelet.clone(),
            derivatives: source.derivatives,
            gain,
            band: branch.band().overlap(source.band)?,
        };
        let sounds = wave.scan_frequencies().iter().any(|&omega| wave.spectrum(omega).norm() > 0.0);
        sounds.then_some(wave)
    }
}

/// One way from the source to a receiver.
#[derive(Clone, Copy, Debug)]
pub struct Path {
    /// m.
    pub length: f64,
    /// Geometric spreading: 1/√θ, or on a sphere 1/√sin θ, for the angle θ that the path spans.
    pub gain: f64,
    /// The polar phase shift, and any reversal of the component, in turns.
    pub turns: f64,
    pub heading: Heading,
    /// The time of the trace's first sample, counted from the source's delay. s.
    pub start: f64,
}

#[derive(Clone)]
pub struct Wavefield {
    pub waves: Vec<Wave>,
    pub earth: Earth,
    /// s.
    pub delay: f64,
    /// Whether the motion is R or T, which point the other way at negative distances.
    pub horizontal: bool,
    /// The least sin θ that spreading uses at the poles.
    focus: f64,
}

impl Wavefield {
    pub fn new(
        branches: &[Arc<dyn Branch>],
        source: &Source,
        earth: Earth,
        amplitudes: Amplitudes,
    ) -> Self {
        let waves: Vec<Wave> = branches
            .iter()
            .filter_map(|branch| Wave::excited(branch, source, amplitudes.gain(earth)))
            .collect();
        let focus = focus(&waves, earth.radius());
        Self { waves, earth, delay: source.delay, horizontal: false, focus }
    }

    pub fn orbits(&self) -> usize {
        self.earth.orbits()
    }

    /// The paths to a receiver. There is none at the source, where no far field exists.
    pub fn paths(&self, geometry: &Geometry, distance: f64) -> impl Iterator<Item = Path> {
        let start = geometry.start_at(distance) - self.delay;
        let count = if distance == 0.0 { 0 } else { self.orbits() };
        (0..count).map(move |orbit| self.path(distance, orbit, start))
    }

    /// Orbit 0 is R1. Even orbits set out toward the receiver, and odd ones away from it.
    fn path(&self, distance: f64, orbit: usize, start: f64) -> Path {
        let forward = orbit.is_multiple_of(2);
        let laps = orbit.div_ceil(2) as f64 * TAU * self.earth.radius();
        let length = laps + if forward { distance.abs() } else { -distance.abs() };
        let angle = length / self.earth.radius();

        // Energy spreads along a wavefront whose length goes as θ, or on a sphere as sin θ.
        let front = match self.earth {
            Earth::Flat => angle,
            Earth::Sphere { .. } => {
                let least = if angle > CAPPED_BEYOND { self.focus } else { 0.0 };
                angle.sin().abs().max(least)
            }
        };
        let polar_passages = match self.earth {
            Earth::Flat => 0.0,
            // With several orbits a receiver is no farther than the antipode.
            Earth::Sphere { orbits, .. } if orbits > 1 => orbit as f64,
            Earth::Sphere { .. } => (angle / PI).floor(),
        };
        let reversal = if self.horizontal && distance < 0.0 { 0.5 } else { 0.0 };

        Path {
            length,
            gain: front.sqrt().recip(),
            turns: polar_passages * POLAR_TURNS + reversal,
            heading: if forward == (distance > 0.0) { Heading::Ahead } else { Heading::Behind },
            start,
        }
    }

    /// Paths that bound those of every trace, in length and in time.
    pub fn extreme_paths(&self, geometry: &Geometry) -> Vec<Path> {
        let mut distances = geometry.distances.extremes();
        distances.sort_by(f64::total_cmp);
        distances.dedup();
        distances.into_iter().flat_map(|distance| self.paths(geometry, distance)).collect()
    }

    /// Frequencies across each wave, with its wavenumbers there, wherever its spectrum exceeds
    /// this fraction of the greatest.
    pub fn strong_waves(&self, fraction: f64) -> Vec<(f64, Wavenumber)> {
        let mut scan = Vec::new();
        for wave in &self.waves {
            for omega in wave.scan_frequencies() {
                scan.push((wave, omega, wave.spectrum(omega).norm()));
            }
        }
        let (_, peak) = extent(scan.iter().map(|&(_, _, size)| size));

        let strong = scan.into_iter().filter(|&(_, _, size)| size > fraction * peak);
        strong.map(|(wave, omega, _)| (omega, wave.branch.wavenumber(omega))).collect()
    }

    /// Scales the waves so that traces at about `distance` have a size of about 1, and returns
    /// the factor that restores them.
    #[cfg(feature = "viewer")]
    pub fn normalize(&mut self, distance: f64) -> f64 {
        /// Keeps the gain finite where attenuation leaves nothing.
        const LEAST_SIZE: f64 = 1e-200;

        let size_of_wave = |wave: &Wave| {
            let attenuated =
                |omega| wave.spectrum(omega).norm() * (-wave.branch.decay(omega) * distance).exp();
            let peak = wave.scan_frequencies().into_iter().map(attenuated).fold(0.0, f64::max);
            peak * wave.band.width()
        };
        let greatest = self.waves.iter().map(size_of_wave).fold(LEAST_SIZE, f64::max);
        let size = greatest * (self.earth.radius() / distance).sqrt();

        for wave in &mut self.waves {
            wave.gain /= size;
        }
        size
    }

    /// A warning if the waves pass every receiver outside its time window.
    pub fn missed_window(&self, geometry: &Geometry) -> Option<String> {
        let paths = self.extreme_paths(geometry);
        if self.waves.is_empty() || paths.is_empty() {
            return None;
        }

        let strong = self.strong_waves(ARRIVING_FRACTION);
        let (fastest, slowest) = extent(strong.iter().map(|(_, wavenumber)| wavenumber.slowness));
        // Even with no dispersion, a pulse lasts about as long as its band is narrow.
        let pulses = self.waves.iter().map(|wave| PULSE_REACH * TAU / wave.band.width());
        let pulse = pulses.fold(0.0, f64::max);
        let (begins, ends) = self.waves[0].wavelet.lags();
        let first = |path: &Path| fastest * path.length + begins;
        let last = |path: &Path| slowest * path.length + ends;
        let early = |path: &Path| path.start + geometry.duration() < first(path) - pulse;
        let late = |path: &Path| path.start > last(path) + pulse;
        if !paths.iter().all(early) && !paths.iter().all(late) {
            return None;
        }

        let arrivals = |path: &Path| [first(path), last(path)].map(|time| time + self.delay);
        let (from, to) = extent(paths.iter().flat_map(arrivals));
        Some(format!(
            "the waves arrive from {} to {} s, outside the time window; change time.start, \
             time.samples or time.reduction_velocity, or check the units",
            brief(from),
            brief(to)
        ))
    }
}

/// The least sin θ that spreading uses at the poles.
///
/// At a pole a Legendre function of degree l = kR is 1, which its far-field form reaches at
/// sin θ = 1/(πl). The mean wavenumber stands for the band.
fn focus(waves: &[Wave], radius: f64) -> f64 {
    let mut weight = 0.0;
    let mut moment = 0.0;
    for wave in waves {
        for omega in wave.scan_frequencies() {
            let amplitude = wave.spectrum(omega).norm() * wave.band.width();
            weight += amplitude;
            moment += amplitude * wave.branch.wavenumber(omega).k.abs();
        }
    }
    (weight / (PI * moment * radius)).min(1.0)
}
