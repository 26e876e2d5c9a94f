import {
  button,
  checkPlan,
  download,
  downloadPlan,
  expect,
  openPage,
  solve,
  test,
} from "./support/index.js";
import { lanes, length, openLanes } from "./support/lanes.js";
import {
  cost,
  drag,
  inspector,
  map,
  middleOf,
  openExample,
  openProblem,
  planPanel,
  projection,
  pull,
  routeButton,
  tooltip,
} from "./support/planner.js";

const picture = (page) => map(page).evaluate((canvas) => canvas.toDataURL());
const selectedName = (page) => inspector(page).getByRole("heading");

async function expectUnderPointer(page, point, text) {
  await page.mouse.move(point[0] + 1, point[1]);
  await page.mouse.move(...point);
  await expect(tooltip(page)).toContainText(text);
}

test("a few clicks on a blank canvas and Solve give a valid plan", async ({ page }) => {
  await openPage(page);
  await openExample(page, "Blank canvas");
  for (const [x, y] of [
    [350, 300],
    [150, 150],
    [550, 180],
    [500, 450],
    [180, 420],
  ]) {
    await map(page).click({ position: { x, y } });
  }
  await expect(map(page)).toHaveAccessibleName("Map of 1 depot, 4 stops, 0 routes");
  await inspector(page).getByLabel("Delivery").fill("7");
  await solve(page, 0.3);

  await button(page, "More downloads").click();
  const problem = await download(page, page.getByRole("menuitem", { name: /^Problem.*JSON/ }));
  const plan = checkPlan(problem, await downloadPlan(page));
  expect(plan.routes.flatMap((route) => route.stops)).toHaveLength(4);
});

test("a stop is dragged, edited and deleted, and each is undone by key", async ({ page }) => {
  const { at } = await openLanes(page);
  await drag(page, at("e1"), at({ x: 10, y: 10 }));
  const number = async (label) =>
    Number(await inspector(page).getByLabel(label, { exact: true }).inputValue());
  await expect.poll(() => number("x")).toBeCloseTo(10, 0);
  await expect.poll(() => number("y")).toBeCloseTo(10, 0);
  await expect(planPanel(page)).toContainText("Out of date");

  const delivery = inspector(page).getByLabel("Delivery");
  await delivery.fill("-1");
  await delivery.press("Enter");
  await expect(delivery).toHaveAttribute("aria-invalid", "true");
  await delivery.fill("35");
  // Clicking away commits the field to the stop that it belonged to.
  await page.mouse.click(...at("w1"));
  await expect(planPanel(page)).toContainText("1 broken rule");
  await expect(delivery).toHaveValue("10");

  await page.keyboard.press("Delete");
  await expect(map(page)).toHaveAccessibleName(/5 stops/);
  for (let step = 0; step < 3; step++) await page.keyboard.press("Control+z");
  await expect(map(page)).toHaveAccessibleName(/6 stops/);
  await expect(planPanel(page)).not.toContainText("Out of date");
  await page.keyboard.press("Control+Shift+z");
  await expect(planPanel(page)).toContainText("Out of date");
});

test("the wheel zooms at the pointer, a drag pans, and F fits", async ({ page }) => {
  const { at } = await openLanes(page);
  const [x, y] = at("e1").map(Math.round);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -250);
  await page.mouse.move(...at("w1"));
  await expect(tooltip(page)).toBeHidden();
  await expectUnderPointer(page, [x, y], "e1");

  await drag(page, [x, y + 60], [x - 100, y + 100]);
  await expectUnderPointer(page, [x - 100, y + 40], "e1");
  await page.keyboard.press("f");
  await expectUnderPointer(page, at("w1"), "w1");
});

test("two fingers pinch", async ({ page, context }) => {
  const { at } = await openLanes(page);
  const touch = await context.newCDPSession(page);
  const [x, y] = at("hub");
  const fingers = (type, reaches) =>
    touch.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: reaches.map((reach, id) => ({ id, x: x + reach, y })),
    });
  await fingers("touchStart", [-100, 100]);
  await fingers("touchMove", [-50, 50]);
  await fingers("touchEnd", []);
  await expectUnderPointer(page, at({ x: 20, y: 10 }), "e2");
});

test("deleting a stop while it is dragged ends the drag", async ({ page }) => {
  const { at } = await openLanes(page);
  await page.keyboard.press("r");
  await pull(page, at("w3"), at({ x: 30, y: 20 }));
  await expect(tooltip(page)).toContainText("Route 1");
  await page.keyboard.press("Delete");
  await page.mouse.move(...at({ x: 40, y: 5 }));
  await page.mouse.up();
  await expect(cost(page)).toHaveText(length("hub e1 e2 e3", "hub w1 w2").toFixed(2));
});

