// Fires a Petri net's transitions, and shows its tokens.

import { button, fill, html } from "../dock/elements.js";
import { refill } from "./shared.js";

/**
 * @typedef {import("./shared.js").Named} Named
 * @typedef {{fired: Named[], places: [Named, string][], enabled: Named[]}} Marked See app/src/worker/running.rs.
 */

const MOST_LISTED = 200;

/**
 * @param {import("./run.js").Stage} stage
 * @returns {import("./run.js").Runner}
 */
export function net({ call, mark }) {
  /** @type {string[]} */
  let history = [];
  /** @type {string[]} */
  let enabled = [];
  const backward = [button("Reset", () => play([])), button("Back", () => play(history.slice(0, -1)))];
  const count = html("span", { class: "grow remark" });
  const heading = html("div", { class: "stack" });
  const choices = html("div", { class: "choices" });
  const tokens = html("p", { role: "status" });
  const log = html("ol", { class: "log", reversed: true, tabindex: 0, "aria-labelledby": "fired" });
  const logged = html("h2", { id: "fired" }, "Fired, the latest first");

  /** @param {string[]} transitions */
  async function play(transitions) {
    history = transitions;
    /** @type {Marked | undefined} */
    const marked = await call("fire", transitions);
    if (!marked) return;
    history = marked.fired.map(([id]) => id);
    enabled = marked.enabled.map(([id]) => id);
    for (const control of backward) control.disabled = history.length === 0;
    logged.hidden = history.length === 0;
    fill(count, `${history.length} fired`);
    fill(
      heading,
      enabled.length > 0 ? html("h2", {}, "Fire a transition") : html("p", { class: "verdict rejected" }, "No transition is enabled."),
      enabled.length > 0 && html("p", { class: "remark" }, "Those that can fire glow in the diagram. Click one there or here."),
    );
    refill(choices, marked.enabled.slice(0, MOST_LISTED).map(([id, name]) => button(name, () => play([...history, id]), { class: "primary" })));
    const held = marked.places.filter(([, number]) => number !== "0");
    fill(tokens, html("b", {}, "Tokens: "), held.slice(0, MOST_LISTED).map(([[, name], number]) => `${name} ${number}`).join(", ") || "none");
    fill(log, ...marked.fired.slice(-MOST_LISTED).reverse().map(([, name]) => html("li", {}, name)));
    const bare = marked.places.filter(([, number]) => number === "0");
    mark(
      { ready: enabled, counted: marked.places.map(([[id]]) => id), bare: bare.map(([[id]]) => id) },
      marked.places.map(([[id], number]) => [id, number]),
    );
  }

  return {
    view: html("div", { class: "runner" }, html("div", { class: "toolbar" }, count, ...backward), html("div", { class: "scroll stack" }, tokens, heading, choices, logged, log)),
    update: () => play(history),
    press(id) {
      if (enabled.includes(id)) void play([...history, id]);
      return enabled.includes(id);
    },
  };
}
