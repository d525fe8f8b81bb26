//! The motion of a layered model's mode with depth, and its sensitivity to the model.

use super::layers::flatten::{flat_depth, shells};
use super::layers::guide::Guide;
use super::layers::mode::{Eigenfunction, Energies};
use super::layers::stack::Stack;
use super::modes::Point;
use crate::base::numeric::linspace;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::model::Model;

/// A mode's displacement and stress at one depth, for a greatest displacement of about 1 m.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Motion {
    /// Radial for a Rayleigh wave, transverse for a Love wave. m.
    pub horizontal: f64,
    /// Up, a quarter of a period behind the horizontal: like signs mean retrograde motion. m.
    pub vertical: f64,
    /// On a horizontal plane, in phase with the horizontal motion. Pa.
    pub shear_stress: f64,
    /// On a horizontal plane, in phase with the vertical motion; tension is positive. Pa.
    pub normal_stress: f64,
}

/// Derivatives of a mode's phase velocity at fixed frequency, in SI units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// ∂c/∂thickness, with the layers below pushed down.
    pub thickness: f64,
    /// ∂c/∂vp.
    pub vp: f64,
    /// ∂c/∂vs.
    pub vs: f64,
    /// ∂c/∂density.
    pub density: f64,
}

/// One mode of a [`Model`], with depth.
pub struct ModeShape {
    model: Model,
    stack: Stack,
    point: Point,
    eigenfunction: Box<dyn Eigenfunction>,
    energies: Energies,
    /// Makes the greatest displacement 1, and the shallowest large one positive.
    scale: f64,
    /// The depths below which the displacement stays under 1/e, and under 1/50, of its greatest.
    reaches: [f64; 2],
}

impl std::fmt::Debug for ModeShape {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("ModeShape").field("point", &self.point).finish_non_exhaustive()
    }
}

impl ModeShape {
    pub(super) fn new(model: &Model, guide: &dyn Guide, mode: &Mode) -> Self {
        let point = Point::of(mode);
        let eigenfunction = guide.eigenfunction(point);
        let (stack, energies) = (guide.stack().clone(), eigenfunction.energies());
        let mut shape = ModeShape {
            model: model.clone(),
            stack,
            point,
            eigenfunction,
            energies,
            scale: 1.0,
            reaches: [0.0; 2],
        };
        shape.survey(mode);
        shape
    }

    /// Finds the scale and the reaches from depths that resolve every layer.
    fn survey(&mut self, mode: &Mode) {
        let (Point { omega, k }, mut depths) = (self.point, Vec::new());
        for (layer, top) in self.model.layers().iter().zip(self.model.tops()) {
            let vertical = (omega / layer.slowest()).powi(2) - k * k;
            let span = if layer.thickness > 0.0 {
                layer.thickness
            } else {
                6.0 / (-vertical).max(1e-4 * k * k).sqrt()
            };
            let count = (8.0 * span * vertical.abs().sqrt().max(k)).clamp(2.0, 2000.0) as usize;
            depths.extend(linspace(top, top + span, count));
        }
        let motions: Vec<Motion> = depths.iter().map(|&depth| self.motion(depth)).collect();
        let size = |motion: &Motion| motion.horizontal.abs().max(motion.vertical.abs());
        let greatest = motions.iter().map(size).fold(f64::MIN_POSITIVE, f64::max);
        let leading = |motion: &Motion| {
            if mode.wave == WaveType::Love { motion.horizontal } else { motion.vertical }
        };
        let sign = motions
            .iter()
            .map(leading)
            .find(|value| value.abs() > 1e-3 * greatest)
            .map_or(1.0, f64::signum);
        self.reaches = [(-1f64).exp(), 0.02].map(|fraction| {
            let last =
                motions.iter().rposition(|motion| size(motion) > fraction * greatest).unwrap_or(0);
            let next = (last + 1).min(depths.len() - 1);
            let excess = |depth: f64| size(&self.motion(depth)) - fraction * greatest;
            crate::base::numeric::find_root(
                excess,
                (depths[last], excess(depths[last])),
                (depths[next], excess(depths[next]).min(0.0)),
                1e-6 / k,
            )
        });
        self.scale = sign / greatest;
    }

    /// The motion at a depth in metres.
    pub fn motion(&self, depth: f64) -> Motion {
        let (state, scale) = (self.eigenfunction.state(flat_depth(&self.model, depth)), self.scale);
        Motion {
            horizontal: scale * state.u,
            vertical: -scale * state.w,
            shear_stress: -scale * state.shear,
            normal_stress: scale * state.normal,
        }
    }

    /// The depth below which the displacement stays under 1/e of its greatest, m.
    pub fn penetration_depth(&self) -> f64 {
        self.reaches[0]
    }

    /// For a Rayleigh wave, the distance in which the P part falls by 1/e within the half-space,
    /// m. [`Mode::skin_depth`] is that of the S part.
    pub fn p_skin_depth(&self) -> Option<f64> {
        let Point { omega, k } = self.point;
        let decay = (k.powi(2) - (omega / self.model.half_space().vp).powi(2)).sqrt();
        (!self.stack.love).then(|| decay.recip())
    }

    /// The depth that a figure should reach, m.
    pub(crate) fn extent(&self) -> f64 {
        self.reaches[1]
    }

    /// The sensitivity to each layer of the model. On a sphere, that to thickness ignores the
    /// slight change in the radius of the layers below.
    pub fn kernels(&self) -> Vec<Sensitivity> {
        let mut kernels = vec![Sensitivity::default(); self.model.layers().len()];
        let all: Vec<_> = shells(&self.model).collect();
        let moved = all[all.len() - self.stack.slabs.len()..].iter().zip(&self.energies.balances);
        for (slab, (&(_, _, index), balance)) in moved.enumerate() {
            let part = self.sensitivity(slab, index, balance);
            let total = &mut kernels[index];
            *total = Sensitivity {
                thickness: total.thickness + part.thickness,
                vp: total.vp + part.vp,
                vs: total.vs + part.vs,
                density: total.density + part.density,
            };
        }
        kernels
    }

    /// The sensitivity to each metre of material at a depth in metres.
    pub fn kernel_density(&self, depth: f64) -> Sensitivity {
        let flat = flat_depth(&self.model, depth);
        let Some(slab) = self.stack.slab_at(flat) else { return Sensitivity::default() };
        let index =
            self.model.tops().filter(|&top| top <= depth * (1.0 + 1e-12)).count().max(1) - 1;
        self.sensitivity(
            slab,
            index,
            &self.eigenfunction.state(flat).balance(&self.stack.slabs[slab], self.point),
        )
    }

    /// Flattening scales a layer's values, and so their derivatives.
    fn sensitivity(
        &self,
        slab: usize,
        layer: usize,
        balance: &crate::medium::layers::mode::Balance,
    ) -> Sensitivity {
        let (flat, real) = (&self.stack.slabs[slab], &self.model.layers()[layer]);
        let [thickness, vp, vs, density] =
            balance.derivatives(flat).map(|each| each * self.energies.to_phase_velocity);
        let speed_up = flat.layer.vp / real.vp;
        let stretch =
            if real.thickness > 0.0 { flat.layer.thickness / real.thickness } else { 0.0 };
        Sensitivity {
            thickness: thickness * stretch,
            vp: vp * speed_up,
            vs: vs * speed_up,
            density: density * flat.layer.density / real.density,
        }
    }
}
