//! Calibration, a band-pass and gain control, applied to each trace of a tile.

use super::filter;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::header::Header;
use crate::data::section::Section;
use crate::data::tile::Tile;
use rayon::prelude::*;
use realfft::RealFftPlanner;

/// The default window of gain control, as a fraction of the trace: long enough to hold several
/// cycles of most records, and short enough to lift a weak early arrival.
const DEFAULT_GAIN_WINDOW: f64 = 0.1;

/// Automatic gain control: each sample is divided by the root mean square in a window round it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum GainControl {
    /// The window is a tenth of the trace.
    #[default]
    Auto,
    /// The window is this long, s.
    Window(f64),
}

impl GainControl {
    /// Levels one trace, whose samples are `dt` s apart.
    pub(crate) fn apply(self, samples: &mut [f64], dt: f64) {
        let window = match self {
            Self::Auto => DEFAULT_GAIN_WINDOW * samples.len() as f64,
            Self::Window(seconds) => seconds / dt,
        };
        filter::automatic_gain(samples, (0.5 * window).max(1.0) as usize);
    }
}

/// Refuses a band (Hz) that is empty, or that traces with this Nyquist frequency do not reach.
pub fn check_band((low, high): (f64, f64), nyquist: f64) -> Result<()> {
    if !(0.0 <= low && low < high && high.is_finite()) {
        refuse!("{} must rise from 0 Hz or more, to a finite frequency", Setting::Band);
    }
    if low >= nyquist {
        let nyquist = brief(nyquist);
        refuse!("{} lies above the record's Nyquist frequency of {nyquist} Hz", Setting::Band);
    }
    Ok(())
}

/// What is done to each trace, in this order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Processing {
    /// Whether it is multiplied by its header's gain.
    pub calibrates: bool,
    /// Hz.
    pub band: Option<(f64, f64)>,
    pub gain_control: Option<GainControl>,
}

impl Processing {
    pub fn check(&self, section: &Section) -> Result<()> {
        if let Some(band) = self.band {
            check_band(band, section.nyquist())?;
        }
        match self.gain_control {
            Some(GainControl::Window(seconds)) if seconds.is_nan() || seconds <= 0.0 => {
                refuse!("the window of gain control must be a positive time, not {seconds} s")
            }
            _ => Ok(()),
        }
    }

    /// The tile's samples after processing; `None` if there is nothing to do.
    pub fn apply(&self, section: &Section, tile: &Tile<'_>) -> Option<Vec<f32>> {
        if !self.calibrates && self.band.is_none() && self.gain_control.is_none() {
            return None;
        }
        let traces: Vec<_> = tile.split(section).collect();
        let processed: Vec<Vec<f32>> = traces
            .into_par_iter()
            .map_init(RealFftPlanner::new, |planner, (_, header, samples)| {
                self.apply_to_trace(planner, &header, samples)
            })
            .collect();
        Some(processed.concat())
    }

    fn apply_to_trace(
        &self,
        planner: &mut RealFftPlanner<f64>,
        header: &Header,
        samples: &[f32],
    ) -> Vec<f32> {
        let gain = if self.calibrates { header.gain() } else { 1.0 };
        let mut values: Vec<f64> = samples.iter().map(|&value| gain * f64::from(value)).collect();
        if let Some(band) = self.band {
            filter::band_pass(planner, &mut values, header.dt, band);
        }
        if let Some(control) = self.gain_control {
            control.apply(&mut values, header.dt);
        }
        values.into_iter().map(narrow).collect()
    }

    /// What a figure's title says of it, each part after a comma.
    pub fn caption(&self) -> String {
        let mut caption = String::new();
        if let Some((low, high)) = self.band {
            caption += &format!(", {} to {} Hz", brief(low), brief(high));
        }
        if self.gain_control.is_some() {
            caption += ", AGC";
        }
        caption
    }
}

/// A sample as float32. One beyond its range is clipped, since a gather holds only finite values.
pub fn narrow(value: f64) -> f32 {
    (value as f32).clamp(f32::MIN, f32::MAX)
}
