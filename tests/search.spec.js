import { readFileSync } from "node:fs";
import {
  button,
  checkPlan,
  dataFile,
  downloadPlan,
  echoroute,
  expect,
  openFile,
  openPage,
  test,
  writeFile,
} from "./support/index.js";
import { lanes, scatteredProblem } from "./support/lanes.js";
import {
  cost,
  decisions,
  map,
  openExample,
  openProblem,
  planPanel,
  runToEnd,
  setSearch,
} from "./support/planner.js";

const chart = (page) => page.getByRole("img", { name: /^Convergence chart/ });
const runLine = (page) => page.getByTestId("run");
const timeLimit = (page) => page.getByLabel("Time limit (seconds)");

/** Enough stops that no two runs need agree by luck. */
const scattered = scatteredProblem("Scattered", 60, (n) => ({ pickup: [n % 4], service: 3 }));

async function startLongSearch(page) {
  await timeLimit(page).fill("600");
  await button(page, "Solve").click();
  await expect(runLine(page)).toContainText(/iteration [1-9]/);
}

for (const [file, stops] of [
  ["cordeau-mdvrptw/pr01.txt", 48],
  ["pharmacy-suite/VRP06-n288.json", 288],
]) {
  test(`${file} is loaded, solved and downloaded`, async ({ page }) => {
    const problem = dataFile(file);
    await openPage(page);
    await openFile(page, problem);
    await expect(map(page)).toHaveAccessibleName(new RegExp(`${stops} stops, 0 routes`));
    await timeLimit(page).fill("2");
    await runToEnd(page);

    const plan = checkPlan(problem, await downloadPlan(page));
    await expect(cost(page)).toHaveText(
      plan.cost.toLocaleString("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 }),
    );
    await expect(map(page)).toHaveAccessibleName(new RegExp(`${plan.routes.length} routes`));
    await expect(chart(page)).toHaveAccessibleName(/best [\d,.]+, average [\d,.]+, worst [\d,.]+/);
  });
}

test("the first visit is one click from a moving search, and every example can be served", async ({
  page,
}) => {
  await openPage(page);
  await expect(button(page, "Stop")).toBeDisabled();
  await button(page, "Solve").click();
  await expect(cost(page)).toBeVisible();
  await timeLimit(page).fill("1");
  for (const [name, stops] of [
    ["Teaching case", 8],
    ["Region", 300],
    ["Market town", 52],
  ]) {
    await openExample(page, name);
    await expect(map(page)).toHaveAccessibleName(new RegExp(`${stops} stops, 0 routes`));
    await runToEnd(page);
    await expect(planPanel(page).getByText("0 left out", { exact: true })).toBeVisible();
    await expect(planPanel(page)).not.toContainText("broken rule");
  }
});

test("a search pauses, resumes, and stops with a valid plan that is one step of undo", async ({
  page,
}) => {
  const problem = await openProblem(page, scattered);
  await startLongSearch(page);
  await expect(button(page, "Solve")).toBeDisabled();

  await button(page, "Pause").click();
  await expect(runLine(page)).toContainText("Paused");
  const isStill = async () => {
    const before = await runLine(page).textContent();
    await page.waitForTimeout(600);
    return before === (await runLine(page).textContent());
  };
  await expect.poll(isStill).toBe(true);
  await button(page, "Resume").click();
  await expect.poll(isStill).toBe(false);

  await button(page, "Stop").click();
  await expect(button(page, "Stop")).toBeDisabled();
  checkPlan(problem, await downloadPlan(page));
  await button(page, "Undo").click();
  await expect(planPanel(page)).toContainText("No plan yet");
});

test("an edit during a search ends it and keeps its plan", async ({ page }) => {
  await openProblem(page, scattered);
  await startLongSearch(page);
  await planPanel(page).getByLabel("Rounding").selectOption("nearest whole number");
  await expect(button(page, "Stop")).toBeDisabled();
  await expect(planPanel(page)).toContainText("Out of date");
  await expect(cost(page)).toHaveText(/\.00$/);
});

test("a crashed worker is reported, and the best plan is kept", async ({ page }) => {
  const problem = await openProblem(page, scattered);
  await setSearch(page, { Workers: 1 });
  await startLongSearch(page);
  const worker = page.workers().find((worker) => worker.url().includes("search_worker"));
  // The search's next look at the clock throws from inside its own call stack.
  await worker.evaluate(() => {
    performance.now = () => {
      throw new Error("out of memory");
    };
  });
  await expect(page.getByRole("alert")).toContainText(
    /The best plan so far is kept.*out of memory/s,
  );
  await expect(button(page, "Stop")).toBeDisabled();
  checkPlan(problem, await downloadPlan(page));

  await timeLimit(page).fill("0.3");
  await runToEnd(page, "Re-plan");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a worker that can't be fetched is reported, and the next Solve tries again", async ({
  page,
  context,
  expectedErrors,
}) => {
  expectedErrors.push(/Failed to (load|fetch)/);
  await context.route("**/search_worker_bg.wasm*", (route) => route.abort());
  await openPage(page);
  await button(page, "Solve").click();
  await expect(page.getByRole("alert")).toContainText("before the first plan");
  await context.unrouteAll();
  await expect(async () => {
    await button(page, "Solve").click({ timeout: 1000 });
    await expect(cost(page)).toBeVisible({ timeout: 10_000 });
  }).toPass();
});

