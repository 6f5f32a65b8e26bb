// The workbench's pictures, samples and inspector.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { diagram, expect } from "./support/editor";
import { chain, SHOP } from "./support/samples";
import { ROOT } from "./support/site";
import { test } from "./support/workbench";

const STRUCTURED = { ...chain(9), language: "structured-flowchart" };

test("each production has a picture, which leads to its text", async ({ bench, editor, page }) => {
  await editor.open(STRUCTURED);
  const rules = await bench.show("Rules");
  await expect(rules.locator(".production")).toHaveCount(11);
  const loop = rules.locator(".production").last();
  await expect(loop.locator("svg text")).toHaveText(["Block", "Test", "x", "y"]);
  await loop.getByRole("button", { name: "Edit" }).click();
  await expect(bench.code).toBeFocused();
  await page.keyboard.press("Control+c");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^Block\(x:m, a\).* Test\(a, o\)/);
});

test("a selection becomes a production, which then accepts it", async ({ bench, editor, page }) => {
  const jump = { id: "jump", kind: "arrow", from: "n2", to: "n1" };
  await editor.open({ ...STRUCTURED, edges: [...STRUCTURED.edges, jump] });
  await editor.expectVerdict("rejected");
  const rules = await bench.show("Rules");
  await editor.select("n1");
  await page.keyboard.down("Shift");
  await editor.select("n2");
  await page.keyboard.up("Shift");
  await rules.getByLabel("Non-terminal").fill("Block");
  await expect(rules.locator(".maker pre")).toContainText("Block(x, y) ->");
  await rules.getByRole("button", { name: "Add production" }).click();
  await expect(rules.locator(".production")).toHaveCount(12);
  expect(await bench.text()).toMatch(/Block\(x, y\) ->\s+action\(x:a, b\) arrow\(b, i\) action\(i, y:m\)\s+arrow\(m, a\);/);
});

