//! The one font of every figure. It is built in, so a picture is the same on any machine.

use resvg::usvg::{Font, FontData, FontKey, FontResolver};

/// Its family's name, for an SVG file's viewer.
pub const FONT: &str = "DejaVu Sans";

/// Gives that font, whatever is asked for.
pub struct BuiltInFont;

impl FontResolver for BuiltInFont {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, _: FontKey) -> Option<FontData> {
        Some(FontData::new(dejavu::sans::regular(), 0))
    }
}
