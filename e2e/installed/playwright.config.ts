// Tests of what is installed, which scripts/test-install runs.

import { defineConfig } from "@playwright/test";
import tests from "../playwright.config";

export default defineConfig({ ...tests, testMatch: "*.check.ts", outputDir: "../../test-results" });
