//! Finds one horizontal component at each station, rotating two others where it must.

use super::samples::Samples;
use crate::base::error::{Result, refuse};
use crate::data::channel::Channel;
use crate::data::header::Header;
use crate::data::numbering::Numbering;
use crate::signal::horizontals::{EASTERLY, NORTHERLY, azimuth, azimuth_of, back_azimuth};
use crate::signal::horizontals::{check_sampling, letter, weights};
use std::collections::HashMap;

/// The letters of a pair's first sensor and of its second, in order of preference.
const PAIRS: [[&str; 2]; 2] = [[NORTHERLY, EASTERLY], ["R", "T"]];

/// One sensor's horizontal traces, in one shot.
struct Station {
    name: String,
    traces: Vec<usize>,
}

/// A record's traces, some of which are about to be replaced by rotations.
pub struct Turner<'a> {
    pub headers: &'a mut [Header],
    pub samples: &'a mut Samples,
    /// The letter of the component that is wanted.
    pub wanted: char,
    /// Degrees. It overrides the headers'.
    pub back_azimuth: Option<f64>,
    /// The stations that have only one horizontal, and not the wanted one.
    pub lacking: Vec<String>,
}

impl Turner<'_> {
    /// Whether each trace is now one of the wanted component.
    pub fn turn(&mut self) -> Result<Vec<bool>> {
        let mut keep: Vec<bool> = self.headers.iter().map(|own| self.is_wanted(own)).collect();
        if !self.may_need_turning(&keep) {
            return Ok(keep);
        }

        for station in stations(self.headers) {
            if station.traces.iter().any(|&trace| keep[trace]) {
                continue;
            }
            let turned = self.turn_station(&station).map_err(|error| error.at(&station.name))?;
            if turned.is_empty() {
                self.lacking.push(station.name);
            }
            for trace in turned {
                keep[trace] = true;
            }
        }
        Ok(keep)
    }

    /// A sensor that is called north or east may point elsewhere. R and T are taken at their word.
    fn is_wanted(&self, header: &Header) -> bool {
        let is_turned = header.channel.as_deref().is_some_and(Channel::is_turned);
        header.component() == Some(self.wanted) && !(is_turned && "NE".contains(self.wanted))
    }

    /// False for a survey of R and T alone, whose millions of traces need no sorting.
    fn may_need_turning(&self, keep: &[bool]) -> bool {
        let is_along_line = |letter: char| "RT".contains(letter);
        let mut horizontals = self.headers.iter().map(letter).filter(|&own| is_horizontal(own));
        !(is_along_line(self.wanted) && keep.contains(&true) && horizontals.all(is_along_line))
    }

    /// The traces that now hold the wanted component.
    fn turn_station(&mut self, station: &Station) -> Result<Vec<usize>> {
        let with = |letters: &str| -> Vec<usize> {
            let is_named = |&trace: &usize| letters.contains(letter(&self.headers[trace]));
            station.traces.iter().copied().filter(is_named).collect()
        };
        let mut pairs = PAIRS.into_iter().map(|pair| pair.map(with));
        let is_whole = |pair: &[Vec<usize>; 2]| pair.iter().all(|traces| !traces.is_empty());
        let Some([firsts, seconds]) = pairs.find(is_whole) else { return Ok(Vec::new()) };
        if firsts.len() != seconds.len() {
            refuse!("its two horizontals have different gaps; fill the gaps, or cut them alike");
        }

        for (&first, second) in firsts.iter().zip(seconds) {
            self.turn_pair([first, second])?;
        }
        Ok(firsts)
    }

    /// Puts the rotation in the first trace's place, calibrated, over the times that both have.
    fn turn_pair(&mut self, traces: [usize; 2]) -> Result<()> {
        let pair = traces.map(|trace| &self.headers[trace]);
        check_sampling(&pair)?;
        let toward_source = || back_azimuth(self.back_azimuth, &pair);
        let sensors = [azimuth(pair[0], toward_source)?, azimuth(pair[1], toward_source)?];
        let weights = weights(sensors, azimuth_of(self.wanted, toward_source)?)?;

        // An unknown start or dt makes the lag NaN, which counts as none.
        let lag = ((pair[1].start - pair[0].start) / pair[0].dt).round();
        let skipped = [lag as usize, -lag as usize];
        let [left, other_left] = [0, 1].map(|i| pair[i].samples.saturating_sub(skipped[i]));
        let samples = left.min(other_left);
        if samples == 0 {
            refuse!("its two horizontals have no time in common; give both for one event");
        }

        let terms = [0, 1].map(|i| {
            let weight = weights[i] * pair[i].gain();
            self.samples.term(traces[i], pair[i].samples, skipped[i], weight)
        });
        let start = if skipped[0] > 0 { pair[1].start } else { pair[0].start };
        let mut header = Header { start, samples, ..pair[0].clone() };
        let channel = header.channel_mut();
        channel.forget_gain();
        channel.set_component(self.wanted);
        channel.back_azimuth = self.back_azimuth.or(channel.back_azimuth);

        self.samples.mix(traces[0], terms);
        self.headers[traces[0]] = header;
        Ok(())
    }
}

fn is_horizontal(letter: char) -> bool {
    PAIRS.as_flattened().iter().any(|letters| letters.contains(letter))
}

/// Traces go together by their codes, or if they have none, by their order.
fn stations(headers: &[Header]) -> Vec<Station> {
    let mut stations: Vec<Station> = Vec::new();
    let mut places = HashMap::new();
    let mut numbering = Numbering::default();
    for (trace, header) in headers.iter().enumerate() {
        let horizontal = header.channel.as_ref().filter(|_| is_horizontal(letter(header)));
        let Some(channel) = horizontal else { continue };
        let name = channel
            .station()
            .unwrap_or_else(|| format!("receiver {}", numbering.next(channel.letter)));
        // A station may have several sensors, as BH and HH.
        let sensor = channel.code().strip_suffix(letter(header)).unwrap_or_default();

        let place = *places.entry((header.shot, name.clone(), sensor)).or_insert_with(|| {
            stations.push(Station { name, traces: Vec::new() });
            stations.len() - 1
        });
        stations[place].traces.push(trace);
    }
    stations
}
