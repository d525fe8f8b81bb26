//! Measures the coefficients of the cost model again, on this machine.

use super::masw::masw;
use super::masw::options::MaswOptions;
use crate::base::backend::{Backend, Device};
use crate::base::cost::{CARD, Cost, NANOSECOND, TASKS, Task};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::numeric::linspace;
use crate::base::progress::Progress;
use crate::scene::Scene;
use crate::scene::benchmark::{best_time, rates};
use crate::scene::job::Job;
use crate::scene::render::Renderer;
use crate::synth::complete::Complete;
use crate::synth::complete::fineness::Fineness;
use std::time::Instant;

/// A built-in scene, a method, and a number of receivers.
type Section = (&'static str, &'static str, &'static str);

/// Between them, these sections do each task in several proportions.
const SECTIONS: [Section; 16] = [
    ("hammer", "exact", "200"),
    ("global", "exact", "200"),
    ("orbits", "exact", "200"),
    ("regional", "exact", "100"),
    ("benchmark", "exact", "100"),
    ("benchmark", "brune", "500"),
    ("benchmark", "airy", "500"),
    ("dense", "airy", "500"),
    ("hammer", "brune", "500"),
    ("hammer", "airy", "500"),
    ("global", "airy", "500"),
    ("refraction", "complete", "200"),
    ("pavement", "complete", "200"),
    ("local", "complete", "200"),
    ("regional", "exact", "5000"),
    ("dense", "exact", "5000"),
];
/// A card's arithmetic is timed on the first, and its read-back on the second.
const HEAVY_SECTION: Section = ("global", "exact", "600");
const LIGHT_SECTION: Section = ("benchmark", "brune", "4096");
/// The steps of the fit. A task that the sections hardly tell apart stays near its assumed time.
const FIT_STEPS: usize = 300;

/// One coefficient of the cost model, by which `auto` chooses methods and devices.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coefficient {
    /// A task on one core of the CPU, or something of the GPU if it begins with `card_`.
    pub name: &'static str,
    /// `ns`, `s` or `cores`.
    pub unit: &'static str,
    /// What the model holds.
    pub assumed: f64,
    /// What this machine gives. `None` for the GPU's, if there is none.
    pub measured: Option<f64>,
}

/// A job, and the seconds that one core took.
type Trial = (Cost, f64);

impl Renderer {
    /// Times a range of jobs, and fits the cost model's coefficients to them. It takes about 30 s,
    /// and changes no later choice.
    ///
    /// # Errors
    /// If the adapter that was named is not there, the GPU fails, or the work is cancelled.
    pub fn benchmark_costs(&self) -> Result<Vec<Coefficient>> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        let pool =
            pool.map_err(|cause| Error::device(format!("cannot start a thread: {cause}")))?;
        let times = fit(&pool.install(|| trials(&self.progress))?);
        let mut coefficients = Vec::new();
        for ((name, assumed), time) in TASKS.into_iter().zip(times) {
            coefficients.push(Coefficient { name, unit: "ns", assumed, measured: Some(time) });
        }

        let began = Instant::now();
        let card = match Device::open(Backend::Gpu, self.adapter.as_deref()) {
            Err(error) if error.kind() == ErrorKind::Device && self.adapter.is_none() => [None; 3],
            opened => {
                let on_cpu = || time_section(HEAVY_SECTION, &Device::cpu(), &self.progress);
                let card = time_card(&opened?, began, &self.progress)?;
                let (_, core_seconds) = pool.install(on_cpu)?.trial;
                [card.start_up, card.read_back, core_seconds / card.heavy_seconds].map(Some)
            }
        };
        let assumed = [
            ("card_start_up", "s", CARD.start_up),
            ("card_read_back", "ns", CARD.read_back),
            ("card_arithmetic", "cores", CARD.cores),
        ];
        for ((name, unit, assumed), measured) in assumed.into_iter().zip(card) {
            coefficients.push(Coefficient { name, unit, assumed, measured });
        }
        Ok(coefficients)
    }
}

fn scene((name, method, count): Section) -> Result<Scene> {
    Scene::load_with(name, &[("method", method), ("receivers.distances.count", count)])
}

