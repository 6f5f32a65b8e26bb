import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { expect, test } from "./support/editor";
import { SHOP } from "./support/samples";
import { ROOT } from "./support/site";

test.use({ serviceWorkers: "allow" });

const installed = (page: Page) => expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");

test("after one visit the editor works offline, readers included", async ({ editor, page, site }) => {
  await installed(page);
  await site.close();
  await editor.visit(site.url);
  await editor.pick("graph.gv", "digraph { a -> b }");
  await expect(page.getByRole("heading", { name: "Opened from Graphviz DOT" })).toBeVisible();
});

test("an update is offered, and taking it keeps the open diagram", async ({ editor, page, site }) => {
  await installed(page);
  await editor.open(SHOP);
  const built = (file: string) => readFileSync(join(ROOT, "dist", file), "utf8");
  site.replaced.set("service-worker.js", built("service-worker.js").replace('VERSION = "', 'VERSION = "next-'));
  site.replaced.set("index.html", built("index.html").replace("<body>", '<body data-version="next">'));
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect(page.getByText("A new version of the editor is ready.")).toBeVisible();
  await editor.select("p");
  await page.keyboard.type("Kept");
  await page.getByRole("button", { name: "Reload" }).click();
  await expect(page.locator("body")).toHaveAttribute("data-version", "next");
  await expect(editor.symbol("p")).toHaveText("Kept");
});

test("the editor is installable", async ({ editor, page, context }) => {
  await installed(editor.page);
  const browser = await context.newCDPSession(page);
  expect((await browser.send("Page.getAppManifest")).errors).toEqual([]);
  const { installabilityErrors } = await browser.send("Page.getInstallabilityErrors");
  // A test's profile is a private one, in which nothing can be installed.
  expect(installabilityErrors.filter((error) => error.errorId !== "in-incognito")).toEqual([]);
});

test("the security policy allows no other origin and no inline script", async ({ editor }) => {
  const policy = await editor.page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
  const sources = new Set(policy!.split("; ").flatMap((directive) => directive.split(" ").slice(1)));
  expect(policy).toMatch(/^default-src 'none';/);
  expect([...sources].sort()).toEqual(["'none'", "'self'", "'wasm-unsafe-eval'", "blob:"]);
});
