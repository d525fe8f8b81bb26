//! Where in the plane of frequency and phase velocity the modes can be felt.
//!
//! A node's level on a path of length x is |source| · |excitation| · k · exp(−decay · x): what a
//! given fraction of k adds to a trace. Its loudness is that over the greatest level of any node
//! that arrives within the time window, on whichever path favours it most.
//!
//! A loud wave can pass through a faint mode between two of its nodes. It shows on the modes to
//! either side, though, so loudness is kept by region of the plane, and not mode by mode.

use super::Point;
use super::node::Node;
use super::shift;
use crate::base::numeric::{extent, linspace};
use crate::data::band::Band;
use crate::data::geometry::Geometry;
use crate::data::source::Source;
use std::ops::RangeInclusive;

/// The plane is cut into this many equal parts in frequency,
const COLUMNS: usize = 64;
/// and this many in the logarithm of phase velocity.
const ROWS: usize = 24;
/// Paths are tried from the longest down, each half the last, up to this many; then the shortest.
const MOST_HALVINGS: i32 = 16;

/// The source, and the cells in which it is recorded.
#[derive(Clone, Copy, Debug)]
pub struct Hearing<'a> {
    pub source: &'a Source,
    pub geometry: &'a Geometry,
}

impl Hearing<'_> {
    /// The paths on which loudness is judged.
    fn rungs(&self, longest: f64) -> Vec<Rung> {
        let (shortest, _) = self.geometry.distances.nearest_and_farthest();
        let halved = (0..MOST_HALVINGS).map(|halvings| longest * 0.5f64.powi(halvings));
        let lengths = halved.take_while(|&length| length > shortest).chain([shortest]);
        let rung = |length| {
            let start = self.geometry.start_at(length) - self.source.delay;
            let window = start..=start + self.geometry.duration();
            Rung { length, window, loudest: f64::NEG_INFINITY }
        };
        lengths.map(rung).collect()
    }
}

/// A path.
#[derive(Clone)]
struct Rung {
    /// m.
    length: f64,
    /// The travel times that its trace holds, s.
    window: RangeInclusive<f64>,
    /// The natural logarithm of the greatest level in that window.
    loudest: f64,
}

/// Levels and loudnesses are natural logarithms here, and silence is −∞.
#[derive(Clone)]
pub struct Loudness {
    band: Band,
    /// The logarithms of the least and the greatest phase velocity.
    velocities: (f64, f64),
    /// Where the velocities hold, if causal attenuation is yet to shift the nodes. rad/s.
    reference: Option<f64>,
    /// The least and the greatest level of the source in each column.
    spectrum: Vec<(f64, f64)>,
    rungs: Vec<Rung>,
    /// The greatest loudness in each cell, but for the source's factor.
    cells: Vec<[f64; ROWS]>,
}

impl Loudness {
    /// From the coarse nodes of every mode in `band`, for paths of up to `longest` metres.
    pub fn new(
        modes: &[Vec<Node>],
        band: Band,
        hearing: Hearing<'_>,
        longest: f64,
        reference: Option<f64>,
    ) -> Self {
        let (slowest, fastest) =
            extent(modes.iter().flatten().map(|node| node.point.phase_velocity()));
        let mut loudness = Self {
            band,
            velocities: (slowest.ln(), fastest.ln()),
            reference,
            spectrum: spectrum_by_column(hearing.source, band),
            rungs: hearing.rungs(longest),
            cells: vec![[f64::NEG_INFINITY; ROWS]; COLUMNS],
        };

        for node in modes.iter().flatten() {
            loudness.raise_rungs(node);
        }
        for nodes in modes {
            loudness.mark(nodes);
        }
        loudness
    }

    /// The same, for nodes that need no shift.
    pub fn without_shift(self) -> Self {
        Self { reference: None, ..self }
    }

    /// A bound on the loudness of a step, as a ratio, from its ends and its middle. It may be
    /// infinite or NaN if nothing arrives in some window.
    pub fn of_step(&self, nodes: [&Node; 3]) -> f64 {
        let own = nodes.iter().map(|node| self.of_node(node)).fold(f64::NEG_INFINITY, f64::max);
        let (columns, rows) = enclosing(&nodes.map(|node| self.cell(node)));
        let near_rows = widened(&rows, ROWS);
        let near_cells = self.cells[widened(&columns, COLUMNS)].iter();
        let around = near_cells.flat_map(|column| &column[near_rows.clone()]);

        let (_, source) = extent(self.spectrum[columns].iter().map(|&(_, greatest)| greatest));
        (source + around.copied().fold(own, f64::max)).exp()
    }

