//! Keeps some of a record's traces.

use super::samples::{Samples, retain};
use super::turn::Turner;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::data::header::Header;
use crate::data::motion::Component;
use crate::data::selection::Selection;
use crate::data::spread::{has_whole_shots, letters, listed, shots};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// An offset this fraction outside a range is in it but for rounding, as from km or feet.
const RANGE_SLACK: f64 = 1e-9;

/// The traces that are left of a record.
pub struct Chooser<'a> {
    pub headers: &'a mut Vec<Header>,
    pub samples: &'a mut Samples,
}

impl Chooser<'_> {
    /// Gives what deserves a warning. No choice may leave nothing.
    pub fn apply(&mut self, selection: &Selection) -> Result<Option<String>> {
        if !selection.shots.is_empty() {
            self.keep_shots(&selection.shots)?;
        }
        let mut remark = None;
        if let Some(component) = selection.component {
            remark = self.keep_component(component, selection.back_azimuth)?;
        }
        if !selection.channels.is_empty() {
            self.keep_channels(&selection.channels)?;
        }
        if let Some(range) = selection.offset_range {
            self.keep_offsets(range)?;
        }
        Ok(remark)
    }

    /// Says what is left, if there was more.
    #[cfg(feature = "viewer")]
    pub fn keep_first_spread(&mut self) -> Option<String> {
        let spreads = crate::data::spread::spreads(self.headers);
        let first = spreads.first()?;
        let mut keep = vec![false; self.headers.len()];
        for &trace in &first.traces {
            keep[trace] = true;
        }
        self.retain(&keep);
        Some(format!(
            "of its {} shots and components only {} is shown; choose another with {} and {}",
            spreads.len(),
            first.key.label(),
            Setting::Shots,
            Setting::Component
        ))
    }

    fn retain(&mut self, keep: &[bool]) {
        retain(self.headers, keep);
        self.samples.retain(keep);
    }

    fn retain_if(&mut self, is_kept: impl Fn(&Header) -> bool) {
        self.retain(&self.headers.iter().map(is_kept).collect::<Vec<_>>());
    }

    fn keep_shots(&mut self, wanted: &[RangeInclusive<i32>]) -> Result<()> {
        let present = shots(self.headers);
        if present.is_empty() {
            refuse!("it does not number its shots; choose traces with {}", Setting::Channels);
        }
        let is_missing = |range: &&RangeInclusive<i32>| !present.iter().any(|n| range.contains(n));
        if let Some(missing) = wanted.iter().find(is_missing) {
            let (missing, present) = (shown(missing), listed(&present));
            refuse!("{} asks for {missing}, but its shots are {present}", Setting::Shots);
        }

        let is_wanted = |shot: i32| wanted.iter().any(|range| range.contains(&shot));
        self.retain_if(|header| header.shot.is_some_and(is_wanted));
        Ok(())
    }

    fn keep_component(
        &mut self,
        component: Component,
        back_azimuth: Option<f64>,
    ) -> Result<Option<String>> {
        let wanted = component.letter();
        let present = letters(self.headers);
        if present.is_empty() {
            refuse!("it does not name its components; choose traces with {}", Setting::Channels);
        }

        let mut lacking = Vec::new();
        if component == Component::Z {
            self.retain_if(|header| header.component() == Some(wanted));
        } else {
            let Self { headers, samples } = self;
            let mut turner = Turner { headers, samples, wanted, back_azimuth, lacking };
            let keep = turner.turn()?;
            lacking = turner.lacking;
            self.retain(&keep);
        }

        if self.headers.is_empty() {
            let present = listed(&present);
            refuse!("{} asks for {wanted}, but its components are {present}", Setting::Component);
        }
        Ok((!lacking.is_empty()).then(|| {
            format!("one horizontal gives no {wanted}, so these are left out: {}", listed(&lacking))
        }))
    }

    /// Where each trace is a shot of its own, places count through the whole record.
    fn keep_channels(&mut self, wanted: &[RangeInclusive<usize>]) -> Result<()> {
        let has_spreads = has_whole_shots(self.headers);
        let mut counts: HashMap<Option<i32>, usize> = HashMap::new();
        let is_wanted = |header: &Header| {
            let place = counts.entry(header.shot.filter(|_| has_spreads)).or_default();
            *place += 1;
            wanted.iter().any(|range| range.contains(place))
        };
        let keep: Vec<bool> = self.headers.iter().map(is_wanted).collect();

        let most = counts.into_values().max().unwrap_or(0);
        let is_outside = |range: &&RangeInclusive<usize>| {
            range.is_empty() || !(1..=most).contains(range.start())
        };
        if let Some(outside) = wanted.iter().find(is_outside) {
            let outside = shown(outside);
            refuse!("{} asks for {outside}, but its channels are 1 to {most}", Setting::Channels);
        }
        self.retain(&keep);
        Ok(())
    }

    fn keep_offsets(&mut self, (from, to): (f64, f64)) -> Result<()> {
        if self.headers.iter().any(|header| header.offset.is_none()) {
            refuse!("it does not give its offsets; supply them with {}", Setting::OffsetSpan);
        }
        let measure = |header: &Header| {
            let offset = header.offset.unwrap_or(0.0);
            if from < 0.0 { offset } else { offset.abs() }
        };
        let (least, most) = extent(self.headers.iter().map(measure));

        let range = from - RANGE_SLACK * from.abs()..=to + RANGE_SLACK * to.abs();
        self.retain_if(|header| range.contains(&measure(header)));
        if self.headers.is_empty() {
            let [least, most] = [least, most].map(brief);
            refuse!("{} holds no trace; they lie from {least} to {most} m", Setting::OffsetRange);
        }
        Ok(())
    }
}

fn shown<T: PartialEq + ToString>(range: &RangeInclusive<T>) -> String {
    let [first, last] = [range.start(), range.end()].map(T::to_string);
    if range.start() == range.end() { first } else { format!("{first} to {last}") }
}
