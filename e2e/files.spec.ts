import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { diagram, expect, test } from "./support/editor";
import { SHOP } from "./support/samples";
import { expectLightFirstLoad, ROOT } from "./support/site";

const CORPUS = process.env.DIAGRAMMAR_CORPUS;
const MERMAID = "flowchart TD\n  a([Start]) --> b[Pay]\n  b --> c([End])\n";
const TEXT = JSON.stringify(SHOP, null, 1);

test("the first load is at most 1,200 KB gzipped, and holds no reader", async ({ editor, site }) => {
  await editor.expectVerdict("rejected");
  expect(site.requests).toContain("diagrammar-app_bg.wasm");
  expect(site.requests).not.toContain("diagrammar-worker_bg.wasm");
  expectLightFirstLoad([...new Set(site.requests)].map((file) => readFileSync(join(ROOT, "dist", file))));
});

test("a saved file keeps fields that the editor does not know", async ({ editor }) => {
  const annotated = { ...SHOP, owner: "team", nodes: SHOP.nodes.map((node) => ({ ...node, ticket: 7 })) };
  await editor.open(annotated);
  expect(await editor.file()).toEqual(annotated);
});

test("a file with no positions is laid out, in UTF-16 too", async ({ editor }) => {
  const bare = diagram("dfd", SHOP.nodes.map(({ id, kind }) => ({ id, kind })), SHOP.edges);
  await editor.pick("bare.diagram.json", Buffer.from(`\ufeff${JSON.stringify(bare)}`, "utf16le"));
  await editor.expectVerdict("accepted");
  expect(new Set((await editor.file()).nodes.map((node) => `${node.x} ${node.y}`)).size).toBe(3);
});

test("a damaged file gets its cause and its place, and the open diagram stays", async ({ editor, page }) => {
  await editor.open(SHOP);
  const cases: [string, RegExp][] = [
    [TEXT.replace('"kind"', "kind"), /line 7/i],
    [TEXT.replace('"diagrammar": 1', '"diagrammar": 9'), /version 9/],
    [TEXT.replace('"id": "s"', '"id": "p"'), /"p" is used twice/],
    [TEXT.replace('"store"', '"silo"'), /"silo"/],
    ["<structure><type>pda</type><automaton/></structure>", /pushdown automaton/],
    ["<structure><type>turing</type><automaton/></structure>", /Turing machine/],
    ["", /empty/],
  ];
  for (const [contents, cause] of cases) {
    await editor.pick("bad.txt", contents);
    await expect(page.getByRole("alert")).toContainText(cause);
  }
  expect(await editor.file()).toEqual(SHOP);
});

test("every finite automaton in the corpus opens, coloured", async ({ editor, page }) => {
  test.skip(!CORPUS, "DIAGRAMMAR_CORPUS is not set");
  const folder = join(CORPUS!, "jflap");
  const names = readdirSync(folder).filter((name) => name.endsWith(".jff") && !name.startsWith("refuse-"));
  expect(names).toContain("no-initial.jff");
  for (const name of names) {
    await test.step(name, async () => {
      const text = readFileSync(join(folder, name), "utf8");
      await editor.pick(name, text);
      await expect(editor.name).toHaveValue(name.replace(".jff", ""));
      const { nodes, edges } = await editor.file();
      const states = nodes.filter((node) => node.kind !== "note");
      expect(states).toHaveLength(text.match(/<(state|block) /g)!.length);
      const reached = new Set([states[0].id]);
      for (const id of reached) {
        for (const { from, to } of edges) if (from === id || to === id) reached.add(from as string).add(to as string);
      }
      const valid = text.match(/<initial\s*\/>/g)?.length === 1 && reached.size === states.length;
      await editor.expectVerdict(valid ? "accepted" : "rejected");
      if (name === "no-initial.jff") {
        for (const state of states) expect(await editor.colour(state.id)).toBe("blue");
        await expect(page.locator(".prompts .chosen")).toContainText(/initial/i);
      }
    });
  }
});

test("pasted Mermaid opens as a new diagram, in a language that can be changed", async ({ editor, page }) => {
  await page.evaluate((text) => navigator.clipboard.writeText(text), MERMAID);
  await page.keyboard.press("Control+v");
  await expect(page.getByRole("heading", { name: "Opened from Mermaid" })).toBeVisible();
  await expect(page.locator(".document .language")).toHaveText("Flowchart");
  await editor.expectVerdict("accepted");
  await page.getByRole("combobox", { name: "Language" }).selectOption({ label: "graph" });
  await expect(page.locator('[data-kind="group"]')).toBeVisible();
  await expect(editor.symbols).toHaveCount(5);
});

test("a dropped file with several pages opens at the chosen one", async ({ editor, page }) => {
  const cell = (label: string) => `<mxCell id="${label}" value="${label}" vertex="1" parent="1"><mxGeometry width="90" height="40" as="geometry"/></mxCell>`;
  const sheet = (name: string) => `<diagram name="${name}"><mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>${cell(`on ${name}`)}</root></mxGraphModel></diagram>`;
  const dataTransfer = await page.evaluateHandle((text) => {
    const data = new DataTransfer();
    data.items.add(new File([text], "plan.drawio"));
    return data;
  }, `<mxfile>${sheet("one")}${sheet("two")}</mxfile>`);
  await editor.canvas.dispatchEvent("drop", { dataTransfer });
  await expect(editor.symbols).toHaveText(["on one"]);
  await page.getByRole("combobox", { name: "Page" }).selectOption({ label: "two" });
  await expect(editor.symbols).toHaveText(["on two"]);
});

test("the export menu writes each format that fits, and its SVG reopens", async ({ editor, page }) => {
  await editor.open(SHOP);
  const exportAs = (title: string) =>
    editor.download(async () => {
      await page.keyboard.press("Control+e");
      await expect(page.getByRole("menuitem", { name: "JFLAP" })).toHaveCount(0);
      await page.getByRole("menuitem", { name: title }).click();
    });
  for (const title of ["Mermaid", "Graphviz", "draw.io", "TikZ"]) expect(String((await exportAs(title)).contents)).toContain("Customer");
  const png = await exportAs("PNG picture");
  expect([png.name, png.contents.subarray(1, 4).toString()]).toEqual(["sample.png", "PNG"]);
  expect(png.contents.readUInt32BE(16)).toBeGreaterThan(2 * 448);
  await editor.pick("picture.svg", (await exportAs("SVG")).contents);
  await expect(editor.name).toHaveValue("picture");
  expect(await editor.file()).toEqual(SHOP);
});

test("a picture goes to the clipboard", async ({ editor, page }) => {
  await editor.command("Copy as PNG");
  await expect(page.getByText("Picture copied.")).toBeVisible();
  expect(await page.evaluate(async () => (await navigator.clipboard.read())[0].types)).toEqual(["image/png"]);
});
