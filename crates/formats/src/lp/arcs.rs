//! The legs that each kind of vehicle may drive. Stops count from 1; place 0 is the vehicle's depot.

use echoroute_model::{Problem, Stop, Travel, VehicleType, Window};

use super::text::Term;

/// The vehicles of one type at one depot.
pub struct Group<'a> {
    pub depot: usize,
    pub hours: Window,
    pub kind: &'a VehicleType,
    pub count: u32,
}

pub struct Arc {
    pub group: usize,
    pub distance: f64,
    pub duration: f64,
    pub variable: String,
}

pub struct Arcs<'a> {
    pub problem: &'a Problem,
    pub groups: Vec<Group<'a>>,
    /// By the place left, then by the place reached.
    table: Vec<Vec<Vec<Arc>>>,
}

pub fn groups(problem: &Problem) -> Vec<Group<'_>> {
    let at_depots = problem.depots.iter().enumerate().flat_map(|(index, depot)| {
        problem.vehicle_types.iter().map(move |kind| Group {
            depot: index,
            hours: depot.window.unwrap_or(Window::ALWAYS),
            kind,
            count: problem.vehicles(&depot.id, &kind.id),
        })
    });
    at_depots.filter(|group| group.count > 0).collect()
}

impl<'a> Arcs<'a> {
    pub fn new(problem: &'a Problem, groups: Vec<Group<'a>>) -> Self {
        let travel = Travel::new(problem);
        let between = |from: usize, to: usize| {
            let arc = |(index, group): (usize, &Group)| {
                let place = |place: usize| match place.checked_sub(1) {
                    None => Some(group.depot),
                    Some(stop) => (problem.stops[stop].allows(&group.kind.id))
                        .then_some(problem.depots.len() + stop),
                };
                let (start, end) = (place(from)?, place(to)?);
                let distance = travel.distance(start, end);
                (from != to && distance.is_finite()).then(|| Arc {
                    group: index,
                    distance,
                    duration: travel.duration(start, end),
                    variable: format!("x_{}_{from}_{to}", index + 1),
                })
            };
            groups.iter().enumerate().filter_map(arc).collect()
        };
        let places = || 0..=problem.stops.len();
        let table = places().map(|from| places().map(|to| between(from, to)).collect()).collect();
        Self { problem, groups, table }
    }

    pub fn stops(&self) -> impl Iterator<Item = (usize, &'a Stop)> + use<'a> {
        (1..).zip(&self.problem.stops)
    }

    pub fn between(&self, from: usize, to: usize) -> &[Arc] {
        &self.table[from][to]
    }

    pub fn leaving(&self, place: usize) -> impl Iterator<Item = &Arc> {
        self.table[place].iter().flatten()
    }

    pub fn reaching(&self, place: usize) -> impl Iterator<Item = &Arc> {
        self.table.iter().flat_map(move |row| &row[place])
    }

    /// The pairs of places that some vehicle may drive between.
    pub fn legs(&self) -> impl Iterator<Item = (usize, usize)> {
        let places = 0..self.table.len();
        (places.clone().flat_map(move |from| places.clone().map(move |to| (from, to))))
            .filter(|&(from, to)| !self.between(from, to).is_empty())
    }

    /// A leg's variables, each times its factor.
    pub fn terms(&self, from: usize, to: usize, factor: impl Fn(&Group, &Arc) -> f64) -> Vec<Term> {
        let term = |arc: &Arc| (factor(&self.groups[arc.group], arc), arc.variable.clone());
        self.between(from, to).iter().map(term).collect()
    }
}
