//! Shieh's (1995) peak spectra method: the angle of incidence from one station's spectral ratio.
//!
//! Ratios are compared as directions in the complex (Z, R) plane, so no angle is singular: the
//! misfit of an angle is the share of the band's energy that lies off its direction.

use super::free_surface::{BodyWave, FreeSurface};
use super::particle_motion::ParticleMotion;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::linspace;
use num_complex::Complex64;

pub const LEAST_SAMPLES: usize = 8;
/// The band runs out from the spectral peak until the amplitude falls to this fraction of it.
const BAND_LEVEL: f64 = 0.5;
/// Nearer grazing than this, the wave cannot be recovered. Degrees.
const FLATTEST: f64 = 89.9;
/// The amplitude, as a fraction of the whole, that an angle may leave unexplained beyond the noise.
const UNEXPLAINED: f64 = 0.03;
/// With more than this share of the energy off every direction, the motion is no single wave.
const INCOHERENT: f64 = 0.3;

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

/// Σ|Z|² and Σ Z R* over a band, as shares of its energy.
#[derive(Clone, Copy)]
struct Coherency {
    zz: f64,
    zr: Complex64,
}

impl Coherency {
    fn of(spectra: &[(f64, [Complex64; 2])]) -> Self {
        let sum = |term: fn(&[Complex64; 2]) -> Complex64| {
            spectra.iter().map(|bin| term(&bin.1)).sum::<Complex64>()
        };
        let total = sum(|[z, r]| (z.norm_sqr() + r.norm_sqr()).into()).re.max(f64::MIN_POSITIVE);
        Self {
            zz: sum(|[z, _]| z.norm_sqr().into()).re / total,
            zr: sum(|[z, r]| z * r.conj()) / total,
        }
    }

    fn misfit(&self, [z, r]: [Complex64; 2]) -> f64 {
        (self.zz * r.norm_sqr() + (1.0 - self.zz) * z.norm_sqr()
            - 2.0 * (self.zr * r * z.conj()).re)
            .max(0.0)
    }

    /// The least misfit of any direction: any real one for P, whose motion is a line.
    fn noise(&self, wave: BodyWave) -> f64 {
        (0.5 - (self.zz - 0.5).hypot(if wave == BodyWave::P { self.zr.re } else { self.zr.norm() }))
            .max(0.0)
    }

    /// The angles at which the misfit is least locally, each with it, from `steps` trials on each
    /// side of the critical angle.
    fn minima(&self, surface: &FreeSurface, wave: BodyWave, steps: usize) -> Vec<(f64, f64)> {
        let (critical, misfit) =
            (surface.critical_angle(), |angle: f64| self.misfit(surface.polarization(wave, angle)));
        let angles: Vec<f64> = linspace(0.0, critical, steps)
            .chain(linspace(critical, FLATTEST, steps).skip(1))
            .collect();
        let values: Vec<f64> = angles.iter().map(|&angle| misfit(angle)).collect();
        let refine = |index: usize| {
            let (mut low, mut high) =
                (angles[index.saturating_sub(1)], angles[(index + 1).min(angles.len() - 1)]);
            for _ in 0..60 {
                let inner = [low + 0.4 * (high - low), low + 0.6 * (high - low)];
                if misfit(inner[0]) < misfit(inner[1]) { high = inner[1] } else { low = inner[0] }
            }
            if misfit(low) < values[index] {
                (low, misfit(low))
            } else {
                (angles[index], values[index])
            }
        };
        let is_least = |&i: &usize| {
            (i == 0 || values[i] < values[i - 1])
                && values.get(i + 1).is_none_or(|next| values[i] <= *next)
        };
        (0..angles.len()).filter(is_least).map(refine).collect()
    }
}

