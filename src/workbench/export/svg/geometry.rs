//! Points, rectangles and curves, in pixels.

use std::ops::{Add, Mul, Sub};

/// Straight pieces in one curve.
const PIECES: u32 = 24;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const ZERO: Self = Self::new(0.0, 0.0);

    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    /// The same direction with length one. Zero stays zero.
    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(f64::EPSILON))
    }

    /// A quarter turn to the left, as seen on the page.
    pub fn turned(self) -> Self {
        Self::new(self.y, -self.x)
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    pub fn max(self, other: Self) -> Self {
        Self::new(self.x.max(other.x), self.y.max(other.y))
    }

    fn min(self, other: Self) -> Self {
        Self::new(self.x.min(other.x), self.y.min(other.y))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn around(centre: Point, size: Point) -> Self {
        Self { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    pub fn enclosing(rects: impl Iterator<Item = Self>) -> Self {
        rects.reduce(|a, b| Self { min: a.min.min(b.min), max: a.max.max(b.max) }).unwrap_or_default()
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    pub fn grown(self, by: f64) -> Self {
        Self { min: self.min - Point::new(by, by), max: self.max + Point::new(by, by) }
    }

    pub fn contains(self, point: Point) -> bool {
        self.overlaps(Self { min: point, max: point })
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x && other.min.x < self.max.x && self.min.y < other.max.y && other.min.y < self.max.y
    }

    /// Whether the point is inside once the two ends are rounded to half circles.
    pub fn pill_contains(self, point: Point) -> bool {
        let (offset, half) = (point - self.centre(), self.size() * 0.5);
        Point::new((offset.x.abs() - (half.x - half.y)).max(0.0), offset.y).length() < half.y
    }
}

/// Points along a cubic Bézier curve, both ends included.
pub fn curve(controls: [Point; 4]) -> impl Iterator<Item = Point> {
    (0..=PIECES).map(move |piece| {
        let t = f64::from(piece) / f64::from(PIECES);
        let [a, b, c] = [0, 1, 2].map(|at| controls[at].towards(controls[at + 1], t));
        a.towards(b, t).towards(b.towards(c, t), t)
    })
}

/// The point at this distance along a line, or its end.
pub fn along(line: &[Point], mut distance: f64) -> Point {
    for pair in line.windows(2) {
        let length = (pair[1] - pair[0]).length();
        if distance < length {
            return pair[0].towards(pair[1], distance / length);
        }
        distance -= length;
    }
    line.last().copied().unwrap_or_default()
}

pub fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum()
}

/// Starts the line where it leaves a shape, and turns it round, ready for the other end.
pub fn trim_and_reverse(line: &mut Vec<Point>, is_inside: impl Fn(Point) -> bool) {
    if let Some(first) = line.iter().position(|&point| !is_inside(point)).filter(|&first| first > 0) {
        let (mut inside, mut outside) = (line[first - 1], line[first]);
        for _ in 0..8 {
            let middle = inside.towards(outside, 0.5);
            *if is_inside(middle) { &mut inside } else { &mut outside } = middle;
        }
        line.splice(..first, [outside]);
    }
    line.reverse();
}
