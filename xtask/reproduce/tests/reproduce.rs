//! The whole program, on a data folder of tiny problems and invented tables.

use std::fs;
use std::process::Command;

use echoroute_formats::write_problem;
use echoroute_lab::Network;
use serde_json::{Value, json};
use tempfile::TempDir;

struct Folder(TempDir);

impl Folder {
    /// In the tables B-ALNS always saves 10% on the bat and 20% on LNS, in 4 and 10 times their time.
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        let mut suite = "instance,balns_cost,balns_sd,balns_seconds,bat_cost,bat_sd,bat_seconds,\
                         lns_cost,lns_sd,lns_seconds,vehicles,route_balance_cv,load_sd_points\n"
            .to_owned();
        for seed in 1..=6 {
            suite += &format!("s{seed},720,1,20,800,2,5,900,3,2,2,0.1,3\n");
            let problem = Network::new(5).generate(seed).unwrap();
            folder.write(&format!("pharmacy-suite/s{seed}.json"), &write_problem(&problem));
        }
        folder.write("paper/table-2-and-3.csv", &suite);
        folder.write("pharmacy-suite/best-known.csv", "s1,100\n");
        let cordeau = "instance,balns_best,balns_mean,balns_seconds,firefly,ant_colony,tabu_search,\
                       alns\nc1,20,21,5,900,901,902,40\n";
        folder.write("paper/table-4.csv", cordeau);
        let sample = include_str!("../../../crates/formats/tests/samples/cordeau.txt");
        folder.write("cordeau-mdvrptw/c1.txt", sample);
        folder.write("cordeau-mdvrptw/best-known.csv", "c1,30\n");
        folder
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The page, or the error.
    fn reproduce(&self, minutes: &str) -> Result<String, String> {
        let mut program = Command::new(env!("CARGO_BIN_EXE_reproduce"));
        program.args([".", "runs.jsonl", "page.md", "--seconds-per-stop", "0.0005"]);
        let output = program.args(["--minutes", minutes]).current_dir(&self.0).output().unwrap();
        match output.status.success() {
            true => Ok(self.read("page.md")),
            false => Err(String::from_utf8(output.stderr).unwrap()),
        }
    }

    fn change_runs(&self, change: impl Fn(Value) -> Vec<Value>) {
        let text = self.read("runs.jsonl");
        let runs = text.lines().flat_map(|line| change(serde_json::from_str(line).unwrap()));
        self.write("runs.jsonl", &runs.map(|run| run.to_string() + "\n").collect::<String>());
    }
}

/// Of the rows of the claims that start with these words.
fn verdicts<'a>(page: &'a str, claim: &str) -> Vec<&'a str> {
    let rows = page.lines().filter(|line| line.starts_with(&format!("| {claim}")));
    rows.map(|row| row.split('|').nth(3).unwrap().trim()).collect()
}

#[test]
fn more_minutes_add_rounds_to_those_already_made() {
    let folder = Folder::new();
    assert!(folder.reproduce("0").unwrap_err().contains("Give more --minutes"));
    let page = folder.reproduce("0.0017").unwrap();
    assert!(page.contains("2 runs of each of five algorithms on each of 7 problems"), "{page}");
    assert!(page.contains("94 runs in all"));
    let first = folder.read("runs.jsonl");

    // So that the count of rounds doesn't hang on this machine's speed.
    folder.change_runs(|mut run| {
        run["seconds"] = json!(1.2);
        vec![run]
    });
    let page = folder.reproduce("0.94").unwrap();
    assert!(page.contains("94 runs in all, which took 0.9 minutes"), "{page}");
    let before = folder.read("runs.jsonl");
    assert_eq!(before.lines().count(), first.lines().count());
    assert!(folder.reproduce("0.9412").unwrap().contains("3 runs of each"));
    assert!(folder.read("runs.jsonl").starts_with(&before));
}

#[test]
fn the_verdicts_follow_the_runs() {
    let folder = Folder::new();
    let page = folder.reproduce("0.0017").unwrap();
    assert_eq!(verdicts(&page, "takes about 4 times"), ["Not measured"]);
    assert_eq!(verdicts(&page, "is below firefly"), ["Holds"]);
    assert_eq!(verdicts(&page, "is below the best known"), ["Fails"]);
    let operators = page.lines().find(|line| line.contains("with worst removal")).unwrap();
    assert!(
        operators.contains("Worst ")
            && operators.contains("| Worst") == operators.contains("Holds")
    );

    folder.change_runs(|mut run| {
        let is_equal_time = run["budget"]["seconds_per_stop"] == 0.0005;
        let (cost, spread, seconds) = match (run["algorithm"].as_str().unwrap(), is_equal_time) {
            ("balns-paper", _) => (1000.0, 2.0, 12.0),
            ("bat", false) => (1200.0, 5.0, 0.0),
            ("bat", true) => (1050.0, 5.0, 3.0),
            ("lns", false) => (1000.0, 2.0, 0.0),
            _ => (900.0, 1.0, 12.0),
        };
        run["cost"] = json!(cost + spread * run["seed"].as_f64().unwrap());
        let mut published = run.clone();
        (published["budget"], published["seconds"]) = (json!("published"), json!(seconds));
        [run].into_iter().chain(is_equal_time.then_some(published)).collect()
    });
    let page = folder.reproduce("0").unwrap();
    assert_eq!(
        verdicts(&page, "costs 10.00% less than the discrete bat"),
        ["Holds", "Holds in part"]
    );
    assert_eq!(verdicts(&page, "costs 20.00% less than LNS"), ["Not shown", "Fails"]);
    assert_eq!(verdicts(&page, "beats the discrete bat on 6 of 6"), ["Holds", "Holds"]);
    assert_eq!(verdicts(&page, "beats LNS on 6 of 6"), ["Fails", "Fails"]);
    assert_eq!(verdicts(&page, "varies least"), ["Fails", "Fails"]);
    assert_eq!(verdicts(&page, "takes about 4 times"), ["Holds"]);
    assert_eq!(verdicts(&page, "takes about 10 times"), ["Fails"]);
    assert_eq!(verdicts(&page, "is below firefly"), ["Fails"]);
}