    /// Counts a node at the source's least level in its column, lest it drown the others unduly.
    fn raise_rungs(&mut self, node: &Node) {
        let omega = self.heard_at(node);
        if self.band.contains(omega) {
            let (source, _) = self.spectrum[self.column(omega)];
            let level = source + strength(node);
            for rung in &mut self.rungs {
                if rung.window.contains(&(rung.length / node.properties.group_velocity.abs())) {
                    rung.loudest = rung.loudest.max(level - decay(node) * rung.length);
                }
            }
        }
    }

    /// Raises the cells round each step of a mode to the loudness of its louder end.
    fn mark(&mut self, nodes: &[Node]) {
        let ends: Vec<_> = nodes.iter().map(|node| (self.cell(node), self.of_node(node))).collect();
        for &[(start_cell, at_start), (end_cell, at_end)] in ends.array_windows() {
            let (columns, rows) = enclosing(&[start_cell, end_cell]);
            for cell in self.cells[columns].iter_mut().flat_map(|column| &mut column[rows.clone()])
            {
                *cell = cell.max(at_start).max(at_end);
            }
        }
    }

    /// A node's loudness, but for the source's factor.
    fn of_node(&self, node: &Node) -> f64 {
        let decay = decay(node);
        let on_rungs = self.rungs.iter().map(|rung| -decay * rung.length - rung.loudest);
        strength(node) + on_rungs.fold(f64::NEG_INFINITY, f64::max)
    }

    /// The frequency to which attenuation moves a node, rad/s.
    fn heard_at(&self, node: &Node) -> f64 {
        node.point.omega * self.reference.map_or(1.0, |reference| shift::gain(node, reference))
    }

    fn column(&self, omega: f64) -> usize {
        part_of((omega - self.band.low) / self.band.width(), COLUMNS)
    }

    /// The column and the row.
    fn cell(&self, node: &Node) -> (usize, usize) {
        let (slowest, fastest) = self.velocities;
        let fraction = (node.point.phase_velocity().ln() - slowest) / (fastest - slowest);
        (self.column(self.heard_at(node)), part_of(fraction, ROWS))
    }
}

/// The logarithm of |excitation| · k. The excitation has one size ahead and behind.
fn strength(Node { point, properties }: &Node) -> f64 {
    let of_unit_amplitude = properties.group_velocity.abs();
    let size = properties.excitation.map_or(of_unit_amplitude, |[ahead, _]| ahead.norm());
    (size * point.k).ln()
}

/// ω/(2Q |dω/dk|), 1/m.
fn decay(Node { point: Point { omega, .. }, properties }: &Node) -> f64 {
    0.5 * omega * properties.inverse_q / properties.group_velocity.abs().max(f64::MIN_POSITIVE)
}

/// The logarithms of the least and the greatest size of the source's spectrum in each column.
fn spectrum_by_column(source: &Source, band: Band) -> Vec<(f64, f64)> {
    let level = |omega: f64| {
        let heard = omega.max(source.band.low);
        source.wavelet.amplitude(heard).ln() + f64::from(source.derivatives) * heard.ln()
    };
    let scan = source.wavelet.scan_frequencies(band);
    let borders: Vec<f64> = linspace(band.low, band.high, COLUMNS + 1).collect();

    let of_column = |&[low, high]: &[f64; 2]| {
        let inside = scan.iter().copied().filter(|&omega| low < omega && omega < high);
        let (least, greatest) = extent(inside.chain([low, high]).map(level));
        (if low < source.band.low { f64::NEG_INFINITY } else { least }, greatest)
    };
    borders.array_windows().map(of_column).collect()
}

/// Which of so many equal parts holds a fraction. Any beyond the ends falls in the nearer one.
fn part_of(fraction: f64, parts: usize) -> usize {
    ((fraction * parts as f64) as usize).min(parts - 1)
}

/// The columns and the rows that span these cells.
fn enclosing(cells: &[(usize, usize)]) -> (RangeInclusive<usize>, RangeInclusive<usize>) {
    let span = |of: fn(&(usize, usize)) -> usize| {
        let indices = cells.iter().map(of);
        indices.clone().min().unwrap_or(0)..=indices.max().unwrap_or(0)
    };
    (span(|cell| cell.0), span(|cell| cell.1))
}

/// With one more index at each end, of `count` in all.
fn widened(indices: &RangeInclusive<usize>, count: usize) -> RangeInclusive<usize> {
    indices.start().saturating_sub(1)..=(indices.end() + 1).min(count - 1)
}
