import { diagram, expect, test, type Point } from "./support/editor";
import { chain, costlyTour, SHOP } from "./support/samples";

test("a costly grammar ends as undecided, names its production, and the editor goes on", async ({ editor, page }) => {
  await editor.open(costlyTour());
  await editor.expectVerdict("undecided");
  await expect(page.locator("#status")).toContainText("Undecided");
  await expect(page.locator(".problem").first()).toContainText(/way|map/i);
  await editor.select("t0");
  await page.keyboard.type("Home\n");
  await expect(editor.symbol("t0")).toHaveText("Home");
});

for (const language of ["flowchart", "structured-flowchart"]) {
  test(`a ${language} that is a chain of 100,000 symbols opens and can be edited`, async ({ editor, page }) => {
    test.slow();
    const patiently = expect.configure({ timeout: 120_000 });
    await editor.pick("chain.diagram.json", JSON.stringify({ ...chain(100_000), language }));
    await patiently(editor.canvas).toHaveAttribute("data-verdict", "accepted");
    await page.keyboard.press("Control+f");
    await page.keyboard.insertText("step 25000");
    await page.keyboard.press("Enter");
    await patiently(editor.symbol("n25000")).toBeVisible();
    await page.keyboard.press("Delete");
    await patiently(editor.canvas).toHaveAttribute("data-verdict", "rejected");
    await page.keyboard.press("Control+z");
    await patiently(editor.canvas).toHaveAttribute("data-verdict", "accepted");
  });
}

test("a diagram nested past the limit is refused by that limit, and the open one stays", async ({ editor, page }) => {
  await editor.open(SHOP);
  const nest = Array.from({ length: 300 }, (_, index) => ({ id: `b${index}`, kind: "boundary", parent: index ? `b${index - 1}` : undefined }));
  await editor.pick("nest.diagram.json", JSON.stringify(diagram("dfd", nest)));
  await expect(page.getByRole("alert")).toContainText("limit of 200");
  expect(await editor.file()).toEqual(SHOP);
});

test("among thousands of long edges, the bitmap catches up with a drag and with its undoing", async ({ editor, page }) => {
  const states = Array.from({ length: 60 }, (_, index) => ({ id: `s${index}`, kind: index ? "state" : "initial", x: (index % 2) * 600, y: (index >> 1) * 10 }));
  const pairs = states.filter(({ x }) => !x).flatMap((left) => states.filter(({ x }) => x).flatMap((right) => [[left.id, right.id], [right.id, left.id]]));
  const edges = [...pairs, ["s0", "far"]].map(([from, to], index) => ({ id: `t${index}`, kind: "transition", from, to, route: "straight" }));
  await editor.open(diagram("automaton", [...states, { id: "far", kind: "final", x: 0, y: -200 }], edges));
  await expect(editor.canvas).toHaveAttribute("data-detail", "simple");
  const lifted = editor.symbol(edges.at(-1)!.id);
  /** Whether a line is on the bitmap, half way from the first state to a point. */
  const isPainted = async (to: Point) => {
    const from = await editor.centre("s0");
    return page.locator("#overview-parsed").evaluate(
      (bitmap: HTMLCanvasElement, { x, y }) => {
        const { left, top } = bitmap.getBoundingClientRect();
        return bitmap.getContext("2d")!.getImageData(x - left - 4, y - top - 4, 8, 8).data.some(Boolean);
      },
      { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 },
    );
  };
  const before = await editor.centre("far");
  await editor.drag(before, { x: before.x + 200, y: before.y }, async () => {
    await expect(lifted).toBeAttached();
    await expect.poll(() => isPainted(before)).toBe(false);
  });
  const after = await editor.centre("far");
  await expect(lifted).not.toBeAttached();
  expect([await isPainted(before), await isPainted(after)]).toEqual([false, true]);
  await page.keyboard.press("Control+z");
  await expect.poll(async () => [await isPainted(before), await isPainted(after)]).toEqual([true, false]);
});
