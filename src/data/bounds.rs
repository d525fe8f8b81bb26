//! What a user knows of one layer before an inversion.

use crate::base::error::{Result, refuse};

/// vp/vs is 71 here, and grows without bound toward 0.5.
pub const GREATEST_POISSON: f64 = 0.4999;

/// The least and the greatest value of each property of one layer, in SI units. Equal ones fix it.
///
/// `None` leaves both to the inversion. So does a least of 0, or a greatest of infinity, for that
/// end alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LayerBounds {
    /// m. The half-space has none.
    pub thickness: Option<(f64, f64)>,
    /// The depth of its base below the ground or sea bed, m. The half-space has none.
    pub bottom: Option<(f64, f64)>,
    /// m/s.
    pub vs: Option<(f64, f64)>,
    /// m/s. It overrules `poisson`, and any water table.
    pub vp: Option<(f64, f64)>,
    /// Poisson's ratio. It overrules any water table.
    pub poisson: Option<(f64, f64)>,
    /// kg/m³.
    pub density: Option<(f64, f64)>,
    /// The quality factor of S waves.
    pub qs: Option<(f64, f64)>,
}

impl LayerBounds {
    /// Refuses bounds that are no ranges.
    pub(crate) fn check(&self) -> Result<()> {
        let named = [
            ("thickness", self.thickness),
            ("depth", self.bottom),
            ("vs", self.vs),
            ("vp", self.vp),
            ("density", self.density),
            ("Q", self.qs),
        ];
        for (name, (least, greatest)) in
            named.into_iter().filter_map(|(name, it)| Some((name, it?)))
        {
            if !(least.is_finite() && least >= 0.0 && least <= greatest && greatest > 0.0) {
                refuse!("the bounds on {name} must be positive, with the least first");
            }
        }
        if let Some((least, greatest)) = self.poisson
            && !((0.0..=GREATEST_POISSON).contains(&least)
                && least <= greatest
                && (greatest <= GREATEST_POISSON || greatest == f64::INFINITY))
        {
            refuse!("the bounds on Poisson's ratio must rise, within 0 to {GREATEST_POISSON}");
        }
        Ok(())
    }
}
