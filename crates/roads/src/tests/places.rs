//! Where places join the streets, and what is said when they can't.

use serde_json::{Value, json};

use super::Sketch;
use crate::Trouble;

#[test]
fn places_join_a_road_between_its_nodes() {
    let sketch = Sketch::new(" p q/a   b//d   c", "abcda");
    let metres = |sketch: &Sketch| {
        let distance = sketch.measure("pq").matrix.distance;
        [distance.get(0, 1), distance.get(1, 0)].map(|km| (km * 1000.0).round())
    };
    assert_eq!(metres(&sketch), [200.0, 200.0]);
    let one_way = sketch.with("abcda", "oneway=yes");
    assert_eq!(metres(&one_way), [200.0, 1000.0]);
    assert_eq!([one_way.way('p', 'q'), one_way.way('q', 'p')], ["..", ".bcda."]);
    assert_eq!(sketch.measure("pp").matrix.duration.get(0, 1), 0.0);
}

#[test]
fn a_nearer_road_with_no_way_back_is_passed_over() {
    let sketch = Sketch::new("a b c/d e", "abeda").with("bc", "oneway=yes");
    assert_eq!([sketch.way('a', 'c'), sketch.way('c', 'a')], ["ab", "ba"]);
}

#[test]
fn places_that_lie_badly_are_named() {
    let picture = "a m                         b///   p////////             q/////////////c/////o";
    let measured = Sketch::new(picture, "am mb ac").measure("apqob");
    let remarks: Vec<_> = measured.remarks.iter().map(|it| (it.place, &*it.message)).collect();
    let expected = [
        (1, "Stop \"1\" is 300 m from the nearest road. Its trips end at that road."),
        (2, "Stop \"2\" is 1.1 km from the nearest road. It is left out."),
        (3, "Stop \"3\" is outside the map, 500 m from its nearest road. It is left out."),
    ];
    assert_eq!(remarks, expected);
    let has_way = [1, 2, 3, 4].map(|place| measured.matrix.distance.get(0, place).is_finite());
    assert_eq!(has_way, [true, false, false, true]);

    let island = Sketch::new("a m         b///      p///      xy", "am mb xy");
    let troubles: Vec<_> = island.measure("px").remarks.iter().map(|it| it.trouble).collect();
    assert_eq!(troubles, [Trouble::OffRoad, Trouble::Unreachable]);
}

#[test]
fn pharmacies_come_from_nodes_and_buildings() {
    let sketch = Sketch::new("pa b/ c d/ e f", "ab")
        .with("p", "amenity=pharmacy,name=Quay,opening_hours=24/7")
        .with("cdfec", "highway=no,amenity=pharmacy,brand=Mill");
    let found: Value = serde_json::from_str(&sketch.network().pharmacies()).unwrap();
    let tags = json!({"name": "Quay", "opening_hours": "24/7"});
    assert_eq!(
        found["elements"][0],
        json!({"type": "node", "id": 25, "lat": 0.0, "lon": 0.0, "tags": tags})
    );
    assert_eq!(found["elements"][1]["center"], json!({"lat": -0.001349, "lon": 0.0017987}));
    assert_eq!(found["elements"][1]["tags"], json!({"name": "Mill"}));
}
