//! Multichannel analysis of surface waves: shot records to a dispersion image and picks.

mod array;
mod band;
mod beam;
pub mod image;
pub mod noise;
pub mod options;
pub mod picks;
pub mod polarity;
mod sasw;
pub mod shot;
pub mod sorting;
pub mod spectra;

use crate::base::backend::{Backend, Device};
use crate::base::cost::Task;
use crate::base::digits::tidy;
use crate::base::error::{ErrorKind, Result, refuse};
use crate::base::numeric::{extent, linspace};
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::curve::WaveType;
use crate::data::gather::Gather;
use crate::data::motion::Component;
use array::Array;
use beam::Beam;
use image::DispersionImage;
use options::{MaswOptions, Transform};
use picks::Picks;
use shot::Shot;
use sorting::Sorted;
use std::time::Instant;

/// The most cells of an image, and the most frequencies times traces: about 100 MB of each.
pub const MOST_CELLS: usize = 25_000_000;

/// A first look, to find where the ridges are, takes at most this many of the frequencies.
const SURVEYED_FREQUENCIES: usize = 300;
/// The default axes leave this room round the picks of the first look: above their highest
/// frequency, below their slowest velocity, and above their fastest.
const ROOM_ABOVE_FREQUENCY: f64 = 1.3;
const ROOM_BELOW_VELOCITY: f64 = 0.55;
const ROOM_ABOVE_VELOCITY: f64 = 1.4;
/// Over a flat ridge they reach this multiple of its velocity, so that overtones show.
const LEAST_VELOCITY_SPAN: f64 = 2.2;
/// They also show other ridges up to this multiple of the fundamental's last velocity: where it
/// goes on as another mode, or else, if they are asked for, its overtones.
const NEIGHBOUR_REACH: f64 = 1.4;
const OVERTONE_REACH: f64 = 3.0;
/// With no ridge to go by, the velocities are those of soils. m/s.
const SOILS: (f64, f64) = (50.0, 1500.0);
/// Steps of the default axes: about one to a pixel or two of the figure.
const VELOCITY_STEPS: usize = 600;
const MOST_FREQUENCY_STEPS: f64 = 250.0;

/// The dispersion image of one or more shots, stacked, with picks along its ridges.
///
/// A record may hold several shots. Of several components it takes Z, or T for Love waves, and
/// picks on a T component are Love waves. If there are none, a warning says what to check.
///
/// ```
/// use wavetrain::{Layer, MaswOptions, Model, Scene, masw};
///
/// let soil = Layer::new(5.0, 400.0, 200.0, 1800.0);
/// let site = Model::new([soil, Layer::new(0.0, 800.0, 400.0, 2000.0)])?;
/// let scene = Scene::builder().layers(&site).ricker(25.0).spread(10.0, 57.0, 48);
/// let shot = scene.time(0.001, 1000).build()?.render()?;
///
/// let mut image = masw(&[shot], &MaswOptions::default())?;
/// let mut short_waves = image.picks.iter().filter(|pick| pick.frequency > 50.0);
/// assert!(short_waves.any(|pick| (pick.velocity - 187.0).abs() < 3.0));
///
/// image.overlay(&site.into())?;
/// # let folder = tempfile::tempdir()?;
/// image.write(&["image.png", "picks.csv"].map(|name| folder.path().join(name)))?;
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If there is no record, or components would be mixed; if a shot lacks credible offsets, or has
/// too few live traces in the window, or too many; if an axis does not rise, or the image would be
/// over its limit; if [`Backend::Gpu`] finds no GPU or loses it; or if the work is cancelled.
pub fn masw(records: &[Gather], options: &MaswOptions) -> Result<DispersionImage> {
    let Some(first) = records.first() else { refuse!("there is no record") };
    let Sorted { parts, letter, title } = sorting::sort(records, options)?;
    let mut warnings: Vec<String> = records.iter().flat_map(Gather::warnings).cloned().collect();
    let shots = parts.iter().map(|part| polarity::mended_shot(part, options, &mut warnings));
    let shots: Vec<Shot> = shots.collect::<Result<_>>()?;
    let (nyquist, _) = extent(shots.iter().map(Shot::nyquist));
    options.check(nyquist)?;

    let is_love = options.love_if_transverse && letter == Some(Component::T.letter());
    let wave = if is_love { WaveType::Love } else { options.wave };
    let mut image = image_of(&shots, wave, options)?;

    image.title = title;
    image.warnings.splice(..0, warnings);
    if image.picks.is_empty() && options.corridor.is_some() {
        image.warnings.push(format!(
            "there are no picks: no ridge lies inside {}; look at the image, and check its units",
            Setting::Corridor
        ));
    } else if image.picks.is_empty() {
        image.warnings.push(why_no_picks(image.wavelengths, first.section.units()));
    }
    Ok(image)
}

