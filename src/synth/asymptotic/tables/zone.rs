//! Tables of a caustic's zone, and of the Airy functions that it needs.

use crate::base::numeric::linspace;
use crate::synth::asymptotic::caustic::{Caustic, PathLength, Shape, ZONE_REACH, canonical};
use num_complex::Complex64;
use std::sync::{Arc, LazyLock};

/// Rows of a zone's table, evenly spaced in the square root of the depth, as ω₀ is.
pub const SHAPE_ROWS: usize = 1153;
/// Rows of a table of f₀ and f₁, evenly spaced in ζ across the zone.
pub const CANONICAL_ROWS: usize = 2049;

/// f₀ and f₁ for an extremum, then for the front.
pub static CANONICAL: LazyLock<Vec<[Complex64; 2]>> = LazyLock::new(|| {
    let zetas = linspace(-ZONE_REACH, ZONE_REACH, CANONICAL_ROWS);
    let rows = |front| zetas.clone().map(move |zeta| canonical(front, zeta));
    rows(false).chain(rows(true)).collect()
});

/// A caustic's shape on its lit side.
pub struct ZoneTable {
    pub caustic: Arc<Caustic>,
    pub shapes: Vec<Shape>,
    /// Those of [`Caustic::corners`].
    pub corners: Vec<f64>,
    /// The greatest z up to each row.
    reaches: Vec<f64>,
}

impl ZoneTable {
    pub fn new(caustic: &Arc<Caustic>) -> Self {
        let mut shapes = Vec::with_capacity(SHAPE_ROWS);
        let mut reaches = Vec::with_capacity(SHAPE_ROWS);
        let mut reach: f64 = 0.0;
        for row in 0..SHAPE_ROWS {
            let depth = depth_of_row(caustic, row);
            let shape = caustic.shape(depth);
            reach = reach.max(depth * shape.stretch);
            shapes.push(shape);
            reaches.push(reach);
        }
        Self { caustic: caustic.clone(), shapes, corners: caustic.corners(), reaches }
    }

    /// The slowness at which the zone has handed over to the roots, on a path of `length`.
    pub fn lit_border(&self, length: PathLength) -> f64 {
        let z = ZONE_REACH / length.power;
        let row = self.reaches.partition_point(|&reach| reach < z).max(1);
        let row_depth = depth_of_row(&self.caustic, row.min(SHAPE_ROWS - 1));

        let depth = match self.shapes.get(row) {
            Some(shape) => (z / shape.stretch.min(self.shapes[row - 1].stretch)).min(row_depth),
            None => row_depth,
        };
        self.slowness_at(depth)
    }

    /// The slowness in the shadow beyond which the zone is zero, on a path of `length`.
    pub fn shadow_border(&self, length: PathLength) -> f64 {
        let stretch = self.caustic.at_caustic.stretch.min(self.caustic.in_shadow.stretch);
        let depth = ZONE_REACH / (length.power * stretch);
        self.slowness_at(-depth)
    }

    fn slowness_at(&self, depth: f64) -> f64 {
        self.caustic.slowness + self.caustic.lit * depth
    }

    /// [`Caustic::envelope`] from the tables.
    #[inline]
    pub fn envelope(&self, depth: f64, length: PathLength) -> Complex64 {
        let caustic = &*self.caustic;
        let shape = if depth < 0.0 {
            caustic.continued(depth)
        } else {
            let (row, t) = locate((depth / caustic.width).sqrt(), SHAPE_ROWS);
            self.shapes[row].mix(&self.shapes[row + 1], t)
        };

        let rows = &CANONICAL[usize::from(caustic.is_front()) * CANONICAL_ROWS..];
        caustic.envelope(&shape, depth, length, |zeta| {
            let (row, t) = locate(0.5 + 0.5 * zeta / ZONE_REACH, CANONICAL_ROWS);
            [0, 1].map(|f| rows[row][f] + (rows[row + 1][f] - rows[row][f]) * t)
        })
    }
}

fn depth_of_row(caustic: &Caustic, row: usize) -> f64 {
    caustic.width * (row as f64 / (SHAPE_ROWS - 1) as f64).powi(2)
}

/// The row before a fraction of the way through a table, and how far it is to the next.
#[inline]
fn locate(fraction: f64, rows: usize) -> (usize, f64) {
    let position = fraction * (rows - 1) as f64;
    let row = (position as usize).min(rows - 2);
    (row, position - row as f64)
}
