//! All the tables of an asymptotic method, and which samples of a trace each one reaches.

pub mod arrivals;
pub mod roots;
pub mod zone;

use crate::base::error::Result;
use crate::base::numeric::extent;
use crate::data::geometry::Geometry;
use crate::synth::asymptotic::edge::Edge;
use crate::synth::asymptotic::terms::{Asymptotic, terms_of};
use crate::synth::wavefield::{Path, Wave, Wavefield};
use arrivals::{Arrivals, Carrier, EdgeArrival, RootArrival, ZoneArrival};
use rayon::prelude::*;
use roots::{RootTable, check_turns, tabulate, turns_across};
use std::f64::consts::TAU;
use std::ops::Range;
use zone::ZoneTable;

/// An edge's tail is cut where it falls below this fraction of the wave's peak.
const NEGLIGIBLE: f64 = 1e-4;

/// The indices of one wave's tables.
struct WaveTables {
    wave: Wave,
    /// Each root table, with the zones that take over from it.
    roots: Vec<(usize, [Option<usize>; 2])>,
    zones: Range<usize>,
    edges: Range<usize>,
    /// The slowness that the pieces span together, s/m.
    span: f64,
    /// The logarithm of the spectrum, and the decay rate, across the band.
    levels: Vec<(f64, f64)>,
}

pub struct Tables {
    pub roots: Vec<RootTable>,
    pub zones: Vec<ZoneTable>,
    pub edges: Vec<Edge>,
    waves: Vec<WaveTables>,
    wavefield: Wavefield,
}

impl Tables {
    /// Tables that serve every cell of `geometry`, and any within its range of distance and time.
    pub fn new(wavefield: &Wavefield, geometry: &Geometry, formula: Asymptotic) -> Result<Self> {
        let terms = terms_of(wavefield, formula)?;
        let paths = wavefield.extreme_paths(geometry);
        let longest = extent(paths.iter().map(|path| path.length)).1;
        // A sample's margin, so that rounding cannot put the first or last one outside.
        let times = [-geometry.dt, geometry.duration() + geometry.dt];
        let seen =
            extent(paths.iter().flat_map(|path| times.map(|t| (path.start + t) / path.length)));

        let mut tables = Self {
            roots: Vec::new(),
            zones: Vec::new(),
            edges: Vec::new(),
            waves: Vec::new(),
            wavefield: wavefield.clone(),
        };
        let caustics: Vec<_> = terms.iter().flat_map(|terms| &terms.caustics).collect();
        tables.zones = caustics.into_par_iter().map(ZoneTable::new).collect();
        let mut jobs = Vec::new();
        for (wave, terms) in terms.iter().enumerate() {
            let first_zone = tables.waves.last().map_or(0, |wave| wave.zones.end);
            for (piece, zones) in &terms.pieces {
                let zones = zones.map(|zone| zone.map(|index| first_zone + index));
                let (low, high) = tables.outside_zones(piece.slownesses(), zones, longest);
                let range = (low.max(seen.0), high.min(seen.1));
                if range.0 < range.1 {
                    jobs.push((wave, piece, zones, range));
                }
            }
            tables.waves.push(WaveTables {
                wave: terms.wave.clone(),
                roots: Vec::new(),
                zones: first_zone..first_zone + terms.caustics.len(),
                edges: tables.edges.len()..tables.edges.len() + terms.edges.len(),
                span: terms.pieces.iter().map(|(piece, _)| piece.span()).sum(),
                levels: levels(&terms.wave),
            });
            tables.edges.extend(&terms.edges);
        }
        check_turns(jobs.iter().map(|job| turns_across(job.1, job.3, longest)).sum())?;
        let built: Vec<_> = jobs.par_iter().map(|job| tabulate(job.1, job.3, longest)).collect();
        for ((wave, _, zones, _), built) in jobs.into_iter().zip(built) {
            for table in built {
                tables.waves[wave].roots.push((tables.roots.len(), zones));
                tables.roots.push(table);
            }
        }
        Ok(tables)
    }

    /// No trace has more arrivals than this.
    pub fn most_arrivals(&self) -> usize {
        (self.roots.len() + self.zones.len() + self.edges.len()) * self.wavefield.orbits()
    }

    /// What is left of a range of slowness once the zones at its ends have taken their share.
    fn outside_zones(
        &self,
        range: (f64, f64),
        zones: [Option<usize>; 2],
        length: f64,
    ) -> (f64, f64) {
        zones.into_iter().flatten().fold(range, |(low, high), zone| {
            let (caustic, border) = (&self.zones[zone].caustic, self.zone_borders(zone, length).1);
            if caustic.lit > 0.0 { (low.max(border), high) } else { (low, high.min(border)) }
        })
    }

    /// The slownesses at which a zone ends, in the shadow and on the lit side.
    fn zone_borders(&self, zone: usize, length: f64) -> (f64, f64) {
        let (table, power) = (&self.zones[zone], length.cbrt().powi(2));
        let at = |depth: f64| table.caustic.slowness + table.caustic.lit * depth;
        (at(-table.shadow_depth(power)), at(table.lit_depth(power)))
    }

