// Reads a JSON list of Mermaid texts from standard input, and prints what Mermaid makes of each:
// its nodes' ids and labels and its edges' labels, or its error.
import process from "node:process";
import { json } from "node:stream/consumers";
import { JSDOM } from "jsdom";

const { window } = new JSDOM("");
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import("mermaid");
mermaid.initialize({ maxEdges: 100_000 });

// Mermaid keeps a code such as #35; in this form until it draws.
const decode = (text) =>
  String(text ?? "")
    .replace(/<br\s*\/?>/g, "\n")
    .replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(Number(code)));

// Mermaid parses these, and throws when it comes to lay them out, which takes a browser.
function assertDrawable(nodes) {
  const parents = new Map(nodes.map((node) => [node.id, node.parentId]));
  for (const node of nodes) {
    if (node.shape === "ellipse") throw new Error(`${node.id} has no shape that can be drawn`);
    let outer = node.parentId;
    for (let depth = 0; outer && depth < nodes.length; depth++, outer = parents.get(outer)) {
      if (outer === node.id) throw new Error(`${node.id} is inside itself`);
    }
  }
}

const results = [];
for (const text of await json(process.stdin)) {
  try {
    const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
    const { nodes, edges } = db.getData();
    assertDrawable(nodes);
    const isNote = (id) => id.includes("----note") || /^note\d+$/.test(id);
    results.push({
      ids: nodes.map((node) => node.id),
      labels: nodes.map((node) => decode(node.label)),
      edges: edges.filter((edge) => !isNote(edge.start) && !isNote(edge.end)).map((edge) => decode(edge.label)),
    });
  } catch (error) {
    results.push({ error: String(error).toWellFormed() });
  }
}
process.stdout.write(JSON.stringify(results));
