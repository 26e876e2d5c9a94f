//! The largest part of a graph in which everywhere can be reached from everywhere (Kosaraju).

use super::Link;
use super::lists::Lists;

/// For each state, whether it is in that part.
pub fn largest(forward: &Lists<Link>, backward: &Lists<Link>) -> Vec<bool> {
    let mut roots = vec![None; forward.count()];
    let (mut largest, mut stack) = ((0, None), Vec::new());
    for root in finishing_order(forward).into_iter().rev() {
        let mut size = 0;
        stack.push(root);
        while let Some(state) = stack.pop() {
            if roots[state as usize].is_none() {
                roots[state as usize] = Some(root);
                size += 1;
                stack.extend(backward.of(state).iter().map(|link| link.to));
            }
        }
        largest = largest.max((size, Some(root)));
    }
    roots.into_iter().map(|root| root == largest.1).collect()
}

/// The order in which a depth-first search is done with the states.
fn finishing_order(links: &Lists<Link>) -> Vec<u32> {
    let (mut is_seen, mut order) = (vec![false; links.count()], Vec::with_capacity(links.count()));
    let mut path: Vec<(u32, u32)> = Vec::new();
    let mut discover = |state: u32| !std::mem::replace(&mut is_seen[state as usize], true);
    for root in 0..links.count() as u32 {
        path.extend(discover(root).then_some((root, 0)));
        while let Some((state, tried)) = path.pop() {
            match links.of(state).get(tried as usize) {
                Some(link) => {
                    path.push((state, tried + 1));
                    path.extend(discover(link.to).then_some((link.to, 0)));
                }
                None => order.push(state),
            }
        }
    }
    order
}
