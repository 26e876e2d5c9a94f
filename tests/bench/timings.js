// Measures how quickly the built page answers, and prints a table. docs/page-speed.md has the method.
import { cpus } from "node:os";
import { join } from "node:path";
import { button } from "../support/actions.js";
import { dataFolder } from "../support/paths.js";
import { map, projection, runToEnd } from "../support/planner.js";
import { withSite } from "./browser.js";
import { largeProblem, row } from "./measure.js";

const SEARCHES = 5;
const FRAMES = 100;

/** Runs in the page. */
async function timeSearch([solve, stop]) {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const timeUntil = async (control, isDone) => {
    const start = performance.now();
    control.click();
    while (!isDone()) await new Promise((done) => setTimeout(done, 2));
    await painted();
    return performance.now() - start;
  };
  const longTasks = [];
  new PerformanceObserver((list) => longTasks.push(...list.getEntries())).observe({
    type: "longtask",
  });
  const firstRoutes = await timeUntil(solve, () => document.querySelector("[data-testid=cost]"));
  await new Promise((done) => setTimeout(done, 3000));
  const stopping = await timeUntil(stop, () => stop.disabled);
  return { firstRoutes, stopping, longTasks: longTasks.map((task) => task.duration) };
}

/** Runs in the page: the main thread's time for each event and the frame that it causes. */
async function timeFrames(canvas, { from, steps }) {
  const send = (type, [clientX, clientY], more) => {
    const init = { clientX, clientY, isPrimary: true, bubbles: true, cancelable: true, ...more };
    canvas.dispatchEvent(new (type === "wheel" ? WheelEvent : PointerEvent)(type, init));
  };
  const nextTask = () =>
    new Promise((done) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => done(performance.now());
      port2.postMessage(null);
    });
  const times = [];
  if (from) send("pointerdown", from.at, from);
  for (const { type, at, ...more } of steps) {
    // Asked for before the event, so that it runs ahead of the page's own drawing.
    const frame = new Promise((done) =>
      requestAnimationFrame(async () => {
        const start = performance.now();
        const end = await nextTask();
        done({ start, end });
      }),
    );
    const sent = performance.now();
    send(type, at, more);
    const handled = await nextTask();
    const { start, end } = await frame;
    times.push(Math.min(handled, start) - sent + (end - start));
  }
  send("pointercancel", [0, 0]);
  return times;
}

async function firstScreens(open) {
  const times = [];
  for (let run = 0; run < SEARCHES; run++) {
    const page = await open();
    const shown = await page.waitForFunction(
      () => !document.getElementById("loading") && performance.now(),
    );
    times.push(await shown.jsonValue());
    await page.close();
  }
  row("The first screen, with an empty cache", times, 1000);
}

async function searches(open) {
  const runs = [];
  for (let run = 0; run < SEARCHES; run++) {
    const page = await open(join(dataFolder, "pharmacy-suite/VRP06-n288.json"));
    // As long as a quick user takes to reach the button.
    await page.waitForTimeout(1000);
    const controls = await Promise.all(
      ["Solve", "Stop"].map((name) => button(page, name).elementHandle()),
    );
    runs.push(await page.evaluate(timeSearch, controls));
    await page.close();
  }
  row(
    "288 stops: Solve to first routes on screen",
    runs.map((run) => run.firstRoutes),
    500,
  );
  row(
    "288 stops: Stop to a stopped page",
    runs.map((run) => run.stopping),
    200,
  );
  return runs.flatMap((run) => run.longTasks);
}

async function frames(open, deviceScaleFactor) {
  const problem = largeProblem(3000);
  const file = {
    name: "large.json",
    mimeType: "application/json",
    buffer: Buffer.from(JSON.stringify(problem)),
  };
  const page = await open(file, { deviceScaleFactor });
  await page.getByLabel("Time limit (seconds)").fill("3");
  await runToEnd(page);
  await page.waitForTimeout(1500);
  const at = await projection(page, problem);
  const circle = (radius) =>
    Array.from({ length: FRAMES }, (_, n) => ({
      type: "pointermove",
      at: at({ x: 50 + radius * Math.cos(n / 8), y: 50 + radius * Math.sin(n / 8) }),
    }));
  const zoom = circle(0).map((step, n) => ({
    ...step,
    type: "wheel",
    deltaY: n < FRAMES / 2 ? -25 : 25,
  }));
  for (const [name, gesture] of [
    ["a frame of panning", { from: { at: at({ x: 50, y: 50 }), button: 1 }, steps: circle(8) }],
    ["a frame of zooming", { steps: zoom }],
    ["a drag preview and its frame", { from: { at: at(problem.stops[7]) }, steps: circle(35) }],
  ]) {
    await button(page, "Fit everything").click();
    await button(page, "Reroute by dragging").click();
    row(
      `3,000 stops at ${deviceScaleFactor}×: ${name}`,
      await map(page).evaluate(timeFrames, gesture),
      16,
    );
  }
  await page.close();
}

await withSite(async (open, browser) => {
  console.log(`Chromium ${browser.version()}, ${cpus().length} cores of ${cpus()[0].model}\n`);
  console.log("| | Median | 95th percentile | Worst | Target |\n|---|---|---|---|---|");
  await firstScreens(open);
  const longTasks = await searches(open);
  for (const density of [1, 2]) await frames(open, density);
  console.log(`\nMain-thread tasks over 50 ms while solving: ${longTasks.join(", ") || "none"}`);
});
