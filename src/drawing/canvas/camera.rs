//! Which part of the world the canvas shows. World y points up, screen y down.

use echoroute_model::Point;

use crate::ui::Size;

/// The room that fitting leaves for marks and labels, in pixels.
const MARGIN: Size = Size { width: 44.0, height: 62.0 };

/// The same with room for a label between the tools and the highest place.
const MARGIN_UNDER_TOOLS: Size = Size { height: 74.0, ..MARGIN };

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub centre: Point,
    /// Pixels per world unit.
    pub scale: f64,
    pub size: Size,
}

impl Camera {
    /// Shows all the points, or `usual_span` world units when they have no extent.
    pub fn fitting(points: &[Point], usual_span: f64, size: Size) -> Self {
        Self::within(points, usual_span, size, MARGIN)
    }

    pub fn under_tools(points: &[Point], usual_span: f64, size: Size) -> Self {
        Self::within(points, usual_span, size, MARGIN_UNDER_TOOLS)
    }

    /// For a map that has no labels or tools to leave room for.
    pub fn filling(points: &[Point], size: Size, margin: f64) -> Self {
        Self::within(points, 1.0, size, Size { width: margin, height: margin })
    }

    fn within(points: &[Point], usual_span: f64, size: Size, margin: Size) -> Self {
        let (low, high) = bounds(points.iter().copied()).unwrap_or_default();
        let room_across = (size.width - 2.0 * margin.width).max(size.width / 2.0).max(1.0);
        let room_down = (size.height - 2.0 * margin.height).max(size.height / 2.0).max(1.0);
        let scale = (room_across / (high.x - low.x)).min(room_down / (high.y - low.y));
        let scale = if scale.is_normal() { scale } else { room_across.min(room_down) / usual_span };
        Self { centre: between(low, high, 0.5), scale, size }
    }

    pub fn to_screen(self, world: Point) -> Point {
        Point::new(
            self.size.width / 2.0 + (world.x - self.centre.x) * self.scale,
            self.size.height / 2.0 - (world.y - self.centre.y) * self.scale,
        )
    }

    pub fn to_world(self, screen: Point) -> Point {
        Point::new(
            self.centre.x + (screen.x - self.size.width / 2.0) / self.scale,
            self.centre.y - (screen.y - self.size.height / 2.0) / self.scale,
        )
    }

    /// Moves what is at the screen point `from` to `to`, and sets the scale.
    pub fn carrying(self, from: Point, to: Point, scale: f64) -> Self {
        let (held, scaled) = (self.to_world(from), Self { scale, ..self });
        let there = scaled.to_world(to);
        let centre = Point::new(self.centre.x + held.x - there.x, self.centre.y + held.y - there.y);
        Self { centre, ..scaled }
    }

    /// Whether a screen point is on the canvas, or within `slack` pixels of it.
    pub fn shows(self, screen: Point, slack: f64) -> bool {
        (-slack..=self.size.width + slack).contains(&screen.x)
            && (-slack..=self.size.height + slack).contains(&screen.y)
    }

    /// Whether a line on screen is not wholly to one side of the canvas, by over `slack` pixels.
    pub fn may_show(self, line: &[Point], slack: f64) -> bool {
        bounds(line.iter().copied()).is_some_and(|(low, high)| {
            high.x.min(high.y) >= -slack
                && low.x <= self.size.width + slack
                && low.y <= self.size.height + slack
        })
    }
}

/// The lowest and the highest corner of the box around some points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> Option<(Point, Point)> {
    points.into_iter().map(|point| (point, point)).reduce(|(low, high), (point, _)| {
        let low = Point::new(low.x.min(point.x), low.y.min(point.y));
        (low, Point::new(high.x.max(point.x), high.y.max(point.y)))
    })
}

pub fn between(from: Point, to: Point, share: f64) -> Point {
    Point::new(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share)
}

pub fn distance(a: Point, b: Point) -> f64 {
    ((a.x - b.x).powi(2) + (a.y - b.y).powi(2)).sqrt()
}

pub fn distance_to_segment(point: Point, from: Point, to: Point) -> f64 {
    let (across, down) = (to.x - from.x, to.y - from.y);
    let along = (point.x - from.x) * across + (point.y - from.y) * down;
    let share = along / (across * across + down * down).max(f64::MIN_POSITIVE);
    distance(point, between(from, to, share.clamp(0.0, 1.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: Size = Size { width: 800.0, height: 600.0 };

    #[test]
    fn fitting_shows_every_point_at_any_scale() {
        for span in [0.0, 1e-9, 1.0, 1e12] {
            let points = [Point::new(-span, 0.0), Point::new(span, 0.0), Point::new(0.0, span)];
            let camera = Camera::fitting(&points, 100.0, SIZE);
            assert!(points.iter().all(|&point| camera.shows(camera.to_screen(point), -40.0)));
        }
    }

    #[test]
    fn zooming_keeps_the_point_under_the_pointer() {
        let (camera, pointer) = (Camera::fitting(&[], 100.0, SIZE), Point::new(120.0, 500.0));
        let zoomed = camera.carrying(pointer, pointer, camera.scale * 3.0);
        assert!(distance(zoomed.to_screen(camera.to_world(pointer)), pointer) < 1e-9);
    }
}
