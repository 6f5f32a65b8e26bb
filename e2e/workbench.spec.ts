// Writing a language beside the canvas.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Editor, expect } from "./support/editor";
import { SHOP } from "./support/samples";
import { ROOT } from "./support/site";
import { test, Workbench } from "./support/workbench";

const DFD = readFileSync(join(ROOT, "languages/dfd.mg"), "utf8");
const STEPS = [...readFileSync(join(ROOT, "docs/writing-a-language.md"), "utf8").matchAll(/```mg\n([^]*?)```/g)].map((match) => match[1]);

test("the tutorial's language is written, drawn in, and opens from its link with the same colours", async ({ bench, editor, page, browser }) => {
  await bench.start("network");
  await bench.write(STEPS[0]);
  await expect(page.locator("[data-kind]")).toHaveText([/Entity/, /Wire/, /Note/]);
  const draw = async (kind: string, x: number, y: number, label: string) => {
    await editor.place(kind, { x, y });
    await page.keyboard.type(`${label}\n`);
    await page.keyboard.press("Escape");
  };
  const join = async (kind: string, from: string, to: string) => {
    const ids = await Promise.all([from, to].map((label) => editor.symbols.filter({ hasText: label }).getAttribute("data-id")));
    await editor.take(kind);
    await editor.drag(await editor.centre(ids[0] ?? ""), await editor.centre(ids[1] ?? ""));
    await page.keyboard.press("Escape");
    await page.keyboard.press("Escape");
  };
  await draw("entity", 280, 340, "Customer");
  await draw("entity", 660, 340, "Order");
  await editor.expectVerdict("accepted");

  await bench.write(STEPS[0].slice(0, STEPS[0].indexOf("rules {")) + STEPS[1]);
  await draw("relationship", 470, 340, "places");
  await join("role", "Customer", "places");
  await editor.expectVerdict("rejected");
  await expect(page.locator(".problems")).toContainText("A relationship needs at least two roles.");
  await join("role", "Order", "places");
  await editor.expectVerdict("accepted");

  await bench.write(STEPS[2] + STEPS[3], "Control+End");
  await draw("attribute", 280, 520, "name");
  await join("has", "Customer", "name");
  await editor.expectVerdict("accepted");
  await expect(page.locator(".problems")).toContainText('The entity "Order" has no attribute.');

  const colours = async (where: Editor) => {
    const ids = await where.symbols.evaluateAll((groups) => groups.map((group) => group.getAttribute("data-id") ?? ""));
    return Object.fromEntries(await Promise.all(ids.map(async (id) => [id, await where.colour(id)])));
  };
  const expectSameElsewhere = async (expected: string[]) => {
    const clean = await browser.newContext({ serviceWorkers: "block" });
    const other = await new Editor(await clean.newPage()).visit(await editor.link());
    await expect(other.page.locator(".document .language")).toHaveText("Entity-relationship diagram");
    const here = await colours(editor);
    expect(await colours(other)).toEqual(here);
    expect([...new Set(Object.values(here))].sort()).toEqual(expected);
    await clean.close();
  };
  await expectSameElsewhere(["green"]);
  await join("role", "name", "Order");
  await editor.expectVerdict("rejected");
  await expectSameElsewhere(["black", "blue"]);
});

test("the workbench is not fetched until it is opened, and is driven by keys", async ({ bench, editor, page, site }) => {
  expect(site.requests.filter((file) => /dock|workbench|worker_bg/.test(file))).toEqual([]);
  await page.keyboard.press("Alt+w");
  await expect(page.getByRole("tab", { name: "Language" })).toBeFocused();
  await page.keyboard.press("ArrowLeft");
  await expect(page.getByRole("tab", { name: "Inspector", selected: true })).toBeFocused();
  const width = async () => (await editor.canvas.boundingBox())?.width;
  expect(await width()).toBe(768);
  await bench.dock.getByRole("separator").press("ArrowRight");
  expect(await width()).toBeCloseTo(793.6, 0);
  await editor.drag({ x: 794, y: 400 }, { x: 640, y: 400 });
  expect(await width()).toBe(640);
  await page.getByRole("button", { name: "Close the dock" }).press("Enter");
  await expect(editor.canvas).toBeFocused();
  expect(await width()).toBe(1280);

  await page.setViewportSize({ width: 390, height: 800 });
  await bench.show();
  expect(await bench.dock.boundingBox()).toEqual({ x: 0, y: 400, width: 390, height: 400 });
});

test("on a phone, the problems leave the canvas to be seen while the dock is open", async ({ bench, editor, page }) => {
  await editor.open({ ...SHOP, edges: ["a", "b", "c"].map((id) => ({ id, kind: "flow", from: "e", to: "s" })) });
  await page.setViewportSize({ width: 390, height: 800 });
  const problems = page.getByRole("region", { name: "Problems" });
  await expect(problems).toBeVisible();
  await bench.show();
  await expect(problems).toBeHidden();
  await page.locator("#status").click();
  await expect(problems).toContainText("A flow needs a process at one end.");
  expect((await problems.boundingBox())?.height).toBeLessThan(400 / 5);
});

test("shapes, colours and prompts follow the text, and one undo takes a run of changes back", async ({ bench, editor, page }) => {
  await editor.open(SHOP);
  await bench.show();
  await expect(bench.dock.locator(".cm-line .terminal").first()).toHaveText("flow");
  await bench.write(DFD.replace("shape rails; size 128 48", "shape circle; size 90 90"));
  expect(await editor.box("s").then(({ width, height }) => Math.round(width / height))).toBe(1);
  await editor.select("p");
  await expect(page.locator(".prompts")).toContainText("Flow to entity");
  await bench.write(DFD.replace("      | entity(x, *)\n", ""));
  expect([await editor.colour("p"), await editor.colour("e")]).toEqual(["blue", "black"]);
  await expect(page.locator(".prompts")).not.toContainText("entity");
  await page.getByRole("button", { name: "Undo" }).click();
  expect(await editor.file()).toEqual(SHOP);
  await expect.poll(() => bench.text()).toBe(DFD);
});

