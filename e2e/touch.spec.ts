import type { Page } from "@playwright/test";
import { expect, test, type Point } from "./support/editor";

test.use({ hasTouch: true, isMobile: true, viewport: { width: 390, height: 800 } });

/** Puts fingers down at the first places, moves them through the others, and lifts them. */
async function swipe(page: Page, ...moments: Point[][]): Promise<void> {
  const input = await page.context().newCDPSession(page);
  for (const [index, fingers] of moments.entries()) {
    const touchPoints = fingers.map((finger, id) => ({ ...finger, id }));
    await input.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints });
  }
  await input.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

test("a diagram is drawn and labelled with a finger on a phone", async ({ editor, page }) => {
  await page.getByRole("button", { name: "Main menu" }).tap();
  await page.getByRole("menuitem", { name: "New diagram" }).tap();
  await page.locator('[data-language="dfd"]').tap();
  await expect(editor.symbols).toHaveCount(0);
  const [upper, lower] = [{ x: 200, y: 220 }, { x: 200, y: 480 }];
  for (const [kind, at] of [["process", upper], ["store", lower]] as const) {
    await page.locator(`[data-kind="${kind}"]`).tap();
    await page.touchscreen.tap(at.x, at.y);
  }
  await editor.expectVerdict("rejected");
  await page.locator('[data-kind="flow"]').tap();
  await swipe(page, [upper], [{ x: 200, y: 350 }], [lower]);
  await editor.expectVerdict("accepted");
  await page.getByRole("button", { name: "Edit label" }).tap();
  await expect(page.getByLabel("Label", { exact: true })).toBeFocused();
  await page.keyboard.insertText("order");
  await page.touchscreen.tap(30, 160);
  await expect(page.locator("#symbols .edge")).toHaveText("order");
});

test("a pinch zooms by as much as the fingers spread, and one finger pans", async ({ editor, page }) => {
  const before = await editor.box("take");
  const pair = (half: number) => [-half, half].map((offset) => ({ x: 195 + offset, y: 560 }));
  await swipe(page, pair(50), pair(75), pair(100));
  const zoomed = await editor.box("take");
  expect(zoomed.width / before.width).toBeCloseTo(2, 1);
  await swipe(page, [{ x: 100, y: 560 }], [{ x: 120, y: 580 }], [{ x: 140, y: 600 }]);
  expect((await editor.box("take")).x - zoomed.x).toBeCloseTo(40, 0);
});

test("a pen moves a node", async ({ editor, page }) => {
  const input = await page.context().newCDPSession(page);
  const { x, y } = await editor.centre("courier");
  for (const [type, down] of [["mousePressed", 0], ["mouseMoved", 50], ["mouseMoved", 100], ["mouseReleased", 100]] as const) {
    await input.send("Input.dispatchMouseEvent", { type, x, y: y + down, pointerType: "pen", button: "left", buttons: 1, clickCount: 1 });
  }
  expect(Math.abs((await editor.centre("courier")).y - y - 100)).toBeLessThan(7);
});
