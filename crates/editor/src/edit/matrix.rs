//! Keeps a problem's matrix in step with its places.

use echoroute_model::{Coordinates, Matrix, Point, Problem, Stop, Table, Travel};

use crate::{Kind, Refusal};

/// How many legs are sampled to learn how the matrix relates to straight lines.
const SAMPLES: usize = 2000;

/// Keeps the rows and columns of the given places.
pub fn keep(problem: &mut Problem, places: &[usize]) {
    if let Some(matrix) = &mut problem.matrix
        && places.len() != matrix.distance.size()
    {
        let cut = |old: &Table| Table::from_fn(places.len(), |a, b| old.get(places[a], places[b]));
        *matrix = Matrix::new(cut(&matrix.distance), cut(&matrix.duration));
    }
}

/// Gives a place that is about to be added its row and column: straight lines, stretched as the
/// matrix typically stretches them. Returns a note that says so.
pub fn insert(problem: &mut Problem, new: usize, point: Point) -> Result<Option<String>, Refusal> {
    let Some(matrix) = &problem.matrix else { return Ok(None) };
    let mut points = positions(problem).ok_or_else(|| {
        Refusal::new(
            "Travel comes from a matrix and some places have no position, so the trips to a new \
             place can't be estimated. Add it to the file, with its row and column of the matrix.",
        )
    })?;
    let old_size = points.len();
    points.push(point);
    let straight = straight_lines(problem.coordinates, &points);
    let old_place = |place: usize| match place.cmp(&new) {
        std::cmp::Ordering::Less => place,
        std::cmp::Ordering::Equal => old_size,
        std::cmp::Ordering::Greater => place - 1,
    };
    let grow = |old: &Table| {
        let stretch = typical_stretch(old, &straight);
        Table::from_fn(old_size + 1, |from, to| match (old_place(from), old_place(to)) {
            (from, to) if from.max(to) < old_size => old.get(from, to),
            (from, to) => straight.distance(from, to) * stretch,
        })
    };
    problem.matrix = Some(Matrix::new(grow(&matrix.distance), grow(&matrix.duration)));
    Ok(Some("The matrix lacks this place, so its trips are estimated from straight lines.".into()))
}

pub fn discard(problem: &mut Problem) -> Result<(), Refusal> {
    if positions(problem).is_none() {
        return Err(Refusal::new("Some places have no position, so the matrix is needed."));
    }
    problem.drop_matrix();
    Ok(())
}

fn positions(problem: &Problem) -> Option<Vec<Point>> {
    let of = |kind: Kind| (0..kind.count(problem)).map(move |index| kind.position(problem, index));
    of(Kind::Depot).chain(of(Kind::Stop)).collect()
}

fn straight_lines(coordinates: Coordinates, points: &[Point]) -> Travel {
    let mut bare = Problem::new("", coordinates);
    bare.stops = points.iter().map(|&point| Stop::new("").at(coordinates, point)).collect();
    Travel::new(&bare)
}

/// The median of a table's entries over the straight lines between the same places.
fn typical_stretch(table: &Table, straight: &Travel) -> f64 {
    let (size, cells) = (table.size(), table.size().pow(2));
    let mut ratios: Vec<f64> = (0..cells)
        .step_by(cells / SAMPLES + 1)
        .map(|cell| {
            table.get(cell / size, cell % size) / straight.distance(cell / size, cell % size)
        })
        .filter(|ratio| ratio.is_finite())
        .collect();
    ratios.sort_by(f64::total_cmp);
    ratios.get(ratios.len() / 2).copied().unwrap_or(1.0)
}
