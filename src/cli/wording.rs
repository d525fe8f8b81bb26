//! The library's messages, as the program's users should read them.

use crate::base::setting::{Setting, reword};
use std::fmt::Display;

fn flag(setting: Setting) -> &'static str {
    match setting {
        Setting::AnglePick => "--pick smaller|larger",
        Setting::BackAzimuth => "--back-azimuth",
        Setting::Band => "--band",
        Setting::Bounds => "--bounds",
        Setting::Calibrate => "`convert --calibrate`",
        Setting::Changes => "--set",
        Setting::Channels => "--channels",
        Setting::Columns => "--columns",
        Setting::Component => "--component",
        Setting::Components => "--components",
        Setting::Corridor => "--corridor",
        Setting::CpuBackend => "--backend cpu",
        Setting::Depths => "--depths",
        Setting::Dt => "--dt",
        Setting::Examples => "`wavetrain example`",
        Setting::Format => "--format",
        Setting::Frequencies => "--frequencies",
        Setting::InvertRecord => "`invert RECORD`",
        Setting::MaxShift => "--max-shift",
        Setting::OffsetRange => "--offset-range",
        Setting::Offsets => "--offsets",
        Setting::OffsetSpan => "--offsets FIRST:LAST",
        Setting::Pair => "--pair",
        Setting::Plot => "`plot`",
        Setting::Q => "--q",
        Setting::Radius => "--radius (in a scene, medium.radius)",
        Setting::ReductionVelocity => "--reduction-velocity",
        Setting::ReferenceFrequency => "--reference-frequency",
        Setting::Sasw => "--transform sasw",
        Setting::Shots => "--shots",
        Setting::Solver => "--solver",
        Setting::Start => "--start",
        Setting::Velocities => "--velocities",
        Setting::VsBounds => "--vs",
        Setting::Wave => "--wave",
        Setting::WaterTable => "--water-table",
        Setting::Window => "--window",
    }
}

/// An error or a warning, with flags for its remedies.
pub fn with_flags(message: &dyn Display) -> String {
    reword(&message.to_string(), flag)
}
