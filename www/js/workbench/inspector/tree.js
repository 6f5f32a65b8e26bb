// The parse tree, linked both ways with the canvas. Only the rows that are unfolded are made.

import { counted, fill, html } from "../../dock/elements.js";
import { labelsOf } from "./labels.js";

/** About how many rows are unfolded at first, and how many children are listed at a time. */
const [FIRST_ROWS, PAGE] = [80, 100];
/** Rows that are nested deeper than this are not indented further. */
const MOST_INDENT = 16;

/**
 * @typedef {{name: string, id?: string, production?: number, children: number[], reused: boolean}} TreeNode
 * @typedef {{nodes: TreeNode[], roots: number[], unread: string[], steps: number}} Trees
 */

/** The trees under one root that stands for the diagram, and what can be asked of them. */
class Forest {
  /** @param {Trees} trees */
  constructor({ nodes, roots }) {
    this.root = nodes.length;
    /** @type {TreeNode[]} */
    this.nodes = [...nodes, { name: "", children: roots, reused: false }];
    this.parents = new Int32Array(this.nodes.length).fill(-1);
    this.nodes.forEach((node, index) => node.children.forEach((child) => (this.parents[child] = index)));
    this.leaves = new Map(nodes.flatMap(({ id }, index) => (id === undefined ? [] : [[id, index]])));
    this.sizes = this.nodes.map(({ id }) => Number(id !== undefined));
    for (let index = nodes.length - 1; index >= 0; index -= 1) this.sizes[this.parents[index]] += this.sizes[index];
  }

  /** @param {number} top */
  symbols(top) {
    const [ids, pending] = [/** @type {string[]} */ ([]), [top]];
    for (const index of pending) {
      const { id, children } = this.nodes[index];
      if (id !== undefined) ids.push(id);
      for (const child of children) pending.push(child);
    }
    return ids;
  }

  /**
   * The smallest subtree that holds all these symbols.
   * @param {string[]} ids
   */
  around(ids) {
    const leaves = ids.flatMap((id) => this.leaves.get(id) ?? []);
    const counts = new Int32Array(this.nodes.length);
    for (const leaf of leaves) counts[leaf] = 1;
    for (let index = this.root - 1; index >= 0 && leaves.length > 0; index -= 1) {
      if (counts[index] === leaves.length) return index;
      counts[this.parents[index]] += counts[index];
    }
    return undefined;
  }
}

/**
 * @param {import("../../dock/page.js").Page} page
 * @returns {import("./inspector.js").View}
 */
