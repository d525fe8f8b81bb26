//! One shot's live traces, in the window and in order of offset.

use super::options::{MaswOptions, Transform};
use super::sorting::Part;
use super::spectra::{self, Series};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::data::gather::Trace;
use crate::data::section::Section;
use num_complex::Complex64;
use std::ops::Range;

/// With fewer, noise and side lobes cannot be told from a ridge.
const LEAST_TRACES: usize = 6;
/// Within what one loop of a shader may run.
const MOST_TRACES: usize = 20_000;
/// A trace with fewer samples in the window has next to no spectrum.
const LEAST_SAMPLES: usize = 8;
/// A sample this fraction of a step outside the window is in it but for rounding.
const WINDOW_SLACK: f64 = 1e-6;
/// A trace is dead if it varies by no more than this fraction of its mean, the precision of f32.
const DEAD_LEVEL: f64 = 1e-7;
/// Offsets that differ by no more than this fraction are one but for rounding.
const SAME_OFFSET: f64 = 1e-9;
/// The channels that a warning lists, so that it stays a line or two.
const MOST_LISTED: usize = 20;

/// What a record gives to an image.
#[derive(Clone)]
pub struct Shot {
    /// What messages call it.
    pub title: String,
    /// Unsigned and rising, m: both sides of a split spread see waves that move away.
    pub offsets: Vec<f64>,
    pub traces: Vec<Series>,
    /// What each holds before the trigger, relative to its scale.
    pub leads: Vec<Option<Series>>,
    /// Whether each trace's offset is negative.
    is_behind: Vec<bool>,
    /// Each trace's place in the record's shot, from 1.
    pub channels: Vec<usize>,
    /// Those of them that were turned over.
    pub reversed: Vec<usize>,
}

/// A live trace.
struct LiveTrace {
    /// Its place in the shot, from 0.
    index: usize,
    /// Unsigned, m.
    offset: f64,
    is_behind: bool,
    series: Series,
    lead: Option<Series>,
}

impl Shot {
    /// Takes the live traces, or for SASW two of them, and warns of the dead ones.
    ///
    /// # Errors
    /// If the shot lacks offsets, misses the window, or has too few live traces or too many.
    pub fn new(part: &Part<'_>, options: &MaswOptions, warnings: &mut Vec<String>) -> Result<Self> {
        if let Some(fault) = part.section.offset_fault() {
            refuse!("{fault}");
        }
        warnings.extend(repeats(&part.section));
        let mut channels = live_channels(part, options.window, warnings)?;
        channels.sort_by(|a, b| a.offset.total_cmp(&b.offset));
        if options.transform == Transform::Sasw
            && let Some((first, second)) = options.pair.or(default_pair(&channels))
        {
            channels.retain(|channel| channel.index == first || channel.index == second);
        }
        check_count(&part.section.title, &channels, options.transform)?;

        Ok(Self {
            title: part.section.title.clone(),
            offsets: channels.iter().map(|channel| channel.offset).collect(),
            is_behind: channels.iter().map(|channel| channel.is_behind).collect(),
            channels: channels.iter().map(|channel| channel.index + 1).collect(),
            leads: channels.iter().map(|channel| channel.lead.clone()).collect(),
            traces: channels.into_iter().map(|channel| channel.series).collect(),
            reversed: Vec::new(),
        })
    }

    /// Only the traces at these places, which must rise.
    pub fn part(&self, places: &[usize]) -> Self {
        Self {
            title: self.title.clone(),
            offsets: places.iter().map(|&place| self.offsets[place]).collect(),
            traces: places.iter().map(|&place| self.traces[place].clone()).collect(),
            leads: places.iter().map(|&place| self.leads[place].clone()).collect(),
            is_behind: places.iter().map(|&place| self.is_behind[place]).collect(),
            channels: places.iter().map(|&place| self.channels[place]).collect(),
            reversed: self.reversed.clone(),
        }
    }

