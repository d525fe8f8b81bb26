//! What a message may tell its reader to change.
//!
//! Errors and warnings name a [`Setting`] as a Rust caller knows it. Another front end passes them
//! through [`reword`], which puts its own names in their place.

use std::fmt;

macro_rules! settings {
    ($($setting:ident => $in_rust:literal,)*) => {
        /// Something that a caller chooses, and that each front end has its own name for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Setting {
            $($setting,)*
        }

        impl Setting {
            const ALL: &[Self] = &[$(Self::$setting,)*];

            fn in_rust(self) -> &'static str {
                match self {
                    $(Self::$setting => $in_rust,)*
                }
            }
        }
    };
}

settings! {
    AnglePick => "`IncidenceOptions::pick`",
    BackAzimuth => "the option `back_azimuth`",
    Band => "the option `band`",
    Bounds => "`SiteOptions::bounds`",
    Calibrate => "`Record::calibrate`",
    Changes => "a change of keys (`Scene::with`)",
    Channels => "`Selection::channels`",
    Columns => "`TableReader::with_columns`",
    Component => "`Selection::component`",
    Components => "`Gather::with_components`",
    Corridor => "`MaswOptions::corridor`",
    CpuBackend => "`Backend::Cpu`",
    Depths => "the list `depths`",
    Dt => "`Record::with_dt`",
    Examples => "`Scene::examples`",
    Format => "a prefix, as in `su:-`",
    Frequencies => "the list `frequencies`",
    InvertRecord => "`invert_site`",
    MaxShift => "`PlotOptions::max_shift`",
    OffsetRange => "`Selection::offset_range`",
    Offsets => "`Record::with_offsets`",
    OffsetSpan => "`Record::with_offsets(Offsets::Span(first, last))`",
    Pair => "`MaswOptions::pair`",
    Plot => "`wavetrain::plot`",
    Q => "`InversionOptions::q`",
    Radius => "the key `medium.radius`",
    ReductionVelocity => "`PlotOptions::reduction_velocity`",
    ReferenceFrequency => "`Model::with_reference_frequency`",
    Sasw => "`Transform::Sasw`",
    Shots => "`Selection::shots`",
    Solver => "`ModeSearch::solver`",
    Start => "`Record::with_start`",
    Velocities => "`MaswOptions::velocities`",
    VsBounds => "`InversionOptions::vs`",
    Wave => "`ModeSearch::wave`",
    WaterTable => "`InversionOptions::water_table`",
    Window => "the option `window`",
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.in_rust())
    }
}

/// An error's or a warning's text, with each setting called what `name` calls it.
///
/// This works on text because warnings reach callers as strings.
pub fn reword(message: &str, name: fn(Setting) -> &'static str) -> String {
    let rename = |text: String, &setting: &Setting| text.replace(setting.in_rust(), name(setting));
    Setting::ALL.iter().fold(message.to_owned(), rename)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_lies_inside_another() {
        for setting in Setting::ALL {
            assert_eq!(reword(&format!("see {setting}."), |_| "it"), "see it.");
        }
    }
}
