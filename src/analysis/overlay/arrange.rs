//! Sorts an earthquake's traces into stations, and turns their horizontals.

use crate::base::error::{Result, cause_of, refuse};
use crate::base::setting::Setting;
use crate::data::gather::Gather;
use crate::data::header::Header;
use crate::data::motion::Component;
use crate::data::section::Section;
use crate::formats::table::listed;
use crate::scene::Scene;
use crate::signal::horizontals::{EASTERLY, NORTHERLY, azimuth, azimuth_of};
use crate::signal::horizontals::{check_sampling, letter, weights};
use crate::signal::processing::narrow;
use crate::signal::waveform::Waveform;
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

type Trace<'a> = (Header, Cow<'a, [f32]>);

/// What a user should know of the traces that were not taken as they came.
#[derive(Default)]
struct Remarks {
    unplaced: Vec<String>,
    outside: Vec<String>,
    broken: Vec<String>,
    /// The stations, by the cause.
    unturned: BTreeMap<String, Vec<String>>,
}

/// A located gather's traces, station by station, and which of them each station has.
///
/// Those with no place, or with no samples in the window of reduced time, are left out.
///
/// # Errors
/// If that leaves none.
pub fn arrange(
    gather: &Gather,
    scene: &Scene,
    window: Option<(f64, f64)>,
    warnings: &mut Vec<String>,
) -> Result<(Gather, Vec<Range<usize>>)> {
    let components = scene.components();
    let is_geographic = components.iter().any(|each| each.is_geographic())
        && !components.iter().any(|each| matches!(each, Component::R | Component::T));
    let wanted = if is_geographic { ['N', 'E'] } else { ['R', 'T'] };

    let mut remarks = Remarks::default();
    let mut headers = Vec::new();
    let mut samples = Vec::new();
    let mut stations = Vec::new();
    for mut traces in group(gather, scene, window, &mut remarks) {
        if let Err(error) = turn(&mut traces, wanted) {
            // The remedies are those of `incidence`, whose caller can name the components.
            let stations = remarks.unturned.entry(cause_of(&error.to_string()).into()).or_default();
            stations.push(name(&traces[0].0));
        }
        stations.push(headers.len()..headers.len() + traces.len());
        for (header, values) in traces {
            headers.push(header);
            samples.extend_from_slice(&values);
        }
    }
    if headers.is_empty() {
        refuse!("no station with a place has samples in {}; widen it", Setting::Window);
    }

    warnings.extend(remarks.into_warnings());
    let section = Section { component: None, ..gather.section.with_headers(headers) };
    Ok((gather.changed(section, samples), stations))
}

fn name(header: &Header) -> String {
    header.station().unwrap_or_else(|| "a trace with no name".into())
}

/// Each sensor's traces, one for each component. Of the parts between gaps, it is the one that
/// has the most of the window.
fn group<'a>(
    gather: &'a Gather,
    scene: &Scene,
    window: Option<(f64, f64)>,
    remarks: &mut Remarks,
) -> Vec<Vec<Trace<'a>>> {
    let section = &gather.section;
    let (from, to) = window.unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
    let seen = |header: &Header| {
        let start = section.reduced_start(header);
        (start + header.end() - header.start).min(to) - start.max(from)
    };

    let mut groups: Vec<Vec<Trace<'a>>> = Vec::new();
    let mut places = HashMap::new();
    for (_, mut header, samples) in gather.as_tile().split(section) {
        let Some(course) = header.course() else {
            remarks.unplaced.push(name(&header));
            continue;
        };
        if seen(&header) <= 0.0 {
            remarks.outside.push(header.id().unwrap_or_else(|| name(&header)));
            continue;
        }
        header.channel_mut().letter = section.component_of(&header);

        // An event's clock makes one shot of them all. A station may have sensors BH and HH.
        header.shot = header.shot.filter(|_| scene.event.is_none());
        let code = header.channel.as_ref().map_or("", |channel| channel.code());
        let sensor = code.strip_suffix(letter(&header)).unwrap_or_default().to_owned();
        let site = header.station().unwrap_or_else(|| format!("{course:?}"));
        let place = *places.entry((header.shot, site, sensor)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);

        let twin = groups[place].iter_mut().find(|(own, _)| letter(own) == letter(&header));
        match twin {
            Some(twin) => {
                remarks.broken.push(header.id().unwrap_or_else(|| name(&header)));
                if seen(&header) > seen(&twin.0) {
                    *twin = (header, samples.into());
                }
            }
            None => groups[place].push((header, samples.into())),
        }
    }
    groups
}

/// Puts the two wanted components in the places of a station's two horizontal sensors, over the
/// times that both have. R and T that were recorded stay, and then so do any others.
fn turn(traces: &mut [Trace<'_>], wanted: [char; 2]) -> Result<()> {
    let find = |letters: &str| traces.iter().position(|(own, _)| letters.contains(letter(own)));
    let (Some(first), Some(second), None) = (find(NORTHERLY), find(EASTERLY), find("RT")) else {
        return Ok(());
    };
    let pair = [&traces[first], &traces[second]];
    let headers = pair.map(|(header, _)| header);
    check_sampling(&headers)?;

    let toward_source = || Ok(headers[0].back_azimuth().unwrap_or_default());
    let sensors = [azimuth(headers[0], toward_source)?, azimuth(headers[1], toward_source)?];
    let common = (headers[0].start.max(headers[1].start), headers[0].end().min(headers[1].end()));
    let [one, other] = pair.map(|(header, samples)| {
        // The two are sampled alike only to within a small part of a sample.
        let slack = 0.5 * header.dt;
        let whole = Waveform::new(header.start, header.dt, samples);
        whole.within((common.0 - slack, common.1 + slack)).scaled(header.gain())
    });
    let samples = one.samples.len().min(other.samples.len());
    if samples == 0 {
        refuse!("its two horizontals have no time in common");
    }

    let is_dead = |own: &Waveform| own.samples.iter().all(|&value| value == own.samples[0]);
    if is_dead(&one) != is_dead(&other) {
        refuse!("one of the two is dead");
    }

    let mut turned = Vec::new();
    for letter in wanted {
        let [of_one, of_other] = weights(sensors, azimuth_of(letter, toward_source)?)?;
        let values = one.samples.iter().zip(&other.samples);
        let values: Vec<f32> = values.map(|(a, b)| narrow(of_one * a + of_other * b)).collect();

        let mut header = Header { start: one.start, samples, ..headers[0].clone() };
        header.channel_mut().forget_gain();
        header.channel_mut().set_component(letter);
        turned.push((header, values.into()));
    }
    for (place, trace) in [first.min(second), first.max(second)].into_iter().zip(turned) {
        traces[place] = trace;
    }
    Ok(())
}

impl Remarks {
    fn into_warnings(self) -> Vec<String> {
        let window = Setting::Window;
        let kinds = [
            (
                self.unplaced,
                "are left out, with no place in a header or in receivers.stations".into(),
            ),
            (self.outside, format!("have parts with no samples in {window}, which are left out")),
            (self.broken, "come in several parts, of which the longest in view is used".into()),
        ];
        let unturned = self.unturned.into_iter().map(|(cause, names)| {
            (names, format!("have horizontals that cannot be rotated, since {cause}"))
        });
        let warning = |(mut names, fate): (Vec<String>, String)| {
            names.sort();
            names.dedup();
            (!names.is_empty()).then(|| format!("these {fate}: {}", listed(&names)))
        };
        kinds.into_iter().chain(unturned).filter_map(warning).collect()
    }
}
