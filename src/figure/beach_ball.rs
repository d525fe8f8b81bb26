//! A moment tensor's first motions on the lower hemisphere, in an equal-area projection.
//!
//! A ray n leaves as a compression where n · M n > 0. Unless all the eigenvalues have one sign,
//! the nodal lines are an elliptic cone round the axis whose sign is the odd one.

use super::canvas::{Canvas, INK, Stroke};
use super::colour::{Rgb, WHITE};
use super::metrics::THIN_LINE;
use crate::base::numeric::tensor::{Tensor, Vector, dot, eigenpairs};
use std::array::from_fn;
use std::f64::consts::TAU;

/// The corners of a circle, and of the cone's section.
const CORNERS: usize = 180;
/// A side is halved while the cosine of its arc is under this: that of two degrees.
const SHORT_SIDE: f64 = 0.9994;
/// No eigenvalue is taken as less than this share of the odd one. It keeps the cone inside a
/// hemisphere, and moves a nodal plane by 0.06°.
const FLATTEST: f64 = 1e-6;

const COMPRESSION: Rgb = Rgb(0x4a, 0x50, 0x5c);
const LINE: Stroke = Stroke::new(INK, THIN_LINE);

/// East and north, on a disc of radius 1.
type Point = (f64, f64);

struct BeachBall {
    /// Whether the disc is a compression outside the patches. They are the opposite.
    is_filled: bool,
    patches: Vec<Vec<Point>>,
}

/// Draws the ball round `centre`, with north up. The radius is in pixels.
pub fn draw(canvas: &mut Canvas, centre: (f64, f64), radius: f64, moment: &Tensor) {
    let place = |&(east, north): &Point| (centre.0 + radius * east, centre.1 - radius * north);
    let ball = BeachBall::new(moment);
    let [ground, patch] = if ball.is_filled { [COMPRESSION, WHITE] } else { [WHITE, COMPRESSION] };

    let rim: Vec<Point> = (0..=CORNERS).map(|corner| angle(corner).sin_cos()).collect();
    canvas.fill(rim.iter().map(place), ground, 1.0);
    for outline in &ball.patches {
        canvas.fill(outline.iter().map(place), patch, 1.0);
        canvas.line(outline.iter().chain(outline.first()).map(place), LINE);
    }
    canvas.line(rim.iter().map(place), LINE);
}

fn angle(corner: usize) -> f64 {
    TAU * corner as f64 / CORNERS as f64
}

impl BeachBall {
    /// The tensor's axes are north, east and down.
    fn new(moment: &Tensor) -> Self {
        let [greatest, middle, least] = eigenpairs(moment);
        if greatest.0 <= 0.0 || least.0 >= 0.0 {
            return Self { is_filled: greatest.0 > 0.0, patches: Vec::new() };
        }
        let is_filled = middle.0 > 0.0;
        let ((odd, axis), other) = if is_filled { (least, greatest) } else { (greatest, least) };

        // The cone's section at unit distance along its axis is an ellipse with these half-axes.
        let half_axis = |(value, vector): (f64, Vector)| {
            vector.map(|part| part / (value / odd).abs().max(FLATTEST).sqrt())
        };
        let [long, short] = [middle, other].map(half_axis);
        let patch = |side: f64| {
            let ray = |corner: usize| {
                let (sin, cos) = angle(corner).sin_cos();
                unit(from_fn(|part| side * axis[part] + cos * long[part] + sin * short[part]))
            };
            outline(&lower_part(&(0..CORNERS).map(ray).collect::<Vec<_>>()))
        };
        Self { is_filled, patches: [1.0, -1.0].map(patch).into() }
    }
}

fn unit(vector: Vector) -> Vector {
    let length = dot(&vector, &vector).sqrt();
    vector.map(|part| part / length)
}

/// Each corner of a polygon, with the next.
fn sides(corners: &[Vector]) -> impl Iterator<Item = (Vector, Vector)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}

/// What lies below the horizon of a convex polygon on the sphere (Sutherland & Hodgman, 1974).
fn lower_part(corners: &[Vector]) -> Vec<Vector> {
    let mut kept = Vec::new();
    for (from, to) in sides(corners) {
        if from[2] >= 0.0 {
            kept.push(from);
        }
        if (from[2] >= 0.0) != (to[2] >= 0.0) {
            kept.push(unit(from_fn(|part| from[part] * to[2].abs() + to[part] * from[2].abs())));
        }
    }
    kept
}

/// A polygon on the disc, with its sides bent as great circles are.
fn outline(corners: &[Vector]) -> Vec<Point> {
    let mut points = Vec::new();
    for (from, to) in sides(corners) {
        add_side(from, to, &mut points);
    }
    points
}

fn add_side(from: Vector, to: Vector, points: &mut Vec<Point>) {
    if dot(&from, &to) < SHORT_SIDE {
        let middle = unit(from_fn(|part| from[part] + to[part]));
        add_side(from, middle, points);
        add_side(middle, to, points);
    } else {
        // Lambert's projection: a ray at i from the vertical lies √2 sin(i/2) from the centre.
        let [north, east, down] = from;
        let scale = (1.0 + down).sqrt().recip();
        points.push((scale * east, scale * north));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::mechanism::Mechanism;
    use rand::{RngExt, SeedableRng};

    /// By the number of sides that a line to the east crosses.
    fn is_compression(ball: &BeachBall, (x, y): Point) -> bool {
        let mut is_compression = ball.is_filled;
        for patch in &ball.patches {
            for (&(x0, y0), &(x1, y1)) in patch.iter().zip(patch.iter().cycle().skip(1)) {
                is_compression ^= (y0 > y) != (y1 > y) && x < x0 + (y - y0) * (x1 - x0) / (y1 - y0);
            }
        }
        is_compression
    }

    #[test]
    fn every_ray_has_the_colour_of_its_first_motion() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        let mut mechanisms = vec![Mechanism::Explosion(1.0), Mechanism::Explosion(-1.0)];
        for _ in 0..100 {
            mechanisms.push(Mechanism::MomentTensor(from_fn(|_| random.random_range(-1.0..1.0))));
            // Whole numbers make axes that are level or upright, and eigenvalues that are zero.
            mechanisms
                .push(Mechanism::MomentTensor(from_fn(|_| random.random_range(-1..=1).into())));
            let [strike, dip, rake] =
                [8, 3, 8].map(|most| 45.0 * f64::from(random.random_range(0..most)));
            mechanisms.push(Mechanism::Fault { strike, dip, rake, moment: 1.0 });
        }

        for mechanism in mechanisms {
            let moment = mechanism.moment();
            let ball = BeachBall::new(&moment);
            for _ in 0..200 {
                let azimuth = random.random_range(0.0..TAU);
                let take_off = random.random_range(0.0..89f64).to_radians();
                let (level, down) = take_off.sin_cos();
                let ray = [level * azimuth.cos(), level * azimuth.sin(), down];
                let motion = dot(&ray, &moment.map(|row| dot(&row, &ray)));

                let radius = 2f64.sqrt() * (0.5 * take_off).sin();
                let found = is_compression(&ball, (radius * azimuth.sin(), radius * azimuth.cos()));
                assert!(motion.abs() < 0.01 || found == (motion > 0.0), "{mechanism:?}, {ray:?}");
            }
        }
    }
}
