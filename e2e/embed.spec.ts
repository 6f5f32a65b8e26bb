import AxeBuilder from "@axe-core/playwright";
import { deflateSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { diagram, Editor, expect, test, type Diagram } from "./support/editor";
import { SHOP } from "./support/samples";
import { serve } from "./support/site";

const fragment = (contents: Diagram) => `#z1:${deflateSync(JSON.stringify(contents)).toString("base64url")}`;

/** Records each use of storage, in `touched`. */
async function watchStorage(page: Page): Promise<void> {
  await page.addInitScript(() => {
    const touched: string[] = [];
    for (const name of ["localStorage", "sessionStorage", "indexedDB", "caches"]) Object.defineProperty(window, name, { get: () => void touched.push(name) });
    Object.defineProperty(navigator, "serviceWorker", { get: () => void touched.push("serviceWorker") });
    Object.assign(window, { touched });
  });
}

test("the copied embed code shows the diagram in colour, and leads to the editor", async ({ editor, page, site, context }) => {
  await editor.open(SHOP, 'A "shop" <b>');
  await editor.command("Copy embed code");
  await expect(page.getByText("Embed code copied")).toBeVisible();
  const host = await context.newPage();
  await host.route(`${site.url}course.html`, async (route) => route.fulfill({ contentType: "text/html", body: await page.evaluate(() => navigator.clipboard.readText()) }));
  await host.goto(`${site.url}course.html`);
  const frame = host.getByTitle('A "shop" <b>').contentFrame();
  await expect(frame.locator("#canvas")).toHaveAttribute("data-verdict", "accepted");
  await expect(frame.locator('[data-parsed="true"]')).toHaveCount(5);
  await expect(frame.locator("#status")).toHaveText("Valid");

  const opening = context.waitForEvent("page");
  await frame.getByRole("link", { name: "Open in the editor" }).click();
  await expect(new Editor(await opening).name).toHaveValue("Shared diagram");
});

test("an embedded diagram pans and zooms, cannot be changed, and touches no storage", async ({ page, site }) => {
  await watchStorage(page);
  const view = new Editor(page);
  await page.goto(`${site.url}?embed${fragment(SHOP)}`);
  const [before, other] = [await view.box("p"), await view.box("s")];
  const centre = await view.centre("p");
  await view.drag(centre, { x: centre.x + 50, y: centre.y + 30 });
  expect([(await view.box("p")).x - before.x, (await view.box("s")).x - other.x].map(Math.round)).toEqual([50, 50]);
  await page.mouse.dblclick(centre.x + 50, centre.y + 30);
  await page.mouse.click(centre.x + 50, centre.y + 30, { button: "right" });
  for (const key of ["x", "Enter", "Control+a", "Delete", "Control+k", "v", "1"]) await page.keyboard.press(key);
  await page.mouse.dblclick(30, 30);
  await page.getByRole("button", { name: "Zoom in" }).click();
  expect((await view.box("p")).width).toBeGreaterThan(before.width * 1.2);
  await page.keyboard.press("0");
  expect(await view.box("p")).toEqual(before);
  await expect(view.symbols).toHaveCount(5);
  await expect(view.symbol("p")).toHaveText("Take order");
  await expect(page.locator("#label, #dialog, [role=menu]").filter({ visible: true })).toHaveCount(0);
  // Longer than the editor waits before it saves, and before it installs its service worker.
  await page.waitForTimeout(1500);
  expect(await page.evaluate("touched")).toEqual([]);
});

test("an embedded diagram is laid out if need be, shows its errors, and is accessible", async ({ page, site }) => {
  await page.goto(`${site.url}?embed&theme=dark${fragment(diagram("dfd", [{ id: "p", kind: "process" }, { id: "s", kind: "store" }]))}`);
  await expect(page.locator('[data-id="s"]')).toHaveAttribute("data-parsed", "false");
  await expect(page.locator(".mark").first()).toBeVisible();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page.goto(`${site.url}?embed${fragment(SHOP).slice(0, 40)}`);
  await expect(page.getByRole("alert")).toContainText("cut off");
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  for (const path of ["/", "/~me/two%20words/v1.2/"]) {
    test(`the site works under ${path}, online and off`, async ({ page }) => {
      const site = await serve(undefined, path);
      const editor = await new Editor(page).visit(`${site.url}index.html`);
      await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
      await site.close();
      await editor.visit(site.url);
      await editor.pick("graph.gv", "digraph { a -> b }");
      await expect(editor.symbols).toHaveCount(3);
      expect(await editor.link()).toContain(`${site.url}#z1:`);
      expect(site.strays).toEqual([]);
    });
  }
});
