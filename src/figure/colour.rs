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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
    pub const NAMES: [(&str, Self); 3] = [("seismic", Self::Seismic), ("grey", Self::Grey), ("night", Self::Night)];

    pub fn palette(self) -> Palette {
        const NIGHT: [Rgb; 7] = [
            Rgb(205, 240, 255),
            Rgb(60, 150, 230),
            Rgb(28, 58, 128),
            Rgb(10, 11, 18),
            Rgb(130, 36, 44),
            Rgb(238, 118, 44),
            Rgb(255, 238, 190),
        ];
        let colour = |step: usize| {
            let t = step as f32 / (Palette::STEPS - 1) as f32;
            match self {
                Self::Seismic => colorous::RED_BLUE.eval_continuous(f64::from(1.0 - t)).into(),
                Self::Grey => WHITE.mix(Rgb(0, 0, 0), t),
                Self::Night => {
                    let stop = ((6.0 * t) as usize).min(5);
                    NIGHT[stop].mix(NIGHT[stop + 1], 6.0 * t - stop as f32)
                }
            }
        };
        // An envelope takes the colour that its unresolved stripes would blur into.
        let envelope = match self {
            Self::Seismic => Rgb(0x54, 0x2a, 0x68),
            Self::Grey => Rgb(0, 0, 0),
            Self::Night => Rgb(226, 200, 222),
        };
        Palette { signed: std::array::from_fn(colour), envelope }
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
