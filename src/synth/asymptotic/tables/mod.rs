//! The asymptotic formulas as tables, which the CPU and GPU kernels read, and which samples of a
//! trace each table reaches.

pub mod arrivals;
pub mod fit;
pub mod roots;
pub mod zone;

use super::caustic::PathLength;
use super::edge::Edge;
use super::pieces::Piece;
use super::terms::{Asymptotic, Terms, terms_of};
use crate::base::error::Result;
use crate::base::numeric::{extent, linspace};
use crate::data::geometry::Geometry;
use crate::synth::wavefield::{Path, Wave, Wavefield};
use arrivals::{Arrivals, Clock, EdgeArrival, RootArrival, ZoneArrival};
use rayon::prelude::*;
use roots::{RootTable, check_turns, tabulate, turns_across};
use std::f64::consts::TAU;
use std::ops::Range;
use zone::ZoneTable;

/// An edge's tail is cut where it falls below this fraction of the wave's height.
const NEGLIGIBLE: f64 = 1e-4;
/// The frequencies from which that height is estimated. It need only be roughly right.
const LEVELS: usize = 24;
/// The height of a pulse with no dispersion, over its spectrum's peak times its bandwidth. That is
/// √(2π)/10 for a Gaussian cut at five standard deviations to each side.
const PULSE_HEIGHT: f64 = 0.25;

/// The indices of the zones that take over from a root at its two ends.
type EndZones = [Option<usize>; 2];

/// The spectrum's natural logarithm and the decay rate at one frequency.
struct Level {
    log_size: f64,
    decay: f64,
}

/// The indices of one wave's tables.
struct WaveTables {
    wave: Wave,
    roots: Vec<(usize, EndZones)>,
    zones: Range<usize>,
    edges: Range<usize>,
    /// The slowness that the pieces span together, s/m.
    span: f64,
    levels: Vec<Level>,
}

impl WaveTables {
    /// About how high the train stands on a path of `length`, before spreading.
    fn height(&self, length: f64) -> f64 {
        let levels = self.levels.iter().map(|level| level.log_size - level.decay * length);
        let peak = levels.fold(f64::NEG_INFINITY, f64::max).exp();

        // Stationary phase gives √(2π / |k″|x), and on average |k″| is the span over the width.
        let width = self.wave.band.width();
        let dispersed = (TAU * width / (self.span * length)).sqrt();
        peak * dispersed.min(PULSE_HEIGHT * width)
    }
}

/// The part of a piece that needs tables.
struct Wanted<'a> {
    wave: usize,
    piece: &'a Piece,
    zones: EndZones,
    slownesses: (f64, f64),
}

/// All the tables of an asymptotic method.
pub struct Tables {
    pub roots: Vec<RootTable>,
    pub zones: Vec<ZoneTable>,
    pub edges: Vec<Edge>,
    waves: Vec<WaveTables>,
    wavefield: Wavefield,
}

impl Tables {
    /// Tables that serve every cell of `geometry`, and any within its range of distance and time.
    ///
    /// # Errors
    /// If there is no dispersion, or the section spans too much phase.
    pub fn new(wavefield: &Wavefield, geometry: &Geometry, formula: Asymptotic) -> Result<Self> {
        let terms = terms_of(wavefield, formula)?;
        let caustics: Vec<_> = terms.iter().flat_map(|terms| &terms.caustics).collect();
        let mut tables = Self {
            roots: Vec::new(),
            zones: caustics.into_par_iter().map(ZoneTable::new).collect(),
            edges: Vec::new(),
            waves: Vec::new(),
            wavefield: wavefield.clone(),
        };
        for of_wave in &terms {
            tables.add_wave(of_wave);
        }
        tables.add_roots(&terms, geometry)?;
        Ok(tables)
    }

    /// Adds a wave and its edges. Its zones follow those of the wave before.
    fn add_wave(&mut self, terms: &Terms) {
        let wave = &terms.wave;
        let first_zone = self.waves.last().map_or(0, |before| before.zones.end);
        let first_edge = self.edges.len();
        let level = |omega| Level {
            log_size: wave.spectrum(omega).norm().ln(),
            decay: wave.branch.decay(omega),
        };

        self.edges.extend(&terms.edges);
        self.waves.push(WaveTables {
            wave: wave.clone(),
            roots: Vec::new(),
            zones: first_zone..first_zone + terms.caustics.len(),
            edges: first_edge..self.edges.len(),
            span: terms.roots.iter().map(|root| root.piece.span()).sum(),
            levels: linspace(wave.band.low, wave.band.high, LEVELS).map(level).collect(),
        });
    }

