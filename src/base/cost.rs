//! The cost model, by which methods and devices are chosen.
//!
//! A job is counted in tasks, and each task has a time. No choice reads a clock, so a scene gives
//! one result under any load. The benchmark in `analysis/costs.rs` measures the times again.

use std::iter::Sum;
use std::ops::{Add, Mul};

/// A unit of work on the CPU.
#[derive(Clone, Copy, Debug)]
pub enum Task {
    /// For `exact`: a node's value on one path, and the spreading of a node over bins.
    NodeOnPath,
    NodeSpread,
    /// A point of a real FFT, times the binary logarithm of its length.
    FftPoint,
    /// A cell that is written, whatever made it.
    Cell,
    /// For `brune` and `airy`: an arrival in one cell, an interval of a root's table, and a point
    /// of an envelope.
    ArrivalCell,
    RootInterval,
    EnvelopePoint,
    /// For `complete`: one layer in one cell of the mesh, and a value of the table in one
    /// receiver's sum, with its share of the Bessel functions.
    Crossing,
    Product,
    /// A cell that is interpolated from a lattice.
    InterpolatedCell,
    /// For MASW: one trace in one cell of the image.
    BeamTerm,
}

/// Each task's name, and its time on one core of an AMD EPYC with AVX-512, ns. In the order of the
/// variants.
pub const TASKS: [(&str, f64); 11] = [
    ("node_on_path", 0.36),
    ("node_spread", 1.05),
    ("fft_point", 0.085),
    ("cell", 0.15),
    ("arrival_cell", 0.04),
    ("root_interval", 12.0),
    ("envelope_point", 53.0),
    ("crossing", 3.6),
    ("product", 0.011),
    ("interpolated_cell", 0.18),
    ("beam_term", 0.17),
];

/// What a graphics card is taken to offer. These are guesses for a modest one; none was measured.
pub struct Card {
    /// To open it and compile the shaders, s.
    pub start_up: f64,
    /// To bring one cell to the host, ns.
    pub read_back: f64,
    /// The cores of a CPU that its arithmetic equals.
    pub cores: f64,
}

pub const CARD: Card = Card { start_up: 0.3, read_back: 1.0, cores: 20.0 };

/// In seconds.
pub const NANOSECOND: f64 = 1e-9;

/// The count of each task in a job.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost(pub [f64; TASKS.len()]);

impl Task {
    pub fn times(self, count: f64) -> Cost {
        let mut cost = Cost::default();
        cost.0[self as usize] = count;
        cost
    }
}

impl Cost {
    /// A real FFT of this length.
    pub fn of_fft(length: usize) -> Self {
        Task::FftPoint.times(length as f64 * (length as f64).log2())
    }

    /// On one core.
    pub fn seconds(self) -> f64 {
        let nanoseconds = self.0.iter().zip(TASKS).map(|(count, (_, each))| count * each);
        NANOSECOND * nanoseconds.sum::<f64>()
    }

    /// Whether a card would finish sooner than this machine's CPU, if `cells` must come back.
    /// The cores count, and not the threads in use, so that those change no result.
    pub fn is_worth_a_card(self, cells: f64) -> bool {
        // Most jobs are settled without asking the system, which takes a while to answer.
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.is_quicker_on_a_card(cells, 1) && self.is_quicker_on_a_card(cells, cores())
    }

    fn is_quicker_on_a_card(self, cells: f64, cores: usize) -> bool {
        let arithmetic = self.seconds() / CARD.cores;
        // A tile comes back while the next is computed.
        let on_card = CARD.start_up + arithmetic.max(cells * CARD.read_back * NANOSECOND);
        on_card < self.seconds() / cores as f64
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|task| self.0[task] + other.0[task]))
    }
}

impl Mul<f64> for Cost {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|count| count * factor))
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::default(), Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_card_gets_heavy_arithmetic_and_not_many_cheap_cells() {
        const CORES: usize = 8;
        let cheap = (Task::Cell.times(1.0) + Task::ArrivalCell.times(1.0)) * 1e11;
        assert!(!cheap.is_quicker_on_a_card(1e11, CORES));

        let heavy = Task::NodeOnPath.times(1e5) + Task::NodeSpread.times(1e5);
        assert!((heavy * 1e6).is_quicker_on_a_card(1e7, CORES));
        assert!(!(heavy * 100.0).is_quicker_on_a_card(1e3, CORES));
    }
}
