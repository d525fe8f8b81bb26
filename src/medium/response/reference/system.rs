//! Finds the waves in every slab that meet the conditions at every interface.

use num_complex::Complex64;

/// The horizontal and the vertical displacement, then the shear and the normal traction.
pub type State = [Complex64; 4];

/// The most waves in a slab, and the parts of a state.
const WAVES: usize = 4;
/// An equation has the waves of the slab above, those of the one below, and a right-hand side for
/// each unit jump.
type Equation = [Complex64; 3 * WAVES];
const BELOW: usize = WAVES;
const JUMPS: usize = 2 * WAVES;

/// A field that goes as exp(slope · z).
#[derive(Clone, Copy)]
pub struct Wave {
    pub slope: Complex64,
    pub state: State,
}

#[derive(Clone)]
pub struct Slab {
    /// m.
    pub top: f64,
    pub bottom: f64,
    pub is_solid: bool,
    /// A typical traction for a metre of displacement, to balance the equations.
    pub stress: f64,
    pub waves: Vec<Wave>,
}

impl Slab {
    /// The waves, each with the depth of the face that it dies away from. None comes up from the
    /// depths of a half-space.
    fn origins(&self) -> impl Iterator<Item = (&Wave, f64)> {
        let origin = |wave: &Wave| if wave.slope.re < 0.0 { self.top } else { self.bottom };
        let all = self.waves.iter().map(move |wave| (wave, origin(wave)));
        all.filter(|(_, origin)| origin.is_finite())
    }

    /// Each wave's state at a depth. It is of full size at its origin.
    fn states(&self, depth: f64) -> impl Iterator<Item = State> {
        self.origins().map(move |(wave, origin)| {
            if depth == origin {
                return wave.state;
            }
            let size = (wave.slope * (depth - origin)).exp();
            wave.state.map(|part| part * size)
        })
    }
}

/// The state at a depth in the slab `holder`, for each unit jump on top of the slab `source`.
pub fn solve(
    slabs: &[Slab],
    is_in_plane: bool,
    source: usize,
    holder: usize,
    depth: f64,
) -> [State; 4] {
    // Gaussian elimination from the top down. `solved` holds each slab's pivot rows.
    let mut pending = conditions(None, &slabs[0], is_in_plane, false);
    let mut solved: Vec<Vec<Equation>> = Vec::new();
    for (index, slab) in slabs.iter().enumerate() {
        for equation in &mut pending {
            equation.copy_within(BELOW..JUMPS, 0);
            equation[BELOW..JUMPS].fill(Complex64::ZERO);
        }
        if let Some(next) = slabs.get(index + 1) {
            pending.extend(conditions(Some(slab), next, is_in_plane, index + 1 == source));
        }
        let unknowns = slab.origins().count();
        solved.push((0..unknowns).map(|column| eliminate(&mut pending, column)).collect());
    }

    let states: Vec<State> = slabs[holder].states(depth).collect();
    std::array::from_fn(|jump| {
        let mut amplitudes = [Complex64::ZERO; JUMPS];
        for pivots in solved[holder..].iter().rev() {
            amplitudes.copy_within(..BELOW, BELOW);
            amplitudes[..BELOW].fill(Complex64::ZERO);
            for (column, pivot) in pivots.iter().enumerate().rev() {
                let known: Complex64 =
                    (column + 1..JUMPS).map(|at| pivot[at] * amplitudes[at]).sum();
                amplitudes[column] = pivot[JUMPS + jump] - known;
            }
        }

        let mut total = [Complex64::ZERO; 4];
        for (state, amplitude) in states.iter().zip(amplitudes) {
            total = std::array::from_fn(|part| total[part] + amplitude * state[part]);
        }
        total
    })
}

/// The equations on top of a slab: the state below, less that above, is the jump or is zero.
fn conditions(above: Option<&Slab>, below: &Slab, is_in_plane: bool, jumps: bool) -> Vec<Equation> {
    let is_solid_above = above.is_some_and(|slab| slab.is_solid);
    let holds = [
        is_solid_above && below.is_solid,
        is_in_plane && above.is_some(),
        is_solid_above || below.is_solid,
        is_in_plane,
    ];
    let stress = below.stress.max(above.map_or(0.0, |slab| slab.stress));
    let scales = [1.0, 1.0, stress.recip(), stress.recip()];

    let mut equations = [[Complex64::ZERO; 3 * WAVES]; 4];
    let upper = above.into_iter().flat_map(|slab| slab.states(below.top));
    let upper = (0..).zip(upper.map(|state| state.map(|part| -part)));
    for (column, state) in upper.chain((BELOW..).zip(below.states(below.top))) {
        for part in 0..state.len() {
            equations[part][column] = state[part] * scales[part];
        }
    }
    if jumps {
        for (part, equation) in equations.iter_mut().enumerate() {
            equation[JUMPS + part] = scales[part].into();
        }
    }
    equations
        .into_iter()
        .zip(holds)
        .filter_map(|(equation, holds)| holds.then_some(equation))
        .collect()
}

/// Takes out the equation with the greatest entry in a column, scaled to 1 there, and clears that
/// column in the others.
fn eliminate(equations: &mut Vec<Equation>, column: usize) -> Equation {
    let size = |row: usize| equations[row][column].norm_sqr();
    let best = (0..equations.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
    let pivot = equations.swap_remove(best.expect("a slab has as many conditions as waves"));
    let scale = pivot[column].inv();
    let pivot = pivot.map(|entry| entry * scale);

    for equation in equations {
        let factor = equation[column];
        for (entry, taken) in equation.iter_mut().zip(pivot) {
            *entry -= factor * taken;
        }
    }
    pivot
}
