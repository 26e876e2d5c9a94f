//! Travel that is measured from outside, on streets or by a server, and follows every edit.
//!
//! The document notes where each place was when its trips were measured. A place that is new or has
//! moved since is unmeasured: its row and column are estimates until a [`Measurement`] comes.
//! Undo brings back the matrix with the places, so it needs none.

use std::collections::HashMap;
use std::sync::Arc;

use echoroute_model::{Coordinates, Matrix, MatrixSource, Point, Problem, Table, Travel};
use serde::{Deserialize, Serialize};

use crate::{Contents, Document, Item, Kind, Refusal};

/// No source measures more places, so no matrix is kept for more.
pub const MOST_MEASURED_PLACES: usize = 3000;

/// What measures the trips.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    /// The streets of the built-in example.
    InventedTown,
    /// `map` is the key under which the browser keeps the network.
    Streets {
        map: String,
        name: String,
    },
    Server {
        url: String,
    },
}

/// What is wrong with where a place lies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Remark {
    /// It names the place.
    pub message: String,
    pub is_left_out: bool,
}

/// The trips between some positions.
#[derive(Clone, Debug)]
pub struct Measurement {
    pub source: Source,
    /// How the problem will name its matrix.
    pub origin: MatrixSource,
    pub positions: Vec<Point>,
    pub matrix: Matrix,
    /// By index into `positions`.
    pub remarks: Vec<(usize, Remark)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Survey {
    pub source: Source,
    /// One for each place, depots first; `None` for one that was never measured.
    spots: Vec<Option<Spot>>,
    /// The plan was made on the matrix that the first measurement will give again.
    #[serde(default)]
    pub is_repeat: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Spot {
    at: Point,
    remark: Option<Remark>,
}

impl Survey {
    pub fn begin(source: Source, problem: &Problem) -> Self {
        let spots = vec![None; problem.depots.len() + problem.stops.len()];
        Self { source, spots, is_repeat: false }
    }

    /// Whether it can be that of a problem.
    pub fn suits(&self, problem: &Problem) -> bool {
        refuse_unmeasurable(problem).is_ok()
            && self.spots.len() == problem.depots.len() + problem.stops.len()
            && (problem.matrix.is_some() || self.spots.iter().all(Option::is_none))
    }

    /// For each place its spot, unless it has left it.
    fn holding(&self, problem: &Problem) -> Vec<Option<&Spot>> {
        (self.spots.iter().zip(problem.positions()))
            .map(|(spot, position)| spot.as_ref().filter(|spot| Some(spot.at) == position))
            .collect()
    }
}

impl Contents {
    /// How many places await a measurement.
    pub(crate) fn unmeasured(&self) -> usize {
        let spots = self.survey.iter().flat_map(|survey| survey.holding(&self.problem));
        spots.filter(Option::is_none).count()
    }
}

impl Document {
    /// `None` when travel is by straight lines, or by a matrix that can't follow edits.
    pub fn source(&self) -> Option<&Source> {
        self.contents().survey.as_ref().map(|survey| &survey.source)
    }

    /// How many places await a measurement.
    pub fn unmeasured(&self) -> usize {
        self.contents().unmeasured()
    }

    /// The positions whose trips to each other are known, and those trips.
    pub fn measured_part(&self) -> Option<(Vec<Point>, Matrix)> {
        let (survey, matrix) = (self.contents().survey.as_ref()?, self.problem().matrix.as_ref()?);
        let spots = survey.holding(self.problem()).into_iter().enumerate();
        let (places, positions): (Vec<usize>, Vec<Point>) =
            spots.filter_map(|(place, spot)| Some((place, spot?.at))).unzip();
        let cut = |old: &Table| Table::from_fn(places.len(), |a, b| old.get(places[a], places[b]));
        (!places.is_empty())
            .then(|| (positions, Matrix::new(cut(&matrix.distance), cut(&matrix.duration))))
    }

    /// The places that lie badly, depots first.
    pub fn remarks(&self) -> Vec<(Item, Remark)> {
        let problem = self.problem();
        let spots = self.contents().survey.iter().flat_map(|survey| survey.holding(problem));
        (spots.zip(places(problem)))
            .filter_map(|(spot, (kind, id))| {
                let remark = spot?.remark.clone()?;
                Some((Item::new(kind, id), remark))
            })
            .collect()
    }
}

pub(crate) fn refuse_unmeasurable(problem: &Problem) -> Result<(), Refusal> {
    if problem.coordinates != Coordinates::Geographic {
        return Err(Refusal::new(
            "Streets need latitudes and longitudes, and this problem has x and y.",
        ));
    }
    match places(problem).zip(problem.positions()).find(|(_, position)| position.is_none()) {
        Some(((kind, id), _)) => Err(Refusal::new(format!(
            "The {} \"{id}\" has no position. Give it one, or delete it.",
            kind.noun()
        ))),
        None => Ok(()),
    }
}

/// Gives edited contents what still holds of the earlier matrix.
pub(crate) fn follow(contents: &mut Contents, before: &Contents) {
    let Some(survey) = &before.survey else { return };
    if refuse_unmeasurable(&contents.problem).is_err() {
        contents.survey = None;
        return;
    }
    let was: HashMap<_, _> = places(&before.problem).zip(0..).collect();
    let rows: Vec<Option<usize>> =
        places(&contents.problem).map(|place| was.get(&place).copied()).collect();
    let mut followed = Survey::begin(survey.source.clone(), &contents.problem);
    Arc::make_mut(&mut contents.problem).drop_matrix();
    if let (Some(matrix), Some(origin)) = (&before.problem.matrix, &before.problem.matrix_source)
        && rows.len() <= MOST_MEASURED_PLACES
    {
        followed.spots = rows.iter().map(|&row| survey.spots[row?].clone()).collect();
        arrange(Arc::make_mut(&mut contents.problem), matrix, &rows, origin.clone());
    }
    contents.survey = Some(Arc::new(followed));
}

/// Takes in the trips of the places that are still where they were measured.
/// Returns whether there was any use for them.
pub(crate) fn take(contents: &mut Contents, measurement: Measurement) -> bool {
    let Measurement { source, origin, positions, matrix, remarks } = measurement;
    let Some(survey) = contents.survey.clone().filter(|survey| survey.source == source) else {
        return false;
    };
    if contents.unmeasured() == 0 || survey.spots.len() > MOST_MEASURED_PLACES {
        return false;
    }
    let row_of = |(place, position): (usize, Option<Point>)| match positions.get(place) {
        Some(&at) if Some(at) == position => Some(place),
        _ => positions.iter().position(|&at| Some(at) == position),
    };
    let rows: Vec<_> = contents.problem.positions().into_iter().enumerate().map(row_of).collect();
    let spot = |(&row, earlier): (&Option<usize>, Option<&Spot>)| {
        let fresh = remarks.iter().find(|remark| Some(remark.0) == row);
        let remark = fresh.map(|remark| &remark.1).or_else(|| earlier?.remark.as_ref()).cloned();
        Some(Spot { at: positions[row?], remark })
    };
    let spots = rows.iter().zip(survey.holding(&contents.problem)).map(spot).collect();
    arrange(Arc::make_mut(&mut contents.problem), &matrix, &rows, origin);
    contents.survey = Some(Arc::new(Survey { source, spots, is_repeat: false }));
    if !survey.is_repeat {
        contents.mark_out_of_date();
    }
    true
}

/// Gives each place the row and column of `matrix` that `rows` names, or else straight lines.
fn arrange(problem: &mut Problem, matrix: &Matrix, rows: &[Option<usize>], origin: MatrixSource) {
    if rows.iter().copied().eq((0..matrix.distance.size()).map(Some)) {
        return problem.set_matrix(matrix.clone(), origin);
    }
    problem.drop_matrix();
    let (straight, margin) = (Travel::new(problem), 1.0 + problem.travel_margin);
    let table = |known: &Table, estimate: &dyn Fn(usize, usize) -> f64| {
        Table::from_fn(rows.len(), |from, to| match (rows[from], rows[to]) {
            (Some(from), Some(to)) => known.get(from, to),
            _ => estimate(from, to),
        })
    };
    let distance = table(&matrix.distance, &|from, to| straight.distance(from, to));
    let duration = table(&matrix.duration, &|from, to| straight.duration(from, to) / margin);
    problem.set_matrix(Matrix::new(distance, duration), origin);
}

fn places(problem: &Problem) -> impl Iterator<Item = (Kind, &str)> {
    let of = move |kind: Kind| kind.ids(problem).map(move |id| (kind, id));
    of(Kind::Depot).chain(of(Kind::Stop))
}
