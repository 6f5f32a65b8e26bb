import { AxeBuilder } from "@axe-core/playwright";
import { expect, test } from "./support/editor";
import { SHOP } from "./support/samples";

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe-core finds nothing serious in the ${colorScheme} theme`, async ({ editor, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    const audit = async (place: string) => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect.soft(grave.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), place).toEqual([]);
    };
    await editor.select("take");
    await expect(page.locator(".prompts")).toBeVisible();
    await audit("prompts");
    await page.locator(".problem").first().click();
    await expect(page.locator(".fix").first()).toBeVisible();
    await page.getByRole("button", { name: "Main menu" }).click();
    await audit("fixes and the menu");
    await page.keyboard.press("Escape");
    for (const title of ["Commands", "Keyboard shortcuts", "My diagrams", "New diagram", "Examples"]) {
      await editor.command(title);
      await expect(page.getByRole("dialog")).toBeVisible();
      await audit(title);
      await page.keyboard.press("Escape");
    }
    await editor.pick("graph.gv", "digraph { a -> b }");
    await expect(page.locator(".import")).toBeVisible();
    await editor.pick("bad.gv", "digraph {");
    await expect(page.getByRole("alert")).toBeVisible();
    await audit("an import and an error");
  });
}

test("the keyboard alone adds, connects and deletes, and each verdict is announced", async ({ editor, page }) => {
  await editor.open(SHOP);
  const status = page.locator("#status[role=status]");
  await expect(status).toHaveText("Valid");
  await page.keyboard.press("2");
  await page.keyboard.press("Enter");
  await page.keyboard.type("Stock\n");
  await expect(status).not.toContainText("Valid");
  await expect(page.locator("[aria-live]")).toContainText('Selected: store "Stock"');
  await page.keyboard.press("Alt+c");
  await page.keyboard.type("take\n");
  await expect(status).toHaveText("Valid");
  await page.keyboard.press("Delete");
  await page.keyboard.press("F8");
  await expect(page.locator(".fix").first()).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(status).toHaveText("Valid");
});

test("Escape lets Tab leave the canvas", async ({ editor, page }) => {
  await editor.open(SHOP);
  await editor.select("p");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await expect(editor.canvas).not.toBeFocused();
  await expect(editor.symbols).toHaveCount(5);
});

test("the three colours also differ in the weight of their lines", async ({ editor, page }) => {
  const weight = (id: string) => editor.symbol(id).evaluate((group) => getComputedStyle(group).strokeWidth);
  const [blue, black] = [await weight("take"), await weight("notice")];
  await page.keyboard.press("F8");
  await page.locator(".fix").first().click();
  await editor.expectVerdict("accepted");
  expect(new Set([blue, black, await weight("take")]).size).toBe(3);
});
