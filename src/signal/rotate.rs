//! Turns one station's traces into Z, R and T in a window.

use super::filter;
use super::horizontals::{EASTERLY, NORTHERLY, azimuth, azimuth_of, back_azimuth};
use super::horizontals::{check_sampling, check_tilt, letter, weights};
use super::processing::check_band;
use super::stations::Recording;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::data::channel::{DOWN, UP};
use crate::data::header::Header;
use realfft::RealFftPlanner;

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

    let headers: Vec<&Header> = used.iter().map(|(header, _)| header).collect();
    let back_azimuth = back_azimuth(preparation.back_azimuth, &headers)?;
    let known = || Ok(back_azimuth);
    let sensors = [azimuth(headers[1], known)?, azimuth(headers[2], known)?];
    let radial = weights(sensors, azimuth_of('R', known)?)?;
    let transverse = weights(sensors, azimuth_of('T', known)?)?;

    let [_, first, second] = &mut rotated.components;
    for (a, b) in first.iter_mut().zip(second) {
        [*a, *b] = [radial, transverse].map(|[of_a, of_b]| of_a * *a + of_b * *b);
    }
    Ok(rotated)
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
    check_tilt(headers[0], &[UP, DOWN])?;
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
