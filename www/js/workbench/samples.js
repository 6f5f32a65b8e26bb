// The Samples panel: random diagrams that the language accepts, and one that disproves its
// promise to be order-free.

import { button, counted, fill, html, messageOf, stylesheet } from "../dock/elements.js";
import { followGoodText, picture } from "./common.js";
import { draft } from "./draft.js";

const SHOWN = 6;

/** @typedef {[import("./common.js").Drawing, number, string]} Shown */

/**
 * @param {HTMLElement} root
 * @param {import("../dock/page.js").Page} page
 */
export async function mount(root, page) {
  await stylesheet("workbench");
  const list = html("div", { class: "scroll samples" });
  let [first, turn] = [1, 0];

  /** @param {string} name @param {Shown} shown */
  const tile = (name, [drawing, symbols, text]) => {
    const caption = html("span", {}, html("strong", {}, name), ` · ${counted(symbols, "symbol")}`);
    return html("button", { class: "tile", title: "Open it as a new diagram", onclick: () => page.open(name, text) }, picture(drawing), caption);
  };
  /** @param {number} seed */
  const sample = async (seed) => tile(`Sample ${seed}`, await page.call("show_sentence", draft.good, seed));
  const disproof = async () => {
    /** @type {[string, Shown] | null} */
    const found = await page.call("show_disproof", draft.good).catch(() => null);
    return found ? [html("div", { class: "disproof", role: "alert" }, tile("Counterexample", found[1]), html("p", {}, found[0]))] : [];
  };
  const render = async () => {
    const [own, tiles] = [++turn, html("div", { class: "tiles", "aria-busy": "true" })];
    fill(list, tiles);
    for (let seed = first; seed < first + SHOWN && own === turn; seed += 1) {
      try {
        tiles.append(await sample(seed));
      } catch (error) {
        if (own === turn) list.append(html("p", { class: "empty", role: "alert" }, messageOf(error)));
        break;
      }
    }
    const found = own === turn ? await disproof() : [];
    if (own === turn) list.prepend(...found);
    tiles.ariaBusy = "false";
  };
  const more = () => {
    first += SHOWN;
    void render();
  };
  const remark = html("span", { class: "grow remark" }, "Random diagrams that the grammar accepts. If one looks wrong, a rule is missing.");
  fill(root, followGoodText(page, render), html("div", { class: "toolbar" }, remark, button("More", more, { class: "primary" })), list);
}
