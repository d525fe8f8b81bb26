//! The job that finds modes for the panels, when the picture is made without them.

use super::worker::Desk;
use crate::base::progress::Progress;
use crate::data::motion::Quantity;
use crate::medium::Medium;
use crate::synth::wavefield::Wavefield;
use crate::viewer::prepared::Prepared;
use crate::viewer::prepared::domain::covering;
use std::sync::Arc;
use std::time::Duration;

/// The search begins once the picture has been still this long, so as not to slow a drag.
const SETTLE: Duration = Duration::from_millis(100);

/// The modes under the scene's source, or why there are none.
pub type Modes = Result<Arc<Wavefield>, String>;

pub struct Search {
    /// That of the request for the picture.
    pub serial: u64,
    pub prepared: Arc<Prepared>,
}

/// A request of `None` only stops the work on the last one. An answer has its search's serial.
pub fn serve(search: Option<Search>, desk: &Desk<Option<Search>, (u64, Modes)>) {
    let Some(search) = search.filter(|_| !desk.is_superseded(SETTLE)) else { return };
    let modes = desk.until_superseded(|progress| find(&search.prepared, progress));
    desk.post((search.serial, modes));
}

pub fn find(prepared: &Prepared, progress: &Progress) -> Modes {
    let scene = &prepared.scene;
    let mut medium = scene.medium.clone();
    if let Medium::Layers(layers) = &mut medium {
        // Pressure and strain travel in the same modes as motion does.
        if layers.survey.quantity.is_scalar() {
            layers.survey.quantity = Quantity::Displacement;
        }
    }
    match scene.wavefield(&medium, &covering(scene, prepared.domain()), progress) {
        Ok((wavefield, None)) => Ok(wavefield.into()),
        Ok((_, Some(silence))) => Err(silence),
        Err(error) => Err(error.to_string()),
    }
}