    /// The places of the traces on each side of the source that has any.
    pub fn sides(&self) -> Vec<Vec<usize>> {
        let (behind, ahead) = (0..self.offsets.len()).partition(|&place| self.is_behind[place]);
        [ahead, behind].into_iter().filter(|side: &Vec<usize>| !side.is_empty()).collect()
    }

    pub fn turn_over(&mut self, places: &[usize]) {
        for &place in places {
            for series in [&mut self.traces[place]].into_iter().chain(&mut self.leads[place]) {
                series.samples.iter_mut().for_each(|sample| *sample = -*sample);
            }
        }
    }

    /// From the nearest offset to the farthest, m.
    pub fn span(&self) -> f64 {
        self.offsets[self.offsets.len() - 1] - self.offsets[0]
    }

    /// The span and one spacing, m. It is the longest wavelength that the shot resolves.
    pub fn length(&self) -> f64 {
        self.span() + self.spacing()
    }

    /// The usual gap between offsets, m. The two sides of a split spread interleave, and the wider
    /// gap is what aliases, so it is taken two thirds of the way up.
    pub fn spacing(&self) -> f64 {
        let mut gaps: Vec<f64> =
            self.offsets.array_windows().map(|[near, far]| far - near).collect();
        gaps.retain(|&gap| gap > SAME_OFFSET * self.offsets[0]);
        gaps.sort_by(f64::total_cmp);
        gaps.get(gaps.len() * 2 / 3).copied().unwrap_or(self.span())
    }

    /// That of the most coarsely sampled trace, Hz.
    pub fn nyquist(&self) -> f64 {
        let (_, longest_dt) = extent(self.traces.iter().map(|trace| trace.dt));
        0.5 / longest_dt
    }

    /// That of the longest trace, s.
    pub fn duration(&self) -> f64 {
        let durations = self.traces.iter().map(|trace| trace.dt * trace.samples.len() as f64);
        let (_, longest) = extent(durations);
        longest
    }

    /// The Fourier transforms at any frequencies, for each frequency and then each trace.
    pub fn spectra(&self, frequencies: &[f64]) -> Vec<Vec<Complex64>> {
        spectra::transform(&self.traces, frequencies)
    }

    /// At each frequency, the summed amplitude of the traces, each scaled to a peak of 1.
    pub fn amplitudes(&self, frequencies: &[f64]) -> Vec<f64> {
        let sum = |row: &Vec<Complex64>| {
            row.iter().zip(&self.traces).map(|(value, trace)| value.norm() / trace.scale).sum()
        };
        self.spectra(frequencies).iter().map(sum).collect()
    }
}

/// What to say if most traces share their offset with another, as unnamed components do.
fn repeats(shot: &Section) -> Option<String> {
    let mut offsets: Vec<f64> = shot.headers().filter_map(|header| header.offset).collect();
    offsets.sort_by(f64::total_cmp);
    offsets.dedup();
    (2 * offsets.len() <= shot.count()).then(|| {
        format!(
            "{}: its {} traces are at only {} offsets; if they are of several components or shots, \
             which the headers do not name, choose one with {}",
            shot.title,
            shot.count(),
            offsets.len(),
            Setting::Channels
        )
    })
}

