// The binary that DIAGRAMMAR names, run outside the checkout.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect, type Page } from "@playwright/test";
import { Editor } from "../support/editor";
import { SHOP } from "../support/samples";
import { expectLightFirstLoad, ROOT, serve } from "../support/site";

const NAME = "shop.diagram.json";
/** The shop, with another label on its process. */
const shop = (label: string) => JSON.stringify({ ...SHOP, mine: true }).replace("Take order", label);

class Folder {
  readonly path = mkdtempSync(join(tmpdir(), "diagrammar-"));
  url = "";
  stop: () => Promise<unknown> = async () => undefined;

  read = (name = NAME) => readFileSync(join(this.path, name), "utf8");
  write = (text: string, name = NAME) => writeFileSync(join(this.path, name), text);

  /** Serves on the port of the last time, if there was one. */
  async serve(...file: string[]): Promise<string> {
    await this.stop();
    const port = this.url ? new URL(this.url).port : "0";
    const server = spawn(process.env.DIAGRAMMAR ?? "diagrammar", ["serve", ...file, "--port", port], { cwd: this.path });
    const ended = once(server, "exit");
    this.stop = () => (server.kill(), ended);
    let remarks = "";
    server.stderr.on("data", (text) => (remarks += text));
    const [line] = await Promise.race([once(server.stdout, "data"), ended.then(() => Promise.reject(new Error(remarks)))]);
    return (this.url = String(line).trim());
  }
}

const test = base.extend<{ folder: Folder; editor: Editor }>({
  folder: async ({ context }, use) => {
    const folder = new Folder();
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    await use(folder);
    await folder.stop();
    rmSync(folder.path, { recursive: true });
    expect(faults).toEqual([]);
  },
  editor: async ({ page, folder }, use) => {
    folder.write(shop("Take order"));
    await use(await new Editor(page).visit(await folder.serve(NAME)));
  },
});

/** Starts to type a label. Until Enter, the page takes no change from disk. */
async function typeLabel(editor: Editor, text: string): Promise<void> {
  await editor.select("p");
  await editor.page.keyboard.type(text);
}

async function openKept(page: Page, name: string): Promise<void> {
  await page.keyboard.press("Alt+o");
  await page.locator(".library .tile", { hasText: name }).click();
}

test("it holds the whole site, and the first load is within its limit", async ({ page, folder }) => {
  const paths = new Set<string>();
  page.on("request", (request) => paths.add(request.url()));
  const editor = await new Editor(page).visit(await folder.serve());
  const body = async (url: string) => Buffer.from(await (await fetch(url)).arrayBuffer());
  expectLightFirstLoad(await Promise.all([...paths].map(body)));
  const files = readdirSync(join(ROOT, "dist"), { recursive: true, encoding: "utf8" }).filter((file) => file.includes("."));
  for (const file of files) expect((await fetch(folder.url + file, { method: "HEAD" })).status, file).toBe(200);

  await editor.expectVerdict("rejected");
  await page.locator(".problem").first().click();
  await page.locator(".fix").first().click();
  await editor.expectVerdict("accepted");
  await editor.pick("graph.gv", "digraph { a -> b }");
  await expect(page.getByRole("heading", { name: "Opened from Graphviz DOT" })).toBeVisible();
  expect(readdirSync(folder.path)).toEqual([]);
});

test("an edit is saved to the file, and opening it writes nothing", async ({ editor, page, folder }) => {
  await expect(editor.name).toHaveValue("shop");
  await editor.expectSaved();
  expect(folder.read()).toBe(shop("Take order"));
  await typeLabel(editor, "Pack\n");
  await expect.poll(() => JSON.parse(folder.read())).toEqual(JSON.parse(shop("Pack")));
  await page.keyboard.press("Control+s");
  await expect(page.getByText("saved to the file")).toBeVisible();
  expect(readdirSync(folder.path)).toEqual([NAME]);

  await editor.startDiagram("tree");
  await editor.expectSaved();
  expect(JSON.parse(folder.read())).toEqual(JSON.parse(shop("Pack")));
  await openKept(page, "shop");
  await expect(editor.symbol("p")).toHaveText("Pack");
});

