//! What is asked of the complete wavefield.

use super::history::{History, cycles};
use super::line::last_time;
use super::measure::difference;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::data::geometry::Geometry;
use crate::data::source::Source;
use crate::medium::layers::Layers;
use crate::medium::response::column::Column;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// The causal law of Q may slow the lowest frequency to this share of a velocity. It is of first
/// order in 1/Q, and would go on to zero.
const SLOWEST_SHARE: f64 = 0.3;

/// A source in layers, and the cells that are wanted of its field.
#[derive(Clone, Debug)]
pub struct Problem {
    pub column: Arc<Column>,
    pub source: Source,
    pub geometry: Geometry,
}

impl Problem {
    pub fn new(layers: &Layers, source: &Source, geometry: &Geometry) -> Self {
        let column = Column::new(layers, TAU * source.wavelet.dominant_frequency());
        Self { column: column.into(), source: source.clone(), geometry: geometry.clone() }
    }

    /// The traces of each receiver.
    pub fn sensors(&self) -> usize {
        self.column.sensors.len()
    }

    /// The cycles of the highest frequency, from the source to the last sample.
    pub fn cycles(&self) -> f64 {
        cycles(&self.source, last_time(&self.geometry))
    }

    /// The greatest relative L2 difference between two results for the same receivers.
    pub fn difference(&self, found: &[f32], truth: &[f32]) -> f64 {
        difference(found, truth, self.sensors(), self.geometry.samples)
    }

    /// # Errors
    /// As for [`History::new`].
    pub fn history(&self, precursor: f64) -> Result<History> {
        History::new(&self.source, last_time(&self.geometry), precursor)
    }

    /// Refuses a Q that is too low for its law to hold down to the frequency `lowest`, rad/s.
    pub fn check_q(&self, lowest: f64) -> Result<()> {
        let qs = self.column.layers().map(|layer| match layer.is_fluid() {
            true => layer.qp,
            false => layer.qp.min(layer.qs),
        });
        let (least, _) = extent(qs);
        let needed = (self.column.reference / lowest).ln() / (PI * (1.0 - SLOWEST_SHARE));
        if least < needed {
            refuse!(
                "a Q of {} is too low for the causal law, which would stop the longest waves; \
                 raise it to {}, lower medium.reference_frequency, or shorten the traces",
                brief(least),
                brief(needed.ceil())
            );
        }
        Ok(())
    }
}
