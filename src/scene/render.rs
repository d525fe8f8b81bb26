//! From a scene to a gather or to files.

use super::Scene;
use crate::base::backend::{Backend, Device};
use crate::base::error::{Result, refuse};
use crate::data::gather::Gather;
use crate::data::section::{Section, Traces};
use crate::data::tile::Emit;
use crate::figure::section::SectionFigure;
use crate::formats::output::{self, FIGURES, GATHERS, Outputs};
use crate::synth::Synthesizer;
use crate::synth::asymptotic::pieces::is_dispersive;
use crate::synth::plan::{Method, Plan};
use crate::synth::wavefield::Wavefield;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Instant;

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
    backend: Backend,
    adapter: Option<String>,
    shard: Option<(usize, usize)>,
}

/// How a render went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The back end that finished the work; never [`Backend::Auto`].
    pub backend: Backend,
    /// The adapter, or the instruction set and the threads.
    pub device: String,
    /// The method that ran: `brune`, `airy`, `exact`, or `airy+exact` if `auto` used both.
    pub method: String,
    /// The greatest relative L2 difference from the exact integral on the probe traces.
    /// `None` if the integral is too large to evaluate.
    pub misfit: Option<f64>,
    /// The traces rendered.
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

/// A scene with its branches and its plan: all the work that comes before the cells.
pub(crate) struct Job<'a> {
    pub scene: &'a Scene,
    pub wavefield: Wavefield,
    pub plan: Plan,
    pub warnings: Vec<String>,
    started: Instant,
}

impl<'a> Job<'a> {
    pub fn new(scene: &'a Scene) -> Result<Self> {
        let started = Instant::now();
        let (wavefield, silence) = scene.wavefield(&scene.geometry)?;
        let (method, substituted) = scene.usable_method(&wavefield);
        let plan = Plan::new(&wavefield, &scene.geometry, method, scene.tolerance)
            .map_err(|error| scene.locate("method", error))?;
        let found =
            [silence, substituted, wavefield.missed_window(&scene.geometry)].into_iter().flatten();
        let warnings = scene.warnings.iter().chain(&plan.warnings).cloned().chain(found).collect();
        Ok(Self { scene, wavefield, plan, warnings, started })
    }

    pub fn synthesizer(&self, device: Device) -> Result<Synthesizer<'_>> {
        Synthesizer::new(device, &self.wavefield, &self.scene.geometry, &self.plan)
    }

    pub fn section(&self, traces: Range<usize>) -> Section {
        let (scene, method, mut section) =
            (self.scene, self.plan.method_name(), self.scene.section());
        section.traces = Traces::Grid(scene.geometry.clone(), traces);
        section.notes.extend([("method", method.clone()), ("source", scene.source.describe())]);
        if let Some(survey) = scene.medium.layers().map(|layers| layers.survey) {
            section.title += &format!(", {} {}", survey.component.letter(), survey.quantity.name());
            section.notes.extend([
                ("positive", survey.component.sense().into()),
                (
                    "time_function",
                    "the wavelet is the history of the force or moment itself, not of its rate"
                        .into(),
                ),
                ("azimuth_deg", survey.azimuth.to_string()),
            ]);
        }
        section.title += &format!(" ({method})");
        section
    }
}

impl Renderer {
    /// A renderer on this back end.
    pub fn new(backend: Backend) -> Self {
        Self { backend, ..Self::default() }
    }

    /// Uses the GPU adapter whose name contains `name`, as `wavetrain devices` lists them.
    pub fn adapter(self, name: impl Into<String>) -> Self {
        Self { adapter: Some(name.into()), ..self }
    }

    /// Renders only run `index`, counted from 0, of `count` nearly equal runs of traces.
    /// On one back end, the runs together equal the whole bit for bit.
    pub fn shard(self, index: usize, count: usize) -> Self {
        Self { shard: Some((index, count)), ..self }
    }

