//! Branches, a source and an earth: everything that a synthesizer evaluates.
//!
//! A trace is the real part of the sum, over paths and waves, of
//!
//! ```text
//! gain · exp(2πi · turns) · ∫ spectrum(ω) · exp(−decay(ω) · length) · exp(i(ωt − k · length)) dω
//! ```
//!
//! with t counted from the source's delay.

use crate::base::numeric::extent;
use crate::base::units::EARTH_RADIUS;
use crate::data::band::Band;
use crate::data::geometry::Geometry;
use crate::data::source::{Source, Wavelet};
use crate::medium::branch::{Branch, Heading, Wavenumber};
use num_complex::Complex64;
use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};
use std::sync::Arc;

/// The surface that waves spread over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Earth {
    Flat,
    /// `orbits` counts the arrivals R1, R2 and so on.
    Sphere {
        orbits: usize,
    },
}

impl Earth {
    pub fn orbits(self) -> usize {
        match self {
            Self::Flat => 1,
            Self::Sphere { orbits } => orbits,
        }
    }
}

/// One branch as the source excites it.
#[derive(Clone)]
pub struct Wave {
    pub branch: Arc<dyn Branch>,
    pub wavelet: Wavelet,
    derivatives: u32,
    gain: f64,
    pub band: Band,
}

impl Wave {
    /// Everything under the integral that does not depend on distance or time.
    pub fn spectrum(&self, omega: f64) -> Complex64 {
        let constant = Complex64::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2) * (self.gain / TAU);
        let constant =
            (0..self.derivatives).fold(constant, |factor, _| factor * Complex64::new(0.0, omega));
        constant * self.wavelet.amplitude(omega) * self.branch.amplitude(omega)
    }

    pub fn travels(&self, path: &Path) -> bool {
        self.branch.heading().is_none_or(|heading| heading == path.heading)
    }

    pub fn scan_frequencies(&self) -> Vec<f64> {
        self.wavelet.scan_frequencies(self.band)
    }
}

/// One way from the source to a receiver.
#[derive(Clone, Copy, Debug)]
pub struct Path {
    /// m.
    pub length: f64,
    /// Geometric spreading.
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
    pub fn new(branches: &[Arc<dyn Branch>], source: &Source, earth: Earth) -> Self {
        let excite = |branch: &Arc<dyn Branch>| {
            let band = branch.band().overlap(source.band)?;
            let wave = Wave {
                branch: branch.clone(),
                wavelet: source.wavelet.clone(),
                derivatives: source.derivatives,
                gain: 1.0,
                band,
            };
            let alive =
                wave.scan_frequencies().iter().any(|&omega| wave.spectrum(omega).norm() > 0.0);
            alive.then_some(wave)
        };
        let waves: Vec<Wave> = branches.iter().filter_map(excite).collect();
        // At a pole a Legendre function of degree l = kR is 1, which its far-field form reaches
        // at sin θ = 1/(πl). The mean wavenumber stands for the band.
        let (mut weight, mut moment) = (0.0, 0.0);
        for wave in &waves {
            for omega in wave.scan_frequencies() {
                let amplitude = wave.spectrum(omega).norm() * wave.band.width();
                weight += amplitude;
                moment += amplitude * wave.branch.wavenumber(omega).k.abs();
            }
        }
        let focus = (weight / (PI * moment * EARTH_RADIUS)).min(1.0);
        Self { waves, earth, delay: source.delay, horizontal: false, focus }
    }

    pub fn orbits(&self) -> usize {
        self.earth.orbits()
    }

    /// The paths to a receiver. There is none at the source, where no far field exists.
    pub fn paths(&self, geometry: &Geometry, distance: f64) -> impl Iterator<Item = Path> {
        let start = geometry.start_at(distance) - self.delay;
        let count = if distance == 0.0 { 0 } else { self.orbits() };
        (0..count).map(move |orbit| {
            let forward = orbit % 2 == 0;
            let laps = orbit.div_ceil(2) as f64 * TAU * EARTH_RADIUS;
            let length = laps + if forward { distance.abs() } else { -distance.abs() };
            let angle = length / EARTH_RADIUS;
            let (width, passages) = match self.earth {
                Earth::Flat => (angle, 0.0),
                Earth::Sphere { orbits } => {
                    let least = if angle > 1.0 { self.focus } else { 0.0 };
                    // With several orbits a receiver is no farther than the antipode.
                    let passages = if orbits > 1 { orbit as f64 } else { (angle / PI).floor() };
                    (angle.sin().abs().max(least), passages)
                }
            };
            let heading =
                if forward == (distance > 0.0) { Heading::Ahead } else { Heading::Behind };
            let reversal = if self.horizontal && distance < 0.0 { 0.5 } else { 0.0 };
            Path {
                length,
                gain: width.sqrt().recip(),
                turns: passages / 4.0 + reversal,
                heading,
                start,
            }
        })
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
        let scan = self.waves.iter().flat_map(|wave| {
            let point = |omega| (wave.spectrum(omega).norm(), omega, wave.branch.wavenumber(omega));
            wave.scan_frequencies().into_iter().map(point)
        });
        let scan: Vec<_> = scan.collect();
        let peak = extent(scan.iter().map(|point| point.0)).1;
        scan.into_iter()
            .filter(|point| point.0 > fraction * peak)
            .map(|point| (point.1, point.2))
            .collect()
    }

    /// Scales the waves so that traces at about `distance` have a size of about 1, and returns
    /// the factor that restores them.
    #[cfg(feature = "viewer")]
    pub fn normalize(&mut self, distance: f64) -> f64 {
        let size = |wave: &Wave| {
            let attenuated =
                |omega| wave.spectrum(omega).norm() * (-wave.branch.decay(omega) * distance).exp();
            wave.scan_frequencies().into_iter().map(attenuated).fold(0.0, f64::max)
                * wave.band.width()
        };
        let size =
            self.waves.iter().map(size).fold(1e-200, f64::max) * (EARTH_RADIUS / distance).sqrt();
        self.waves.iter_mut().for_each(|wave| wave.gain /= size);
        size
    }

    /// A warning if the waves pass every receiver outside its time window.
    pub fn missed_window(&self, geometry: &Geometry) -> Option<String> {
        let (fastest, slowest) = extent(self.strong_waves(1e-3).iter().map(|wave| wave.1.slowness));
        let paths = self.extreme_paths(geometry);
        // Even with no dispersion, a pulse lasts about as long as its band is narrow.
        let pulse = self.waves.iter().map(|wave| 2.0 * TAU / wave.band.width()).fold(0.0, f64::max);
        let early = |path: &Path| path.start + geometry.duration() < fastest * path.length - pulse;
        let late = |path: &Path| path.start > slowest * path.length + pulse;
        let missed = !self.waves.is_empty()
            && !paths.is_empty()
            && (paths.iter().all(early) || paths.iter().all(late));
        let (from, to) = extent(
            paths.iter().flat_map(|path| [fastest, slowest].map(|p| p * path.length + self.delay)),
        );
        missed.then(|| {
            format!(
                "the waves arrive from {} to {} s, outside the time window; change time.start, time.samples or \
                 time.reduction_velocity, or check the units",
                crate::base::digits::brief(from),
                crate::base::digits::brief(to)
            )
        })
    }
}
