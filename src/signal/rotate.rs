//! Turns one station's traces into Z, R and T in a window.

use super::filter;
use super::processing::check_band;
use super::stations::Recording;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::data::channel::Channel;
use crate::data::header::Header;
use realfft::RealFftPlanner;

/// The letters that headers give the first and the second horizontal.
const NORTHERLY: &str = "N1Y";
const EASTERLY: &str = "E2X";
/// Horizontals closer than 30° to one line would double the noise when they are separated.
const LEAST_DETERMINANT: f64 = 0.5;
/// Sample intervals that differ by less than this fraction differ only by float32's rounding.
const DT_TOLERANCE: f64 = 1e-6;
/// Components may be sampled this fraction of a sample apart, as headers round their times.
const LAG_TOLERANCE: f64 = 0.05;
/// A window may begin this many samples before the record, since it is rounded to a sample.
const EARLY_START: f64 = 0.51;
/// It may end this many after the last, as a window of the record's nominal length does.
const LATE_END: f64 = 1.01;

#[derive(Clone, Copy, Debug)]
pub struct Preparation {
    /// Degrees from north toward the source. It overrides the headers'.
    pub back_azimuth: Option<f64>,
    /// Hz.
    pub band: Option<(f64, f64)>,
    /// s.
    pub window: Option<(f64, f64)>,
}

/// One station's motion in the window.
#[derive(Clone, Debug)]
pub struct Rotated {
    /// That of Z, cut to the window.
    pub header: Header,
    /// Z, R and T. T is empty if it was not recorded.
    pub components: [Vec<f64>; 3],
    /// Whether the record held R itself, and not two horizontals.
    pub had_radial: bool,
    /// The letters of the recorded components that are constant in the window.
    pub constant: Vec<char>,
}

impl Rotated {
    /// Each component that there is, with a header that describes it as it now is.
    pub fn traces(&self) -> impl Iterator<Item = (Header, &[f64])> {
        let present = "ZRT".chars().zip(&self.components).filter(|(_, values)| !values.is_empty());
        present.map(|(letter, values)| {
            let mut header = self.header.clone();
            let channel = header.channel_mut();
            channel.forget_gain();
            channel.set_component(letter);
            (header, &values[..])
        })
    }
}

pub fn rotate(recordings: &[Recording<'_>], preparation: &Preparation) -> Result<Rotated> {
    if preparation.back_azimuth.is_some_and(|degrees| !degrees.is_finite()) {
        refuse!("{} must be a finite angle", Setting::BackAzimuth);
    }
    let used = select(recordings, preparation.window)?;
    let mut rotated = windowed(&used, preparation)?;
    if rotated.had_radial {
        return Ok(rotated);
    }

    let in_headers = used.iter().find_map(|(header, _)| header.back_azimuth());
    let Some(back_azimuth) = preparation.back_azimuth.or(in_headers) else {
        refuse!(
            "the headers give no back-azimuth, which turns N and E into R and T; \
             supply it in degrees with {}",
            Setting::BackAzimuth
        );
    };
    // Each sensor records R cos θ + T sin θ, where θ is its angle clockwise from R.
    let from_radial = |azimuth: f64| (azimuth - back_azimuth - 180.0).to_radians().sin_cos();
    let (sin_a, cos_a) = from_radial(azimuth(&used[1].0, 0.0)?);
    let (sin_b, cos_b) = from_radial(azimuth(&used[2].0, 90.0)?);
    let determinant = cos_a * sin_b - sin_a * cos_b;
    if determinant.abs() < LEAST_DETERMINANT {
        refuse!(
            "the headers give the two horizontal components nearly one direction; \
             name them with {}",
            Setting::Components
        );
    }

    let [_, first, second] = &mut rotated.components;
    for (a, b) in first.iter_mut().zip(second) {
        let radial = (*a * sin_b - *b * sin_a) / determinant;
        let transverse = (*b * cos_a - *a * cos_b) / determinant;
        *a = radial;
        *b = transverse;
    }
    Ok(rotated)
}

fn channel(header: &Header) -> Option<&Channel> {
    header.channel.as_deref()
}

fn letter(header: &Header) -> char {
    header.component().unwrap_or('?')
}

/// A horizontal sensor's direction in degrees from north. `usual` is what its letter means.
fn azimuth(header: &Header, usual: f64) -> Result<f64> {
    match channel(header).and_then(|channel| channel.azimuth) {
        Some(azimuth) => Ok(azimuth),
        None if letter(header).is_ascii_digit() => refuse!(
            "the headers do not say which way components 1 and 2 point; \
             if north and east, say so with {}",
            Setting::Components
        ),
        None => Ok(usual),
    }
}

/// Z, R and any T; or else Z and the two horizontals.
fn select<'a, 'b>(
    recordings: &'b [Recording<'a>],
    window: Option<(f64, f64)>,
) -> Result<Vec<&'b Recording<'a>>> {
    let find = |letters: &str| find(recordings, letters, window);
    match (find("Z")?, find("R")?, find(NORTHERLY)?, find(EASTERLY)?) {
        (Some(z), Some(r), ..) => Ok([z, r].into_iter().chain(find("T")?).collect()),
        (Some(z), None, Some(north), Some(east)) => Ok(vec![z, north, east]),
        (z, _, north, east) => {
            let needed = [(z, "Z"), (north, "N"), (east, "E")];
            let missing = needed.iter().filter(|(found, _)| found.is_none());
            let missing: Vec<&str> = missing.map(|&(_, name)| name).collect();
            refuse!(
                "component {} is missing: Z is needed, with R or with both N and E; \
                 {} names the traces of a file that does not",
                missing.join(" and "),
                Setting::Components
            )
        }
    }
}

