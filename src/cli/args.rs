//! Arguments that several commands take.

use crate::base::error::Result;
use crate::scene::{DEFAULT_SCENE, Scene};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::PathBuf;

/// Parses one of these names into its value.
pub fn choice<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let find =
        |name: String| choices.iter().find(|choice| choice.0 == name).unwrap_or(&choices[0]).1;
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).map(find)
}

#[derive(clap::Args)]
pub struct Overrides {
    /// Override a scene key, as in --set medium.q=100; an empty value removes the key
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub assignments: Vec<String>,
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
    pub fn load(&self) -> Result<Scene> {
        Scene::load_with(&self.scene, &self.overrides.assignments)
    }
}

/// Numbers given as `FIRST:LAST:COUNT`, evenly spaced, or as a comma list.
#[derive(Clone, Debug)]
pub struct Numbers(pub Vec<f64>);

pub fn number(text: &str) -> std::result::Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| format!("\"{text}\" is not a finite number"))
}

impl std::str::FromStr for Numbers {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        const MOST: usize = crate::medium::dispersion::MOST_FREQUENCIES;
        match text.split(':').collect::<Vec<_>>()[..] {
            [list] => list.split(',').map(number).collect::<std::result::Result<_, _>>().map(Self),
            [first, last, count] => match count.trim().parse() {
                Ok(count @ 1..=MOST) => Ok(Self(
                    crate::base::numeric::linspace(number(first)?, number(last)?, count)
                        .map(crate::base::digits::tidy)
                        .collect(),
                )),
                _ => Err(format!("COUNT must be a whole number from 1 to {MOST}")),
            },
            _ => Err("give FIRST:LAST:COUNT, or a list with commas".into()),
        }
    }
}

/// A number of modes, or `all`.
pub fn modes(text: &str) -> std::result::Result<usize, &'static str> {
    let count = if text == "all" { Some(usize::MAX) } else { text.parse().ok() };
    count.filter(|&count| count > 0).ok_or("give a number from 1 up, or all")
}

/// Two numbers as `A:B`, with A below B.
pub fn range(text: &str) -> std::result::Result<(f64, f64), String> {
    let (low, high) = text.split_once(':').ok_or("give A:B")?;
    Some((number(low)?, number(high)?))
        .filter(|(low, high)| low < high && high - low < 1e15)
        .ok_or("in A:B, A must be below B".into())
}

/// A [`range`] with no negative end.
pub fn band(text: &str) -> std::result::Result<(f64, f64), String> {
    Some(range(text)?).filter(|band| band.0 >= 0.0).ok_or("a frequency cannot be negative".into())
}

pub fn positive(text: &str) -> std::result::Result<f64, String> {
    Some(number(text)?)
        .filter(|number| (1e-12..=1e12).contains(number))
        .ok_or("give a positive number, from 1e-12 to 1e12".into())
}