export function treeView(page) {
  const [summary, list] = [html("p", { class: "grow", role: "status" }), html("div", { class: "scroll tree", role: "tree", "aria-label": "Parse tree" })];
  /** @type {HTMLInputElement} */
  const reuse = html("input", { type: "checkbox", oninput: () => mark() });
  const element = html("div", { class: "view" }, html("div", { class: "toolbar" }, summary, html("label", {}, reuse, "Show reuse on the canvas")), list);
  let forest = new Forest({ nodes: [], roots: [], unread: [], steps: 0 });
  /** @type {Map<number, number>} For each node that is unfolded, the first child that is listed. */
  let unfolded = new Map();
  /** @type {Map<string, string>} */
  let labels = new Map();
  let [chosen, hasReuse, echo] = [-1, false, ""];

  const isKept = (/** @type {number} */ index) => forest.nodes[index].reused && forest.nodes[index].children.length > 0;
  const mark = () => page.highlight(reuse.checked ? [...forest.leaves].flatMap(([id, leaf]) => (isKept(forest.parents[leaf]) ? [id] : [])) : [], "reused");

  /**
   * @param {number} index
   * @param {number} depth
   */
  const row = (index, depth) => {
    const { name, id, production, children } = forest.nodes[index];
    const state = { "aria-level": depth + 1, "aria-selected": String(index === chosen), "aria-expanded": children.length > 0 && String(unfolded.has(index)) };
    const detail = id === undefined ? `${counted(forest.sizes[index], "symbol")}${production === undefined ? "" : ` · r${production + 1}`}` : labels.get(id);
    const tag = hasReuse && children.length > 0 && html("span", { class: isKept(index) ? "tag reused" : "tag rebuilt" }, isKept(index) ? "reused" : "rebuilt");
    const made = html("div", { role: "treeitem", tabindex: -1, "data-index": index, ...state }, html("i"), html(id === undefined ? "b" : "span", {}, name), html("small", {}, detail), tag);
    made.style.setProperty("--depth", String(Math.min(depth, MOST_INDENT)));
    return made;
  };
  const pager = (/** @type {number} */ parent, /** @type {number} */ first, /** @type {string} */ text) => {
    return html("div", { role: "treeitem", class: "more", tabindex: -1, "data-index": parent, "data-first": first }, text);
  };
  const render = () => {
    const [rows, hadFocus] = [document.createDocumentFragment(), list.contains(document.activeElement)];
    /** @type {([number, number] | HTMLElement)[]} */
    const pending = [[forest.root, -1]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (!Array.isArray(next)) {
        rows.append(next);
        continue;
      }
      const [index, depth] = next;
      const [{ children }, first] = [forest.nodes[index], unfolded.get(index)];
      if (depth >= 0) rows.append(row(index, depth));
      if (first === undefined) continue;
      if (first > 0) rows.append(pager(index, first - PAGE, `${first} earlier…`));
      if (first + PAGE < children.length) pending.push(pager(index, first + PAGE, `${children.length - first - PAGE} more…`));
      for (const child of children.slice(first, first + PAGE).reverse()) pending.push([child, depth + 1]);
    }
    const current = /** @type {HTMLElement | null} */ (fill(list, rows).querySelector('[aria-selected="true"]') ?? list.firstElementChild);
    list.hidden = !current;
    current?.setAttribute("tabindex", "0");
    if (hadFocus) current?.focus({ preventScroll: true });
    if (chosen >= 0) current?.scrollIntoView({ block: "nearest" });
  };

  /** @param {string[]} ids */
  const follow = (ids) => {
    if (JSON.stringify(ids) === echo) return;
    [chosen, echo] = [forest.around(ids) ?? -1, ""];
    for (let index = chosen; index >= 0 && index !== forest.root; index = forest.parents[index]) {
      const place = forest.nodes[forest.parents[index]].children.indexOf(index);
      unfolded.set(forest.parents[index], place - (place % PAGE));
    }
    render();
  };
  /** @param {Element | null | undefined} item */
  const choose = (item) => {
    if (!(item instanceof HTMLElement)) return;
    const index = Number(item.dataset.index);
    if (item.dataset.first) {
      unfolded.set(index, Number(item.dataset.first));
      return choose(html("i", { "data-index": forest.nodes[index].children[Number(item.dataset.first)] }));
    }
    chosen = index;
    page.select(forest.symbols(index));
    echo = JSON.stringify(page.selection());
    render();
  };
  const fold = (/** @type {number} */ index, /** @type {boolean} */ open) => {
    if (open) unfolded.set(index, 0);
    else unfolded.delete(index);
    render();
  };
  const itemOf = (/** @type {Event} */ { target }) => /** @type {HTMLElement | null} */ (target instanceof Element ? target.closest("[role=treeitem]") : null);

  list.addEventListener("click", (event) => {
    const item = itemOf(event);
    if (item?.ariaExpanded && event.target === item.firstChild) fold(Number(item.dataset.index), item.ariaExpanded === "false");
    else choose(item);
  });
  list.addEventListener("keydown", (event) => {
    const item = itemOf(event);
    const index = Number(item?.dataset.index);
    const action = {
      ArrowDown: () => choose(item?.nextElementSibling),
      ArrowUp: () => choose(item?.previousElementSibling),
      ArrowRight: () => (item?.ariaExpanded === "false" ? fold(index, true) : choose(item?.nextElementSibling)),
      ArrowLeft: () => (item?.ariaExpanded === "true" ? fold(index, false) : choose(list.querySelector(`[aria-level][data-index="${forest.parents[index]}"]`))),
      Enter: () => choose(item),
    }[event.key];
    if (action) event.preventDefault();
    action?.();
  });
  list.addEventListener("pointerover", (event) => {
    const item = itemOf(event);
    page.highlight(item && !item.dataset.first ? forest.symbols(Number(item.dataset.index)) : [], "hover");
  });
  list.addEventListener("pointerleave", () => page.highlight([], "hover"));
  page.onSelect(follow);

  /** @param {string} text */
  const update = async (text) => {
    /** @type {Trees | undefined} */
    const trees = await page.latest("inspect_trees", page.id(), text);
    if (!trees) return;
    labels = labelsOf(text);
    [forest, unfolded, echo] = [new Forest(trees), new Map([[trees.nodes.length, 0]]), ""];
    // The nodes come level by level, so the top of the tree unfolds first.
    for (let index = 0, rows = trees.roots.length; index < forest.root && rows < FIRST_ROWS; index += 1) {
      unfolded.set(index, 0);
      rows += trees.nodes[index].children.length;
    }
    const inner = trees.nodes.filter((node) => node.children.length > 0);
    const kept = inner.filter((node) => node.reused).length;
    hasReuse = trees.nodes.some((node) => node.reused);
    const whole = page.verdict() === "accepted" ? "One sentence." : `No sentence: ${counted(trees.roots.length, "piece")}.`;
    const unread = trees.unread.length > 0 && html("button", { class: "link", onclick: () => page.select(trees.unread) }, `${counted(trees.unread.length, "symbol")} unread.`);
    const work = hasReuse ? `The last edit reused ${kept} of ${counted(inner.length, "subtree")}, in ${counted(trees.steps, "step")}.` : "Edit the diagram to see what the parser reuses.";
    fill(summary, html("strong", {}, whole), " ", unread, html("small", {}, work));
    follow(page.selection());
    if (!element.hidden) mark();
  };
  return { element, update, mark };
}
