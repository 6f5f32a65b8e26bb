// The diagrams of the core's benchmark, with a label on each node.

import { execFileSync } from "node:child_process";
import type { Diagram } from "../support/editor";
import { ROOT } from "../support/site";

export function generate(name: string, symbols: number): Diagram {
  const command = ["run", "--quiet", "--locked", "-p", "diagrammar-testkit", "--", ...name.split(" "), String(symbols)];
  const diagram = JSON.parse(execFileSync("cargo", command, { cwd: ROOT, encoding: "utf8", maxBuffer: 1 << 26 })) as Diagram;
  diagram.nodes.forEach((node, index) => (node.label = `Step ${index}`));
  return diagram;
}