/// The ridges of some shots of one wave, sought at every plausible velocity.
///
/// # Errors
/// If the options' band is empty, or the work is cancelled.
pub fn ridges(shots: &[Shot], wave: WaveType, options: &MaswOptions) -> Result<Picks> {
    let imaging = Imaging { shots, options, array: Array::of(shots, options.transform), wave };
    imaging.first_look(&round_steps(band::lively_band(shots, options.band)?))
}

/// The image of some shots on the axes that the options give or imply.
///
/// # Errors
/// If the image would be over its limit, or the work is cancelled.
pub fn image_of(shots: &[Shot], wave: WaveType, options: &MaswOptions) -> Result<DispersionImage> {
    let imaging = Imaging { shots, options, array: Array::of(shots, options.transform), wave };
    let (frequencies, velocities) = imaging.axes()?;
    let mut image = imaging.run(frequencies, velocities)?;
    let picks = imaging.picks(&image);
    image.picks = picks.numbered;
    image.unnumbered = picks.unnumbered;
    image.warnings.extend(picks.warnings);
    Ok(image)
}

fn why_no_picks((shortest, longest): (f64, f64), units: Units) -> String {
    format!(
        "there are no picks: no ridge stands above the noise at wavelengths from {} to {}; \
         look at the record with {}, and check that the offsets ({}) grow away from the source, \
         {} and {}",
        units.show_length(shortest),
        units.show_length(longest),
        Setting::Plot,
        Setting::Offsets,
        Setting::Window,
        Setting::Velocities
    )
}

/// About 100 to 250 round frequencies across a band.
fn round_steps((low, high): (f64, f64)) -> Vec<f64> {
    let rough = (high - low) / MOST_FREQUENCY_STEPS;
    let decade = 10f64.powf(rough.log10().floor());
    let round = [1.0, 2.5, 5.0, 10.0].map(|lead| lead * decade);
    let step = round.into_iter().find(|&step| step >= rough).unwrap_or(rough);
    let first = (low / step).ceil().max(1.0);
    let steps = (0..).map(|index| tidy((first + f64::from(index)) * step));
    steps.take_while(|&frequency| frequency <= high).collect()
}

struct Imaging<'a> {
    shots: &'a [Shot],
    options: &'a MaswOptions,
    array: Array,
    wave: WaveType,
}

