use echoroute_lab::statistics::{Friedman, SignedRank, holm, rank_sum};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::data;

/// To four significant digits.
#[track_caller]
fn near(value: f64, expected: f64) {
    assert!((value - expected).abs() <= 5e-4 * expected.abs(), "{value} is not {expected}");
}

fn of_differences(differences: &[f64]) -> SignedRank {
    SignedRank::test(differences.iter().map(|&difference| (difference, 0.0))).unwrap()
}

#[test]
#[ignore = "needs ECHOROUTE_DATA"]
fn the_papers_table_gives_the_known_answers() {
    let table = String::from_utf8(data("paper/table-2-and-3.csv")).unwrap();
    let means =
        |line: &str| [1, 4, 7].map(|at| line.split(',').nth(at).unwrap().parse().unwrap()).into();
    let rows: Vec<Vec<f64>> = table.lines().skip(1).map(means).collect();
    for (rival, statistic, p, interval) in
        [(1, 28.0, 0.002712, [-68.21, -22.52]), (2, 0.0, 1.907e-6, [-126.54, -82.85])]
    {
        let test = SignedRank::test(rows.iter().map(|row| (row[0], row[rival]))).unwrap();
        assert_eq!(test.statistic, statistic);
        near(test.p, p);
        (0..2).for_each(|end| near(test.interval.unwrap()[end], interval[end]));
    }
    let friedman = Friedman::test(&rows).unwrap();
    near(friedman.statistic, 34.9);
    near(friedman.p, 2.640e-8);
    near(friedman.nemenyi(0, 1), 0.06889);
    near(friedman.nemenyi(0, 2), 1.472e-8);
    near(friedman.nemenyi(1, 2), 8.070e-4);
}

#[test]
fn friedman_gives_the_known_answers_from_the_papers_ranks_alone() {
    let rows = [vec![vec![1.0, 2.0, 3.0]; 17], vec![vec![2.0, 1.0, 3.0]; 3]].concat();
    let friedman = Friedman::test(&rows).unwrap();
    near(friedman.statistic, 34.9);
    near(friedman.p, 2.640e-8);
    near(friedman.nemenyi(0, 1), 0.06889);
    near(friedman.nemenyi(2, 0), 1.472e-8);
}

#[test]
fn friedman_allows_for_ties() {
    // Rank sums 3.5, 6 and 8.5 give 4.167, over 1 − 12/72 for the two tied pairs.
    let rows = [vec![1.0, 1.0, 2.0], vec![1.0, 2.0, 3.0], vec![1.0, f64::INFINITY, f64::INFINITY]];
    near(Friedman::test(&rows).unwrap().statistic, 5.0);
    let level = Friedman::test(&vec![vec![0.1 + 0.2, 0.3]; 9]).unwrap();
    assert_eq!((level.statistic, level.p), (0.0, 1.0));
    assert_eq!([vec![], vec![vec![1.0]]].map(|rows| Friedman::test(&rows)), [None, None]);
}

#[test]
fn an_interval_takes_six_pairs() {
    let five = of_differences(&[1.0, 2.0, 3.0, 4.0, 5.0]);
    assert_eq!((five.p, five.estimate, five.interval), (0.0625, 3.0, None));
    let six = of_differences(&[1.0, 2.0, 3.0, 4.0, 5.0, 9.0]);
    assert_eq!((six.p, six.estimate, six.interval), (0.03125, 3.5, Some([1.0, 9.0])));
}

#[test]
fn equal_pairs_show_nothing() {
    let test = SignedRank::test([(0.1 + 0.2, 0.3); 8]).unwrap();
    assert_eq!((test.statistic, test.p, test.interval), (0.0, 1.0, Some([0.0, 0.0])));
    assert_eq!(SignedRank::test([(f64::INFINITY, 1.0)]), None);
    assert_eq!(rank_sum(&[2.0; 30], &[2.0; 30]).0, 1.0);
}

#[test]
fn large_samples_use_the_normal_distribution() {
    // V = 1,200 of a mean of 915 and a variance of 18,452.5: z = 2.0944.
    let sign = |rank: u32| if rank <= 35 { -1.0 } else { 1.0 };
    let test =
        of_differences(&(1..=60).map(|rank| sign(rank) * f64::from(rank)).collect::<Vec<_>>());
    assert_eq!(test.statistic, 1200.0);
    near(test.p, 0.03623);
    assert!(test.interval.unwrap()[0] > 0.0);
    // U = 105 of a mean of 200 and a variance of 1,366.7: z = 2.5562.
    let from = |first: f64| (0..20).map(|step| first + f64::from(step)).collect::<Vec<_>>();
    let (p, is_lower) = rank_sum(&from(0.0), &from(5.5));
    near(p, 0.01058);
    assert!(is_lower);
}

#[test]
fn holm_steps_down_and_keeps_the_order() {
    assert_eq!(holm(&[0.25, 0.125, 0.015625, 0.15625]), [0.375, 0.375, 0.0625, 0.375]);
}

fn midranks(values: &[f64]) -> Vec<f64> {
    let count =
        |test: &dyn Fn(f64) -> bool| values.iter().filter(|&&other| test(other)).count() as f64;
    values
        .iter()
        .map(|&x| count(&|other| other < x) + (count(&|other| other == x) + 1.0) / 2.0)
        .collect()
}

/// Twice the smaller tail of the rank sums of the subsets that are allowed.
fn counted_p(ranks: &[f64], observed: u32, is_allowed: impl Fn(&u32) -> bool) -> f64 {
    let sum = |set: u32| (0..ranks.len()).filter(|at| set >> at & 1 == 1).map(|at| ranks[at]).sum();
    let sums: Vec<f64> = (0..1 << ranks.len()).filter(is_allowed).map(sum).collect();
    let low = sums.iter().filter(|&&other| other <= sum(observed)).count();
    let high = sums.iter().filter(|&&other| other >= sum(observed)).count();
    (2.0 * low.min(high) as f64 / sums.len() as f64).min(1.0)
}

fn small_numbers(most: usize) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec((-4..=4).prop_map(f64::from), 1..=most)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_signed_rank_p_is_a_count_of_all_signs(differences in small_numbers(10)) {
        let untied: Vec<f64> = differences.iter().copied().filter(|&d| d != 0.0).collect();
        let ranks = midranks(&untied.iter().map(|d| d.abs()).collect::<Vec<_>>());
        let positive = (0..untied.len()).filter(|&at| untied[at] > 0.0).map(|at| 1 << at).sum();
        near(of_differences(&differences).p, counted_p(&ranks, positive, |_| true));
    }

    #[test]
    fn the_rank_sum_p_is_a_count_of_all_splits(a in small_numbers(5), b in small_numbers(6)) {
        let ranks = midranks(&[&a[..], &b].concat());
        let expected = counted_p(&ranks, (1 << a.len()) - 1, |set| set.count_ones() as usize == a.len());
        near(rank_sum(&a, &b).0, expected);
    }
}
