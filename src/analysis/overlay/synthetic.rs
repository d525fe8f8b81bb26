//! The scene of a record's own traces: its receivers, its components and its times.

use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::band::Band;
use crate::data::channel::{HORIZONTAL, HYDROPHONE, UP};
use crate::data::geometry::{Distances, Geometry};
use crate::data::header::Header;
use crate::data::motion::{Component, Direction};
use crate::data::place::{Course, opposite};
use crate::data::section::Section;
use crate::data::source::Source;
use crate::formats::table::listed;
use crate::scene::Scene;
use crate::scene::parse::layout::MOST_SAMPLES;
use crate::signal::filter::{ringing_time, stop_frequency};
use crate::signal::horizontals::{EASTERLY, NORTHERLY, azimuth_of};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// The samples to the shortest period, between which a cubic then gives any other time.
const SAMPLES_PER_PERIOD: f64 = 8.0;
/// A synthetic may pass the Nyquist frequency by rounding error, and no more.
const NYQUIST_SLACK: f64 = 1.0 + 1e-9;
/// A step is rolled off at this multiple of the frequency that the band-pass stops. That leaves it
/// whole, to 0.1%, wherever the filter's gain is over 4%.
const CUTOFF_OVER_STOP: f64 = 2.0;
/// Any other wavelet is cut at this multiple of that. It rings there, where the gain is under 1e-8.
const ABRUPT_CUT: f64 = 2.0;
/// The synthetic goes on past the window while the filter rings, but for at most this many times
/// the time from the source to the window's end. By then the waves in view have passed.
const LONGEST_MARGIN: f64 = 3.0;
/// A weight under this is the cosine of a right angle.
const ROUNDING: f64 = 1e-13;

const DIRECTIONS: [Direction; 3] = [Direction::Z, Direction::R, Direction::T];
const MOTION_LETTERS: &str = "ZRTNE123XY";

/// The weights of Z, R and T in what a sensor records.
type Axis = [f64; 3];

/// The times that are compared, and how.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// Reduced times, s.
    pub times: (f64, f64),
    /// Hz.
    pub band: Option<(f64, f64)>,
    /// s.
    pub max_shift: f64,
    /// Whether the traces are those of stations round the source.
    pub is_of_stations: bool,
}

/// Where one trace's synthetic is among the scene's.
#[derive(Clone, Copy)]
pub struct Target {
    pub receiver: usize,
    /// On each of that receiver's traces, of which there are at most three.
    pub weights: [f64; 3],
}

pub struct Synthetic {
    pub scene: Scene,
    /// One for each of the record's traces, unless it gets no synthetic. Their receivers rise.
    pub targets: Vec<Option<Target>>,
}

impl Synthetic {
    /// For a located section.
    ///
    /// # Errors
    /// If the times hold too many of the source's cycles.
    pub fn new(
        scene: &Scene,
        section: &Section,
        terms: Terms,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let has_courses = scene.medium.layers().is_some()
            && section.headers().all(|header| header.course().is_some());
        let azimuth = scene.medium.layers().map_or(0.0, |layers| layers.survey.azimuth);
        let course_of = |header: &Header| {
            let distance = header.offset.unwrap_or(0.0);
            let back_azimuth = if distance < 0.0 { azimuth } else { opposite(azimuth) };
            let own = header.course().filter(|_| has_courses);
            own.unwrap_or(Course { distance, azimuth, back_azimuth })
        };
        let axes = axes(scene, section, terms, course_of, warnings);
        let is_needed = |&place: &usize| axes.iter().flatten().any(|axis| axis[place] != 0.0);
        let needed: Vec<usize> = (0..DIRECTIONS.len()).filter(is_needed).collect();

        let mut courses: Vec<Course> = Vec::new();
        let mut targets = Vec::new();
        for (header, axis) in section.headers().zip(axes) {
            targets.push(axis.map(|axis| {
                let course = course_of(&header);
                if courses.last() != Some(&course) {
                    courses.push(course);
                }
                let weights =
                    std::array::from_fn(|own| needed.get(own).map_or(0.0, |&at| axis[at]));
                Target { receiver: courses.len() - 1, weights }
            }));
        }

        let source = source_for(scene, section, terms.band);
        let mut own = Scene {
            geometry: geometry(&courses, &source, section, terms)?,
            source,
            stations: Arc::default(),
            courses: if has_courses { courses.into() } else { Arc::default() },
            ..scene.clone()
        };
        let components: Vec<Component> =
            needed.iter().map(|&at| DIRECTIONS[at].component()).collect();
        own.set_components(&components);
        Ok(Self { scene: own, targets })
    }
}

