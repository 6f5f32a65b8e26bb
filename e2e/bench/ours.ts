// Diagrammar, driven through its page as a user would drive it.

import { expect, type Editor } from "../support/editor";
import { timeDelete, timeDrag } from "./probes";

export function open({ page }: Editor, text: string): Promise<number> {
  return page.evaluate(async (text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "chain.diagram.json"));
    const start = performance.now();
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
    await window.paintedWhen(() => document.querySelector('[data-verdict="accepted"]') !== null);
    return performance.now() - start;
  }, text);
}

export async function selectStep(editor: Editor, index: number): Promise<void> {
  await editor.page.keyboard.press("Control+0");
  await editor.page.keyboard.press("Control+f");
  await editor.page.getByRole("combobox").fill(`step ${index}`);
  await editor.page.keyboard.press("Enter");
}

export async function settle(editor: Editor, whole: boolean): Promise<void> {
  if (whole) await editor.page.keyboard.press("Alt+1");
  await editor.expectSaved();
  await editor.page.waitForTimeout(600);
}

export async function deleteArrow(editor: Editor, index: number, whole: boolean): Promise<number> {
  await selectStep(editor, index);
  await editor.page.keyboard.press("Alt+ArrowRight");
  await settle(editor, whole);
  const time = await timeDelete(editor.page, '#stage:has([data-verdict="rejected"]):has(.mark)');
  await editor.page.keyboard.press("Control+z");
  await editor.expectVerdict("accepted");
  return time;
}

export async function deleteStep(editor: Editor, index: number): Promise<number> {
  await selectStep(editor, index);
  await settle(editor, false);
  const time = await timeDelete(editor.page);
  await expect(editor.page.getByRole("button", { name: "Undo" })).toBeEnabled();
  await editor.page.keyboard.press("Control+z");
  await editor.expectVerdict("accepted");
  return time;
}

/** Drags a node with the left button, or pans with the middle one. */
export async function drag(editor: Editor, index: number, whole: boolean, button: "left" | "middle"): Promise<[number, number]> {
  await selectStep(editor, index);
  await settle(editor, whole);
  const box = (await editor.page.locator("#overlay .selected").boundingBox())!;
  return timeDrag(editor.page, { x: Math.round(box.x + box.width / 2), y: Math.round(box.y + box.height / 2) }, button);
}