/// The traces that move in the window. One at the source is left out without a warning.
fn live_channels(
    part: &Part<'_>,
    window: Option<(f64, f64)>,
    warnings: &mut Vec<String>,
) -> Result<Vec<LiveTrace>> {
    let name = &part.section.title;
    let (from, to) = window.unwrap_or((0.0, f64::INFINITY));

    let mut live = Vec::new();
    let mut dead = Vec::new();
    let mut meets_window = false;
    for (index, &place) in part.traces.iter().enumerate() {
        let trace = part.record.trace(place);
        let offset = trace.offset.unwrap_or(0.0);
        let inside = samples_between(&trace, from, to);
        meets_window |= inside.len() >= LEAST_SAMPLES;
        if offset == 0.0 {
            continue;
        }
        let polarity = part.section.header(index).gain().signum();
        match live_series(&trace, inside, polarity) {
            Some(series) => {
                let before = samples_between(&trace, f64::NEG_INFINITY, from.min(0.0));
                let lead = live_series(&trace, before, polarity)
                    .map(|own| own.weighted(0, |_| own.scale / series.scale));
                live.push(LiveTrace {
                    index,
                    offset: offset.abs(),
                    is_behind: offset < 0.0,
                    series,
                    lead,
                });
            }
            None => dead.push(index + 1),
        }
    }

    if !meets_window {
        refuse!(
            "{name} has next to no samples in the window from {} s on; \
             check {}, and {} for a record whose trigger is not at 0",
            brief(from),
            Setting::Window,
            Setting::Start
        );
    }
    warnings.extend(listed(name, "dead channels are left out", &dead));
    Ok(live)
}

/// What is done with some channels of a shot, if there are any.
pub fn listed(name: &str, fate: &str, channels: &[usize]) -> Option<String> {
    let shown: Vec<String> = channels.iter().take(MOST_LISTED).map(usize::to_string).collect();
    let more = if channels.len() > MOST_LISTED { ", …" } else { "" };
    (!channels.is_empty()).then(|| format!("{name}: {fate}: {}{more}", shown.join(", ")))
}

/// The samples from one time to another, both included.
fn samples_between(trace: &Trace<'_>, from: f64, to: f64) -> Range<usize> {
    let count = trace.samples.len();
    let place = |time: f64| (time - trace.start) / trace.dt;

    let first = ((place(from) - WINDOW_SLACK).ceil() as usize).min(count);
    let end = ((place(to) + 1.0 + WINDOW_SLACK) as usize).clamp(first, count);
    first..end
}

/// The samples `inside` times ±1, unless they are too few or constant.
fn live_series(trace: &Trace<'_>, inside: Range<usize>, polarity: f64) -> Option<Series> {
    let values = trace.samples[inside.clone()].iter().map(|&value| polarity * f64::from(value));
    let mean = values.clone().sum::<f64>() / inside.len() as f64;
    let scale = values.clone().map(|value| (value - mean).abs()).fold(0.0, f64::max);
    if inside.len() < LEAST_SAMPLES || scale <= DEAD_LEVEL * mean.abs() {
        return None;
    }

    Some(Series {
        start: trace.start + inside.start as f64 * trace.dt,
        dt: trace.dt,
        samples: values.map(|value| ((value - mean) / scale) as f32).collect(),
        scale,
    })
}

/// SASW's usual layout: the nearest channel, and the one nearest to twice its distance.
fn default_pair(channels: &[LiveTrace]) -> Option<(usize, usize)> {
    let (nearest, others) = channels.split_first()?;
    let miss = |channel: &LiveTrace| (channel.offset - 2.0 * nearest.offset).abs();
    let partner = others.iter().min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
    Some((nearest.index, partner.index))
}

/// Refuses too few channels for the transform, or too many.
fn check_count(name: &str, channels: &[LiveTrace], transform: Transform) -> Result<()> {
    let distinct = channels.chunk_by(|a, b| b.offset - a.offset <= SAME_OFFSET * b.offset).count();
    if transform == Transform::Sasw {
        if distinct < 2 {
            refuse!(
                "{name}: SASW needs two live traces at different distances from the source; \
                 check {} and {}",
                Setting::Pair,
                Setting::Offsets
            );
        }
    } else if distinct < LEAST_TRACES {
        refuse!(
            "{name} has too few traces: {distinct} live ones at different offsets, \
             where an image needs {LEAST_TRACES}; check {}, or use {} for two receivers",
            Setting::Offsets,
            Setting::Sasw
        );
    } else if channels.len() > MOST_TRACES {
        refuse!("{name} has over {MOST_TRACES} traces, the limit for one shot");
    }
    Ok(())
}