/// What each trace records of the scene's motion, unless it gets no synthetic. Some trace gets one.
///
/// A station's trace always has its own component. So has a shot's, unless the scene names others.
fn axes(
    scene: &Scene,
    section: &Section,
    terms: Terms,
    course_of: impl Fn(&Header) -> Course,
    warnings: &mut Vec<String>,
) -> Vec<Option<Axis>> {
    let letters = || section.headers().map(|header| section.component_of(&header));
    let Some(&first) = scene.components().first() else {
        // A scalar goes with the sensors that record no motion, if there are any.
        let is_still =
            |letter: Option<char>| letter.is_none_or(|own| !MOTION_LETTERS.contains(own));
        let is_choosy = scene.medium.layers().is_some() && letters().any(is_still);
        let axis = |letter| (!is_choosy || is_still(letter)).then_some([1.0, 0.0, 0.0]);
        return letters().map(axis).collect();
    };

    let named: String = scene.components().iter().map(|each| each.letter()).collect();
    let is_free = terms.is_of_stations || !scene.states("receivers.component");
    let own_axis = |header: Header| {
        let letter = section.component_of(&header).unwrap_or(first.letter());
        axis(letter, &header, course_of(&header)).filter(|_| is_free || named.contains(letter))
    };
    let axes: Vec<Option<Axis>> = section.headers().map(own_axis).collect();

    if axes.iter().all(Option::is_none) {
        warnings.push(format!(
            "the synthetic is component {named}, and the record is not; \
             set the scene's receivers.component"
        ));
        let of_first = |header| axis(first.letter(), &Header::default(), course_of(&header));
        return section.headers().map(of_first).collect();
    }
    if terms.is_of_stations {
        let lost = section.headers().zip(&axes).filter(|(_, axis)| axis.is_none());
        let lost: Vec<String> = lost.filter_map(|(header, _)| header.id()).collect();
        warnings.extend((!lost.is_empty()).then(|| {
            format!(
                "these get no synthetic, since their sensors' directions are not known; list them \
                 in receivers.stations, as the FDSN's text for channels: {}",
                listed(&lost)
            )
        }));
    }
    axes
}

/// That of a trace after its gain, if the letter or the header says which way the sensor points.
/// Z, R and T are taken at their word.
fn axis(letter: char, header: &Header, course: Course) -> Option<Axis> {
    if let Some(place) = "ZRT".find(letter) {
        return Some(std::array::from_fn(|own| f64::from(own == place)));
    }
    if letter == HYDROPHONE {
        return None;
    }
    let channel = header.channel.as_deref().cloned().unwrap_or_default();
    if channel.is_inverted() || channel.inclination == Some(UP) {
        return Some([1.0, 0.0, 0.0]);
    }
    let is_level = NORTHERLY.contains(letter) || EASTERLY.contains(letter);
    let inclination = channel.inclination.or(is_level.then_some(HORIZONTAL))?;
    let azimuth = channel.azimuth.or(azimuth_of(letter, || Ok(course.back_azimuth)).ok())?;

    let (level, up) = inclination.to_radians().sin_cos();
    let (across, along) = (azimuth - course.radial()).to_radians().sin_cos();
    let axis = [up, level * along, level * across];
    Some(axis.map(|weight| if weight.abs() < ROUNDING { 0.0 } else { weight }))
}

/// The work goes as the square of the source's highest frequency, so it has few that the filter
/// would stop. A step that follows the scene's sampling follows the record's and the filter.
fn source_for(scene: &Scene, section: &Section, band: Option<(f64, f64)>) -> Source {
    let source = &scene.source;
    let of_band = band.map(|band| TAU * CUTOFF_OVER_STOP * stop_frequency(band));
    if !source.wavelet.is_step() {
        let kept =
            of_band.and_then(|cutoff| source.band.overlap(Band::new(0.0, ABRUPT_CUT * cutoff)));
        let kept = kept.filter(|&kept| source.wavelet.peak(kept) > 0.0);
        return Source { band: kept.unwrap_or(source.band), ..source.clone() };
    }
    let cutoff = match source.follows_sampling() {
        true => Some(of_band.unwrap_or(PI / scene.geometry.dt).min(TAU * section.nyquist())),
        false => of_band,
    };
    cutoff.map_or_else(|| source.clone(), |cutoff| source.rolled_off(cutoff))
}

/// Cells that go far enough beyond the times for any shift, and for the filter to see no ends.
fn geometry(
    courses: &[Course],
    source: &Source,
    section: &Section,
    terms: Terms,
) -> Result<Geometry> {
    let (from, to) = terms.times;
    let wanted_dt = TAU / (SAMPLES_PER_PERIOD * source.band.high);
    let longest = LONGEST_MARGIN * (to - from.min(source.delay)).max(to - from);
    let ringing = terms.band.map_or(0.0, ringing_time).min(longest);
    // A cubic takes two samples on each side.
    let margin = ringing + terms.max_shift + 2.0 * wanted_dt;

    let span = to - from + 2.0 * margin;
    let dt = wanted_dt.max(span / (MOST_SAMPLES - 1) as f64);
    if dt * source.band.high > PI * NYQUIST_SLACK {
        refuse!(
            "the record is too long for a synthetic of this source; show less of it with {}",
            Setting::Window
        );
    }
    Ok(Geometry {
        distances: Distances::Listed(courses.iter().map(|course| course.distance).collect()),
        dt,
        samples: ((span / dt) as usize + 2).min(MOST_SAMPLES),
        start: from - margin,
        reduction_slowness: section.reduction_slowness,
    })
}
