//! The earliest that anything can reach the receivers.

use super::column::{Column, Stratum};
use std::f64::consts::FRAC_1_PI;

/// A bound on the time of every path on which one stratum is the fastest: its head wave.
#[derive(Clone, Copy, Debug)]
struct HeadWave {
    /// m/s.
    speed: f64,
    /// s.
    intercept: f64,
}

/// Bounds from below on the travel time of the first P wave.
#[derive(Clone, Debug)]
pub struct FirstArrival {
    waves: Vec<HeadWave>,
    /// The time straight up or down to the receivers' depth, s.
    vertical: f64,
}

impl FirstArrival {
    /// For frequencies up to `highest`, rad/s.
    pub fn new(column: &Column, highest: f64) -> Self {
        // Under causal Q the highest frequency is the fastest, and its group is faster still.
        let gain = (column.real_dispersion(highest) + FRAC_1_PI).max(0.0);
        let speed_of = |stratum: &Stratum| stratum.layer.vp * (1.0 + gain / stratum.layer.qp);
        let ends = [column.source.depth, column.receiver.depth];

        let head_wave = |guide: &Stratum| {
            let speed = speed_of(guide);
            let mut intercept = 0.0;
            for stratum in &column.strata {
                let leg = |end: f64| stratum.between(end, end.clamp(guide.top, guide.bottom));
                let path = leg(ends[0]) + leg(ends[1]);
                if path == 0.0 {
                    continue;
                }
                if speed_of(stratum) > speed {
                    return None;
                }
                intercept += path * (speed_of(stratum).powi(-2) - speed.powi(-2)).sqrt();
            }
            Some(HeadWave { speed, intercept })
        };
        let crossing = |stratum: &Stratum| stratum.between(ends[0], ends[1]) / speed_of(stratum);
        Self {
            waves: column.strata.iter().filter_map(head_wave).collect(),
            vertical: column.strata.iter().map(crossing).sum(),
        }
    }

    /// No wave reaches this distance (m) sooner, s.
    pub fn time(&self, distance: f64) -> f64 {
        let times = self.waves.iter().map(|wave| wave.intercept + distance.abs() / wave.speed);
        times.fold(f64::INFINITY, f64::min).max(self.vertical)
    }

    /// No wave passes this distance (m) within `time`, s.
    pub fn reach(&self, time: f64) -> f64 {
        self.waves.iter().map(|wave| (time - wave.intercept) * wave.speed).fold(0.0, f64::max)
    }
}
