// Takes the manual's pictures, by following the tutorial. Run `cargo xtask build` first.
import { readFileSync } from "node:fs";
import { withSite } from "./browser.js";

const [, orders] = readFileSync("docs/tutorial.md", "utf8").match(/```csv\n([^`]*)```/);

await withSite(async (open) => {
  const page = await open();
  const button = (name) => page.getByRole("button", { name, exact: true });
  const showTab = (name) => page.getByRole("tab", { name, exact: true }).click();
  const enter = async (label, text) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  const search = async (start, seconds) => {
    await page.getByLabel("Time limit (seconds)").fill(seconds);
    await button(start).click();
    await button("Stop").and(page.locator(":disabled")).waitFor();
  };
  const take = async (name) => {
    await page.mouse.move(0, 0);
    await page.waitForTimeout(1000);
    await page.screenshot({ path: `docs/pictures/${name}.png` });
  };

  await search("Solve", "3");
  await take("plan");
  const file = { name: "orders.csv", mimeType: "text/csv", buffer: Buffer.from(orders) };
  await page.getByLabel("Open file").setInputFiles(file);
  await button("Import").waitFor();
  await take("import");
  await button("Import").click();
  await button("Dismiss").click();
  await showTab("Fleet");
  await enter("Capacity of van", "40");
  await enter("van of D", "3");
  await search("Solve", "1");
  await take("left-out");
  await page
    .getByRole("region", { name: "Left out" })
    .getByRole("button", { name: "Hilltop Pharmacy" })
    .click();
  await enter("Opening hours", "7:00-12:00");
  await search("Re-plan", "1");
  await showTab("Timeline");
  await take("timeline");
});
