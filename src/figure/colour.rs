//! Colours, shared by figures and the window.

use std::fmt;

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Rgb(pub u8, pub u8, pub u8);

impl Rgb {
    /// From 0xrrggbb.
    fn from_hex(hex: u32) -> Self {
        let [_, red, green, blue] = hex.to_be_bytes();
        Self(red, green, blue)
    }

    /// The colour this `share` of the way to the other.
    pub fn mix(self, Self(to_red, to_green, to_blue): Self, share: f32) -> Self {
        let Self(red, green, blue) = self;
        let mix = |from: u8, to: u8| {
            (f32::from(from) + (f32::from(to) - f32::from(from)) * share + 0.5) as u8
        };
        Self(mix(red, to_red), mix(green, to_green), mix(blue, to_blue))
    }
}

impl From<colorous::Color> for Rgb {
    fn from(colour: colorous::Color) -> Self {
        Self(colour.r, colour.g, colour.b)
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(red, green, blue) = self;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// The colour of type and outlines.
pub const INK: Rgb = Rgb(0x22, 0x25, 0x2b);
const LIME: Rgb = Rgb(0x4c, 0xe6, 0x5c);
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
        stops.map(Rgb::from_hex)
    }

    /// That of lines over a density picture: one that the picture does not have.
    pub(crate) fn overlay_ink(self) -> Rgb {
        if self == Self::Night { LIME } else { INK }
    }

    pub(crate) fn palette(self) -> Palette {
        let [stops @ .., envelope] = self.stops();
        let intervals = stops.len() - 1;
        let colour = |step: usize| {
            let place = intervals as f32 * step as f32 / (Palette::STEPS - 1) as f32;
            let below = (place as usize).min(intervals - 1);
            stops[below].mix(stops[below + 1], place - below as f32)
        };
        Palette { signed: std::array::from_fn(colour), envelope }
    }
}

/// The colours of a [`ColourMap`] from −1 to 1, and of an envelope at full scale.
pub struct Palette {
    signed: [Rgb; Self::STEPS],
    envelope: Rgb,
}

impl Palette {
    /// Odd, so that zero has a step of its own.
    const STEPS: usize = 255;

    /// A pixel with this resolved amplitude and this envelope of unresolved waves; 1 is full scale.
    pub fn shade(&self, signed: f32, envelope: f32) -> Rgb {
        let step = (signed.clamp(-1.0, 1.0) + 1.0) * 0.5 * (Self::STEPS - 1) as f32 + 0.5;
        self.signed[step as usize].mix(self.envelope, envelope.min(1.0))
    }
}