    /// Replaces `arrivals` with those of the trace at `distance`.
    pub fn find_arrivals(&self, geometry: &Geometry, distance: f64, arrivals: &mut Arrivals) {
        arrivals.roots.clear();
        arrivals.zones.clear();
        arrivals.edges.clear();
        for path in self.wavefield.paths(geometry, distance) {
            let clock = Clock { path, dt: geometry.dt, samples: geometry.samples };
            for wave in self.waves.iter().filter(|tables| tables.wave.travels(&path)) {
                arrivals
                    .roots
                    .extend(wave.roots.iter().filter_map(|&root| self.root(root, &clock)));
                arrivals
                    .zones
                    .extend(wave.zones.clone().filter_map(|zone| self.zone(zone, &clock)));
                arrivals
                    .edges
                    .extend(wave.edges.clone().filter_map(|e| self.edge(e, wave, &clock)));
            }
        }
    }

    fn root(
        &self,
        (index, zones): (usize, [Option<usize>; 2]),
        clock: &Clock,
    ) -> Option<RootArrival> {
        let (table, path) = (&self.roots[index], &clock.path);
        let whole = (table.least_slowness, table.greatest_slowness);
        let samples = clock.samples_between(self.outside_zones(whole, zones, path.length))?;
        let slowness = (path.start + samples.start as f64 * clock.dt) / path.length;
        Some(RootArrival {
            table: index,
            samples,
            position: ((slowness - table.least_slowness) * table.scale()).max(0.0),
            step: clock.dt / path.length * table.scale(),
            length: path.length,
            log_gain: (path.gain / path.length.sqrt()).log2(),
            turns: path.turns,
        })
    }

    fn zone(&self, zone: usize, clock: &Clock) -> Option<ZoneArrival> {
        let (caustic, path) = (&self.zones[zone].caustic, &clock.path);
        let borders = <[f64; 2]>::from(self.zone_borders(zone, path.length));
        Some(ZoneArrival {
            zone,
            samples: clock.samples_between(extent(borders))?,
            carrier: clock.carrier(caustic.omega, caustic.wavenumber, caustic.slowness),
            depth_step: caustic.lit * clock.dt / path.length,
            length: path.length,
            gain: path.gain,
        })
    }

    fn edge(&self, index: usize, wave: &WaveTables, clock: &Clock) -> Option<EdgeArrival> {
        let (edge, path) = (&self.edges[index], &clock.path);
        let levels = wave.levels.iter().map(|(level, decay)| level - decay * path.length);
        let peak = levels.fold(f64::NEG_INFINITY, f64::max).exp();
        // The train's height: dispersion spreads the band over a duration, or leaves it a pulse.
        let width = wave.wave.band.width();
        let height = peak * (TAU * width / (wave.span * path.length)).sqrt().min(0.25 * width);
        let (size, angle) = edge.step.to_polar();
        let size = size * (-edge.decay * path.length).exp();
        let rate = edge.rate(path.length);
        let negligible = NEGLIGIBLE * height;
        if size * rate <= negligible {
            return None;
        }
        let reach = size / negligible / path.length;
        let mut carrier = clock.carrier(edge.omega, edge.wavenumber, edge.slowness);
        carrier.turns += angle / TAU;
        Some(EdgeArrival {
            edge: index,
            samples: clock.samples_between((edge.slowness - reach, edge.slowness + reach))?,
            carrier,
            jump: clock.first_sample_from(edge.slowness),
            profile_step: rate * clock.dt,
            amplitude: path.gain * size * rate,
        })
    }
}

fn levels(wave: &Wave) -> Vec<(f64, f64)> {
    let level = |omega| (wave.spectrum(omega).norm().ln(), wave.branch.decay(omega));
    crate::base::numeric::linspace(wave.band.low, wave.band.high, 24).map(level).collect()
}

/// Turns slownesses on one path into samples.
struct Clock {
    path: Path,
    dt: f64,
    samples: usize,
}

impl Clock {
    fn sample_at(&self, slowness: f64) -> f64 {
        (slowness * self.path.length - self.path.start) / self.dt
    }

    fn first_sample_from(&self, slowness: f64) -> usize {
        (self.sample_at(slowness).ceil() as usize).min(self.samples)
    }

    fn samples_between(&self, (low, high): (f64, f64)) -> Option<Range<usize>> {
        let samples = self.first_sample_from(low)..self.first_sample_from(high);
        (!samples.is_empty()).then_some(samples)
    }

    fn carrier(&self, omega: f64, wavenumber: f64, slowness: f64) -> Carrier {
        let phase = omega * self.path.start - wavenumber * self.path.length;
        Carrier {
            turns: phase / TAU + self.path.turns,
            step: omega * self.dt / TAU,
            arrival: self.sample_at(slowness),
        }
    }
}