test("an edit just before a reload reaches the file", async ({ editor, page, folder }) => {
  page.on("dialog", (dialog) => void dialog.accept());
  await page.route("**/file/*", (route) => (route.request().method() === "PUT" ? undefined : route.continue()));
  await typeLabel(editor, "Last\n");
  await page.goto("about:blank");
  await page.unrouteAll({ behavior: "ignoreErrors" });
  await editor.visit(folder.url);
  await expect(editor.symbol("p")).toHaveText("Last");
  expect(folder.read()).toContain("Last");
});

test("a change on disk is followed, and undo takes it back", async ({ editor, page, folder }) => {
  folder.write(shop("Theirs"));
  await expect(editor.symbol("p")).toHaveText("Theirs");
  await editor.expectSaved();
  expect(folder.read()).toBe(shop("Theirs"));
  await page.keyboard.press("Control+z");
  await expect.poll(() => folder.read()).toContain("Take order");
});

for (const [choice, winner, loser, kept] of [
  ["Save mine", "Mine", "Theirs", "shop (from disk)"],
  ["Take the file's", "Theirs", "Mine", "shop (not in the file)"],
]) {
  test(`a conflict is put to the user, and "${choice}" keeps the other version`, async ({ editor, page, folder }) => {
    await typeLabel(editor, "Mine");
    folder.write(shop("Theirs"));
    await page.keyboard.press("Enter");
    await expect(page.getByRole("alertdialog")).toContainText(`${NAME} was changed`);
    await page.keyboard.press("Enter");
    await page.keyboard.press("Escape");
    expect(folder.read()).toBe(shop("Theirs"));
    await page.getByRole("button", { name: choice }).click();
    await expect(editor.symbol("p")).toHaveText(winner);
    await editor.expectSaved();
    expect(folder.read()).toContain(winner);
    await openKept(page, kept);
    await expect(editor.symbol("p")).toHaveText(loser);
  });
}

test("a faulty file is left alone, and a deleted one is written only when asked", async ({ editor, page, folder }) => {
  folder.write("{ <<<<<<< ours");
  await expect(page.getByText("cannot be opened as it is now")).toBeVisible();
  await typeLabel(editor, "Mine\n");
  await expect(page.getByRole("alert")).toContainText("The file is faulty");
  expect(folder.read()).toBe("{ <<<<<<< ours");
  rmSync(join(folder.path, NAME));
  await expect(page.getByRole("alertdialog")).toContainText("was deleted");
  expect(readdirSync(folder.path)).toEqual([]);
  await page.getByRole("button", { name: "Save mine" }).click();
  await editor.expectSaved();
  expect(folder.read()).toContain("Mine");
});

test("an old tab saves into no other file, and goes on when its own is back", async ({ editor, page, folder }) => {
  folder.write(shop("Take order"), "twin.diagram.json");
  // Once it has prompted, the tab has fetched all that it needs from the first server.
  await editor.select("s");
  await expect(page.locator(".prompts button").first()).toBeVisible();
  await folder.serve("twin.diagram.json");
  await typeLabel(editor, "Mine\n");
  await expect(page.getByRole("alert")).toContainText("no longer has this file");
  await folder.serve(NAME);
  await editor.expectSaved();
  expect(folder.read()).toContain("Mine");
  expect(folder.read("twin.diagram.json")).toBe(shop("Take order"));
});

test("another format is followed and never written", async ({ page, folder }) => {
  folder.write("flowchart TD\np[One] --> q\n", "steps.mmd");
  const editor = await new Editor(page).visit(await folder.serve("steps.mmd"));
  await expect(page.getByText("followed, but never written")).toBeVisible();
  folder.write("flowchart TD\np[Two] --> q\n", "steps.mmd");
  await expect(editor.symbol("p")).toHaveText("Two");
  await typeLabel(editor, "Mine\n");
  await expect(editor.name).toHaveValue("steps (copy)");
  await editor.expectSaved();
  expect(folder.read("steps.mmd")).toBe("flowchart TD\np[Two] --> q\n");
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("a static copy that once had the address does not stand in for it", async ({ page, folder }) => {
    const site = await serve(undefined, "/");
    const editor = await new Editor(page).visit(site.url);
    await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
    await site.close();
    folder.url = site.url;
    folder.write(shop("From disk"));
    await page.goto(await folder.serve(NAME));
    await expect(editor.symbol("p")).toHaveText("From disk", { timeout: 60_000 });
    expect(await page.evaluate(async () => [await caches.keys(), (await navigator.serviceWorker.getRegistrations()).length])).toEqual([[], 0]);
  });
});
