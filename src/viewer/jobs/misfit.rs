//! The job that measures the method's misfit against the exact integral, within the view.

use super::worker::Desk;
use crate::synth::plan::Plan;
use crate::viewer::prepared::Prepared;
use crate::viewer::view::View;
use std::sync::Arc;
use std::time::Duration;

/// The misfit is measured once the view has been still this long, so as not to slow a drag.
const SETTLE: Duration = Duration::from_millis(250);
/// It is the greatest on this many traces across the view.
const PROBED_TRACES: usize = 5;

pub struct Probe {
    pub prepared: Arc<Prepared>,
    pub view: View,
}

#[derive(Clone, Copy, Default)]
pub enum Misfit {
    #[default]
    Pending,
    /// The view holds too many cycles for the exact integral.
    Unmeasured,
    /// A fraction.
    Measured(f64),
}

pub fn serve(probe: Probe, desk: &Desk<Probe, Misfit>) {
    if !desk.is_superseded(SETTLE) {
        let measured = measure(&probe.prepared, probe.view);
        desk.post(measured.map_or(Misfit::Unmeasured, Misfit::Measured));
    }
}

fn measure(prepared: &Prepared, view: View) -> Option<f64> {
    let method = prepared.formula.method();
    if method.asymptotic().is_none() {
        return Some(0.0);
    }
    let samples = prepared.unaliased_samples(view)?;
    let geometry = prepared.geometry(view, &view.rows(PROBED_TRACES), samples);
    Plan::new(&prepared.wavefield, &geometry, method, prepared.scene.tolerance).ok()?.misfit
}
