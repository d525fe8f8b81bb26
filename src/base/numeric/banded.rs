//! Symmetric banded matrices, factored as LDLᵀ without pivoting so that D gives their inertia.

/// Each row from its diagonal to the right.
pub struct Banded {
    width: usize,
    entries: Vec<f64>,
}

pub struct Factors(Banded);

impl Banded {
    /// A zero matrix whose entries lie less than `width` from the diagonal.
    pub fn new(size: usize, width: usize) -> Self {
        Self { width, entries: vec![0.0; size * width] }
    }

    /// Adds to an entry on or above the diagonal.
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        self.entries[row * self.width + column - row] += value;
    }

    pub fn diagonal(&self) -> impl Iterator<Item = f64> {
        self.entries.iter().step_by(self.width).copied()
    }

    pub fn factor(mut self) -> Factors {
        let (width, mut rest) = (self.width, &mut self.entries[..]);
        while let Some((row, later)) = rest.split_at_mut_checked(width) {
            if row[0] == 0.0 {
                // Exactly singular only by an accident of rounding.
                row[0] = 1e-100;
            }
            for (offset, next) in
                (1..width).zip(later.chunks_exact_mut(width)).filter(|each| row[each.0] != 0.0)
            {
                let multiplier = row[offset] / row[0];
                next.iter_mut()
                    .zip(&row[offset..])
                    .for_each(|(entry, above)| *entry -= multiplier * above);
            }
            rest = later;
        }
        Factors(self)
    }
}

impl Factors {
    pub fn pivots(&self) -> impl Iterator<Item = f64> {
        self.0.diagonal()
    }

    pub fn solve(&self, vector: &mut [f64]) {
        let rows = self.0.entries.chunks_exact(self.0.width).enumerate();
        for (index, row) in rows.clone() {
            let multiplier = vector[index] / row[0];
            vector[index + 1..]
                .iter_mut()
                .zip(&row[1..])
                .for_each(|(value, entry)| *value -= multiplier * entry);
        }
        for (index, row) in rows.rev() {
            let known: f64 =
                vector[index + 1..].iter().zip(&row[1..]).map(|(value, entry)| value * entry).sum();
            vector[index] = (vector[index] - known) / row[0];
        }
    }
}
