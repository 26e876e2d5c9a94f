//! Annealing in one region of a plan after another.

use super::copy::{Mismatch, Part, Snapshot};
use super::tables::{Tables, Tolerances};
use super::{Absences, MoveSettings, NO_SLOT, Region};
use crate::instance::{Instance, Node};
use crate::random::Random;
use crate::solution::Solution;

/// A region's units of work in one of a plan's.
const WORK_RATIO: u64 = 2;
/// After so many regions that could not be written back, the limits are narrowed; after so many
/// more, single precision is given up.
const MISMATCHES: [u32; 2] = [3, 40];

pub struct RegionSearch {
    tables: Tables,
    region: Region,
    best: Snapshot,
    last: Snapshot,
    mismatches: u32,
}

pub struct Annealing<'a> {
    pub settings: &'a MoveSettings,
    pub work: u64,
    pub scope: Scope<'a>,
    /// A valid plan is kept if it costs less than this.
    pub record: f64,
}

/// Where the moves are made.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// In the region around a random stop.
    Anywhere,
    Within(&'a Part),
    /// At these stops, once the plan's left-out stops have been inserted.
    Around(&'a [Node]),
}

#[derive(Default)]
pub struct Tally {
    pub moves: u64,
    /// The plan's overloaded routes, summed over the moves.
    pub overloaded: u64,
}

impl RegionSearch {
    /// `None` if the problem doesn't fit in columns.
    pub fn new(instance: &Instance) -> Option<Self> {
        let tables = Tables::new(instance)?;
        let (region, best, last) = Default::default();
        Some(Self { tables, region, best, last, mismatches: 0 })
    }

    pub fn has_times(&self) -> bool {
        self.tables.rules.has_times
    }

    pub fn is_usable(&self) -> bool {
        self.mismatches < MISMATCHES[1]
    }

    /// Does so much work. `keep` must commit the move that the plan is then in.
    /// It is called for the best valid plan that came in under the record, if any, and for the last.
    pub fn anneal(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        Annealing { settings, work, scope, record }: Annealing,
        random: &mut Random,
        keep: &mut dyn FnMut(&mut Solution),
    ) -> Tally {
        let Self { tables, region, best, .. } = self;
        (region.work, region.may_open_routes) = (0, true);
        let (centre, part) = match scope {
            Scope::Anywhere => (random.pick(&instance.stops), None),
            Scope::Within(part) => {
                (part.random_stop(solution, random).unwrap_or(instance.stops[0]), Some(part))
            }
            Scope::Around(centres) => (centres[0], None),
        };
        let sources = region.copy_out(instance, tables, solution, centre, part);
        let outside =
            solution.overloaded_routes().saturating_sub(region.overloaded.count_ones() as usize);
        // Gains below this are rounding.
        let noise = 1e-6 * region.cost / sources.len().max(1) as f64;
        let mut to_beat = region.cost + (record - solution.penalised_cost()) - noise;
        let (mut tally, mut changed, mut in_best, mut since_best) = (Tally::default(), 0, 0, 0);
        if let Scope::Around(centres) = scope {
            if !region.serve_absent(instance, tables, random) {
                solution.work += work;
                return tally;
            }
            (changed, since_best) = (region.touched, region.touched);
            region.commit();
            region.centres.clear();
            region
                .centres
                .extend(centres.iter().filter(|&&stop| region.slot_of[stop as usize] != NO_SLOT));
        }
        while region.work < work * WORK_RATIO && !region.centres.is_empty() {
            tally.moves += 1;
            tally.overloaded += u64::from(region.overloaded.count_ones()) + outside as u64;
            if !region.make_move(instance, tables, settings, random) {
                continue;
            }
            (changed, since_best) = (changed | region.touched, since_best | region.touched);
            region.commit();
            if region.cost < to_beat && region.overloaded == 0 && outside == 0 {
                best.update(region, since_best);
                (to_beat, in_best, since_best) = (region.cost - noise, changed, 0);
            }
        }
        solution.work += (region.work / WORK_RATIO).max(work);
        self.last.update(region, changed);
        let snapshots = [(&self.best, in_best), (&self.last, changed)];
        let written = snapshots.into_iter().filter(|(_, slots)| *slots != 0).try_for_each(
            |(snapshot, slots)| {
                snapshot.write(instance, &sources, slots, solution).map(|()| keep(solution))
            },
        );
        if let Err(mismatch) = written {
            self.note(instance, mismatch);
        }
        tally
    }

    /// Does so much work around a left-out stop, or any if none is. Returns the number of moves.
    pub fn anneal_without_new_routes(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        settings: &MoveSettings,
        work: u64,
        absences: &mut Absences,
        random: &mut Random,
    ) -> u64 {
        let Self { tables, region, .. } = self;
        (region.work, region.may_open_routes) = (0, false);
        let centres =
            if solution.left_out().is_empty() { &instance.stops } else { solution.left_out() };
        let sources = region.copy_out(instance, tables, solution, random.pick(centres), None);
        let (mut moves, mut changed) = (0, 0);
        while region.work < work * WORK_RATIO && !region.centres.is_empty() {
            moves += 1;
            let is_accepted = match region.absent.is_empty() {
                true => region.make_move(instance, tables, settings, random),
                false => region.make_move_with_absent(instance, tables, settings, absences, random),
            };
            if is_accepted {
                changed |= region.touched;
                region.commit();
            }
        }
        solution.work += (region.work / WORK_RATIO).max(work);
        self.last.update(region, changed);
        match self.last.write(instance, &sources, changed, solution) {
            Ok(()) => solution.commit(),
            Err(mismatch) => self.note(instance, mismatch),
        }
        moves
    }

    fn note(&mut self, instance: &Instance, mismatch: Mismatch) {
        self.mismatches += 1;
        if self.mismatches >= MISMATCHES[0] {
            let Tolerances { time, load } = self.tables.tolerances;
            let narrower = match mismatch {
                Mismatch::Time => Tolerances { time: -time.abs(), load },
                Mismatch::Load => Tolerances { time, load: -load.abs() },
            };
            self.tables.convert(instance, narrower);
        }
    }
}
