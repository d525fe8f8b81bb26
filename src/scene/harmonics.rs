//! Receivers at any azimuths, from at most three lines of them.
//!
//! Layers look the same in every direction, so a receiver feels the source only by its parts along
//! the axes radial, transverse and down. By mirror symmetry some of those move only Z and R, and
//! the others only T. They fall into three orders, by how often they turn with the azimuth:
//!
//! | order | moves Z and R | moves T |
//! |---|---|---|
//! | 0 | f_d; M_dd and (M_rr + M_tt)/2 | |
//! | 1 | f_r; M_rd | f_t; M_td |
//! | 2 | (M_rr − M_tt)/2 | M_rt |
//!
//! Each order is computed once, toward the north, and weighted for each receiver.

use super::Scene;
use crate::data::mechanism::Mechanism;
use crate::data::motion::Direction;
use crate::medium::Medium;
use crate::medium::layers::Layers;
use crate::medium::layers::excitation::{Radiator, Survey};
use crate::synth::mixer::Recipe;
use std::sync::Arc;

/// An order that is under this share of the source is only the rounding of its parts.
const ROUNDING: f64 = 1e-13;

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Zero,
    One,
    Two,
}

/// One order of a scene's source.
pub struct Harmonic {
    order: Order,
    /// The size of the parts of its own source, N or N m. It is the greatest that any receiver
    /// sees, so that its traces have the size of the scene's.
    size: f64,
    /// Those of each receiver's traces.
    pub directions: Vec<Direction>,
    /// A line of receivers at the same distances.
    pub scene: Scene,
}

impl Order {
    /// Its part that moves Z and R, and that which moves T. Order 0 has two of the first kind.
    fn parts(self, Radiator { force, moment }: &Radiator) -> [f64; 2] {
        let [f_r, f_t, f_d] = force;
        let [[m_rr, m_rt, m_rd], [_, m_tt, m_td], [_, _, m_dd]] = moment;
        // A source has a force or a moment, never both.
        match self {
            Self::Zero => [f_d + m_dd, 0.5 * (m_rr + m_tt)],
            Self::One => [f_r + m_rd, f_t + m_td],
            Self::Two => [0.5 * (m_rr - m_tt), *m_rt],
        }
    }

    fn size(self, radiator: &Radiator) -> f64 {
        let [first, second] = self.parts(radiator);
        first.hypot(second)
    }

    /// A source of this order alone. Above order 0, both its parts toward the north are `size`.
    fn source(self, whole: &Survey, size: f64) -> Mechanism {
        let [down, level] = Self::Zero.parts(&whole.radiator());
        match (self, whole.mechanism) {
            (Self::Zero, Mechanism::Force(_)) => Mechanism::Force([0.0, 0.0, down]),
            (Self::One, Mechanism::Force(_)) => Mechanism::Force([size, size, 0.0]),
            (Self::Zero, _) => Mechanism::MomentTensor([level, level, down, 0.0, 0.0, 0.0]),
            (Self::One, _) => Mechanism::MomentTensor([0.0, 0.0, 0.0, 0.0, size, size]),
            (Self::Two, _) => Mechanism::MomentTensor([size, -size, 0.0, size, 0.0, 0.0]),
        }
    }
}

impl Scene {
    /// The orders that its receivers need, or none if those lie along one line.
    pub(super) fn harmonics(&self) -> Vec<Harmonic> {
        let Some(layers) = self.medium.layers().filter(|_| !self.courses.is_empty()) else {
            return Vec::new();
        };
        let survey = &layers.survey;
        let radiator = survey.radiator();
        let orders = [Order::Zero, Order::One, Order::Two];
        let strength = orders.map(|order| order.size(&radiator)).into_iter().fold(0.0, f64::max);

        // A free surface bears no shear, so M_rd and M_td do no work on it.
        let is_moment_on_surface = radiator.force == [0.0; 3] && survey.source_depth == 0.0;
        let radiates = |order: Order| {
            order.size(&radiator) > ROUNDING * strength
                && !(order == Order::One && is_moment_on_surface)
        };
        let wanted = directions(layers);
        let mut harmonics = Vec::new();
        for order in [Order::Two, Order::One].into_iter().filter(|&order| radiates(order)) {
            harmonics.push(self.harmonic(layers, order, wanted.clone()));
        }

        // Where order 0 stands alone, it has all the directions, and says which are silent.
        let is_alone = harmonics.is_empty();
        let mut own = wanted;
        own.retain(|&direction| is_alone || direction != Direction::T);
        if is_alone || (radiates(Order::Zero) && !own.is_empty()) {
            harmonics.push(self.harmonic(layers, Order::Zero, own));
        }
        harmonics
    }

