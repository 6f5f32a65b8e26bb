// Sends events to a statechart, and asks the user about each guard that matters.

import { button, fill, html } from "../dock/elements.js";
import { refill } from "./shared.js";

/**
 * @typedef {{event?: string, answers: [guard: string, holds: boolean][]}} Sent The start has no event.
 * @typedef {object} Charted See app/src/worker/running.rs.
 * @property {[verb: string, object: string][][]} log
 * @property {import("./shared.js").Named[]} active
 * @property {string[]} around
 * @property {string[]} edges
 * @property {string[]} events
 * @property {boolean} finished
 * @property {[guard: string, answered: number]} [question]
 * @property {string} [halt]
 */

const MOST_LOGGED = 200;

/**
 * @param {Sent} sent
 * @param {Charted["log"][number]} happenings
 */
function entry({ event, answers }, happenings) {
  const lines = [...answers.map(([guard, holds]) => `[${guard}] ${holds ? "holds" : "does not hold"}`), ...happenings.map((words) => words.join(" "))];
  return html("li", {}, html("b", {}, event ?? "Start"), " ", html("span", {}, lines.slice(0, MOST_LOGGED).join(" · ") || "nothing happens"));
}

/**
 * @param {import("./run.js").Stage} stage
 * @returns {import("./run.js").Runner}
 */
export function statechart({ call, mark }) {
  /** @type {() => Sent[]} */
  const fresh = () => [{ answers: [] }];
  let history = fresh();
  const other = html("input", { class: "grow", "aria-label": "Event", placeholder: "Any event", spellcheck: "false", autocapitalize: "off", autocomplete: "off" });
  const sendOther = () => {
    if (other.value.trim()) void send(other.value.trim());
    other.value = "";
  };
  const sending = button("Send", sendOther);
  const backward = [button("Reset", () => play(fresh())), button("Back", () => play(history.length > 1 ? history.slice(0, -1) : fresh()))];
  const status = html("div", { class: "stack", role: "status" });
  const choices = html("div", { class: "choices" });
  const log = html("ol", { class: "log", reversed: true, tabindex: 0, "aria-labelledby": "happened" });
  const logged = html("h2", { id: "happened" }, "What happened, the latest first");
  other.addEventListener("keydown", ({ key }) => key === "Enter" && !sending.disabled && sendOther());

  const send = (/** @type {string} */ event) => play([...history, { event, answers: [] }]);

  /** @param {Sent[]} sent */
  async function play(sent) {
    history = sent;
    /** @type {Charted | undefined} */
    const chart = await call("send_events", sent);
    if (!chart) return;
    const { question, halt, finished } = chart;
    // An event that has met a question or a halt is the last.
    history = sent.slice(0, chart.log.length + 1);
    const pending = history[history.length - 1];
    const answer = (/** @type {boolean} */ holds) =>
      question && play([...history.slice(0, -1), { ...pending, answers: [...pending.answers.slice(0, question[1]), [question[0], holds]] }]);
    const isWaiting = !question && !halt && !finished;
    sending.disabled = !isWaiting;
    for (const control of backward) control.disabled = history.length === 1 && pending.answers.length === 0;
    fill(
      status,
      chart.active.length > 0 && html("p", {}, html("b", {}, "Active: "), chart.active.map(([, name]) => name).join(", ")),
      finished && html("p", { class: "verdict accepted" }, "The statechart has finished."),
      halt && html("p", { class: "verdict rejected" }, halt),
      question && html("h2", { class: "question" }, pending.event ? `On ${pending.event}: does ` : "Does ", html("code", {}, `[${question[0]}]`), " hold?"),
      isWaiting && html("h2", {}, chart.events.length > 0 ? "Send an event" : "No active state waits for an event."),
    );
    const events = isWaiting ? chart.events.map((event) => button(event, () => send(event), { class: "primary" })) : [];
    refill(choices, question ? [button("Yes", () => answer(true), { class: "primary" }), button("No", () => answer(false), { class: "primary" })] : events);
    logged.hidden = chart.log.length === 0;
    fill(log, ...chart.log.map((happenings, index) => entry(history[index], happenings)).slice(-MOST_LOGGED).reverse());
    const inner = chart.active.map(([id]) => id).filter((id) => !chart.around.includes(id));
    mark({ active: [...inner, ...chart.edges], around: chart.around });
  }

  return {
    view: html("div", { class: "runner" }, html("div", { class: "toolbar" }, other, sending, ...backward), html("div", { class: "scroll stack" }, status, choices, logged, log)),
    update: () => play(history),
  };
}
