// Measurements taken inside the page, in the same way for both editors.

import type { Page } from "@playwright/test";
import type { Point } from "../support/editor";

declare global {
  interface Window {
    /** Resolves just after the first painted frame in which the condition holds. */
    paintedWhen(holds: () => boolean): Promise<void>;
    elapsed: Promise<number>;
  }
}

export async function install(page: Page): Promise<void> {
  await page.addInitScript(() => {
    window.paintedWhen = async (holds) => {
      const deadline = performance.now() + 300_000;
      do {
        if (performance.now() > deadline) throw new Error("What was waited for was never painted.");
        // A message posted from an animation frame arrives after that frame's paint.
        await new Promise((resolve) => {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = resolve;
          requestAnimationFrame(() => port2.postMessage(null));
        });
      } while (!holds());
    };
  });
}

/** Milliseconds from a press of Delete until something that fits the selector is painted, or else a frame. */
export async function timeDelete(page: Page, feedback?: string): Promise<number> {
  await page.evaluate((feedback) => {
    if (feedback && document.querySelector(feedback)) throw new Error("The diagram is faulty before the edit.");
    window.elapsed = new Promise((resolve, reject) => {
      const time = async () => {
        const start = performance.now();
        await window.paintedWhen(() => !feedback || document.querySelector(feedback) !== null);
        resolve(performance.now() - start);
      };
      addEventListener("keydown", () => time().catch(reject), { capture: true, once: true });
    });
  }, feedback);
  await page.keyboard.press("Delete");
  return page.evaluate(() => window.elapsed);
}

const FRAMES = 90;

/** Drags in a circle, one step a frame. Gives the main thread's time and the wall time for a frame. */
export async function timeDrag(page: Page, from: Point, button: "left" | "middle"): Promise<[number, number]> {
  const browser = await page.context().newCDPSession(page);
  await browser.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () => (await browser.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")!.value;
  await page.mouse.move(from.x, from.y);
  await page.mouse.down({ button });
  const before = await busy();
  const wall = await page.evaluate(
    async ({ from, frames }) => {
      const [canvas, start] = [document.querySelector("#canvas")!, performance.now()];
      for (let frame = 1; frame <= frames; frame++) {
        const turn = (2 * Math.PI * frame) / frames;
        const [clientX, clientY] = [from.x + 120 * Math.sin(turn), from.y + 80 * (1 - Math.cos(turn))];
        canvas.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, pointerType: "mouse", clientX, clientY }));
        await window.paintedWhen(() => true);
      }
      return performance.now() - start;
    },
    { from, frames: FRAMES },
  );
  const spent = ((await busy()) - before) * 1000;
  await page.keyboard.press("Escape");
  await page.mouse.up({ button });
  await browser.detach();
  return [spent / FRAMES, wall / FRAMES];
}

export async function median(runs: number, measure: (run: number) => Promise<number>): Promise<number> {
  const times = [];
  for (let run = 0; run < runs; run++) times.push(await measure(run));
  return times.sort((a, b) => a - b)[Math.floor(runs / 2)];
}
