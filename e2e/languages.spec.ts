import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Editor, expect, test } from "./support/editor";
import { chain, SHOP } from "./support/samples";
import { ROOT } from "./support/site";

const LANGUAGES = readdirSync(join(ROOT, "languages"), { recursive: true, encoding: "utf8" }).filter(
  (name) => /\.(mg|xpg)$/.test(name) && !name.startsWith("shared/"),
);
const OWN = readFileSync(join(ROOT, "languages/dfd.mg"), "utf8").replace(/language dfd "[^"]*"/, 'language pipes "Pipes"');

test("every shipped language has a palette, and a first prompt that the parser takes", async ({ editor, page }) => {
  test.slow();
  for (const name of LANGUAGES) {
    await test.step(name, async () => {
      await editor.startDiagram(name.replace(/\.\w+$/, ""));
      await expect(page.locator("[data-kind] path").first()).toBeAttached();
      await page.locator(".prompts button").first().click();
      await expect(editor.symbols.first()).toHaveAttribute("data-parsed", "true");
    });
  }
});

test("an example from the gallery opens as a new diagram", async ({ editor, page }) => {
  await editor.command("Examples");
  await page.getByRole("button", { name: /Statechart/ }).first().click();
  await expect(page.locator(".document .language")).toHaveText("Statechart");
  await editor.expectVerdict("accepted");
});

test("switching language keeps every symbol, or says what would be lost and asks", async ({ editor, page }) => {
  await editor.open(chain(7));
  const before = await editor.file();
  const switchTo = async (language: string) => {
    await page.locator(".document .language").click();
    await page.locator(`[data-language="${language}"]`).click();
  };
  await switchTo("structured-flowchart");
  expect(await editor.file()).toEqual({ ...before, language: "structured-flowchart" });
  await switchTo("nassi-shneiderman");
  await expect(page.getByRole("dialog")).toContainText("Arrows");
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(editor.symbols).toHaveCount(7);
  await switchTo("nassi-shneiderman");
  await page.getByRole("button", { name: "Switch anyway" }).click();
  await expect(editor.symbols).toHaveCount(4);
  await page.keyboard.press("Control+z");
  await page.keyboard.press("Control+z");
  expect(await editor.file()).toEqual(before);
});

test("a user's own language travels in the diagram's link", async ({ editor, page, browser }) => {
  await editor.pick("pipes.mg", OWN);
  await expect(page.locator(".document .language")).toHaveText("Pipes");
  await page.keyboard.press("Tab");
  await editor.expectVerdict("accepted");
  const clean = await browser.newContext({ serviceWorkers: "block" });
  const other = await new Editor(await clean.newPage()).visit(await editor.link());
  await expect(other.page.locator(".document .language")).toHaveText("Pipes");
  await other.expectVerdict("accepted");
  await clean.close();
});

test("a damaged language gets its line and its source, and the diagram stays", async ({ editor, page }) => {
  await editor.open(SHOP);
  const damaged = OWN.replace("terminals {", "terminals { ?!");
  await editor.pick("pipes.mg", damaged);
  const line = damaged.split("\n").findIndex((text) => text.includes("?!")) + 1;
  await expect(page.getByRole("alert")).toContainText(new RegExp(`${line}[^]*terminals \\{ \\?!`));
  expect(await editor.file()).toEqual(SHOP);
});
