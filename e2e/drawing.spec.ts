import { diagram, Editor, expect, test } from "./support/editor";
import { chain, SHOP } from "./support/samples";

test("the first visit shows an example that one drag turns green", async ({ editor }) => {
  await editor.expectVerdict("rejected");
  const loose = await editor.symbol("notice").locator(".dotted").boundingBox();
  await editor.drag({ x: loose!.x + loose!.width / 2, y: loose!.y + loose!.height / 2 }, await editor.centre("customer"));
  await editor.expectVerdict("accepted");
  await expect(editor.page.locator("#status")).toHaveText("Valid");
});

test("a data-flow diagram is drawn with the pointer, prompted and shared", async ({ editor, page, browser }) => {
  await editor.startDiagram("dfd");
  await editor.place("process", { x: 400, y: 300 });
  await page.keyboard.type("Take order\n");
  await editor.place("store", { x: 720, y: 300 });
  const [process, store] = (await editor.file()).nodes.map((node) => node.id);
  expect([await editor.colour(process), await editor.colour(store)]).toEqual(["blue", "black"]);
  await expect(editor.symbol(store)).toHaveAttribute("data-parsed", "false");

  await editor.take("flow");
  await editor.drag(await editor.centre(process), await editor.centre(store));
  await editor.expectVerdict("accepted");
  expect([await editor.colour(process), await editor.colour(store)]).toEqual(["green", "green"]);

  await editor.select(store);
  await page.locator("[data-prompt] text").first().click();
  await expect(editor.symbols).toHaveCount(5);
  await editor.expectVerdict("accepted");

  const link = await editor.link();
  const clean = await browser.newContext({ serviceWorkers: "block" });
  const other = await new Editor(await clean.newPage()).visit(link);
  await other.expectVerdict("accepted");
  expect(await other.file()).toEqual(await editor.file());
  await clean.close();
});

test("a kind is dragged from the palette, and an edge from a node's dot", async ({ editor, page }) => {
  await editor.open(SHOP);
  const button = (await page.locator('[data-kind="process"]').boundingBox())!;
  await editor.drag({ x: button.x + 30, y: button.y + 15 }, { x: 800, y: 560 });
  await editor.expectVerdict("rejected");
  const store = await editor.box("s");
  await page.mouse.move(store.x + 20, store.y + 20);
  await editor.drag({ x: store.x + store.width / 2, y: store.bottom + 16 }, { x: 800, y: 560 });
  await editor.expectVerdict("accepted");
});

test("a node drops into a container and out, and undo and redo follow", async ({ editor, page }) => {
  await editor.open({ ...SHOP, nodes: [...SHOP.nodes, { id: "b", kind: "boundary", x: 260, y: 140, width: 240, height: 160 }] });
  const parent = async () => (await editor.file()).nodes.find((node) => node.id === "e")?.parent;
  const home = await editor.centre("e");
  await editor.drag(home, await editor.centre("b"), () => expect(page.locator("#overlay .target")).toHaveAttribute("d", /M/));
  expect(await parent()).toBe("b");
  await editor.drag(await editor.centre("e"), home);
  expect(await parent()).toBeUndefined();
  await page.keyboard.press("Control+z");
  expect(await parent()).toBe("b");
  await page.keyboard.press("Control+Shift+z");
  expect(await parent()).toBeUndefined();
});

test("several self-loops on one node stay apart", async ({ editor, page }) => {
  await editor.open(diagram("automaton", [{ id: "q", kind: "initial-final", x: 0, y: 0 }]));
  const centre = await editor.centre("q");
  for (const label of ["a", "b", "c"]) {
    await editor.take("transition");
    await editor.drag({ x: centre.x - 12, y: centre.y }, { x: centre.x + 12, y: centre.y });
    await page.keyboard.type(`${label}\n`);
  }
  const { edges } = await editor.file();
  expect(edges.map((edge) => [edge.from, edge.to, edge.label])).toEqual(["a", "b", "c"].map((label) => ["q", "q", label]));
  const centres = await Promise.all(edges.map((edge) => editor.centre(edge.id)));
  for (const [index, one] of centres.entries()) {
    for (const other of centres.slice(index + 1)) expect(Math.hypot(one.x - other.x, one.y - other.y)).toBeGreaterThan(40);
  }
  await editor.expectVerdict("accepted");
});

test("the wheel pans, and with Control zooms about the pointer", async ({ editor, page }) => {
  await editor.open(SHOP);
  const before = await editor.box("p");
  await page.mouse.move(before.x, before.y);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -1000);
  await page.keyboard.up("Control");
  await expect(page.locator(".percent")).toHaveText("122%");
  expect(Math.abs((await editor.box("p")).x - before.x)).toBeLessThan(1);
  await page.mouse.wheel(0, 100);
  await expect.poll(async () => Math.round(before.y - (await editor.box("p")).y)).toBe(100);
});

test("symbols are copied and pasted between tabs", async ({ editor, page, context, site }) => {
  await editor.open(SHOP);
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Control+c");
  const other = await new Editor(await context.newPage()).visit(site.url);
  await other.startDiagram("dfd");
  await other.page.keyboard.press("Control+v");
  await expect(other.symbols).toHaveCount(5);
  await other.expectVerdict("accepted");
  expect((await other.file()).nodes.map((node) => node.label)).toEqual(["Take order", "Orders", "Customer"]);
});

test("the context menu changes a kind in place", async ({ editor, page }) => {
  await editor.open(SHOP);
  await editor.symbol("s").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Change kind" }).click();
  await page.getByRole("menuitem", { name: "Entity" }).click();
  await expect(editor.symbol("s")).toHaveAccessibleName('entity "Orders"');
});

test("tidying up is one undo step", async ({ editor, page }) => {
  const heap = { ...SHOP, nodes: SHOP.nodes.map((node) => ({ ...node, x: 10, y: 10 })) };
  await editor.open(heap);
  await editor.command("Tidy up");
  await expect(page.getByRole("button", { name: "Undo" })).toBeEnabled();
  expect(new Set((await editor.file()).nodes.map((node) => `${node.x} ${node.y}`)).size).toBe(3);
  await page.keyboard.press("Control+z");
  expect(await editor.file()).toEqual(heap);
});

test("only what is in view is in the page, and an edit touches only what it changed", async ({ editor, page }) => {
  await editor.open(chain(4000));
  await expect(editor.canvas).toHaveAttribute("data-detail", "simple");
  await page.keyboard.press("Control+f");
  await page.keyboard.type("step 1010\n");
  await expect(editor.symbol("n1010")).toBeVisible();
  await expect(page.locator("#minimap")).toBeVisible();
  expect(await editor.symbols.count()).toBeLessThan(200);
  const touched = await page.evaluateHandle(() => {
    const ids = new Set<string | null | undefined>();
    const note = (record: MutationRecord) => ids.add((record.target as Element).closest("[data-id]")?.getAttribute("data-id"));
    new MutationObserver((records) => records.forEach(note)).observe(document.querySelector("#symbols")!, { subtree: true, childList: true, attributes: true });
    return ids;
  });
  await page.keyboard.press("Shift+ArrowDown");
  await editor.painted();
  expect(await touched.evaluate((ids) => [...ids].sort())).toEqual(["e1009", "e1010", "n1010"]);
});
