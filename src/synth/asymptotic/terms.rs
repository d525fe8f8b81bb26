//! The terms that an asymptotic method sums for one wave: roots, caustics and edges.

use super::caustic::Caustic;
use super::edge::Edge;
use super::pieces::{LOWER, Piece, UPPER, is_dispersive, pieces};
use crate::base::error::{Result, refuse};
use crate::synth::wavefield::{Wave, Wavefield};
use rayon::prelude::*;
use std::sync::Arc;

/// Which stationary-phase formula to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asymptotic {
    Brune,
    Airy,
}

/// A piece whose root counts wherever no zone has taken over from it.
pub struct RootTerm {
    pub piece: Piece,
    /// The index of the caustic at each of its ends, if there is one.
    pub zones: [Option<usize>; 2],
}

/// Brune's formula has roots alone.
pub struct Terms {
    pub wave: Wave,
    pub roots: Vec<RootTerm>,
    pub caustics: Vec<Arc<Caustic>>,
    pub edges: Vec<Edge>,
}

impl Terms {
    pub fn new(wave: &Wave, formula: Asymptotic) -> Self {
        let pieces = pieces(wave);
        let plain_root = |piece: &Piece| RootTerm { piece: piece.clone(), zones: [None; 2] };
        let mut terms = Self {
            wave: wave.clone(),
            roots: pieces.iter().map(plain_root).collect(),
            caustics: Vec::new(),
            edges: Vec::new(),
        };
        if formula == Asymptotic::Brune {
            return terms;
        }

        for (index, piece) in pieces.iter().enumerate() {
            let caustic = Caustic::between(pieces[..index].last(), piece);
            // An edge's formula takes the spectrum to be level beside it.
            if piece.ends[LOWER].omega == wave.band.low && !wave.starts_at_singularity() {
                terms.edges.push(Edge::new(piece, LOWER, caustic.as_ref()));
            }
            if piece.ends[UPPER].omega == wave.band.high {
                terms.edges.push(Edge::new(piece, UPPER, None));
            }
            if let Some(caustic) = caustic {
                terms.add_caustic(caustic, index);
            }
        }
        terms
    }

    /// Adds the caustic at the lower end of a root, and has the roots that meet there yield to it.
    fn add_caustic(&mut self, caustic: Caustic, root: usize) {
        let zone = self.caustics.len();
        self.caustics.push(Arc::new(caustic));

        let mut hand_over = |root: usize, side: usize| {
            self.roots[root].piece.ends[side].uncap();
            self.roots[root].zones[side] = Some(zone);
        };
        hand_over(root, LOWER);
        if root > 0 {
            hand_over(root - 1, UPPER);
        }
    }
}

/// The terms of every wave.
///
/// # Errors
/// If no wave has dispersion, so that stationary phase cannot describe the wavefield at all.
pub fn terms_of(wavefield: &Wavefield, formula: Asymptotic) -> Result<Vec<Terms>> {
    if !is_dispersive(wavefield) {
        refuse!(
            "the medium has no dispersion in the source's band, so stationary phase does not \
             apply; use method = \"exact\" or \"auto\""
        );
    }
    Ok(wavefield.waves.par_iter().map(|wave| Terms::new(wave, formula)).collect())
}
