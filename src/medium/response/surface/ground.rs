//! The response of the ground's surface to a load on it, and how each layer changes that.
//!
//! The response is G = Z⁻¹, where Z is the impedance at the surface. If a layer changes the
//! impedance at its own top by δZ, then by reciprocity δG = −aᵀ δZ b. Here a and b are the
//! displacements there, under a load like the receiver and under the source. So a derivative costs
//! one more crossing of one layer.

use super::contour::{Block, Parts, Survey};
use crate::base::numeric::complex_lanes::{Lanes, Packed};
use crate::base::numeric::extent;
use crate::data::layer::Layer;
use crate::medium::response::bounds::decay_rate;
use crate::medium::response::cpu::matrix::{Matrix, Pair};
use crate::medium::response::cpu::sweep::{Medium, Sweep, Waves};
use fearless_simd::prelude::*;
use num_complex::{Complex32, Complex64};
use std::f64::consts::{PI, TAU};

/// The changes of a layer: in the logarithms of its thickness, vp, vs and density.
pub const CHANGES: usize = 4;
/// The relative step of a difference, at which f32's rounding and the curvature each give 0.1%.
const NUDGE: f32 = 1e-3;
/// The response is smooth beyond this multiple of the greatest wavenumber of a body wave. A
/// surface wave's is under 1.25 times that, and interpolation needs some room.
const SMOOTH_BEYOND: f64 = 1.4;
/// A wave that loses this many nepers on its way down, and as many back, feels nothing deeper.
const UNFELT: f64 = 5.5;

/// A layer at one frequency, in the ground's units.
pub struct Slab {
    p_square: Complex32,
    s_square: Complex32,
    rigidity: Complex32,
    inertia: Complex32,
    thickness: f32,
}

/// Layers at one frequency.
pub struct Ground {
    pub solids: Vec<Slab>,
    water: Option<Slab>,
    survey: Survey,
    /// The unit of wavenumber, rad/m.
    unit: f64,
    /// rad/m.
    pub smooth_from: f64,
    /// What takes a sum over k to metres for each newton.
    pub scale: f64,
    /// A velocity is its value times 1 + this/Q.
    pub dispersion: Complex64,
}

/// For each solid and each of its changes, the derivatives of G in the blocks that feel it. Those
/// are always the first ones.
pub struct Changes {
    blocks: usize,
    values: Vec<Parts<Packed>>,
    lengths: Vec<usize>,
}

impl Changes {
    pub fn new(solids: usize, blocks: usize) -> Self {
        let lists = solids * CHANGES;
        Self { blocks, values: vec![Default::default(); lists * blocks], lengths: vec![0; lists] }
    }

    #[inline(always)]
    fn push(&mut self, solid: usize, kind: usize, value: Parts<Packed>) {
        let list = solid * CHANGES + kind;
        self.values[list * self.blocks + self.lengths[list]] = value;
        self.lengths[list] += 1;
    }

    pub fn lists(&self) -> impl Iterator<Item = &[Parts<Packed>]> {
        self.values.chunks(self.blocks).zip(&self.lengths).map(|(list, &length)| &list[..length])
    }
}

/// The displacements at one level: under a load like the receiver, under the source, and of SH.
#[derive(Clone, Copy)]
struct Fields<S: Simd> {
    receiver: Pair<S>,
    source: Pair<S>,
    sh: Lanes<S>,
}

impl Ground {
    pub fn new(layers: &[Layer], omega: Complex64, reference: f64, survey: Survey) -> Self {
        let dispersion = (Complex64::I * omega / reference).ln() / PI;
        let speed = |layer: &Layer| layer.slowest() * (1.0 + dispersion.re / layer.qs);
        let (slowest, _) = extent(layers.iter().map(speed));
        let unit = omega.norm() / slowest;

        let (water, solids) = layers.split_at(usize::from(layers[0].is_fluid()));
        let stress = solids[0].rigidity();
        let square = (omega / unit).powi(2);
        let narrow = |value: Complex64| Complex32::new(value.re as f32, value.im as f32);
        let slab = |layer: &Layer| {
            let vp = layer.vp * (1.0 + dispersion / layer.qp);
            let vs = layer.slowest() * (1.0 + dispersion / layer.qs);
            Slab {
                p_square: narrow(square / (vp * vp)),
                s_square: narrow(square / (vs * vs)),
                rigidity: narrow(layer.density / stress * vs * vs),
                inertia: narrow(layer.density / stress * square),
                thickness: (layer.thickness * unit) as f32,
            }
        };
        Self {
            solids: solids.iter().map(slab).collect(),
            water: water.first().map(slab),
            survey,
            unit,
            smooth_from: SMOOTH_BEYOND * unit,
            scale: (TAU * stress * unit).recip(),
            dispersion,
        }
    }

    /// The solid that can stand for the half-space throughout a block.
    fn deepest_felt(&self, block: &Block) -> usize {
        let k = block.least / self.unit;
        let mut loss = 0.0;
        let is_opaque = |slab: &Slab| {
            let body = f64::from(slab.s_square.norm_sqr().sqrt().sqrt());
            loss += f64::from(slab.thickness) * decay_rate(k, body);
            loss > UNFELT
        };
        self.solids.iter().position(is_opaque).unwrap_or(self.solids.len() - 1)
    }

    #[inline(always)]
    fn wavenumbers<S: Simd>(&self, simd: S, block: &Block) -> Lanes<S> {
        block.k.load(simd) * self.unit.recip() as f32
    }

