//! `generate` and `compare`.

use serde_json::Value;

use crate::Folder;

const COMPARE: &str = "compare p.json q.json --algorithm lns,alns --iterations 10";

fn with_problems() -> Folder {
    let folder = Folder::new();
    folder.run("generate --stops 12 --output p.json", 0);
    folder.run("generate --stops 20 --depots 3 --layout clustered --windows wide -o q.json", 0);
    folder
}

/// Without the times, which differ from run to run.
fn costs(csv: &str) -> Vec<&str> {
    csv.lines().map(|row| row.rsplitn(3, ',').last().unwrap()).collect()
}

#[test]
fn generated_problems_can_be_solved() {
    let folder = with_problems();
    folder.write("c.txt", include_str!("../../../formats/tests/samples/cordeau.txt"));
    let (json, _) = folder.run("generate c.txt --seed 4", 0);
    assert_eq!(json, folder.run("generate c.txt --seed 4", 0).0);
    let problem: Value = serde_json::from_str(&json).unwrap();
    assert_eq!(problem["name"], "c with returns, seed 4");
    assert_eq!(problem["vehicle_types"][3]["capacity"][0], 48.0);
    folder.write("c.json", json);
    for file in ["c.json", "q.json"] {
        folder.solve(file, "--iterations 2", 0);
    }
    folder.refuses("generate", "--stops");
    folder.refuses("generate c.txt --depots 3", "cannot be used with");
    folder.refuses("generate p.json", "p.json: The recipe can't");
    folder.refuses("generate --stops 0", "Give 1 to");
}

#[test]
fn compare_resumes_after_a_crash_and_makes_only_the_missing_runs() {
    let folder = with_problems();
    folder.run(&format!("{COMPARE} --runs 2"), 0);
    let log = folder.read("runs.jsonl");
    let torn = &log[..log.len() - 30];
    folder.write("runs.jsonl", torn);

    let (report, notes) = folder.run(&format!("{COMPARE} --runs 3 --threads 2"), 0);
    assert!(notes.contains("Line 8 breaks off") && notes.contains("7 of the 12 runs"), "{notes}");
    assert!(report.starts_with("# Comparison\n\nOver 6 runs each"), "{report}");
    let log = folder.read("runs.jsonl");
    assert!(log.starts_with(torn));
    assert_eq!(log.iter().filter(|&&byte| byte == b'\n').count(), 13);

    assert_eq!(folder.run(&format!("{COMPARE} --runs 3"), 0).0, report);
    assert_eq!(folder.read("runs.jsonl"), log);
}

#[test]
fn merged_shards_give_what_one_process_does() {
    let folder = with_problems();
    let grid = format!("{COMPARE} --runs 2 --set lns:cooling=10,100");
    for shard in 1..=3 {
        let (printed, _) = folder.run(&format!("{grid} --shard {shard}/3 --log {shard}.jsonl"), 0);
        assert_eq!(printed, "");
    }
    let (merged, _) = folder.run("compare --summarise 3.jsonl 1.jsonl 2.jsonl --format csv", 0);
    let (whole, notes) = folder.run(&format!("{grid} --format csv"), 0);
    assert!(notes.contains("too few to rule out chance"), "{notes}");
    assert_eq!(costs(&merged), costs(&whole));
    assert!(whole.lines().count() == 7 && whole.contains("LNS (cooling 100),2,"), "{whole}");
}

#[test]
fn a_logged_cost_is_that_of_solve_with_the_same_seed() {
    let folder = with_problems();
    folder.run("compare q.json --algorithm bat --set bats=3 --iterations 4 --runs 1 --seed 9", 0);
    let run: Value = serde_json::from_slice(&folder.read("runs.jsonl")).unwrap();
    let plan = folder.solve("q.json", "--algorithm bat --set bats=3 --iterations 4 --seed 9", 0);
    assert_eq!(run["cost"], plan["cost"]);
}

#[test]
fn compare_exports_every_format() {
    let folder = with_problems();
    folder.write("best.csv", "name;cost\n\"Random 12, seed 1\";100,5\n");
    let flags = "--runs 2 --best-known best.csv --format latex --export out/new";
    let (latex, _) = folder.run(&format!("{COMPARE} {flags}"), 0);
    assert!(
        latex.contains("$100.50$") && latex.as_bytes() == folder.read("out/new/comparison.tex")
    );
    for name in ["comparison.md", "ranking.csv", "pairs.csv", "by-problem.csv", "runs.csv"] {
        assert!(folder.text(&format!("out/new/{name}")).contains("ALNS"));
    }
    for name in ["convergence-all.svg", "boxes-2-random-12-seed-1.svg"] {
        assert!(folder.read(&format!("out/new/{name}")).starts_with(b"<svg "));
    }
}

#[test]
fn compare_refuses_before_it_runs_or_writes() {
    let folder = with_problems();
    let problem = folder.read("p.json");
    folder.refuses("compare p.json --log p.json", "is not a run");
    assert_eq!(folder.read("p.json"), problem);
    folder.refuses("compare p.json --set bots=3", "no parameter \"bots\"");
    folder.refuses("compare p.json --seconds 1 --published", "cannot be used with");
    folder.refuses("compare p.json --shard 0/4", "from 1 to n");
    folder.refuses("compare p.json --shard 1/4 --export out", "cannot be used with");
    folder.refuses("compare p.json --algorithm exact", "limit is 10");
    folder.refuses("compare p.json --best-known absent.csv", "absent.csv can't be read");
    folder.refuses("compare p.json --export q.json", "can't be made a folder");
    folder.refuses("compare p.json --summarise a.jsonl", "cannot be used with");
    assert!(!folder.0.path().join("runs.jsonl").exists());
}
