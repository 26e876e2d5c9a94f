import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "./fixtures.js";
import { commandLine, dataFolder, independentChecker } from "./paths.js";

function run(program, args) {
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: "1" };
  const outcome = spawnSync(program, args, { encoding: "utf8", env, maxBuffer: 1 << 28 });
  if (outcome.error) throw outcome.error;
  return outcome;
}

/** Runs the command line, and returns its `status`, `stdout` and `stderr`. */
export function echoroute(...args) {
  return run(commandLine, args);
}

/** The path of a file in the data folder. Skips the test if there is no such folder. */
export function dataFile(name) {
  test.skip(!existsSync(dataFolder), "needs ECHOROUTE_DATA");
  return join(dataFolder, name);
}

/**
 * Asserts that a plan file keeps every rule of a problem file and leaves out just the stops in
 * `leftOut`, and returns the plan. The independent checker is asked too where it is there; turn
 * it off for a file format or a field that it doesn't know.
 */
export function checkPlan(problemPath, planPath, { leftOut = [], independent = true } = {}) {
  const plan = JSON.parse(readFileSync(planPath, "utf8"));
  expect(plan.unassigned.map((stop) => stop.id).sort()).toEqual([...leftOut].sort());
  const ours = echoroute("check", problemPath, planPath);
  expect(ours.status, ours.stdout + ours.stderr).toBe(leftOut.length ? 1 : 0);
  expect(plan.broken_rules ?? []).toEqual([]);
  if (independent && !leftOut.length && existsSync(independentChecker)) {
    const python = process.env.ECHOROUTE_PYTHON ?? "python3";
    const theirs = run(python, [independentChecker, problemPath, planPath]);
    expect(theirs.status, theirs.stdout + theirs.stderr).toBe(0);
  }
  return plan;
}
