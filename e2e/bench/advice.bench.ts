// Prints the table of prompts and fixes in docs/performance-browser.md.

import { test, type Browser, type Page } from "@playwright/test";
import { Editor, type Diagram } from "../support/editor";
import { costlyTour } from "../support/samples";
import { serve } from "../support/site";
import { generate } from "./generate";
import * as ours from "./ours";

declare global {
  interface Window {
    /** How many messages workers have still to answer, and how long they took over the others. */
    consulting: { open: number; milliseconds: number };
  }
}

const GENERATED = ["flowchart chain", "structured-flowchart chain", "structured-flowchart nest", "nassi-shneiderman chain", "automaton dense"];

function watchWorkers(): void {
  const consulting = (window.consulting = { open: 0, milliseconds: 0 });
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message: unknown) {
    const start = performance.now();
    consulting.open += 1;
    const answered = () => Object.assign(consulting, { open: consulting.open - 1, milliseconds: consulting.milliseconds + performance.now() - start });
    this.addEventListener("message", answered, { once: true });
    post.call(this, message);
  };
}

/** Waits until the adviser has been idle for a while, and gives the time that it has taken so far. */
async function advised(page: Page): Promise<number> {
  for (let before = -1; ; ) {
    await page.waitForTimeout(400);
    const { open, milliseconds } = await page.evaluate(() => window.consulting);
    if (!open && milliseconds === before) return milliseconds;
    before = milliseconds;
  }
}

type TraceEvent = { name: string; pid: number; tid: number; tdur?: number; args: { name?: string } };

/** The adviser's time for an action, and the processor time of the page's longest task meanwhile. */
async function measure(browser: Browser, page: Page, action: () => Promise<void>): Promise<number[]> {
  const before = await advised(page);
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
  await action();
  const search = (await advised(page)) - before;
  const events: TraceEvent[] = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const threads = events.filter(({ args }) => args?.name === "CrRendererMain");
  const tasks = events.filter(({ name, pid, tid }) => name === "RunTask" && threads.some((main) => main.pid === pid && main.tid === tid));
  if (!search || !tasks.length) throw new Error("Nothing was searched for, or nothing was traced.");
  return [search, Math.max(...tasks.map(({ tdur }) => (tdur ?? 0) / 1000))];
}

/** Prompts at a node in the middle, and fixes for the first problem once there is one: that node is deleted if need be. */
async function row(browser: Browser, url: string, diagram: Diagram): Promise<number[]> {
  const page = await browser.newPage();
  await page.addInitScript(watchWorkers);
  const editor = await new Editor(page).visit(url);
  const holders = new Set(diagram.nodes.map((node) => node.parent));
  const plain = diagram.nodes.filter((node) => !holders.has(node.id));
  const node = plain[plain.length >> 1];
  await editor.open(diagram);
  await ours.selectStep(editor, diagram.nodes.indexOf(node));
  await ours.settle(editor, false);
  // A nudge and its undoing make the prompts out of date, and hide them.
  for (const key of ["Shift+ArrowDown", "Control+z"]) await page.keyboard.press(key);
  await ours.settle(editor, false);
  const prompts = await measure(browser, page, () => page.keyboard.press("Control+Space"));
  if (!(await page.locator(".problem").count())) await page.keyboard.press("Delete");
  // The first visit to a problem brings it into view, which is painting and no search.
  await page.keyboard.press("F8");
  await ours.settle(editor, false);
  if (!(await page.locator(".problem").count())) return page.context().close().then(() => prompts);
  const fixes = await measure(browser, page, () => page.locator(".problem").first().dispatchEvent("click"));
  await page.context().close();
  return [...prompts, ...fixes];
}

test("prompts and fixes", async ({ browser }) => {
  const site = await serve();
  const tour = costlyTour();
  tour.nodes.forEach((node, index) => (node.label = `Step ${index}`));
  const rows = ["| Diagram | Prompts: search | Longest task | Fixes: search | Longest task |", "|---|--:|--:|--:|--:|"];
  for (const [name, diagram] of [["A costly grammar", tour] as const, ...GENERATED.map((name) => [name, generate(name, 10_000)] as const)]) {
    const times = await row(browser, site.url, diagram);
    rows.push(`| ${[name, ...[0, 1, 2, 3].map((column) => times[column]?.toFixed(1) ?? "")].join(" | ")} |`);
    console.error(rows.at(-1));
  }
  console.log(["Milliseconds:", "", ...rows].join("\n"));
  await site.close();
});
