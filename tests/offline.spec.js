// The installed app: use with no network, updates, and what leaves the machine.
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  button,
  checkPlan,
  download,
  downloadPlan,
  expect,
  openFile,
  openPage,
  solve,
  test,
  writeFile,
} from "./support/index.js";
import { corners, downloadProblem, saved, showTab } from "./support/panels.js";
import { siteFolder } from "./support/paths.js";
import { cost, openExample, usualWorkers } from "./support/planner.js";
import { serveFolder } from "./support/server.js";

test.use({ serviceWorkers: "allow" });

const ORDERS = `id,kind,lat,lon,delivery
D,depot,48.20,1.50,
1,pharmacy,48.25,1.40,10
2,pharmacy,48.27,1.46,10
`;

const isKept = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
const cacheNames = (page) => page.evaluate(() => caches.keys());
const offer = (page) => page.getByRole("status").filter({ hasText: "A new version" });

/** A server of its own for a copy of the site, which the test may stop or change. */
async function publishCopy() {
  const folder = test.info().outputPath("site");
  cpSync(siteFolder, folder, { recursive: true });
  return { folder, ...(await serveFolder(folder)) };
}

/** Changes the page and its workers, so that each tells which build it is of. */
function uploadNextBuild(folder) {
  appendFileSync(join(folder, "index.html"), '<meta name="next-build">');
  appendFileSync(join(folder, "worker.js"), "self.isOfNextBuild = true;");
  execFileSync("cargo", ["xtask", "seal", folder]);
}

/** Solves, and says which build the page and its workers were of. */
async function buildsAtWork(page) {
  await solve(page, 0.3);
  checkPlan(await downloadProblem(page), await downloadPlan(page));
  // A search ends with fresh workers, made ready for the next.
  const searchers = () => page.workers().filter((worker) => worker.url().includes("search_worker"));
  await expect.poll(() => searchers().length).toBe(await usualWorkers(page));
  // Chromium holds an update back while the old build still answers a request.
  const hasLoaded = () => performance.getEntries().some(({ name }) => name.includes("_bg.wasm"));
  for (const worker of searchers()) await expect.poll(() => worker.evaluate(hasLoaded)).toBe(true);
  const [worker] = searchers();
  return {
    worker: (await worker.evaluate(() => self.isOfNextBuild)) ? "next" : "first",
    page: (await page.locator("meta[name=next-build]").count()) ? "next" : "first",
  };
}

test("after one visit, a sheet is imported, solved and exported with no server", async ({
  page,
  context,
}) => {
  const { url, stop } = await publishCopy();
  await openPage(page, url);
  await isKept(page);
  const devTools = await context.newCDPSession(page);
  const { installabilityErrors } = await devTools.send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  expect((await devTools.send("Page.getAppManifest")).manifest.display).toBe("kStandalone");
  await page.close();
  stop();

  const tab = await context.newPage();
  await openPage(tab, url);
  await openFile(tab, writeFile("orders.csv", ORDERS));
  await button(tab, "Import").click();
  await expect(tab).toHaveTitle(/^orders/);
  await solve(tab, 0.3);
  checkPlan(await downloadProblem(tab), await downloadPlan(tab));
  await button(tab, "More downloads").click();
  const workbook = await download(tab, tab.getByRole("menuitem", { name: "Plan as Excel" }));
  expect(readFileSync(workbook, "latin1")).toMatch(/^PK/);
});

test("an update waits to be asked, changes page and workers together, and keeps the document", async ({
  page,
}) => {
  const { folder, url, stop } = await publishCopy();
  await openPage(page, url);
  await isKept(page);
  await openFile(page, writeFile("corners.json", corners));
  await expect(page).toHaveTitle(/^Corners/);
  await saved(page);
  const [firstCache] = await cacheNames(page);

  uploadNextBuild(folder);
  await page.reload();
  await expect(offer(page)).toBeVisible();
  await expect(page).toHaveTitle(/^Corners/);
  // The offer is about the page, so opening a document leaves it.
  await openFile(page, writeFile("again.json", { ...corners, name: "Corners again" }));
  await expect(page).toHaveTitle(/^Corners again/);
  await expect(offer(page)).toBeVisible();
  expect(await buildsAtWork(page)).toEqual({ page: "first", worker: "first" });

  const plannedCost = await cost(page).textContent();
  await Promise.all([page.waitForEvent("load"), button(offer(page), "Update").click()]);
  await expect(page).toHaveTitle(/^Corners/);
  await expect(cost(page)).toHaveText(plannedCost);
  expect(await buildsAtWork(page)).toEqual({ page: "next", worker: "next" });
  expect(await cacheNames(page)).toEqual([expect.not.stringContaining(firstCache)]);
  stop();
});

test("a half-uploaded build is not taken", async ({ page, expectedErrors }) => {
  expectedErrors.push(/is of another build/);
  const { folder, url, stop } = await publishCopy();
  await openPage(page, url);
  await isKept(page);
  const firstWorker = readFileSync(join(folder, "worker.js"));
  uploadNextBuild(folder);
  writeFileSync(join(folder, "worker.js"), firstWorker);
  const outcome = await page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    await new Promise((resolve) => installing.addEventListener("statechange", resolve));
    return installing.state;
  });
  expect(outcome).toBe("redundant");
  await page.reload();
  expect(await buildsAtWork(page)).toEqual({ page: "first", worker: "first" });
  stop();
});

test("no view asks for anything but the site's own files, and the policy stops a stray request", async ({
  page,
  context,
  baseURL,
  expectedErrors,
}) => {
  const requests = [];
  context.on("request", (request) => requests.push(request));
  await openPage(page);
  await isKept(page);
  await openFile(page, writeFile("orders.csv", ORDERS));
  await button(page, "Import").click();
  await expect(page).toHaveTitle(/^orders/);
  await solve(page, 0.3);
  checkPlan(await downloadProblem(page), await downloadPlan(page));
  await openExample(page, /streets/i);
  await solve(page, 0.3);
  checkPlan(await downloadProblem(page), await downloadPlan(page));
  for (const name of await page.getByRole("tab").allTextContents()) await showTab(page, name);
  for (const view of ["Learn", "Compare"]) await button(page, view).click();
  const strays = requests.filter(
    (each) => !each.url().startsWith(baseURL) || each.method() !== "GET",
  );
  expect(strays.map((each) => each.url()).filter((url) => !/^(blob|data):/.test(url))).toEqual([]);
  expect(requests.some((each) => each.url().includes("road_worker"))).toBe(true);

  expectedErrors.push(/Content Security Policy/);
  const other = await serveFolder(siteFolder);
  const refusals = await page.evaluate(async (address) => {
    const refused = () =>
      new Promise((resolve) => {
        document.addEventListener(
          "securitypolicyviolation",
          (event) => resolve(event.effectiveDirective),
          { once: true },
        );
      });
    const [request] = await Promise.all([refused(), fetch(address).catch(() => null)]);
    const script = Object.assign(document.createElement("script"), { text: "window.ran = true" });
    const [inline] = await Promise.all([refused(), document.body.append(script)]);
    return [request, inline];
  }, other.url);
  other.stop();
  expect(refusals).toEqual(["connect-src", "script-src-elem"]);
});
