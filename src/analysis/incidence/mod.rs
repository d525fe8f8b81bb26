//! A body wave's angle of incidence at each station of a record, by Shieh's (1995) method.

mod coherency;
pub mod free_surface;
mod output;
pub mod particle_motion;
pub mod peak_spectra;

use crate::base::error::{Error, Result, refuse};
use crate::base::setting::Setting;
use crate::data::gather::Gather;
use crate::data::section::window_from_reference;
use crate::signal::rotate::{Preparation, Rotated, rotate};
use crate::signal::stations::{self, Station};
use free_surface::{BodyWave, FreeSurface};
use particle_motion::ParticleMotion;
use peak_spectra::{Incidence, LEAST_SAMPLES};

/// More than the bytes of a trace's share in its station, with the result or the fault,
const BYTES_PER_TRACE: usize = 512;
/// and of a sample's: in f64 as it is filtered and as it is kept, and in its padded spectrum.
const BYTES_PER_CELL: usize = 32;
/// Below this rectilinearity, a P wave's angle deserves doubt.
const LEAST_LINEARITY: f64 = 0.6;

/// Which to take where two angles fit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnglePick {
    /// The one nearer the vertical.
    #[default]
    Smaller,
    /// The one farther from it.
    Larger,
}

impl AnglePick {
    pub(crate) const NAMES: [(&str, Self); 2] =
        [("smaller", Self::Smaller), ("larger", Self::Larger)];
}

/// The settings of [`incidence`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct IncidenceOptions {
    /// The incident wave. The default is P.
    pub wave: BodyWave,
    /// From the station toward the source, in degrees from north. The default is the headers'.
    pub back_azimuth: Option<f64>,
    /// Passes this band with zero phase before windowing, Hz.
    pub band: Option<(f64, f64)>,
    /// The times that hold the arrival, s. The default is the whole record.
    pub window: Option<(f64, f64)>,
    /// The default is the smaller.
    pub pick: AnglePick,
}

impl Default for IncidenceOptions {
    fn default() -> Self {
        let pick = AnglePick::default();
        Self { wave: BodyWave::P, back_azimuth: None, band: None, window: None, pick }
    }
}

/// What [`incidence`] finds.
#[derive(Clone, Debug)]
pub struct IncidentWaves {
    stations: Vec<IncidentWave>,
    /// The gather's warnings, doubts about a station, and stations that were left out.
    pub warnings: Vec<String>,
    surface: FreeSurface,
    wave: BodyWave,
}

/// The wave at one station. Angles are in degrees from the vertical.
#[derive(Clone, Debug)]
pub struct IncidentWave {
    /// The station's name, as [`Gather::stations`] gives it.
    pub station: String,
    /// The angle that was taken.
    pub angle: f64,
    /// The fraction of the band's amplitude that it leaves unexplained.
    pub misfit: f64,
    /// The horizontal slowness at that angle, s/m.
    pub slowness: f64,
    /// Every angle that fits, and the band that was used.
    pub candidates: Incidence,
    /// Flinn's (1965) angle: that of the particle motion.
    pub apparent_angle: f64,
    /// For a P wave, the true angle that the apparent one implies, if any does.
    pub corrected_angle: Option<f64>,
    /// Flinn's measure: 1 for motion along a line, and 0 for a circle.
    pub rectilinearity: f64,
    rotated: Rotated,
}

/// The angle and the slowness of one arrival at each of the gather's
/// [stations](Gather::stations), and the wave with the free surface removed.
///
/// A station that gives no angle is left out with a warning.
///
/// ```
/// use wavetrain::{BodyWave, Component, FreeSurface, Gather, IncidenceOptions, incidence};
///
/// let ground = FreeSurface::new(600.0, 140.0)?;
/// let pulse = (-50..50).map(|i| f64::from(i) * (-0.02 * f64::from(i * i)).exp());
/// let mut samples = Vec::new();
/// for gain in ground.response(BodyWave::P, 35.0) {
///     samples.extend(pulse.clone().map(|value| (gain.re * value) as f32));
/// }
/// let record = Gather::new(0.001, &[0.0; 2], samples)?;
/// let record = record.with_components(&[Component::Z, Component::R])?;
///
/// let found = incidence(&record, &ground, &IncidenceOptions::default())?;
/// assert!((found.stations()[0].angle - 35.0).abs() < 0.01);
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If no station gives an angle. The error is the first station's: as for [`Gather::rotate`] and
/// [`FreeSurface::incidence`], or that the band or the window misses the record, or that a
/// channel is dead.
pub fn incidence(
    gather: &Gather,
    surface: &FreeSurface,
    options: &IncidenceOptions,
) -> Result<IncidentWaves> {
    gather.check_room(BYTES_PER_TRACE, BYTES_PER_CELL)?;
    let mut found = IncidentWaves {
        stations: Vec::new(),
        warnings: gather.warnings().to_vec(),
        surface: *surface,
        wave: options.wave,
    };
    let mut faults = Vec::new();
    for station in stations::group(gather) {
        if let Err(fault) = found.add(&station, options) {
            faults.push(station.locate(fault));
        }
    }
    if let (Some(fault), []) = (faults.first(), found.stations()) {
        return Err(fault.clone());
    }
    found.warnings.extend(faults.iter().map(|fault| format!("left out: {fault}")));
    Ok(found)
}

