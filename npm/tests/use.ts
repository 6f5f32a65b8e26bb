// A program that uses all of the package. It is compiled against the packed types and then run, so
// each expected value is checked twice: that the types allow it, and that the package gives it.
// It stands for programs written against the first release: add to it, and change nothing.

import { init, Language, Session } from "diagrammar";
import type { Analysis, Diagram, Edge, Edit, Kind, Node, Prompt } from "diagrammar";

const sorted = (_: string, value: unknown) =>
  value && typeof value === "object" && !Array.isArray(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

function same<T>(actual: T, expected: NoInfer<T>): void {
  const [one, other] = [actual, expected].map((value) => JSON.stringify(value, sorted));
  if (one !== other) throw new Error(`Expected ${other}, and got ${one}`);
}

function refused(attempt: () => unknown, cause: string): void {
  try {
    attempt();
  } catch (error) {
    if (error instanceof Error && error.message.includes(cause)) return;
    throw error;
  }
  throw new Error(`Expected a refusal with "${cause}"`);
}

const PAIR = `language pair "Pair" { description "Two joined dots."; }
relations { link(AttachPoint, AttachPoint); }
terminals {
    dot(AttachPoint) { shape circle; }
    line(AttachPoint:2) { edge; head arrow; }
}
non-terminals { Pair; }
rules {
    link a, b;
    Pair -> dot(a) line(a, b) dot(b);
}`;

const PROCESS: Node = { id: "p", kind: "process", label: "Take order 日本", x: 0.1, y: -8, width: 130, height: 70 };
const STORE: Node = { id: "__proto__", kind: "store" };
const FLOW: Edge = { id: "f", kind: "flow", from: "p", to: { x: 1, y: 2 }, label: "a", fromLabel: "b", toLabel: "c", twoWay: true, route: "curved", waypoints: [[3, 4]], labelOffset: [5, 6] };

function languages(): void {
  for (const name of Language.names()) same(Session.empty(Language.shipped(name)).language.name, name);
  const pair = Language.load(PAIR);
  same([pair.name, pair.title, pair.description], ["pair", "Pair", "Two joined dots."]);
  same<Kind | undefined>(pair.kinds.find(({ name }) => name === "line"), { name: "line", title: "line", role: "edge", ports: [] });
  same(Session.open(Session.empty(pair).text()).diagram().definition, PAIR.split("\n"));
  refused(() => Language.shipped("latin"), "latin");
  refused(() => Language.load(PAIR.replace("dot(b)", "spot(b)")), "spot");
}

function editing(): void {
  const session = Session.empty(Language.shipped("dfd"));
  const edits: Edit[] = [{ op: "putNode", node: PROCESS }, { op: "putNode", node: STORE }, { op: "putEdge", edge: FLOW }, { op: "pin", id: "p" }];
  const undo = session.apply(edits);
  const drawn: Diagram = { diagrammar: 1, language: "dfd", start: "p", nodes: [PROCESS, STORE], edges: [FLOW] };
  same(session.diagram(), drawn);
  same(undo, [{ op: "pin", id: null }, { op: "remove", id: "f" }, { op: "remove", id: STORE.id }, { op: "remove", id: "p" }]);
  same(session.apply(undo), edits);
  session.apply(edits);

  refused(() => session.apply([{ op: "remove", id: "p" }]), '"p"');
  refused(() => session.apply([{ op: "putNode", node: { id: "x", kind: "cloud" } }]), "cloud");
  // @ts-expect-error A node has a kind.
  refused(() => session.apply([{ op: "remove", id: "f" }, { op: "putNode", node: { id: "x" } }]), "index 1");
  // @ts-expect-error Edits come in a list.
  refused(() => session.apply(undefined), "array");
  refused(() => Session.open('{"diagrammar": 2}'), "version 2");
  same(session.diagram(), drawn);
  same(Session.open(drawn).analysis(), session.analysis());
  session.free();
  refused(() => session.verdict(), "freed");
}

function assisting(): void {
  const session = Session.open({ diagrammar: 1, language: "dfd", nodes: [PROCESS], edges: [{ id: "f", kind: "flow", from: "p", to: { x: 400, y: 0 } }] });
  const { verdict, problems }: Analysis = session.analysis();
  same([verdict, session.colour("p"), session.colour("f"), session.colour("absent")], ["rejected", "blue", "black", null]);
  same(problems[0], { severity: "error", code: "loose-end", unfinished: problems[0].unfinished === true, symbols: ["f"], message: String(problems[0].message) });
  refused(() => session.fixes(problems.length), "index");
  const [fix] = session.fixes(0);
  same(fix, { title: String(fix.title), edits: [...fix.edits] });
  session.apply(fix.edits);
  same(session.verdict(), "accepted");

  refused(() => session.prompts("absent"), "absent");
  const prompt = session.prompts("p").find(({ direction, node }) => direction === "in" && node === "entity") as Prompt;
  same(prompt, { edge: "flow", direction: "in", node: "entity", required: false, edits: prompt.edits });
  session.apply([...prompt.edits, { op: "putNode", node: STORE }, { op: "putEdge", edge: { id: "g", kind: "flow", from: "p", to: STORE.id } }]);
  const { nodes, edges } = session.diagram();
  same(session.analysis().colours, Object.fromEntries([...nodes, ...edges].map(({ id }) => [id, "green"])));
  same(Session.empty(session.language).prompts()[0].edge, null);
}

export async function use(): Promise<string> {
  refused(() => Language.names(), "init()");
  await Promise.all([init(), init()]);
  languages();
  editing();
  assisting();
  return "done";
}
