//! From a scene to a gather or to files.

use super::Scene;
use super::job::Job;
use crate::base::backend::{Backend, Device};
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::data::gather::Gather;
use crate::data::tile::{Emit, Tile};
use crate::figure::output::{self as figures, Pictures, SECTIONS};
use crate::formats::output::{self, Outputs};
use crate::synth::mixer::Mixer;
use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Renders scenes on a chosen back end.
///
/// Work runs on rayon's current thread pool.
///
/// ```
/// use wavetrain::{Backend, Renderer, Scene};
///
/// let (gather, report) = Renderer::new(Backend::Cpu).render(&Scene::load("airy")?)?;
/// println!("{} traces by {}, misfit {:?}", gather.traces().len(), report.method, report.misfit);
/// # Ok::<(), wavetrain::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Renderer {
    pub(super) backend: Backend,
    pub(crate) adapter: Option<String>,
    shard: Option<(usize, usize)>,
    pub(crate) progress: Progress,
}

/// How a render went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The back end that finished the work; never [`Backend::Auto`].
    pub backend: Backend,
    /// The adapter, or the instruction set and the threads.
    pub device: String,
    /// The method that ran: `brune`, `airy`, `exact`, `complete`, or `airy+exact` if `auto` used
    /// both.
    pub method: String,
    /// The greatest relative L2 difference from the exact integral on the probe traces.
    /// `None` if the integral is too large to evaluate. For `complete` it is the difference from
    /// a run with finer steps, and `None` also if no wave arrives in time.
    pub misfit: Option<f64>,
    /// Whether the traces are the trapped modes of layers, and so only a part of their motion.
    pub is_sum_of_modes: bool,
    /// The greatest relative L2 difference of such a sum from the complete wavefield, on probe
    /// traces that include the nearest. It is measured under `auto`, where that is cheap.
    pub omitted: Option<f64>,
    /// The traces rendered: one for each component of each receiver.
    pub traces: usize,
    /// The samples in each.
    pub samples: usize,
    /// The time taken, writing included.
    pub seconds: f64,
    /// Anything that makes the result other than a user might expect.
    pub warnings: Vec<String>,
    /// The files written.
    pub files: Vec<PathBuf>,
}

impl Renderer {
    /// A renderer on this back end.
    pub fn new(backend: Backend) -> Self {
        Self { backend, ..Self::default() }
    }

    /// Uses the GPU adapter whose name contains `name`, as [`devices`](crate::devices) lists them.
    pub fn adapter(self, name: impl Into<String>) -> Self {
        Self { adapter: Some(name.into()), ..self }
    }

    /// Renders only run `index`, counted from 0, of `count` nearly equal runs of receivers.
    /// On one back end, the runs together equal the whole bit for bit.
    pub fn shard(self, index: usize, count: usize) -> Self {
        Self { shard: Some((index, count)), ..self }
    }

    /// Reports the traces done after each tile, and stops if it is cancelled.
    pub fn progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// Computes the section into memory. The gather has the report's warnings too.
    ///
    /// # Errors
    /// If there is no such shard or adapter, the method cannot serve the scene, the work is beyond
    /// a limit, or the section does not fit in memory; if [`Backend::Gpu`] finds no GPU or loses
    /// it; or if the work is cancelled.
    pub fn render(&self, scene: &Scene) -> Result<(Gather, Report)> {
        let receivers = self.receivers(scene)?;
        let job = Job::new(scene, &self.progress)?;
        let section = job.section(receivers.clone());
        let size = (section.count(), scene.geometry.samples);
        let (mut gather, report) =
            Gather::collect(section, |emit| self.stream(&job, receivers, size, emit))?;
        gather.history.warnings.clone_from(&report.warnings);
        Ok((gather, report))
    }

    /// Streams the section into files, in memory that does not depend on its size.
    ///
    /// Each extension picks a format, as for [`Gather::write`], and pictures follow the scene's
    /// `[image]`. The files appear only when all of them are whole. If all are pictures, a large
    /// section is computed only as finely as their pixels need.
    ///
    /// ```
    /// use wavetrain::{Renderer, Scene};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// let paths = ["menke.png", "menke.sgy"].map(|name| folder.path().join(name));
    /// let report = Renderer::default().write(&Scene::load("menke")?, &paths)?;
    /// assert_eq!(report.files.len(), 2);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::render`], memory apart; and if a path has an unknown extension, is one of
    /// the scene's own files or cannot be written, or a format cannot hold the traces.
    pub fn write(&self, scene: &Scene, paths: &[impl AsRef<Path>]) -> Result<Report> {
        self.write_to(scene, &output::owned(paths))
    }

