// The planner's own views: the canvas, the plan's panel and the search settings.
import { expect } from "@playwright/test";
import { button, openFile, openPage, writeFile } from "./actions.js";

export const map = (page) => page.getByRole("application", { name: /^Map of/ });
export const planPanel = (page) => page.getByRole("region", { name: "Plan", exact: true });
export const inspector = (page) => page.getByRole("region", { name: "Selection" });
export const tooltip = (page) => page.getByRole("tooltip");
export const cost = (page) => page.getByTestId("cost");
export const routeButton = (page, number) =>
  page
    .getByRole("region", { name: "Routes" })
    .getByRole("button", { name: `Route ${number} ` })
    .first();
export const visits = (page, number) =>
  page.getByRole("list", { name: `Visits of route ${number}` }).getByRole("button");

export async function openExample(page, name) {
  await button(page, "Examples").click();
  await page.getByRole("menuitem", { name }).click();
}

/** Opens the page and a problem in it, and returns the problem's path. */
export async function openProblem(page, problem) {
  const path = writeFile("problem.json", problem);
  await openPage(page);
  await openFile(page, path);
  await expect(page).toHaveTitle(`${problem.name} · Echoroute`);
  return path;
}

/** Fills fields of the search settings, by label. */
export async function setSearch(page, { Algorithm, ...fields }) {
  await button(page, "Search settings").click();
  const dialog = page.getByRole("dialog", { name: "Search settings" });
  if (Algorithm) await dialog.getByLabel("Algorithm").selectOption(Algorithm);
  for (const [label, value] of Object.entries(fields)) {
    await dialog.getByLabel(label, { exact: true }).fill(String(value));
  }
  await button(dialog, "Done").click();
}

/** How many workers a search takes, and so how many are kept ready for the next. */
export const usualWorkers = (page) =>
  page.evaluate(() => Math.max(1, navigator.hardwareConcurrency - 1));

export { runToEnd } from "./actions.js";

/** Gives where in the window a point of a planar problem is, while the view fits the problem. */
export async function projection(page, problem) {
  const box = await map(page).boundingBox();
  const extent = (axis) => {
    const values = [...problem.depots, ...problem.stops].map((place) => place[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: (low + high) / 2, span: high - low };
  };
  const [across, up] = [extent("x"), extent("y")];
  // The margins of src/drawing/canvas/camera.rs.
  const scale = Math.min((box.width - 88) / across.span, (box.height - 148) / up.span);
  return ({ x, y }) => [
    box.x + box.width / 2 + (x - across.middle) * scale,
    box.y + box.height / 2 - (y - up.middle) * scale,
  ];
}

export async function middleOf(locator, down = 0.5) {
  const box = await locator.boundingBox();
  return [box.x + box.width / 2, box.y + box.height * down];
}

/** Presses at one point of the window and moves to another, without letting go. */
export async function pull(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
}

export async function drag(page, from, to) {
  await pull(page, from, to);
  await page.mouse.up();
}

/** What a plan decides, as `depot vehicle: stop stop`, in a fixed order. */
export const decisions = (plan) =>
  plan.routes
    .map(
      (route) =>
        `${route.depot} ${route.vehicle_type}: ${route.stops.map(({ id }) => id).join(" ")}`,
    )
    .sort();
