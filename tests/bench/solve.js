// Solves a file on the built page, and prints the plan with `moves` and `seconds` added to its run.
import { text } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { button } from "../support/actions.js";
import { runToEnd, setSearch } from "../support/planner.js";
import { withSite } from "./browser.js";

const usual = { seconds: "10", seed: "1", threads: "1", algorithm: "balns" };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(
    Object.entries(usual).map(([name, value]) => [name, { type: "string", default: value }]),
  ),
});
if (positionals.length !== 1) {
  console.error(
    "Usage: node tests/bench/solve.js FILE [--seconds S] [--seed N] [--threads N] [--algorithm NAME]",
  );
  process.exit(2);
}

await withSite(async (open) => {
  // With no animation, the page takes as little as it can of the cores being measured.
  const page = await open(positionals[0], { reducedMotion: "reduce" });
  await setSearch(page, { Seed: values.seed, Workers: values.threads });
  await setSearch(page, { Algorithm: values.algorithm });
  await page.getByLabel("Time limit (seconds)").fill(values.seconds);
  await runToEnd(page, "Solve", values.seconds * 1000 + 60_000);
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download plan").click(),
  ]);
  const plan = JSON.parse(await text(await file.createReadStream()));
  const { moves, seconds } = await page.getByTestId("run").evaluate((run) => ({ ...run.dataset }));
  Object.assign(plan.run, { moves: Number(moves), seconds: Number(seconds) });
  console.log(JSON.stringify(plan));
});
