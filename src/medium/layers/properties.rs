//! What the sampler asks of a mode of layers at each of its nodes, eight nodes at a time.

use super::excitation::{Radiator, Survey};
use super::mode::{State, Totals};
use super::shape::Shape;
use super::stack::Stack;
use crate::base::numeric::real::{Real, WIDTH};
use crate::medium::modes::Point;
use crate::medium::modes::node::Properties;
use fearless_simd::{Level, dispatch};

/// A survey in a stack. Its depths are those of the flat stack.
pub struct Sounding<'a> {
    stack: &'a Stack,
    survey: Survey,
    radiator: Radiator,
}

impl<'a> Sounding<'a> {
    pub fn new(stack: &'a Stack, survey: Survey) -> Self {
        Self { stack, survey, radiator: survey.radiator() }
    }

    /// The properties at each of these points, which lie on modes.
    pub fn properties(&self, points: &[Point]) -> Vec<Properties> {
        let mut found = Vec::with_capacity(points.len());
        for chunk in points.chunks(WIDTH) {
            dispatch!(Level::new(), simd => {
                self.add(Point::in_lanes(simd, chunk), chunk, &mut found);
            });
        }
        found
    }

    /// Appends the properties at `points`, which the first of `lanes` hold.
    #[inline(always)]
    fn add<R: Real>(&self, lanes: Point<R>, points: &[Point], found: &mut Vec<Properties>) {
        let shape = Shape::new(self.stack, lanes);
        let mut totals = Totals::none(lanes.k);
        for (index, slab) in self.stack.slabs.iter().enumerate() {
            totals.add(&shape.balance(index), slab, self.stack);
        }

        // A loop, so that the code of a state is inlined only once.
        let mut states = Vec::with_capacity(2);
        for depth in [self.survey.source_depth, self.survey.receiver_depth] {
            states.push(shape.state_at(depth));
        }
        for (lane, &point) in points.iter().enumerate() {
            found.push(self.at(
                point,
                totals.lane(lane),
                states[0].lane(lane),
                states[1].lane(lane),
            ));
        }
    }

    fn at(&self, point: Point, totals: Totals, source: State, receiver: State) -> Properties {
        let Self { stack, survey, radiator } = self;
        let mass = totals.mass(stack.probe(point));
        Properties {
            group_velocity: totals.group_velocity(point),
            inverse_q: totals.inverse_q(),
            excitation: Some(survey.excitation(radiator, stack, source, receiver, mass, point)),
        }
    }
}