/// The one recording of a component, by any of its letters. Of the parts between gaps, it is the
/// one that holds the window.
fn find<'a, 'b>(
    recordings: &'b [Recording<'a>],
    letters: &str,
    window: Option<(f64, f64)>,
) -> Result<Option<&'b Recording<'a>>> {
    let mut found: Vec<&Recording<'_>> =
        recordings.iter().filter(|(header, _)| letters.contains(letter(header))).collect();
    let covers = |(header, _): &&Recording<'_>| {
        window.is_some_and(|(from, to)| header.start <= from && to <= header.end())
    };
    if found.iter().any(covers) {
        found.retain(covers);
    }
    if found.len() > 1 {
        refuse!(
            "there are {} traces of component {}, from gaps or from several sensors or events; \
             give one event, and keep {} within one stretch",
            found.len(),
            &letters[..1],
            Setting::Window
        );
    }
    Ok(found.first().copied())
}

/// The components, calibrated, filtered and cut to the window, but not yet rotated.
fn windowed(used: &[&Recording<'_>], preparation: &Preparation) -> Result<Rotated> {
    let headers: Vec<&Header> = used.iter().map(|(header, _)| header).collect();
    check_sampling(&headers)?;
    let common = common_window(&headers, preparation.window)?;
    if let Some(band) = preparation.band {
        check_band(band, 0.5 / common.dt)?;
    }

    let mut components: [Vec<f64>; 3] = Default::default();
    let mut constant = Vec::new();
    let mut planner = RealFftPlanner::new();
    for (component, (header, raw)) in components.iter_mut().zip(used) {
        let skipped = ((common.start - header.start) / common.dt).round() as usize;
        let window = skipped..skipped + common.samples;
        if window.end > raw.len() {
            refuse!("component {} ends before the others do; resample them alike", letter(header));
        }
        if raw[window.clone()].iter().all(|&value| value == raw[skipped]) {
            constant.push(letter(header));
        }
        let gain = header.gain();
        let mut values: Vec<f64> = raw.iter().map(|&value| gain * f64::from(value)).collect();
        if let Some(band) = preparation.band {
            filter::band_pass(&mut planner, &mut values, common.dt, band);
        }
        *component = values[window].to_vec();
    }
    Ok(Rotated { header: common, components, had_radial: letter(headers[1]) == 'R', constant })
}

/// Refuses components whose samples do not fall at the times of the first one's.
fn check_sampling(headers: &[&Header]) -> Result<()> {
    let z = headers[0];
    let differs = |header: &&&Header| {
        let lag = (header.start - z.start) / z.dt;
        (header.dt / z.dt - 1.0).abs() > DT_TOLERANCE || (lag - lag.round()).abs() > LAG_TOLERANCE
    };
    let Some(odd) = headers.iter().find(differs) else { return Ok(()) };
    refuse!(
        "the sampling is unequal: Z has dt = {} s from {} s, but {} has {} s from {} s; \
         resample them alike",
        brief(z.dt),
        z.start,
        letter(odd),
        brief(odd.dt),
        odd.start
    )
}

/// The first header, cut to `window`, or else to the times that all share.
fn common_window(headers: &[&Header], window: Option<(f64, f64)>) -> Result<Header> {
    let dt = headers[0].dt;
    let (_, first) = extent(headers.iter().map(|header| header.start));
    let (last, _) = extent(headers.iter().map(|header| header.end()));
    let (from, to) = window.unwrap_or((first, last));
    if !(first - EARLY_START * dt <= from && from < to && to <= last + LATE_END * dt) {
        let [from, to, first, last] = [from, to, first, last].map(brief);
        refuse!(
            "the window, {from} to {to} s, is outside the record, \
             whose components share {first} to {last} s"
        );
    }
    let start = first + ((from - first) / dt).round().max(0.0) * dt;
    let samples = ((to.min(last) - start) / dt).round() as usize + 1;
    Ok(Header { start, samples, ..headers[0].clone() })
}
