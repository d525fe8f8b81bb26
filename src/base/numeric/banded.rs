//! Symmetric banded matrices, factored as LDLᵀ without pivoting so that D gives their inertia.

/// Stands in for a pivot of exactly zero, which only an accident of rounding makes.
const TINY_PIVOT: f64 = 1e-100;

/// A symmetric matrix whose entries lie less than `width` from the diagonal.
pub struct Banded {
    width: usize,
    /// Each row from its diagonal to the right.
    entries: Vec<f64>,
}

/// A matrix after elimination.
pub struct Factors {
    /// DLᵀ, whose diagonal is D.
    upper: Banded,
}

impl Banded {
    /// A zero matrix of `size` rows.
    pub fn new(size: usize, width: usize) -> Self {
        Self { width, entries: vec![0.0; size * width] }
    }

    /// A matrix of `size` rows, with `entry(row, column)` on and above the diagonal.
    pub fn from_fn(size: usize, width: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self::new(size, width);
        for row in 0..size {
            for column in row..size.min(row + width) {
                matrix.add(row, column, entry(row, column));
            }
        }
        matrix
    }

    /// The factors, unless the matrix is not positive definite.
    pub fn factor_definite(self) -> Option<Factors> {
        let factors = self.factor();
        let is_definite = factors.pivots().all(|pivot| pivot > TINY_PIVOT);
        is_definite.then_some(factors)
    }

    /// Adds to an entry on or above the diagonal.
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        self.entries[row * self.width + column - row] += value;
    }

    pub fn diagonal(&self) -> impl Iterator<Item = f64> {
        self.entries.iter().step_by(self.width).copied()
    }

    /// Gaussian elimination, in place.
    pub fn factor(mut self) -> Factors {
        let width = self.width;
        let mut rest = &mut self.entries[..];
        while let Some((row, later)) = rest.split_at_mut_checked(width) {
            if row[0] == 0.0 {
                row[0] = TINY_PIVOT;
            }
            for (offset, next) in (1..width).zip(later.chunks_exact_mut(width)) {
                if row[offset] == 0.0 {
                    continue;
                }
                let multiplier = row[offset] / row[0];
                for (entry, above) in next.iter_mut().zip(&row[offset..]) {
                    *entry -= multiplier * above;
                }
            }
            rest = later;
        }
        Factors { upper: self }
    }
}

impl Factors {
    /// D. As many are negative as the matrix has negative eigenvalues, by Sylvester's law.
    pub fn pivots(&self) -> impl Iterator<Item = f64> {
        self.upper.diagonal()
    }

    /// Replaces b by the x of LDLᵀx = b.
    pub fn solve(&self, vector: &mut [f64]) {
        let rows = self.upper.entries.chunks_exact(self.upper.width).enumerate();

        // Ly = b.
        for (index, row) in rows.clone() {
            let multiplier = vector[index] / row[0];
            for (value, entry) in vector[index + 1..].iter_mut().zip(&row[1..]) {
                *value -= multiplier * entry;
            }
        }

        // DLᵀx = y.
        for (index, row) in rows.rev() {
            let later = vector[index + 1..].iter().zip(&row[1..]);
            let known: f64 = later.map(|(value, entry)| value * entry).sum();
            vector[index] = (vector[index] - known) / row[0];
        }
    }
}
