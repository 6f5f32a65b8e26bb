// The Translate and Run panels.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { expect, test, type Diagram, type Editor } from "./support/editor";
import { SHOP } from "./support/samples";
import { ROOT } from "./support/site";

async function example(name: string): Promise<Diagram> {
  return JSON.parse(await readFile(join(ROOT, "languages/examples", `${name}.diagram.json`), "utf8"));
}

async function openPanel(editor: Editor, contents: Diagram, title: "Translate" | "Run"): Promise<Locator> {
  await editor.open(contents);
  await editor.page.getByRole("button", { name: "Main menu" }).click();
  await editor.page.getByRole("menuitem", { name: title, exact: true }).click();
  return editor.page.getByRole("tabpanel", { name: title });
}

async function expectMarked(page: Page, tone: string, ids: string[]): Promise<void> {
  const marked = page.locator(`#symbols > :not(.edge)[data-mark~="${tone}"]`);
  await expect.poll(() => marked.evaluateAll((groups) => groups.map((group) => group.getAttribute("data-id")).sort())).toEqual(ids);
}

async function audit(page: Page): Promise<void> {
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).include("#dock").analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }
}

test("the text follows the diagram, and is linked with its symbols both ways", async ({ editor, page }) => {
  const panel = await openPanel(editor, await example("structured-flowchart-euclid"), "Translate");
  const text = panel.getByRole("region", { name: "Translation" });
  await expect(text).toContainText("while a != b:");
  await editor.select("more");
  await expect(text.locator(".chosen")).toHaveText(["if a > b:", "else:"]);
  await audit(page);

  await text.getByText("print(a)").click();
  await expect(text.locator(".chosen")).toHaveText(["print(a)"]);
  await editor.canvas.press("Enter");
  await page.keyboard.type('print("<b>é😀</b>")');
  await editor.select("left");
  await expect(text.locator('[data-symbol="out"]')).toHaveText('print("<b>é😀</b>")');

  await page.keyboard.press("Delete");
  await expect(panel.getByText("Only a green diagram can be translated.")).toBeVisible();
  await expect(panel.getByRole("button", { name: "Copy" })).toBeDisabled();
  await audit(page);
  await page.keyboard.press("Control+z");
  await expect(text).toContainText("a = a - b");
});

test("keys go from the pieces of a translation to their symbols", async ({ editor, page }) => {
  const panel = await openPanel(editor, await example("structured-flowchart-euclid"), "Translate");
  const text = panel.getByRole("region", { name: "Translation" });
  await editor.select("more");
  await expect(text.locator(".chosen")).toHaveText(["if a > b:", "else:"]);
  await text.press("ArrowDown");
  await expect(text.locator(".chosen")).toHaveText(["a = a - b"]);
  await page.keyboard.press("ArrowDown");
  await expect(text.locator(".chosen")).toHaveText(["if a > b:", "else:"]);
  await page.keyboard.press("ArrowDown");
  await expect(page.locator(".bottom [aria-live]")).toContainText('"b = b - a"');
  await page.keyboard.press("Enter");
  await expect(editor.canvas).toBeFocused();
});

test("a translation is copied and downloaded", async ({ editor, page }) => {
  const panel = await openPanel(editor, await example("structured-flowchart-collatz"), "Translate");
  await panel.getByLabel("Translate to").selectOption("Pascal");
  await expect(panel).toContainText("until not (n > 1);");
  await panel.getByRole("button", { name: "Copy" }).click();
  const { name, contents } = await editor.download(() => panel.getByRole("button", { name: "Download" }).click());
  expect(name).toBe("sample.pas");
  expect(contents.toString()).toMatch(/^program Main;\n[^]*\nend\.\n$/);
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(contents.toString());
});

test("a flowchart opens as a box diagram, and that as a flowchart", async ({ editor, page }) => {
  const panel = await openPanel(editor, await example("structured-flowchart-euclid"), "Translate");
  await panel.getByLabel("Translate to").selectOption("nassi-shneiderman");
  await panel.getByRole("img").getByText("print(a)").click();
  await expect(panel.locator(".chosen")).toHaveText("print(a)");
  await audit(page);
  await panel.getByRole("button", { name: "Open as a diagram" }).click();
  await expect(editor.name).toHaveValue("sample (Nassi-Shneiderman diagram)");
  await editor.expectVerdict("accepted");
  await panel.getByLabel("Translate to").selectOption("structured-flowchart");
  await panel.getByRole("button", { name: "Open as a diagram" }).click();
  await expect(editor.name).toHaveValue(/Structured flowchart/);
  await editor.expectVerdict("accepted");
  await expect(editor.symbols).toHaveCount(17);
});

