//! Shieh's (1995) peak spectra method: the angle of incidence from one station's spectral ratio.

use super::coherency::{Coherency, FLATTEST, least_misfit};
use super::free_surface::{BodyWave, FreeSurface};
use super::particle_motion::{Bin, ParticleMotion};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use num_complex::Complex64;

/// A shorter window has too few frequencies to show a peak.
pub const LEAST_SAMPLES: usize = 8;
/// The motion is scaled to a peak of 1, so a spectrum below this is a constant's rounding error.
const DEAD_LEVEL: f64 = 1e-9;
/// The band runs out from the spectral peak until the amplitude falls to this fraction of it.
const BAND_LEVEL: f64 = 0.5;
/// Trial angles on each side of the critical one: under 0.05° apart.
const TRIALS: usize = 2000;

/// With more than this share of the energy off every direction, the motion is no single wave.
const INCOHERENT: f64 = 0.3;
/// The amplitude, as a fraction of the whole, that an angle may leave unexplained beyond the noise,
const UNEXPLAINED: f64 = 0.03;
/// and as a fraction of the noise's own. Noise moves P's direction along the real ones, where some
/// angle still fits it, but SV's off the curve that its angles trace.
const P_NOISE_ALLOWANCE: f64 = 0.2;
const SV_NOISE_ALLOWANCE: f64 = 1.0;

/// The noise cannot tell two angles apart whose misfits differ by this fraction of its energy,
const ALIKE_IN_NOISE: f64 = 0.1;
/// or, where there is none, by this share of the whole, which allows for rounding.
const ALIKE_WITHOUT_NOISE: f64 = 1e-9;
/// Minima closer than this are one. Degrees.
const SAME_ANGLE: f64 = 0.05;

/// A curve of angle against frequency has at most this many points, which is enough to draw it,
const CURVE_POINTS: usize = 120;
/// each from this many trials on each side of the critical angle.
const CURVE_TRIALS: usize = 120;
/// On it, angles fit alike whose misfits differ by this share of the energy.
const ALIKE_ON_CURVE: f64 = 1e-6;

/// What [`FreeSurface::incidence`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Incidence {
    /// Every angle that fits, rising, in degrees. An SV wave before the critical angle has two.
    pub angles: Vec<f64>,
    /// For each, the fraction of the band's amplitude that it leaves unexplained.
    pub misfits: Vec<f64>,
    /// The frequencies round the spectral peak that were used, Hz.
    pub band: (f64, f64),
}

impl FreeSurface {
    /// The angles at which a plane wave would give this motion.
    ///
    /// ```
    /// use wavetrain::{BodyWave, FreeSurface, ParticleMotion};
    ///
    /// let ground = FreeSurface::new(600.0, 140.0)?;
    /// let pulse = (-50..50).map(|i| f64::from(i) * (-0.02 * f64::from(i * i)).exp());
    /// let [on_z, on_r] = ground.response(BodyWave::P, 35.0);
    /// let z: Vec<f64> = pulse.clone().map(|value| on_z.re * value).collect();
    /// let r: Vec<f64> = pulse.map(|value| on_r.re * value).collect();
    ///
    /// let found = ground.incidence(BodyWave::P, &ParticleMotion::new(0.001, &z, &r))?;
    /// assert!((found.angles[0] - 35.0).abs() < 1e-3);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If Z and R are not equally long and finite, are under 8 samples or are both dead; or if no
    /// angle explains them.
    pub fn incidence(&self, wave: BodyWave, motion: &ParticleMotion<'_>) -> Result<Incidence> {
        check_samples(motion)?;
        let spectra = motion.spectra();
        let band = peak_band(&spectra)?;
        let coherency = Coherency::of(band);

        let mut minima = coherency.minima(self, wave, TRIALS);
        let best = least_misfit(&minima);
        check_fit(&coherency, wave, best)?;

        // A minimum at the end of the range may be no true one, so it stays only as the best.
        let limit = best + ALIKE_IN_NOISE * coherency.noise(wave) + ALIKE_WITHOUT_NOISE;
        minima.retain(|minimum| minimum.misfit <= limit);
        minima.retain(|minimum| minimum.angle < FLATTEST || minimum.misfit == best);
        minima.dedup_by(|later, earlier| later.angle - earlier.angle < SAME_ANGLE);

        let (low, _) = band[0];
        let (high, _) = band[band.len() - 1];
        Ok(Incidence {
            angles: minima.iter().map(|minimum| minimum.angle).collect(),
            misfits: minima.iter().map(|minimum| minimum.misfit.sqrt()).collect(),
            band: (low, high),
        })
    }

