//! Prices a stop in many routes at once: lists the promising routes, then their promising gaps,
//! and tests those cheapest first. The lists grow without branching, since the processor would
//! mispredict most of those branches.

use super::Pricing;
use super::screen::screen;
use crate::segment::lesser;

/// The first gap tested nearly always wins. If this many fail, ordering the rest isn't worth it.
const MOST_IN_ORDER: usize = 4;

#[derive(Clone, Copy, Default)]
struct Prospect {
    /// The least that the gap can cost.
    estimate: f64,
    slot: u32,
    position: u32,
}

#[derive(Default)]
pub struct Shortlist {
    /// For each slot, the last `stamp` under which it was tried. The last entry stands for none.
    tried: Vec<u64>,
    stamp: u64,
    slots: Vec<usize>,
    prospects: Vec<Prospect>,
}

impl Shortlist {
    /// Starts on a new stop, for which no route has been tried.
    #[inline]
    pub fn restart(&mut self, routes: usize) {
        if self.tried.len() <= routes {
            self.tried.resize(routes + 1, 0);
            self.slots.resize(routes + 1, 0);
        }
        self.stamp += 1;
        let none = self.tried.len() - 1;
        self.tried[none] = self.stamp;
    }

    /// Tries those of the slots that it hasn't tried yet.
    #[inline]
    pub fn try_routes(
        &mut self,
        pricing: &mut Pricing,
        slots: impl Iterator<Item = Option<usize>>,
    ) {
        let (tried, listed, stamp) =
            (self.tried.as_mut_slice(), self.slots.as_mut_slice(), self.stamp);
        let (none, mut count, mut seen) = (tried.len() - 1, 0, 0);
        slots.for_each(|slot| {
            let slot = slot.unwrap_or(none);
            listed[count] = slot;
            count += usize::from(std::mem::replace(&mut tried[slot], stamp) != stamp);
            seen += 1;
        });
        pricing.work += seen / 2 + 2 * count as u64;
        let count = self.list_gaps(pricing, count);
        try_cheapest_first(pricing, &mut self.prospects[..count]);
    }

    fn list_gaps(&mut self, pricing: &mut Pricing, routes: usize) -> usize {
        let (instance, solution, slots) =
            (pricing.instance, pricing.solution, &mut self.slots[..routes]);
        let mut kept = 0;
        for index in 0..routes {
            slots[kept] = slots[index];
            kept += usize::from(pricing.may_take(&solution.routes[slots[index]]));
        }
        let (mut count, pace, bound) = (0, instance.legs.least_pace(), pricing.bound);
        for &slot in &slots[..kept] {
            let Some(terms) = pricing.least_terms(slot) else { continue };
            let gaps = &solution.routes[slot].gaps;
            pricing.work += 8 + gaps.len() as u64;
            if self.prospects.len() < count + gaps.len() {
                self.prospects.resize(count + gaps.len(), Prospect::default());
            }
            let prospects = self.prospects.as_mut_slice();
            screen(instance, pricing.stop, gaps, |position, detour, is_on_time| {
                let estimate = terms.surcharge + terms.rate * detour;
                prospects[count] =
                    Prospect { estimate, slot: slot as u32, position: position as u32 };
                count += usize::from(
                    is_on_time & (estimate < bound) & (detour * pace <= terms.spare_work),
                );
            });
        }
        count
    }
}

fn try_cheapest_first(pricing: &mut Pricing, mut prospects: &mut [Prospect]) {
    for _ in 0..MOST_IN_ORDER {
        let (mut cheapest, mut least) = (0, f64::INFINITY);
        for (index, prospect) in prospects.iter().enumerate() {
            cheapest = if prospect.estimate < least { index } else { cheapest };
            least = lesser(prospect.estimate, least);
        }
        pricing.work += prospects.len() as u64 / 2;
        if least >= pricing.bound {
            return;
        }
        pricing.try_gap(prospects[cheapest].slot as usize, prospects[cheapest].position as usize);
        prospects[cheapest] = prospects[0];
        prospects = &mut prospects[1..];
    }
    for prospect in prospects {
        if prospect.estimate < pricing.bound {
            pricing.try_gap(prospect.slot as usize, prospect.position as usize);
        }
    }
}
