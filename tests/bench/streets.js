// Times the way from a dropped extract to a matrix. docs/streets.md has the method.
// Give the path of a generated city of 500,000 junctions, or it is made.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dataFolder } from "../support/paths.js";
import { withSite } from "./browser.js";
import { largeProblem } from "./measure.js";

const RUNS = Number(process.env.RUNS ?? 3);
const folder = mkdtempSync(join(tmpdir(), "echoroute-"));

function write(name, problem) {
  writeFileSync(join(folder, name), JSON.stringify(problem));
  return join(folder, name);
}

function inventCity() {
  const path = join(folder, "city.osm.pbf");
  const example = ["run", "--release", "-p", "echoroute-roads", "--example", "invent"];
  execFileSync("cargo", [...example, "--", "500000", path], { stdio: "inherit" });
  return path;
}

/** 300 places over the whole of that city. */
function cityProblem() {
  const problem = largeProblem(300);
  const inCity = ({ x, y, ...place }) => ({ ...place, lon: 2 + x * 0.0105, lat: 48 + y * 0.007 });
  const [depots, stops] = [problem.depots, problem.stops.slice(4)].map((all) => all.map(inCity));
  return { ...problem, coordinates: "geographic", depots, stops };
}

/** Runs in the page: the time from the choice of a file until the panel says that streets are in use. */
function startClock() {
  window.measured = new Promise((done) => {
    const watch = ({ timeStamp }) => {
      const check = () => {
        const travel = document.querySelector("[data-testid=travel]").textContent;
        if (/^Streets of [^;]*$/.test(travel)) done(performance.now() - timeStamp);
      };
      const changes = { subtree: true, childList: true, characterData: true };
      new MutationObserver(check).observe(document.body, changes);
    };
    addEventListener("change", watch, { capture: true, once: true });
  });
}

/** The largest peak resident size among the tabs' processes, in bytes. */
async function peakMemory(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const peak = ({ id }) => readFileSync(`/proc/${id}/status`, "utf8").match(/VmHWM:\s*(\d+)/)[1];
  return 1024 * Math.max(...processInfo.filter(({ type }) => type === "renderer").map(peak));
}

async function measure(open, browser, name, problem, extract) {
  const [times, peaks] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    const page = await open(write("problem.json", problem));
    // The page's own start is no part of it.
    await page.waitForTimeout(1500);
    await page.evaluate(startClock);
    await page.getByLabel("Open file").setInputFiles(extract);
    await page
      .getByTestId("travel")
      .getByText(/^Streets of/)
      .waitFor({ timeout: 300_000 });
    times.push(await page.evaluate(() => window.measured));
    peaks.push(await peakMemory(browser));
    await page.close();
  }
  const seconds = times.toSorted((a, b) => a - b).map((time) => (time / 1000).toFixed(2));
  const [median, memory] = [seconds[(RUNS - 1) >> 1], Math.round(Math.max(...peaks) / 1e6)];
  console.log(`${name}: ${median} s (${seconds.join(", ")}), peak memory ${memory} MB`);
}

try {
  const city = process.argv[2] ?? inventCity();
  const roads = (name) => join(dataFolder, "roads", name);
  const { matrix, ...monaco } = JSON.parse(readFileSync(roads("monaco-pharmacies-osrm.json")));
  await withSite(async (open, browser) => {
    await measure(open, browser, "Monaco, 23 places", monaco, roads("monaco.osm.pbf"));
    await measure(open, browser, "500,000 junctions, 300 places", cityProblem(), city);
  });
} finally {
  rmSync(folder, { recursive: true });
}
