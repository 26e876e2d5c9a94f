//! Trips on Monaco's streets against OSRM's. `cargo xtask accuracy` prints the figures.

use echoroute_model::{Matrix, Problem, Table};

use crate::Folder;

/// Relative errors over the trips that both matrices have, each list sorted.
pub struct Errors {
    distance: Vec<f64>,
    duration: Vec<f64>,
}

impl Errors {
    pub fn between(ours: &Matrix, theirs: &Matrix) -> Self {
        let errors = |ours: &Table, theirs: &Table| {
            let pairs =
                (0..ours.size()).flat_map(|from| (0..ours.size()).map(move |to| (from, to)));
            let all =
                pairs.map(|(from, to)| (ours.get(from, to) / theirs.get(from, to) - 1.0).abs());
            let mut errors: Vec<f64> = all.filter(|error| error.is_finite()).collect();
            errors.sort_by(f64::total_cmp);
            errors
        };
        let distance = errors(&ours.distance, &theirs.distance);
        Self { distance, duration: errors(&ours.duration, &theirs.duration) }
    }

    pub fn trips(&self) -> usize {
        self.distance.len()
    }

    pub fn assert_on_target(&self, places: &str) {
        let [[distance, distance_90], [time, time_90]] =
            [&self.distance, &self.duration].map(|errors| {
                [50, 90].map(|percentile| 100.0 * errors[errors.len() * percentile / 100])
            });
        println!(
            "\n{places}, {} trips: distance {distance:.1}% at the median and {distance_90:.1}% at \
             the 90th percentile; time {time:.1}% and {time_90:.1}%",
            self.trips()
        );
        assert!(distance <= 3.0 && distance_90 <= 15.0 && time <= 10.0);
    }
}

fn data(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/roads/{name}", std::env::var("ECHOROUTE_DATA").unwrap())).unwrap()
}

fn in_monaco(problem: &Problem) -> Folder {
    let folder = Folder::with(problem);
    folder.write("monaco.osm.pbf", data("monaco.osm.pbf"));
    folder
}

#[test]
#[ignore = "needs ECHOROUTE_DATA"]
fn the_pharmacies_agree_with_their_published_matrix() {
    let problem: Problem = serde_json::from_slice(&data("monaco-pharmacies-osrm.json")).unwrap();
    let (ours, said) = in_monaco(&problem).matrix("--osm monaco.osm.pbf");
    let errors = Errors::between(&ours, problem.matrix.as_ref().unwrap());
    assert_eq!((errors.trips(), &*said), (23 * 22, ""));
    errors.assert_on_target("The 23 pharmacies");
}

mod with_data_and_osrm {
    use echoroute_model::Point;
    use echoroute_roads::Network;

    use super::{Errors, data, in_monaco};
    use crate::{problem, scattered};

    fn compare(places: &str, positions: impl Iterator<Item = Point>) {
        let folder = in_monaco(&problem(positions));
        let server = format!("--osrm {}", std::env::var("ECHOROUTE_OSRM_MONACO").unwrap());
        let [(ours, _), (theirs, _)] =
            ["--osm monaco.osm.pbf", &server].map(|it| folder.matrix(it));
        let errors = Errors::between(&ours, &theirs);
        assert!(errors.trips() > 150 * 149 * 9 / 10);
        errors.assert_on_target(places);
    }

    #[test]
    #[ignore = "needs ECHOROUTE_DATA and ECHOROUTE_OSRM_MONACO"]
    fn points_in_the_centre_agree() {
        let centre = [Point::new(7.412, 43.728), Point::new(7.432, 43.748)];
        compare("150 points spread over the centre", scattered(centre, 150));
    }

    #[test]
    #[ignore = "needs ECHOROUTE_DATA and ECHOROUTE_OSRM_MONACO"]
    fn points_by_roads_everywhere_agree() {
        let network = Network::from_pbf(&data("monaco.osm.pbf"), |_| {}).unwrap();
        let points = network.streets(network.bounds(), usize::MAX).points;
        let points = points.chunks(2).step_by(points.len() / 2 / 150).take(150);
        let beside = points.map(|point| Point::new(point[0] + 1e-4, point[1] + 1e-4));
        compare("150 points by roads of the whole extract", beside);
    }
}
