//! What a key or a button can ask for.

use crate::synth::method::Method;

#[derive(Clone, Copy, Debug)]
pub enum Command {
    ResetView,
    TogglePlay,
    SetMethod(Method),
    ToggleDifference,
    RaiseGain,
    LowerGain,
    ToggleDrawing,
    ToggleNormalization,
    ToggleImage,
    ToggleFit,
    SavePicks,
    Save,
    ToggleKeys,
    Quit,
    /// Opens the built-in scene of this name.
    SwitchTo(&'static str),
}

impl Command {
    /// The meaning of a typed character, if it has one.
    pub fn typed(text: &str) -> Option<Self> {
        Some(match text {
            "r" => Self::ResetView,
            " " => Self::TogglePlay,
            "1" => Self::SetMethod(Method::Brune),
            "2" => Self::SetMethod(Method::Airy),
            "3" => Self::SetMethod(Method::Exact),
            "4" => Self::SetMethod(Method::Auto),
            "5" => Self::SetMethod(Method::Complete),
            "o" => Self::ToggleDifference,
            "+" | "=" => Self::RaiseGain,
            "-" => Self::LowerGain,
            "w" => Self::ToggleDrawing,
            "n" => Self::ToggleNormalization,
            "d" => Self::ToggleImage,
            "f" => Self::ToggleFit,
            "p" => Self::SavePicks,
            "s" => Self::Save,
            "?" => Self::ToggleKeys,
            "q" => Self::Quit,
            _ => return None,
        })
    }
}
