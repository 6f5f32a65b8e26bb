// Prints the time of a first visit, for docs/performance-browser.md.

import { test, type Browser } from "@playwright/test";
import { serve } from "../support/site";
import { install, median } from "./probes";

const MEGABITS = 10;
const ROUND_TRIP = 40;
const VISITS = 5;

/** Milliseconds from asking for the page, in a clean profile, until its diagram is painted with a verdict. */
async function firstDraw(browser: Browser, url: string): Promise<number> {
  const page = await browser.newPage();
  await install(page);
  await page.addInitScript(() => {
    const isDrawn = () => document.querySelector("[data-verdict] [data-id]") !== null;
    addEventListener("DOMContentLoaded", () => (window.elapsed = window.paintedWhen(isDrawn).then(() => performance.now())));
  });
  const network = await page.context().newCDPSession(page);
  const bytes = (MEGABITS * 1e6) / 8;
  await network.send("Network.enable");
  await network.send("Network.emulateNetworkConditions", { offline: false, latency: ROUND_TRIP, downloadThroughput: bytes, uploadThroughput: bytes });
  await page.goto(url);
  const time = await page.evaluate(() => window.elapsed);
  await page.context().close();
  return time;
}

test("the first drawn diagram", async ({ browser }) => {
  const site = await serve(undefined, undefined, { gzipped: true });
  // The host compresses its files during this visit.
  await firstDraw(browser, site.url);
  const time = await median(VISITS, () => firstDraw(browser, site.url));
  console.log(`The first diagram is drawn after ${time.toFixed(0)} ms at ${MEGABITS} Mbit/s. The goal is under 2,000.`);
  await site.close();
});
