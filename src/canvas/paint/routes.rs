//! Routes, their direction, and the vehicles on them.

use echoroute_model::Point;

use super::{FADED, Painter};
use crate::canvas::camera::{between, distance};
use crate::canvas::scene::{Line, leg};

/// A leg shorter than this, in pixels, has no room for an arrow.
const SHORTEST_WITH_ARROW: f64 = 30.0;
/// Above this many places on screen, routes are hairlines, which stay legible and draw fastest.
const CROWD: usize = 600;

impl Painter<'_> {
    pub(super) fn routes(&self) {
        let (pen, frame) = (self.pen, self.frame);
        let in_view = self.points.iter().filter(|&&point| frame.camera.shows(point, 0.0)).count();
        let is_crowded = in_view > CROWD;
        let width = if is_crowded { 1.0 / pen.density } else { 1.6 };
        if let Some((change, progress)) = frame.change {
            pen.set_global_alpha(0.6 * (1.0 - progress));
            for &((from, to), ink) in &change.removed {
                pen.stroke_with(frame.theme.colour(ink), width);
                self.segment(self.points[from], self.points[to]);
            }
        }
        let only_selected = self.selected.first().filter(|_| self.selected.len() == 1);
        let of_stops = [self.hovered.as_ref(), only_selected]
            .map(|place| place.and_then(|&place| frame.scene.marks[place].route));
        let is_bold =
            |index| self.focused_routes.contains(&index) || of_stops.contains(&Some(index));
        let lines = frame.scene.routes.iter().enumerate();
        for (index, line) in lines.clone().filter(|&(index, _)| !is_bold(index)) {
            let strength = if self.is_faded(Some(index)) { FADED } else { 0.9 };
            self.route(line, width, strength, !is_crowded);
        }
        for (_, line) in lines.filter(|&(index, _)| is_bold(index)) {
            self.route(line, 2.8, 1.0, true);
        }
        pen.set_global_alpha(1.0);
    }

    fn route(&self, line: &Line, width: f64, strength: f64, has_arrows: bool) {
        let (pen, frame) = (self.pen, self.frame);
        let colour = frame.theme.colour(line.ink);
        pen.stroke_with(colour, width);
        pen.set_fill_style_str(colour);
        if line.is_broken {
            pen.dash(&[6.0, 4.0]);
        }
        let depots = frame.scene.layout.depots;
        for pair in line.calls.windows(2) {
            let (from, mut to) = (self.points[pair[0].place], self.points[pair[1].place]);
            let is_ahead = frame.time.is_some_and(|time| time < pair[1].arrival);
            // The many legs that meet at a depot would hide the rest.
            let is_depot_leg = pair.iter().any(|call| call.place < depots) && strength < 1.0;
            let share = if is_ahead {
                FADED
            } else if is_depot_leg {
                0.55
            } else {
                1.0
            };
            pen.set_global_alpha((strength * share).max(0.1));
            if let Some((change, progress)) = frame.change
                && change.added.contains(&leg(&pair[0], &pair[1]))
            {
                to = between(from, to, progress);
            }
            self.segment(from, to);
            if has_arrows {
                self.arrow(from, to, 2.4 + width);
            }
        }
        if line.is_broken {
            pen.dash(&[]);
        }
    }

    fn segment(&self, from: Point, to: Point) {
        let size = self.frame.camera.size;
        let is_beside = from.x.max(to.x) < 0.0 || from.x.min(to.x) > size.width;
        let is_above_or_below = from.y.max(to.y) < 0.0 || from.y.min(to.y) > size.height;
        if !is_beside && !is_above_or_below {
            self.pen.path([from, to]).stroke();
        }
    }

    fn arrow(&self, from: Point, to: Point, size: f64) {
        let (length, middle) = (distance(from, to), between(from, to, 0.5));
        if length < SHORTEST_WITH_ARROW || !self.frame.camera.shows(middle, size) {
            return;
        }
        let (x, y) = ((to.x - from.x) / length * size, (to.y - from.y) / length * size);
        let corner = |ahead: f64, aside: f64| {
            Point::new(middle.x + ahead * x - aside * y, middle.y + ahead * y + aside * x)
        };
        self.pen.path([corner(1.0, 0.0), corner(-0.8, 0.8), corner(-0.8, -0.8)]).fill();
    }

    pub(super) fn detour(&self) {
        let Some(detour) = self.frame.detour else { return };
        let (pen, theme, stop) = (self.pen, self.frame.theme, self.points[detour.stop]);
        let colour = if detour.breaks_rules { &theme.danger } else { &theme.text };
        pen.dash(&[5.0, 4.0]);
        if let Some((before, after)) = detour.between {
            pen.stroke_with(colour, 2.0);
            pen.path([self.points[before], stop, self.points[after]]).stroke();
        } else if let Some(pointer) = detour.pointer {
            pen.stroke_with(&theme.muted, 1.0);
            pen.path([stop, pointer]).stroke();
        }
        pen.dash(&[]);
        if let Some(pointer) = detour.pointer {
            pen.set_fill_style_str(colour);
            pen.circle(pointer, 4.0).fill();
        }
    }

    pub(super) fn vehicles(&self) {
        let (pen, frame) = (self.pen, self.frame);
        let Some(time) = frame.time else { return };
        pen.set_font(&format!("600 10px {}", frame.theme.font));
        pen.set_text_align("center");
        pen.stroke_with(&frame.theme.paper, 2.0);
        for (index, line) in frame.scene.routes.iter().enumerate() {
            let Some(at) = line.vehicle_at(time, &self.points) else { continue };
            pen.set_global_alpha(if self.is_faded(Some(index)) { FADED } else { 1.0 });
            pen.set_fill_style_str(frame.theme.colour(line.ink));
            pen.begin_path();
            let _ = pen.round_rect_with_f64(at.x - 12.0, at.y - 8.0, 24.0, 16.0, 5.0);
            pen.stroke();
            pen.fill();
            pen.set_fill_style_str(&frame.theme.paper);
            pen.text(&(index + 1).to_string(), Point::new(at.x, at.y + 0.5));
        }
        pen.set_global_alpha(1.0);
    }
}
