//! The traces of a record that the window shows.

use crate::analysis::overlay::locate::{is_of_stations, locate};
use crate::base::error::Result;
use crate::data::gather::Gather;
use crate::data::section::Section;
use crate::formats::record::Record;
use crate::scene::Scene;
use std::sync::Arc;

pub struct Recorded {
    pub gather: Arc<Gather>,
    /// If they are an earthquake's, under a scene: its section, on that scene's clock.
    pub(super) earthquake: Option<Section>,
}

impl Recorded {
    /// All the traces of an earthquake, if a scene is to lie over them. Of any other
    /// record, one component of one shot.
    ///
    /// # Errors
    /// As for [`Record::gather`]; and if the record is of another time than the scene's event.
    pub fn read(record: Record, overlay: Option<&Scene>) -> Result<Self> {
        if let Some(scene) = overlay {
            // The figure gives these warnings again.
            let section = locate(record.section()?, scene, record.supplied, &mut Vec::new())?;
            if is_of_stations(&section, scene) || scene.event.is_some() {
                return Ok(Self { gather: record.gather()?.into(), earthquake: Some(section) });
            }
        }
        Ok(Self { gather: record.first_spread().gather()?.into(), earthquake: None })
    }
}
