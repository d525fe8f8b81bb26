//! The flags that choose among a record's traces.

use super::args::{self, Numbers, Parsed, choice};
use super::common::Common;
use crate::{Component, Selection};
use std::ops::RangeInclusive;
use std::str::FromStr;

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing traces")]
pub struct ChoiceArgs {
    /// Shots, by field record number, as in 1,3,10:20
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    shots: Option<Ranges<i32>>,
    /// One component; a horizontal one is rotated from any two, where the headers allow
    #[arg(long, ignore_case = true, value_parser = choice(&Component::NAMES))]
    component: Option<Component>,
    /// From the station toward the source, degrees from north [default: from the headers]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = args::number)]
    pub back_azimuth: Option<f64>,
    /// Channels, by their place in the shot from 1 (within --component), as in 1:12,14
    #[arg(long, value_name = "LIST")]
    channels: Option<Ranges<usize>>,
    /// Distances from the source; with a negative A, signed offsets
    #[arg(long, value_name = "A:B", allow_hyphen_values = true, value_parser = args::range)]
    offset_range: Option<(f64, f64)>,
}

impl ChoiceArgs {
    pub fn is_given(&self) -> bool {
        self.shots.is_some()
            || self.component.is_some()
            || self.back_azimuth.is_some()
            || self.channels.is_some()
            || self.offset_range.is_some()
    }

    pub fn has_lengths(&self) -> bool {
        self.offset_range.is_some()
    }

    pub fn selection(&self, common: &Common) -> Selection {
        Selection {
            shots: self.shots.clone().map(|Ranges(ranges)| ranges).unwrap_or_default(),
            component: self.component,
            back_azimuth: self.back_azimuth,
            channels: self.channels.clone().map(|Ranges(ranges)| ranges).unwrap_or_default(),
            offset_range: self.offset_range.map(|range| common.si_range(range)),
        }
    }
}

/// Whole numbers with commas between them. Each may be a run: `A:B`, `A-B` or `FIRST:LAST:COUNT`.
#[derive(Clone)]
struct Ranges<T>(Vec<RangeInclusive<T>>);

impl<T: FromStr + PartialOrd + Copy> FromStr for Ranges<T> {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Self> {
        let mut ranges = Vec::new();
        for item in text.split(',').map(str::trim) {
            if item.matches(':').count() > 1 {
                let Numbers(numbers) = item.parse()?;
                for number in numbers {
                    ranges.push(run(&number.to_string())?);
                }
            } else {
                ranges.push(run(item)?);
            }
        }
        Ok(Self(ranges))
    }
}

fn run<T: FromStr + PartialOrd + Copy>(text: &str) -> Parsed<RangeInclusive<T>> {
    let with_dash = text.split_once('-').filter(|(first, _)| !first.is_empty());
    let (first, last) = text.split_once(':').or(with_dash).unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err(format!(
            "\"{text}\" is no whole number or rising run of them; give as in 1,3,10:20"
        )),
    }
}