test("a worker of another build refuses to run", async ({ page }) => {
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(url) {
        super(url.replace(/build=\w+/, "build=newer"));
      }
    };
  });
  await openPage(page);
  await button(page, "Solve").click();
  await expect(page.getByRole("alert")).toContainText("different versions. Reload the page");
  await expect(planPanel(page)).toContainText("No plan yet");
});

for (const [algorithm, workers, iterations] of [
  ["balns", 1, 30],
  ["balns", 2, 30],
  ["balns-paper", 1, 1],
]) {
  test(`${algorithm} on ${workers} worker(s) gives the command line's plan from one seed`, async ({
    page,
  }) => {
    const problem = await openProblem(page, scattered);
    await setSearch(page, { Workers: workers });
    await setSearch(page, { Algorithm: algorithm, Seed: 7, Iterations: iterations });
    await runToEnd(page);
    const inBrowser = checkPlan(problem, await downloadPlan(page));
    expect(inBrowser.run).toMatchObject({ algorithm, iterations, threads: workers });

    const options = { algorithm, seed: 7, iterations, threads: workers };
    const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
    const native = checkPlan(
      problem,
      writeFile("native.json", echoroute("solve", problem, ...flags).stdout),
    );
    expect(decisions(inBrowser)).toEqual(decisions(native));
    expect(inBrowser.cost).toBe(native.cost);
  });
}

for (const [algorithm, workers] of [
  ["balns", 1],
  ["balns", 2],
  ["balns-paper", 1],
]) {
  test(`a stopped run of ${algorithm} on ${workers} worker(s) repeats exactly`, async ({
    page,
  }) => {
    const problem = await openProblem(page, scattered);
    await setSearch(page, { Workers: workers });
    await setSearch(page, { Algorithm: algorithm });
    await timeLimit(page).fill("20");
    await button(page, "Solve").click();
    await expect(runLine(page)).toContainText(/iteration [1-9]/);
    await button(page, "Stop").click();
    const first = checkPlan(problem, await downloadPlan(page));
    await expect(runLine(page)).toContainText(`Seed ${first.run.seed}`);

    await runToEnd(page, "Repeat");
    const second = JSON.parse(readFileSync(await downloadPlan(page), "utf8"));
    expect(decisions(second)).toEqual(decisions(first));
    expect(second.run.iterations).toBe(first.run.iterations);
  });
}

test("a parameter is checked as it is typed, and reaches the search", async ({ page }) => {
  const problem = await openProblem(page, lanes);
  await button(page, "Search settings").click();
  await page.getByText("Parameters of the algorithm").click();
  const population = page.getByRole("dialog").getByLabel("Bats");
  await population.fill("-3");
  await population.press("Enter");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("Type a whole number");
  await population.fill("5");
  await button(page, "Done").click();
  await timeLimit(page).fill("0.2");
  await runToEnd(page);
  expect(checkPlan(problem, await downloadPlan(page)).run.parameters.bats).toBe(5);
});

test("Solve says what is missing", async ({ page }) => {
  await openPage(page);
  await timeLimit(page).fill("");
  await button(page, "Solve").click();
  await expect(page.getByRole("alert")).toContainText("Set the time limit");
  await openExample(page, "Blank canvas");
  await button(page, "Solve").click();
  await expect(page.getByRole("alert")).toContainText("There is no depot");
  await expect(button(page, "Stop")).toBeDisabled();
});
