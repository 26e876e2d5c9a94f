//! The paper's claims, each worked out from its own tables and from the runs by the same rule.

use echoroute_lab::statistics::{LEVEL, mean};
use echoroute_lab::{Cell, Record, Table};
use echoroute_solver::Algorithm::{self, BalnsPaper};

use crate::data::{RIVALS, Set};
use crate::operators::Usage;
use crate::runs::MINUTES_FOR_PUBLISHED_RUNS;
use crate::study::Study;

/// Published costs are rounded to hundredths.
const ROUNDING: f64 = 0.01;
const NOTE: &str = "\
The paper's figures are worked out from its tables, in the same way as ours. \
A claim on cost holds if Wilcoxon's test on the mean costs shows a saving at the 5% level and the \
saving is at least the paper's. It holds in part if the saving is shown but smaller, and fails if \
the rival is shown to be cheaper. A count holds if it reaches the paper's, and in part if it is \
over half of that. A time holds if its ratio is within a factor of two of the paper's.";

#[derive(Clone, Copy)]
enum Verdict {
    Holds,
    InPart,
    NotShown,
    Fails,
    NotMeasured,
}

impl Verdict {
    fn of_count(ours: usize, papers: usize) -> Self {
        match ours {
            _ if ours >= papers => Self::Holds,
            _ if 2 * ours > papers => Self::InPart,
            _ => Self::Fails,
        }
    }

    fn of(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }

    fn text(self) -> &'static str {
        match self {
            Self::Holds => "Holds",
            Self::InPart => "Holds in part",
            Self::NotShown => "Not shown",
            Self::Fails => "Fails",
            Self::NotMeasured => "Not measured",
        }
    }
}

/// What the paper claims, the verdict, and what was measured.
type Claim = (String, Verdict, String);

pub struct Evidence<'a> {
    pub as_in_paper: &'a Study<'a>,
    pub equal_time: &'a Study<'a>,
    pub cordeau: &'a Study<'a>,
    pub published: &'a [Record],
    pub operators: &'a [Usage],
}

pub fn table(evidence: &Evidence) -> Table {
    let terms =
        [("the paper's shares of time", evidence.as_in_paper), ("equal time", evidence.equal_time)];
    let mut claims = Vec::new();
    for rival in RIVALS {
        claims.extend(terms.map(|(terms, study)| (terms, saving(study, rival))));
    }
    for rival in RIVALS {
        claims.extend(terms.map(|(terms, study)| (terms, victories(study, rival))));
    }
    claims.extend(terms.map(|(terms, study)| (terms, steadiness(study))));
    let timed = |rival| slowness(evidence.equal_time.set, evidence.published, rival);
    claims.extend(RIVALS.map(|rival| ("published iterations", timed(rival))));
    claims.push(("traced runs", best_operator(evidence.operators)));
    claims.extend(on_cordeau(evidence.cordeau).map(|claim| ("Cordeau's problems", claim)));
    let row = |(terms, (claim, verdict, measured)): (&str, Claim)| {
        vec![
            ("The paper says that B-ALNS", Cell::Text(claim)),
            ("Tried with", terms.into()),
            ("Verdict", verdict.text().into()),
            ("Measured", Cell::Text(measured)),
        ]
    };
    Table::new("The claims", NOTE, claims.into_iter().map(row))
}

fn named(rival: Algorithm) -> &'static str {
    if rival == Algorithm::Bat { "the discrete bat" } else { rival.title() }
}

/// The mean costs of B-ALNS and the rival on each problem. One with no complete run is infinite.
fn means(study: &Study, rival: Algorithm) -> Vec<[f64; 2]> {
    let mean = |row, algorithm| study.sample(row, algorithm).mean().unwrap_or(f64::INFINITY);
    study.rows().map(|row| [mean(row, BalnsPaper), mean(row, rival)]).collect()
}

fn papers_means(set: &Set, rival: &str) -> Vec<[f64; 2]> {
    let rivals = set.paper(&format!("{rival}_cost"));
    set.paper("balns_cost").iter().zip(rivals).map(|(&own, &rival)| [own, rival]).collect()
}

fn saving(study: &Study, (rival, column): (Algorithm, &str)) -> Claim {
    let percent = |means: Vec<[f64; 2]>| {
        let both = means.iter().filter(|pair| pair.iter().all(|cost| cost.is_finite()));
        let [own, rival] = both.fold([0.0; 2], |sum, pair| [sum[0] + pair[0], sum[1] + pair[1]]);
        100.0 * (1.0 - own / rival)
    };
    let (papers, ours) = (percent(papers_means(study.set, column)), percent(means(study, rival)));
    let claim = format!("costs {papers:.2}% less than {}", named(rival));
    let Some(test) = study.against(rival).signed_rank else {
        return (claim, Verdict::NotMeasured, "they never both served every stop".to_owned());
    };
    let verdict = match (test.p <= LEVEL, test.is_first_lower()) {
        (false, _) => Verdict::NotShown,
        (true, false) => Verdict::Fails,
        (true, true) if ours >= papers => Verdict::Holds,
        (true, true) => Verdict::InPart,
    };
    let way = if ours >= 0.0 { "less" } else { "more" };
    (claim, verdict, format!("{:.2}% {way}, p = {}", ours.abs(), Cell::Chance(test.p)))
}

