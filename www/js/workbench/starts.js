// What a new language can start from: a template, a shipped language, or one of the user's own.

import { list, read } from "../database.js";
import { fill, html, messageOf } from "../dock/elements.js";
import { fetchText } from "../platform.js";

/** The files in www/templates. */
const TEMPLATES = ["network", "sequence", "nesting", "stack"];
/** How many of the latest diagrams are looked through for languages. */
const MOST_DIAGRAMS = 100;

/** @typedef {{name: string, title: string, description: string, diagram: string}} Start */

/**
 * The languages that stored diagrams carry, the latest first. Without storage there are none.
 * @param {import("../dock/page.js").Page} page
 */
async function own(page) {
  /** @type {Map<string, Start>} */
  const found = new Map();
  for (const { id, name } of (await list().catch(() => [])).filter((entry) => !entry.deleted).slice(0, MOST_DIAGRAMS)) {
    try {
      const diagram = id === page.id() ? page.text() : (await read(id))?.text;
      /** @type {string | undefined} */
      const text = diagram?.includes('"definition"') ? await page.call("carried_language", diagram) : undefined;
      if (text && !found.has(text)) found.set(text, { ...(await page.call("describe_language", text)), description: `As in "${name}"` });
    } catch {
      // A diagram that does not open has no language to offer.
    }
  }
  return [...found.values()];
}

/**
 * Fills an element with the choices. Each opens a new diagram, so nothing is overwritten.
 * @param {HTMLElement} root
 * @param {import("../dock/page.js").Page} page
 * @param {() => void} onChosen
 */
export async function starts(root, page, onChosen) {
  /** @param {Start} start */
  const tile = ({ name, title, description, diagram }) => {
    const onclick = () => {
      page.open("Untitled", diagram);
      onChosen();
    };
    return html("button", { class: "tile", "data-start": name, onclick }, html("strong", {}, title), html("span", {}, description));
  };
  const group = (/** @type {string} */ title, /** @type {Promise<Start[]>} */ found) => {
    const section = html("section");
    const show = (/** @type {Start[]} */ all) => all.length > 0 && fill(section, html("h2", {}, title), html("div", { class: "tiles" }, ...all.map(tile)));
    found.then(show, (error) => fill(section, html("p", { class: "error" }, `${title} could not be listed. ${messageOf(error)}`)));
    return section;
  };
  const template = async (/** @type {string} */ name) => page.call("describe_language", await fetchText(`templates/${name}.mg`));
  const templates = Promise.all(TEMPLATES.map(template));
  const shipped = templates.catch(() => undefined).then(() => page.call("shipped_languages"));
  const remark = html("p", { class: "remark" }, "Each starts a new diagram, with a copy of the language that is yours to change.");
  fill(root, remark, group("Templates", templates), group("Your languages", own(page)), group("Shipped languages", shipped));
}
