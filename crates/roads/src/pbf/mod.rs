//! The `.osm.pbf` container: a header, then compressed blocks of nodes, ways and relations.

mod messages;
mod read;
mod write;

use echoroute_model::Point;
pub use read::blobs;
pub use write::Writer;

const FEATURES: [&str; 2] = ["OsmSchema-V0.6", "DenseNodes"];
/// The kinds of a relation's members.
pub const NODE: u32 = 0;
pub const WAY: u32 = 1;

#[derive(Clone, Copy)]
pub struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    /// The value of the first of these keys that is there.
    pub fn first(self, keys: &[&str]) -> Option<&'a str> {
        keys.iter().find_map(|key| self.get(key))
    }

    pub fn is(self, key: &str, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub role: &'a str,
    pub kind: u32,
    pub id: i64,
}

pub enum Element<'a> {
    Node(Point),
    Way(&'a [i64]),
    Relation(&'a [Member<'a>]),
}
