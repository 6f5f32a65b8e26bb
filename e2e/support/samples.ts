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

/** A drawing that it is too costly to judge. */
export function costlyTour(): Diagram {
  const towns = Array.from({ length: 22 }, (_, index) => ({ id: `t${index}`, kind: "town", x: (index % 12) * 80, y: index < 12 ? 0 : 400 }));
  const pairs = towns.slice(0, 12).flatMap((one) => towns.slice(12).flatMap((other) => [[one.id, other.id], [other.id, one.id]]));
  const roads = pairs.map(([from, to], index) => ({ id: `r${index}`, kind: "road", from, to }));
  return { ...diagram("tour", towns, roads), definition: TOUR.split("\n") };
}
