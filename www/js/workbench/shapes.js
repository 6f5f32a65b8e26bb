// The Shapes panel: how each symbol looks and where its ports are. It writes the text.

import { button, fill, html, messageOf, stylesheet } from "../dock/elements.js";
import { followGoodText, picture, prose, refill } from "./common.js";
import { draft } from "./draft.js";
import { polygonValue, portValues, quoted, shaper } from "./shaper.js";

/**
 * @typedef {import("./shaper.js").Terminal} Terminal
 * @typedef {import("./shaper.js").Write} Write
 * @typedef {[import("./common.js").Drawing, Terminal]} Shown
 */

const OUTLINES = ["rectangle", "rounded", "stadium", "ellipse", "circle", "diamond", "parallelogram", "rails", "folder", "page", "wedge"];
const HEXAGON = polygonValue([[0.2, 0], [0.8, 0], [1, 0.5], [0.8, 1], [0.2, 1], [0, 0.5]]);
const HEADS = ["none", "arrow", "open", "triangle", "diamond", "solid-diamond", "dot"];
const LINES = ["solid", "dashed", "dotted"];
const NODE_CHOICES = { fill: ["paper", "solid", "none"], line: LINES, label: ["centre", "top", "bottom", "below"] };
const EDGE_CHOICES = { tail: HEADS, head: HEADS, line: LINES, route: ["straight", "curved", "orthogonal"] };

/** A language with a terminal of each shape, for the pictures on the buttons. */
const GALLERY = `terminals { ${[...OUTLINES, HEXAGON].map((shape, index) => `s${index} { shape ${shape}; size ${shape === "circle" ? 56 : 84} 56; }`).join(" ")} }
  non-terminals { S; } rules { S -> s0; }`;

/** @param {string} word */
const capital = (word) => word[0].toUpperCase() + word.slice(1);

/**
 * @param {string} key
 * @param {string[]} options
 * @param {string} chosen
 * @param {(value: string) => unknown} choose
 */
function select(key, options, chosen, choose) {
  const items = options.map((option) => html("option", { selected: option === chosen }, option));
  /** @type {HTMLSelectElement} */
  const element = html("select", { "data-key": key, "aria-label": key, onchange: () => choose(element.value) }, ...items);
  return element;
}

/**
 * @param {string} key
 * @param {string} value
 * @param {(value: string) => unknown} change
 */
function field(key, value, change) {
  /** @type {HTMLInputElement} */
  const element = html("input", { "data-key": key, "aria-label": key, value, spellcheck: "false", onchange: () => change(element.value) });
  return element;
}

/**
 * @param {Terminal} terminal
 * @param {Record<string, string[]>} choices
 * @param {Write} write
 */
function choosers(terminal, choices, write) {
  return Object.entries(choices).map(([key, options]) => {
    const chosen = terminal[/** @type {"line"} */ (key)];
    return html("label", {}, html("span", {}, capital(key)), select(capital(key), options, chosen, (value) => write(key, value)));
  });
}

/**
 * @param {Terminal} terminal
 * @param {Write} write
 * @param {(adding: boolean) => unknown} changePorts
 */
function portTable({ ports }, write, changePorts) {
  const rows = ports.map((port, index) => {
    const change = (/** @type {Partial<import("./shaper.js").Port>} */ changed) => write("port", ...portValues(ports.with(index, { ...port, ...changed })));
    const flows = { "Edges arrive or leave": "", "Edges arrive": "in", "Edges leave": "out" };
    const flow = Object.entries(flows).find(([, word]) => word === port.flow)?.[0] ?? "";
    const places = ["Whole outline", port.place ? `At ${port.place.join(", ")}` : "At a point"];
    return html(
      "li",
      {},
      field(`Name of port ${index + 1}`, port.name, (name) => name && change({ name })),
      select(`Direction of port ${index + 1}`, Object.keys(flows), flow, (value) => change({ flow: flows[/** @type {"Edges leave"} */ (value)] })),
      select(`Place of port ${index + 1}`, places, places[port.place ? 1 : 0], (value) => change({ place: value === places[0] ? undefined : [0.5, port.flow === "out" ? 1 : 0] })),
    );
  });
  const buttons = [button("Add a port", () => changePorts(true), { "data-key": "add" }), ports.length > 0 && button("Remove the last", () => changePorts(false), { "data-key": "remove" })];
  return html("section", { class: "ports" }, html("h2", {}, "Ports"), rows.length > 0 && html("ul", {}, ...rows), html("p", {}, ...buttons));
}