test("a symbol is shaped, and its ports are placed, by pointer and by key", async ({ bench, editor, page }) => {
  await bench.start("sequence");
  await editor.place("step", { x: 400, y: 400 });
  const shapes = await bench.show("Shapes");
  await shapes.getByRole("button", { name: "step", exact: true }).click();
  const centre = async (name: string) => {
    const box = await shapes.getByRole("button", { name, exact: true }).locator(".reach").boundingBox();
    return box ? { x: box.x + box.width / 2, y: box.y + box.height / 2 } : { x: NaN, y: NaN };
  };
  const inForce = async () => [(await editor.file()).definition].flat().join("\n");
  const expectText = (pattern: RegExp) => expect.poll(inForce).toMatch(pattern);
  await shapes.getByRole("button", { name: "Polygon" }).click();
  await editor.drag(await centre("Corner 1"), { x: 780, y: 100 });
  await expectText(/shape polygon 0 0, 0.8 0, 1 0.5/);
  await editor.drag(await centre("Port exit"), await centre("Corner 3"));
  await expectText(/port entry in; port exit out at 1 0.5;/);
  const size = await centre("Size");
  await editor.drag(size, { x: size.x, y: size.y + 60 });
  await expectText(/step\(AttachPoint:2\) \{ size 120 7\d;/);
  await shapes.getByRole("button", { name: "Corner 2", exact: true }).press("Delete");
  await expectText(/shape polygon 0 0, 1 0.5/);
  await expect(shapes.locator(".corner")).toHaveCount(5);
  await shapes.getByRole("button", { name: "Port exit" }).press("ArrowUp");
  await expectText(/port exit out at 1 0.45;/);
  await expect(shapes.getByRole("button", { name: "Port exit" })).toBeFocused();
  expect((await editor.symbols.locator("path").first().getAttribute("d"))?.match(/L/g)).toHaveLength(4);

  await shapes.getByRole("button", { name: "Add a port" }).click();
  await expectText(/step\(first, last, _\)/);
  await shapes.getByLabel("Name of port 3").fill("exit");
  await page.keyboard.press("Enter");
  await expect(shapes.getByRole("alert")).toContainText("Two ports are called exit.");
  await shapes.getByLabel("Name of a new symbol").fill("pause");
  await shapes.getByRole("button", { name: "Add a node" }).click();
  await expect(page.locator('[data-kind="pause"]')).toBeVisible();
});

for (const language of ["network", "sequence", "nesting", "stack", "nassi-shneiderman", "papers/std"]) {
  test(`a sample of ${language} opens as a valid diagram`, async ({ bench, editor }) => {
    await bench.start(language);
    await expect(bench.status).toHaveText("In force. The canvas follows as you type.");
    const samples = await bench.show("Samples");
    await samples.getByRole("button", { name: /Sample 2/ }).click();
    await expect(editor.name).toHaveValue("Sample 2");
    await editor.expectVerdict("accepted");
    expect(await editor.symbols.count()).toBeGreaterThan(3);
  });
}

test("a false promise to be order-free gets a counterexample", async ({ bench, editor }) => {
  await bench.start("network");
  const text = readFileSync(join(ROOT, "core/tests/engine/cases/palindrome.mg"), "utf8");
  await bench.write(text.replace('"Palindrome" {', '"Palindrome" { order-free;'));
  const samples = await bench.show("Samples");
  await expect(samples.getByRole("alert")).toContainText("is not order-free");
  await samples.getByRole("button", { name: /Counterexample/ }).click();
  await expect(editor.name).toHaveValue("Counterexample");
});

test("the parse tree and the canvas follow each other, and an edit shows what it reused", async ({ bench, editor, page }) => {
  await editor.open({ ...chain(25), language: "structured-flowchart" });
  const inspector = await bench.show("Inspector");
  await inspector.getByRole("treeitem", { name: /^Start/ }).hover();
  await expect(editor.symbol("n0")).toHaveAttribute("data-mark", "hover");
  await inspector.getByRole("treeitem", { name: /Step 3/ }).click();
  await expect(page.locator(".bottom [aria-live]")).toContainText('Selected: action "Step 3"');
  await editor.select("n12");
  await expect(inspector.getByRole("treeitem", { selected: true })).toContainText("Step 12");
  await page.keyboard.press("Delete");
  await expect(inspector.getByText(/The last edit reused [1-9]\d* of/)).toBeVisible();
  await inspector.getByLabel("Show reuse on the canvas").check();
  await expect(editor.symbol("n5")).toHaveAttribute("data-mark", /reused/);
  await expect(editor.symbol("n11")).not.toHaveAttribute("data-mark", /reused/);
});

test("the inspector packs alternatives, steps up to a failure, and lists the tables", async ({ bench, editor }) => {
  await editor.open(STRUCTURED);
  const inspector = await bench.show("Inspector");
  await inspector.getByRole("button", { name: "Alternatives" }).click();
  await expect(inspector.locator("article").first()).toContainText(/Block.*in 2 ways/);

  await editor.open({ ...SHOP, edges: [...SHOP.edges, { id: "bad", kind: "flow", from: "e", to: "s" }] }, "faulty");
  await inspector.getByRole("button", { name: "Steps" }).click();
  await expect(inspector.locator(".current")).toContainText("A flow needs a process at one end.");
  await expect(editor.symbol("bad")).toHaveAttribute("data-mark", /failed/);
  await inspector.getByRole("button", { name: "First step" }).click();
  await expect(inspector.locator(".current")).toContainText("Start at");
  await inspector.getByRole("listitem").filter({ hasText: /Read \w+\./ }).first().click();
  await inspector.getByRole("button", { name: /Forward state/ }).click();
  await expect(inspector.locator("[data-state]:focus")).toContainText("→");

  await editor.open(diagram("papers/dfd", []), "paper");
  await inspector.getByLabel("Only conflicts").check();
  await expect(inspector.locator("article .conflict").first()).toBeVisible();
  await inspector.getByText(/IJSET/).first().click();
  await expect(inspector.locator("details[open]")).toContainText("EDGE[1]");
  await inspector.getByLabel("Table", { exact: true }).selectOption("Backward table");
  await expect(inspector.getByText(/IJSET/)).toHaveCount(0);
});

test("a hostile language's shapes and texts stay text, and load nothing", async ({ bench, editor, page, site }) => {
  const trap = `<img src=trap onerror=window.ran=1><image href='${site.url}trap'/><style>@import 'trap';</style> url(trap)`;
  const definition = `language "${trap}" "${trap}" { description "${trap}"; order-free; }
    relations { link(AttachPoint, AttachPoint); }
    terminals { box(AttachPoint) "${trap}" { kind "\\"]${trap}"; mark "${trap}"; port "${trap}" at 0 0; } }
    non-terminals { S "${trap}"; B; }
    rules { S -> B+ "${trap}"; B -> box(*) where labelled box "${trap}"; } // ${trap}`;
  await editor.open({ ...diagram(trap, [{ id: trap, kind: `"]${trap}`, label: trap, x: 0, y: 0 }]), definition: definition.split("\n") });
  const expectText = async (place = bench.dock) => {
    await expect(place).toContainText("<img src=trap");
    await expect(page.locator("img, image, use, iframe, body :is(script, style)")).toHaveCount(0);
  };
  await expectText(page.locator(".palette"));
  for (const tab of ["Shapes", "Rules", "Samples", "Inspector"]) await expectText(await bench.show(tab));
  await bench.show();
  await bench.dock.locator(".cm-line .terminal").first().hover();
  await expectText(bench.dock.locator(".explanation"));
  await bench.write(`terminals { other { shape "${trap}"; } } language again { extends "${trap}"; }`);
  await expectText(bench.dock.locator(".faults"));
  await bench.dock.getByRole("button", { name: "Start from" }).click();
  await expectText(bench.dock.locator(".starts"));
  expect([site.requests.filter((file) => file.includes("trap")), await page.evaluate(() => "ran" in window)]).toEqual([[], false]);
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe-core finds nothing serious in the workbench in the ${colorScheme} theme`, async ({ bench, editor, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await editor.open(STRUCTURED);
    await editor.select("n1");
    const audit = async (ready: string) => {
      await expect(bench.dock.locator(ready).first()).toBeVisible();
      // Preloading would copy a shadow root's style sheets into the page, against its security policy.
      const { violations } = await new AxeBuilder({ page }).options({ preload: false }).include("#dock").analyze();
      const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect.soft(grave.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), ready).toEqual([]);
    };
    for (const [tab, ready] of Object.entries({ Shapes: ".handle", Rules: ".production", Samples: ".samples .tile", Inspector: "[role=treeitem]" })) {
      await bench.show(tab);
      await audit(ready);
    }
    for (const [view, ready] of Object.entries({ Alternatives: ".alternatives article", Steps: ".steps li", Tables: ".tables article" })) {
      await bench.dock.getByRole("button", { name: view }).click();
      await audit(ready);
    }
    await bench.show();
    await bench.write("terminals { ?", "Control+End");
    await audit(".faults li");
    await bench.dock.getByRole("button", { name: "Start from" }).click();
    await audit("[data-start=dfd]");
  });
}
