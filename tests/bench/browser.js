// The built site in Chromium, outside the test runner.
import { chromium } from "@playwright/test";
import config from "../../playwright.config.js";
import serve from "../support/server.js";

/** Calls `use` with a function that opens the page afresh, with a file in it if one is given. */
export async function withSite(use) {
  const stopServing = await serve();
  const browser = await chromium.launch(config.use.launchOptions);
  const open = async (file, options = {}) => {
    const page = await browser.newPage({ viewport: config.use.viewport, ...options });
    await page.goto(process.env.ECHOROUTE_URL);
    if (file) {
      const map = page.getByRole("application", { name: /^Map of/ });
      const example = await map.getAttribute("aria-label");
      await page.getByLabel("Open file").setInputFiles(file);
      await map.and(page.locator(`:not([aria-label="${example}"])`)).waitFor();
    }
    return page;
  };
  try {
    return await use(open, browser);
  } finally {
    await browser.close();
    stopServing();
  }
}
