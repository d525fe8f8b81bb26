//! Sorts a record's traces into stations, and turns each station's into Z, R and T in a window.

use super::filter;
use crate::analysis::incidence::particle_motion::ParticleMotion;
use crate::analysis::incidence::peak_spectra::LEAST_SAMPLES;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::data::header::{Channel, Header};

/// One component's header and samples.
pub type Recording<'a> = (Header, &'a [f32]);

#[derive(Clone, Copy, Debug, Default)]
pub struct Preparation {
    /// Degrees from north toward the source. It overrides the headers'.
    pub back_azimuth: Option<f64>,
    /// Hz.
    pub band: Option<(f64, f64)>,
    /// s.
    pub window: Option<(f64, f64)>,
}

/// One station's motion in the window.
pub struct Rotated {
    pub header: Header,
    /// Z, R, and T if it was recorded.
    components: [Vec<f64>; 3],
    pub warning: Option<String>,
}

impl Rotated {
    pub fn motion(&self) -> ParticleMotion<'_> {
        let [z, r, t] = &self.components;
        ParticleMotion { dt: self.header.dt, z, r, t }
    }
}

fn channel(recording: &Recording<'_>) -> Channel {
    recording.0.channel.as_deref().cloned().unwrap_or_default()
}

/// The one recording of a component, by any of its letters. Of the parts between gaps, the one in the window.
fn find<'a, 'b>(
    recordings: &'b [Recording<'a>],
    letters: &str,
    window: Option<(f64, f64)>,
) -> Result<Option<&'b Recording<'a>>> {
    let mut found: Vec<_> = recordings
        .iter()
        .filter(|each| each.0.component().is_some_and(|letter| letters.contains(letter)))
        .collect();
    let covers = |each: &&Recording<'_>| {
        window.is_some_and(|(from, to)| each.0.start <= from && to <= each.0.end())
    };
    if found.iter().any(covers) {
        found.retain(covers);
    }
    if found.len() > 1 {
        refuse!(
            "there are {} traces of component {}, from gaps or from several sensors or events; give one event, and a --window within one stretch",
            found.len(),
            &letters[..1]
        );
    }
    Ok(found.first().copied())
}

pub fn rotate(recordings: &[Recording<'_>], preparation: &Preparation) -> Result<Rotated> {
    let found =
        ["Z", "R", "T", "N1Y", "E2X"].map(|letters| find(recordings, letters, preparation.window));
    let [z, r, t, north, east] = [0, 1, 2, 3, 4].map(|index| found[index].clone());
    let used: Vec<&Recording<'_>> = match (z?, r?, north?, east?) {
        (Some(z), Some(r), ..) => [z, r].into_iter().chain(t?).collect(),
        (Some(z), None, Some(north), Some(east)) => vec![z, north, east],
        (z, _, north, east) => {
            let missing = [(z, "Z"), (north, "N"), (east, "E")]
                .into_iter()
                .filter(|each| each.0.is_none())
                .map(|each| each.1)
                .collect::<Vec<_>>()
                .join(" and ");
            refuse!(
                "component {missing} is missing: Z is needed, with R or with both N and E; --components names the traces of a file that does not"
            );
        }
    };
    let (header, mut columns, warning) = windowed(&used, preparation)?;
    if used[1].0.component() != Some('R') {
        let Some(back_azimuth) =
            preparation.back_azimuth.or(used.iter().find_map(|each| channel(each).back_azimuth))
        else {
            refuse!(
                "the headers give no back-azimuth, which turns N and E into R and T; supply it in degrees with --back-azimuth"
            );
        };
        let axis = |index: usize, usual: f64| match channel(used[index]).azimuth {
            None if used[index].0.component().is_some_and(|letter| letter.is_ascii_digit()) => {
                refuse!(
                    "the headers do not say which way components 1 and 2 point; if north and east, say so with --components"
                )
            }
            azimuth => Ok((azimuth.unwrap_or(usual) - back_azimuth - 180.0).to_radians().sin_cos()),
        };
        let ((sin_a, cos_a), (sin_b, cos_b)) = (axis(1, 0.0)?, axis(2, 90.0)?);
        let determinant = cos_a * sin_b - sin_a * cos_b;
        if determinant.abs() < 0.5 {
            refuse!(
                "the headers give the two horizontal components nearly one direction; name them with --components"
            );
        }
        // Each sensor records R cos θ + T sin θ, where θ is its angle clockwise from R.
        let solve = |(a, b): (&f64, &f64)| {
            ((a * sin_b - b * sin_a) / determinant, (b * cos_a - a * cos_b) / determinant)
        };
        (columns[1], columns[2]) = columns[1].iter().zip(&columns[2]).map(solve).unzip();
    }
    Ok(Rotated { header, components: columns, warning })
}

