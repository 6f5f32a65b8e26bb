import { diagram, Editor, expect, test } from "./support/editor";
import { SHOP } from "./support/samples";

const BROKEN = diagram(
  "dfd",
  [...SHOP.nodes, { id: "t", kind: "store", label: "Stock", x: 320, y: 204 }, { id: "u", kind: "entity", label: "Bank", x: 320, y: 360 }],
  [...SHOP.edges, { id: "h", kind: "flow", from: "s", to: "t", label: "count" }, { id: "i", kind: "flow", from: "p", to: { x: 200, y: -60 } }],
);

test("fixes alone take a broken diagram to green", async ({ editor, page }) => {
  await editor.open(BROKEN);
  const errors = page.locator(".problems li:is(.error, .unfinished) .problem");
  for (let round = 0; round < 6 && (await editor.canvas.getAttribute("data-verdict")) !== "accepted"; round++) {
    await errors.first().click();
    await page.locator(".fix").first().click();
    await expect(page.locator(".fix")).toHaveCount(0);
  }
  await editor.expectVerdict("accepted");
  expect((await editor.file()).nodes.length).toBeGreaterThanOrEqual(BROKEN.nodes.length);
});

test("a mark gives its message, and a fix is previewed and then undone in one step", async ({ editor, page }) => {
  await editor.open(BROKEN);
  const mark = page.locator(".mark[aria-label*='count']").first();
  await mark.hover();
  expect(await mark.evaluate((mark) => getComputedStyle(mark, "::after").content)).toContain("A flow needs a process at one end.");
  await mark.click();
  await page.locator(".fix").first().hover();
  await expect(page.locator("#sketches path").first()).toBeAttached();
  expect(await editor.file()).toEqual(BROKEN);
  await page.locator(".fix").first().click();
  expect(await editor.file()).not.toEqual(BROKEN);
  await page.keyboard.press("Control+z");
  expect(await editor.file()).toEqual(BROKEN);
});

test("choosing a problem pans to its symbol", async ({ editor, page }) => {
  await editor.open({ ...SHOP, nodes: [...SHOP.nodes, { id: "far", kind: "store", label: "Far", x: 9000, y: 6000 }] });
  await page.keyboard.press("Control+0");
  await expect(editor.symbol("far")).toHaveCount(0);
  await page.locator(".problem", { hasText: "Far" }).click();
  await expect(editor.symbol("far")).toBeInViewport();
});

test("keyboard prompts alone take an empty flowchart to green", async ({ editor, page }) => {
  await editor.startDiagram("structured-flowchart");
  const chosen = page.locator(".prompts .chosen");
  for (const [prompt, label] of [["Start", "Begin"], ["Arrow to action", "Work"], ["Arrow to end", "Done"]]) {
    for (let tries = 0; tries < 10; tries++) {
      const title = (await chosen.textContent())!;
      if (title === prompt) break;
      await page.keyboard.press("ArrowRight");
      await expect(chosen).not.toHaveText(title);
    }
    await editor.expectVerdict("rejected");
    await page.keyboard.press("Tab");
    await page.keyboard.type(`${label}\n`);
    await expect(page.locator("[aria-live]")).toContainText(label === "Done" ? label : `${label}". Tab adds`);
  }
  await editor.expectVerdict("accepted");
  await expect(page.locator("#symbols .node")).toHaveText(["Begin", "Work", "Done"]);
});

for (const language of ["statechart", "automaton", "tree"]) {
  test(`Tab and typing alone take an empty ${language} to green`, async ({ editor, page }) => {
    await editor.startDiagram(language);
    for (let step = 0; step < 6 && (await editor.canvas.getAttribute("data-verdict")) !== "accepted"; step++) {
      await page.keyboard.press("Tab");
      await page.keyboard.type(`n${step}`);
      await editor.painted();
    }
    await editor.expectVerdict("accepted");
    expect((await editor.file()).nodes[0].label).toBe("n0");
  });
}

test("arrow keys choose which prompt Tab adds", async ({ editor, page }) => {
  await editor.open(SHOP);
  await editor.select("p");
  await page.keyboard.press("ArrowRight");
  await expect(page.locator(".prompts .chosen")).toHaveText("Flow to store");
  await page.keyboard.press("Tab");
  await page.keyboard.type("Invoices\n");
  await expect(page.getByRole("img", { name: 'flow from process "Take order" to store "Invoices"' })).toBeAttached();
});

test("legal targets light up, and a drop on empty canvas offers the legal kinds", async ({ editor, page }) => {
  await editor.open(SHOP);
  await editor.take("flow");
  const process = await editor.box("p");
  const litWidth = () => page.locator("#overlay .legal").evaluate((path) => Math.round((path as SVGPathElement).getBBox().width));
  await editor.drag(await editor.centre("s"), { x: 800, y: 560 }, () => expect.poll(litWidth).toBe(Math.round(process.width) + 8));
  await expect(page.getByRole("menuitem")).toHaveText([/^Process$/, /Store.*does not fit/, /Entity.*does not fit/, /No node/]);
  await page.keyboard.press("Escape");
  await editor.expectVerdict("rejected");
  await page.keyboard.press("Control+z");
  await editor.take("flow");
  await editor.drag(await editor.centre("s"), { x: 800, y: 560 });
  await page.getByRole("menuitem", { name: "Process" }).click();
  await expect(editor.symbols).toHaveCount(7);
  await editor.expectVerdict("accepted");
});

test("another reading can be stepped to, and its pin is saved", async ({ editor, page }) => {
  await editor.open({ ...SHOP, nodes: [...SHOP.nodes, { id: "q", kind: "process", x: 320, y: 200 }] });
  await page.getByRole("button", { name: "Next reading" }).click();
  await expect(page.getByText("Reading 2 of 2")).toBeVisible();
  expect([await editor.colour("p"), await editor.colour("q")]).toEqual(["black", "blue"]);
  expect((await editor.file()).start).toBe("q");
  await page.getByRole("button", { name: "Unpin the start" }).click();
  expect([await editor.colour("p"), await editor.colour("q")]).toEqual(["blue", "black"]);
});

test("keys typed ahead of slow prompts are all taken, in order", async ({ page, site }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message: unknown) {
      setTimeout(() => post.call(this, message), 400);
    };
  });
  const editor = await new Editor(page).visit(site.url);
  await editor.open(SHOP);
  await editor.select("p");
  const keys = ["ArrowRight", "Tab", ..."Old bookz", "Backspace", "s", "Enter", "Tab", ..."Pack", "Tab", ..."Ship", "Shift+Enter", ..."it", "Enter"];
  for (const key of keys) await page.keyboard.press(key);
  await expect(page.locator("[aria-live]")).toContainText('"Ship". Tab adds');
  const added = (await editor.file()).nodes.slice(SHOP.nodes.length);
  expect(added.map(({ kind, label }) => [kind, label])).toEqual([["store", "Old books"], ["process", "Pack"], ["process", "Ship\nit"]]);
});

test("where no adviser can start, that is said, and no key is left waiting", async ({ page, site }) => {
  await page.addInitScript(() => {
    Worker.prototype.postMessage = () => {
      throw new Error("no workers");
    };
  });
  const editor = await new Editor(page).visit(site.url);
  await editor.open(SHOP);
  await editor.select("p");
  await expect(page.getByRole("alert")).toContainText("Prompts and fixes could not be looked for.");
  await page.keyboard.type("Pack");
  await page.keyboard.press("Tab");
  await page.keyboard.type("Ship\n");
  await expect(editor.symbol("p")).toHaveText("Ship");
});
