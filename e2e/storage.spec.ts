import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { Editor, expect, test } from "./support/editor";
import { SHOP } from "./support/samples";
import { ROOT } from "./support/site";

async function relabel(editor: Editor, id: string, label: string): Promise<void> {
  await editor.select(id);
  await editor.page.keyboard.type(`${label}\n`);
}

async function names(editor: Editor, list = "Diagrams"): Promise<string[]> {
  await editor.command("My diagrams");
  await expect(editor.page.locator(".library strong").first()).toBeVisible();
  const found = await editor.page.getByRole("list", { name: list, exact: true }).locator("strong").allTextContents();
  await editor.page.keyboard.press("Escape");
  return found.sort();
}

const download = (editor: Editor, name: string) =>
  editor.download(() => editor.page.getByRole("button", { name, exact: true }).click()).then(({ contents }) => String(contents));

test("a reload loses nothing, not even a label half typed", async ({ editor, page }) => {
  await editor.open(SHOP);
  await editor.select("p");
  await page.keyboard.type("Half");
  await page.reload();
  await expect(editor.symbol("p")).toHaveText("Half");
  expect(await names(editor)).toEqual(["Welcome", "sample"]);
});

test("diagrams are named, listed, reopened, deleted and restored", async ({ editor, page }) => {
  await editor.open(SHOP);
  await editor.name.fill("Shop");
  await editor.name.press("Enter");
  await editor.startDiagram("petri");
  await editor.command("My diagrams");
  await page.getByRole("button", { name: "Delete Shop" }).click();
  await expect(page.getByRole("button", { name: "Restore Shop" })).toBeVisible();
  await editor.visit(page.url());
  expect(await names(editor, "Deleted diagrams")).toEqual(["Shop"]);
  await editor.command("My diagrams");
  await page.getByRole("button", { name: "Restore Shop" }).click();
  await page.getByRole("button", { name: /^Shop/, disabled: false }).click();
  await expect(editor.name).toHaveValue("Shop");
  expect(await editor.file()).toEqual(SHOP);
});

test("a link or a file never overwrites a diagram", async ({ editor, page }) => {
  await editor.open(SHOP);
  const link = await editor.link();
  await relabel(editor, "p", "Mine");
  await page.goto(link);
  await expect(editor.symbol("p")).toHaveText("Take order");
  await editor.open(SHOP, "again");
  await editor.visit(page.url());
  expect(await names(editor)).toEqual(["Shared diagram", "Welcome", "again", "sample"]);
  await editor.command("My diagrams");
  await page.getByRole("button", { name: /^sample/ }).click();
  await expect(editor.symbol("p")).toHaveText("Mine");
});

test("a second tab follows the first while it has no changes of its own", async ({ editor, context, site }) => {
  await editor.open(SHOP);
  await editor.expectSaved();
  const other = await new Editor(await context.newPage()).visit(site.url);
  await relabel(editor, "p", "First");
  await expect(other.symbol("p")).toHaveText("First");
});

test("when two tabs change one diagram, both versions are kept and the user is told", async ({ editor, context, site }) => {
  await editor.open(SHOP);
  await editor.expectSaved();
  const other = await new Editor(await context.newPage()).visit(site.url);
  await other.symbol("s").dblclick();
  await relabel(editor, "p", "First");
  await editor.expectSaved();
  await other.page.keyboard.type("Second\n");
  await expect(other.page.getByText("Another tab changed this diagram.")).toBeVisible();
  for (const tab of [editor, other]) await tab.visit(site.url);
  expect((await editor.file()).nodes.map((node) => node.label)).toEqual(["First", "Orders", "Customer"]);
  expect((await other.file()).nodes.map((node) => node.label)).toEqual(["Take order", "Second", "Customer"]);
  await expect(other.name).toHaveValue("sample (copy)");
});

function fillStorage(): void {
  IDBObjectStore.prototype.put = () => {
    throw new DOMException("", "QuotaExceededError");
  };
}

test("full storage is announced with an offer to download, and a reload still loses nothing", async ({ editor, page }) => {
  await editor.open(SHOP);
  await editor.expectSaved();
  await page.evaluate(fillStorage);
  await page.addInitScript(fillStorage);
  await relabel(editor, "p", "Unsaved");
  await expect(page.getByRole("alert")).toContainText("storage is full");
  expect(await download(editor, "Download")).toContain("Unsaved");
  await page.reload();
  await expect(editor.symbol("p")).toHaveText("Unsaved");
  await expect(page.getByRole("alert")).toContainText("storage is full");
});

test("blocked storage is announced before the first edit", async ({ page, site }) => {
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException("", "SecurityError");
    };
    for (const name of ["indexedDB", "localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get: refuse });
  });
  const editor = await new Editor(page).visit(site.url);
  await expect(page.getByRole("alert")).toContainText("blocks its storage");
  await relabel(editor, "take", "Still works");
  expect(await download(editor, "Download")).toContain("Still works");
});

/** The editor cannot go on without SVG elements, and panics as it paints its next change. */
function breakPainting(page: Page): Promise<void> {
  return page.evaluate(() => {
    Document.prototype.createElementNS = () => {
      throw new Error("no more elements");
    };
  });
}

test.describe("after a panic", () => {
  test.use({ expectedErrors: /panicked|unreachable|borrowed/ });

  test("the last state is offered, as a file and by reloading", async ({ editor, page }) => {
    await editor.open(SHOP);
    await editor.symbol("p").dblclick();
    await page.waitForTimeout(500);
    await breakPainting(page);
    await page.keyboard.insertText("Last words");
    await expect(page.getByRole("alertdialog")).toContainText("panicked");
    expect(await download(editor, "Download it")).toContain("Last words");
    await page.getByRole("button", { name: "Reload with it" }).click();
    await expect(editor.symbol("p")).toHaveText("Last words");
  });
});

test("undo brings back a deleted container with all that was in it", async ({ editor, page }) => {
  const boundary = { id: "b", kind: "boundary", x: -40, y: -60, width: 520, height: 160 };
  const bounded = { ...SHOP, nodes: [boundary, ...SHOP.nodes.map((node) => (node.id === "e" ? node : { ...node, parent: "b" }))] };
  await editor.open(bounded);
  const box = await editor.box("b");
  await page.mouse.click(box.x + 200, box.y + 10);
  await page.keyboard.press("Delete");
  await expect(editor.symbols).toHaveCount(1);
  await page.keyboard.press("Control+z");
  expect(await editor.file()).toEqual(bounded);
});

test("browser storage of version 1 still opens", async ({ page, site }) => {
  const stored = JSON.parse(readFileSync(join(ROOT, "e2e/frozen/storage-1.json"), "utf8"));
  await page.goto(`${site.url}icon.svg`);
  await page.evaluate(async ({ entry, text, journal }) => {
    for (const [key, draft] of Object.entries(journal)) localStorage.setItem(key, JSON.stringify(draft));
    const request = indexedDB.open("diagrammar", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("diagrams", { keyPath: "id" }).put(entry);
      request.result.createObjectStore("texts").put(text, entry.id);
    };
    await new Promise((resolve) => (request.onsuccess = resolve));
  }, stored);
  const editor = await new Editor(page).visit(site.url);
  await expect(editor.symbols).toHaveText(["Stored"]);
  expect(await names(editor)).toEqual(["In the database", "In the journal"]);
});
