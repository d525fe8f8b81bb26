//! Computes each trace's synthetic as the record streams by, and compares the two.

use super::advice::{Evidence, Guess};
use super::synthetic::{Synthetic, Target, Terms};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::base::setting::Setting;
use crate::data::fit::{Fit, Likeness};
use crate::data::header::Header;
use crate::data::motion::Component;
use crate::data::section::Section;
use crate::data::tile::{Emit, TILE_CELLS};
use crate::scene::Scene;
use crate::scene::job::Job;
use crate::scene::render::Renderer;
use crate::signal::compare::likeness;
use crate::signal::filter::{band_pass, band_pass_endless};
use crate::signal::waveform::Waveform;
use crate::synth::mixer::Mixer;
use rayon::prelude::*;
use realfft::RealFftPlanner;

/// So many traces are also tried against the guesses at what else the record might be.
const GUESSED_TRACES: usize = 36;

/// What to lay over a record, and how to compare the two.
pub struct Overlay<'a> {
    pub scene: &'a Scene,
    pub renderer: &'a Renderer,
    /// Hz.
    pub band: Option<(f64, f64)>,
    /// Reduced times, s.
    pub window: Option<(f64, f64)>,
    /// s.
    pub max_shift: f64,
    /// Whether the traces are those of stations round the source.
    pub is_of_stations: bool,
}

/// One trace and its synthetic, filtered and cut to the window. Their times are reduced.
pub struct Pair {
    /// With its gain.
    pub record: Waveform,
    /// Moved by the fit's shift.
    pub synthetic: Waveform,
    pub fit: Fit,
    guesses: Vec<Option<Likeness>>,
}

pub struct Findings {
    /// One for each trace that has a synthetic.
    pub fits: Vec<Fit>,
    pub warnings: Vec<String>,
    /// Whether the record's amplitudes are in other units than the synthetic's.
    pub are_units_other: bool,
}

/// Takes each of the record's traces in turn, with its pair if it has one.
pub type Take<'a> = dyn FnMut(&Header, Option<Pair>) + Send + 'a;

struct Comparer<'a> {
    section: &'a Section,
    synthetic: &'a Synthetic,
    terms: Terms,
    guesses: Vec<Guess>,
}

impl Overlay<'_> {
    /// `stream` emits the samples of the section, which has been located.
    ///
    /// # Errors
    /// If the shift is out of range, if `stream` fails, and as for [`Renderer::render`].
    pub fn measure(
        &self,
        section: &Section,
        stream: impl FnOnce(&mut Emit<'_>) -> Result<()>,
        take: &mut Take<'_>,
    ) -> Result<Findings> {
        let terms = self.terms(section)?;
        let mut warnings = Vec::new();
        let synthetic = Synthetic::new(self.scene, section, terms, &mut warnings)?;
        let mut evidence = Evidence::new(&synthetic.scene, section, terms);
        let comparer =
            Comparer { section, synthetic: &synthetic, terms, guesses: evidence.guesses() };

        let progress = &self.renderer.progress;
        let job = Job::new(&synthetic.scene, progress)?;
        let receiver_cells =
            synthetic.scene.traces_per_receiver() * synthetic.scene.geometry.samples;
        let mut fits = Vec::new();
        let report = self.renderer.lend(&job, |mixer| {
            stream(&mut |tile| {
                let traces: Vec<_> = tile.split(section).collect();
                for run in traces.chunks((TILE_CELLS / receiver_cells).max(1)) {
                    let pairs = comparer.pairs(run, mixer, progress)?;
                    for ((_, header, raw), pair) in run.iter().zip(pairs) {
                        if let Some(pair) = &pair {
                            evidence.add(header, raw, &pair.guesses);
                            fits.push(pair.fit.clone());
                        }
                        take(header, pair);
                    }
                    progress.report(run[0].0 + run.len(), section.count())?;
                }
                Ok(())
            })
        })?;

        warnings.extend_from_slice(&report.warnings);
        let are_units_other = evidence.advise(&fits, &report, &mut warnings);
        Ok(Findings { fits, warnings, are_units_other })
    }

    fn terms(&self, section: &Section) -> Result<Terms> {
        let &Self { band, window, max_shift, is_of_stations, .. } = self;
        let times = window.unwrap_or_else(|| section.reduced_times());
        let (from, to) = times;
        if !(max_shift == 0.0 || (0.0..=to - from).contains(&max_shift)) {
            refuse!(
                "{} must be from 0 to the {} s that are compared",
                Setting::MaxShift,
                brief(to - from)
            );
        }
        Ok(Terms { times, band, max_shift, is_of_stations })
    }
}

