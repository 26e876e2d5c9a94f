//! The matrix, asked for in blocks.

use echoroute_model::Problem;
use serde::Deserialize;

use super::line::{Heard, Line};
use super::{Exchange, Reply, Request, Server};
use crate::measured::Draft;
use crate::{Error, Measured, Trouble};

/// What a server allows unless it is told otherwise.
const USUAL_SIDE: usize = 100;
const LEAST_SIDE: usize = 5;

struct Table {
    line: Line,
    draft: Draft,
    /// Those still to ask for, the next one last.
    blocks: Vec<Block>,
    cells: usize,
}

struct Block {
    sources: Vec<usize>,
    destinations: Vec<usize>,
}

#[derive(Deserialize)]
struct Answer {
    distances: Vec<Vec<Option<f64>>>,
    durations: Vec<Vec<Option<f64>>>,
    #[serde(default)]
    sources: Vec<Waypoint>,
    #[serde(default)]
    destinations: Vec<Waypoint>,
}

#[derive(Deserialize)]
struct Waypoint {
    /// In metres, from the place to its road. A server snaps any place, however far.
    distance: Option<f64>,
}

impl Server {
    /// Begins to ask for the trips between a problem's places.
    /// Those between the positions of `known` are taken from its matrix instead.
    pub fn table(
        &self,
        problem: &Problem,
        known: Option<&Problem>,
    ) -> Result<impl Exchange<Output = Measured> + use<>, Error> {
        let draft = Draft::new(problem, known)?;
        let all: Vec<usize> = (0..draft.positions.len()).collect();
        let mut blocks = cut(&draft.known, &draft.fresh, USUAL_SIDE);
        blocks.extend(cut(&draft.fresh, &all, USUAL_SIDE));
        Ok(Table { line: Line::to(self), cells: cells(&blocks), draft, blocks })
    }
}

fn cut(sources: &[usize], destinations: &[usize], side: usize) -> Vec<Block> {
    let pairs = sources.chunks(side).flat_map(|a| destinations.chunks(side).map(move |b| (a, b)));
    pairs.map(|(a, b)| Block { sources: a.to_vec(), destinations: b.to_vec() }).collect()
}

fn cells(blocks: &[Block]) -> usize {
    blocks.iter().map(|block| block.sources.len() * block.destinations.len()).sum()
}

impl Exchange for Table {
    type Output = Measured;

    fn request(&self) -> Option<Request> {
        let Block { sources, destinations } = self.blocks.last()?;
        let mut options = "annotations=duration,distance".to_owned();
        let mut places = sources.clone();
        // A server wants two coordinates at least.
        if sources != destinations || sources.len() == 1 {
            places.extend(destinations);
            let indices: Vec<String> = (0..places.len()).map(|index| index.to_string()).collect();
            let (from, to) = indices.split_at(sources.len());
            options += &format!("&sources={}&destinations={}", from.join(";"), to.join(";"));
        }
        let points = places.into_iter().map(|place| self.draft.positions[place]);
        Some(self.line.request(self.line.server.url("table", points, &options)))
    }

    fn receive(&mut self, reply: Reply) -> Result<(), Error> {
        let Some(block) = self.blocks.last() else { return Ok(()) };
        let side = block.sources.len().max(block.destinations.len());
        match self.line.hear(reply)? {
            Heard::Nothing => {}
            Heard::Answer(answer) => {
                enter(&mut self.draft, block, &answer).ok_or_else(|| self.line.garbled())?;
                self.blocks.pop();
            }
            Heard::Refusal(refusal) if refusal.code == "TooBig" && side > LEAST_SIDE => {
                let halve = |old: &Block| cut(&old.sources, &old.destinations, side.div_ceil(2));
                self.blocks = self.blocks.iter().flat_map(halve).collect();
            }
            Heard::Refusal(refusal) => return Err(self.line.refused(&refusal)),
        }
        Ok(())
    }

    fn progress(&self) -> f64 {
        1.0 - cells(&self.blocks) as f64 / self.cells.max(1) as f64
    }

    fn finish(mut self) -> Measured {
        let draft = &self.draft;
        let kept = |&place: &usize| draft.troubles[place].is_none_or(|(it, _)| !it.is_left_out());
        let kept: Vec<usize> = (0..draft.positions.len()).filter(kept).collect();
        // Of two places with no way between them, a depot is not the one to blame.
        let can_tell = |place: usize| kept.len() > 2 || (kept.len() == 2 && place >= draft.depots);
        let is_cut_off = |&place: &usize| {
            let others = || kept.iter().copied().filter(|&other| other != place);
            let has_ways = others().any(|other| draft.has_way(place, other))
                && others().any(|other| draft.has_way(other, place));
            can_tell(place) && !has_ways
        };
        let fresh = draft.fresh.iter().copied().filter(|place| kept.contains(place));
        for place in fresh.filter(is_cut_off).collect::<Vec<_>>() {
            self.draft.troubles[place] = Some((Trouble::Unreachable, 0.0));
        }
        self.draft.finish()
    }
}

/// `None` if the answer is of another size than the block, or has absurd figures.
fn enter(draft: &mut Draft, block: &Block, answer: &Answer) -> Option<()> {
    let Block { sources, destinations } = block;
    // Rounding leaves a real server with values just below zero.
    let is_sound = |row: &Vec<Option<f64>>| {
        row.len() == destinations.len() && row.iter().flatten().all(|it| (-10.0..1e9).contains(it))
    };
    let fits = |table: &[_]| table.len() == sources.len() && table.iter().all(is_sound);
    (fits(&answer.distances) && fits(&answer.durations)).then_some(())?;
    for (row, &from) in sources.iter().enumerate() {
        for (column, &to) in destinations.iter().enumerate() {
            let trip = answer.distances[row][column].zip(answer.durations[row][column]);
            trip.into_iter().for_each(|(metres, seconds)| draft.set(from, to, metres, seconds));
        }
    }
    let waypoints = sources.iter().zip(&answer.sources);
    for (&place, waypoint) in waypoints.chain(destinations.iter().zip(&answer.destinations)) {
        draft.troubles[place] =
            waypoint.distance.and_then(|gap| Some((Trouble::at_gap(gap)?, gap)));
    }
    Some(())
}
