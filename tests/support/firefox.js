// Playwright drives only a Firefox of its own, so the system's is driven by Puppeteer.
import { mkdirSync } from "node:fs";
import puppeteer from "puppeteer-core";
import { expect, test } from "./index.js";

/** Calls `use` with a Puppeteer page that downloads to a folder, and fails if it logs an error. */
export async function withFirefox(downloads, use) {
  const executablePath = process.env.ECHOROUTE_FIREFOX;
  test.skip(!executablePath && !process.env.ECHOROUTE_REQUIRE_DATA, "needs Firefox");
  mkdirSync(downloads);
  // All but loopback goes to the tests' server as a proxy, which forwards nothing.
  const port = Number(new URL(process.env.ECHOROUTE_URL).port);
  const extraPrefsFirefox = {
    "browser.download.dir": downloads,
    "browser.download.folderList": 2,
    "network.proxy.type": 1,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    ...{ "network.proxy.http": "127.0.0.1", "network.proxy.http_port": port },
    ...{ "network.proxy.ssl": "127.0.0.1", "network.proxy.ssl_port": port },
  };
  const defaultViewport = { width: 1440, height: 900 };
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    extraPrefsFirefox,
    defaultViewport,
  });
  try {
    const [page, errors] = [await browser.newPage(), []];
    page.on("pageerror", (error) => errors.push(String(error)));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await use(page);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
}
