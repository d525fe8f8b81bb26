//! The size of a dispatch, and its cutting into slices that are each short.

use super::math::{MOST_ROWS, WORKGROUP};

/// The arithmetic of one submission: 40 ms at the 100 GFLOP/s of a weak integrated card. Windows
/// resets a card after 2 s, and Metal's watchdog can end work of a few hundred ms.
pub const SUBMISSION_OPERATIONS: f64 = 4e9;
/// The invocations that such a card runs at once, if it is kept full. Fewer take no less time.
const LANES: f64 = 1024.0;

/// The invocations of a dispatch, and roughly what they cost.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    across: usize,
    rows: usize,
    /// The arithmetic operations of an average invocation, and of the slowest.
    mean: f64,
    longest: f64,
}

/// A rectangle of a dispatch's workgroups, in x and y.
#[derive(Clone, Copy, Debug)]
pub struct Slice {
    pub origin: [u32; 2],
    pub size: [u32; 2],
    pub operations: f64,
}

impl Work {
    /// `across` invocations for each of `rows`, which each do about this many operations.
    pub fn new(across: usize, rows: usize, operations: usize) -> Self {
        let operations = operations.max(1) as f64;
        Self { across, rows, mean: operations, longest: operations }
    }

    /// The same, where a few invocations do this many.
    pub fn with_longest(self, operations: usize) -> Self {
        Self { longest: operations as f64, ..self }
    }

    /// Slices that each fit one submission, unless a single workgroup is too long for that.
    pub(super) fn slices(self) -> impl Iterator<Item = Slice> {
        let columns = self.across.div_ceil(WORKGROUP);
        let group_operations = self.mean * WORKGROUP as f64;
        let most_groups = (SUBMISSION_OPERATIONS / group_operations) as usize;
        let width = most_groups.min(columns).clamp(1, MOST_ROWS);
        let height = (most_groups / width).clamp(1, MOST_ROWS);

        let slice = move |column: usize, row: usize| {
            let size = [width.min(columns - column), height.min(self.rows - row)];
            let in_all = (size[0] * size[1]) as f64 * group_operations;
            Slice {
                origin: [column as u32, row as u32],
                size: size.map(|count| count as u32),
                operations: in_all.max(self.longest * LANES),
            }
        };
        let rows = (0..self.rows).step_by(height);
        rows.flat_map(move |row| (0..columns).step_by(width).map(move |column| slice(column, row)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_are_short_and_hold_each_workgroup_once() {
        // One very long trace, many short ones, more rows than a dispatch can have, and nothing.
        let shapes = [(1 << 20, 1, 100_000), (130, 900, 50_000), (1, 70_000, 1), (0, 9, 1)];
        for (across, rows, operations) in shapes {
            let columns = usize::div_ceil(across, WORKGROUP);
            let mut runs = vec![0; columns * rows];
            for Slice { origin: [x, y], size: [width, height], .. } in
                Work::new(across, rows, operations).slices()
            {
                let in_all = (width * height) as usize * WORKGROUP * operations;
                assert!(in_all as f64 <= SUBMISSION_OPERATIONS);
                assert!(width.max(height) as usize <= MOST_ROWS);
                for row in y..y + height {
                    let start = row as usize * columns + x as usize;
                    runs[start..][..width as usize].iter_mut().for_each(|count| *count += 1);
                }
            }
            assert!(runs.iter().all(|&count| count == 1), "{across} by {rows}");
        }
    }
}