fn victories(study: &Study, (rival, column): (Algorithm, &str)) -> Claim {
    let lower =
        |means: Vec<[f64; 2]>| means.iter().filter(|[own, rival]| own + 1e-6 < *rival).count();
    let (papers, ours) = (lower(papers_means(study.set, column)), lower(means(study, rival)));
    let tally = study.against(rival).tally;
    (
        format!("beats {} on {papers} of {} problems", named(rival), study.rows().len()),
        Verdict::of_count(ours, papers),
        format!(
            "a lower mean on {ours}; at the 5% level {} won, {} tied, {} lost",
            tally.wins, tally.ties, tally.losses
        ),
    )
}

fn steadiness(study: &Study) -> Claim {
    let variation = |algorithm| {
        mean(study.rows().filter_map(|row| study.sample(row, algorithm).variation()))
            .unwrap_or(f64::INFINITY)
    };
    let [own, bat, lns] = [BalnsPaper, Algorithm::Bat, Algorithm::Lns].map(variation);
    (
        "varies least between runs".to_owned(),
        Verdict::of(own < bat.min(lns)),
        format!("{own:.2}% of its mean; the discrete bat {bat:.2}%, LNS {lns:.2}%"),
    )
}

fn slowness(set: &Set, published: &[Record], (rival, column): (Algorithm, &str)) -> Claim {
    let rivals = format!("{column}_seconds");
    let overall = set.paper_total("balns_seconds") / set.paper_total(&rivals);
    let claim = format!("takes about {overall:.0} times as long as {}", named(rival));
    let Some(first) = published.first() else {
        let need = format!("needs --minutes {MINUTES_FOR_PUBLISHED_RUNS} or more");
        return (claim, Verdict::NotMeasured, need);
    };
    let our_time = |algorithm| {
        let runs = published.iter().filter(|run| run.contender.algorithm == algorithm);
        runs.map(|run| run.seconds).sum::<f64>()
    };
    let papers_time = |heading: &str| {
        let rows = set.problems.iter().zip(set.paper(heading));
        let rows = rows.filter(|(problem, _)| problem.stops.len() == first.stops);
        rows.map(|(_, seconds)| seconds).sum::<f64>()
    };
    let ours = our_time(BalnsPaper) / our_time(rival);
    let papers = papers_time("balns_seconds") / papers_time(&rivals);
    let measured =
        format!("{ours:.1} times on {} stops, where the paper has {papers:.1}", first.stops);
    (claim, Verdict::of((0.5..=2.0).contains(&(ours / papers))), measured)
}

fn best_operator(operators: &[Usage]) -> Claim {
    let rate = |usage: &Usage| format!("{} {:.1}%", usage.operator.name, usage.success_rate());
    (
        "succeeds most often with worst removal".to_owned(),
        Verdict::of(operators.first().is_some_and(|best| best.operator.name == "Worst")),
        operators.iter().map(rate).collect::<Vec<_>>().join(", "),
    )
}

fn on_cordeau(study: &Study) -> [Claim; 2] {
    let (set, all) = (study.set, study.rows().len());
    let ours = |row| study.sample(row, BalnsPaper).best().map_or(f64::INFINITY, |run| run.cost);
    let seconds = study.rows().filter_map(|row| study.sample(row, BalnsPaper).seconds());
    let time = 100.0 * seconds.sum::<f64>() / set.paper_total("balns_seconds");
    let claim = |what: &str, bar: &dyn Fn(usize) -> f64| {
        let below = |cost: &dyn Fn(usize) -> f64| {
            study.rows().filter(|&row| cost(row) < bar(row) - ROUNDING).count()
        };
        let (papers, ours) = (below(&|row| set.paper("balns_best")[row]), below(&ours));
        let claim = format!("is below {what} on {papers} of {all} problems");
        (
            claim,
            Verdict::of_count(ours, papers),
            format!("on {ours}, in {time:.1}% of the paper's time a run"),
        )
    };
    let others = |row: usize| {
        let costs = ["firefly", "ant_colony", "tabu_search"].map(|other| set.paper(other)[row]);
        costs.into_iter().fold(f64::INFINITY, f64::min)
    };
    [
        claim("firefly, ant colony and tabu search", &others),
        claim("the best known cost", &|row| set.best_known.get(study.name(row)).unwrap_or(0.0)),
    ]
}
