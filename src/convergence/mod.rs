//! The chart of the population's best, average and worst cost as the search goes on.

mod history;
mod plot;

use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::HtmlCanvasElement;

pub use self::history::History;
use self::plot::{Theme, plot};
use crate::state::{App, use_app};
use crate::ui::{
    Pen, Size, canvas_png, cost_text, use_density, use_drawing, use_media_query, use_size,
};

const PICTURE_SIZE: Size = Size { width: 900.0, height: 420.0 };

#[component]
pub fn Convergence() -> impl IntoView {
    let runs = use_app().runs;
    let (frame, canvas) = (NodeRef::<html::Div>::new(), NodeRef::<html::Canvas>::new());
    let (size, density) = (use_size(frame), use_density());
    let is_dark = use_media_query("(prefers-color-scheme: dark)");
    let theme = Memo::new(move |_| is_dark.with(|_| Theme::read()));
    let pointer = RwSignal::new(None);
    use_drawing(
        move || {
            drop((size.get(), theme.read(), density.get(), pointer.get()));
            runs.history.track();
        },
        move || {
            let (size, theme, history) = (size.get(), theme.read(), runs.history.read());
            let pen =
                canvas.get().and_then(|canvas| Pen::on(&canvas, size, density.get(), &theme.paper));
            pen.inspect(|pen| plot(pen, size, &theme, history.samples(), pointer.get()));
            false
        },
    );
    let description = move || match runs.history.read().samples().last() {
        Some(last) => {
            let [best, average, worst] = last.costs.map(cost_text);
            format!("Convergence chart: best {best}, average {average}, worst {worst}")
        }
        None => "Convergence chart: no search yet".to_owned(),
    };
    view! {
        <div class="convergence" node_ref=frame>
            <canvas
                role="img"
                aria-label=description
                node_ref=canvas
                on:pointermove=move |event| pointer.set(Some(f64::from(event.offset_x())))
                on:pointerleave=move |_| pointer.set(None)
            />
            <Show when=move || runs.history.read().samples().is_empty()>
                <p class="empty">"The best, average and worst cost of the plans being tried appear here during a search."</p>
            </Show>
        </div>
    }
}

/// The chart of the last search as a PNG file, whether or not it is on show.
pub async fn chart_png(app: App) -> Result<Vec<u8>, JsValue> {
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    let theme = Theme::read();
    let pen =
        Pen::on(&canvas, PICTURE_SIZE, 2.0, &theme.paper).ok_or("The browser gave no canvas.")?;
    plot(&pen, PICTURE_SIZE, &theme, app.runs.history.read_untracked().samples(), None);
    canvas_png(&canvas).await
}
