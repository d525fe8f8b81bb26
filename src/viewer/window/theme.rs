//! The window's font and colours.

use crate::figure::canvas::INK;
use crate::viewer::panels::plot::colour;
use egui::{Color32, Context, FontData, FontDefinitions, FontFamily, Style, Theme};

pub const BACKGROUND: Color32 = Color32::from_rgb(0xf4, 0xf5, 0xf7);
/// Behind a chosen switch, and on the filled part of a slider.
const SELECTED: Color32 = Color32::from_rgb(0xb9, 0xd5, 0xf2);
/// On the rest of a slider.
const INACTIVE: Color32 = Color32::from_rgb(0xd8, 0xdc, 0xe2);

/// The sizes of titles and of all other text, and the space between rows, in points.
const TITLE_FONT: f32 = 15.0;
const BODY_FONT: f32 = 12.0;
const ROW_GAP: f32 = 4.0;

pub fn styled_context() -> Context {
    let context = Context::default();
    context.set_fonts(fonts());
    context.set_theme(Theme::Light);
    context.all_styles_mut(restyle);
    context
}

/// The figures' font, for all text.
fn fonts() -> FontDefinitions {
    let name = "sans";
    let mut fonts = FontDefinitions::empty();
    fonts.font_data.insert(name.into(), FontData::from_static(dejavu::sans::regular()).into());
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        fonts.families.insert(family, vec![name.into()]);
    }
    fonts
}

fn restyle(style: &mut Style) {
    for font in style.text_styles.values_mut() {
        font.size = if font.size > TITLE_FONT { TITLE_FONT } else { BODY_FONT };
    }
    style.visuals.override_text_color = Some(colour(INK));
    style.visuals.selection.bg_fill = SELECTED;
    style.visuals.widgets.inactive.bg_fill = INACTIVE;
    style.visuals.slider_trailing_fill = true;
    style.spacing.item_spacing.y = ROW_GAP;
    // An animation would cost frames, and those are slow on a software adapter.
    style.animation_time = 0.0;
}
