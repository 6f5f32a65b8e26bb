// Prints the table of other languages and shapes in docs/performance-browser.md.

import { test, type Browser } from "@playwright/test";
import { Editor, type Diagram } from "../support/editor";
import { serve } from "../support/site";
import { generate } from "./generate";
import * as ours from "./ours";
import { install, median } from "./probes";

const LANGUAGES = "dfd automaton statechart flowchart structured-flowchart petri class tree binary-tree nassi-shneiderman graph";
const SHAPES = ["automaton star", "automaton dense", "statechart nest", "structured-flowchart nest"];
const CASES = process.env.CASES?.split(",") ?? [...LANGUAGES.split(" ").map((name) => `${name} chain`), ...SHAPES];
const EDITS = 5;

/** Opening, an edit, a drag, a pan, and a drag of the first node. */
async function measure(browser: Browser, url: string, diagram: Diagram): Promise<number[]> {
  const page = await browser.newPage();
  await install(page);
  const editor = await new Editor(page).visit(url);
  await page.waitForTimeout(1500);
  const holders = new Set(diagram.nodes.map((node) => node.parent));
  const plain = diagram.nodes.flatMap((node, index) => (holders.has(node.id) ? [] : [index]));
  const step = (run: number) => plain[Math.floor((plain.length * (run + 0.5)) / EDITS)];
  const times = [await ours.open(editor, JSON.stringify(diagram)), await median(EDITS, (run) => ours.deleteStep(editor, step(run)))];
  for (const [index, button] of [[step(2), "left"], [step(2), "middle"], [0, "left"]] as const) {
    times.push((await ours.drag(editor, index, false, button))[0]);
  }
  await page.context().close();
  return times;
}

test("every language, and other shapes", async ({ browser }) => {
  const site = await serve();
  const rows = ["| Diagram | Open | Edit | Drag | Pan | Drag the first node |", "|---|--:|--:|--:|--:|--:|"];
  for (const name of CASES) {
    const [open, edit, ...frames] = await measure(browser, site.url, generate(name, 10_000));
    rows.push(`| ${[name, open.toFixed(0), edit.toFixed(0), ...frames.map((time) => time.toFixed(1))].join(" | ")} |`);
    console.error(rows.at(-1));
  }
  console.log(["Milliseconds at 10,000 symbols:", "", ...rows].join("\n"));
  await site.close();
});
