//! The reference's integral over k, at one frequency.
//!
//! Polynomials follow the response on panels that are halved until they fit. Each distance then
//! has a Gauss rule of its own. Past the slowest wave, where the integrand may even grow, its
//! integral is the limit of repeated means over half cycles (Longman, 1956).

use crate::base::numeric::bessel::ORDERS;
use crate::base::numeric::gauss;
use crate::medium::response::column::Column;
use crate::medium::response::reference::Response;
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// The coefficients of a panel's polynomials.
const POINTS: usize = 16;
/// A panel fits if its last two are below this share of its greatest,
const TOLERANCE: f64 = 1e-6;
/// or of this share of the greatest so far.
const FAINT: f64 = 1e-4;
/// A panel is halved at most so often, which ends the pursuit of rounding error.
const MOST_HALVINGS: u32 = 24;
/// The panels are adaptive up to this multiple of the bound on the slowest wave's k,
const BEYOND_SLOWEST: f64 = 1.5;
/// and then each ends at this multiple of its start.
const TAIL_RATIO: f64 = 1.6;
/// Waves that lose this many nepers between the source and the receivers are left out.
const OPACITY: f64 = 32.0;
/// A rule has the panel's points and half a point for each radian, up to this many radians.
const RULE_PHASE: f64 = 32.0;
/// The half cycles before the means begin, and those that they cover.
const LEADING_HALF_CYCLES: usize = 4;
const AVERAGED_HALF_CYCLES: usize = 16;

/// A stretch of k, with the Legendre coefficients of each sensor's orders on it.
struct Panel {
    low: f64,
    high: f64,
    series: Vec<[Complex64; POINTS]>,
}

impl Panel {
    fn new(response: &Response<'_>, low: f64, high: f64) -> Self {
        let mut series = Vec::new();
        for (place, weight) in gauss::rule(POINTS, -1.0, 1.0) {
            let values = response.orders(low + 0.5 * (place + 1.0) * (high - low));
            series.resize(values.len(), [Complex64::ZERO; POINTS]);
            for (degree, polynomial) in gauss::legendre(place).take(POINTS).enumerate() {
                for (series, value) in series.iter_mut().zip(&values) {
                    series[degree] += value * (weight * polynomial * (degree as f64 + 0.5));
                }
            }
        }
        Self { low, high, series }
    }

    /// The greatest coefficient from this degree on.
    fn greatest(&self, degree: usize) -> f64 {
        let coefficients = self.series.iter().flat_map(|series| &series[degree..]);
        coefficients.map(|value| value.norm_sqr()).fold(0.0, f64::max).sqrt()
    }

    /// Adds `share` of the integral over a part of the panel to each sensor's sum.
    fn add(&self, (low, high): (f64, f64), distance: f64, share: f64, sums: &mut [Complex64]) {
        let phase = (high - low) * distance.abs();
        let parts = (phase / RULE_PHASE).ceil().max(1.0);
        let points = POINTS + (0.5 * phase / parts) as usize;
        let width = (high - low) / parts;

        for start in (0..parts as usize).map(|part| low + part as f64 * width) {
            for (k, weight) in gauss::rule(points, start, start + width) {
                let place = 2.0 * (k - self.low) / (self.high - self.low) - 1.0;
                let mut legendre = gauss::legendre(place);
                let polynomials: [f64; POINTS] =
                    std::array::from_fn(|_| legendre.next().unwrap_or(0.0));
                let bessels = bessels(k * distance);
                for (sum, orders) in sums.iter_mut().zip(self.series.chunks(ORDERS)) {
                    for (series, bessel) in orders.iter().zip(bessels) {
                        let value: Complex64 =
                            series.iter().zip(polynomials).map(|(c, p)| c * p).sum();
                        *sum += value * (bessel * k * weight * share / TAU);
                    }
                }
            }
        }
    }
}

fn bessels(y: f64) -> [f64; ORDERS] {
    // The recurrence is stable once the argument has passed the order.
    if y.abs() < ORDERS as f64 {
        return std::array::from_fn(|order| libm::jn(order as i32, y));
    }
    let mut values = [libm::j0(y); ORDERS];
    values[1] = libm::j1(y);
    for order in 2..ORDERS {
        values[order] = 2.0 * (order - 1) as f64 / y * values[order - 1] - values[order - 2];
    }
    values
}

pub struct Panels {
    /// In order of k.
    panels: Vec<Panel>,
    /// Where the adaptive ones end, rad/m.
    tail_start: f64,
    sensors: usize,
}

impl Panels {
    /// For distances from `nearest` on, m.
    pub fn new(column: &Column, omega: Complex64, nearest: f64) -> Self {
        let response = Response::new(column, omega);
        let opaque = column.opaque_beyond(omega.norm(), OPACITY);
        let tail_start = (BEYOND_SLOWEST * column.slowest_wavenumber(omega.norm())).min(opaque);

        let mut panels = Vec::new();
        let mut greatest: f64 = 0.0;
        let mut pending = vec![(0.0, tail_start, 0)];
        while let Some((low, high, halvings)) = pending.pop() {
            let panel = Panel::new(&response, low, high);
            let size = panel.greatest(0).max(FAINT * greatest);
            if panel.greatest(POINTS - 2) > TOLERANCE * size && halvings < MOST_HALVINGS {
                let middle = 0.5 * (low + high);
                pending.extend([(middle, high, halvings + 1), (low, middle, halvings + 1)]);
            } else {
                greatest = greatest.max(size);
                panels.push(panel);
            }
        }

        let half_cycles = (LEADING_HALF_CYCLES + AVERAGED_HALF_CYCLES) as f64;
        let end = opaque.min(tail_start + half_cycles * PI / nearest);
        let mut low = tail_start;
        while low < end {
            panels.push(Panel::new(&response, low, TAIL_RATIO * low));
            low *= TAIL_RATIO;
        }
        Self { panels, tail_start, sensors: column.sensors.len() }
    }

    /// What each sensor records at a distance, m.
    pub fn field(&self, distance: f64) -> Vec<Complex64> {
        let mut sums = vec![Complex64::ZERO; self.sensors];
        let mut add = |low: f64, high: f64, share: f64| {
            for panel in self.panels.iter().filter(|panel| panel.high > low && panel.low < high) {
                panel.add((low.max(panel.low), high.min(panel.high)), distance, share, &mut sums);
            }
        };

        let half_cycle = PI / distance.abs();
        let mut low = self.tail_start + LEADING_HALF_CYCLES as f64 * half_cycle;
        add(0.0, low, 1.0);

        // Repeated means give the partial sums binomial weights.
        let mut weight = 0.5f64.powi(AVERAGED_HALF_CYCLES as i32);
        let mut share = 1.0;
        for index in 0..AVERAGED_HALF_CYCLES {
            share -= weight;
            add(low, low + half_cycle, share);
            low += half_cycle;
            weight *= (AVERAGED_HALF_CYCLES - index) as f64 / (index + 1) as f64;
        }
        sums
    }
}
