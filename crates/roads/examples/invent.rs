//! Writes an invented map: `invent town FILE`, or `invent JUNCTIONS FILE` for a city.

use echoroute_roads::invented::{city, town};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [kind, file] = &arguments[..] else {
        return Err("give `town` or a number of junctions, and the .osm.pbf file to write".into());
    };
    Ok(std::fs::write(file, if kind == "town" { town() } else { city(kind.parse()?) })?)
}
