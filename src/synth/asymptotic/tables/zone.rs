//! Tables of a caustic's zone, and of the Airy functions that it needs.

use crate::synth::asymptotic::caustic::{Caustic, Shape, ZONE_REACH, canonical};
use num_complex::Complex64;
use std::sync::{Arc, LazyLock};

/// Rows of a zone's table, evenly spaced in the square root of the depth, as ω₀ is.
pub const SHAPE_ROWS: usize = 769;
/// Rows of a table of f₀ and f₁, evenly spaced in ζ across the zone.
pub const CANONICAL_ROWS: usize = 2049;

/// f₀ and f₁ for an extremum, then for the front.
pub static CANONICAL: LazyLock<Vec<[Complex64; 2]>> = LazyLock::new(|| {
    let zetas = crate::base::numeric::linspace(-ZONE_REACH, ZONE_REACH, CANONICAL_ROWS);
    [false, true]
        .iter()
        .flat_map(|&front| zetas.clone().map(move |z| canonical(front, z)))
        .collect()
});

pub struct ZoneTable {
    pub caustic: Arc<Caustic>,
    pub shapes: Vec<Shape>,
    /// The greatest z up to each row.
    reaches: Vec<f64>,
}

impl ZoneTable {
    pub fn new(caustic: &Arc<Caustic>) -> Self {
        let depths = (0..SHAPE_ROWS).map(|row| depth_of_row(caustic, row as f64));
        let shapes: Vec<Shape> = depths.clone().map(|depth| caustic.shape(depth)).collect();
        let reaches = depths.zip(&shapes).scan(0.0, |reach: &mut f64, (depth, shape)| {
            *reach = reach.max(depth * shape.stretch);
            Some(*reach)
        });
        Self { caustic: caustic.clone(), reaches: reaches.collect(), shapes }
    }

    /// The depth at which the zone has handed over to the roots. `power` is length^(2/3).
    pub fn lit_depth(&self, power: f64) -> f64 {
        let z = ZONE_REACH / power;
        let row = self.reaches.partition_point(|&reach| reach < z).max(1);
        match self.shapes.get(row) {
            Some(shape) => z / shape.stretch.min(self.shapes[row - 1].stretch),
            None => f64::INFINITY,
        }
        .min(depth_of_row(&self.caustic, row.min(SHAPE_ROWS - 1) as f64))
    }

    /// The depth into the shadow beyond which the zone is zero.
    pub fn shadow_depth(&self, power: f64) -> f64 {
        ZONE_REACH / (power * self.caustic.at_caustic.stretch.min(self.caustic.in_shadow.stretch))
    }

    /// [`Caustic::envelope`] from the tables.
    #[inline]
    pub fn envelope(&self, depth: f64, length_and_power: (f64, f64)) -> Complex64 {
        let caustic = &*self.caustic;
        let shape = if depth < 0.0 {
            caustic.continued(depth)
        } else {
            let (row, t) = locate((depth / caustic.width).sqrt(), SHAPE_ROWS);
            self.shapes[row].mix(&self.shapes[row + 1], t)
        };
        let rows = &CANONICAL[usize::from(caustic.is_front()) * CANONICAL_ROWS..];
        caustic.envelope(&shape, depth, length_and_power, |zeta| {
            let (row, t) = locate(0.5 + 0.5 * zeta / ZONE_REACH, CANONICAL_ROWS);
            [0, 1].map(|f| rows[row][f] + (rows[row + 1][f] - rows[row][f]) * t)
        })
    }
}

fn depth_of_row(caustic: &Caustic, row: f64) -> f64 {
    caustic.width * (row / (SHAPE_ROWS - 1) as f64).powi(2)
}

/// The row before a fraction of the way through a table, and how far it is to the next.
#[inline]
fn locate(fraction: f64, rows: usize) -> (usize, f64) {
    let position = fraction * (rows - 1) as f64;
    let row = (position as usize).min(rows - 2);
    (row, position - row as f64)
}
