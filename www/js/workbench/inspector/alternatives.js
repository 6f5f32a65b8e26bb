// The packed alternatives: symbols that reduce to one non-terminal in several ways.

import { counted, fill, html } from "../../dock/elements.js";

/**
 * @typedef {{name: string, symbols: string[]}} Span
 * @typedef {{whole: Span, ways: {production?: number, parts: Span[]}[]}} Packed
 */

/**
 * @param {import("../../dock/page.js").Page} page
 * @returns {import("./inspector.js").View}
 */
export function alternativesView(page) {
  const element = html("div", { class: "scroll alternatives" });
  /** @param {Span} span */
  const chip = ({ name, symbols }) => {
    const [light, dim] = [() => page.highlight(symbols), () => page.highlight([])];
    const events = { onpointerenter: light, onfocus: light, onpointerleave: dim, onblur: dim, onclick: () => page.select(symbols) };
    return html("button", { class: "outlined", ...events }, name, symbols.length > 1 && html("small", {}, counted(symbols.length, "symbol")));
  };
  /** @param {Packed} packed */
  const card = ({ whole, ways }) => {
    const rows = ways.map(({ production, parts }) => html("li", {}, html("code", {}, production === undefined ? "" : `r${production + 1}`), ...parts.map(chip)));
    return html("article", {}, html("header", {}, chip(whole), `in ${counted(ways.length, "way")}`), html("ul", {}, ...rows));
  };
  /** @param {string} text */
  const update = async (text) => {
    /** @type {{packed: Packed[], complete: boolean} | undefined} */
    const found = await page.latest("inspect_alternatives", page.id(), text);
    if (!found) return;
    const { packed, complete } = found;
    const none = page.verdict() !== "accepted" ? "Only a valid diagram has derivations to compare." : complete ? "The diagram has exactly one derivation." : "No second derivation was found, but there were too many to try.";
    const some = `These symbols can be read in more than one way. Point at a part to see it on the canvas.${complete ? "" : " There may be more."}`;
    fill(element, packed.length > 0 ? html("p", { class: "remark" }, some) : html("p", { class: "empty" }, none), ...packed.map(card));
  };
  return { element, update };
}
