// The editor as a user meets it, and the fixture that opens it.

import { readFile } from "node:fs/promises";
import { test as base, expect, type Download, type Locator, type Page } from "@playwright/test";
import { serve, type Site } from "./site";

export type Point = { x: number; y: number };
export type End = string | Point | { node: string; port: string };
export type Node = { id: string; kind: string; label?: string; parent?: string; width?: number; height?: number } & Partial<Point>;
export type Edge = { id: string; kind: string; from: End; to: End; label?: string; [field: string]: unknown };
export type Diagram = { diagrammar: number; language: string; nodes: Node[]; edges: Edge[]; start?: string; [field: string]: unknown };

export function diagram(language: string, nodes: Node[], edges: Edge[] = []): Diagram {
  return { diagrammar: 1, language, nodes, edges };
}

export class Editor {
  readonly canvas: Locator;
  readonly symbols: Locator;
  readonly name: Locator;

  constructor(readonly page: Page) {
    // With a listener from the start, no chooser opens before the browser is told to hand it over.
    page.on("filechooser", () => undefined);
    this.canvas = page.locator("svg[data-verdict]");
    this.symbols = page.locator("[data-id]");
    this.name = page.getByLabel("Name of the diagram");
  }

  async visit(url: string): Promise<this> {
    await this.page.goto(url);
    await expect(this.name).toBeVisible();
    await this.painted();
    return this;
  }

  /** Waits until what was done is on screen. */
  async painted(): Promise<void> {
    await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  }

  symbol(id: string): Locator {
    return this.page.locator(`[data-id="${id}"]`);
  }

  /** The box of a node's outline or an edge's line, on screen. */
  async box(id: string): Promise<DOMRect> {
    await this.painted();
    return this.symbol(id).locator("path").first().evaluate((path) => path.getBoundingClientRect().toJSON());
  }

  async centre(id: string): Promise<Point> {
    const box = await this.box(id);
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }

  async select(id: string): Promise<void> {
    const { x, y } = await this.centre(id);
    await this.page.mouse.click(x, y);
  }

  async drag(from: Point, to: Point, beforeDrop?: () => Promise<void>): Promise<void> {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 4 });
    await beforeDrop?.();
    await this.page.mouse.up();
  }

  async take(kind: string): Promise<void> {
    await this.page.locator(`[data-kind="${kind}"]`).click();
  }

  async place(kind: string, at: Point): Promise<void> {
    await this.take(kind);
    await this.page.mouse.click(at.x, at.y);
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("Control+k");
    await this.page.getByRole("combobox", { name: "Run a command" }).fill(title);
    await this.page.keyboard.press("Enter");
  }

  async startDiagram(language: string): Promise<void> {
    await this.command("New diagram");
    if (language.includes("/")) await this.page.getByText("Grammars from the papers").click();
    await this.page.locator(`[data-language="${language}"]`).click();
    await expect(this.name).toHaveValue("Untitled");
    await expect(this.symbols).toHaveCount(0);
  }

  async pick(name: string, contents: string | Buffer): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.page.keyboard.press("Control+o");
    await (await chooser).setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });
  }

  async open(contents: Diagram, name = "sample"): Promise<void> {
    await this.pick(`${name}.diagram.json`, JSON.stringify(contents));
    await expect(this.name).toHaveValue(name);
    await this.painted();
  }

  async download(action: () => Promise<void>): Promise<{ name: string; contents: Buffer }> {
    const started: Promise<Download> = this.page.waitForEvent("download");
    await action();
    const download = await started;
    return { name: download.suggestedFilename(), contents: await readFile(await download.path()) };
  }

  /** The diagram, as Save writes it. */
  async file(): Promise<Diagram> {
    return JSON.parse((await this.download(() => this.page.keyboard.press("Control+s"))).contents.toString());
  }

  async link(): Promise<string> {
    await this.page.getByRole("button", { name: "Share" }).click();
    await expect(this.page.getByText(/link (was )?copied/i)).toBeVisible();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async expectVerdict(verdict: "accepted" | "rejected" | "undecided"): Promise<void> {
    await expect(this.canvas).toHaveAttribute("data-verdict", verdict);
  }

  /** The colour that a symbol's line is painted in. */
  async colour(id: string): Promise<"green" | "blue" | "black"> {
    await this.painted();
    const stroke = await this.symbol(id).evaluate((group) => getComputedStyle(group).color);
    const [red, green, blue] = (stroke.match(/\d+/g) ?? []).map(Number);
    return green > red + 50 && green > blue ? "green" : blue > red + 50 ? "blue" : "black";
  }

  async expectSaved(): Promise<void> {
    await this.painted();
    await expect(this.page.locator("#saving")).toHaveText("Saved");
  }
}

/** Every test also fails on a script error, a breach of the security policy, or a request elsewhere. */
export const test = base.extend<{ site: Site; editor: Editor; expectedErrors: RegExp | undefined }>({
  expectedErrors: [undefined, { option: true }],
  site: async ({ context, expectedErrors }, use) => {
    const site = await serve();
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => request.url().replace(/^blob:/, "").startsWith(new URL(site.url).origin) || faults.push(request.url()));
    await use(site);
    await site.close();
    expect(faults.filter((fault) => !expectedErrors?.test(fault))).toEqual([]);
  },
  editor: async ({ page, site }, use) => use(await new Editor(page).visit(site.url)),
});

export { expect };
