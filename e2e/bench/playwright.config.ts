import { defineConfig } from "@playwright/test";
import tests from "../playwright.config";

export default defineConfig({
  ...tests,
  testMatch: "*.bench.ts",
  outputDir: "../../test-results",
  // One measurement must not run beside another.
  workers: 1,
  timeout: 0,
  expect: { timeout: 120_000 },
  use: { ...tests.use, actionTimeout: 120_000 },
});
