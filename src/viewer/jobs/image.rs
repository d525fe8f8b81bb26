//! The job that makes the dispersion image of what is in view.

use super::roots::Spot;
use super::worker::Desk;
use crate::analysis::masw::image::DispersionImage;
use crate::analysis::masw::masw;
use crate::analysis::masw::options::MaswOptions;
use crate::base::backend::Backend;
use crate::base::error::{Result, refuse};
use crate::base::numeric::{extent, linspace};
use crate::base::progress::Progress;
use crate::data::gather::Gather;
use crate::data::section::{Section, Traces};
use crate::data::source::Source;
use crate::scene::Scene;
use crate::synth::wavefield::Wavefield;
use crate::viewer::prepared::difference::Difference;
use crate::viewer::prepared::table::Table;
use crate::viewer::prepared::{Field, Prepared};
use crate::viewer::view::{Span, View};
use std::f64::consts::TAU;
use std::sync::Arc;

/// The receivers that stand for a scene.
const RECEIVERS: usize = 160;
/// The most samples of each, so that an image can keep up with the view.
const MOST_SAMPLES: usize = 20_000;

/// A scene's axes span its waves wherever their spectrum exceeds this fraction of the greatest.
const STRONG: f64 = 0.02;
/// The greatest is sought only where U/c exceeds this. A mode's spectrum goes as 1/U, so at a fold,
/// where U = 0, one point would outweigh all the rest.
const LEAST_GROUP_OVER_PHASE: f64 = 0.1;
const FREQUENCY_STEPS: usize = 240;
const VELOCITY_STEPS: usize = 320;
/// The frequencies start no lower than this fraction of the highest, since 0 Hz has no image.
const LOWEST_FREQUENCY: f64 = 0.005;
/// The velocities leave this room below the slowest wave, and above the fastest.
const ROOM_BELOW: f64 = 0.7;
const ROOM_ABOVE: f64 = 1.15;
/// Waves over this multiple of the slowest are left out: near a cut-off, c may have no bound.
const MOST_VELOCITY_SPAN: f64 = 6.0;
/// The same for the complete wavefield, in which a pavement's waves are ten times the soil's speed.
const MOST_COMPLETE_SPAN: f64 = 12.0;

/// What an image is made of: the record if there is one, and else the scene.
#[derive(Clone)]
pub struct ImageRequest {
    pub prepared: Arc<Prepared>,
    pub record: Option<Arc<Gather>>,
    pub view: View,
}

impl ImageRequest {
    /// Whether one image serves both. A record's is kept while the scene is edited.
    pub fn is_like(&self, other: &Self) -> bool {
        let is_same_scene = Arc::ptr_eq(&self.prepared, &other.prepared);
        self.view == other.view && (self.record.is_some() || is_same_scene)
    }
}

pub fn serve(request: ImageRequest, desk: &Desk<ImageRequest, Result<DispersionImage>>) {
    let ImageRequest { prepared, record, view } = request;
    desk.post(match record {
        Some(record) => of_record(&record, view, prepared.reduction_slowness()),
        None => of_scene(&prepared, view),
    });
}

fn of_record(record: &Gather, view: View, reduction_slowness: f64) -> Result<DispersionImage> {
    let window = Some(window_of(view, reduction_slowness));
    let options = MaswOptions { backend: Backend::Cpu, window, ..MaswOptions::default() };
    masw(&[shot_in_view(record, view.distance)], &options)
}

/// The true times in view, from the trigger on. A reduced view ends later on each trace than on the
/// last, so it has no one end.
pub fn window_of(view: View, reduction_slowness: f64) -> (f64, f64) {
    (view.time.from.max(0.0), if reduction_slowness == 0.0 { view.time.to } else { f64::INFINITY })
}

/// Traces with no offset are kept, so that `masw` can say what is missing.
pub fn shot_in_view(record: &Gather, distances: Span) -> Gather {
    let mut headers = Vec::new();
    let mut samples = Vec::new();
    for (header, trace) in record.section.headers().zip(record.traces()) {
        if header.offset.is_none_or(|offset| distances.contains(offset)) {
            headers.push(header);
            samples.extend_from_slice(trace.samples);
        }
    }
    Gather::from_parts(record.section.with_headers(headers), samples)
}