test("errors are marked in place while the last good grammar stays, and half-typed text outlives the tab", async ({ bench, editor, page, site }) => {
  await editor.open(SHOP);
  await bench.show();
  const broken = DFD.replace('"Data-flow diagram"', '"Flüsse 🌊"').replace("shape rails", "shape rials");
  await bench.write(broken);
  await expect(bench.status).toHaveText("1 error. The last good version stays in force.");
  await bench.dock.getByRole("button", { name: /Error, line 13/ }).click();
  await expect(bench.dock.locator(".cm-lintRange-error")).toHaveText("rials");
  expect(await editor.file()).toEqual(SHOP);

  await editor.expectSaved();
  // Later releases must find it under this name, as plain text.
  expect(await page.evaluate(() => localStorage.getItem(`diagrammar.draft.${sessionStorage.getItem("diagrammar.open")}`))).toBe(broken);
  const again = new Workbench(await editor.visit(site.url));
  expect(await again.text()).toBe(broken);
  await again.dock.getByRole("button", { name: /Error, line 13/ }).click();
  await page.keyboard.type("page");
  await expect(page.locator(".document .language")).toHaveText("Flüsse 🌊");
  await expect(editor.symbols).toHaveCount(5);
});

test("words are completed and explained", async ({ bench, page }) => {
  await bench.start("network");
  await bench.write("\nterminals { guest { ", "Control+End");
  await page.keyboard.type("shape dia");
  await expect(page.getByRole("option", { name: "diamond" })).toBeVisible();
  await expect(async () => {
    await page.keyboard.press("Tab");
    await expect(bench.code).toContainText("shape diamond", { timeout: 500 });
  }).toPass();
  await page.keyboard.type("; } }");
  await expect(page.locator('[data-kind="guest"]')).toBeVisible();
  await bench.dock.locator(".cm-line .terminal", { hasText: "member" }).last().hover();
  await expect(bench.dock.locator(".explanation")).toContainText('A terminal, called "membership" in messages.');
});

test("symbols follow a kind that is renamed, and hold back a text that has none for them", async ({ bench, editor, page }) => {
  await editor.open(SHOP);
  await bench.show();
  const kinds = async () => (await editor.file()).nodes.map((node) => node.kind);
  await bench.dock.locator(".cm-line .terminal", { hasText: "store" }).first().click();
  await page.keyboard.press("F2");
  await page.keyboard.type("depot\n");
  await expect(page.locator('[data-kind="depot"]')).toBeVisible();
  expect(await kinds()).toEqual(["process", "depot", "entity"]);

  const without = DFD.replace(/ {4}store\(Area.*\n/, "").replace("store(x, *)\n      | ", "").replaceAll("store, ", "");
  await bench.write(without);
  await expect(bench.status).toContainText("Not in force");
  expect(await kinds()).toEqual(["process", "depot", "entity"]);
  await page.getByLabel("New kind for each depot").selectOption("entity");
  await page.getByRole("button", { name: "Change them" }).click();
  await expect(bench.status).toContainText("In force");
  expect(await kinds()).toEqual(["process", "entity", "entity"]);
});

test("a language that was written for one diagram starts another", async ({ bench, editor, page }) => {
  await bench.show();
  const own = DFD.replace(/language dfd "[^"]*"/, 'language pipes "Pipes"');
  await bench.write(own);
  await editor.expectSaved();
  await bench.start("stack");
  await bench.start("pipes");
  await expect(editor.symbols).toHaveCount(0);
  const file = await editor.download(() => page.getByRole("button", { name: "Download" }).click());
  expect([file.name, file.contents.toString()]).toEqual(["pipes.mg", own]);
});

test("a worker that runs away holds neither the page nor its panel for good", async ({ bench, editor, page, site }) => {
  await page.clock.install();
  await editor.open(SHOP);
  site.replaced.set("worker.js", "onmessage = () => { for (;;); };");
  const inspector = await bench.show("Inspector");
  await editor.select("e");
  await page.keyboard.press("Delete");
  await expect(editor.symbol("e")).toHaveCount(0);
  await expect(async () => {
    await page.clock.fastForward(60_000);
    await expect(inspector.getByRole("alert")).toHaveText("It was stopped after 60 seconds.", { timeout: 500 });
  }).toPass();
  site.replaced.clear();
  await page.keyboard.press("Control+z");
  await expect(inspector.getByRole("treeitem").first()).toBeVisible();
});

test.describe("without CodeMirror", () => {
  test.use({ expectedErrors: /module specifier/ });
  test("a plain text field serves", async ({ bench, page, site }) => {
    site.replaced.set("js/codemirror.js", readFileSync(join(ROOT, "www/js/codemirror.js"), "utf8"));
    await bench.show();
    await bench.code.fill(DFD.replace('"Data-flow diagram"', '"Plain"'));
    await expect(page.locator(".document .language")).toHaveText("Plain");
  });
});

test.describe("offline", () => {
  test.use({ serviceWorkers: "allow" });
  test("a workbench that was never opened works", async ({ bench, page, context }) => {
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await context.setOffline(true);
    await bench.start("nesting");
    await expect(bench.dock.locator(".cm-line .keyword").first()).toBeVisible();
    await expect((await bench.show("Samples")).getByRole("button", { name: /Sample 1/ })).toBeVisible();
  });
});
