export { expect } from "@playwright/test";
export * from "./actions.js";
export * from "./checker.js";
export { test } from "./fixtures.js";