test("a language with nothing to offer says so, and an incomplete translation says what it lacks", async ({ editor, page }) => {
  const panel = await openPanel(editor, SHOP, "Translate");
  await expect(panel).toContainText("This language has no translations.");
  const definition = ['language mine { extends "structured-flowchart"; }', "translation short { Chart(_, _, body, _) => body; }"];
  await editor.open({ ...(await example("structured-flowchart-euclid")), language: "mine", definition }, "mine");
  await panel.getByLabel("Translate to").selectOption("short");
  await expect(panel.getByRole("alert")).toContainText("no rule for the production `Block -> Block(x, a) Block(a, y) #sequence`");
  await page.getByRole("tab", { name: "Run" }).click();
  await expect(page.getByText("This diagram cannot be run.")).toBeVisible();
});

test("an automaton steps through a word, and tests a list", async ({ editor, page }) => {
  const panel = await openPanel(editor, await example("automaton-ends-in-abb"), "Run");
  const press = (name: string) => panel.getByRole("button", { name, exact: true }).click();
  await panel.getByLabel("Word", { exact: true }).fill("abb");
  await expectMarked(page, "active", ["q0"]);
  await press("Step");
  await expectMarked(page, "active", ["q0", "q1"]);
  await press("To the end");
  await expectMarked(page, "active", ["q0", "q3"]);
  await expect(panel.getByRole("status")).toContainText("Accepted");
  await press("Back");
  await expectMarked(page, "active", ["q0", "q2"]);

  await panel.getByLabel("Test a list of words").fill("babb\nε\naxb");
  await expect(panel.getByRole("listitem")).toHaveText(["babb accepted", "ε rejected", "axb rejected"]);
  await press("axb rejected");
  await expect(panel.locator(".tape")).toHaveText("axb");
  await press("To the end");
  await expect(panel.getByRole("status")).toContainText("no transition reads what comes next");
  await audit(page);

  await editor.select("q0");
  await page.keyboard.press("Delete");
  await expect(panel.getByText("Only a green diagram can be run.")).toBeVisible();
  await expectMarked(page, "active", []);
  await page.keyboard.press("Control+z");
  await expectMarked(page, "active", ["q0", "q1"]);
  await page.getByRole("button", { name: "Close the dock" }).click();
  await expectMarked(page, "active", []);
});

test("a statechart takes events, and asks about its guards", async ({ editor, page }) => {
  const panel = await openPanel(editor, await example("statechart-order"), "Run");
  const press = (name: string) => panel.getByRole("button", { name, exact: true }).click();
  await expectMarked(page, "active", ["new"]);
  await press("submit");
  await expect(panel.getByRole("status")).toContainText("On submit: does [in stock] hold?");
  await press("No");
  await expectMarked(page, "active", ["no"]);
  await expect(panel.getByRole("status")).toContainText("has finished");
  await press("Back");
  await press("submit");
  await expect(panel.getByRole("button", { name: "Yes" })).toBeFocused();
  await page.keyboard.press("Enter");
  await expectMarked(page, "active", ["due", "picking"]);
  await expectMarked(page, "around", ["work"]);
  await panel.getByLabel("Event").fill("pay");
  await page.keyboard.press("Enter");
  await expect(panel.getByRole("listitem").first()).toHaveText("pay exit Due · enter Paid");
  await audit(page);
  await press("Reset");
  await expectMarked(page, "active", ["new"]);
});

test("a Petri net's transitions fire by a click, and the diagram is left as it was", async ({ editor, page }) => {
  const net = await example("petri-water");
  const [burn, water] = ["burn", "water"].map((name) => net.nodes.find(({ label }) => label === name)?.id ?? "");
  const panel = await openPanel(editor, net, "Run");
  await expectMarked(page, "ready", [burn]);
  await editor.select(burn);
  await expect(panel.getByRole("status")).toHaveText("Tokens: hydrogen 2, oxygen 1, water 2");
  await expect(editor.symbol(water).locator(".badge")).toHaveText("2");
  await audit(page);
  await panel.getByRole("button", { name: "burn" }).click();
  await expect(panel).toContainText("No transition is enabled.");
  await panel.getByRole("button", { name: "Back" }).click();
  await expect(editor.symbol(water).locator(".badge")).toHaveText("2");
  expect((await editor.file()).nodes).toEqual(net.nodes);
});
