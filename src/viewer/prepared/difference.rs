//! What the modes leave out: the complete wavefield minus their exact sum.

use super::domain::{covering, first_component};
use super::table::Table;
use crate::base::backend::Device;
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::scene::Scene;
use crate::scene::modal::ModeSums;
use crate::synth::method::Method;
use crate::viewer::choices::why_no_difference;
use crate::viewer::view::View;
use std::sync::Arc;

/// The nodes of a sum of modes grow with the domain on both sides, so it stays round the view.
const MARGIN: f64 = 0.15;

#[derive(Clone)]
pub struct Difference {
    pub table: Table,
    modes: Arc<ModeSums>,
    /// Where both hold.
    pub domain: View,
}

impl Difference {
    /// # Errors
    /// If modes cannot serve the scene, the view is beyond a limit, or the work is cancelled.
    pub fn new(scene: &Scene, view: View, progress: &Progress) -> Result<Self> {
        if let Some(reason) = why_no_difference(scene) {
            refuse!("{reason}");
        }
        let table = Table::new(scene, view, progress)?;
        let widened = view.widened(MARGIN);
        let domain = if table.domain.holds(widened) { widened } else { view };

        let geometry = covering(scene, domain);
        let summed = Scene { method: Method::Exact, geometry, ..first_component(scene) };
        Ok(Self { table, modes: ModeSums::new(&summed, progress)?.into(), domain })
    }

    /// The same modes, under another table of the same domain.
    pub fn with_table(&self, table: Table) -> Self {
        Self { table, ..self.clone() }
    }

    /// Takes the modes from `whole`, which is the complete wavefield in these cells.
    ///
    /// # Errors
    /// If their sum overflows.
    pub fn rest_of(&self, whole: &[f32], geometry: &Geometry) -> Result<Vec<f32>> {
        let mut rest = Vec::with_capacity(whole.len());
        self.modes.mixer(&Device::cpu(), geometry)?.stream(0..geometry.traces(), &mut |tile| {
            let own = &whole[rest.len()..];
            rest.extend(own.iter().zip(tile.samples).map(|(whole, modes)| whole - modes));
            Ok(())
        })?;
        Ok(rest)
    }
}