impl IncidentWaves {
    /// Each station that gave an angle. There is at least one.
    pub fn stations(&self) -> &[IncidentWave] {
        &self.stations
    }

    fn add(&mut self, station: &Station<'_>, options: &IncidenceOptions) -> Result<()> {
        let &IncidenceOptions { wave, back_azimuth, band, window, pick } = options;
        let headers = station.recordings.iter().map(|(header, _)| header);
        let (moved, remark) =
            window.and_then(|window| window_from_reference(headers, window)).unzip();
        let window = moved.or(window);
        let rotated = rotate(&station.recordings, &Preparation { back_azimuth, band, window })?;
        let stillness = check_channels(&rotated)?;
        let motion = motion_of(&rotated);
        let candidates = self.surface.incidence(wave, &motion);
        let candidates = candidates.map_err(|error| stillness.iter().fold(error, Error::at))?;

        let chosen = match pick {
            AnglePick::Smaller => 0,
            AnglePick::Larger => candidates.angles.len() - 1,
        };
        let angle = candidates.angles[chosen];
        let (apparent_angle, rectilinearity) = motion.flinn();
        let found = IncidentWave {
            station: station.name.clone(),
            angle,
            misfit: candidates.misfits[chosen],
            slowness: self.surface.slowness(wave, angle),
            candidates,
            apparent_angle,
            corrected_angle: match wave {
                BodyWave::P => self.surface.true_p_angle(apparent_angle),
                BodyWave::Sv => None,
            },
            rectilinearity,
            rotated,
        };

        for doubt in remark.into_iter().chain(stillness).chain(found.doubts(wave)) {
            self.warnings.push(station.label(doubt));
        }
        self.stations.push(found);
        Ok(())
    }
}

impl IncidentWave {
    fn doubts(&self, wave: BodyWave) -> Vec<String> {
        let mut doubts = Vec::new();
        let show = |angle: &f64| format!("{angle:.2}°");
        if self.candidates.angles.len() > 1 {
            let angles: Vec<String> = self.candidates.angles.iter().map(show).collect();
            doubts.push(format!(
                "the angle is ambiguous, since {} fit alike; {} is taken, and {} chooses",
                angles.join(" and "),
                show(&self.angle),
                Setting::AnglePick
            ));
        }
        if wave == BodyWave::P && self.rectilinearity < LEAST_LINEARITY {
            doubts.push(format!(
                "the motion is far from linear ({:.2}), so it is not one P wave; \
                 narrow {} to the first arrival",
                self.rectilinearity,
                Setting::Window
            ));
        }
        doubts
    }
}

fn motion_of(rotated: &Rotated) -> ParticleMotion<'_> {
    let [z, r, t] = &rotated.components;
    ParticleMotion { dt: rotated.header.dt, z, r, t }
}

/// Refuses a short window or a dead channel, and gives a warning of one that may be dead.
///
/// A synthetic can be still on Z or R at some angles, and on T always; a sensor cannot.
fn check_channels(rotated: &Rotated) -> Result<Option<String>> {
    let samples = rotated.header.samples;
    if samples < LEAST_SAMPLES {
        refuse!("the window holds {samples} samples, and needs {LEAST_SAMPLES}; widen it");
    }
    let still: Vec<char> = rotated.constant.iter().copied().filter(|&each| each != 'T').collect();
    match still[..] {
        [] => Ok(None),
        [letter] if rotated.had_radial => Ok(Some(format!(
            "component {letter} is constant in the window; \
             if that is a dead channel, the angle is wrong"
        ))),
        [letter, ..] => {
            refuse!("component {letter} is a dead channel: it is constant in the window")
        }
    }
}
