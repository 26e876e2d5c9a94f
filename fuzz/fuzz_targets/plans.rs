//! Plan JSON and `.sol`: whatever is read can be checked, written and read again.
#![no_main]

use std::sync::LazyLock;

use echoroute_formats::{ReadOptions, read_plan, read_problem, write_plan, write_sol};
use echoroute_model::{Problem, check};

static PROBLEM: LazyLock<Problem> = LazyLock::new(|| {
    let bytes = include_bytes!("../../crates/formats/tests/samples/mixed-fleet.vrp");
    read_problem(bytes, &ReadOptions::default()).value.unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(mut plan) = read_plan(bytes, &PROBLEM).value else { return };
    let report = check(&PROBLEM, &plan);
    plan.routes.retain(|route| !route.stops.is_empty());
    assert_eq!(read_plan(write_plan(&report, None::<&()>).as_bytes(), &PROBLEM).value, Some(plan));
    if let Ok(text) = write_sol(&PROBLEM, &report) {
        let again = read_plan(text.as_bytes(), &PROBLEM).value.unwrap();
        assert_eq!(again.routes.len(), report.routes.len());
    }
});
