// bpmn-js with bpmnlint, on the same chain as ours.

import type { Page } from "@playwright/test";
import type { Diagram } from "../support/editor";
import { timeDelete } from "./probes";

/** The little of bpmn-js that is used here. */
declare const modeler: {
  importXML(text: string): Promise<unknown>;
  on(event: string, listener: () => void): void;
  get(name: "canvas"): { zoom(level: number | string): void; scrollToElement(element: unknown, margin: number): void; focus(): void };
  get(name: "elementRegistry"): { get(id: string): unknown };
  get(name: "selection"): { select(element: unknown): void };
  get(name: "commandStack"): { undo(): void };
};

export function toBpmn({ nodes, edges }: Diagram): string {
  const tags: Record<string, string> = { start: "startEvent", action: "task", end: "endEvent" };
  const elements = nodes.map(({ id, kind, label }, index) => {
    const incoming = index > 0 ? `<incoming>${edges[index - 1].id}</incoming>` : "";
    const outgoing = index < edges.length ? `<outgoing>${edges[index].id}</outgoing>` : "";
    return `<${tags[kind]} id="${id}" name="${label}">${incoming}${outgoing}</${tags[kind]}>`;
  });
  const flows = edges.map(({ id, from, to }) => `<sequenceFlow id="${id}" sourceRef="${from}" targetRef="${to}"/>`);
  const shapes = nodes.map(
    ({ id, x, y, width, height }) =>
      `<b:BPMNShape id="d${id}" bpmnElement="${id}"><dc:Bounds x="${x}" y="${y}" width="${width}" height="${height}"/></b:BPMNShape>`,
  );
  const lines = edges.map(({ id }, index) => {
    const ends = [[nodes[index], nodes[index + 1]], [nodes[index + 1], nodes[index]]].map(([own, other]) => {
      const x = own.x! + (own.width! / 2) * (1 + Math.sign(other.x! - own.x!));
      return `<di:waypoint x="${x}" y="${own.y! + (own.height! / 2) * (1 + Math.sign(other.y! - own.y!))}"/>`;
    });
    return `<b:BPMNEdge id="d${id}" bpmnElement="${id}">${ends.join("")}</b:BPMNEdge>`;
  });
  const spec = "http://www.omg.org/spec";
  return `<definitions xmlns="${spec}/BPMN/20100524/MODEL" xmlns:b="${spec}/BPMN/20100524/DI" xmlns:dc="${spec}/DD/20100524/DC"
    xmlns:di="${spec}/DD/20100524/DI" id="chain" targetNamespace="chain"><process id="p">${elements.join("")}${flows.join("")}</process>
    <b:BPMNDiagram id="d"><b:BPMNPlane id="plane" bpmnElement="p">${shapes.join("")}${lines.join("")}</b:BPMNPlane></b:BPMNDiagram></definitions>`;
}

export function open(page: Page, text: string): Promise<number> {
  return page.evaluate(async (text) => {
    let linted = false;
    modeler.on("linting.completed", () => void (linted = true));
    const start = performance.now();
    await modeler.importXML(text);
    await window.paintedWhen(() => linted);
    return performance.now() - start;
  }, text);
}

export async function deleteArrow(page: Page, index: number, whole: boolean): Promise<number> {
  await page.evaluate(
    ({ index, whole }) => {
      const [canvas, arrow] = [modeler.get("canvas"), modeler.get("elementRegistry").get(`e${index}`)];
      canvas.zoom(whole ? "fit-viewport" : 1);
      if (!whole) canvas.scrollToElement(arrow, 300);
      modeler.get("selection").select(arrow);
      canvas.focus();
    },
    { index, whole },
  );
  await page.waitForTimeout(600);
  await page.evaluate(() => window.paintedWhen(() => true));
  const time = await timeDelete(page, ".bjsl-overlay");
  await page.evaluate(async () => {
    modeler.get("commandStack").undo();
    await window.paintedWhen(() => !document.querySelector(".bjsl-overlay"));
  });
  return time;
}
