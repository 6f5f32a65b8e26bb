import { Editor, expect, test } from "./support/editor";
import { chain, SHOP } from "./support/samples";

const VERBS = ["Check", "Approve", "Send", "Record", "Review", "Update", "Print"];
const NOUNS = ["the order", "invoice", "stock level", "customer details", "payment", "delivery note"];

test("a link to 50 symbols with ordinary labels is under 2,000 characters", async ({ editor, page }) => {
  await editor.open(chain(51, (index) => `${VERBS[index % 7]} ${NOUNS[index % 6]}`));
  expect((await editor.link()).length).toBeLessThan(2000);
  await expect(page.getByText("it is long")).toHaveCount(0);
});

test("a link that chat tools would cut comes with a warning", async ({ editor, page }) => {
  await editor.open(chain(600));
  expect((await editor.link()).length).toBeGreaterThan(2000);
  await expect(page.getByText("some chat tools cut a link")).toBeVisible();
});

test("a cut-off link says so, and the open diagram stays", async ({ editor, page, context }) => {
  await editor.open(SHOP);
  const cut = (await editor.link()).slice(0, -20);
  await editor.expectSaved();
  await page.goto(cut);
  for (const tab of [editor, await new Editor(await context.newPage()).visit(cut)]) {
    await expect(tab.page.getByRole("alert")).toContainText("cut off");
    expect(await tab.file()).toEqual(SHOP);
  }
});

test("where the clipboard is refused, the link is shown", async ({ editor, page, site }) => {
  await page.evaluate(() => void (navigator.clipboard.writeText = () => Promise.reject(new Error("refused"))));
  await editor.command("Copy share link");
  expect(await page.getByRole("textbox", { name: "Share link" }).inputValue()).toContain(`${site.url}#`);
});
