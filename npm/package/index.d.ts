/**
 * Loads the WebAssembly. Await it once, before anything else; later calls do nothing.
 * @param source The file `diagrammar/core.wasm`, by URL or as bytes, if it is not beside this module.
 */
export function init(source?: string | { href: string } | ArrayBuffer | Uint8Array): Promise<void>;

/** A notation: its kinds of symbol and its grammar. */
export class Language {
  private constructor();
  /** The names of the shipped languages. */
  static names(): string[];
  /** A shipped language. Throws if there is none of this name. */
  static shipped(name: string): Language;
  /** Compiles the text of a language file. Throws an error that lists each fault with its line. */
  static load(text: string): Language;
  /** The name that diagram files use. */
  readonly name: string;
  /** The name that people see. */
  readonly title: string;
  readonly description: string;
  /** What can be drawn, in palette order. */
  readonly kinds: readonly Kind[];
}

/** A diagram with its analysis, which each edit updates incrementally. */
export class Session {
  private constructor();
  /** Starts an empty diagram. */
  static empty(language: Language): Session;
  /**
   * Opens a diagram file, as text or parsed, in the language that it names or carries. Throws if the
   * file is faulty. A diagram that only breaks its grammar always opens.
   */
  static open(diagram: string | Diagram): Session;
  readonly language: Language;
  /** Applies all the edits, and returns those that undo them. If it throws, none is applied. */
  apply(edits: readonly Edit[]): Edit[];
  verdict(): Verdict;
  /** Null for a note, a frame or an unknown id. */
  colour(id: string): Colour | null;
  /** Takes time in proportion to the diagram, which `verdict` and `colour` do not. */
  analysis(): Analysis;
  /** What can be drawn next at a symbol, or in the diagram as a whole, best first. */
  prompts(id?: string): Prompt[];
  /** Searches for fixes for the problem at this index of `analysis().problems`, best first. */
  fixes(problem: number): Fix[];
  /** A copy of the diagram. */
  diagram(): Diagram;
  /** The text of its file, one symbol to a line. */
  text(): string;
  /** Gives its memory back now, and not when it is collected. It cannot be used afterwards. */
  free(): void;
}

export interface Kind {
  /** The name that files use. */
  name: string;
  /** What people call it in the middle of a sentence. */
  title: string;
  /** Kinds whose role is `edge` or `wire` are for edges, and the others for nodes. */
  role: "node" | "container" | "frame" | "note" | "edge" | "wire";
  /** The names of a node's attaching points. */
  ports: string[];
}

/** The diagram file. Fields that are not listed here are kept, at every level. */
export interface Diagram {
  diagrammar: 1;
  language: string;
  nodes: Node[];
  edges: Edge[];
  /** The id of the pinned starting symbol. */
  start?: string;
  /** The lines of a language that is not shipped. */
  definition?: string[];
}

export interface Node {
  id: string;
  kind: string;
  label?: string;
  /** The id of the node that holds this one. */
  parent?: string;
  /** With `y`, the top left corner on the canvas. */
  x?: number;
  y?: number;
  width?: number;
  height?: number;
}

/** A node's id, one of its ports, or the place of a loose end. */
export type End = string | { node: string; port?: string } | { x: number; y: number };

export interface Edge {
  id: string;
  kind: string;
  from: End;
  to: End;
  label?: string;
  fromLabel?: string;
  toLabel?: string;
  twoWay?: boolean;
  route?: "straight" | "curved" | "orthogonal";
  waypoints?: [number, number][];
  labelOffset?: [number, number];
}

export type Edit =
  /** Adds a symbol, or replaces the one with its id. */
  | { op: "putNode"; node: Node }
  | { op: "putEdge"; edge: Edge }
  /** By the end of the list, nothing may refer to what was removed. */
  | { op: "remove"; id: string }
  /** Pins the starting symbol, or with null unpins it. */
  | { op: "pin"; id: string | null };

/** `undecided` means that the grammar was too costly to tell. */
export type Verdict = "accepted" | "rejected" | "undecided";

/** Green: the diagram is accepted. Blue: the symbol is in the largest part that fits. Black: it is not. */
export type Colour = "green" | "blue" | "black";

export interface Analysis {
  verdict: Verdict;
  /** By id. Notes and frames are left out. */
  colours: Record<string, Colour>;
  /** Errors, then warnings, then information. */
  problems: Problem[];
}

export interface Problem {
  severity: "error" | "warning" | "info";
  /** A name for this sort of problem, such as `loose-end`, that later releases keep. */
  code: string;
  /** Whether drawing on can mend it, with nothing taken back. */
  unfinished: boolean;
  /** The ids of the symbols involved, the one to mark first. Empty for the diagram as a whole. */
  symbols: string[];
  /** Plain text, which may quote labels. */
  message: string;
}

export interface Fix {
  /** Plain text, in the imperative. */
  title: string;
  /** A new node has a position only where the verdict depends on it. */
  edits: Edit[];
}

export interface Prompt {
  /** The kind of the edge that joins the new node, if one does. */
  edge: string | null;
  /** `out`, `in`, `inside`, `free`, or the name of a spatial relation. */
  direction: string;
  /** The kind of the new node. */
  node: string;
  /** Whether it supplies something that the grammar still requires. */
  required: boolean;
  /** The first puts the new node. */
  edits: Edit[];
}