    /// The top of a solid that lies on `below`, or else is the half-space.
    #[inline(always)]
    fn top<S: Simd>(
        &self,
        waves: &Waves<S, Lanes<S>>,
        thickness: f32,
        below: Option<&Sweep<S>>,
        keeps_transfer: bool,
    ) -> Sweep<S> {
        let mut sweep = Sweep::new(waves.sh_impedance.re.simd, self.survey.has_sh());
        sweep.is_between = keeps_transfer;
        if let Some(below) = below {
            sweep.impedance = below.impedance;
            sweep.sh_impedance = below.sh_impedance;
            sweep.cross_solid(waves, thickness);
        } else {
            sweep.impedance = waves.impedance;
            sweep.sh_impedance = waves.sh_impedance;
        }
        sweep
    }

    /// The displacements of the surface, which has this impedance below and any water above.
    #[inline(always)]
    fn surface<S: Simd>(&self, simd: S, k: Lanes<S>, below: &Sweep<S>) -> Fields<S> {
        let mut impedance = below.impedance;
        if let Some(water) = &self.water {
            let mut above = Sweep::new(simd, false);
            above.cross_fluid(water.medium(simd), k, water.thickness);
            impedance.zz = impedance.zz + above.impedance.zz;
        }

        let Matrix { xx, xz, zx, zz } = impedance.inverse();
        let (receiver, source) = match self.survey {
            Survey::Vertical => ([xz, zz], [xz, zz]),
            Survey::Radial => ([xx, zx], [xz, zz]),
            Survey::Transverse => ([xx, zx], [xx, zx]),
        };
        let sh = if self.survey.has_sh() { below.sh_impedance.recip() } else { below.sh_transfer };
        Fields { receiver, source, sh }
    }

    /// G at a block's nodes.
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, block: &Block) -> Parts<Packed> {
        let k = self.wavenumbers(simd, block);
        let deepest = self.deepest_felt(block);
        let mut sweep =
            self.top(&Waves::new(self.solids[deepest].medium(simd), k), 0.0, None, false);
        for slab in self.solids[..deepest].iter().rev() {
            sweep.cross_solid(&Waves::new(slab.medium(simd), k), slab.thickness);
        }

        let Fields { source: [along, down], sh, .. } = self.surface(simd, k, &sweep);
        let motion = if self.survey == Survey::Vertical { down } else { along };
        [motion.pack(), sh.pack()]
    }

    /// Adds the derivatives of G at a block's nodes to the lists of each solid that it feels.
    #[inline(always)]
    pub fn add_changes<S: Simd>(&self, simd: S, block: &Block, changes: &mut Changes) {
        let k = self.wavenumbers(simd, block);
        let felt = &self.solids[..=self.deepest_felt(block)];
        let mut tops: Vec<Sweep<S>> = Vec::with_capacity(felt.len());
        for slab in felt.iter().rev() {
            let waves = Waves::new(slab.medium(simd), k);
            tops.push(self.top(&waves, slab.thickness, tops.last(), true));
        }
        tops.reverse();

        let mut fields = self.surface(simd, k, &tops[0]);
        for (index, slab) in felt.iter().enumerate() {
            let top = &tops[index];
            let below = tops.get(index + 1);
            for (kind, nudged) in slab.nudged().iter().enumerate() {
                let waves = Waves::new(nudged.medium(simd), k);
                let moved = self.top(&waves, nudged.thickness, below, false);
                let change = moved.impedance - top.impedance;
                let [p_sv, sh] = fields.work(change, moved.sh_impedance - top.sh_impedance);
                changes.push(
                    index,
                    kind,
                    [(p_sv * -NUDGE.recip()).pack(), (sh * -NUDGE.recip()).pack()],
                );
            }

            // The impedance on top is proportional to the density and that below, taken together.
            let [mut p_sv, mut sh] = fields.work(top.impedance, top.sh_impedance);
            if let Some(below) = below {
                fields = fields.carried(top);
                let deeper = fields.work(below.impedance, below.sh_impedance);
                p_sv = p_sv - deeper[0];
                sh = sh - deeper[1];
            }
            changes.push(index, CHANGES - 1, [(-p_sv).pack(), (-sh).pack()]);
        }
    }
}

impl Slab {
    #[inline(always)]
    fn medium<S: Simd>(&self, simd: S) -> Medium<S> {
        Medium {
            p_square: Lanes::splat(simd, self.p_square),
            s_square: Lanes::splat(simd, self.s_square),
            rigidity: Lanes::splat(simd, self.rigidity),
            inertia: Lanes::splat(simd, self.inertia),
            love_factor: 1.0,
        }
    }

    /// With a little more thickness, vp and vs, in turn.
    fn nudged(&self) -> [Self; 3] {
        let square = (1.0 + NUDGE).powi(2);
        [
            Self { thickness: self.thickness * (1.0 + NUDGE), ..*self },
            Self { p_square: self.p_square / square, ..*self },
            Self { s_square: self.s_square / square, rigidity: self.rigidity * square, ..*self },
        ]
    }
}

impl<S: Simd> Fields<S> {
    /// aᵀ Z b.
    #[inline(always)]
    fn work(&self, impedance: Matrix<S>, sh_impedance: Lanes<S>) -> Parts<Lanes<S>> {
        let [along, down] = impedance.apply(self.source);
        [self.receiver[0].mul_add(along, self.receiver[1] * down), self.sh * self.sh * sh_impedance]
    }

    /// The same at the bottom of the layer whose top this is.
    #[inline(always)]
    fn carried(&self, top: &Sweep<S>) -> Self {
        Self {
            receiver: top.transfer.apply(self.receiver),
            source: top.transfer.apply(self.source),
            sh: self.sh * top.sh_transfer,
        }
    }
}
