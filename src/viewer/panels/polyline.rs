//! Leaves out the points of a line that make no difference to its look. A software GPU pays for
//! every triangle, and the curves of a dozen modes have thousands.

use egui::Pos2;

/// The points that keep the line within `tolerance` of all the others (Douglas & Peucker, 1973).
pub fn simplified(points: &[Pos2], tolerance: f32) -> Vec<Pos2> {
    let mut kept = Vec::from_iter(points.first().copied());
    let mut from = 0;
    // The ends of the stretches that are still to be judged, the next one last.
    let mut ends = Vec::from_iter((1..points.len()).next_back());

    while let Some(&to) = ends.last() {
        let miss = |index: usize| (index, squared_miss(points[index], points[from], points[to]));
        match (from + 1..to).map(miss).max_by(|(_, a), (_, b)| a.total_cmp(b)) {
            Some((farthest, miss)) if miss > tolerance * tolerance => ends.push(farthest),
            _ => {
                kept.push(points[to]);
                from = to;
                ends.pop();
            }
        }
    }
    kept
}

/// The squared distance of a point from a segment.
fn squared_miss(point: Pos2, from: Pos2, to: Pos2) -> f32 {
    let along = to - from;
    let share = (point - from).dot(along) / along.length_sq().max(f32::MIN_POSITIVE);
    point.distance_sq(from + share.clamp(0.0, 1.0) * along)
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui::pos2;

    #[test]
    fn corners_and_turns_back_stay_and_points_between_them_go() {
        let line = [(0, 0), (1, 0), (5, 0), (3, 0), (3, 1), (3, 2), (3, 2)];
        let points = line.map(|(x, y)| pos2(x as f32, y as f32));
        assert_eq!(simplified(&points, 0.1), [0, 2, 3, 6].map(|index| points[index]));
        assert_eq!(simplified(&points[..1], 0.1), points[..1]);
        assert_eq!(simplified(&[], 0.1), []);
    }
}