    /// Frequencies of `spectra`, each with the angle that fits. Of two, the one nearer `angle`.
    pub(crate) fn angles_by_frequency(
        &self,
        wave: BodyWave,
        angle: f64,
        spectra: &[Bin],
    ) -> Vec<(f64, f64)> {
        let fit = |&bin: &Bin| {
            let mut minima = Coherency::of(&[bin]).minima(self, wave, CURVE_TRIALS);
            let best = least_misfit(&minima);
            minima.retain(|minimum| minimum.misfit <= best + ALIKE_ON_CURVE);

            let alike = minima.iter().map(|minimum| minimum.angle);
            let nearest = alike.min_by(|a, b| (a - angle).abs().total_cmp(&(b - angle).abs()));
            let (frequency, _) = bin;
            (frequency, nearest.unwrap_or(f64::NAN))
        };
        let step = spectra.len().div_ceil(CURVE_POINTS).max(1);
        spectra.iter().step_by(step).map(fit).collect()
    }

    /// The wave as it was before it met the surface at this angle: Shieh's equations (9) and (10).
    pub fn incident_wave(
        &self,
        wave: BodyWave,
        angle: f64,
        motion: &ParticleMotion<'_>,
    ) -> Vec<f64> {
        let [on_z, on_r] = self.inverse_filter(wave, angle);
        motion.z.iter().zip(motion.r).map(|(z, r)| on_z * z + on_r * r).collect()
    }
}

fn check_samples(motion: &ParticleMotion<'_>) -> Result<()> {
    let is_finite = motion.z.iter().chain(motion.r).all(|value| value.is_finite());
    if motion.z.len() != motion.r.len() || motion.z.len() < LEAST_SAMPLES || !is_finite {
        refuse!(
            "Z and R need the same number of finite samples, and at least {LEAST_SAMPLES}; \
             widen the window"
        );
    }
    Ok(())
}

/// The bins round the peak of the motion's amplitude. There is at least one.
fn peak_band(spectra: &[Bin]) -> Result<&[Bin]> {
    let sizes: Vec<f64> = spectra.iter().map(|(_, [z, r])| z.norm().hypot(r.norm())).collect();
    let peak = (0..sizes.len()).max_by(|&a, &b| sizes[a].total_cmp(&sizes[b]));
    let Some(peak) = peak.filter(|&peak| sizes[peak] > DEAD_LEVEL) else {
        refuse!("Z and R are both dead in the window");
    };

    let is_weak = |&bin: &usize| sizes[bin] < BAND_LEVEL * sizes[peak];
    let first = (0..peak).rfind(is_weak).map_or(0, |bin| bin + 1);
    let end = (peak..sizes.len()).find(is_weak).unwrap_or(sizes.len());
    Ok(&spectra[first..end])
}

/// Refuses motion that even the `best` misfit leaves unexplained.
fn check_fit(coherency: &Coherency, wave: BodyWave, best: f64) -> Result<()> {
    let allowance = match wave {
        BodyWave::P => P_NOISE_ALLOWANCE,
        BodyWave::Sv => SV_NOISE_ALLOWANCE,
    };
    let noise = coherency.noise(wave);
    let beyond_noise = (best - noise).max(0.0).sqrt();

    if best > INCOHERENT || beyond_noise > UNEXPLAINED + allowance * noise.sqrt() {
        let name = match wave {
            BodyWave::P => "R/Z",
            BodyWave::Sv => "Z/R",
        };
        refuse!(
            "no angle explains the spectral ratio {name} = {}: the best leaves {}% of the \
             amplitude; check the wave type, the back-azimuth and the polarities, vp and vs, \
             and that the window holds one arrival",
            show_ratio(coherency.ratio(wave)),
            (100.0 * best.sqrt()).round()
        );
    }
    Ok(())
}

/// A complex ratio to three decimals.
fn show_ratio(ratio: Complex64) -> String {
    if !ratio.is_finite() {
        return "infinity".into();
    }
    let show = |part: f64| brief((1000.0 * part).round() / 1000.0);
    format!("{} + {}i", show(ratio.re), show(ratio.im)).replace("+ -", "- ")
}