/**
 * @param {Shown} shown
 * @param {Shown[]} gallery
 * @param {(name: string, ...values: unknown[]) => unknown} rewrite
 */
function controls([drawing, terminal], gallery, rewrite) {
  /** @type {Write} */
  const write = (key, ...values) => rewrite("set_properties", terminal.name, key, values);
  if (["edge", "wire"].includes(terminal.role)) {
    return [html("div", { class: "shaper" }, picture(drawing, `Look of ${terminal.name}`, 2)), html("div", { class: "fields" }, ...choosers(terminal, EDGE_CHOICES, write))];
  }
  const outline = (/** @type {Shown} */ [sample, { shape }]) => {
    const choose = () => shape === terminal.shape || write("shape", shape === "polygon" ? HEXAGON : shape);
    const attributes = { title: capital(shape), "aria-label": capital(shape), "aria-pressed": String(shape === terminal.shape), "data-key": shape };
    return html("button", { ...attributes, onclick: choose }, picture(sample, undefined, 0.3));
  };
  const advice = terminal.shape === "polygon" ? "Drag a corner, or a side's dot for a new one. Double-click a corner to remove it." : "Drag the triangle to resize. Drag a port to fix its place: a dashed one takes edges anywhere on the outline. The last shape below has corners to drag.";
  return [
    shaper(terminal, drawing, write),
    html("p", { class: "remark" }, advice),
    html("div", { class: "outlines", role: "group", "aria-label": "Outline" }, ...gallery.map(outline)),
    html(
      "div",
      { class: "fields" },
      ...choosers(terminal, NODE_CHOICES, write),
      html("label", {}, html("span", {}, "Outline"), select("Outlines", ["single", "double"], terminal.double ? "double" : "single", (value) => write("double", value === "double" ? "" : "off"))),
      html("label", {}, html("span", {}, "Mark"), field("Mark", terminal.mark, (mark) => write("mark", quoted(mark)))),
    ),
    terminal.role !== "frame" && portTable(terminal, write, (adding) => rewrite("change_ports", terminal.name, adding)),
  ];
}

/**
 * @param {HTMLElement} root
 * @param {import("../dock/page.js").Page} page
 */
export async function mount(root, page) {
  await stylesheet("workbench");
  const [tabs, body] = [html("div", { class: "toolbar terminals", role: "group", "aria-label": "Symbols" }), html("div", { class: "scroll shapes" })];
  const refusal = html("p", { class: "toolbar error", role: "alert", hidden: true });
  /** @type {Shown[]} */
  const gallery = await page.call("show_terminals", GALLERY);
  /** @type {Shown[]} */
  let terminals = [];
  let chosen = "";

  const rewrite = async (/** @type {string} */ name, /** @type {unknown[]} */ ...values) => {
    const failure = await draft.rewrite(name, ...values).then(() => "", messageOf);
    fill(refusal, prose(failure)).hidden = !failure;
    // The handles have moved, and must go back.
    if (failure) void load(draft.good);
  };
  const render = () => {
    const shown = terminals.find(([, { name }]) => name === chosen) ?? terminals[0];
    const tab = (/** @type {Shown} */ [drawing, { name }]) => {
      const onclick = () => {
        chosen = name;
        render();
      };
      return html("button", { "aria-pressed": String(name === shown[1].name), "data-key": name, onclick }, picture(drawing), name);
    };
    refill(tabs, ...terminals.map(tab));
    refill(body, ...(shown ? controls(shown, gallery, rewrite) : []));
  };
  const load = async (/** @type {string} */ text) => {
    try {
      /** @type {Shown[] | undefined} */
      const found = await page.latest("show_terminals", text);
      if (!found || (draft.busy && terminals.length > 0)) return;
      terminals = found;
      render();
    } catch (error) {
      fill(body, html("p", { class: "empty" }, messageOf(error)));
    }
  };
  const name = html("input", { class: "grow", "aria-label": "Name of a new symbol", placeholder: "Name of a new symbol", spellcheck: "false" });
  const add = async (/** @type {boolean} */ isEdge) => {
    chosen = name.value.trim();
    await rewrite("add_terminal", chosen, isEdge);
    if (refusal.hidden) name.value = "";
  };
  const adder = html("div", { class: "toolbar adder" }, name, button("Add a node", () => add(false)), button("Add an edge", () => add(true)));
  fill(root, followGoodText(page, load), tabs, refusal, body, adder);
}
