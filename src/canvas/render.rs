//! Draws a frame whenever something on show changes, at most once for each refresh of the screen.

use std::sync::Arc;

use echoroute_editor::Target;
use echoroute_model::Point;
use leptos::html;
use leptos::prelude::*;

use super::gestures::Gesture;
use super::paint::{Detour, Frame, paint};
use super::scene::{Change, Scene};
use super::stage::Stage;
use super::theme::Theme;
use crate::state::Proposal;
use crate::ui::{Pen, now, use_density, use_media_query};

const ANIMATION_MS: f64 = 240.0;

#[derive(Default)]
struct Drawn {
    scene: Option<Arc<Scene>>,
    change: Change,
    changed_at: f64,
    is_frame_requested: bool,
}

#[derive(Clone, Copy)]
struct Renderer {
    stage: Stage,
    canvas: NodeRef<html::Canvas>,
    theme: Memo<Theme>,
    density: Signal<f64>,
    avoids_motion: Signal<bool>,
    drawn: StoredValue<Drawn>,
}

pub fn keep_drawn(stage: Stage, canvas: NodeRef<html::Canvas>) {
    let is_dark = use_media_query("(prefers-color-scheme: dark)");
    let renderer = Renderer {
        stage,
        canvas,
        theme: Memo::new(move |_| is_dark.with(|_| Theme::read())),
        density: use_density(),
        avoids_motion: use_media_query("(prefers-reduced-motion: reduce)"),
        drawn: StoredValue::default(),
    };
    let app = stage.app;
    Effect::new(move || {
        // Memos are read, not only tracked, as one that nobody has read never changes.
        drop((
            stage.scene.read(),
            stage.camera.read(),
            renderer.theme.read(),
            renderer.density.get(),
        ));
        stage.gesture.track();
        app.selection.track();
        app.hover.track();
        app.proposal.track();
        app.playback.track();
        renderer.request_frame();
    });
}

impl Renderer {
    fn request_frame(self) {
        if !std::mem::replace(&mut self.drawn.write_value().is_frame_requested, true) {
            request_animation_frame(move || {
                self.drawn.write_value().is_frame_requested = false;
                if untrack(|| self.draw()) {
                    self.request_frame();
                }
            });
        }
    }

    /// Returns whether an animation is under way.
    fn draw(self) -> bool {
        let (stage, app) = (self.stage, self.stage.app);
        let (scene, camera, theme) = (stage.scene.get(), stage.camera.get(), self.theme.read());
        let Some(canvas) = self.canvas.get() else { return false };
        let Some(pen) = Pen::on(&canvas, camera.size, self.density.get(), &theme.paper) else {
            return false;
        };

        let mut drawn = self.drawn.write_value();
        let earlier = drawn.scene.replace(scene.clone());
        if let Some(earlier) = earlier.filter(|earlier| !Arc::ptr_eq(earlier, &scene)) {
            (drawn.change, drawn.changed_at) = (scene.change_from(&earlier), now());
        }
        let progress = (now() - drawn.changed_at) / ANIMATION_MS;
        let is_animating = progress < 1.0 && !drawn.change.is_empty() && !self.avoids_motion.get();

        let gesture = stage.gesture.get();
        let frame = Frame {
            scene: &scene,
            camera,
            theme: &theme,
            selection: &app.selection.read(),
            hover: app.hover.get(),
            change: is_animating.then(|| (&drawn.change, 1.0 - (1.0 - progress).powi(3))),
            shift: match gesture {
                Gesture::MovePlaces { from, to } => Some(Point::new(to.x - from.x, to.y - from.y)),
                _ => None,
            },
            detour: detour(&scene, gesture, app.proposal.read().as_ref()),
            selection_box: match gesture {
                Gesture::Box { from, to } => Some((from, to)),
                _ => None,
            },
            time: app.playback.get(),
        };
        paint(&pen, &frame);
        is_animating
    }
}

fn detour(scene: &Scene, gesture: Gesture, proposal: Option<&Proposal>) -> Option<Detour> {
    let (stop, pointer) = match gesture {
        Gesture::Reroute { stop, to } => (stop, Some(to)),
        _ => (scene.layout.stop(&proposal?.stop)?, None),
    };
    let between = proposal.and_then(|proposal| match &proposal.target {
        Target::Route { route, position } => {
            scene.routes.get(*route)?.neighbours((*position)?, stop)
        }
        Target::NewRoute { depot, .. } => scene.layout.depot(depot).map(|depot| (depot, depot)),
        Target::LeftOut => None,
    });
    let breaks_rules = proposal.is_some_and(|proposal| !proposal.preview.broken.is_empty());
    Some(Detour { stop, between, breaks_rules, pointer })
}
