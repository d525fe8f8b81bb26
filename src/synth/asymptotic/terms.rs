//! The terms that an asymptotic method sums for one wave: roots, caustics and edges.

use super::caustic::Caustic;
use super::edge::Edge;
use super::pieces::{Piece, is_dispersive, pieces};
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

pub struct Terms {
    pub wave: Wave,
    /// Each piece, with the indices of the caustics that take over near its two ends.
    pub pieces: Vec<(Piece, [Option<usize>; 2])>,
    pub caustics: Vec<Arc<Caustic>>,
    pub edges: Vec<Edge>,
}

impl Terms {
    pub fn new(wave: &Wave, formula: Asymptotic) -> Self {
        let plain = pieces(wave);
        let mut terms = Self {
            wave: wave.clone(),
            pieces: plain.iter().map(|piece| (piece.clone(), [None; 2])).collect(),
            caustics: Vec::new(),
            edges: Vec::new(),
        };
        if formula == Asymptotic::Brune {
            return terms;
        }
        for (index, piece) in plain.iter().enumerate() {
            let before = index.checked_sub(1);
            let caustic = Caustic::between(before.map(|i| &plain[i]), piece);
            if piece.ends[0].omega == wave.band.low {
                terms.edges.push(Edge::new(piece, 0, caustic.as_ref()));
            }
            if piece.ends[1].omega == wave.band.high {
                terms.edges.push(Edge::new(piece, 1, None));
            }
            let Some(caustic) = caustic else { continue };
            for (neighbour, side) in before.map(|i| (i, 1)).into_iter().chain([(index, 0)]) {
                let (piece, zones) = &mut terms.pieces[neighbour];
                piece.ends[side].uncap();
                zones[side] = Some(terms.caustics.len());
            }
            terms.caustics.push(Arc::new(caustic));
        }
        terms
    }
}

/// The terms of every wave. Refuses a wavefield that stationary phase cannot describe at all.
pub fn terms_of(wavefield: &Wavefield, formula: Asymptotic) -> Result<Vec<Terms>> {
    if !is_dispersive(wavefield) {
        refuse!(
            "the medium has no dispersion in the source's band, so stationary phase does not \
             apply; use method = \"exact\" or \"auto\""
        );
    }
    Ok(wavefield.waves.par_iter().map(|wave| Terms::new(wave, formula)).collect())
}
