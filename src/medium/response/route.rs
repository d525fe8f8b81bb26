//! The sweep through the layers that the CPU and the GPU both follow.
//!
//! It carries an impedance up from the half-space, past the lower of the source and the receivers,
//! to the upper one. Then it carries another down from the surface to meet it.

use super::bounds::decay_rate;
use super::column::{Column, Level};
use crate::base::numeric::extent;
use num_complex::Complex64;

/// A wave that loses this many nepers on its way down, and as many back, feels nothing deeper.
pub const UNFELT: f64 = 9.0;

/// What a step does. The shader knows the variants by their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    CrossSolid,
    CrossFluid,
    /// From a solid into a fluid, which lets it slip.
    Slip,
    /// The lower of the two depths is reached.
    Lower,
    /// The upper one is reached, and the sweep starts again from the surface.
    Upper,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub action: Action,
    pub stratum: usize,
    /// How much of it is crossed, in the route's unit of length.
    pub thickness: f32,
}

/// A stratum at one frequency, in the route's units. A fluid has no S part.
#[derive(Clone, Copy, Debug)]
pub struct Material {
    /// (ω/vp)² and (ω/vs)².
    pub p_square: Complex64,
    pub s_square: Complex64,
    pub rigidity: Complex64,
    /// ρω².
    pub inertia: Complex64,
}

#[derive(Clone, Debug)]
pub struct Route {
    /// The first stands for the half-space.
    pub steps: Vec<Step>,
    /// Whether the source is at the lower depth. At equal depths it is.
    pub is_source_lower: bool,
    /// The unit of wavenumber, rad/m, and of stress, Pa. They keep the numbers near 1.
    pub wavenumber: f64,
    pub stress: f64,
}

impl Route {
    pub fn new(column: &Column, wavenumber: f64) -> Self {
        let is_source_lower = column.source.depth >= column.receiver.depth;
        let [lower, upper] = if is_source_lower {
            [column.source, column.receiver]
        } else {
            [column.receiver, column.source]
        };
        let moduli = column.layers().map(|layer| layer.density * layer.slowest().powi(2));
        let (softest, stiffest) = extent(moduli);

        let last = column.strata.len() - 1;
        let mut walk = Walk { column, wavenumber, steps: Vec::new(), is_in_solid: true };
        walk.push(Action::CrossSolid, last, 0.0);
        let bottom = column.strata[last].top.max(lower.depth);
        walk.cross((0..=last).rev(), bottom, lower);
        walk.push(Action::Lower, lower.stratum, 0.0);
        walk.cross((0..=last).rev(), lower.depth, upper);
        walk.push(Action::Upper, upper.stratum, 0.0);
        walk.is_in_solid = false;
        walk.cross(0..=last, 0.0, upper);

        Self { steps: walk.steps, is_source_lower, wavenumber, stress: (softest * stiffest).sqrt() }
    }

    /// `dispersion` is [`Column::dispersion`] at `omega`.
    pub fn material(
        &self,
        column: &Column,
        stratum: usize,
        omega: Complex64,
        dispersion: Complex64,
    ) -> Material {
        let layer = &column.strata[stratum].layer;
        let square = (omega / self.wavenumber).powi(2);
        let vp = layer.vp * (1.0 + dispersion / layer.qp);
        let vs = layer.vs * (1.0 + dispersion / layer.qs);
        Material {
            p_square: square / (vp * vp),
            s_square: if layer.is_fluid() { Complex64::ZERO } else { square / (vs * vs) },
            rigidity: layer.density / self.stress * vs * vs,
            inertia: layer.density / self.stress * square,
        }
    }

    /// The step at which the lower depth is reached.
    pub fn lower_step(&self) -> usize {
        self.steps.iter().take_while(|step| step.action != Action::Lower).count()
    }

    /// The step that can stand for the half-space at the wavenumber `k` and above. `bodies` holds
    /// each stratum's greatest wavenumber of a body wave.
    pub fn first_felt(&self, bodies: &[f64], k: f64) -> usize {
        let mut loss = 0.0;
        for (index, step) in self.steps[..self.lower_step()].iter().enumerate().rev() {
            loss += f64::from(step.thickness) * decay_rate(k, bodies[step.stratum]);
            if loss > UNFELT && step.action == Action::CrossSolid {
                return index;
            }
        }
        0
    }
}

/// Lists the steps.
struct Walk<'a> {
    column: &'a Column,
    wavenumber: f64,
    steps: Vec<Step>,
    is_in_solid: bool,
}

impl Walk<'_> {
    fn push(&mut self, action: Action, stratum: usize, metres: f64) {
        self.steps.push(Step { action, stratum, thickness: (metres * self.wavenumber) as f32 });
    }

    /// Goes from a depth to a level, through the strata in this order.
    fn cross(&mut self, order: impl Iterator<Item = usize>, from: f64, to: Level) {
        for index in order {
            let stratum = &self.column.strata[index];
            let path = stratum.between(from, to.depth);
            if path == 0.0 {
                continue;
            }
            if stratum.layer.is_fluid() {
                self.enter_fluid(index);
                self.push(Action::CrossFluid, index, path);
            } else {
                self.is_in_solid = true;
                self.push(Action::CrossSolid, index, path);
            }
        }
        if self.column.is_in_fluid(to) {
            self.enter_fluid(to.stratum);
        }
    }

    fn enter_fluid(&mut self, stratum: usize) {
        if self.is_in_solid {
            self.push(Action::Slip, stratum, 0.0);
        }
        self.is_in_solid = false;
    }
}
