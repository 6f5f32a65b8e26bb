// Small diagrams that several tests use.

import { diagram, type Diagram, type Edge, type Node } from "./editor";

export const SHOP = diagram(
  "dfd",
  [
    { id: "p", kind: "process", label: "Take order", x: 0, y: 0 },
    { id: "s", kind: "store", label: "Orders", x: 320, y: 12 },
    { id: "e", kind: "entity", label: "Customer", x: 4, y: 200 },
  ],
  [
    { id: "f", kind: "flow", from: "p", to: "s" },
    { id: "g", kind: "flow", from: "e", to: "p" },
  ],
);

/** A flowchart that runs from a start to an end through actions, folded into rows. */
export function chain(symbols: number, label = (index: number) => `Step ${index}`): Diagram {
  const count = Math.ceil(symbols / 2);
  const columns = Math.ceil(Math.sqrt(count));
  const nodes = Array.from({ length: count }, (_, index): Node => {
    const row = Math.floor(index / columns);
    const column = row % 2 ? columns - 1 - (index % columns) : index % columns;
    const kind = index === 0 ? "start" : index === count - 1 ? "end" : "action";
    return { id: `n${index}`, kind, label: label(index), x: column * 192, y: row * 120, width: 128, height: 56 };
  });
  const edges = nodes.slice(1).map((node, index): Edge => ({ id: `e${index}`, kind: "arrow", from: `n${index}`, to: node.id }));
  return diagram("flowchart", nodes, edges);
}
