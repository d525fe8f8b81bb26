//! Colours, shared by figures and the window.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Rgb(pub u8, pub u8, pub u8);

impl Rgb {
    pub fn mix(self, other: Self, t: f32) -> Self {
        let mix = |a: u8, b: u8| (f32::from(a) + (f32::from(b) - f32::from(a)) * t + 0.5) as u8;
        Self(mix(self.0, other.0), mix(self.1, other.1), mix(self.2, other.2))
    }
}

impl From<colorous::Color> for Rgb {
    fn from(colour: colorous::Color) -> Self {
        Self(colour.r, colour.g, colour.b)
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }
}

pub const BLUE: Rgb = Rgb(0x1f, 0x63, 0xb0);
pub const RED: Rgb = Rgb(0xc9, 0x2f, 0x2f);
pub const GREY: Rgb = Rgb(0x8a, 0x8f, 0x98);
pub const WHITE: Rgb = Rgb(255, 255, 255);

/// The colour of the line with this index among its kind.
pub fn series(index: usize) -> Rgb {
    colorous::CATEGORY10[index % colorous::CATEGORY10.len()].into()
}

/// The colours of a density picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourMap {
    /// Blue, white, red.
    #[default]
    Seismic,
    /// Black is positive, as filled lobes are.
    Grey,
    /// Ice and fire on black.
    Night,
}

/// The colours of a [`ColourMap`] from −1 to 1, and of an envelope at full scale.
pub struct Palette {
    pub signed: [Rgb; Self::STEPS],
    pub envelope: Rgb,
}

impl ColourMap {
    pub(crate) const NAMES: [(&str, Self); 3] =
        [("seismic", Self::Seismic), ("grey", Self::Grey), ("night", Self::Night)];

    /// The colours at seven even steps from −1 to 1, then that of an envelope at full scale: the
    /// one that its unresolved stripes would blur into.
    pub(crate) fn stops(self) -> [Rgb; 8] {
        let stops = match self {
            Self::Seismic => {
                [0x0a3a75, 0x2f7ab8, 0x9ccae1, 0xffffff, 0xf5ad8c, 0xcc4a40, 0x7a0622, 0x542a68]
            }
            Self::Grey => {
                [0xffffff, 0xd5d5d5, 0xaaaaaa, 0x808080, 0x555555, 0x2b2b2b, 0x000000, 0x000000]
            }
            Self::Night => {
                [0xcdf0ff, 0x3c96e6, 0x1c3a80, 0x0a0b12, 0x82242c, 0xee762c, 0xffeebe, 0xe2c8de]
            }
        };
        stops.map(|hex: u32| Rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8))
    }

    pub(crate) fn palette(self) -> Palette {
        let stops = self.stops();
        let colour = |step: usize| {
            let place = 6.0 * step as f32 / (Palette::STEPS - 1) as f32;
            let stop = (place as usize).min(5);
            stops[stop].mix(stops[stop + 1], place - stop as f32)
        };
        Palette { signed: std::array::from_fn(colour), envelope: stops[7] }
    }
}

impl Palette {
    /// Odd, so that zero has a step of its own.
    pub const STEPS: usize = 255;

    /// A pixel with this resolved amplitude and this envelope of unresolved waves; 1 is full scale.
    pub fn shade(&self, signed: f32, envelope: f32) -> Rgb {
        let step = (signed.clamp(-1.0, 1.0) + 1.0) * 0.5 * (Self::STEPS - 1) as f32 + 0.5;
        self.signed[step as usize].mix(self.envelope, envelope.min(1.0))
    }
}
