//! The canvas's own state, which its drawing, gestures and controls share.

use std::sync::Arc;

use echoroute_model::{Coordinates, Point};
use leptos::prelude::*;

use super::camera::{Camera, bounds};
use super::colouring::Colouring;
use super::gestures::Gesture;
use super::layout::{PlaceLayout, project};
use super::scene::Scene;
use crate::services::roads::Roads;
use crate::state::{App, shared_memo};
use crate::ui::Size;

/// How far the view zooms out and in from showing everything.
const ZOOM_RANGE: (f64, f64) = (1e-2, 1e6);

/// What a click or a drag on the canvas does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tool {
    #[default]
    Select,
    Box,
    Reroute,
    Move,
    AddStop,
    AddDepot,
}

#[derive(Clone, Copy)]
enum Framing {
    /// Shows the box between two corners, whatever the canvas's size.
    Fitted([Point; 2]),
    Free {
        centre: Point,
        scale: f64,
    },
}

#[derive(Clone, Copy)]
pub struct Stage {
    pub app: App,
    pub roads: Roads,
    pub scene: Memo<Arc<Scene>>,
    pub camera: Memo<Camera>,
    pub tool: RwSignal<Tool>,
    pub colouring: RwSignal<Colouring>,
    pub gesture: RwSignal<Gesture>,
    /// Where the mouse is, while it is over the canvas.
    pub pointer: RwSignal<Option<Point>>,
    layout: Memo<Arc<PlaceLayout>>,
    framing: RwSignal<Framing>,
}

impl Stage {
    pub fn new(app: App, roads: Roads, size: Memo<Size>) -> Self {
        let colouring = RwSignal::new(Colouring::default());
        let layout = shared_memo(move || Arc::new(PlaceLayout::new(&app.problem.read())));
        let scene = shared_memo(move || {
            let (keys, impossible) = (app.route_keys.read(), app.impossible.read());
            let (problem, report) = (app.problem.get(), app.report.get());
            let scene =
                Scene::new(problem, layout.get(), report, &keys, &impossible, colouring.get());
            Arc::new(scene.along(&roads.shapes.read()))
        });
        let framing = RwSignal::new(Framing::Fitted(Default::default()));
        let camera = Memo::new(move |_| match framing.get() {
            Framing::Fitted(corners) => {
                Camera::under_tools(&corners, layout.read().usual_span(), size.get())
            }
            Framing::Free { centre, scale } => Camera { centre, scale, size: size.get() },
        });
        let (tool, gesture, pointer) = Default::default();
        let stage =
            Self { app, roads, scene, camera, tool, colouring, gesture, pointer, layout, framing };
        stage.fit_new_places();
        stage.fit_new_streets();
        stage.reveal_selection();
        stage
    }

    /// Shows every place, or the streets while there is none.
    pub fn fit(self) {
        let places = bounds(self.layout.read_untracked().points.iter().copied());
        let streets = || {
            let corners = untrack(|| self.roads.street_map())?.overview.within;
            Some(corners.map(|corner| project(Coordinates::Geographic, corner)))
        };
        self.framing
            .set(Framing::Fitted(places.map(Into::into).or_else(streets).unwrap_or_default()));
    }

    fn fit_new_streets(self) {
        Effect::new(move || {
            if self.roads.street_map().is_some() && self.layout.read_untracked().points.is_empty() {
                self.fit();
            }
        });
    }

    /// Takes what is at the screen point `from` to `to`, zooming by `factor`.
    pub fn carry(self, from: Point, to: Point, factor: f64) {
        let (camera, layout) = (self.camera.get_untracked(), self.layout.get_untracked());
        let whole = Camera::under_tools(&layout.points, layout.usual_span(), camera.size).scale;
        let (least, most) = (whole * ZOOM_RANGE.0, whole * ZOOM_RANGE.1);
        let scale =
            (camera.scale * factor).max(least.min(camera.scale)).min(most.max(camera.scale));
        let Camera { centre, scale, .. } = camera.carrying(from, to, scale);
        self.framing.set(Framing::Free { centre, scale });
    }

    pub fn middle(self) -> Point {
        let size = self.camera.get_untracked().size;
        Point::new(size.width / 2.0, size.height / 2.0)
    }

    pub fn zoom(self, factor: f64) {
        self.carry(self.middle(), self.middle(), factor);
    }

    /// Fits a problem when it is opened, and when it gains many places at once. Drawing a place
    /// never moves the view.
    fn fit_new_places(self) {
        Effect::new(move |before: Option<(u32, Arc<PlaceLayout>)>| {
            let (opening, layout) = (self.app.opened.get(), self.layout.get());
            let camera = self.camera.get_untracked();
            if matches!(self.gesture.get_untracked(), Gesture::Reroute { .. }) {
                // A key may have deleted the stop that is being dragged.
                self.cancel_gesture();
            }
            let is_new = before.as_ref().is_none_or(|(earlier, _)| *earlier != opening);
            let has_grown =
                before.is_some_and(|(_, old)| layout.points.len() > old.points.len() + 1);
            let is_out_of_view = matches!(self.framing.get_untracked(), Framing::Fitted(_))
                && layout.points.iter().any(|&point| !camera.shows(camera.to_screen(point), 0.0));
            if is_new || has_grown || is_out_of_view {
                self.fit();
            }
            if is_new {
                let has_depot = layout.depots > 0 || untrack(|| self.app.has_fixed_matrix());
                self.tool.set(if has_depot { Tool::Select } else { Tool::AddDepot });
            }
            (opening, layout)
        });
    }

    /// Brings a place that was selected elsewhere into view.
    fn reveal_selection(self) {
        Effect::new(move || {
            let (selection, layout) = (self.app.selection.read(), self.layout.get_untracked());
            let Some(place) = selection.only().and_then(|item| layout.place(item)) else { return };
            let camera = self.camera.get_untracked();
            let at = camera.to_screen(layout.points[place]);
            if !camera.shows(at, 0.0) {
                self.carry(at, self.middle(), 1.0);
            }
        });
    }
}