    /// Computes the section into memory.
    pub fn render(&self, scene: &Scene) -> Result<(Gather, Report)> {
        let (traces, job) = (self.traces(scene)?, Job::new(scene)?);
        Gather::collect(job.section(traces.clone()), |emit| self.stream(&job, traces, emit))
    }

    /// Streams the section into files, in memory that does not depend on its size.
    ///
    /// Each extension picks a format. The files appear only when all of them are whole.
    pub fn write(&self, scene: &Scene, paths: &[impl AsRef<Path>]) -> Result<Report> {
        let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().into()).collect();
        self.write_with_progress(scene, &paths, &mut |_, _| ())
    }

    /// `progress` is told the traces done and the traces in all.
    pub(crate) fn write_with_progress(
        &self,
        scene: &Scene,
        paths: &[PathBuf],
        progress: &mut (dyn FnMut(usize, usize) + Send),
    ) -> Result<Report> {
        output::check(paths, &[FIGURES, GATHERS], &scene.inputs)?;
        let (traces, job) = (self.traces(scene)?, Job::new(scene)?);
        let section = job.section(traces.clone());
        let mut outputs =
            Outputs::create(&section, paths, || Ok(SectionFigure::new(&section, scene.style)))?;
        let mut report = self.stream(&job, traces, &mut |tile| {
            outputs.write(&tile)?;
            progress(tile.traces.end, section.count());
            Ok(())
        })?;
        report.warnings.extend(outputs.caveats());
        Ok(Report {
            files: outputs.finish()?,
            seconds: job.started.elapsed().as_secs_f64(),
            ..report
        })
    }

    fn traces(&self, scene: &Scene) -> Result<Range<usize>> {
        let (total, (index, count)) = (scene.geometry.traces(), self.shard.unwrap_or((0, 1)));
        if index >= count || count > total {
            refuse!(
                "there is no shard {index}/{count}: I runs from 0 to N − 1, and N is at most the {total} traces"
            );
        }
        Ok(index * total / count..(index + 1) * total / count)
    }

    /// Emits tiles whose traces are counted from the first of `traces`.
    fn stream(&self, job: &Job<'_>, traces: Range<usize>, emit: &mut Emit<'_>) -> Result<Report> {
        // The whole section's size decides, so that every shard takes the same back end.
        let geometry = &job.scene.geometry;
        let mut synthesizer = job.synthesizer(Device::open(
            self.backend,
            self.adapter.as_deref(),
            geometry.cells(),
        )?)?;
        synthesizer.stream(traces.clone(), &mut |mut tile| {
            tile.traces = tile.traces.start - traces.start..tile.traces.end - traces.start;
            emit(tile)
        })?;
        Ok(Report {
            backend: synthesizer.device.backend(),
            device: synthesizer.device.name(),
            method: job.plan.method_name(),
            misfit: job.plan.misfit,
            traces: traces.len(),
            samples: geometry.samples,
            seconds: job.started.elapsed().as_secs_f64(),
            warnings: [&job.warnings, synthesizer.warning.as_slice()].concat(),
            files: Vec::new(),
        })
    }
}

impl Scene {
    /// The scene's method, or with a warning `Exact`, if the medium is by its nature free of
    /// dispersion. A prescribed curve without any is a mistake, which the tables refuse.
    pub(crate) fn usable_method(&self, wavefield: &Wavefield) -> (Method, Option<String>) {
        if self.method.asymptotic().is_none()
            || self.medium.prescribed().is_some()
            || is_dispersive(wavefield)
        {
            return (self.method, None);
        }
        (
            Method::Exact,
            Some(format!(
                "these waves have no dispersion, so {} does not apply, and exact was used",
                self.method.name()
            )),
        )
    }

    /// Computes the section into memory on the best back end. [`Renderer`] gives the choice, and
    /// the report with its warnings.
    pub fn render(&self) -> Result<Gather> {
        Ok(Renderer::default().render(self)?.0)
    }
}
