// Prints the tables of docs/performance-browser.md. SIZES chooses the numbers of symbols.

import { cpus, loadavg } from "node:os";
import { join } from "node:path";
import { test, type Browser, type Page } from "@playwright/test";
import { Editor } from "../support/editor";
import { chain } from "../support/samples";
import { ROOT, serve } from "../support/site";
import * as ours from "./ours";
import { install, median } from "./probes";
import * as rival from "./rival";

const SIZES = (process.env.SIZES ?? "100,1000,10000,100000").split(",").map(Number);
/** bpmn-js takes many minutes over anything larger. */
const LARGEST_RIVAL = Number(process.env.LARGEST_RIVAL ?? 10_000);
const OPENINGS = 3;
const EDITS = 9;

/** Opens a diagram several times, each in a clean profile, and leaves the last page open. */
async function openAfresh(browser: Browser, url: string, open: (page: Page) => Promise<number>): Promise<[Page, number]> {
  let page: Page | undefined;
  const time = await median(OPENINGS, async () => {
    await page?.context().close();
    page = await browser.newPage();
    await install(page);
    await page.goto(url);
    await page.waitForTimeout(1500);
    return open(page);
  });
  return [page!, time];
}

test("the editor beside bpmn-js with bpmnlint", async ({ browser }) => {
  const [ourSite, rivalSite] = [await serve(), await serve(join(ROOT, "e2e/bench/dist"))];
  const races = ["| Symbols | What | Diagrammar | bpmn-js | Ratio |", "|--:|---|--:|--:|--:|"];
  const frames = ["| Symbols | Drag, working zoom | Pan, working zoom | Drag, whole | Pan, whole |", "|--:|--:|--:|--:|--:|"];
  for (const size of SIZES) {
    const diagram = chain(size);
    // Steps spread along the chain, each with an arrow on its right.
    const inner = diagram.nodes.flatMap((node, index) => (index > 0 && diagram.nodes[index + 1]?.x === node.x! + 192 ? [index] : []));
    const step = (run: number) => inner[Math.floor((inner.length * (run + 0.5)) / EDITS)];
    const edits = async (measure: (index: number, whole: boolean) => Promise<number>) => [
      await median(EDITS, (run) => measure(step(run), false)),
      await median(EDITS, (run) => measure(step(run), true)),
    ];

    const [page, opening] = await openAfresh(browser, ourSite.url, (page) => ours.open(new Editor(page), JSON.stringify(diagram)));
    const editor = new Editor(page);
    const own = [opening, ...(await edits((index, whole) => ours.deleteArrow(editor, index, whole)))];
    const costs = [];
    for (const whole of [false, true]) {
      for (const button of ["left", "middle"] as const) costs.push(await ours.drag(editor, step(4), whole, button));
    }
    frames.push(`| ${size.toLocaleString("en")} | ${costs.map(([busy, wall]) => `${busy.toFixed(1)} (${wall.toFixed(0)})`).join(" | ")} |`);
    await page.context().close();

    const theirs: number[] = [];
    if (size <= LARGEST_RIVAL) {
      const [page, opening] = await openAfresh(browser, rivalSite.url, (page) => rival.open(page, rival.toBpmn(diagram)));
      theirs.push(opening, ...(await edits((index, whole) => rival.deleteArrow(page, index, whole))));
      await page.context().close();
    }
    for (const [index, what] of ["Open", "Edit, working zoom", "Edit, whole diagram in view"].entries()) {
      const beside = theirs.length ? `${theirs[index].toFixed(0)} ms | ${(theirs[index] / own[index]).toFixed(1)}` : "|";
      races.push(`| ${size.toLocaleString("en")} | ${what} | ${own[index].toFixed(0)} ms | ${beside} |`);
    }
    console.error(`Measured ${size} symbols.`);
  }
  const machine = `Chromium ${browser.version()}, ${cpus().length} cores (${cpus()[0].model}), load ${loadavg()[1].toFixed(1)}`;
  console.log([machine, "", ...races, "", "Milliseconds of the main thread a frame, and in brackets between frames:", "", ...frames].join("\n"));
  await Promise.all([ourSite.close(), rivalSite.close()]);
});