    fn harmonic(&self, layers: &Layers, order: Order, directions: Vec<Direction>) -> Harmonic {
        let size = order.size(&layers.survey.radiator());
        let survey = Survey {
            mechanism: order.source(&layers.survey, size),
            azimuth: 0.0,
            direction: directions[0],
            ..layers.survey
        };
        let components = directions.iter().map(|direction| direction.component()).collect();
        let scene = self.in_line(Layers { survey, components, ..layers.clone() });
        Harmonic { order, size, directions, scene }
    }

    /// The scene of its nearest receiver that is not at the source, if each has its own azimuth.
    pub(super) fn nearest_alone(&self) -> Option<Self> {
        let away = self.courses.iter().filter(|course| course.distance > 0.0);
        let course = away.min_by(|a, b| a.distance.total_cmp(&b.distance))?;
        let mut layers = self.medium.layers()?.clone();
        layers.survey.azimuth = course.azimuth;
        let geometry = self.geometry.with_distances(&[course.distance]);
        Some(Self { geometry, ..self.in_line(layers) })
    }

    /// The same distances in these layers, along their survey's azimuth.
    fn in_line(&self, layers: Layers) -> Self {
        let medium = Medium::Layers(layers);
        Self { medium, stations: Arc::default(), courses: Arc::default(), ..self.clone() }
    }

    /// How each trace is made. `row_of` is given the place of a harmonic and of one of its
    /// directions, and gives the mixer's row of that, unless it is silent.
    pub(super) fn recipes(
        &self,
        harmonics: &[Harmonic],
        row_of: impl Fn(usize, usize) -> Option<usize>,
    ) -> Vec<Recipe> {
        let Some(layers) = self.medium.layers() else { return Vec::new() };
        let mut recipes = Vec::new();
        for &course in self.courses.iter() {
            let radiator = Survey { azimuth: course.azimuth, ..layers.survey }.radiator();
            for component in &layers.components {
                let mut terms = Vec::new();
                for (direction, share) in component.parts(course.radial()) {
                    for (place, harmonic) in harmonics.iter().enumerate() {
                        let own = harmonic.directions.iter().position(|&own| own == direction);
                        let row = own.and_then(|own| row_of(place, own));
                        let weight = share * harmonic.weight(&radiator, direction);
                        terms.extend(row.map(|row| (row, weight)));
                    }
                }
                recipes.push(Recipe { terms, is_reversed_behind: false });
            }
        }
        recipes
    }
}

impl Harmonic {
    /// The factor on its trace of this direction, for a receiver that sees the source so.
    fn weight(&self, radiator: &Radiator, direction: Direction) -> f64 {
        let [even, odd] = self.order.parts(radiator);
        match (self.order, direction) {
            (Order::Zero, _) => 1.0,
            (_, Direction::T) => odd / self.size,
            (_, Direction::Z | Direction::R) => even / self.size,
        }
    }
}

/// Those that go into the components at some azimuth.
fn directions(layers: &Layers) -> Vec<Direction> {
    let is_needed = |&direction: &Direction| {
        layers.components.iter().any(|component| match component.is_geographic() {
            true => direction != Direction::Z,
            false => direction == component.direction(),
        })
    };
    [Direction::Z, Direction::R, Direction::T].into_iter().filter(is_needed).collect()
}
