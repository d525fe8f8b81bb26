//! Arguments that several commands take.

use crate::Scene;
use crate::base::digits::tidy;
use crate::base::numeric::linspace;
use crate::formats::staged::FORMATS;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// What a command takes when it is given no scene.
pub const DEFAULT_SCENE: &str = "dense";
/// The longest list that `FIRST:LAST:COUNT` may make.
const MOST_NUMBERS: usize = 1_000_000;
/// Wide enough for any time, length or gain, and narrow enough that products stay finite.
const POSITIVE: RangeInclusive<f64> = 1e-12..=1e12;
/// In a wider range, whole numbers are lost to rounding.
const WIDEST_RANGE: f64 = 1e15;

/// A value, or what the user should give in its place.
pub type Parsed<T> = Result<T, String>;

/// Parses one of these names into its value.
pub fn choice<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let value_of = |given: String| {
        let named = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&given));
        named.expect("clap lets only these names through").1
    };
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).map(value_of)
}

#[derive(clap::Args)]
pub struct Overrides {
    /// Override a scene key, as in --set medium.q=100; an empty value removes the key
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = assignment)]
    pub assignments: Vec<(String, String)>,
}

impl Overrides {
    pub fn changes(&self) -> Vec<(&str, &str)> {
        self.assignments.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect()
    }
}

fn assignment(text: &str) -> Parsed<(String, String)> {
    let (key, value) = text.split_once('=').ok_or("--set takes KEY=VALUE, as in medium.q=100")?;
    Ok((key.into(), value.into()))
}

#[derive(clap::Args)]
pub struct SceneArgs {
    /// A TOML file, or a built-in scene (see `wavetrain example`)
    #[arg(default_value = DEFAULT_SCENE)]
    scene: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
}

impl SceneArgs {
    pub fn load(&self) -> crate::Result<Scene> {
        Scene::load_with(&self.scene, &self.overrides.changes())
    }
}

/// Numbers given as `FIRST:LAST:COUNT`, evenly spaced, or as a comma list.
#[derive(Clone, Debug)]
pub struct Numbers(pub Vec<f64>);

impl std::str::FromStr for Numbers {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Self> {
        match text.split(':').collect::<Vec<_>>()[..] {
            [list] => list.split(',').map(number).collect::<Parsed<_>>().map(Self),
            [first, last, count] => {
                let Ok(count @ 1..=MOST_NUMBERS) = count.trim().parse() else {
                    return Err(format!("COUNT must be a whole number from 1 to {MOST_NUMBERS}"));
                };
                Ok(Self(linspace(number(first)?, number(last)?, count).map(tidy).collect()))
            }
            _ => Err("give FIRST:LAST:COUNT, or a list with commas".into()),
        }
    }
}

/// Periods, in the forms of [`Numbers`], as frequencies.
pub fn periods(text: &str) -> Parsed<Numbers> {
    let Numbers(periods) = text.parse()?;
    if !periods.iter().all(|period| POSITIVE.contains(period)) {
        let (least, most) = POSITIVE.into_inner();
        return Err(format!("a period must be positive, from {least:e} to {most:e} s"));
    }
    Ok(Numbers(periods.into_iter().map(f64::recip).collect()))
}

pub fn number(text: &str) -> Parsed<f64> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => Err(format!("\"{text}\" is not a finite number")),
    }
}

pub fn not_negative(text: &str) -> Parsed<f64> {
    let value = number(text)?;
    if value >= 0.0 { Ok(value) } else { Err("it must be zero or more".into()) }
}

pub fn positive(text: &str) -> Parsed<f64> {
    let number = number(text)?;
    if !POSITIVE.contains(&number) {
        let (least, most) = POSITIVE.into_inner();
        return Err(format!("give a positive number, from {least:e} to {most:e}"));
    }
    Ok(number)
}

/// An extension that something is written under, perhaps with `.gz`.
pub fn format(text: &str) -> Parsed<String> {
    let format = text.trim_start_matches('.').to_lowercase();
    if !FORMATS.contains(&format.strip_suffix(".gz").unwrap_or(&format)) {
        return Err(format!("give one of {}", FORMATS.join(", ")));
    }
    Ok(format)
}

/// A number of modes, or `all`.
pub fn modes(text: &str) -> Parsed<usize> {
    match text.parse() {
        Ok(count @ 1..) => Ok(count),
        _ if text == "all" => Ok(usize::MAX),
        _ => Err("give a number from 1 up, or all".into()),
    }
}

/// Two numbers as `A:B`, with A below B.
pub fn range(text: &str) -> Parsed<(f64, f64)> {
    let (low, high) = text.split_once(':').ok_or("give A:B")?;
    let low = number(low)?;
    let high = number(high)?;
    if low >= high || high - low >= WIDEST_RANGE {
        return Err("in A:B, A must be below B".into());
    }
    Ok((low, high))
}

/// Two numbers as `A:B`, which may be equal, or one that stands for both.
pub fn bounds(text: &str) -> Parsed<(f64, f64)> {
    let (low, high) = text.split_once(':').unwrap_or((text, text));
    let (low, high) = (number(low)?, number(high)?);
    if low == high { Ok((low, high)) } else { range(text) }
}

/// A [`range`] with no negative end.
pub fn band(text: &str) -> Parsed<(f64, f64)> {
    let (low, high) = range(text)?;
    if low < 0.0 {
        return Err("a frequency cannot be negative".into());
    }
    Ok((low, high))
}
