//! The paper's tables with our figures beside them.

use echoroute_lab::statistics::{Friedman, SignedRank};
use echoroute_lab::{Cell, Record, Sample, Table};
use echoroute_solver::Algorithm;

use crate::data::{RIVALS, Set};
use crate::runs::FIVE;
use crate::study::Study;

type Row = Vec<(String, Cell)>;

const THREE: [(Algorithm, &str); 3] = [(Algorithm::BalnsPaper, "balns"), RIVALS[0], RIVALS[1]];

fn short_name(algorithm: Algorithm) -> &'static str {
    match algorithm {
        Algorithm::Balns => "Tuned",
        Algorithm::BalnsPaper => "B-ALNS",
        Algorithm::Bat => "Bat",
        other => other.title(),
    }
}

fn cell(heading: &str, cell: Cell) -> (String, Cell) {
    (heading.to_owned(), cell)
}

fn papers(
    study: &Study,
    row: usize,
    heading: &str,
    column: &str,
    decimals: usize,
) -> (String, Cell) {
    (format!("Paper: {heading}"), Cell::number(study.set.paper(column)[row], decimals))
}

fn best_known(study: &Study, row: usize) -> (String, Cell) {
    cell("Best known", Cell::number(study.set.best_known.get(study.name(row)), 2))
}

/// With the number of runs that it covers, if that is not all.
fn mean_and_deviation(sample: &Sample) -> Cell {
    let Some(mean) = sample.mean() else { return "none complete".into() };
    let deviation = sample.deviation().map(|value| format!(" ± {value:.0}")).unwrap_or_default();
    let complete = sample.runs().len() - sample.incomplete();
    let count = if sample.incomplete() > 0 { format!(" ({complete})") } else { String::new() };
    Cell::Text(format!("{mean:.0}{deviation}{count}"))
}

fn by_problem(study: &Study, title: &str, note: &str, cells: impl Fn(usize) -> Row) -> Table {
    let row = |row| [vec![cell("Problem", study.name(row).into())], cells(row)].concat();
    Table::new(title, note, study.rows().map(row))
}

fn each_of_five(study: &Study, row: usize, figure: fn(&Sample) -> Cell) -> Row {
    FIVE.map(|algorithm| cell(short_name(algorithm), figure(study.sample(row, algorithm)))).into()
}

pub fn suite_costs(study: &Study) -> Table {
    let note = "Mean ± standard deviation, ours at equal time. The problems differ, so compare the \
                order within each half of a row, not the halves. Best known is the best found on our \
                draw, and not proven.";
    by_problem(study, "Table 2: costs on the pharmacy suite", note, |row| {
        let theirs = THREE.map(|(algorithm, column)| {
            let [cost, deviation] =
                ["cost", "sd"].map(|figure| study.set.paper(&format!("{column}_{figure}"))[row]);
            (
                format!("Paper: {}", short_name(algorithm)),
                Cell::Text(format!("{cost:.0} ± {deviation:.0}")),
            )
        });
        [theirs.into(), each_of_five(study, row, mean_and_deviation), vec![best_known(study, row)]]
            .concat()
    })
}

pub fn suite_times(study: &Study) -> Table {
    let note = "Seconds a run, and what our rivals cost in the paper's shares of the time. At equal \
                time all five have the seconds of B-ALNS.";
    by_problem(study, "Table 2: times", note, |row| {
        let theirs = THREE.map(|(algorithm, column)| {
            papers(study, row, short_name(algorithm), &format!("{column}_seconds"), 1)
        });
        let ours = THREE.map(|(algorithm, _)| {
            cell(short_name(algorithm), Cell::number(study.sample(row, algorithm).seconds(), 2))
        });
        let costs = RIVALS.map(|(rival, _)| {
            (format!("{}: cost", short_name(rival)), mean_and_deviation(study.sample(row, rival)))
        });
        [&theirs[..], &ours, &costs].concat()
    })
}

pub fn suite_plans(study: &Study) -> Table {
    let note = "The best plan of B-ALNS as published: its vehicles, the variation of route distance, \
                and the deviation of capacity use at peak load, in points.";
    by_problem(study, "Table 3: plans", note, |row| {
        let best = study.sample(row, Algorithm::BalnsPaper).best();
        let ours = |figure: fn(&Record) -> f64, decimals| Cell::number(best.map(figure), decimals);
        vec![
            papers(study, row, "vehicles", "vehicles", 0),
            cell("Vehicles", ours(|run| run.vehicles as f64, 0)),
            papers(study, row, "balance", "route_balance_cv", 3),
            cell("Balance", ours(|run| run.route_balance, 3)),
            papers(study, row, "load spread", "load_sd_points", 2),
            cell("Load spread", ours(|run| 100.0 * run.load_spread, 2)),
        ]
    })
}