impl FreeSurface {
    /// The angles at which a plane wave would give this motion.
    ///
    /// ```
    /// use wavetrain::{BodyWave, FreeSurface, ParticleMotion};
    ///
    /// let ground = FreeSurface::new(600.0, 140.0)?;
    /// let pulse = (-50..50).map(|i| f64::from(i) * (-0.02 * f64::from(i * i)).exp());
    /// let [z, r] = ground.response(BodyWave::P, 35.0).map(|gain| pulse.clone().map(|value| gain.re * value).collect::<Vec<_>>());
    /// let found = ground.incidence(BodyWave::P, &ParticleMotion::new(0.001, &z, &r))?;
    /// assert!((found.angles[0] - 35.0).abs() < 1e-3);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If Z and R are not equally long and finite, are under 8 samples or are both dead; or if no
    /// angle explains them.
    pub fn incidence(&self, wave: BodyWave, motion: &ParticleMotion<'_>) -> Result<Incidence> {
        if motion.z.len() != motion.r.len()
            || motion.z.len() < LEAST_SAMPLES
            || !motion.z.iter().chain(motion.r).all(|value| value.is_finite())
        {
            refuse!(
                "Z and R need the same number of finite samples, and at least {LEAST_SAMPLES}; widen the window"
            );
        }
        let spectra = motion.spectra();
        let sizes: Vec<f64> = spectra.iter().map(|(_, [z, r])| z.norm().hypot(r.norm())).collect();
        let Some(peak) = (0..sizes.len())
            .max_by(|&a, &b| sizes[a].total_cmp(&sizes[b]))
            .filter(|&peak| sizes[peak] > 1e-9)
        else {
            refuse!("Z and R are both dead in the window");
        };
        let is_weak = |bin: &usize| sizes[*bin] < BAND_LEVEL * sizes[peak];
        let band = (0..peak).rfind(is_weak).map_or(0, |bin| bin + 1)
            ..(peak..sizes.len()).find(is_weak).unwrap_or(sizes.len());
        let coherency = Coherency::of(&spectra[band.clone()]);

        let (mut minima, noise) = (coherency.minima(self, wave, 2000), coherency.noise(wave));
        let best = minima.iter().map(|minimum| minimum.1).fold(1.0, f64::min);
        if best > INCOHERENT
            || (best - noise).max(0.0).sqrt()
                > UNEXPLAINED + if wave == BodyWave::P { 0.2 } else { 1.0 } * noise.sqrt()
        {
            let ratio = if wave == BodyWave::P {
                coherency.zr.conj() / coherency.zz
            } else {
                coherency.zr / (1.0 - coherency.zz)
            };
            let (name, shown) = (if wave == BodyWave::P { "R/Z" } else { "Z/R" }, |part: f64| {
                brief((1000.0 * part).round() / 1000.0)
            });
            let ratio = if ratio.is_finite() {
                format!("{} + {}i", shown(ratio.re), shown(ratio.im)).replace("+ -", "- ")
            } else {
                "infinity".into()
            };
            refuse!(
                "no angle explains the spectral ratio {name} = {ratio}: the best leaves {}% of the amplitude; check the wave type, the back-azimuth and the polarities, vp and vs, and that the window holds one arrival",
                (100.0 * best.sqrt()).round()
            );
        }
        // Angles fit alike if the noise cannot tell them apart.
        minima.retain(|minimum| {
            minimum.1 <= best + 0.1 * noise + 1e-9 && (minimum.0 < FLATTEST || minimum.1 == best)
        });
        minima.dedup_by(|later, earlier| later.0 - earlier.0 < 0.05);
        let (angles, misfits) =
            minima.into_iter().map(|(angle, misfit)| (angle, misfit.sqrt())).unzip();
        Ok(Incidence { angles, misfits, band: (spectra[band.start].0, spectra[band.end - 1].0) })
    }

    /// At each frequency with energy, the angle that fits there. Of two, the one nearer `angle`.
    pub(crate) fn angles_by_frequency(
        &self,
        wave: BodyWave,
        angle: f64,
        spectra: &[(f64, [Complex64; 2])],
    ) -> Vec<(f64, f64)> {
        let fit = |bins: &[(f64, [Complex64; 2])]| {
            let minima = Coherency::of(&bins[..1]).minima(self, wave, 120);
            let best = minima.iter().map(|minimum| minimum.1).fold(1.0, f64::min);
            let alike = minima
                .into_iter()
                .filter(|minimum| minimum.1 <= best + 1e-6)
                .map(|minimum| minimum.0);
            (
                bins[0].0,
                alike
                    .min_by(|a, b| (a - angle).abs().total_cmp(&(b - angle).abs()))
                    .unwrap_or(f64::NAN),
            )
        };
        spectra.chunks(spectra.len().div_ceil(120).max(1)).map(fit).collect()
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