    /// Tabulates each root wherever a cell can see it.
    fn add_roots(&mut self, terms: &[Terms], geometry: &Geometry) -> Result<()> {
        let paths = self.wavefield.extreme_paths(geometry);
        let (_, longest) = extent(paths.iter().map(|path| path.length));
        let (least_seen, greatest_seen) = slownesses_seen(&paths, geometry);

        let mut wanted = Vec::new();
        for (wave, terms) in terms.iter().enumerate() {
            let first_zone = self.waves[wave].zones.start;
            for root in &terms.roots {
                let zones = root.zones.map(|zone| zone.map(|index| first_zone + index));
                // Zones are narrowest on the longest path.
                let (low, high) = self.outside_zones(root.piece.slownesses(), zones, longest);
                let low = low.max(least_seen);
                let high = high.min(greatest_seen);
                if low < high {
                    wanted.push(Wanted {
                        wave,
                        piece: &root.piece,
                        zones,
                        slownesses: (low, high),
                    });
                }
            }
        }

        let turns = wanted.iter().map(|part| turns_across(part.piece, part.slownesses, longest));
        check_turns(turns.sum())?;

        let built: Vec<Vec<RootTable>> =
            wanted.par_iter().map(|part| tabulate(part.piece, part.slownesses, longest)).collect();
        for (part, tables) in wanted.iter().zip(built) {
            for table in tables {
                self.waves[part.wave].roots.push((self.roots.len(), part.zones));
                self.roots.push(table);
            }
        }
        Ok(())
    }

    /// No trace has more arrivals than this.
    pub fn most_arrivals(&self) -> usize {
        (self.roots.len() + self.zones.len() + self.edges.len()) * self.wavefield.orbits()
    }

    /// What is left of a range of slowness once the zones at its ends have taken their share.
    fn outside_zones(&self, slownesses: (f64, f64), zones: EndZones, length: f64) -> (f64, f64) {
        let (mut low, mut high) = slownesses;
        for zone in zones.into_iter().flatten() {
            let table = &self.zones[zone];
            let border = table.lit_border(PathLength::new(length));
            if table.caustic.lit > 0.0 {
                low = low.max(border);
            } else {
                high = high.min(border);
            }
        }
        (low, high)
    }

    /// Replaces `arrivals` with those of the trace at `distance`.
    pub fn find_arrivals(&self, geometry: &Geometry, distance: f64, arrivals: &mut Arrivals) {
        arrivals.roots.clear();
        arrivals.zones.clear();
        arrivals.edges.clear();

        for path in self.wavefield.paths(geometry, distance) {
            let clock = Clock { path, dt: geometry.dt, samples: geometry.samples };
            for wave in self.waves.iter().filter(|tables| tables.wave.travels(&path)) {
                let roots = wave.roots.iter().map(|&(root, zones)| self.root(root, zones, &clock));
                let zones = wave.zones.clone().map(|zone| self.zone(zone, &clock));
                let edges = wave.edges.clone().map(|edge| self.edge(edge, wave, &clock));
                arrivals.roots.extend(roots.flatten());
                arrivals.zones.extend(zones.flatten());
                arrivals.edges.extend(edges.flatten());
            }
        }
    }

    fn root(&self, index: usize, zones: EndZones, clock: &Clock) -> Option<RootArrival> {
        let table = &self.roots[index];
        let path = &clock.path;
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

    fn zone(&self, index: usize, clock: &Clock) -> Option<ZoneArrival> {
        let table = &self.zones[index];
        let caustic = &table.caustic;
        let path = &clock.path;
        let length = PathLength::new(path.length);
        let borders = extent([table.shadow_border(length), table.lit_border(length)]);

        Some(ZoneArrival {
            zone: index,
            samples: clock.samples_between(borders)?,
            carrier: clock.carrier(caustic.omega, caustic.wavenumber, caustic.slowness),
            depth_step: caustic.lit * clock.dt / path.length,
            length: path.length,
            gain: path.gain,
        })
    }

    fn edge(&self, index: usize, wave: &WaveTables, clock: &Clock) -> Option<EdgeArrival> {
        let edge = &self.edges[index];
        let path = &clock.path;
        let (size, angle) = edge.step.to_polar();
        let size = size * (-edge.decay * path.length).exp();
        let rate = edge.rate(path.length);

        // The wave is about size · rate at its arrival, and size / τ at a time τ from it.
        let negligible = NEGLIGIBLE * wave.height(path.length);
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

/// The least and the greatest t/x on these paths.
fn slownesses_seen(paths: &[Path], geometry: &Geometry) -> (f64, f64) {
    // A sample's margin, so that rounding cannot put the first or last one outside.
    let times = [-geometry.dt, geometry.duration() + geometry.dt];
    extent(paths.iter().flat_map(|path| times.map(|t| (path.start + t) / path.length)))
}