pub fn cordeau_bests(study: &Study) -> Table {
    let note = "These are the paper's own problems. Where it is below the best known cost it has \
                probably relaxed a rule, such as the limit on vehicles or on duty time.";
    by_problem(study, "Table 4: best costs on Cordeau's problems", note, |row| {
        let columns = [
            ("B-ALNS", "balns_best"),
            ("firefly", "firefly"),
            ("ant colony", "ant_colony"),
            ("tabu", "tabu_search"),
            ("ALNS", "alns"),
        ];
        let theirs = columns.map(|(heading, column)| papers(study, row, heading, column, 2));
        let ours =
            each_of_five(study, row, |sample| Cell::number(sample.best().map(|run| run.cost), 2));
        [vec![best_known(study, row)], theirs.into(), ours].concat()
    })
}

pub fn cordeau_means(study: &Study) -> Table {
    by_problem(
        study,
        "Table 4: means and times",
        "Mean ± standard deviation, and seconds a run.",
        |row| {
            let theirs = vec![
                papers(study, row, "B-ALNS", "balns_mean", 0),
                papers(study, row, "seconds", "balns_seconds", 1),
            ];
            let seconds = Cell::number(study.sample(row, Algorithm::BalnsPaper).seconds(), 2);
            [theirs, each_of_five(study, row, mean_and_deviation), vec![cell("Seconds", seconds)]]
                .concat()
        },
    )
}

/// The tests on the paper's means, and the same on ours.
pub fn tests(set: &Set, studies: [(&str, &Study); 2]) -> Table {
    let column = |name: &str| set.paper(&format!("{name}_cost")).to_vec();
    let mut sources = vec![("The paper's Table 2", THREE.map(|(_, name)| column(name)))];
    sources.extend(studies.map(|(source, study)| {
        let mean = |row, algorithm| study.sample(row, algorithm).mean().unwrap_or(f64::INFINITY);
        (source, THREE.map(|(algorithm, _)| study.rows().map(|row| mean(row, algorithm)).collect()))
    }));
    let mut rows = Vec::new();
    for (source, means) in sources {
        let blocks = (0..means[0].len()).map(|row| means.iter().map(|all| all[row]).collect());
        let friedman = Friedman::test(&blocks.collect::<Vec<_>>()).expect("the table has rows");
        for rival in 1..THREE.len() {
            let test = SignedRank::test(means[0].iter().copied().zip(means[rival].iter().copied()));
            let interval = test.and_then(|test| test.interval);
            rows.push(vec![
                ("Means from", source.into()),
                ("Rival", short_name(THREE[rival].0).into()),
                ("Difference", Cell::number(test.map(|test| test.estimate), 2)),
                ("From", Cell::number(interval.map(|[low, _]| low), 2)),
                ("To", Cell::number(interval.map(|[_, high]| high), 2)),
                ("V", Cell::number(test.map(|test| test.statistic), 0)),
                ("p", test.map_or(Cell::Blank, |test| Cell::Chance(test.p))),
                ("Nemenyi p", Cell::Chance(friedman.nemenyi(0, rival))),
                ("Friedman", Cell::number(friedman.statistic, 1)),
                ("Friedman p", Cell::Chance(friedman.p)),
            ]);
        }
    }
    let note = "B-ALNS less its rival on the suite's mean costs, with the 95% interval and Wilcoxon's \
                V and p. Friedman's and Nemenyi's tests cover the paper's three algorithms.";
    Table::new("The tests", note, rows)
}

pub fn published_runs(runs: &[Record]) -> Table {
    let row = |run: &Record| {
        vec![
            ("Problem", run.problem.as_str().into()),
            ("Algorithm", short_name(run.contender.algorithm).into()),
            ("Iterations", Cell::number(f64::from(run.iterations), 0)),
            ("Moves", Cell::number(run.moves as f64, 0)),
            ("Cost", Cell::number(run.cost, 2)),
            ("Seconds", Cell::number(run.seconds, 2)),
        ]
    };
    let note = "One run each with the paper's populations and iterations, taken literally.";
    Table::new("The published iterations", note, runs.iter().map(row))
}