test("a box selects, and the selection moves and is deleted as one", async ({ page }) => {
  const { at } = await openLanes(page);
  await page.keyboard.down("Shift");
  await drag(page, at({ x: 10, y: -15 }), at({ x: 43, y: 23 }));
  await page.keyboard.up("Shift");
  await expect(selectedName(page)).toHaveText("3 stops");
  await drag(page, at("e2"), at({ x: 30, y: 20 }));
  await expectUnderPointer(page, at({ x: 30, y: -10 }), "e3");
  await button(inspector(page), "Delete").click();
  await expect(cost(page)).toHaveText(length("hub w1 w2 w3").toFixed(2));
});

test("each of several stops at one point can be selected", async ({ page }) => {
  const problem = { ...lanes, stops: [...lanes.stops, { ...lanes.stops[0], id: "twin" }] };
  await openProblem(page, problem);
  const spot = (await projection(page, problem))(lanes.stops[0]);
  for (const name of ["e1", "twin", "e1"]) {
    await page.mouse.click(...spot);
    await expect(selectedName(page)).toHaveText(name);
  }
});

test("pointing at a route or a stop lights it up in the other view", async ({ page }) => {
  const { at } = await openLanes(page);
  await page.mouse.move(...at("w2"));
  await expect(page.locator(".route.hovered")).toContainText("Route 2");
  await page.mouse.click(...at({ x: 40, y: 5 }));
  await expect(selectedName(page)).toHaveText("Route 1");
  await page.keyboard.press("Escape");

  await page.mouse.move(0, 0);
  await page.waitForTimeout(500);
  const calm = await picture(page);
  await routeButton(page, 2).hover();
  await expect.poll(() => picture(page)).not.toBe(calm);
  await page.mouse.move(0, 0);
  await expect.poll(() => picture(page)).toBe(calm);
});

test("stops are coloured by a quantity, with its range in the legend", async ({ page }) => {
  const stops = lanes.stops.map((stop, index) => ({ ...stop, delivery: [index + 1], pickup: [] }));
  await openProblem(page, { ...lanes, stops });
  const at = await projection(page, lanes);
  const colourAt = (stop) =>
    map(page).evaluate((canvas, [x, y]) => {
      const { left, top } = canvas.getBoundingClientRect();
      return canvas
        .getContext("2d")
        .getImageData(x - left, y - top, 1, 1)
        .data.join();
    }, at(stop));
  const differ = async () => (await colourAt(stops[0])) !== (await colourAt(stops[5]));
  await expect.poll(differ).toBe(false);
  await page.getByLabel("Colour by").selectOption("Amount");
  await expect.poll(differ).toBe(true);
  await expect(page.locator(".legend")).toHaveText(/^1\s*6$/);
});

test("the day plays, and the slider sets its time", async ({ page }) => {
  await openLanes(page);
  const slider = page.getByRole("slider", { name: "Time of day" });
  await button(page, "Play the day").click();
  await expect.poll(async () => Number(await slider.inputValue())).toBeGreaterThan(5);
  await slider.fill("250");
  await expect(button(page, "Play the day")).toBeVisible();
  await expect(slider).toHaveAttribute("aria-valuetext", (length("hub e1 e2 e3") / 2).toFixed(2));
  await button(page, "Show the whole day").click();
  await expect(slider).not.toHaveAttribute("aria-valuetext");
});

test("a problem with a matrix and no positions is sketched and solved", async ({ page }) => {
  const places = [...lanes.depots, ...lanes.stops];
  const table = places.map((a) => places.map((b) => Math.hypot(a.x - b.x, a.y - b.y)));
  const unplaced = (list) => list.map(({ x, y, ...rest }) => rest);
  const path = await openProblem(page, {
    ...lanes,
    depots: unplaced(lanes.depots),
    stops: unplaced(lanes.stops),
    matrix: { distance: table, duration: table },
  });
  await expect(page.getByText("sketched from the matrix")).toBeVisible();
  await solve(page, 0.3);
  checkPlan(path, await downloadPlan(page));

  await page.keyboard.press("p");
  await page.mouse.click(...(await middleOf(map(page))));
  await expect(page.getByRole("alert")).toContainText("matrix");
  await expect(map(page)).toHaveAccessibleName(/6 stops, 2 routes/);
});

test("a network is drawn by keyboard alone, and ? lists the keys", async ({ page }) => {
  await openPage(page);
  await button(page, "Examples").press("Enter");
  for (const key of ["End", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await expect(map(page)).toHaveAccessibleName(/0 depots/);
  for (const key of ["Enter", "ArrowRight", "Enter", "ArrowUp", "Enter", "Control+Enter"]) {
    await map(page).press(key);
  }
  await expect(map(page)).toHaveAccessibleName("Map of 1 depot, 2 stops, 1 route");
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toContainText("Undo");
});
