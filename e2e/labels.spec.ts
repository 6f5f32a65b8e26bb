import { diagram, Editor, expect, test } from "./support/editor";
import { SHOP } from "./support/samples";

test("a label takes several lines, right-to-left text and emoji, and its node grows", async ({ editor, page }) => {
  await editor.open(SHOP);
  const before = await editor.box("e");
  await editor.symbol("e").dblclick();
  for (const line of ["לקוח קבוע", "👩‍👩‍👧 family", "third line", "fourth line"]) {
    await page.keyboard.insertText(line);
    await page.keyboard.press(line.startsWith("fourth") ? "Enter" : "Shift+Enter");
  }
  await expect(editor.symbol("e").locator("text")).toHaveText(["לקוח קבוע", "👩‍👩‍👧 family", "third line", "fourth line"]);
  expect((await editor.box("e")).height).toBeGreaterThan(before.height);
});

test("the Enter that ends a composition does not end the label", async ({ editor, page, context }) => {
  await editor.open(SHOP);
  await editor.symbol("p").dblclick();
  const input = await context.newCDPSession(page);
  await input.send("Input.imeSetComposition", { text: "ちゅうもん", selectionStart: 5, selectionEnd: 5 });
  await input.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key: "Enter", windowsVirtualKeyCode: 229 });
  await input.send("Input.insertText", { text: "注文" });
  await expect(page.getByLabel("Label", { exact: true })).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(editor.symbol("p")).toHaveText("注文");
  await page.keyboard.press("Control+z");
  await expect(editor.symbol("p")).toHaveText("Take order");
});

test("markup in a label or a name stays text everywhere", async ({ editor, page, context }) => {
  const markup = '<img src=x onerror="document.title=1"><b>&amp;';
  await editor.open(diagram("dfd", [...SHOP.nodes, { id: "x", kind: "store", label: markup, x: 260, y: 200, width: 400 }], SHOP.edges));
  await editor.name.fill(markup);
  await expect(editor.symbol("x")).toHaveText(markup);
  await expect(page.locator(".problem").first()).toContainText("<img src=x");
  await editor.select("x");
  await editor.command("My diagrams");
  await expect(page.locator(".library strong").first()).toHaveText(markup);
  await expect(page.locator("img, b")).toHaveCount(0);
  await page.keyboard.press("Escape");
  const other = await new Editor(await context.newPage()).visit(await editor.link());
  await expect(other.symbol("x")).toHaveText(markup);
});

test("a class has compartments, and an association a label at each end", async ({ editor, page }) => {
  const classes = ["a", "b"].map((id, index) => ({ id, kind: "class", label: id, x: index * 400, y: 0 }));
  await editor.open(diagram("class", classes, [{ id: "r", kind: "association", from: "a", to: "b" }]));
  await editor.symbol("a").dblclick();
  await page.keyboard.type("Order\n--\ntotal: Money\n--\npay()");
  await page.keyboard.press("Escape");
  await expect(editor.symbol("a").locator("text")).toHaveText(["Order", "total: Money", "pay()"]);
  await page.keyboard.press("Alt+ArrowRight");
  await editor.command("Label the head");
  await page.keyboard.type("0..*\n");
  await expect(editor.symbol("r")).toHaveText("0..*");
});