/// The components, scaled, filtered and cut to the window, with their common header.
fn windowed(
    used: &[&Recording<'_>],
    preparation: &Preparation,
) -> Result<(Header, [Vec<f64>; 3], Option<String>)> {
    let (dt, name) =
        (used[0].0.dt, |recording: &Recording<'_>| recording.0.component().unwrap_or('?'));
    let lag = |recording: &Recording<'_>| (recording.0.start - used[0].0.start) / dt;
    if let Some(odd) = used.iter().find(|each| {
        (each.0.dt / dt - 1.0).abs() > 1e-6 || (lag(each) - lag(each).round()).abs() > 0.05
    }) {
        refuse!(
            "the sampling is unequal: Z has dt = {} s from {} s, but {} has {} s from {} s; resample them alike",
            brief(dt),
            used[0].0.start,
            name(odd),
            brief(odd.0.dt),
            odd.0.start
        );
    }
    let (first, last) = (
        extent(used.iter().map(|each| each.0.start)).1,
        extent(used.iter().map(|each| each.0.end())).0,
    );
    let (from, to) = preparation.window.unwrap_or((first, last));
    if from < first - 0.51 * dt || to > last + 1.01 * dt || to <= from {
        refuse!(
            "the window, {} to {} s, is outside the record, whose components share {} to {} s",
            brief(from),
            brief(to),
            brief(first),
            brief(last)
        );
    }
    let start = first + ((from - first) / dt).round().max(0.0) * dt;
    let samples = ((to.min(last) - start) / dt).round() as usize + 1;
    if samples < LEAST_SAMPLES {
        refuse!("the window holds {samples} samples, and needs {LEAST_SAMPLES}; widen it");
    }
    if preparation.band.is_some_and(|band| band.0 >= 0.5 / dt) {
        refuse!("--band lies above the record's Nyquist frequency of {} Hz", brief(0.5 / dt));
    }

    let (mut columns, mut planner, mut dead): ([Vec<f64>; 3], _, _) =
        (Default::default(), realfft::RealFftPlanner::new(), Vec::new());
    for (column, recording) in columns.iter_mut().zip(used) {
        let (channel, skipped) =
            (channel(recording), ((start - recording.0.start) / dt).round() as usize);
        let (gain, window) = (
            channel.scale.unwrap_or(1.0) * if channel.inverted { -1.0 } else { 1.0 },
            skipped..skipped + samples,
        );
        dead.extend(
            recording.1[window.clone()]
                .iter()
                .all(|&value| value == recording.1[skipped])
                .then(|| name(recording)),
        );
        let mut values: Vec<f64> =
            recording.1.iter().map(|&value| gain * f64::from(value)).collect();
        preparation
            .band
            .into_iter()
            .for_each(|band| filter::band_pass(&mut planner, &mut values, dt, band));
        *column = values[window].to_vec();
    }
    // A synthetic can be still on Z or R at some angles, and on T always; a sensor cannot.
    dead.retain(|&letter| letter != 'T');
    let is_rotated = name(used[1]) == 'R';
    let warning = match dead[..] {
        [] => None,
        [letter] if is_rotated => Some(format!(
            "component {letter} is constant in the window; if that is a dead channel, the angle is wrong"
        )),
        _ => refuse!("component {} is a dead channel: it is constant in the window", dead[0]),
    };
    Ok((Header { start, samples, ..used[0].0.clone() }, columns, warning))
}
