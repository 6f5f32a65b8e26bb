import { diagram, expect, test } from "./support/editor";
import { chain, SHOP } from "./support/samples";

/** Asks for a path through every node, which takes a search of all orders to refuse. */
const TOUR = `
language tour "Tour" { }
relations { link(AttachPoint, AttachPoint); }
terminals {
    town(AttachPoint) { shape circle; }
    road(AttachPoint:2) { edge; head arrow; }
}
non-terminals { Map; Way(AttachPoint); }
rules {
    tiepoint x;
    link a, b;
    Map -> Way(*) road(*, *)*;
    Way(x) -> town(x) | Way(a:*) road(a, b) town(x:b) "A way goes on by a road.";
}`;

test("a costly grammar ends as undecided, names its production, and the editor goes on", async ({ editor, page }) => {
  const towns = Array.from({ length: 22 }, (_, index) => ({ id: `t${index}`, kind: "town", x: (index % 12) * 80, y: index < 12 ? 0 : 400 }));
  const pairs = towns.slice(0, 12).flatMap((one) => towns.slice(12).flatMap((other) => [[one.id, other.id], [other.id, one.id]]));
  const roads = pairs.map(([from, to], index) => ({ id: `r${index}`, kind: "road", from, to }));
  await editor.open({ ...diagram("tour", towns, roads), definition: TOUR.split("\n") });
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
