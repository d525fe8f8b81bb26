//! Judges which steps between the nodes of a mode must be halved.

use super::Point;
use super::guess::{Guess, LEAST_DOUBT};
use super::loudness::Loudness;
use super::node::Node;
use super::seek::Sought;

/// A step is halved again while a cubic misses its middle by more than this phase (rad) on the
/// longest path,
const PHASE_TOLERANCE: f64 = 0.05;
/// or by this fraction of ω. The quintics on the halves err some hundred times less.
const FREQUENCY_TOLERANCE: f64 = 5e-5;
/// No path asks for less than this fraction of ω, which the roots' own error could exceed.
const FINEST_TOLERANCE: f64 = 1e-9;
/// A step is also halved while a straight line misses the excitation by this fraction of its
/// greatest, or 1/Q by this fraction of itself.
const LINE_TOLERANCE: f64 = 0.01;
/// An error that is odd about a step's middle goes as u²(1 − u)²(u − ½), whose greatest value is
/// about this fraction of its slope there.
const ODD_ERROR_PER_SLOPE: f64 = 0.15;
/// Slopes come from neighbouring steps, so a step over this many times as wide as one is halved.
const GREATEST_WIDTH_RATIO: f64 = 5.0;
/// Where two modes all but cross, steps stop shrinking at this fraction of k.
const SHORTEST_STEP: f64 = 1e-6;
/// A guess on the cubic is in doubt by this fraction of its distance from the chord.
const DOUBT_OF_CUBIC: f64 = 0.05;
/// A step that is fainter than this fraction of the loudest may err as much as one of that
/// loudness.
const FAINT: f64 = 0.02;
/// Added to a loudness, so that its inverse is finite.
const SILENT: f64 = 1e-30;
/// Even so a cubic may not miss by more than this fraction of the spacing of the modes, so that
/// a wave that crosses the step is found,
const LOOSEST_SPACING: f64 = 0.05;
/// nor by more than this fraction of ω, so that the curve is fit to be drawn.
const LOOSEST_FREQUENCY: f64 = 1e-3;

/// The end of a step.
#[derive(Clone, Copy)]
struct End {
    node: Node,
    /// Whether the step is known to meet the tolerances.
    is_fine: bool,
}

/// A mode's nodes, of rising k, on their way to being close enough to interpolate.
pub struct Refinement<'a> {
    order: usize,
    ends: Vec<End>,
    /// The greatest excitation among the coarse nodes.
    strongest: f64,
    /// The longest path, m.
    longest: f64,
    loudness: Option<&'a Loudness>,
}

