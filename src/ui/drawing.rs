use leptos::prelude::*;

/// Calls `draw` in the frame after anything that `watch` reads has changed, and in every further
/// frame for as long as it returns true.
pub fn use_drawing(watch: impl Fn() + 'static, draw: impl Fn() -> bool + Copy + 'static) {
    let is_requested = StoredValue::new(false);
    Effect::new(move || {
        watch();
        request(is_requested, draw);
    });
}

fn request(is_requested: StoredValue<bool>, draw: impl Fn() -> bool + Copy + 'static) {
    if std::mem::replace(&mut *is_requested.write_value(), true) {
        return;
    }
    request_animation_frame(move || {
        let is_on_show = is_requested.try_set_value(false).is_none();
        if is_on_show && untrack(draw) {
            request(is_requested, draw);
        }
    });
}
