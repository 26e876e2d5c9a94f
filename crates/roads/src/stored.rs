//! A map as bytes: a signature, a version, a checksum, and the map as a protocol buffer.

use miniz_oxide::mz_adler32_oxide;
use prost::Message;

use crate::Error;
use crate::extract::MOST_RESTRICTED_ARCS;
use crate::geometry::is_on_earth;
use crate::map::{LOWEST_RANK, MOST_MILLIS, Map, Restriction, Road};

const SIGNATURE: &[u8] = b"Echoroute streets\n";
const VERSION: u32 = 1;

pub fn write(map: &Map) -> Vec<u8> {
    let body = map.encode_to_vec();
    [SIGNATURE, &VERSION.to_le_bytes(), &checksum(&body), &body].concat()
}

pub fn read(bytes: &[u8]) -> Result<Map, Error> {
    let rest = bytes.strip_prefix(SIGNATURE).and_then(<[u8]>::split_first_chunk);
    let (&version, rest) = rest.ok_or(Error::StoredDamaged)?;
    if u32::from_le_bytes(version) != VERSION {
        return Err(Error::StoredVersion);
    }
    (rest.split_first_chunk())
        .filter(|(sum, body)| **sum == checksum(body))
        .and_then(|(_, body)| Map::decode(body).ok())
        .filter(is_sound)
        .ok_or(Error::StoredDamaged)
}

fn checksum(body: &[u8]) -> [u8; 4] {
    mz_adler32_oxide(1, body).to_le_bytes()
}

/// Whether every index and figure is one that the rest of the crate can rely on.
fn is_sound(map: &Map) -> bool {
    let is_sound_road = |road: &Road| {
        road.from.max(road.to) < map.junctions
            && road.first_point < road.last_point
            && (road.last_point as usize) < map.points.len()
            && road.forward_millis.max(road.backward_millis) <= MOST_MILLIS
            && road.rank <= LOWEST_RANK
    };
    let is_a_path = |Restriction { arcs, .. }: &Restriction| {
        (2..=MOST_RESTRICTED_ARCS).contains(&arcs.len())
            && arcs.iter().all(|arc| map.arcs().contains(arc))
            && arcs.windows(2).all(|pair| map.head(pair[0]) == map.tail(pair[1]))
    };
    map.junctions <= map.arcs().end
        && map.points.iter().all(|position| is_on_earth(position.point()))
        && map.roads.iter().all(is_sound_road)
        && map.restrictions.iter().all(is_a_path)
}