impl<'a> Refinement<'a> {
    /// Without `loudness`, every step counts as loud.
    pub fn new(
        order: usize,
        coarse: &[Node],
        longest: f64,
        loudness: Option<&'a Loudness>,
    ) -> Self {
        let excitations = coarse.iter().filter_map(|node| node.properties.excitation).flatten();
        Self {
            order,
            ends: coarse.iter().map(|&node| End { node, is_fine: false }).collect(),
            strongest: excitations.map(|excitation| excitation.norm()).fold(0.0, f64::max),
            longest,
            loudness,
        }
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> {
        self.ends.iter().map(|end| end.node)
    }

    /// Halves each step that needs it, and returns whether any did. `find` gives the middles.
    pub fn halve(&mut self, find: impl FnOnce(&[Sought]) -> Vec<Node>) -> bool {
        let steps = (0..self.ends.len() - 1).filter(|&step| self.needs_halving(step));
        let cubic = |step: usize| CubicMiddle::new(self.ends[step].node, self.ends[step + 1].node);
        let cubics: Vec<(usize, CubicMiddle)> = steps.map(|step| (step, cubic(step))).collect();
        if cubics.is_empty() {
            return false;
        }
        let sought = cubics.iter().map(|(_, cubic)| Sought {
            order: self.order,
            k: cubic.point.k,
            guess: cubic.guess,
        });
        let middles = find(&sought.collect::<Vec<_>>());

        let mut finer = Vec::with_capacity(self.ends.len() + middles.len());
        let mut done = 0;
        for (&(step, ref cubic), middle) in cubics.iter().zip(middles) {
            let end = self.ends[step + 1];
            let is_fine =
                end.is_fine || self.is_fine(cubic, [&self.ends[step].node, &middle, &end.node]);
            finer.extend(&self.ends[done..step + 1]);
            finer.extend([End { node: middle, is_fine }, End { is_fine, ..end }]);
            done = step + 2;
        }
        finer.extend(&self.ends[done..]);
        self.ends = finer;
        true
    }

    /// Whether a step is not yet known to be fine, or is far wider than a neighbour.
    fn needs_halving(&self, step: usize) -> bool {
        let ends = &self.ends;
        let width_of = |step: usize| ends[step + 1].node.point.k - ends[step].node.point.k;
        let width = width_of(step);
        let mut around = step.saturating_sub(1)..(step + 2).min(ends.len() - 1);
        let is_lopsided = around.any(|other| width > GREATEST_WIDTH_RATIO * width_of(other));
        let end = &ends[step + 1];
        (!end.is_fine || is_lopsided) && width >= SHORTEST_STEP * end.node.point.k
    }

    /// Whether a step meets the tolerances, judged by its start, its true middle and its end.
    fn is_fine(&self, cubic: &CubicMiddle, nodes: [&Node; 3]) -> bool {
        let [_, middle, _] = nodes;
        let miss = cubic.miss(middle);
        let for_phase = PHASE_TOLERANCE / (middle.point.k * self.longest);
        let tolerance = for_phase.clamp(FINEST_TOLERANCE, FREQUENCY_TOLERANCE);
        let meets = |slack: f64| miss < slack * tolerance && self.is_straight(nodes, slack);
        if meets(1.0) {
            return true;
        }

        let loosest = (LOOSEST_SPACING / (1.0 + self.order as f64)).min(LOOSEST_FREQUENCY);
        let is_faint_enough =
            |loudness: &Loudness| meets(FAINT / (loudness.of_step(nodes) + SILENT));
        miss < loosest.max(tolerance) && self.loudness.is_some_and(is_faint_enough)
    }

    /// Whether the excitation and 1/Q at the middle of a step lie near the line between its ends,
    /// by so many times the tolerance.
    fn is_straight(&self, nodes: [&Node; 3], slack: f64) -> bool {
        let properties = nodes.map(|node| &node.properties);
        let tolerance = slack * LINE_TOLERANCE;

        if let [Some(start), Some(middle), Some(end)] = properties.map(|each| each.excitation) {
            let is_near = |side: usize| {
                let miss = (0.5 * (start[side] + end[side]) - middle[side]).norm();
                miss <= tolerance * self.strongest.max(middle[side].norm())
            };
            if !(0..2).all(is_near) {
                return false;
            }
        }

        let [start, middle, end] = properties.map(|each| each.inverse_q);
        (0.5 * (start + end) - middle).abs() <= tolerance * middle
    }
}

/// The middle of Hermite's cubic for ω on a step.
struct CubicMiddle {
    /// That of the step, rad/m.
    width: f64,
    point: Point,
    /// dω/dk, m/s.
    slope: f64,
    /// At the mode's phase velocity there.
    guess: Guess,
}

impl CubicMiddle {
    /// With h the width and U = dω/dk, ω = (ωa + ωb)/2 + h (Ua − Ub)/8, and the slope is
    /// 3 (ωb − ωa)/2h − (Ua + Ub)/4.
    fn new(start: Node, end: Node) -> Self {
        let a = start.point;
        let b = end.point;
        let slope_a = start.properties.group_velocity;
        let slope_b = end.properties.group_velocity;

        let width = b.k - a.k;
        let k = a.k + 0.5 * width;
        let bow = 0.125 * width * (slope_a - slope_b);
        let omega = 0.5 * (a.omega + b.omega) + bow;
        let slope = 1.5 * (b.omega - a.omega) / width - 0.25 * (slope_a + slope_b);

        // A steep cubic may dip below zero, where no search can start.
        let guess = Guess {
            value: omega.max(0.5 * a.omega) / k,
            doubt: (DOUBT_OF_CUBIC * bow / omega).abs().max(LEAST_DOUBT),
        };
        Self { width, point: Point { omega, k }, slope, guess }
    }

    /// How far the cubic is from the mode, as a fraction of ω, judged by the true middle.
    fn miss(&self, middle: &Node) -> f64 {
        let even_error = (middle.point.omega - self.point.omega).abs();
        let slope_error = self.slope - middle.properties.group_velocity;
        let odd_error = ODD_ERROR_PER_SLOPE * (slope_error * self.width).abs();
        even_error.max(odd_error) / middle.point.omega
    }
}
