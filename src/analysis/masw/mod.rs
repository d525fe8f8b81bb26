//! Multichannel analysis of surface waves: shot records to a dispersion image and picks.

mod beam;
pub mod image;
pub mod options;
mod picks;
mod sasw;
mod shot;

use crate::base::backend::{Backend, Device};
use crate::base::digits::brief;
use crate::base::error::{ErrorKind, Result, refuse};
use crate::base::numeric::{extent, geomspace, linspace};
use crate::data::gather::Gather;
use image::DispersionImage;
use options::{MaswOptions, Transform};
use picks::Array;
use shot::Shot;

/// The most frequencies, or velocities, and the most of both together.
pub const MOST_STEPS: usize = 20_000;
pub const MOST_CELLS: usize = 25_000_000;
/// A first look spans these velocities, m/s, to find where the ridges are.
const SURVEYED: (f64, f64) = (25.0, 7000.0);

/// The dispersion image of one or more shots, stacked, with picks along its ridges.
///
/// ```
/// use wavetrain::{Layer, MaswOptions, Model, Scene, masw};
///
/// let soil = Model::new([Layer::new(5.0, 400.0, 200.0, 1800.0), Layer::new(0.0, 800.0, 400.0, 2000.0)])?;
/// let shot = Scene::builder().layers(&soil).ricker(25.0).spread(10.0, 57.0, 48).time(0.001, 1000).build()?.render()?;
/// let picks = masw(&[shot], &MaswOptions::default())?.picks;
/// assert!(picks.iter().any(|pick| pick.frequency > 50.0 && (pick.velocity - 187.0).abs() < 3.0));
/// # Ok::<(), wavetrain::Error>(())
/// ```
pub fn masw(records: &[Gather], options: &MaswOptions) -> Result<DispersionImage> {
    let mut warnings = Vec::new();
    let shots: Vec<Shot> = records
        .iter()
        .map(|record| Shot::new(record, options, &mut warnings))
        .collect::<Result<_>>()?;
    if shots.is_empty() {
        refuse!("there is no record");
    }
    let nyquist = extent(shots.iter().map(Shot::nyquist)).0;
    for (name, list, most) in
        [("frequencies", &options.frequencies, nyquist), ("velocities", &options.velocities, 1e6)]
    {
        let is_valid = |list: &[f64]| {
            (3..=MOST_STEPS).contains(&list.len())
                && list.is_sorted_by(|a, b| a < b)
                && list[0] >= 0.0
                && list[list.len() - 1] <= most * (1.0 + 1e-9)
        };
        if list
            .as_deref()
            .is_some_and(|list| !is_valid(list) || (name == "velocities" && list[0] < 1e-2))
        {
            refuse!(
                "the {name} must be 3 to {MOST_STEPS} rising, positive values, up to {}",
                brief(most)
            );
        }
    }
    let mut imaging =
        Imaging { shots: &shots, options, array: Array::of(&shots, options.transform), warnings };
    let mut frequencies = match &options.frequencies {
        Some(given) => given.clone(),
        None => round_steps(shot::lively_band(&shots, options.band)?),
    };
    let velocities = match &options.velocities {
        Some(given) => given.clone(),
        None => {
            let step = frequencies.len().div_ceil(300);
            let wide = MaswOptions {
                modes: options.modes.max(2),
                backend: Backend::Cpu,
                ..options.clone()
            };
            let first_look = Imaging { options: &wide, warnings: Vec::new(), ..imaging }.run(
                frequencies.iter().copied().step_by(step).collect(),
                geomspace(SURVEYED.0, SURVEYED.1, imaging.array.survey_steps()).collect(),
            )?;
            let wanted = first_look.picks.iter().filter(|pick| pick.mode < options.modes);
            let (slowest, fastest) = extent(wanted.clone().map(|pick| pick.velocity));
            if options.frequencies.is_none() && slowest < fastest {
                let highest = 1.3 * extent(wanted.map(|pick| pick.frequency)).1;
                frequencies =
                    round_steps((frequencies[0], highest.min(frequencies[frequencies.len() - 1])));
            }
            let (from, to) = if slowest <= fastest {
                (0.55 * slowest, (1.4 * fastest).max(2.2 * slowest))
            } else {
                (50.0, 1500.0)
            };
            linspace(from, to, 600).collect()
        }
    };
    imaging.run(frequencies, velocities)
}

/// About 100 to 250 round frequencies across a band.
fn round_steps((low, high): (f64, f64)) -> Vec<f64> {
    let rough = (high - low) / 250.0;
    let decade = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.5, 5.0, 10.0]
        .map(|lead| lead * decade)
        .into_iter()
        .find(|&step| step >= rough)
        .unwrap_or(rough);
    let first = (low / step).ceil().max(1.0);
    (0..)
        .map(|index| crate::base::digits::tidy((first + f64::from(index)) * step))
        .take_while(|&frequency| frequency <= high)
        .collect()
}

struct Imaging<'a> {
    shots: &'a [Shot],
    options: &'a MaswOptions,
    array: Array,
    warnings: Vec<String>,
}

impl Imaging<'_> {
    fn run(&mut self, frequencies: Vec<f64>, velocities: Vec<f64>) -> Result<DispersionImage> {
        let (options, cells) = (self.options, frequencies.len() * velocities.len());
        let traces: usize = self.shots.iter().map(|shot| shot.offsets.len()).sum();
        if cells > MOST_CELLS || frequencies.len() * traces > MOST_CELLS {
            refuse!(
                "the image, or the frequencies times the traces, would be over the limit of {MOST_CELLS} cells; ask for fewer frequencies or velocities"
            );
        }
        // A term of the image costs about a tenth of a cell of a section.
        let mut device = Device::open(
            options.backend,
            options.adapter.as_deref(),
            0.1 * (cells * traces) as f64,
        )?;
        let started = std::time::Instant::now();
        let spectra: Vec<_> = self.shots.iter().map(|shot| shot.spectra(&frequencies)).collect();
        let beams: Vec<_> = self
            .shots
            .iter()
            .zip(&spectra)
            .map(|(shot, spectra)| beam::Beam::new(&shot.offsets, spectra, options.transform))
            .collect();
        let coherence = match beam::stack(&device, &beams, &frequencies, &velocities) {
            Err(error) if error.kind() == ErrorKind::Device && options.backend == Backend::Auto => {
                self.warnings.push(format!("{error}; the CPU computed the image"));
                device = Device::open(Backend::Cpu, None, 0.0)?;
                beam::stack(&device, &beams, &frequencies, &velocities)?
            }
            outcome => outcome?,
        };
        let (seconds, warnings) =
            (started.elapsed().as_secs_f64(), std::mem::take(&mut self.warnings));
        let mut image = DispersionImage {
            frequencies,
            velocities,
            coherence,
            picks: Vec::new(),
            wavelengths: self.array.wavelengths,
            warnings,
            backend: device.backend(),
            seconds,
        };
        image.picks = match options.transform {
            Transform::Sasw => sasw::pick(self.shots, &self.array, &image.frequencies),
            _ => picks::pick(&image, &self.array, options.modes),
        };
        image.picks.iter_mut().for_each(|pick| pick.wave = options.wave);
        if image.picks.iter().any(|pick| pick.mode > 0) {
            image.warnings.push("modes are numbered by the order of their ridges; one too weak to show would shift the numbers above it".into());
        }
        Ok(image)
    }
}