pub fn of_scene(prepared: &Prepared, view: View) -> Result<DispersionImage> {
    let samples = match prepared.unaliased_samples(view) {
        Some(samples) if samples <= MOST_SAMPLES => samples,
        _ => refuse!("zoom in on fewer cycles for an image"),
    };
    let geometry = prepared.geometry(view, &view.rows(RECEIVERS), samples);
    let values = prepared.evaluate(&geometry, &Progress::default())?.shown;

    let traces = Traces::grid(geometry, 0..RECEIVERS, &[]);
    let shot = Gather::from_parts(Section { traces, ..prepared.scene.section() }, values);
    let ranges = match &prepared.field {
        Field::Sum(sum) => Ranges::of_waves(&sum.wavefield),
        Field::Complete(table) | Field::Difference(Difference { table, .. }) => {
            Ranges::of_layers(&prepared.scene, table)
        }
    };
    masw(&[shot], &ranges.options())
}

/// The least and the greatest of what an image should show.
struct Ranges {
    /// Hz.
    frequencies: (f64, f64),
    /// m/s.
    velocities: (f64, f64),
}

impl Ranges {
    fn of_waves(wavefield: &Wavefield) -> Self {
        let strong = strong_spots(wavefield);
        let (slowest, fastest) = extent(strong.iter().map(|spot| spot.phase_velocity));
        Self {
            frequencies: extent(strong.iter().map(|spot| spot.frequency)),
            velocities: (slowest, fastest.min(MOST_VELOCITY_SPAN * slowest)),
        }
    }

    /// There may be no modes to go by: the source's strong frequencies, up to the greatest vs.
    fn of_layers(scene: &Scene, table: &Table) -> Self {
        let Source { wavelet, band, .. } = &scene.source;
        let least = STRONG * wavelet.peak(*band);
        let mut omegas = wavelet.scan_frequencies(*band);
        omegas.retain(|&omega| wavelet.amplitude(omega) > least);
        let (lowest, highest) = extent(omegas);

        // Surface waves are slowest at the highest frequency, and bending waves at the lowest.
        let speed = |omega: f64| omega / table.greatest_wavenumber(omega);
        let slowest = speed(highest).min(speed(lowest.max(LOWEST_FREQUENCY * highest)));
        let layers = scene.medium.layers().into_iter().flat_map(|layers| layers.model.layers());
        let fastest = layers.map(|layer| layer.vs).fold(slowest, f64::max);
        Self {
            frequencies: (lowest / TAU, highest / TAU),
            velocities: (slowest, fastest.min(MOST_COMPLETE_SPAN * slowest)),
        }
    }

    /// Axes round them, and a window that takes every sample.
    fn options(&self) -> MaswOptions {
        let Self { frequencies: (lowest, highest), velocities: (slowest, fastest) } = *self;
        let lowest = lowest.max(LOWEST_FREQUENCY * highest);
        let velocities = linspace(ROOM_BELOW * slowest, ROOM_ABOVE * fastest, VELOCITY_STEPS);
        MaswOptions {
            backend: Backend::Cpu,
            window: Some((f64::NEG_INFINITY, f64::INFINITY)),
            frequencies: Some(linspace(lowest, highest, FREQUENCY_STEPS).collect()),
            velocities: Some(velocities.collect()),
            ..MaswOptions::default()
        }
    }
}

/// Points across each wave, wherever it is [`STRONG`].
fn strong_spots(wavefield: &Wavefield) -> Vec<Spot> {
    let mut scan = Vec::new();
    let mut greatest: f64 = 0.0;
    for wave in &wavefield.waves {
        for omega in wave.scan_frequencies() {
            let spot = Spot::on(wave, omega);
            let size = wave.spectrum(omega).norm();
            if spot.group_velocity > LEAST_GROUP_OVER_PHASE * spot.phase_velocity {
                greatest = greatest.max(size);
            }
            scan.push((spot, size));
        }
    }
    scan.into_iter().filter(|&(_, size)| size > STRONG * greatest).map(|(spot, _)| spot).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::motion::Component;
    use crate::viewer::prepared::Showing;

    #[test]
    fn a_mode_with_a_fold_leaves_the_axes_round_the_other_waves() {
        let scene = Scene::built_in("hammer").unwrap();
        let view = View::of(&scene.section());
        let prepared = Prepared::new(scene, Showing::Section, view, &Progress::default());
        let image = of_scene(&prepared.unwrap(), view).unwrap();

        let (lowest, highest) = extent(image.frequencies.iter().copied());
        assert!(lowest < 15.0 && highest > 50.0, "{lowest} to {highest} Hz");
    }

    #[test]
    fn the_traces_in_view_keep_the_component_of_their_section() {
        let mut record = Gather::new(0.01, &[1.0, 2.0, 3.0], vec![1.0, 2.0, 3.0]).unwrap();
        record.section.component = Some(Component::T);

        let within = shot_in_view(&record, Span { from: 1.5, to: 3.5 });
        assert_eq!(within.samples(), [2.0, 3.0]);
        assert_eq!(within.trace(0).component, Some(Component::T));
    }
}
