//! The shipped JSON Schemas are those of the types. `ECHOROUTE_UPDATE=1` writes them anew.

use std::{env, fs};

use echoroute_model::{Plan, Problem, Report};
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;

fn assert_shipped<T: JsonSchema>(name: &str, settings: SchemaSettings) {
    let schema = settings.into_generator().into_root_schema_for::<T>();
    let text = serde_json::to_string_pretty(&schema).unwrap() + "\n";
    let path = format!("../../docs/schemas/{name}.schema.json");
    if env::var_os("ECHOROUTE_UPDATE").is_some() {
        fs::write(&path, &text).unwrap();
    }
    let shipped = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    assert!(shipped == text, "{path} is out of date. Run this test with ECHOROUTE_UPDATE=1");
}

#[test]
fn the_schemas_follow_the_types() {
    assert_shipped::<Problem>("problem", SchemaSettings::draft2020_12());
    assert_shipped::<Plan>("plan", SchemaSettings::draft2020_12());
    assert_shipped::<Report>("written-plan", SchemaSettings::draft2020_12().for_serialize());
}
