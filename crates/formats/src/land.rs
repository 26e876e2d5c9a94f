//! A rough idea of where people live, enough to notice a list that lies in the sea.

use echoroute_model::Point;

/// South, north, west and east edges, in degrees.
const INHABITED: [[f64; 4]; 27] = [
    [36.0, 72.0, -11.0, 60.0],    // Europe
    [63.0, 67.0, -25.0, -13.0],   // Iceland
    [4.0, 37.5, -18.5, 44.0],     // northern Africa
    [-35.0, 4.0, 8.0, 41.0],      // southern Africa
    [-2.0, 12.0, 41.0, 46.0],     // Somalia
    [-26.0, -12.0, 43.0, 58.0],   // Madagascar to Mauritius
    [12.5, 17.0, 42.0, 50.0],     // Yemen
    [17.0, 42.0, 34.0, 60.0],     // the Middle East
    [23.0, 68.0, 60.0, 146.0],    // northern Asia
    [5.5, 23.0, 69.0, 93.0],      // India
    [-11.0, 23.0, 93.0, 127.0],   // South-East Asia
    [-11.0, 0.0, 127.0, 156.0],   // New Guinea
    [-44.0, -11.0, 113.0, 154.0], // Australia
    [-47.5, -34.0, 166.0, 179.0], // New Zealand
    [25.0, 62.0, -125.0, -70.0],  // North America
    [41.0, 55.0, -70.0, -52.0],   // Atlantic Canada
    [54.0, 71.0, -168.0, -125.0], // Alaska
    [18.5, 22.5, -161.0, -154.0], // Hawaii
    [14.0, 25.0, -111.0, -86.0],  // Mexico
    [7.0, 24.0, -92.0, -59.0],    // Central America and the Caribbean
    [-19.0, 7.0, -82.0, -48.0],   // northern South America
    [-24.0, -1.0, -48.0, -34.5],  // eastern Brazil
    [-35.0, -19.0, -72.0, -48.0], // central South America
    [-41.0, -35.0, -74.0, -56.0], // the Pampas
    [-55.5, -41.0, -75.0, -63.0], // Patagonia
    [32.0, 40.0, -32.0, -16.0],   // the Azores and Madeira
    [14.5, 17.5, -26.0, -22.0],   // Cape Verde
];

/// Whether a position makes sense only with latitude and longitude exchanged.
pub fn likely_swapped(point: Point) -> bool {
    let is_inhabited = |lat, lon| {
        (INHABITED.iter()).any(|&[south, north, west, east]| {
            (south..=north).contains(&lat) && (west..=east).contains(&lon)
        })
    };
    let is_impossible = (90.0..=180.0).contains(&point.y.abs()) && point.x.abs() <= 90.0;
    is_impossible || (!is_inhabited(point.y, point.x) && is_inhabited(point.x, point.y))
}
