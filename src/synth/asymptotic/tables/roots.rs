//! Tables of Brune's formula against slowness.
//!
//! One root contributes exp(α(p) + x·β(p)), where the complex α and β depend on the slowness
//! p = t/x alone. A table holds both as cubics over intervals of p, so a run of samples costs one
//! look-up and each sample two cubics, an exponential and a cosine.

use super::fit::{Fitter, Interval, TABLE_SPAN};
use crate::base::error::{Result, refuse};
use crate::base::numeric::spaced;
use crate::synth::asymptotic::pieces::Piece;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// The phase of the longest path changes by at most this across a table, which keeps the error
/// of a position's 31 bits below 1e-4 rad.
const TABLE_TURNS: f64 = 32_768.0;
/// The phase that all tables may span together. It bounds their memory, at about 100 MB.
const MOST_TURNS: f64 = 3e7;

/// One root over a range of slowness.
pub struct RootTable {
    /// s/m.
    pub least_slowness: f64,
    pub greatest_slowness: f64,
    pub intervals: Vec<Interval>,
}

impl RootTable {
    /// Integer positions per unit of slowness.
    pub fn scale(&self) -> f64 {
        f64::from(TABLE_SPAN) / (self.greatest_slowness - self.least_slowness)
    }
}

/// An upper bound on the turns of phase across these slownesses on a path of `longest` metres.
pub fn turns_across(piece: &Piece, (low, high): (f64, f64), longest: f64) -> f64 {
    longest * (high - low) * piece.root(low).omega.max(piece.root(high).omega) / TAU
}

/// # Errors
/// If tables that span this much phase would take too much memory.
pub fn check_turns(turns: f64) -> Result<()> {
    if turns > MOST_TURNS {
        refuse!(
            "the section spans {turns:.1e} cycles of phase, and the limit is {MOST_TURNS:.0e}; \
             shorten the time window or the range of distances, or lower source.band"
        );
    }
    Ok(())
}

/// Tables for a piece from `low` to `high` in slowness, accurate on paths up to `longest` metres.
pub fn tabulate(piece: &Piece, (low, high): (f64, f64), longest: f64) -> Vec<RootTable> {
    let count = (turns_across(piece, (low, high), longest) / TABLE_TURNS) as usize + 1;
    let frequencies = piece.wave.scan_frequencies();
    let peak =
        frequencies.iter().map(|&omega| piece.wave.spectrum(omega).norm()).fold(0.0, f64::max);

    let table = |index: usize| {
        let least_slowness = spaced(low, high, count + 1, index);
        let greatest_slowness = spaced(low, high, count + 1, index + 1);
        let mut table = RootTable { least_slowness, greatest_slowness, intervals: Vec::new() };
        let fitter = Fitter { piece, least_slowness, scale: table.scale(), longest, peak };
        table.intervals = fitter.march();
        table
    };
    if count == 1 { vec![table(0)] } else { (0..count).into_par_iter().map(table).collect() }
}