impl Imaging<'_> {
    /// The frequencies and the velocities: those given, or else round the ridges.
    fn axes(&self) -> Result<(Vec<f64>, Vec<f64>)> {
        let options = self.options;
        let mut frequencies = match &options.frequencies {
            Some(given) => given.clone(),
            None => round_steps(band::lively_band(self.shots, options.band)?),
        };
        if let Some(given) = &options.velocities {
            return Ok((frequencies, given.clone()));
        }

        let found = self.first_look(&frequencies)?;
        let reach = if options.modes > 1 { OVERTONE_REACH } else { NEIGHBOUR_REACH };
        let picks = found.within(reach);
        let (slowest, fastest) = extent(picks.iter().map(|pick| pick.velocity));
        if options.frequencies.is_none() && slowest < fastest {
            let (_, highest) = extent(picks.iter().map(|pick| pick.frequency));
            let top = (ROOM_ABOVE_FREQUENCY * highest).min(frequencies[frequencies.len() - 1]);
            frequencies = round_steps((frequencies[0], top));
        }
        let (from, to) = if picks.is_empty() {
            SOILS
        } else {
            let top = (ROOM_ABOVE_VELOCITY * fastest).max(LEAST_VELOCITY_SPAN * slowest);
            (ROOM_BELOW_VELOCITY * slowest, top)
        };
        Ok((frequencies, linspace(from, to, VELOCITY_STEPS).collect()))
    }

    /// The ridges of a coarse image over every plausible velocity.
    fn first_look(&self, frequencies: &[f64]) -> Result<Picks> {
        let options = MaswOptions {
            modes: 1,
            backend: Backend::Cpu,
            progress: self.options.progress.silent(),
            ..self.options.clone()
        };
        let step = frequencies.len().div_ceil(SURVEYED_FREQUENCIES);
        let thinned = frequencies.iter().copied().step_by(step).collect();
        let imaging = Imaging { options: &options, ..*self };
        Ok(imaging.picks(&imaging.run(thinned, self.array.survey_velocities())?))
    }

    fn picks(&self, image: &DispersionImage) -> Picks {
        if self.options.transform != Transform::Sasw {
            return picks::pick(image, self.shots, &self.array, self.options);
        }
        let corridor = self.options.corridor.as_ref();
        let mut numbered = sasw::pick(self.shots, &self.array, &image.frequencies);
        numbered.retain(|pick| corridor.is_none_or(|it| it.holds(pick.frequency, pick.velocity)));
        for pick in &mut numbered {
            pick.wave = self.wave;
            pick.mode = corridor.map_or(0, |corridor| corridor.mode);
        }
        Picks { numbered, ..Picks::default() }
    }

    /// An image with no picks yet.
    fn run(&self, frequencies: Vec<f64>, velocities: Vec<f64>) -> Result<DispersionImage> {
        let options = self.options;
        let cells = frequencies.len() * velocities.len();
        let traces: usize = self.shots.iter().map(|shot| shot.offsets.len()).sum();
        if cells > MOST_CELLS || frequencies.len() * traces > MOST_CELLS {
            refuse!(
                "the image, or the frequencies times the traces, would be over the limit of \
                 {MOST_CELLS} cells; ask for fewer frequencies or velocities"
            );
        }
        let cost = Task::BeamTerm.times((cells * traces) as f64);
        let is_heavy = cost.is_worth_a_card((cells * self.shots.len()) as f64);
        let (mut device, unopened) =
            Device::for_job(options.backend, options.adapter.as_deref(), is_heavy)?;

        let started = Instant::now();
        let beam = |shot: &Shot| {
            options.progress.check()?;
            Ok(Beam::new(shot, &shot.spectra(&frequencies), options.transform))
        };
        let beams: Vec<Beam> = self.shots.iter().map(beam).collect::<Result<_>>()?;
        let stack = |device: &Device| {
            beam::stack(device, &beams, &frequencies, &velocities, &options.progress)
        };
        let mut warnings = Vec::from_iter(unopened);
        let coherence = match stack(&device) {
            Err(error) if error.kind() == ErrorKind::Device && options.backend == Backend::Auto => {
                warnings.push(format!("{error}; the CPU computed the image"));
                device = Device::cpu();
                stack(&device)?
            }
            outcome => outcome?,
        };

        Ok(DispersionImage {
            frequencies,
            velocities,
            coherence,
            picks: Vec::new(),
            unnumbered: Vec::new(),
            corridor: options.corridor.clone(),
            wavelengths: self.array.wavelengths,
            warnings,
            backend: device.backend(),
            seconds: started.elapsed().as_secs_f64(),
            wave: self.wave,
            title: String::new(),
            units: Units::default(),
            by_period: false,
            overlaid: Vec::new(),
        })
    }
}
