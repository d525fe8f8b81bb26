//! The keys of a scene that also apply to a model by itself.

use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::model::{Model, check_radius};
use crate::formats::text::quote;

#[derive(Default)]
pub struct ModelChanges {
    /// m.
    pub radius: Option<f64>,
    is_sphere: bool,
    /// Hz.
    reference_frequency: Option<f64>,
}

impl ModelChanges {
    /// From dotted keys and their values, which are in `units`.
    ///
    /// # Errors
    /// If a key applies only to a scene, or has no valid value.
    pub fn read(changes: &[(&str, &str)], units: Units) -> Result<Self> {
        let mut read = Self::default();
        for &(key, value) in changes {
            let value = value.trim().trim_matches(['"', '\'']);
            let number = || match value.parse::<f64>() {
                Ok(number) => Ok(number),
                Err(_) => refuse!("{key} must be a number, not {}", quote(value)),
            };
            match key.trim().to_lowercase().as_str() {
                "medium.radius" => read.radius = Some(number()? * units.to_si()),
                "medium.reference_frequency" => read.reference_frequency = Some(number()?),
                "receivers.earth" if value.eq_ignore_ascii_case("sphere") => read.is_sphere = true,
                _ => refuse!(
                    "this is a model, and {} applies to a scene, but for medium.radius, \
                     medium.reference_frequency and receivers.earth=sphere",
                    Setting::Changes
                ),
            }
        }
        read.radius.map(check_radius).transpose()?;
        Ok(read)
    }

    /// The rest of the changes, for a model that was read with [`Self::radius`].
    ///
    /// # Errors
    /// As for [`Model::on_sphere`] and [`Model::with_reference_frequency`].
    pub fn apply(&self, model: Model) -> Result<Model> {
        let model = if self.is_sphere { model.on_sphere()? } else { model };
        self.reference_frequency.into_iter().try_fold(model, Model::with_reference_frequency)
    }
}
