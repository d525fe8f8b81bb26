//! Points and words as the text of SVG.

/// Points are held within this many pixels of the origin: far off any canvas, and yet near enough
/// that an f32 keeps their tenths.
const FARTHEST: f64 = 1e5;

/// A point in tenths of a pixel.
#[derive(Clone, Copy, PartialEq)]
struct Tenths {
    x: i32,
    y: i32,
}

impl Tenths {
    fn of_finite((x, y): (f64, f64)) -> Option<Self> {
        let tenths = |pixels: f64| (pixels.clamp(-FARTHEST, FARTHEST) * 10.0).round() as i32;
        (x.is_finite() && y.is_finite()).then(|| Self { x: tenths(x), y: tenths(y) })
    }
}

/// Whether three points lie on one level line, in order.
fn run_level(a: Tenths, b: Tenths, c: Tenths) -> bool {
    a.y == b.y && b.y == c.y && (a.x < b.x) == (b.x < c.x)
}

/// The points, less those that repeat or only lengthen a level stretch. Each unbroken run of them
/// follows a `None`.
fn simplify(points: impl IntoIterator<Item = (f64, f64)>) -> Vec<Option<Tenths>> {
    let mut kept = vec![None];
    for point in points.into_iter().map(Tenths::of_finite) {
        match (&mut kept[..], point) {
            ([.., last], _) if *last == point => {}
            ([.., Some(a), Some(b)], Some(c)) if run_level(*a, *b, c) => *b = c,
            _ => kept.push(point),
        }
    }
    kept
}

/// The `d` attribute of a path through `points`, broken where one is not finite.
pub fn path_data(points: impl IntoIterator<Item = (f64, f64)>) -> String {
    let mut data = String::new();
    let mut digits = ryu::Buffer::new();
    for pair in simplify(points).windows(2) {
        let [previous, Some(point)] = *pair else { continue };
        data.push(if previous.is_none() { 'M' } else { ' ' });
        data.push_str(digits.format_finite(point.x as f32 / 10.0));
        data.push(',');
        data.push_str(digits.format_finite(point.y as f32 / 10.0));
    }
    data
}

/// Users' text stays text: markup is escaped, and what XML forbids is replaced.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            control if control.is_control() => escaped.push(' '),
            plain => escaped.push(plain),
        }
    }
    escaped
}
