import { test as base, expect } from "@playwright/test";

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  baseURL: ({}, use) => use(process.env.ECHOROUTE_URL),

  /**
   * Fails a test in which any tab logs an error, throws, or asks another host for something.
   * A test that provokes an error names it: `expectedErrors.push(/pattern/)`.
   */
  expectedErrors: [
    async ({ context }, use) => {
      const [expected, errors] = [[], []];
      context.on("console", (message) => {
        if (message.type() === "error") errors.push(message.text());
      });
      context.on("weberror", (error) => errors.push(String(error.error())));
      context.on("request", (request) => {
        const { protocol, hostname } = new URL(request.url());
        if (protocol.startsWith("http") && hostname !== "127.0.0.1") {
          errors.push(`A request went to ${request.url()}`);
        }
      });
      await use(expected);
      expect(errors.filter((text) => !expected.some((pattern) => pattern.test(text)))).toEqual([]);
    },
    { auto: true },
  ],
});
