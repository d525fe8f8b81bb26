//! From a mode's energies in the flat slabs to its sensitivity to the model's own layers.

use super::flatten::{Shell, density_power, shells};
use super::mode::{Balance, Energies};
use super::slab::Slab;
use super::stack::Stack;
use crate::data::layer::Layer;
use crate::data::model::Model;

/// The derivatives of a velocity in a layer's thickness, vp, vs and density.
pub type Kernel = [f64; 4];

/// The kernels of the phase velocity at fixed frequency, for each layer of `model`. One that
/// thickens pushes those below it down.
pub fn kernels(model: &Model, stack: &Stack, energies: &Energies) -> Vec<Kernel> {
    let layers = model.layers();
    let mut kernels = vec![[0.0; 4]; layers.len()];
    // For each layer, the derivative in the depth of all of it.
    let mut sinking = vec![0.0; layers.len()];

    let slabs = stack.slabs.iter().zip(&energies.balances);
    for (shell, (slab, balance)) in shells(model).iter().skip(stack.first).zip(slabs) {
        let [thickness, vp, vs, density] = &mut kernels[shell.layer];
        let [by_vp, by_vs, by_density] = of_material(slab, &layers[shell.layer], balance, energies);
        *vp += by_vp;
        *vs += by_vs;
        *density += by_density;

        let [by_top, by_bottom] = of_faces(shell, slab, balance, stack);
        let [top_share, bottom_share] = shell.shares;
        *thickness += (top_share * by_top + bottom_share * by_bottom) * energies.to_phase_velocity;
        sinking[shell.layer] += (by_top + by_bottom) * energies.to_phase_velocity;
    }

    let mut below = 0.0;
    for (kernel, own) in kernels.iter_mut().zip(sinking).rev() {
        kernel[0] += below;
        below += own;
    }
    kernels
}

/// The derivatives in a layer's vp, vs and density, from the balance in a slab that is part of it.
pub fn of_material(slab: &Slab, layer: &Layer, balance: &Balance, energies: &Energies) -> [f64; 3] {
    let [_, vp, vs, density] = balance.derivatives(slab).map(|it| it * energies.to_phase_velocity);
    // Flattening scales a layer's values, and so their derivatives.
    let speed_up = slab.layer.vp / layer.vp;
    [vp * speed_up, vs * speed_up, density * (slab.layer.density / layer.density)]
}

/// Half the derivatives of the Lagrangian in the true depths of a shell's top and bottom.
fn of_faces(shell: &Shell, slab: &Slab, balance: &Balance, stack: &Stack) -> [f64; 2] {
    let Some(sphere) = stack.sphere else { return [-balance.thickening, balance.thickening] };
    let top = sphere.radius - shell.top;
    let bottom = top - shell.thickness;

    // Each face moves the middle half as far, and the material is scaled by the radius there.
    let [_, _, _, by_density] = balance.derivatives(slab);
    let lightening = density_power(stack.love) * by_density * slab.layer.density;
    let by_middle = (balance.p + balance.s - lightening) / (top + bottom);
    // The half-space has no bottom, and is scaled at its top.
    if shell.thickness == 0.0 {
        return [2.0 * by_middle, 0.0];
    }
    let by_radius = balance.thickening * sphere.radius;
    [by_middle - by_radius / top, by_middle + by_radius / bottom]
}