fn trials(progress: &Progress) -> Result<Vec<Trial>> {
    let mut trials = vec![time_image()?];
    for section in SECTIONS {
        trials.push(time_section(section, &Device::cpu(), progress)?.trial);
        let scene = scene(section)?;
        if scene.is_complete() {
            let complete = Complete::new(&scene.problem(&scene.geometry)?, Fineness::USUAL)?;
            let seconds = best_time(|| complete.clone().evaluate(progress))?;
            trials.push((complete.table_cost(), seconds));
        }
    }
    Ok(trials)
}

struct SectionTimes {
    trial: Trial,
    /// For a GPU, the nanoseconds to compute a cell and bring it to the host.
    read_back: Option<f64>,
}

fn time_section(section: Section, device: &Device, progress: &Progress) -> Result<SectionTimes> {
    let scene = scene(section)?;
    let job = Job::new(&scene, progress)?;
    let geometry = &scene.geometry;
    let (rate, read_back_rate) =
        rates(&mut job.synthesizer(device)?, 0..geometry.traces(), geometry.samples)?;
    Ok(SectionTimes {
        trial: (job.cost(), geometry.cells() / rate),
        read_back: read_back_rate.map(|rate| rate.recip() / NANOSECOND),
    })
}

/// MASW's image of a shot of 48 channels.
fn time_image() -> Result<Trial> {
    let shot = scene(("hammer", "exact", "48"))?.render()?;
    let options = MaswOptions {
        frequencies: Some(linspace(5.0, 80.0, 200).collect()),
        velocities: Some(linspace(100.0, 800.0, 10_000).collect()),
        backend: Backend::Cpu,
        ..MaswOptions::default()
    };
    let image = masw(std::slice::from_ref(&shot), &options)?;
    let terms = image.coherence.len() * shot.traces().len();
    Ok((Task::BeamTerm.times(terms as f64), image.seconds))
}

struct CardTimes {
    /// s, ns and s.
    start_up: f64,
    read_back: f64,
    heavy_seconds: f64,
}

/// For a device whose opening `began` just now.
fn time_card(device: &Device, began: Instant, progress: &Progress) -> Result<CardTimes> {
    let first = scene(("benchmark", "exact", "2"))?;
    Job::new(&first, progress)?.synthesizer(device)?.stream(0..1, &mut |_| Ok(()))?;
    let start_up = began.elapsed().as_secs_f64();

    let (_, heavy_seconds) = time_section(HEAVY_SECTION, device, progress)?.trial;
    let read_back = time_section(LIGHT_SECTION, device, progress)?.read_back.unwrap_or_default();
    Ok(CardTimes { start_up, read_back, heavy_seconds })
}

/// The nanoseconds of each task that best explain the trials, relative to each one's time. The
/// steps of Richardson (1972) and Lucy (1974) keep them positive.
fn fit(trials: &[Trial]) -> [f64; TASKS.len()] {
    let shares: Vec<Cost> =
        trials.iter().map(|&(cost, seconds)| cost * (NANOSECOND / seconds)).collect();
    let total: Cost = shares.iter().copied().sum();

    let mut times = TASKS.map(|(_, assumed)| assumed);
    for _ in 0..FIT_STEPS {
        let explained = |share: &Cost| share.0.iter().zip(times).map(|(a, b)| a * b).sum::<f64>();
        let needed: Cost = shares.iter().map(|share| *share * explained(share).recip()).sum();
        for (task, time) in times.iter_mut().enumerate() {
            *time *= needed.0[task] / total.0[task];
        }
    }
    times
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fit_finds_the_times_that_made_the_trials() {
        let truth: [f64; TASKS.len()] =
            std::array::from_fn(|task| TASKS[task].1 * (0.5 + task as f64));
        let trial = |main: usize| {
            let count = |task: usize| if task == main { 1e6 } else { 2e4 } / truth[task];
            let cost = Cost(std::array::from_fn(count));
            (cost, NANOSECOND * cost.0.iter().zip(truth).map(|(a, b)| a * b).sum::<f64>())
        };
        let trials: Vec<Trial> = (0..TASKS.len()).map(trial).collect();
        for (found, truth) in fit(&trials).into_iter().zip(truth) {
            assert!((found / truth - 1.0).abs() < 1e-6, "{found} for {truth}");
        }
    }
}
