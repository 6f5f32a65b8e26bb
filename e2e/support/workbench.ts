// The language workbench as a designer meets it.

import type { Locator, Page } from "@playwright/test";
import { test as base, expect, type Editor } from "./editor";

export class Workbench {
  readonly page: Page;
  readonly dock: Locator;
  readonly code: Locator;
  readonly status: Locator;

  constructor(readonly editor: Editor) {
    this.page = editor.page;
    this.dock = this.page.locator("#dock");
    this.code = this.page.getByRole("textbox", { name: "Text of the language" });
    this.status = this.page.locator("#panel-language footer [role=status]");
  }

  async show(tab = "Language"): Promise<Locator> {
    if (await this.dock.isHidden()) await this.editor.command("Language workbench");
    await this.dock.getByRole("tab", { name: tab }).click();
    if (tab === "Language") await this.settled();
    return this.page.getByRole("tabpanel", { name: tab });
  }

  async settled(): Promise<void> {
    await expect(this.page.locator("#panel-language footer")).toHaveAttribute("aria-busy", "false");
  }

  async start(name: string): Promise<void> {
    await this.show();
    await this.dock.getByRole("button", { name: "Start from" }).click();
    await this.dock.locator(`[data-start="${name}"]`).first().click();
    await expect(this.code).toContainText(`language ${name} `);
    await this.settled();
  }

  /** Pastes a text over the whole, or with `at` after it. */
  async write(text: string, at: "Control+a" | "Control+End" = "Control+a"): Promise<void> {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.code.focus();
    await this.page.keyboard.press(at);
    await this.page.keyboard.press("Control+v");
    await this.settled();
  }

  /** The text, as Download writes it. */
  async text(): Promise<string> {
    await this.show();
    return (await this.editor.download(() => this.dock.getByRole("button", { name: "Download" }).click())).contents.toString();
  }
}

export const test = base.extend<{ bench: Workbench }>({
  bench: async ({ editor }, use) => use(new Workbench(editor)),
});
