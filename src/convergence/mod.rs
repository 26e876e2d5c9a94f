//! The chart of the population's best, average and worst cost as the search goes on, along which
//! the user can go back to the best plan of any moment.

mod axes;
mod course;
mod curves;
mod history;
mod plot;
mod surface;

use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::HtmlCanvasElement;

pub use self::axes::{Across, Axes, with_margin};
pub use self::course::{Course, Measure};
pub use self::curves::Curves;
use self::history::History;
use self::plot::{moment_text, plot};
pub use self::surface::{Surface, Theme};
use crate::inspect::{Picture, PlanMap};
use crate::search::Sample;
use crate::state::{App, use_app};
use crate::ui::{Glyph, IconButton, Pen, Size, canvas_png, cost_text};

const PICTURE_SIZE: Size = Size { width: 900.0, height: 420.0 };

/// The chart of the Plan view's search. An earlier plan floats above it, and changes nothing.
#[component]
pub fn Convergence() -> impl IntoView {
    let app = use_app();
    let runs = app.runs;
    let earlier = Memo::new(move |_| {
        let mut picture = best_plan_at(&runs.course.moment()?)?;
        if let (Some(problem), Some(plan)) = (runs.problem.get(), app.plan.get()) {
            picture.colour_after(&problem, &plan, &app.route_keys.read());
        }
        Some(picture)
    });
    let shown = Memo::new(move |_| earlier.read().is_some());
    view! {
        <ConvergenceChart course=runs.course />
        <Show when=move || shown.get()>
            <figure class="earlier-plan">
                <figcaption class="row small">
                    <span class="grow">{move || earlier.get().map(|picture| picture.caption)}</span>
                    <IconButton glyph=Glyph::CLOSE label="Close the earlier plan" on:click=move |_| runs.course.return_to_latest() />
                </figcaption>
                <PlanMap problem=runs.problem picture=earlier is_small=true />
            </figure>
        </Show>
    }
}

pub fn best_plan_at(moment: &Sample) -> Option<Picture> {
    Some(Picture::of(&format!("The best plan at {}", moment_text(moment)), moment.best.as_ref()?))
}

#[component]
pub fn ConvergenceChart(course: Course) -> impl IntoView {
    let axes = StoredValue::new(None::<Axes>);
    let draw = move |pen: &Pen, size: Size, theme: &Theme| {
        let (history, moment) = (course.history.read(), course.moment());
        let measure = course.measure.get();
        axes.set_value(plot(pen, size, theme, history.samples(), measure, moment.as_ref()));
        false
    };
    // Of several samples in one iteration, the last.
    let sample_at = move |x: i32| {
        let (across, measure) = (axes.get_value()?.across, course.measure.get_untracked());
        let gap = |sample: &Sample| (across.pixel(measure.of(sample)) - f64::from(x)).abs();
        let history = course.history.read_untracked();
        history.samples().iter().rev().min_by(|a, b| gap(a).total_cmp(&gap(b))).cloned()
    };
    let description = move || match course.history.read().samples().last() {
        Some(last) => {
            let [best, average, worst] = last.costs.map(cost_text);
            format!("Convergence chart: best {best}, average {average}, worst {worst}")
        }
        None => "Convergence chart: no search yet".to_owned(),
    };
    let is_empty = Memo::new(move |_| course.history.read().samples().is_empty());
    on_cleanup(move || _ = course.pointed.try_set(None));
    view! {
        <div class="course">
            <Surface
                label=Signal::derive(description)
                watch=Box::new(move || course.track())
                draw=Box::new(draw)
                on:pointermove=move |event| course.pointed.set(sample_at(event.offset_x()))
                on:pointerleave=move |_| course.pointed.set(None)
                on:click=move |event| course.held.set(sample_at(event.offset_x()))
            />
            <p class="empty" hidden=move || !is_empty.get()>
                "The best, average and worst cost of the plans being tried appear here during a search."
            </p>
            <Scrubber course is_empty />
        </div>
    }
}

#[component]
fn Scrubber(course: Course, is_empty: Memo<bool>) -> impl IntoView {
    let last = move || course.history.read().samples().len().saturating_sub(1);
    let position = move || {
        let (history, held) = (course.history.read(), course.held.read());
        let is_earlier = |sample: &Sample| {
            held.as_ref().is_none_or(|held| {
                (sample.seconds, sample.iterations) < (held.seconds, held.iterations)
            })
        };
        history.samples().partition_point(is_earlier).min(last())
    };
    let slide = move |event| {
        let index = event_target_value(&event).parse().unwrap_or(0);
        let sample = course.history.read_untracked().samples().get(index).cloned();
        course.pointed.set(None);
        course.held.set(sample.filter(|_| index < untrack(last)));
    };
    let choose = move |event| {
        course.measure.set(match event_target_value(&event).as_str() {
            "Seconds" => Measure::Seconds,
            _ => Measure::Iterations,
        });
    };
    let option = move |(name, measure): (&'static str, Measure)| {
        view! { <option prop:selected=move || course.measure.get() == measure>{name}</option> }
    };
    view! {
        <div class="scrubber row" hidden=is_empty>
            <input
                type="range"
                class="grow"
                aria-label="Moment of the search"
                aria-valuetext=move || course.held.read().as_ref().map_or("Latest".to_owned(), moment_text)
                max=last
                prop:value=position
                on:input=slide
            />
            <button
                type="button"
                class="button quiet"
                disabled=move || course.held.read().is_none()
                on:click=move |_| course.return_to_latest()
            >
                "Latest"
            </button>
            <select aria-label="Chart axis" on:change=choose>
                {[("Seconds", Measure::Seconds), ("Iterations", Measure::Iterations)].map(option)}
            </select>
        </div>
    }
}

/// The chart of the last search as a PNG file, whether or not it is on show.
pub async fn chart_png(app: App) -> Result<Vec<u8>, JsValue> {
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    let (theme, course) = (Theme::read(), app.runs.course);
    let pen =
        Pen::on(&canvas, PICTURE_SIZE, 2.0, &theme.paper).ok_or("The browser gave no canvas.")?;
    let measure = course.measure.get_untracked();
    plot(&pen, PICTURE_SIZE, &theme, course.history.read_untracked().samples(), measure, None);
    canvas_png(&canvas).await
}