    fn write_to(&self, scene: &Scene, paths: &[PathBuf]) -> Result<Report> {
        output::check(paths, SECTIONS, &scene.inputs)?;
        let mut receivers = self.receivers(scene)?;
        let is_drawn = !paths.is_empty() && paths.iter().all(|path| figures::is_picture(path));
        let outline = if is_drawn { scene.outline(receivers.len()) } else { Cow::Borrowed(scene) };
        let mut job = Job::new(&outline, &self.progress)?;
        job.narrow_to(scene)?;
        let section = job.section(receivers.clone());

        let sketched;
        let mut outputs;
        if is_drawn {
            let mut pictures = Pictures::create(&section, paths, scene.style)?;
            if let Some(sketch) = job.sketch(&pictures.figure, receivers.clone(), &self.progress)? {
                sketched = Scene { geometry: sketch.geometry.clone(), ..scene.clone() };
                job.narrow_to(&sketched)?;
                receivers = 0..sketch.geometry.traces();
                pictures.figure.sketch = Some(sketch);
            }
            outputs = Outputs::create(&section, &[])?;
            outputs.add(pictures);
        } else {
            outputs = figures::open(&section, paths, scene.style)?;
        }

        let size = (section.count(), scene.geometry.samples);
        let mut report = self.stream(&job, receivers, size, &mut |tile| outputs.write(&tile))?;
        let written = outputs.finish()?;
        report.warnings.extend(written.warnings);
        Ok(Report { files: written.files, seconds: job.seconds(), ..report })
    }

    fn receivers(&self, scene: &Scene) -> Result<Range<usize>> {
        let total = scene.geometry.traces();
        let (index, count) = self.shard.unwrap_or((0, 1));
        if index >= count || count > total {
            let units = if scene.traces_per_receiver() > 1 { "receivers" } else { "traces" };
            refuse!(
                "there is no shard {index}/{count}: \
                 I runs from 0 to N − 1, and N is at most the {total} {units}"
            );
        }
        Ok(index * total / count..(index + 1) * total / count)
    }

    /// Emits tiles whose traces are counted from the first of `receivers`. The progress and the
    /// report tell of a section of `count` traces and `samples`, for which a sketch may stand.
    fn stream(
        &self,
        job: &Job<'_>,
        receivers: Range<usize>,
        (count, samples): (usize, usize),
        emit: &mut Emit<'_>,
    ) -> Result<Report> {
        let components = job.scene.traces_per_receiver();
        let traces = receivers.start * components..receivers.end * components;

        let mut pass_on = |mut tile: Tile<'_>| {
            let done = tile.traces.end - traces.start;
            tile.traces = tile.traces.start - traces.start..done;
            emit(tile)?;
            self.progress.report((done as u64 * count as u64 / traces.len() as u64) as usize, count)
        };
        let report = self.lend(job, |synthesizer| synthesizer.stream(receivers, &mut pass_on))?;
        Ok(Report { traces: count, samples, ..report })
    }

    /// Makes the job ready on this back end, and lets `work` take any traces from it.
    pub(crate) fn lend(
        &self,
        job: &Job<'_>,
        work: impl FnOnce(&mut Mixer<'_>) -> Result<()>,
    ) -> Result<Report> {
        // The whole section's cost decides, so that every shard takes the same back end.
        let geometry = &job.scene.geometry;
        let components = job.scene.traces_per_receiver();
        let is_heavy = job.cost().is_worth_a_card(geometry.cells() * components as f64);
        let (device, unopened) = Device::for_job(self.backend, self.adapter.as_deref(), is_heavy)?;
        let mut synthesizer = job.synthesizer(&device)?;
        work(&mut synthesizer)?;

        let backend = synthesizer.device().backend();
        let (misfit, inaccuracy) = job.misfit(backend);
        let failure = unopened.or(synthesizer.warning());
        Ok(Report {
            backend,
            device: synthesizer.device().name(),
            method: job.method_name(),
            misfit,
            is_sum_of_modes: job.is_partial(),
            omitted: job.omitted,
            traces: geometry.traces() * components,
            samples: geometry.samples,
            seconds: job.seconds(),
            warnings: [&job.warnings, inaccuracy.as_slice(), failure.as_slice()].concat(),
            files: Vec::new(),
        })
    }
}

impl Scene {
    /// Computes the section into memory on the best back end. [`Gather::warnings`] has the
    /// warnings; [`Renderer`] gives the choice of back end, and a report.
    ///
    /// # Errors
    /// As for [`Renderer::render`].
    pub fn render(&self) -> Result<Gather> {
        let (gather, _) = Renderer::default().render(self)?;
        Ok(gather)
    }
}
