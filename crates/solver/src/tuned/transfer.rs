//! Moving a few neighbouring routes from one plan into another, after Nagata and Kobayashi's
//! selective route exchange (2010).

use crate::instance::{Instance, Node};
use crate::random::Random;
use crate::solution::{CompactSolution, Solution};

/// The most routes, of both plans together, in a transfer.
const MAX_ROUTES: usize = 8;
/// How many stops are drawn in search of a route that the plans don't share.
const DRAWS: usize = 20;

const TAKER: usize = 0;
const GIVER: usize = 1;

#[derive(Clone, Default)]
pub struct Transfer {
    /// The routes that the taker gives up, and those of the giver that take their place.
    slots: [Vec<usize>; 2],
    /// The stops that are on only one of the two sides.
    pub unmatched: Vec<Node>,
}

impl Transfer {
    /// Starts at a route that the taker lacks, and adds those of either plan that leave fewest stops
    /// unmatched. Of the choices on the way, it favours the well matched and the large.
    /// Both plans must serve every stop.
    pub fn choose(
        instance: &Instance,
        plans: [&CompactSolution; 2],
        random: &mut Random,
    ) -> Option<Self> {
        let mut slots_of = vec![[0; 2]; instance.places.len()];
        for (side, plan) in plans.iter().enumerate() {
            for (slot, tour) in plan.tours.iter().enumerate() {
                tour.stops.iter().for_each(|&stop| slots_of[stop as usize][side] = slot);
            }
        }
        let differ = |slots: &[usize; 2]| {
            plans[TAKER].tours[slots[TAKER]] != plans[GIVER].tours[slots[GIVER]]
        };
        let first =
            (0..DRAWS).map(|_| slots_of[random.pick(&instance.stops) as usize]).find(differ)?;

        // By side and slot: how many of the unmatched stops a route has.
        let mut held = plans.map(|plan| vec![0_i64; plan.tours.len()]);
        let (mut transfer, mut next, mut matched) =
            (Self::default(), (GIVER, first[GIVER]), 0.0_f64);
        let (mut best, mut least) = (None, f64::INFINITY);
        for _ in 0..random.whole(MAX_ROUTES / 2, MAX_ROUTES) {
            let (side, slot) = next;
            transfer.slots[side].push(slot);
            held[side][slot] = 0;
            for &stop in &plans[side].tours[slot].stops {
                let other = slots_of[stop as usize][1 - side];
                if transfer.slots[1 - side].contains(&other) {
                    transfer.unmatched.retain(|&unmatched| unmatched != stop);
                    matched += 1.0;
                } else {
                    transfer.unmatched.push(stop);
                    held[1 - side][other] += 1;
                }
            }
            let mismatch =
                transfer.unmatched.len() as f64 / matched.sqrt() * random.between(1.0, 2.0);
            if mismatch < least {
                (least, best) = (mismatch, Some(transfer.clone()));
            }
            let routes = [TAKER, GIVER]
                .into_iter()
                .flat_map(|side| (0..held[side].len()).map(move |slot| (side, slot)));
            let gain = |&(side, slot): &(usize, usize)| {
                2 * held[side][slot] - plans[side].tours[slot].stops.len() as i64
            };
            match routes.filter(|&(side, slot)| held[side][slot] > 0).max_by_key(gain) {
                Some(route) => next = route,
                None => break,
            }
        }
        best
    }

    /// Leaves out the stops that only the taker's routes had, and those of a route whose vehicle is taken.
    pub fn apply(
        &self,
        instance: &Instance,
        taker: &mut Solution,
        giver: &CompactSolution,
        random: &mut Random,
    ) {
        let given = || self.slots[GIVER].iter().map(|&slot| &giver.tours[slot]);
        for &slot in &self.slots[TAKER] {
            for position in 0..taker.routes[slot].len() {
                taker.take_out(instance, taker.routes[slot].stop(position));
            }
        }
        given().flat_map(|tour| &tour.stops).for_each(|&stop| taker.take_out(instance, stop));
        taker.remove_pending(instance, random);
        for tour in given() {
            if taker.free[tour.vehicle] > 0 {
                let slot = taker.vacant_slot(instance);
                taker.set_route(instance, slot, tour.vehicle, &tour.stops);
            }
        }
        taker.forget_served();
        while let Some(stop) = taker.pending.pop() {
            taker.leave_out(instance, stop);
        }
        taker.commit();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::against_checker::generate::{self, Features};
    use crate::insertion::first_plan;

    #[test]
    fn the_taker_gets_the_routes_and_loses_only_the_stops_that_they_lack() {
        let mut chosen = 0;
        for seed in 0..40 {
            let problem = generate::problem(seed, 60, Features::default());
            let (instance, mut random) =
                (Instance::new(&problem, None, Default::default()), Random::new(seed, 0));
            let [mut taker, giver] = [(); 2].map(|()| first_plan(&instance, 1.0, &mut random));
            let plans = [&taker.compact(), &giver.compact()];
            if plans[TAKER] == plans[GIVER] || plans.iter().any(|plan| plan.score.left_out() > 0) {
                continue;
            }
            assert!(Transfer::choose(&instance, [plans[TAKER]; 2], &mut random).is_none());
            let transfer = Transfer::choose(&instance, plans, &mut random).unwrap();
            let [lost, given] = [TAKER, GIVER].map(|side| {
                let tours = transfer.slots[side].iter().map(|&slot| &plans[side].tours[slot]);
                tours.flat_map(|tour| tour.stops.clone()).collect::<BTreeSet<_>>()
            });
            assert_eq!(BTreeSet::from_iter(transfer.unmatched.clone()), &lost ^ &given);

            transfer.apply(&instance, &mut taker, plans[GIVER], &mut random);
            let child = taker.compact();
            assert_eq!(BTreeSet::from_iter(taker.left_out().to_vec()), &lost - &given);
            assert!(
                transfer.slots[GIVER]
                    .iter()
                    .all(|&slot| child.tours.contains(&plans[GIVER].tours[slot]))
            );
            let served: usize = child.tours.iter().map(|tour| tour.stops.len()).sum();
            assert_eq!(served + taker.left_out().len(), instance.stops.len());
            chosen += 1;
        }
        assert!(chosen >= 10);
    }
}
