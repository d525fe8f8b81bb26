//! What a caller supplies, overrides or chooses before a record's samples are read.

use super::offsets::Offsets;
use super::open::Record;
use super::select::Chooser;
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::header::{Header, SAMPLE_INTERVALS};
use crate::data::selection::Selection;
use crate::formats::pool::Latest;
use std::sync::Arc;

/// The latest start that may be supplied, s: thirty years.
const LATEST_START: f64 = 1e9;

impl Record {
    /// Supplies or overrides the sample interval, s.
    ///
    /// # Errors
    /// If it is not from 1e-12 to 1e9 s.
    pub fn with_dt(mut self, dt: f64) -> Result<Self> {
        if !SAMPLE_INTERVALS.contains(&dt) {
            let (least, most) = SAMPLE_INTERVALS.into_inner();
            refuse!("{} takes a time from {least:e} to {most:e} s, not {dt}", Setting::Dt);
        }
        for header in Arc::make_mut(&mut self.headers) {
            header.dt = dt;
        }
        Ok(self)
    }

    /// Supplies or overrides the time of the first sample, s. It is negative before the trigger.
    ///
    /// # Errors
    /// If it is not within 1e9 s of zero.
    pub fn with_start(mut self, start: f64) -> Result<Self> {
        if !(-LATEST_START..=LATEST_START).contains(&start) {
            refuse!("{} takes a time within {LATEST_START:e} s of zero", Setting::Start);
        }
        for header in Arc::make_mut(&mut self.headers) {
            header.start = start;
        }
        self.supplied.start = true;
        Ok(self)
    }

    /// Supplies or overrides the offsets. Coordinates on a map that contradict them are dropped.
    ///
    /// # Errors
    /// If a list does not have one for each trace or shot, or an offset is not within 1e10 m.
    pub fn with_offsets(mut self, offsets: Offsets) -> Result<Self> {
        offsets.apply(Arc::make_mut(&mut self.headers).as_mut_slice(), &self.template.title)?;
        self.supplied.offsets = true;
        Ok(self)
    }

    /// Keeps some of the traces, in their order.
    ///
    /// ```
    /// use wavetrain::{Gather, Record, Selection};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("shot.sgy");
    /// Gather::new(0.001, &[-4.0, 2.0, 4.0, 6.0], vec![1.0; 400])?.save(&path)?;
    /// let mut selection = Selection::default();
    /// selection.offset_range = Some((3.0, 5.0));
    /// assert_eq!(Record::open(&[path])?.select(&selection)?.trace_count(), 2);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the record lacks a shot, component or channel that is asked for, or has no trace in the
    /// range; or if two horizontals cannot be rotated, for want of a direction or equal sampling.
    pub fn select(mut self, selection: &Selection) -> Result<Self> {
        let headers = Arc::make_mut(&mut self.headers);
        let chosen = Chooser { headers, samples: &mut self.samples }.apply(selection);
        let remark = chosen.map_err(|error| error.at(self.title()))?;
        self.warnings.extend(remark.map(|remark| format!("{}: {remark}", self.title())));
        self.template.component = selection.component.or(self.template.component);
        Ok(self)
    }

    /// Keeps one component of one shot, for what can show no more. A warning says which.
    #[cfg(feature = "viewer")]
    pub(crate) fn first_spread(mut self) -> Self {
        let headers = Arc::make_mut(&mut self.headers);
        let remark = Chooser { headers, samples: &mut self.samples }.keep_first_spread();
        self.warnings.extend(remark.map(|remark| format!("{}: {remark}", self.title())));
        self
    }

    /// Multiplies the samples by their headers' gains as they are read, as
    /// [`Gather::calibrate`](crate::Gather::calibrate) does in memory.
    ///
    /// ```no_run
    /// wavetrain::Record::open(&["shot.sg2"])?.calibrate().write(&["millivolts.su"])?;
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    pub fn calibrate(mut self) -> Self {
        self.samples.scale(self.headers.iter().map(Header::gain));
        let mut channels = Latest::default();
        for header in Arc::make_mut(&mut self.headers) {
            let Some(mut channel) = header.channel.as_deref().cloned() else { continue };
            channel.forget_gain();
            header.channel = channels.share(channel);
        }
        self
    }

    /// Chooses the units of distances in figures and text files. Arguments stay in SI.
    pub fn with_units(mut self, units: Units) -> Self {
        self.template.stated_units = Some(units);
        self
    }

    /// Reports the traces done whenever the samples are read, and stops if it is cancelled.
    pub fn with_progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }
}
