//! The methods that a scene chooses between.

use super::asymptotic::terms::Asymptotic;

/// How a section is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Brune's (1962) stationary-phase formula. It fails at extrema of group velocity.
    Brune,
    /// Brune's formula, with uniform approximations at extrema and band edges.
    Airy,
    /// The Fourier integral.
    Exact,
    /// `Airy` where it is measured to be accurate and is the cheaper, else `Exact`. For what a sum
    /// of modes cannot give, `Complete`.
    #[default]
    Auto,
    /// For layers: the whole wavefield, with P waves, leaking modes and the near field.
    Complete,
}

impl Method {
    /// In the order of the variants.
    pub(crate) const NAMES: [(&str, Self); 5] = [
        ("brune", Self::Brune),
        ("airy", Self::Airy),
        ("exact", Self::Exact),
        ("auto", Self::Auto),
        ("complete", Self::Complete),
    ];

    /// The name that scenes use.
    pub fn name(self) -> &'static str {
        let (name, _) = Self::NAMES[self as usize];
        name
    }

    /// The stationary-phase formula that this method asks for, if it asks for one.
    pub(crate) fn asymptotic(self) -> Option<Asymptotic> {
        match self {
            Self::Brune => Some(Asymptotic::Brune),
            Self::Airy => Some(Asymptotic::Airy),
            Self::Exact | Self::Auto | Self::Complete => None,
        }
    }
}
