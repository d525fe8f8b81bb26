//! Makes each receiver's components of the sums of modes for Z, R and T, or of harmonics.

use super::Synthesizer;
use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::memory::Pages;
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::data::tile::{Emit, TILE_CELLS, Tile, runs};
use crate::signal::processing::narrow;
use rayon::prelude::*;
use std::ops::Range;

/// How one component is made.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    /// Each row that goes into it, with its weight at a positive distance. A silent component has
    /// none. The rows are a receiver's traces from all the sums in turn.
    pub terms: Vec<(usize, f64)>,
    /// Whether the weights change sign at a negative distance. Those of N and E do, since R and T
    /// point the other way there.
    pub is_reversed_behind: bool,
}

impl Recipe {
    /// One sum as it is.
    pub fn plain(sum: usize) -> Self {
        Self { terms: vec![(sum, 1.0)], is_reversed_behind: false }
    }

    /// Overwrites `out` with the component at a distance. `trace_of` gives a row's samples there.
    fn apply<'a>(&self, distance: f64, trace_of: impl Fn(usize) -> &'a [f32], out: &mut [f32]) {
        let sign = if self.is_reversed_behind && distance < 0.0 { -1.0 } else { 1.0 };
        if let ([(sum, 1.0)], 1.0) = (&self.terms[..], sign) {
            return out.copy_from_slice(trace_of(*sum));
        }
        out.fill(0.0);
        for &(sum, weight) in &self.terms {
            for (value, &term) in out.iter_mut().zip(trace_of(sum)) {
                *value = narrow(f64::from(*value) + sign * weight * f64::from(term));
            }
        }
    }
}

/// The sums that a section needs, ready on a device.
pub struct Mixer<'a> {
    geometry: &'a Geometry,
    /// There is at least one.
    sums: Vec<Synthesizer<'a>>,
    /// One for each trace, in a list that repeats; or none if the one sum is all of them.
    recipes: &'a [Recipe],
    /// The traces of each receiver.
    components: usize,
}

impl<'a> Mixer<'a> {
    pub fn new(
        geometry: &'a Geometry,
        sums: Vec<Synthesizer<'a>>,
        recipes: &'a [Recipe],
        components: usize,
    ) -> Self {
        Self { geometry, sums, recipes, components }
    }

    /// The device that finished the work: the CPU, if it took over any of it.
    pub fn device(&self) -> &Device {
        let fallen_back = self.sums.iter().find(|sum| sum.warning.is_some());
        &fallen_back.unwrap_or(&self.sums[0]).device
    }

    /// Set if the GPU failed and the CPU took over.
    pub fn warning(&self) -> Option<String> {
        self.sums.iter().find_map(|sum| sum.warning.clone())
    }

    /// Emits the traces of these receivers in order, by receiver and then by component. A tile
    /// holds whole receivers, and its range counts the traces of the whole section.
    ///
    /// # Errors
    /// As for [`Synthesizer::stream`].
    pub fn stream(&mut self, receivers: Range<usize>, emit: &mut Emit<'_>) -> Result<()> {
        let is_plain = self.recipes == [Recipe::plain(0)] && self.sums[0].sensors == 1;
        if self.recipes.is_empty() || is_plain {
            return self.sums[0].stream(receivers, emit);
        }

        let components = self.components;
        let samples = self.geometry.samples;
        let most = (TILE_CELLS / (components * samples)).min(receivers.len()).max(1);
        let room = |sum: &Synthesizer<'_>| Pages::zeroed(most * sum.sensors * samples);
        let mut parts: Vec<_> = self.sums.iter().map(room).collect();
        let mut mixed = Pages::zeroed(most * components * samples);
        for run in runs(receivers, most) {
            for (sum, part) in self.sums.iter_mut().zip(&mut parts) {
                let first_row = run.start * sum.sensors;
                sum.stream(run.clone(), &mut |tile| {
                    let first = (tile.traces.start - first_row) * samples;
                    part[first..][..tile.samples.len()].copy_from_slice(tile.samples);
                    Ok(())
                })?;
            }
            let mixed = &mut mixed[..run.len() * components * samples];
            self.mix(run.start, &parts, mixed);
            emit(Tile { traces: run.start * components..run.end * components, samples: mixed })?;
        }
        Ok(())
    }

    /// [`Self::stream`] into memory.
    ///
    /// # Errors
    /// As for that, and if the work is cancelled.
    pub fn cells(&mut self, receivers: Range<usize>, progress: &Progress) -> Result<Vec<f32>> {
        let mut cells = Vec::new();
        self.stream(receivers, &mut |tile| {
            cells.extend_from_slice(tile.samples);
            progress.check()
        })?;
        Ok(cells)
    }

    /// Computes each sum at these receivers into the device's own memory, for timing. For the host
    /// that is `cells`, which grows to hold them.
    ///
    /// # Errors
    /// If the GPU fails.
    pub fn fill(&mut self, receivers: Range<usize>, cells: &mut Vec<f32>) -> Result<()> {
        self.sums.iter_mut().try_for_each(|sum| {
            cells.resize(cells.len().max(receivers.len() * sum.rows.samples), 0.0);
            sum.fill(receivers.clone(), cells)
        })
    }

    /// `parts` hold each sum's traces from the receiver `first` on.
    fn mix(&self, first: usize, parts: &[Pages<f32>], mixed: &mut [f32]) {
        let Self { geometry, recipes, components, .. } = *self;
        let samples = geometry.samples;
        // Each row's cells from those of the first receiver on, and the cells to the next one's.
        let mut rows: Vec<(&[f32], usize)> = Vec::new();
        for (sum, part) in self.sums.iter().zip(parts) {
            let row = |sensor: usize| (&part[sensor * samples..], sum.sensors * samples);
            rows.extend((0..sum.sensors).map(row));
        }

        mixed.par_chunks_mut(samples).enumerate().for_each(|(trace, out)| {
            let receiver = trace / components;
            let trace_of = |row: usize| {
                let (cells, stride) = rows[row];
                &cells[receiver * stride..][..samples]
            };
            let distance = geometry.distances.get(first + receiver);
            recipes[(first * components + trace) % recipes.len()].apply(distance, trace_of, out);
        });
    }
}
