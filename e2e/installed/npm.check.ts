// The packed npm package, installed into a scratch project.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { ROOT, serve } from "../support/site";

test.describe.configure({ mode: "default" });

let project = "";
const run = (command: string, ...values: string[]) => execFileSync(command, values, { cwd: project, encoding: "utf8" });

test.beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "diagrammar-"));
  const packed = readdirSync(join(ROOT, "packages")).filter((name) => name.endsWith(".tgz"));
  writeFileSync(join(project, "package.json"), '{"type": "module"}');
  run("npm", "install", "--offline", "--no-audit", "--no-fund", join(ROOT, "packages", packed[0]));
  copyFileSync(join(ROOT, "npm/tests/use.ts"), join(project, "use.ts"));
  run(join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--lib", "es2022", "use.ts");
});

test.afterAll(() => rmSync(project, { recursive: true }));

test("it does what its types say, in Node", () => {
  expect(run("node", "--input-type=module", "-e", 'console.log(await (await import("./use.js")).use())')).toBe("done\n");
});

test("it does the same in a browser, with no bundler", async ({ page }) => {
  const imports = { diagrammar: "./node_modules/diagrammar/index.js" };
  writeFileSync(join(project, "index.html"), `<script type="importmap">${JSON.stringify({ imports })}</script>`);
  const site = await serve(project);
  await page.goto(site.url);
  expect(await page.evaluate('import("./use.js").then(({ use }) => use())').finally(site.close)).toBe("done");
});

test("the examples in the manual run", () => {
  for (const page of ["npm/package/README.md", "docs/embedding.md"]) {
    writeFileSync(join(project, "example.js"), readFileSync(join(ROOT, page), "utf8").split("```js\n")[1].split("```")[0]);
    expect(run("node", "example.js")).toMatch(/^rejected .+\n[^]*process/);
  }
});
