//! Vectors, and symmetric tensors in three dimensions.
//!
//! A crate of linear algebra would add a twentieth to the build, for these few lines.

use std::array::from_fn;

pub type Vector = [f64; 3];
/// Row by row.
pub type Tensor = [Vector; 3];

/// Jacobi's method converges quadratically, and a 3 × 3 tensor reaches rounding error in about
/// five sweeps.
const SWEEPS: usize = 12;

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// A vector's components along other axes, which are the rows of `axes`.
pub fn vector_along(axes: &Tensor, vector: &Vector) -> Vector {
    axes.map(|axis| dot(&axis, vector))
}

/// The same for a symmetric tensor: A T Aᵀ.
pub fn tensor_along(axes: &Tensor, tensor: &Tensor) -> Tensor {
    axes.map(|axis| vector_along(axes, &vector_along(tensor, &axis)))
}

/// A symmetric tensor's eigenvalues with their unit eigenvectors, the greatest first.
///
/// Jacobi's method: each turn of two axes about the third clears the entry that couples them.
pub fn eigenpairs(tensor: &Tensor) -> [(f64, Vector); 3] {
    let mut axes: Tensor = from_fn(|row| from_fn(|column| f64::from(row == column)));
    for _ in 0..SWEEPS {
        for (p, q) in [(0, 1), (0, 2), (1, 2)] {
            let seen = tensor_along(&axes, tensor);
            if seen[p][q] == 0.0 {
                continue;
            }
            // tan 2θ = 2 Tpq / (Tpp − Tqq), with |θ| at most 45°.
            let angle = 0.5 * (2.0 * seen[p][q] / (seen[p][p] - seen[q][q])).atan();
            let (sin, cos) = angle.sin_cos();
            let old = axes;
            axes[p] = from_fn(|part| cos * old[p][part] + sin * old[q][part]);
            axes[q] = from_fn(|part| cos * old[q][part] - sin * old[p][part]);
        }
    }

    let diagonal = tensor_along(&axes, tensor);
    let mut pairs = from_fn(|index| (diagonal[index][index], axes[index]));
    pairs.sort_unstable_by(|(a, _), (b, _)| b.total_cmp(a));
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eigenpairs_are_those_that_a_tensor_was_built_from() {
        let axes = [[2.0, 3.0, 6.0], [3.0, -6.0, 2.0], [6.0, 2.0, -3.0]];
        let axes: Tensor = axes.map(|axis| axis.map(|part| part / 7.0));
        for values in [[5.0, 2.0, -1.0], [1.0, 1e-9, 0.0], [3.0, 1.0, 1.0], [0.0; 3]] {
            let entry = |i: usize, j: usize| {
                (0..3).map(|n| values[n] * axes[n][i] * axes[n][j]).sum::<f64>()
            };
            let tensor: Tensor = from_fn(|row| from_fn(|column| entry(row, column)));

            for ((found, vector), expected) in eigenpairs(&tensor).into_iter().zip(values) {
                assert!((found - expected).abs() < 1e-14, "{found} is not {expected}");
                assert!((dot(&vector, &vector) - 1.0).abs() < 1e-14);
                let image = vector_along(&tensor, &vector);
                assert!((0..3).all(|part| (image[part] - expected * vector[part]).abs() < 1e-14));
            }
        }
    }
}