impl Comparer<'_> {
    /// For each of a run of traces, which come with their indices.
    fn pairs(
        &self,
        run: &[(usize, Header, &[f32])],
        mixer: &mut Mixer<'_>,
        progress: &Progress,
    ) -> Result<Vec<Option<Pair>>> {
        let Synthetic { scene, targets } = self.synthetic;
        let mut receivers = run.iter().filter_map(|&(trace, ..)| Some(targets[trace]?.receiver));
        let Some(first) = receivers.next() else { return Ok(run.iter().map(|_| None).collect()) };
        let last = receivers.next_back().unwrap_or(first);

        let cells = mixer.cells(first..last + 1, progress)?;
        let receiver_cells = scene.traces_per_receiver() * scene.geometry.samples;
        let pair = |planner: &mut _, (trace, header, raw): &(usize, Header, &[f32])| {
            let target = targets[*trace]?;
            let cells = &cells[(target.receiver - first) * receiver_cells..][..receiver_cells];
            let waveforms =
                [self.record(planner, header, raw), self.synthetic(planner, target, cells)];
            Some(self.pair(*trace, header, target, waveforms))
        };
        Ok(run.par_iter().map_init(RealFftPlanner::new, pair).collect())
    }

    /// Filtered whole, and then cut.
    fn record(&self, planner: &mut RealFftPlanner<f64>, header: &Header, raw: &[f32]) -> Waveform {
        let start = self.section.reduced_start(header);
        let mut record = Waveform::new(start, header.dt, raw).scaled(header.gain());
        if let Some(band) = self.terms.band {
            band_pass(planner, &mut record.samples, record.dt, band);
        }
        record.within(self.terms.times)
    }

    /// `cells` are the traces of the target's receiver.
    fn synthetic(
        &self,
        planner: &mut RealFftPlanner<f64>,
        target: Target,
        cells: &[f32],
    ) -> Waveform {
        let geometry = &self.synthetic.scene.geometry;
        let mut samples = vec![0.0; geometry.samples];
        for (trace, weight) in cells.chunks(geometry.samples).zip(target.weights) {
            for (sum, &value) in samples.iter_mut().zip(trace) {
                *sum += weight * f64::from(value);
            }
        }
        if let Some(band) = self.terms.band {
            band_pass_endless(planner, &mut samples, geometry.dt, band);
        }
        Waveform { start: geometry.start, dt: geometry.dt, samples }
    }

    fn pair(
        &self,
        trace: usize,
        header: &Header,
        target: Target,
        [record, mut synthetic]: [Waveform; 2],
    ) -> Pair {
        let compare = |synthetic: &Waveform| likeness(&record, synthetic, self.terms.max_shift);
        let found = compare(&synthetic);
        let guesses = self.guesses.iter().filter(|_| trace < GUESSED_TRACES);
        let guesses = guesses.map(|guess| compare(&guess.apply(&synthetic))).collect();

        let scene = &self.synthetic.scene;
        let own_azimuth = scene.courses.get(target.receiver).map(|course| course.azimuth);
        let fit = Fit {
            id: header.id(),
            shot: header.shot,
            component: self.section.component_of(header).and_then(Component::from_letter),
            distance: scene.geometry.distances.get(target.receiver),
            azimuth: own_azimuth.or(scene.medium.layers().map(|layers| layers.survey.azimuth)),
            correlation: found.map(|found| found.correlation),
            shift: found.map_or(0.0, |found| found.shift),
            amplitude_ratio: found.map(|found| found.ratio),
        };

        // A sample beyond each end lets the line reach the frame.
        synthetic.start += fit.shift;
        let (from, to) = self.terms.times;
        let synthetic = synthetic.within((from - synthetic.dt, to + synthetic.dt));
        Pair { record, synthetic, fit, guesses }
    }
}
