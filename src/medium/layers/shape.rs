//! The exact eigenfunction of a mode of a [`Stack`].

use super::mode::{Balance, Eigenfunction, Energies, State};
use super::stack::Stack;
use super::stiffness::{Block, Carries, Slab, log_derivatives};
use crate::medium::modes::Point;

pub struct Shape {
    stack: Stack,
    point: Point,
    /// (U, W) at the top of each slab.
    nodes: Vec<[f64; 2]>,
}

fn mirror([u, w]: [f64; 2]) -> [f64; 2] {
    [u, -w]
}

fn sum(a: [f64; 2], b: [f64; 2], sign: f64) -> [f64; 2] {
    [a[0] + sign * b[0], a[1] + sign * b[1]]
}

impl Shape {
    /// Condenses the stack from below and from above, and starts from the interface where the two
    /// most nearly balance. That is where the mode is largest, so it is followed only in the
    /// direction in which it decays, and a buried channel's mode comes out as well as any.
    pub fn new(stack: &Stack, point: Point) -> Self {
        let (Point { omega, k }, (layers, half_space)) = (point, stack.parts());
        let halves: Vec<(Block, Block)> =
            layers.iter().map(|slab| slab.element(slab.arguments(omega, k)).halves()).collect();
        let idle = |node: usize| stack.slabs[node].idle();

        // Each list holds the stiffness on one side of a node, and the inverse pivot that led to it.
        let mut below =
            vec![
                (half_space.half_space(half_space.arguments(omega, k)), Block::default());
                layers.len() + 1
            ];
        for (node, &(own, coupling)) in halves.iter().enumerate().rev() {
            let inverse = (own + below[node + 1].0 + idle(node + 1)).inverse();
            below[node] = ((own - coupling.around(&inverse)).mirrored(), inverse);
        }
        let mut above = vec![(Block::default(), Block::default()); layers.len() + 1];
        for (node, &(own, coupling)) in halves.iter().enumerate() {
            let inverse = (own + (above[node].0 + idle(node)).mirrored()).inverse();
            above[node + 1] = (own - coupling.around(&inverse), inverse);
        }

        let softest = |node: usize| {
            let joint = below[node].0 + above[node].0;
            match stack.slabs[node].carries {
                Carries::Both => joint.softest(),
                Carries::Shear => (joint.uu, [1.0, 0.0]),
                Carries::Sound => (joint.ww, [0.0, 1.0]),
            }
        };
        let candidates = (0..=layers.len()).map(|node| (node, softest(node)));
        let (start, (_, motion)) =
            candidates.min_by(|a, b| a.1.0.abs().total_cmp(&b.1.0.abs())).unwrap_or_default();
        let mut nodes = vec![motion; layers.len() + 1];
        for node in start..layers.len() {
            nodes[node + 1] =
                (below[node].1 * -1.0).times(halves[node].1.times(mirror(nodes[node])));
        }
        for node in (0..start).rev() {
            nodes[node] =
                mirror((above[node + 1].1 * -1.0).times(halves[node].1.times(nodes[node + 1])));
        }
        Self { stack: stack.clone(), point, nodes }
    }

    /// The stiffness at the bottom of `upper`, and the force there when that face is held and the
    /// top one moves by `top`.
    fn held_face(&self, upper: Slab, top: [f64; 2]) -> (Block, [f64; 2]) {
        let (own, coupling) =
            upper.element(upper.arguments(self.point.omega, self.point.k)).halves();
        (own, coupling.times(mirror(top)))
    }
}

impl Eigenfunction for Shape {
    fn state(&self, depth: f64) -> State {
        let Some(index) = self.stack.slab_at(depth) else { return State::default() };
        let (slab, Point { omega, k }) = (self.stack.slabs[index], self.point);
        let (into, bottom) = (depth - self.stack.tops[index], self.nodes.get(index + 1));
        let rest = (slab.layer.thickness - into).max(1e-9 * slab.layer.thickness);

        // The layer is cut at the depth, and the cut moves so that the forces on it balance.
        let (lower, lower_force) = match bottom {
            None => (slab.half_space(slab.arguments(omega, k)), [0.0; 2]),
            Some(&bottom) => {
                let (own, force) = self.held_face(slab.with_thickness(rest), mirror(bottom));
                (own.mirrored(), mirror(force))
            }
        };
        let (mut motion, mut traction) = (self.nodes[index], None);
        if into * k > 1e-12 {
            let (upper, upper_force) = self.held_face(slab.with_thickness(into), motion);
            motion = ((upper + lower + slab.idle()).inverse() * -1.0).times(sum(
                upper_force,
                lower_force,
                1.0,
            ));
            // The thicker part gives the traction with less cancellation.
            traction = (bottom.is_some() && into > rest)
                .then(|| sum(upper.times(motion), upper_force, 1.0));
        }
        let [shear, normal] = match traction {
            _ if index == 0 && into * k <= 1e-12 => [0.0; 2],
            Some(traction) => traction,
            None => sum(lower.times(motion), lower_force, 1.0).map(|force| -force),
        };
        // In a fluid, the pressure's gradient drives the horizontal motion.
        let u = if slab.carries == Carries::Sound {
            k * normal / (slab.layer.density * omega * omega)
        } else {
            motion[0]
        };
        State { u, w: motion[1], shear, normal }
    }

    /// L over a layer is the quadratic form of its stiffness, so the integrals are that form's
    /// derivatives, in closed form.
    fn energies(&self) -> Energies {
        let balance = |(index, slab): (usize, &Slab)| {
            let (arguments, top) =
                (slab.arguments(self.point.omega, self.point.k), self.nodes[index]);
            let (lagrangian, derivatives) = match self.nodes.get(index + 1) {
                None => {
                    log_derivatives(arguments, |arguments| slab.half_space(arguments).energy(top))
                }
                Some(&bottom) => log_derivatives(arguments, |arguments| {
                    let element = slab.element(arguments);
                    let [alike, opposed] = [1.0, -1.0].map(|sign| sum(bottom, mirror(top), sign));
                    0.5 * (element.symmetric.energy(alike) + element.antisymmetric.energy(opposed))
                }),
            };
            Balance::from_derivatives(slab, lagrangian, derivatives)
        };
        Energies::new(
            &self.stack,
            self.point,
            self.stack.slabs.iter().enumerate().map(balance).collect(),
        )
    }
}
